/// Why there is no answer: bad input, or a count or date too large to hold. It prints one sentence per problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    pub(super) fn new(problem: impl ToString) -> Self {
        Self(problem.to_string())
    }
}

/// What a search ended with.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// A legal trajectory was found.
    #[non_exhaustive]
    Reached {
        /// The fastest that was found.
        trajectory: Trajectory,
        /// A makespan that no trajectory beats.
        lower_bound: Option<f64>,
        /// True only with a proof.
        optimal: bool,
    },
    /// It is proven that there is none. The text says why.
    Unreachable(String),
    /// None was found, but one may exist. The text says what ended the search.
    Undecided(String),
}

/// A legal way from the start to the target. Dates are in the net's time unit, with six decimals.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trajectory {
    /// In the order of their dates.
    pub firings: Vec<Firing>,
    /// One for each marking, so one more than `firings`.
    pub classes: Vec<Class>,
    /// The date of the last firing.
    pub makespan: f64,
    /// How likely chance is to interrupt it.
    pub risk: Risk,
}

/// One firing of a trajectory.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Firing {
    /// The transition's id.
    pub transition: String,
    /// When its clock started.
    pub enabled_at: f64,
    /// When it fired.
    pub at: f64,
}

/// The class of a marking on a legal trajectory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Class {
    /// No uncontrollable transition is enabled.
    Robust,
    /// An uncontrollable transition is enabled.
    Dangerous,
}

/// Fractions from 0 to 1. The chances are `None` if an enabled uncontrollable transition has no rate.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Risk {
    /// RB: the share of markings that are dangerous.
    pub belief: f64,
    /// RP: the chance of an interruption if every delay were exponential.
    pub probability: Option<f64>,
    /// The chance of an interruption with the delays as they are.
    pub exact: Option<f64>,
}

/// The counts of a net's reachable markings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Census {
    /// False if the limit cut the count off. It then holds for the markings found.
    pub complete: bool,
    /// How many were found.
    pub markings: u32,
    /// Those that enable nothing and are not at the target.
    pub deadlocks: u32,
    /// `None` for a net without a target.
    pub classes: Option<Classes>,
}

/// Markings by class. They add up to [`Census::markings`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classes {
    /// Legal, with no uncontrollable transition enabled.
    pub robust: u32,
    /// Legal, with an uncontrollable transition enabled.
    pub dangerous: u32,
    /// Proven to have no legal way to the target.
    pub forbidden: u32,
    /// Left open by the limit.
    pub unknown: u32,
}

/// The figures of many runs against random events.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// The runs made: fewer than were asked for, if the time limit ended them.
    pub runs: u32,
    /// Those that reached the target.
    pub reached: u32,
    /// Those in which an uncontrollable transition fired.
    pub deviated: u32,
    /// The mean makespan of the runs that reached the target.
    pub mean: Option<f64>,
    /// Their median.
    pub p50: Option<f64>,
    /// Their 95th percentile.
    pub p95: Option<f64>,
}
