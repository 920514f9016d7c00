use serde::{Deserialize, Serialize};

/// A value that the engine works out for a step, so that a lesson never states a stale one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum LessonFigure {
    Makespan,
    Probability,
    Belief,
    Exact,
    Estimate,
    Date,
    Class,
    Reason,
    Markings,
    Robust,
    Dangerous,
    Forbidden,
    Deadlocks,
}

impl LessonFigure {
    pub const ALL: [Self; 13] = [
        Self::Makespan,
        Self::Probability,
        Self::Belief,
        Self::Exact,
        Self::Estimate,
        Self::Date,
        Self::Class,
        Self::Reason,
        Self::Markings,
        Self::Robust,
        Self::Dangerous,
        Self::Forbidden,
        Self::Deadlocks,
    ];

    /// Its name in the file, and what it stands for.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Makespan => ("makespan", "the makespan of the run"),
            Self::Probability => ("rp", "RP of the run"),
            Self::Belief => ("rb", "RB of the run"),
            Self::Exact => ("exact", "the exact risk of the run"),
            Self::Estimate => ("estimate", "the estimate at the start of the run"),
            Self::Date => ("date", "the date of the marking shown"),
            Self::Class => ("class", "the class of the marking shown"),
            Self::Reason => ("reason", "why the marking has its class"),
            Self::Markings => ("markings", "the number of markings"),
            Self::Robust => ("robust", "the number of R markings"),
            Self::Dangerous => ("dangerous", "the number of D markings"),
            Self::Forbidden => ("forbidden", "the number of F markings"),
            Self::Deadlocks => ("deadlocks", "the number of deadlocks"),
        }
    }

    pub fn key(self) -> &'static str {
        self.names().0
    }

    pub fn find(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|figure| figure.key() == key)
    }

    pub fn needs_run(self) -> bool {
        self.is_percentage() || matches!(self, Self::Makespan | Self::Estimate)
    }

    pub fn is_percentage(self) -> bool {
        matches!(self, Self::Probability | Self::Belief | Self::Exact)
    }

    pub fn is_time(self) -> bool {
        matches!(self, Self::Makespan | Self::Estimate | Self::Date)
    }

    pub fn is_count(self) -> bool {
        matches!(self, Self::Markings | Self::Robust | Self::Dangerous | Self::Forbidden | Self::Deadlocks)
    }

    /// A sentence cannot be marked right or wrong.
    pub fn can_be_predicted(self) -> bool {
        self != Self::Reason
    }
}
