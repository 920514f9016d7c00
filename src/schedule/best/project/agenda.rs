//! Turns dated tasks into a firing sequence, with the moves that bring each unit into the state that its next task
//! needs.
//!
//! A project reserves its resources, which a net's clocks do not, so the net follows the sequence at least as fast.

use super::chains::Chain;
use super::recipe::Loan;
use super::tasks::{Project, Units};
use crate::net::order::Ordered;
use crate::schedule::best::turn::{NEVER, Ticks};
use crate::timed::TransitionIx;

pub struct Agenda<'a> {
    project: &'a Project<'a>,
    firings: Vec<(Ticks, TransitionIx)>,
    /// By pool with states, each single unit after its last task.
    units: Vec<Vec<Units>>,
}

/// The units of a pool one by one, at most so many.
pub fn singles(units: &[Units], most: usize) -> Vec<Units> {
    let each = units.iter().flat_map(|&units| (0..units.count).map(move |_| Units { count: 1, ..units }));
    each.take(most).collect()
}

impl<'a> Agenda<'a> {
    pub fn new(project: &'a Project<'a>) -> Self {
        let pools = project.recipe.pools.list.iter().zip(&project.units);
        let units = pools.map(|(pool, units)| singles(units, if pool.has_states() { usize::MAX } else { 0 })).collect();
        let mut agenda = Self { project, firings: Vec::new(), units };
        for (chain, began, count) in &project.running {
            (0..*count).for_each(|_| agenda.begin(chain, *began));
        }
        agenda
    }

    /// Tasks come in the order of their starts, and each after those that it waits for. `unit` is asked for each loan
    /// from a pool with states.
    pub fn add(&mut self, mode: u32, start: Ticks, mut unit: impl FnMut() -> u32) {
        let mode = self.project.mode(mode);
        for &Loan { pool, from, to, time, .. } in &mode.loans {
            if self.project.recipe.pools.list[pool as usize].has_states() {
                let unit = unit() as usize;
                self.bring(pool as usize, unit, from);
                self.units[pool as usize][unit] = Units { count: 1, state: to, ready: start + time };
            }
        }
        self.begin(&mode.chain, start);
    }

    pub fn sequence(mut self) -> Vec<TransitionIx> {
        (0..self.units.len()).for_each(|pool| self.send_home(pool));
        self.firings.order_by_key(|firing| firing.0);
        self.firings.into_iter().map(|firing| firing.1).collect()
    }

    fn begin(&mut self, chain: &Chain, start: Ticks) {
        self.firings.extend(chain.firings.iter().map(|&(transition, time)| (start.saturating_add(time), transition)));
    }

    fn bring(&mut self, pool: usize, unit: usize, to: u32) {
        let Units { state, ready, .. } = self.units[pool][unit];
        let way: Vec<_> = self.project.recipe.pools.list[pool].way(state, to).collect();
        way.into_iter().rev().for_each(|(chain, time)| self.begin(chain, ready.saturating_add(time)));
    }

    /// Where the target names states, the last unit to come free takes the nearest that lacks a token, and so on.
    fn send_home(&mut self, index: usize) {
        let (recipe, pool) = (self.project.recipe, &self.project.recipe.pools.list[index]);
        let mut lacking: Vec<Option<u32>> = pool.states.iter().map(|&place| recipe.chains.wanted[place]).collect();
        let mut spare =
            (self.units[index].len() as u64).saturating_sub(lacking.iter().flatten().map(|&n| u64::from(n)).sum());
        self.units[index].order_by_key(|unit| -unit.ready);
        for unit in 0..self.units[index].len() {
            let has_room = |state: &u32| lacking[*state as usize].map_or(spare > 0, |tokens| tokens > 0);
            let from = self.units[index][unit].state;
            let distance = |state: u32| (pool.distance(from, state), state != from);
            let nearest = (0..lacking.len() as u32).filter(has_room).min_by_key(|&state| distance(state));
            let Some(home) = nearest.filter(|&state| distance(state).0 < NEVER) else { continue };
            match &mut lacking[home as usize] {
                Some(tokens) => *tokens -= 1,
                None => spare -= 1,
            }
            self.bring(index, unit, home);
        }
    }
}
