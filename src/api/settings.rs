use std::time::Duration;

use super::results::Error;
use crate::schedule::{self, Options};

/// How to search for a schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Lefebvre's model predictive control alone.
    Mpc,
    /// MPC, then a fixed amount of improvement, with the same result on every machine.
    Refined,
    /// Improves until the makespan is proven optimal or the time is up.
    Best,
}

/// Start from [`Settings::default`], and change the fields that you need.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// [`Method::Refined`] by default.
    pub method: Method,
    /// Never enter a dangerous marking before the target.
    pub robust: bool,
    /// The highest acceptable [`Risk::exact`](crate::Risk::exact), from 0 to 1.
    pub max_risk: Option<f64>,
    /// Ten seconds by default. A result that ends sooner is the same on every run.
    pub time_limit: Duration,
    /// The seed of every random choice.
    pub seed: u64,
}

impl Default for Settings {
    fn default() -> Self {
        let Options { robust, max_risk, time_limit, seed, .. } = Options::default();
        Self { method: Method::Refined, robust, max_risk, time_limit: Duration::from_secs_f64(time_limit), seed }
    }
}

impl Settings {
    pub(super) fn options(&self) -> Result<Options, Error> {
        let Self { robust, max_risk, seed, .. } = *self;
        if max_risk.is_some_and(|risk| !(0.0..=1.0).contains(&risk)) {
            return Err(Error::new("max_risk must be a fraction from 0 to 1."));
        }
        let method = match self.method {
            Method::Mpc => schedule::Method::Mpc,
            Method::Refined => schedule::Method::Refined,
            Method::Best => schedule::Method::Best,
        };
        Ok(Options { method, robust, max_risk, seed, time_limit: self.time_limit.as_secs_f64(), ..Options::default() })
    }
}
