//! How much room nodes and text take. The automatic layout and the pictures must agree on it.

use unicode_width::UnicodeWidthChar;

pub const PLACE_RADIUS: f64 = 22.0;
pub const TRANSITION_WIDTH: f64 = 26.0;
pub const TRANSITION_HEIGHT: f64 = 38.0;
pub const LABEL_SIZE: f64 = 14.0;
pub const LINE_HEIGHT: f64 = 16.0;
/// A node's name wraps at this width.
pub const LABEL_WIDTH: f64 = 120.0;

/// An estimate for a sans-serif font, a little on the wide side.
pub fn text_width(text: &str, size: f64) -> f64 {
    text.chars().map(ems).sum::<f64>() * size
}

fn ems(letter: char) -> f64 {
    match letter {
        'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ' ' | '\'' | '|' => 0.3,
        'f' | 'r' | 't' | '(' | ')' | '/' => 0.4,
        'm' | 'w' | 'M' | 'W' | '%' | '…' => 0.92,
        'A'..='Z' => 0.7,
        _ => 0.6 * letter.width().unwrap_or(0) as f64,
    }
}

/// The text, cut with an ellipsis if it is wider than `width`.
pub fn shorten(text: &str, size: f64, width: f64) -> String {
    if text_width(text, size) <= width {
        return text.to_owned();
    }
    let mut room = width / size - ems('…');
    let fits = |letter: &char| {
        room -= ems(*letter);
        room >= 0.0
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// Lines no wider than `width`, broken after a space, hyphen or underscore where there is one.
pub fn wrap(text: &str, size: f64, width: f64) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let mut line = String::new();
        for word in paragraph.split_inclusive([' ', '-', '_']) {
            if !line.is_empty() && text_width(&line, size) + text_width(word.trim_end(), size) > width {
                lines.push(std::mem::take(&mut line).trim_end().to_owned());
            }
            for letter in word.chars() {
                if letter != ' ' && !line.is_empty() && text_width(&line, size) + ems(letter) * size > width {
                    lines.push(std::mem::take(&mut line));
                }
                line.push(letter);
            }
        }
        lines.push(line);
    }
    lines
}
