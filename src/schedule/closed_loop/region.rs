//! Timed states that call for the same decision: the clock regions of Alur and Dill ("A theory of timed automata",
//! 1994).
//!
//! A search only adds delays to dates and compares the sums. All delays are whole numbers of some grain, so it cannot
//! tell two states apart whose clocks have the same whole grains left, and remainders in the same order. Events come
//! at random dates, so states hardly ever recur. Their regions do.

use num_integer::gcd;

use crate::net::Time;
use crate::net::order::Ordered;
use crate::timed::{Clock, Model, TimedState};

#[derive(Clone, Copy)]
pub struct Regions {
    grain: i64,
    /// The date of every state that stands for a region: late enough for any clock to have started.
    now: Time,
}

impl Regions {
    /// `durations` are any others that decisions depend on.
    pub fn new(model: &Model, durations: impl Iterator<Item = Time>) -> Self {
        let delays = || model.controllable.iter().map(|&transition| model.step(transition).delay);
        let grain = delays().chain(durations).fold(0, |grain, duration| gcd(grain, duration.0)).max(1);
        Self { grain, now: delays().max().unwrap_or_default() }
    }

    /// Regions so fine that their states differ only in the date.
    pub fn exact(model: &Model) -> Self {
        Self::new(model, std::iter::once(Time(1)))
    }

    /// The one state that stands for all of this state's region.
    pub fn representative(self, model: &Model, state: &TimedState) -> TimedState {
        let left = |clock: &Clock| (model.step(clock.transition).delay - (state.now - clock.since)).0.max(0);
        let mut remainders: Vec<i64> =
            state.clocks.iter().map(|clock| left(clock) % self.grain).filter(|&remainder| remainder > 0).collect();
        if remainders.len() > 1 {
            remainders.order();
            remainders.dedup();
        }
        let spacing = self.grain / (remainders.len() as i64 + 1);
        let mut clocks: Vec<Clock> = Vec::with_capacity(state.clocks.len());
        for clock in &state.clocks {
            let (left, delay) = (left(clock), model.step(clock.transition).delay);
            let remainder = left % self.grain;
            let rank = remainders.partition_point(|&other| other <= remainder) as i64;
            let since = Time(self.now.0 - delay.0 + left - remainder + rank * spacing);
            match clocks.last_mut() {
                Some(last) if (last.transition, last.since) == (clock.transition, since) => last.count += clock.count,
                _ => clocks.push(Clock { since, ..*clock }),
            }
        }
        TimedState { marking: state.marking.clone(), now: self.now, clocks }
    }
}
