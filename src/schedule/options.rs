use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::analysis::{Class, ReplayError, Trajectory};
use crate::net::words::percent;
use crate::net::{Time, Variant};
use crate::timed::{Model, TimedState, TransitionIx};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    #[default]
    Mpc,
    Best,
    Refined,
}

impl Method {
    /// As the command line and links write it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mpc => "mpc",
            Self::Refined => "refined",
            Self::Best => "best",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Mpc, Self::Refined, Self::Best].into_iter().find(|method| method.name() == name)
    }
}

/// What a search makes as small as it can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Objective {
    /// The date of the last firing
    #[default]
    Makespan,
    /// The worst lateness of the places that have a due date
    Lateness,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Options {
    pub method: Method,
    pub objective: Objective,
    /// H. `None` is automatic.
    pub horizon: Option<u32>,
    /// Hτ.
    pub time_horizon: Option<Time>,
    pub robust: bool,
    /// The highest acceptable `exact` risk, from 0 to 1.
    pub max_risk: Option<f64>,
    /// In seconds of wall clock.
    pub time_limit: f64,
    pub seed: u64,
    pub threads: usize,
}

impl Options {
    /// With the limits and the objective that a pinned result was found under.
    pub fn of_pin(pin: &Variant) -> Self {
        let objective = if pin.minds_lateness { Objective::Lateness } else { Objective::Makespan };
        Self { objective, robust: pin.robust, max_risk: pin.max_risk, ..Self::default() }
    }

    /// What matters to a reader of the result.
    pub fn describe(&self) -> String {
        let method = match self.method_used() {
            Method::Mpc => "MPC",
            Method::Refined => "Refined",
            Method::Best => "Best found",
        };
        let mut words = vec![method.to_owned()];
        words.extend((self.objective == Objective::Lateness).then(|| "least lateness".to_owned()));
        words.extend(self.horizon.map(|horizon| format!("look ahead {horizon}")));
        words.extend(self.time_horizon.map(|time| format!("Hτ {time}")));
        words.extend(self.robust.then(|| "robust".to_owned()));
        words.extend(self.max_risk.map(|risk| format!("risk ≤ {}", percent(risk))));
        words.join(" · ")
    }

    /// MPC knows neither due dates nor risk, so these call for another method.
    pub fn method_used(&self) -> Method {
        match self.method {
            Method::Mpc if self.objective == Objective::Lateness => Method::Refined,
            Method::Mpc if self.max_risk.is_some() => Method::Best,
            method => method,
        }
    }

    pub fn uses_mpc(&self) -> bool {
        self.method_used() == Method::Mpc
    }

    /// The sequence up to its first target marking, if that is a legal trajectory within the limits on risk.
    pub fn admit(&self, model: &Model, start: &TimedState, sequence: &[TransitionIx]) -> Option<Trajectory> {
        let found = match Trajectory::replay(model, start, sequence) {
            Err(ReplayError::PastTarget { step, .. }) => {
                Trajectory::replay(model, start, &sequence[..step - 1]).ok()?
            }
            whole => whole.ok()?,
        };
        let is_exposed = found.classes[..found.firings.len()].contains(&Class::Dangerous);
        (self.allows_risk_of(&found) && !(self.robust && is_exposed)).then_some(found)
    }

    pub fn allows_risk_of(&self, trajectory: &Trajectory) -> bool {
        self.max_risk.is_none_or(|limit| trajectory.risk.exact.is_some_and(|risk| risk <= limit))
    }

    /// Counts what came before the search, such as reading a huge net, against the time limit, and half as much again
    /// for freeing it. A slow source of the net still leaves the search a quarter.
    pub fn timed_from(self, began: Instant) -> Self {
        let left = self.time_limit - 1.5 * began.elapsed().as_secs_f64();
        Self { time_limit: left.max(self.time_limit / 4.0), ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Mpc,
            objective: Objective::Makespan,
            horizon: None,
            time_horizon: None,
            robust: false,
            max_risk: None,
            time_limit: 10.0,
            seed: 0,
            threads: 1,
        }
    }
}
