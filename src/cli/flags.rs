//! Flags that several commands share.

use clap::{Args, ValueEnum, value_parser};

use crate::net::Time;
use crate::schedule::{Method, Objective, Options};

/// What every search takes.
#[derive(Args)]
pub struct SearchFlags {
    /// Stop after this much wall-clock time [default: 10; none for classify, properties and supervise]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<f64>,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    seed: u64,
    /// Searches to run side by side, where the method can
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u16).range(1..=256))]
    #[arg(allow_negative_numbers = true)]
    threads: u16,
}

/// The flags of `schedule`.
#[derive(Args)]
pub struct ScheduleFlags {
    /// How to search
    #[arg(long, value_enum, default_value = "mpc")]
    method: MethodName,
    /// What to make as small as possible; lateness uses refined unless the method is best
    #[arg(long, value_enum, default_value = "makespan")]
    objective: Objective,
    /// How many firings MPC looks ahead [default: automatic, up to 12]
    #[arg(long, value_name = "H", value_parser = value_parser!(u32).range(1..), allow_negative_numbers = true)]
    horizon: Option<u32>,
    /// How far MPC looks ahead in the net's time [default: no limit]
    #[arg(long, value_name = "T", value_parser = duration, allow_negative_numbers = true)]
    time_horizon: Option<Time>,
    /// Never enter a marking in which an uncontrollable transition is enabled
    #[arg(long)]
    robust: bool,
    /// The highest acceptable chance of being interrupted (the exact risk), from 0 to 1
    #[arg(long, value_name = "P", value_parser = fraction, allow_negative_numbers = true)]
    max_risk: Option<f64>,
    #[command(flatten)]
    search: SearchFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// Model predictive control: quick, and explains each step
    Mpc,
    /// MPC, then a fixed amount of improvement: far better on shops and projects, and the same on every run
    Refined,
    /// Improves until the makespan is proven optimal or time is up
    Best,
}

impl SearchFlags {
    pub fn options(&self) -> Options {
        let default = Options::default();
        let time_limit = self.time_limit.unwrap_or(default.time_limit);
        Options { time_limit, seed: self.seed, threads: self.threads.into(), ..default }
    }
}

impl ScheduleFlags {
    pub fn options(&self) -> Options {
        let method = match self.method {
            MethodName::Mpc => Method::Mpc,
            MethodName::Refined => Method::Refined,
            MethodName::Best => Method::Best,
        };
        let Self { objective, horizon, time_horizon, robust, max_risk, .. } = *self;
        Options { method, objective, horizon, time_horizon, robust, max_risk, ..self.search.options() }
    }
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    number(text).filter(|&seconds| seconds > 0.0).ok_or("give a number of seconds above 0, such as 2.5")
}

fn fraction(text: &str) -> Result<f64, &'static str> {
    number(text).filter(|share| (0.0..=1.0).contains(share)).ok_or("give a fraction from 0 to 1, such as 0.05 for 5 %")
}

fn duration(text: &str) -> Result<Time, &'static str> {
    number(text).filter(|&units| units >= 0.0).map(Time::from_f64).ok_or("give a time of 0 or more, such as 2.5")
}
