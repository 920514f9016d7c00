use std::cell::Cell;

/// What solving may cost, by a count that is the same on every machine, in units of about a nanosecond.
#[derive(Clone)]
pub struct Allowance {
    pub most: u64,
    spent: Cell<u64>,
}

impl Default for Allowance {
    fn default() -> Self {
        Self { most: u64::MAX, spent: Cell::new(0) }
    }
}

impl Allowance {
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn is_used_up(&self) -> bool {
        self.spent() > self.most
    }

    #[inline]
    pub fn spend(&self, work: u64) {
        self.spent.set(self.spent().saturating_add(work));
    }

    /// How many of `steps` that cost `each` there is room for.
    pub fn affordable(&self, steps: u64, each: u64) -> u64 {
        steps.min(self.most.saturating_sub(self.spent()) / each.max(1))
    }
}
