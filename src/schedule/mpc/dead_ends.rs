use crate::schedule::DeadEnd;
use crate::timed::TransitionIx;

const KEPT: usize = 200;
const KEPT_PER_MARKING: usize = 3;
const KEPT_FIRINGS: usize = 40;

/// A bounded sample of the branches that were backed out of, in the order of the markings that they leave from.
#[derive(Default)]
pub struct DeadEnds(pub Vec<DeadEnd>);

impl DeadEnds {
    /// Notes that `transition` was taken back, which leaves `from` firings on the path.
    pub fn backed_out(&mut self, from: usize, transition: TransitionIx) {
        let beyond = self.0.partition_point(|end| end.from <= from);
        let longest = self.0.drain(beyond..).max_by_key(|end| end.sequence.len());
        let siblings = self.0.iter().rev().take_while(|end| end.from == from).count();
        if self.0.len() < KEPT && siblings < KEPT_PER_MARKING {
            let mut sequence = longest.filter(|end| end.from == from + 1).map(|end| end.sequence).unwrap_or_default();
            sequence.truncate(KEPT_FIRINGS - 1);
            sequence.insert(0, transition);
            self.0.push(DeadEnd { from, sequence });
        }
    }
}
