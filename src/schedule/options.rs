use serde::{Deserialize, Serialize};

use crate::net::Time;
use crate::net::words::percent;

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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Options {
    pub method: Method,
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
    /// What matters to a reader of the result.
    pub fn describe(&self) -> String {
        let method = match self.method {
            Method::Refined => "Refined",
            _ if self.uses_mpc() => "MPC",
            _ => "Best found",
        };
        let mut words = vec![method.to_owned()];
        words.extend(self.horizon.map(|horizon| format!("look ahead {horizon}")));
        words.extend(self.time_horizon.map(|time| format!("Hτ {time}")));
        words.extend(self.robust.then(|| "robust".to_owned()));
        words.extend(self.max_risk.map(|risk| format!("risk ≤ {}", percent(risk))));
        words.join(" · ")
    }

    /// MPC knows no risk, so a limit on it calls for `best`.
    pub fn uses_mpc(&self) -> bool {
        self.method == Method::Mpc && self.max_risk.is_none()
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Mpc,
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
