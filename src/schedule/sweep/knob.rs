//! The numbers of a net that can be swept, and their ranges.

use serde::{Deserialize, Serialize};

use crate::net::words::read_decimal;
use crate::net::{Net, Time};

pub const MOST_VALUES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Quantity {
    Tokens,
    Capacity,
    Delay,
    Rate,
}

/// A quantity of the place or transition at `index`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Knob {
    pub quantity: Quantity,
    pub index: usize,
}

impl Quantity {
    pub fn is_whole(self) -> bool {
        matches!(self, Self::Tokens | Self::Capacity)
    }
}

impl Knob {
    /// Every number of the net that has a bearing on its schedule or its risk.
    pub fn all(net: &Net) -> Vec<Self> {
        let of_places = |quantity: Quantity| (0..net.places.len()).map(move |index| Self { quantity, index });
        let of_transitions = |quantity: Quantity| {
            let fitting = (0..net.transitions.len())
                .filter(move |&t| net.transitions[t].controllable == (quantity == Quantity::Delay));
            fitting.map(move |index| Self { quantity, index })
        };
        let counts = of_places(Quantity::Tokens).chain(of_places(Quantity::Capacity));
        counts.chain(of_transitions(Quantity::Delay)).chain(of_transitions(Quantity::Rate)).collect()
    }

    pub fn name(self, net: &Net) -> String {
        match self.quantity {
            Quantity::Tokens => format!("Tokens in {}", net.places[self.index].name()),
            Quantity::Capacity => format!("Capacity of {}", net.places[self.index].name()),
            Quantity::Delay => format!("Delay of {}", net.transitions[self.index].name()),
            Quantity::Rate => format!("Rate of {}", net.transitions[self.index].name()),
        }
    }

    pub fn value(self, net: &Net) -> Option<f64> {
        match self.quantity {
            Quantity::Tokens => Some(net.places[self.index].tokens.into()),
            Quantity::Capacity => net.places[self.index].capacity.map(f64::from),
            Quantity::Delay => Some(net.transitions[self.index].delay.as_f64()),
            Quantity::Rate => net.transitions[self.index].rate,
        }
    }

    /// A target that asks for all of a place's tokens back, as it does of a robot, follows their number.
    pub fn set(self, net: &mut Net, value: f64) {
        match self.quantity {
            Quantity::Tokens => {
                let place = &mut net.places[self.index];
                if let Some(wanted) =
                    net.target.get_mut(&place.id).filter(|wanted| **wanted == place.tokens && **wanted > 0)
                {
                    *wanted = value as u32;
                }
                place.tokens = value as u32;
            }
            Quantity::Capacity => net.places[self.index].capacity = Some(value as u32),
            Quantity::Delay => net.transitions[self.index].delay = Time::from_f64(value),
            Quantity::Rate => net.transitions[self.index].rate = Some(value),
        }
    }
}

/// From `first` to `last` at most. The error says what to mend.
pub fn values(quantity: Quantity, [first, last, step]: [f64; 3]) -> Result<Vec<f64>, String> {
    let count = ((last - first) / step + 1e-9).floor() + 1.0;
    if step <= 0.0 || last < first {
        Err("The step must be more than 0, and “To” at least “From”.".into())
    } else if quantity.is_whole() && (first.fract() != 0.0 || step.fract() != 0.0) {
        Err("Tokens come in whole numbers.".into())
    } else if count > MOST_VALUES as f64 {
        Err(format!("That is {count} values, and the limit is {MOST_VALUES}. Take a larger step."))
    } else {
        // Twelve digits drop the noise of 0.1 + 0.2 and keep a tiny rate.
        let tidy = |value: f64| read_decimal(&format!("{value:.11e}")).unwrap_or(value);
        Ok((0..count as usize).map(|index| tidy(first + index as f64 * step)).collect())
    }
}
