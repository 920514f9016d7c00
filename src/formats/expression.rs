//! Arithmetic over named constants, as other tools allow for markings, weights and rates.

use rustc_hash::FxHashMap;

use super::draft::{self, Fault};
use crate::net::limits;

#[derive(Default)]
pub struct Constants<'a>(FxHashMap<&'a str, f64>);

impl<'a> Constants<'a> {
    /// Definitions may use one another in any order. Those that never get a value are left out.
    pub fn of(mut definitions: Vec<(&'a str, &'a str)>) -> Self {
        const PASSES: usize = 8;
        let mut constants = Self::default();
        for _ in 0..PASSES {
            definitions
                .retain(|(name, text)| constants.value(text).map(|value| constants.0.insert(name, value)).is_none());
        }
        constants
    }

    /// `None` for anything but numbers, known names, the four operations and brackets.
    pub fn value(&self, text: &str) -> Option<f64> {
        let mut parser = Parser { rest: text.trim(), constants: self, depth: 0 };
        parser.sum().filter(|value| parser.rest.is_empty() && value.is_finite())
    }

    pub fn count(&self, text: &str, what: &str) -> Result<u32, Fault> {
        draft::count(self.value(text), what, text)
    }
}

struct Parser<'a> {
    rest: &'a str,
    constants: &'a Constants<'a>,
    depth: usize,
}

impl Parser<'_> {
    fn takes(&mut self, symbol: char) -> bool {
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn sum(&mut self) -> Option<f64> {
        let mut value = if self.takes('-') { -self.product()? } else { self.product()? };
        loop {
            if self.takes('+') {
                value += self.product()?;
            } else if self.takes('-') {
                value -= self.product()?;
            } else {
                return Some(value);
            }
        }
    }

    fn product(&mut self) -> Option<f64> {
        let mut value = self.factor()?;
        loop {
            if self.takes('*') {
                value *= self.factor()?;
            } else if self.takes('/') {
                value /= self.factor()?;
            } else {
                return Some(value);
            }
        }
    }

    fn factor(&mut self) -> Option<f64> {
        if self.depth < limits::NESTING && self.takes('(') {
            self.depth += 1;
            let value = self.sum()?;
            self.depth -= 1;
            return self.takes(')').then_some(value);
        }
        let is_number = self.rest.starts_with(|letter: char| letter.is_ascii_digit() || letter == '.');
        let ends = |&(at, letter): &(usize, char)| match letter {
            '+' | '-' => !(is_number && self.rest[..at].ends_with(['e', 'E'])),
            _ => !(letter.is_alphanumeric() || matches!(letter, '_' | '.')),
        };
        let (word, rest) =
            self.rest.split_at(self.rest.char_indices().find(ends).map_or(self.rest.len(), |(at, _)| at));
        self.rest = rest.trim_start();
        if is_number { word.parse().ok() } else { self.constants.0.get(word).copied() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn computes_with_constants_in_any_order() {
        let constants = Constants::of(vec![("twice", "2*n"), ("n", "3"), ("circular", "circular+1")]);
        let values = ["twice - 1", "1/(n+1)", "1e-2", "-n"].map(|text| constants.value(text));
        assert_eq!(values, [5.0, 0.25, 0.01, -3.0].map(Some));
        assert_eq!(["circular", "#P1", "1/0", "2 3", "(1", ""].map(|text| constants.value(text)), [None; 6]);
    }
}
