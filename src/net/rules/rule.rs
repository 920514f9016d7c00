use std::cmp::Ordering;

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
