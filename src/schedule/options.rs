use serde::{Deserialize, Serialize};

use crate::net::Time;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    #[default]
    Mpc,
    Best,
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
