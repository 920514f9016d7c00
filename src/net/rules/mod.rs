//! The paper's SPEC: conditions on markings, written as text.

mod parse;
#[cfg(test)]
mod tests;
mod tokens;

use std::cmp::Ordering;
use std::ops::Range;

pub use parse::RuleError;
use tokens::{Token, tokenize};

use super::{BadInput, Net};

#[derive(Clone, Debug, PartialEq)]
pub enum Rule {
    /// Holds when the sum compares with zero in one of the `accepted` ways. Numbers are in millionths.
    Compare {
        terms: Vec<(usize, i64)>,
        constant: i128,
        accepted: &'static [Ordering],
    },
    Not(Box<Rule>),
    All(Vec<Rule>),
    Any(Vec<Rule>),
}

impl Rule {
    pub fn parse(text: &str, net: &Net) -> Result<Self, RuleError> {
        parse::parse(text, net, &net.index())
    }

    pub fn parse_all(net: &Net) -> Result<Vec<Self>, BadInput> {
        if net.rules.is_empty() {
            return Ok(Vec::new());
        }
        let index = net.index();
        let (mut rules, mut problems) = (Vec::new(), Vec::new());
        for (text, number) in net.rules.iter().zip(1..) {
            match parse::parse(text, net, &index) {
                Ok(rule) => rules.push(rule),
                Err(error) => problems.push(format!("Rule {number}, “{}”: {error}", super::excerpt(text))),
            }
        }
        BadInput::check(problems).map(|()| rules)
    }

    pub fn holds(&self, marking: &[u32]) -> bool {
        match self {
            Self::Compare { terms, constant, accepted } => {
                let term = |&(place, factor): &(usize, i64)| i128::from(factor) * i128::from(marking[place]);
                accepted.contains(&(constant + terms.iter().map(term).sum::<i128>()).cmp(&0))
            }
            Self::Not(rule) => !rule.holds(marking),
            Self::All(rules) => rules.iter().all(|rule| rule.holds(marking)),
            Self::Any(rules) => rules.iter().any(|rule| rule.holds(marking)),
        }
    }

    /// The positions of the places that it reads, perhaps with repeats.
    pub fn places(&self) -> Vec<usize> {
        match self {
            Self::Compare { terms, .. } => terms.iter().map(|&(place, _)| place).collect(),
            Self::Not(rule) => rule.places(),
            Self::All(rules) | Self::Any(rules) => rules.iter().flat_map(Self::places).collect(),
        }
    }
}

/// An id as it must be written in a rule.
pub fn quote(id: &str) -> String {
    match tokenize(id).as_slice() {
        [(Token::Name(name), _)] if name == id => id.to_owned(),
        _ => format!("\"{}\"", id.replace('\\', "\\\\").replace('"', "\\\"")),
    }
}

/// The ids in a rule, even a broken one.
pub fn names(text: &str) -> impl Iterator<Item = String> {
    tokenize(text).into_iter().filter_map(|(token, _)| if let Token::Name(name) = token { Some(name) } else { None })
}

pub fn mentions(text: &str, id: &str) -> bool {
    names(text).any(|name| name == id)
}

/// The bytes of the name that is being typed at `caret`, if a place can stand there.
pub fn name_at(text: &str, caret: usize) -> Option<Range<usize>> {
    let tokens = tokenize(text);
    let at = tokens.iter().position(|(_, span)| span.start < caret && caret <= span.end)?;
    let follows_term = matches!(tokens[..at].last(), Some((Token::Name(_) | Token::Number(_) | Token::Close, _)));
    match &tokens[at] {
        (Token::Name(_), span) if !follows_term => Some(span.clone()),
        (Token::UnclosedQuote, span) => Some(span.start..caret),
        _ => None,
    }
}

/// Replaces one place's id and leaves the rest as it was typed.
pub fn rename(text: &str, old: &str, new: &str) -> String {
    let mut renamed = text.to_owned();
    for (token, span) in tokenize(text).into_iter().rev() {
        if matches!(token, Token::Name(name) if name == old) {
            // A quoted id may touch its neighbour; a plain word would merge with it.
            let gap = |next: Option<char>| if next.is_some_and(tokens::is_word_letter) { " " } else { "" };
            let (before, after) = (gap(text[..span.start].chars().last()), gap(text[span.end..].chars().next()));
            renamed.replace_range(span, &format!("{before}{}{after}", quote(new)));
        }
    }
    renamed
}
