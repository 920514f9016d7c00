//! Scheduling a net for each value of one of its numbers.

use serde::{Deserialize, Serialize};

use super::{Options, Outcome, schedule};
use crate::analysis::Risk;
use crate::net::{BadInput, Net, Time};
use crate::timed::{Model, TimedState};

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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    pub value: f64,
    /// Without a trajectory, why not.
    pub figures: Result<Figures, String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    pub makespan: Time,
    pub risk: Risk,
    pub optimal: bool,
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
        let tidy = |value: f64| format!("{value:.11e}").parse().unwrap_or(value);
        Ok((0..count as usize).map(|index| tidy(first + index as f64 * step)).collect())
    }
}

pub fn sample(net: &Net, knob: Knob, value: f64, options: &Options) -> Sample {
    let mut net = net.clone();
    knob.set(&mut net, value);
    let figures = Model::compile(&net).map_err(|BadInput(problems)| problems.join(" ")).and_then(|model| {
        let found =
            schedule(&net, &model, &TimedState::initial(&model), options, &mut drop).map_err(|e| e.to_string())?;
        match found.outcome {
            Outcome::Reached(run) => Ok(Figures { makespan: run.makespan, risk: run.risk, optimal: found.optimal }),
            Outcome::Unreachable(why) => Err(format!("Unreachable. {why}")),
            Outcome::Undecided(why) => Err(format!("Undecided. {why}")),
        }
    });
    Sample { value, figures }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::sketch;

    #[test]
    fn a_second_robot_halves_the_time_and_a_fifth_adds_nothing() {
        let net = sketch("robot=1 raw=4; take: raw robot -> held; put@3: held -> done robot; target done=4 robot=1");
        let knob = Knob { quantity: Quantity::Tokens, index: 0 };
        let makespan =
            |robots| sample(&net, knob, robots, &Options::default()).figures.ok().map(|f| f.makespan.as_f64());
        assert_eq!([0.0, 1.0, 2.0, 4.0, 5.0].map(makespan), [None, Some(12.0), Some(6.0), Some(3.0), Some(3.0)]);
    }

    #[test]
    fn ranges_are_tidy_and_checked() {
        assert_eq!(values(Quantity::Rate, [0.1, 0.3, 0.1]).unwrap(), [0.1, 0.2, 0.3]);
        assert_eq!(values(Quantity::Tokens, [1.0, 4.0, 2.0]).unwrap(), [1.0, 3.0]);
        for range in [[1.0, 2.0, 0.5], [2.0, 1.0, 1.0], [1.0, 1.0, 0.0], [0.0, 100.0, 1.0]] {
            assert!(values(Quantity::Tokens, range).is_err());
        }
    }
}
