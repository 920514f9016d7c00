use std::ops::Range;

use rustc_hash::FxHashMap;

use super::tokens::{Token, tokenize};
use super::{Rule, quote};
use crate::net::{Net, Node, Time, excerpt, limits, nearest};

/// In millionths.
const LARGEST_NUMBER: i64 = 1_000_000_000_000 * 1_000_000;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct RuleError {
    pub message: String,
    /// In bytes from the start of the rule.
    pub at: usize,
}

#[derive(Default)]
struct Sum {
    terms: Vec<(usize, i64)>,
    constant: i128,
}

struct Parser<'a> {
    text: &'a str,
    net: &'a Net,
    index: &'a FxHashMap<&'a str, Node>,
    tokens: Vec<(Token, Range<usize>)>,
    next: usize,
    depth: usize,
}

pub fn parse(text: &str, net: &Net, index: &FxHashMap<&str, Node>) -> Result<Rule, RuleError> {
    let mut parser = Parser { text, net, index, tokens: tokenize(text), next: 0, depth: 0 };
    let rule = parser.any()?;
    if parser.peek().is_some() { Err(parser.expected("“and”, “or” or the end")) } else { Ok(rule) }
}

impl Parser<'_> {
    fn any(&mut self) -> Result<Rule, RuleError> {
        self.joined(&Token::Or, Rule::Any, |parser| parser.joined(&Token::And, Rule::All, Self::condition))
    }

    fn joined(
        &mut self,
        word: &Token,
        join: fn(Vec<Rule>) -> Rule,
        part: fn(&mut Self) -> Result<Rule, RuleError>,
    ) -> Result<Rule, RuleError> {
        let mut parts = vec![part(self)?];
        while self.take(word) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn condition(&mut self) -> Result<Rule, RuleError> {
        if self.take(&Token::Not) {
            return self.nested(|parser| Ok(Rule::Not(Box::new(parser.condition()?))));
        }
        if self.bracket_holds_comparison() {
            self.next += 1;
            let rule = self.nested(Self::any)?;
            return self.close().map(|()| rule);
        }
        let mut sum = Sum::default();
        self.sum(1, &mut sum)?;
        let Some(&Token::Compare(accepted)) = self.peek() else {
            return Err(self.expected("a comparison such as <= or =="));
        };
        self.next += 1;
        self.sum(-1, &mut sum)?;
        Ok(Rule::Compare { terms: sum.terms, constant: sum.constant, accepted })
    }

    /// Tells `(a > 0 or b > 0)` from `(a + b) > 0`.
    fn bracket_holds_comparison(&self) -> bool {
        let mut depth = 0;
        for (token, _) in &self.tokens[self.next..] {
            match token {
                Token::Open => depth += 1,
                Token::Close => depth -= 1,
                Token::Compare(_) | Token::Not => return depth > 0,
                _ => {}
            }
            if depth <= 0 {
                break;
            }
        }
        false
    }

    fn sum(&mut self, sign: i64, sum: &mut Sum) -> Result<(), RuleError> {
        loop {
            self.take(&Token::Plus);
            let sign = if self.take(&Token::Minus) { -sign } else { sign };
            self.term(sign, sum)?;
            if !matches!(self.peek(), Some(Token::Plus | Token::Minus)) {
                return Ok(());
            }
        }
    }

    fn term(&mut self, sign: i64, sum: &mut Sum) -> Result<(), RuleError> {
        if self.take(&Token::Open) {
            self.nested(|parser| parser.sum(sign, sum))?;
            return self.close();
        }
        if let Some(Token::Number(_)) = self.peek() {
            let number = sign * self.number()?;
            if self.take(&Token::Times) {
                sum.terms.push((self.place()?, number));
            } else {
                sum.constant += i128::from(number);
            }
        } else {
            let place = self.place()?;
            let factor = if self.take(&Token::Times) { self.number()? } else { Time::from_f64(1.0).0 };
            sum.terms.push((place, sign * factor));
        }
        Ok(())
    }

    fn number(&mut self) -> Result<i64, RuleError> {
        let Some(&Token::Number(number)) = self.peek() else { return Err(self.expected("a number")) };
        if number > LARGEST_NUMBER {
            return Err(self.error("a number is over the limit of 1,000,000,000,000.".into()));
        }
        self.next += 1;
        Ok(number)
    }

    fn place(&mut self) -> Result<usize, RuleError> {
        let Some(Token::Name(name)) = self.peek() else { return Err(self.expected("a place or a number")) };
        match self.index.get(name.as_str()) {
            Some(&Node::Place(place)) => {
                self.next += 1;
                Ok(place)
            }
            Some(Node::Transition(_)) => Err(self.error(format!("“{name}” is a transition. Rules count places."))),
            None => Err(self.error(format!("there is no place “{}”.{}", excerpt(name), self.suggestion(name)))),
        }
    }

    fn suggestion(&self, name: &str) -> String {
        let places = || self.net.places.iter();
        let unquoted =
            places().find(|place| self.text[self.position()..].starts_with(&place.id) && place.id.len() > name.len());
        let meant = (unquoted.or_else(|| places().find(|place| place.name() == name)).map(|place| place.id.as_str()))
            .or_else(|| {
                nearest(name, places().map(|place| place.id.as_str())).filter(|near| near.1 <= 2).map(|near| near.0)
            });
        meant.map(|id| format!(" Did you mean {}?", quote(id))).unwrap_or_default()
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T, RuleError>) -> Result<T, RuleError> {
        if self.depth == limits::NESTING {
            return Err(self.error("it is nested deeper than the limit of 100.".into()));
        }
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    fn close(&mut self) -> Result<(), RuleError> {
        if self.take(&Token::Close) { Ok(()) } else { Err(self.expected("“)”")) }
    }

    fn peek(&self) -> Option<&Token> {
        self.tokens.get(self.next).map(|(token, _)| token)
    }

    fn take(&mut self, token: &Token) -> bool {
        let found = self.peek() == Some(token);
        self.next += usize::from(found);
        found
    }

    fn position(&self) -> usize {
        self.tokens.get(self.next).map_or(self.text.len(), |(_, span)| span.start)
    }

    fn expected(&self, what: &str) -> RuleError {
        self.error(match self.tokens.get(self.next) {
            None => format!("it ends where {what} should follow."),
            Some((Token::UnclosedQuote, _)) => "a double quote is not closed.".into(),
            Some((_, span)) => format!("expected {what}, but found “{}”.", excerpt(&self.text[span.clone()])),
        })
    }

    fn error(&self, message: String) -> RuleError {
        RuleError { message, at: self.position() }
    }
}
