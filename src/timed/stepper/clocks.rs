use std::collections::VecDeque;

use crate::net::Time;
use crate::timed::fingerprint::clock_digest;
use crate::timed::{Clock, TransitionIx};

/// The clocks of each transition, oldest first, with a log by which changes are taken back.
#[derive(Clone, Default)]
pub struct Clocks {
    queues: Vec<VecDeque<(Time, u32)>>,
    held: Vec<u32>,
    log: Vec<ClockChange>,
    digest: u64,
}

#[derive(Clone, Copy)]
enum ClockChange {
    TookOldest(Clock),
    DroppedNewest(Clock),
    Started(Clock),
}

impl Clocks {
    pub fn clear(&mut self, transitions: usize) {
        self.queues.resize_with(transitions, VecDeque::new);
        self.queues.iter_mut().for_each(VecDeque::clear);
        self.held.clear();
        self.held.resize(transitions, 0);
        self.log.clear();
        self.digest = 0;
    }

    pub fn held(&self, transition: TransitionIx) -> u32 {
        self.held[transition]
    }

    pub fn oldest(&self, transition: TransitionIx) -> Option<Time> {
        self.queues[transition].front().map(|run| run.0)
    }

    pub fn digest(&self) -> u64 {
        self.digest
    }

    pub fn changes(&self) -> usize {
        self.log.len()
    }

    pub fn take_oldest(&mut self, transition: TransitionIx) {
        let queue = &mut self.queues[transition];
        let Some(run) = queue.front_mut() else { return };
        let clock = Clock { transition, count: 1, since: run.0 };
        run.1 -= 1;
        if run.1 == 0 {
            queue.pop_front();
        }
        self.count_out(clock);
        self.log.push(ClockChange::TookOldest(clock));
    }

    pub fn keep_oldest(&mut self, transition: TransitionIx, keep: u32) {
        while self.held(transition) > keep
            && let Some(&(since, count)) = self.queues[transition].back()
        {
            let clock = Clock { transition, count: count.min(self.held(transition) - keep), since };
            self.pop(clock);
            self.log.push(ClockChange::DroppedNewest(clock));
        }
    }

    pub fn start(&mut self, clock: Clock) {
        self.push(clock);
        self.log.push(ClockChange::Started(clock));
    }

    /// Takes back all but the first `changes`.
    pub fn rewind(&mut self, changes: usize) {
        while self.log.len() > changes
            && let Some(change) = self.log.pop()
        {
            match change {
                ClockChange::Started(clock) => self.pop(clock),
                ClockChange::DroppedNewest(clock) => self.push(clock),
                ClockChange::TookOldest(clock) => {
                    let queue = &mut self.queues[clock.transition];
                    match queue.front_mut() {
                        Some(run) if run.0 == clock.since => run.1 += 1,
                        _ => queue.push_front((clock.since, 1)),
                    }
                    self.count_in(clock);
                }
            }
        }
    }

    fn push(&mut self, clock: Clock) {
        let queue = &mut self.queues[clock.transition];
        match queue.back_mut() {
            Some(run) if run.0 == clock.since => run.1 += clock.count,
            _ => queue.push_back((clock.since, clock.count)),
        }
        self.count_in(clock);
    }

    fn pop(&mut self, clock: Clock) {
        let queue = &mut self.queues[clock.transition];
        match queue.back_mut() {
            Some(run) if run.1 > clock.count => run.1 -= clock.count,
            _ => drop(queue.pop_back()),
        }
        self.count_out(clock);
    }

    fn count_in(&mut self, clock: Clock) {
        self.held[clock.transition] += clock.count;
        self.digest = self.digest.wrapping_add(digest(clock));
    }

    fn count_out(&mut self, clock: Clock) {
        self.held[clock.transition] -= clock.count;
        self.digest = self.digest.wrapping_sub(digest(clock));
    }
}

fn digest(clock: Clock) -> u64 {
    clock_digest(clock.transition, clock.since.0, clock.count)
}
