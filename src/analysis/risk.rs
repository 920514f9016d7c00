use serde::{Deserialize, Serialize};

use crate::net::Time;
use crate::net::order::Ordered;
use crate::timed::{Model, TransitionIx};

/// A stay in one marking: d(k) and Λ(k) of the paper's section 2.4.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Exposure {
    pub duration: Time,
    pub threats: Vec<TransitionIx>,
    /// `None` if a threat has no rate.
    pub rate: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Risk {
    /// RB, Eq. 6: the share of markings that are dangerous.
    pub belief: f64,
    /// RP, Proposition 1, which takes each delay as exponential.
    pub probability: Option<f64>,
    /// The chance of being interrupted, for fixed delays.
    pub exact: Option<f64>,
}

impl Exposure {
    pub fn new(model: &Model, marking: &[u32], duration: Time) -> Self {
        Self::to(model.threats(marking).collect(), model, marking, duration)
    }

    /// For one who knows the threats of the marking already, in any order.
    pub fn to(mut threats: Vec<TransitionIx>, model: &Model, marking: &[u32], duration: Time) -> Self {
        threats.order();
        let rate = threats.iter().try_fold(0.0, |sum, &threat| Some(sum + model.step(threat).rate_at(marking)?));
        Self { duration, threats, rate }
    }

    /// Λ(k) d(k).
    pub fn hazard(&self) -> Option<f64> {
        self.rate.map(|rate| if self.duration == Time::ZERO { 0.0 } else { rate * self.duration.as_f64() })
    }
}

impl Risk {
    pub fn of(stays: &[Exposure]) -> Self {
        let dangerous = stays.iter().filter(|stay| !stay.threats.is_empty()).count();
        // Summing logarithms keeps the digits of a very small risk.
        let chance = |term: fn(f64) -> f64| {
            let sum = stays.iter().try_fold(0.0, |sum, stay| Some(sum + term(stay.hazard()?)))?;
            Some(f64::exp_m1(-sum).abs())
        };
        Self {
            belief: dangerous as f64 / stays.len().max(1) as f64,
            probability: chance(f64::ln_1p),
            exact: chance(|hazard| hazard),
        }
    }

    /// The page's risk score.
    pub fn score(self) -> f64 {
        self.probability.unwrap_or(self.belief)
    }
}
