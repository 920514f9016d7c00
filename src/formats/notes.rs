//! What a reader assumed or dropped, kept short however large the file is.

use rustc_hash::FxHashSet;

use crate::net::BadInput;
use crate::net::words::excerpt;

const NAMED: usize = 3;
const MOST_COUNTED: usize = 1000;

#[derive(Default)]
pub struct Notes(Vec<Note>);

#[derive(Default)]
struct Note {
    text: String,
    subjects: Vec<String>,
    /// All of them, so that one that comes up twice counts once.
    seen: FxHashSet<String>,
}

impl Notes {
    pub fn say(&mut self, sentence: impl Into<String>) {
        self.0.push(Note { text: sentence.into(), ..Note::default() });
    }

    /// Gathers all the elements that `text` holds for into one sentence.
    pub fn about(&mut self, text: &str, name: &str) {
        self.gather(text, &|| quoted(name));
    }

    pub fn on_line(&mut self, text: &str, line: usize) {
        self.gather(text, &|| format!("line {line}"));
    }

    pub fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    fn gather(&mut self, text: &str, subject: &dyn Fn() -> String) {
        let index = self.0.iter().position(|note| note.text == text).unwrap_or_else(|| {
            self.say(text);
            self.0.len() - 1
        });
        let Note { subjects, seen, .. } = &mut self.0[index];
        if seen.len() < MOST_COUNTED && seen.insert(subject()) && subjects.len() < NAMED {
            subjects.push(subject());
        }
    }

    pub fn into_sentences(self) -> Vec<String> {
        let sentence = |Note { text, subjects, seen }| match seen.len() - subjects.len() {
            _ if subjects.is_empty() => text,
            0 => format!("{text}: {}.", subjects.join(", ")),
            _ if seen.len() == MOST_COUNTED => format!("{text}: {} and many more.", subjects.join(", ")),
            more => format!("{text}: {} and {more} more.", subjects.join(", ")),
        };
        self.0.into_iter().map(sentence).collect()
    }
}

/// A piece of the input as it appears in a message.
pub fn quoted(text: &str) -> String {
    format!("“{}”", excerpt(text))
}

pub fn on_line(line: usize, problem: &str) -> BadInput {
    BadInput::new(format!("Line {line}: {problem}."))
}

/// The line that holds the byte at `offset`, counted from 1.
pub fn line_at(text: &[u8], offset: usize) -> usize {
    1 + text.iter().take(offset).filter(|&&byte| byte == b'\n').count()
}
