use web_time::{Duration, Instant};

/// When a search must stop. Reading the clock is slow in a browser, so hot loops ask only now and then.
#[derive(Clone, Copy, Debug)]
pub struct Deadline(Option<Instant>);

impl Deadline {
    pub const NEVER: Self = Self(None);

    pub fn after(seconds: f64) -> Self {
        Self(Duration::try_from_secs_f64(seconds.max(0.0)).ok().and_then(|wait| Instant::now().checked_add(wait)))
    }

    /// Earlier by the time that it takes to date, replay and write out a trajectory of this length.
    pub fn sparing(self, firings: usize) -> Self {
        self.earlier_by(Duration::from_micros(firings as u64))
    }

    pub fn earlier_by(self, time: Duration) -> Self {
        Self(self.0.map(|end| end.checked_sub(time).unwrap_or_else(Instant::now)))
    }

    pub fn remaining(self) -> Option<Duration> {
        self.0.map(|end| end.saturating_duration_since(Instant::now()))
    }

    pub fn passed(self) -> bool {
        self.0.is_some_and(|end| Instant::now() >= end)
    }
}
