//! The paper's SPEC: conditions on markings, written as text.

mod names;
mod parse;
mod rule;
#[cfg(test)]
mod tests;
mod tokens;

pub use names::{count_also, mentions, name_at, names, quote, rename};
pub use parse::RuleError;
pub use rule::Rule;

use super::{BadInput, Net};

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
}
