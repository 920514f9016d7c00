//! How much room nodes and text take. The automatic layout and the pictures must agree on it.
//!
//! The page brings its own font, so the widths of Latin, Greek and Cyrillic letters are known exactly, with no
//! browser to ask. Other scripts come from the user's fonts, and are taken on the wide side.

use unicode_segmentation::UnicodeSegmentation;

use super::direction;

pub const PLACE_RADIUS: f64 = 22.0;
pub const TRANSITION_WIDTH: f64 = 26.0;
pub const TRANSITION_HEIGHT: f64 = 38.0;
/// All words in a net have this size, so one zoom makes them all readable.
pub const LABEL_SIZE: f64 = 14.0;
pub const LINE_HEIGHT: f64 = 17.0;
/// A node's name wraps at this width.
pub const LABEL_WIDTH: f64 = 120.0;

/// Sorted rows of a code point in two bytes, then its regular and its bold width. `subset.py` beside it writes them.
const WIDTHS: &[[u8; 4]] = include_bytes!("../../static/fonts/widths.bin").as_chunks().0;
const STEPS_PER_EM: f64 = 160.0;

pub fn text_width(text: &str, size: f64) -> f64 {
    ems(text, false) * size
}

pub fn bold_width(text: &str, size: f64) -> f64 {
    ems(text, true) * size
}

fn ems(text: &str, is_bold: bool) -> f64 {
    if text.is_ascii() {
        return text.chars().map(|letter| in_font(letter, is_bold).unwrap_or(0.7)).sum();
    }
    text.graphemes(true).map(|grapheme| grapheme_ems(grapheme, is_bold)).sum()
}

fn in_font(letter: char, is_bold: bool) -> Option<f64> {
    let row = match letter {
        ' '..='~' => letter as usize - ' ' as usize,
        _ => WIDTHS.binary_search_by_key(&u32::from(letter), |row| u32::from(row[0]) << 8 | u32::from(row[1])).ok()?,
    };
    Some(f64::from(WIDTHS[row][2 + usize::from(is_bold)]) / STEPS_PER_EM)
}

fn grapheme_ems(grapheme: &str, is_bold: bool) -> f64 {
    const EMOJI: f64 = 1.35;
    let first = grapheme.chars().next().unwrap_or(' ');
    let guess = match first {
        _ if grapheme.contains('\u{fe0f}') => return EMOJI,
        _ if direction::is_mark(first) => 0.0,
        '\u{2600}'..='\u{27bf}' | '\u{1f000}'..='\u{1faff}' => EMOJI,
        // In the scripts of India and South East Asia, vowel signs and joined consonants widen a syllable.
        '\u{900}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' => 0.45 + 0.35 * grapheme.chars().count() as f64,
        '\u{590}'..='\u{8ff}' => 0.68,
        '\u{1100}'..='\u{11ff}' | '\u{2000}'.. => 1.0,
        _ => 0.75,
    };
    in_font(first, is_bold).unwrap_or(if is_bold { 1.08 * guess } else { guess })
}

/// The text, cut with an ellipsis if it is wider than `width`.
pub fn shorten(text: &str, size: f64, width: f64) -> String {
    // A width that was computed from this very text may have lost its last bit.
    if text_width(text, size) <= width + 1e-6 {
        return text.to_owned();
    }
    let mut room = width - text_width("…", size);
    let fits = |grapheme: &&str| {
        room -= text_width(grapheme, size);
        room >= 0.0
    };
    text.graphemes(true).take_while(fits).chain(["…"]).collect()
}

/// Lines no wider than `width`, broken after a space, hyphen or underscore where there is one, and never within a
/// grapheme. Each keeps the direction of its paragraph.
pub fn wrap(text: &str, size: f64, width: f64) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let mut rest = paragraph;
        loop {
            let (line, next) = rest.split_at(end_of_line(rest, size, width));
            lines.push(direction::as_part_of(paragraph, line.trim_end()));
            rest = next;
            if rest.is_empty() {
                break;
            }
        }
    }
    lines
}

fn end_of_line(text: &str, size: f64, mut room: f64) -> usize {
    let mut after_word = None;
    for (start, grapheme) in text.grapheme_indices(true) {
        room -= text_width(grapheme, size);
        if room < 0.0 && start > 0 && grapheme != " " {
            return after_word.unwrap_or(start);
        } else if [" ", "-", "_"].contains(&grapheme) {
            after_word = Some(start + 1);
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_have_their_own_widths_and_bold_is_wider() {
        for (narrow, wide) in [("i", "W"), ("г", "Ж"), ("ι", "Ω"), ("é", "机")] {
            assert!(text_width(narrow, 1.0) < 0.7 * text_width(wide, 1.0), "{narrow} {wide}");
        }
        assert!(bold_width("100 % bottleneck", 12.0) > text_width("100 % bottleneck", 12.0));
        assert_eq!(text_width("e\u{301}", 14.0), text_width("e", 14.0));
    }

    #[test]
    fn lines_break_between_words_where_they_can() {
        let width = text_width("wait for the", 14.0);
        assert_eq!(
            wrap("wait for the second_check\n\nend", 14.0, width + 1.0),
            ["wait for the", "second_", "check", "", "end"]
        );
    }

    #[test]
    fn no_grapheme_is_torn() {
        for grapheme in ["👨‍👩‍👧‍👦", "🇩🇪", "👍🏽", "e\u{301}\u{323}", "क्षि", "\u{1112}\u{1161}\u{11ab}", "שָׁ"]
        {
            let text = grapheme.repeat(30);
            for width in [1.0, 37.0, 64.0, 120.0] {
                let mut lines = wrap(&text, 14.0, width);
                assert_eq!(lines.concat(), text);
                lines.push(shorten(&text, 14.0, width).replace('…', ""));
                assert!(lines.iter().all(|line| line.replace(grapheme, "").is_empty()), "{lines:?}");
            }
        }
    }

    #[test]
    fn a_wrapped_line_keeps_the_direction_of_its_paragraph() {
        for (text, is_right_to_left) in [("מכונה CNC-2000 (חדשה) 12345678", true), ("Line מכונה ראשונה", false)]
        {
            let lines = wrap(text, 14.0, 60.0);
            assert!(lines.len() > 2 && lines.iter().all(|line| direction::is_right_to_left(line) == is_right_to_left));
        }
    }
}
