//! Names in cells: lists of them, counts before them, and spellings that are nearly the same.

use rustc_hash::FxHashMap;

use crate::formats::notes::Notes;

/// The pieces between any of `marks`, whatever their letter case.
pub fn pieces<'a>(cell: &'a str, marks: &[&str]) -> Vec<&'a str> {
    let (lower, mut pieces, mut start) = (cell.to_ascii_lowercase(), Vec::new(), 0);
    let next =
        |start: usize| marks.iter().filter_map(|mark| Some((start + lower[start..].find(mark)?, mark.len()))).min();
    while let Some((at, length)) = next(start) {
        pieces.push(cell[start..at].trim());
        start = at + length;
    }
    pieces.push(cell[start..].trim());
    pieces
}

/// "2*Wheel", "2 x Wheel" and "Wheel × 2" as 2 and "Wheel". A count that is too large becomes the largest.
pub fn counted(piece: &str) -> (u32, &str) {
    let count = |text: &str| {
        let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        is_number.then(|| text.parse().unwrap_or(u32::MAX))
    };
    let before = |mark: &str| piece.split_once(mark).and_then(|(n, name)| Some((count(n.trim())?, name.trim())));
    let after = |mark: &str| piece.rsplit_once(mark).and_then(|(name, n)| Some((count(n.trim())?, name.trim())));
    let found = ["*", "×", "x "].into_iter().find_map(before).or_else(|| ["*", "×", " x"].into_iter().find_map(after));
    found.filter(|(_, name)| !name.is_empty()).unwrap_or((1, piece))
}

pub fn warn_of_near_names(names: &mut dyn Iterator<Item = &str>, notes: &mut Notes) {
    let mut first_spelling = FxHashMap::default();
    for name in names {
        if *first_spelling.entry(skeleton(name)).or_insert(name) != name {
            notes.about("These names look like others, but each counts as one of its own", name);
        }
    }
}

/// Finds what a name stands for: by its very spelling if that is known, and else whatever its letter case.
pub struct Directory<T> {
    exact: FxHashMap<String, Vec<T>>,
    near: FxHashMap<String, Vec<T>>,
}

impl<T: Copy + PartialEq> Directory<T> {
    /// The entries of one value must follow one another.
    pub fn new<'a>(entries: impl Iterator<Item = (&'a str, T)>) -> Self {
        let mut directory = Self { exact: FxHashMap::default(), near: FxHashMap::default() };
        for (name, value) in entries.filter(|(name, _)| !name.is_empty()) {
            for (map, key) in [(&mut directory.exact, name.to_owned()), (&mut directory.near, name.to_lowercase())] {
                let values = map.entry(key).or_default();
                values.extend(Some(value).filter(|value| values.last() != Some(value)));
            }
        }
        directory
    }

    pub fn find(&self, name: &str) -> &[T] {
        self.exact.get(name).or_else(|| self.near.get(&name.to_lowercase())).map_or(&[], Vec::as_slice)
    }
}

/// What is left of a name without its case, its punctuation and the way in which its accents are encoded.
fn skeleton(name: &str) -> String {
    let mut skeleton = String::new();
    for letter in name.chars().flat_map(char::to_lowercase) {
        match letter {
            'à'..='ſ' => skeleton.push('?'),
            '\u{300}'..='\u{36f}' => {
                skeleton.pop();
                skeleton.push('?');
            }
            '０'..='ｚ' => skeleton.extend(char::from_u32(u32::from(letter) - u32::from('０') + u32::from('0'))),
            _ if letter.is_alphanumeric() => skeleton.push(letter),
            _ => {}
        }
    }
    skeleton
}
