//! Which way a text runs. As in Unicode's algorithm, its first letter decides.

const LEFT_TO_RIGHT_MARK: char = '\u{200e}';
const RIGHT_TO_LEFT_MARK: char = '\u{200f}';

/// Whether it only steers the direction, and is not drawn.
pub fn is_mark(letter: char) -> bool {
    matches!(letter, LEFT_TO_RIGHT_MARK | RIGHT_TO_LEFT_MARK | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// True for a letter that runs from right to left, and `None` for digits, spaces and signs, which follow the others.
pub fn of_letter(letter: char) -> Option<bool> {
    match letter {
        LEFT_TO_RIGHT_MARK => Some(false),
        RIGHT_TO_LEFT_MARK => Some(true),
        _ if !letter.is_alphabetic() => None,
        '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{feff}' => Some(true),
        '\u{10800}'..='\u{10fff}' | '\u{1e800}'..='\u{1efff}' => Some(true),
        _ => Some(false),
    }
}

pub fn is_right_to_left(text: &str) -> bool {
    text.chars().find_map(of_letter).unwrap_or(false)
}

/// The line, led by a mark if it would otherwise run against its paragraph.
pub fn as_part_of(paragraph: &str, line: &str) -> String {
    match (is_right_to_left(paragraph), is_right_to_left(line)) {
        (true, false) => format!("{RIGHT_TO_LEFT_MARK}{line}"),
        (false, true) => format!("{LEFT_TO_RIGHT_MARK}{line}"),
        _ => line.to_owned(),
    }
}

/// The text in pieces of one direction, each with whether it runs from right to left. For writers of formats that do
/// not find these themselves. Digits run from left to right, and signs between two directions go with the whole.
pub fn runs(text: &str) -> Vec<(bool, &str)> {
    let whole = is_right_to_left(text);
    let firm = |(at, letter): (usize, char)| {
        Some((of_letter(letter).or(letter.is_numeric().then_some(false))?, at..at + letter.len_utf8()))
    };
    let firm: Vec<_> = text.char_indices().filter_map(firm).collect();
    let (mut runs, mut done) = (Vec::new(), 0);
    for against in firm.chunk_by(|a, b| a.0 == b.0).filter(|letters| letters[0].0 != whole) {
        let (start, end) = (against[0].1.start, against[against.len() - 1].1.end);
        runs.extend([(whole, &text[done..start]), (!whole, &text[start..end])]);
        done = end;
    }
    runs.push((whole, &text[done..]));
    runs.retain(|run| !run.1.is_empty());
    runs
}
