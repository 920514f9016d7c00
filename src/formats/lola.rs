//! The place/transition nets of the model checker LoLA.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{self, ArcRole, Fault, Link, NetDraft};
use super::notes::{line_at, on_line, quoted};
use crate::net::{BadInput, Node, Place, Transition};

const HIGH_LEVEL: [&str; 5] = ["SORT", "FUNCTION", "CONSTANT", "VAR", "GUARD"];

/// Where a comment in braces ends.
#[derive(Clone, Copy, Default)]
enum Comments {
    /// At the last closing brace of its line, as in LoLA.
    #[default]
    Longest,
    /// At the first, as people expect who put two comments on one line.
    Shortest,
}

#[derive(Default)]
struct Reader<'a> {
    /// Starts at a word.
    rest: &'a str,
    comments: Comments,
    draft: NetDraft,
    places: FxHashMap<&'a str, usize>,
    transitions: FxHashSet<&'a str>,
}

pub fn recognises(text: &str) -> bool {
    let starts = |comments: Comments| {
        let first = first_word(comments.skip(text));
        first == "PLACE" || HIGH_LEVEL.contains(&first)
    };
    (starts(Comments::Longest) || starts(Comments::Shortest)) && text.contains([';', ','])
}

pub fn read(text: &str) -> Result<NetDraft, BadInput> {
    match (read_with(text, Comments::Longest), read_with(text, Comments::Shortest)) {
        (Ok(mut draft), Ok(other)) => {
            if !draft.is_same_net(&other) {
                draft.notes.say("As in LoLA, what stands between two comments on one line was read as a comment too.");
            }
            Ok(draft)
        }
        (Ok(draft), Err(_)) | (Err(_), Ok(draft)) => Ok(draft),
        (Err(error), Err(_)) => Err(error),
    }
}

fn read_with(text: &str, comments: Comments) -> Result<NetDraft, BadInput> {
    let mut reader = Reader { rest: comments.skip(text), comments, ..Reader::default() };
    match reader.net() {
        Ok(()) => Ok(reader.draft),
        Err(fault) => Err(on_line(line_at(text.as_bytes(), text.len() - reader.rest.len()), &fault)),
    }
}

impl Comments {
    /// From the next word on. A comment that never closes stays, and is then found to be no word of the language.
    fn skip(self, mut text: &str) -> &str {
        loop {
            text = text.trim_start();
            let end = match self {
                _ if text.starts_with("/*") => text[2..].find("*/").map(|at| at + 3),
                _ if !text.starts_with('{') => None,
                Self::Longest => text.lines().next().and_then(|line| line.rfind('}')).or_else(|| text.find('}')),
                Self::Shortest => text.find('}'),
            };
            let Some(end) = end else { return text };
            text = &text[end + 1..];
        }
    }
}

fn is_mark(letter: char) -> bool {
    matches!(letter, ',' | ';' | ':' | '(' | ')' | '{' | '}')
}

fn first_word(text: &str) -> &str {
    let end = text.find(|letter: char| letter.is_whitespace() || is_mark(letter)).unwrap_or(text.len());
    &text[..end.max(usize::from(text.starts_with(is_mark)))]
}

impl<'a> Reader<'a> {
    fn peek(&self) -> &'a str {
        first_word(self.rest)
    }

    fn takes(&mut self, word: &str) -> bool {
        let found = self.peek() == word;
        if found {
            self.rest = self.comments.skip(&self.rest[word.len()..]);
        }
        found
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        match self.peek() {
            "" => format!("the file ends where {wanted} should follow. It may be cut off"),
            word if HIGH_LEVEL.contains(&word) => draft::colours(),
            word => format!("{} stands where {wanted} should", quoted(word)),
        }
    }

    fn expect(&mut self, word: &str) -> Result<(), Fault> {
        if self.takes(word) { Ok(()) } else { Err(self.unexpected(&quoted(word))) }
    }

    fn name(&mut self) -> Result<&'a str, Fault> {
        let word = self.peek();
        if word.is_empty() || word.starts_with(is_mark) || word.starts_with("/*") {
            return Err(self.unexpected("a name or a number"));
        }
        self.takes(word);
        Ok(word)
    }

    fn net(&mut self) -> Result<(), Fault> {
        self.expect("PLACE")?;
        while !self.takes("MARKING") {
            self.place_list()?;
        }
        self.counted_places("marking", &mut |draft, place, tokens| {
            let marked = &mut draft.net.places[place].tokens;
            *marked = marked.saturating_add(tokens);
            Ok(())
        })?;
        while self.takes("TRANSITION") {
            self.transition()?;
        }
        match self.peek() {
            "" => {}
            "FORMULA" | "ANALYSE" | "AUTOMATON" => self.draft.notes.say("The verification task was dropped."),
            _ => return Err(self.unexpected("“TRANSITION”")),
        }
        Ok(())
    }

    fn place_list(&mut self) -> Result<(), Fault> {
        let is_safe = self.takes("SAFE");
        if is_safe && !self.takes(":") {
            self.name()?;
            self.expect(":")?;
        }
        while !self.takes(";") {
            let name = self.name()?;
            if self.peek() == ":" {
                return Err(draft::colours());
            } else if self.places.insert(name, self.draft.place(Place::new(name))?).is_some() {
                return Err(format!("{} is a duplicate place", quoted(name)));
            } else if is_safe {
                self.draft.notes.about("SAFE is a promise that blocks no firing, and did not become a capacity", name);
            }
            self.end_of_entry()?;
        }
        Ok(())
    }

    fn end_of_entry(&mut self) -> Result<(), Fault> {
        if self.takes(",") || self.peek() == ";" { Ok(()) } else { Err(self.unexpected("a comma or a semicolon")) }
    }

    /// A list such as `a: 2, b;`.
    fn counted_places(
        &mut self,
        what: &str,
        each: &mut dyn FnMut(&mut NetDraft, usize, u32) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        while !self.takes(";") {
            let place = self.places.get(self.peek()).copied().ok_or_else(|| self.unexpected("a declared place"))?;
            self.name()?;
            let number = if self.takes(":") { self.name()? } else { "1" };
            each(&mut self.draft, place, draft::count(number.parse().ok(), what, number)?)?;
            self.end_of_entry()?;
        }
        Ok(())
    }

    fn transition(&mut self) -> Result<(), Fault> {
        let name = self.name()?;
        if !self.transitions.insert(name) {
            return Err(format!("{} is a duplicate transition", quoted(name)));
        }
        let index = self.draft.transition(Transition::new(name))?;
        if self.takes("WEAK") || self.takes("STRONG") {
            self.expect("FAIR")?;
            self.draft.remark("Fairness assumptions were dropped", index);
        }
        for (keyword, role) in [("CONSUME", ArcRole::Input), ("PRODUCE", ArcRole::Output)] {
            self.expect(keyword)?;
            self.counted_places("weight", &mut |draft, place, weight| match weight {
                0 => Ok(()),
                _ => {
                    draft.link(Link::between(Node::Place(place).into(), Node::Transition(index).into(), role, weight)?)
                }
            })?;
        }
        Ok(())
    }
}
