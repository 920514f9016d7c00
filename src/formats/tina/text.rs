//! `.net`: declarations in any order, which add up.

use rustc_hash::FxHashMap;

use super::syntax::{PRIORITIES, TIME_SCALE, braced, count, first_line, note_text, role_and_weight, time};
use crate::formats::draft::{ArcRole, Fault, Link, NetDraft};
use crate::formats::notes::{line_at, on_line, quoted};
use crate::net::{BadInput, Node, Place, Transition, limits};

pub(super) const KEYWORDS: [&str; 6] = ["net", "tr", "pl", "lb", "pr", "nt"];

#[derive(Default)]
struct Reader<'a> {
    rest: &'a str,
    draft: NetDraft,
    /// Places and transitions have their names apart. The flag is true for a place.
    nodes: FxHashMap<(bool, String), Node>,
    /// From `lb` declarations, which may come before their nodes.
    labels: FxHashMap<String, String>,
    time_scale: f64,
}

pub fn recognises(text: &str) -> bool {
    first_line(text).split_once([' ', '\t']).is_some_and(|(word, _)| KEYWORDS.contains(&word))
}

pub fn read(text: &str) -> Result<NetDraft, BadInput> {
    let scale = text.lines().take(10).find_map(|line| line.trim().strip_prefix(TIME_SCALE)?.parse::<u32>().ok());
    let mut reader = Reader { rest: text, time_scale: f64::from(scale.unwrap_or(1).max(1)), ..Reader::default() };
    while !reader.ahead().is_empty() {
        reader
            .declaration()
            .map_err(|fault| on_line(line_at(text.as_bytes(), text.len() - reader.rest.len()), &fault))?;
    }
    for ((_, name), node) in std::mem::take(&mut reader.nodes) {
        if let Some(label) = reader.labels.get(&name).cloned() {
            reader.set_label(node, label);
        }
    }
    Ok(reader.draft)
}

impl<'a> Reader<'a> {
    /// From the next word on. `rest` stays behind, so that a fault is told at the line of the last word.
    fn ahead(&self) -> &'a str {
        let mut text = self.rest.trim_start();
        while text.starts_with('#') {
            text = text.split_once('\n').unwrap_or_default().1.trim_start();
        }
        text
    }

    fn takes(&mut self, mark: &str) -> bool {
        self.ahead().strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn word_ahead(&self) -> &'a str {
        let text = self.ahead();
        let ends = |&(at, letter): &(usize, char)| match letter {
            '-' => at == 0 || text[at..].starts_with("->"),
            _ => !(letter.is_alphanumeric() || matches!(letter, '_' | '\'' | '.')),
        };
        &text[..text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)]
    }

    fn name(&mut self) -> Result<String, Fault> {
        let (text, word) = (self.ahead(), self.word_ahead());
        self.rest = text;
        let name;
        (name, self.rest) = match text.chars().next() {
            Some('{') => braced(text)?,
            Some(other) if word.is_empty() => return Err(format!("“{other}” stands where a name should")),
            Some(_) => (word.to_owned(), &text[word.len()..]),
            None => return Err("the file ends where a name should follow. It may be cut off".into()),
        };
        Ok(name)
    }

    fn has_name(&self) -> bool {
        let word = self.word_ahead();
        self.ahead().starts_with('{') || !(word.is_empty() || KEYWORDS.contains(&word))
    }

    fn node(&mut self, is_place: bool) -> Result<Node, Fault> {
        let key = (is_place, self.name()?);
        if let Some(&node) = self.nodes.get(&key) {
            return Ok(node);
        }
        let node = match is_place {
            true => Node::Place(self.draft.place(Place::new(&key.1))?),
            false => Node::Transition(self.draft.transition(Transition::new(&key.1))?),
        };
        self.nodes.insert(key, node);
        Ok(node)
    }

    fn set_label(&mut self, node: Node, label: String) {
        *match node {
            Node::Place(index) => &mut self.draft.net.places[index].label,
            Node::Transition(index) => &mut self.draft.net.transitions[index].label,
        } = Some(label).filter(|label| !label.is_empty());
    }

    fn declaration(&mut self) -> Result<(), Fault> {
        match self.name()?.as_str() {
            "net" => self.draft.net.name = self.name()?,
            "tr" => self.node_declaration(false)?,
            "pl" => self.node_declaration(true)?,
            "lb" => {
                let (name, label) = (self.name()?, self.name()?);
                self.labels.insert(name, label);
                if self.labels.len() > limits::NODES {
                    return Err("there are labels for more nodes than the limit of 50,000".into());
                }
            }
            "nt" => {
                let (_name, _is_shown, note) = (self.name()?, self.name()?, note_text(&self.name()?));
                let notes = &mut self.draft.net.notes;
                notes.extend([if notes.is_empty() { "" } else { "\n" }, &note]);
            }
            "pr" => {
                while self.takes("<") || self.takes(">") || self.has_name() {
                    let name = self.name()?;
                    self.draft.notes.about(PRIORITIES, &name);
                }
            }
            other => return Err(format!("{} is not a declaration of TINA, such as tr or pl", quoted(other))),
        }
        Ok(())
    }

    fn node_declaration(&mut self, is_place: bool) -> Result<(), Fault> {
        let node = self.node(is_place)?;
        if self.takes(":") {
            let label = self.name()?;
            self.set_label(node, label);
        }
        match node {
            Node::Place(place) if self.takes("(") => {
                let (marking, rest) = self.rest.split_once(')').ok_or("the bracket of the marking is never closed")?;
                self.draft.net.places[place].tokens = count(marking.trim(), "marking")?;
                self.rest = rest;
            }
            Node::Place(_) => {}
            Node::Transition(transition) => self.intervals(transition)?,
        }
        let had_inputs = self.arcs(node, true)?;
        if self.takes("->") {
            self.arcs(node, false)?;
        } else if had_inputs {
            return Err("“->” is missing after the inputs. The file may be cut off".into());
        }
        Ok(())
    }

    /// Such as `[2,5]` or `]0,w[`.
    fn intervals(&mut self, transition: usize) -> Result<(), Fault> {
        while self.ahead().starts_with(['[', ']']) {
            let open = self.takes("]") || !self.takes("[");
            let (bounds, rest) = self.rest.split_once(['[', ']']).ok_or("the interval is never closed")?;
            let (lower, upper) = bounds.split_once(',').ok_or("the interval needs two bounds")?;
            let upper = Some(upper).filter(|upper| upper.trim() != "w").map(time).transpose()?;
            self.draft.interval(transition, time(lower)? / self.time_scale, open, upper.is_some())?;
            self.rest = rest;
        }
        Ok(())
    }

    /// The arcs that enter or leave `node`. False if there are none.
    fn arcs(&mut self, node: Node, entering: bool) -> Result<bool, Fault> {
        let any = self.has_name();
        while self.has_name() {
            let other = self.node(matches!(node, Node::Transition(_)))?;
            let (role, weight) = self.weight()?;
            let (from, to) = if entering { (other, node) } else { (node, other) };
            self.draft.link(Link::between(from.into(), to.into(), role, weight)?)?;
        }
        Ok(any)
    }

    fn weight(&mut self) -> Result<(ArcRole, u32), Fault> {
        match ["*", "?-", "?", "!-", "!"].into_iter().find(|mark| self.takes(mark)) {
            Some(mark) => role_and_weight(&format!("{mark}{}", self.name()?)),
            None => Ok((ArcRole::Input, 1)),
        }
    }
}
