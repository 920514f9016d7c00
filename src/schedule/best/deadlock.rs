//! Doomed markings of a resource system: those whose parts can no longer all get out of each other's way.
//!
//! Parts in buffers hold nothing and can only hinder the others, so they are left out. What remains is small, and
//! recurs in very many states, so its answer is kept. Parts that can leave one at a time go first, as in the
//! banker's algorithm (Dijkstra, 1965).

use rustc_hash::FxHashMap;

use super::state::SparseState;
use super::system::{ResourceSystem, RouteMove};
use super::turn::WorkTurn;
use crate::net::order::Ordered;
use crate::timed::{PlaceIx, TransitionIx};

/// Moves that one question may try. Past that the marking counts as not doomed.
const EFFORT: usize = 3_000;
const DEEPEST: usize = 200;
/// Places kept in the memory of answers.
const MEMORY: usize = 1_000_000;

/// The place of each part that holds something, in order.
type Crowd = Vec<PlaceIx>;

pub struct DeadlockCheck<'a> {
    system: &'a ResourceSystem,
    is_doomed: FxHashMap<Crowd, bool>,
    remembered: usize,
    crowd: Crowd,
    /// By resource, the units that the crowd leaves.
    free: Vec<i64>,
    effort: usize,
    /// The firings that took parts out one at a time.
    exits: Vec<TransitionIx>,
}

impl<'a> DeadlockCheck<'a> {
    /// `None` if no part ever waits for a resource while it holds one.
    pub fn new(system: &'a ResourceSystem) -> Option<Self> {
        let waits =
            |(moves, held): (&Vec<RouteMove>, &Vec<_>)| !held.is_empty() && moves.iter().any(|m| !m.takes.is_empty());
        system.moves.iter().zip(&system.holds).any(waits).then(|| Self::empty(system))
    }

    fn empty(system: &'a ResourceSystem) -> Self {
        let free = system.units.iter().map(|&units| units.into()).collect();
        Self {
            system,
            is_doomed: FxHashMap::default(),
            remembered: 0,
            crowd: Crowd::new(),
            free,
            effort: 0,
            exits: Vec::new(),
        }
    }

    /// Firings that bring every part from the start into a buffer or to its end, if they can go one at a time.
    pub fn clearing(system: &'a ResourceSystem) -> Option<Vec<TransitionIx>> {
        let mut deadlock = Self::empty(system);
        deadlock.gather(&system.parts)?;
        let mut crowd = deadlock.crowd.clone();
        crowd.iter().for_each(|&place| deadlock.release(place, -1));
        deadlock.effort = 100 * EFFORT;
        deadlock.let_out(&mut crowd);
        crowd.is_empty().then_some(deadlock.exits)
    }

    /// Whether `state` is proven doomed, given that the state before `transition` was not.
    pub fn follows(&mut self, transition: TransitionIx, state: &SparseState, turn: &mut WorkTurn) -> bool {
        if !self.system.is_taking[transition] || self.gather(&state.marks).is_none() {
            return false;
        }
        turn.spend(60);
        if let Some(&known) = self.is_doomed.get(&self.crowd) {
            return known;
        }
        if self.remembered > MEMORY {
            self.is_doomed.clear();
            self.remembered = 0;
        }
        self.effort = EFFORT;
        let crowd = self.crowd.clone();
        crowd.iter().for_each(|&place| self.release(place, -1));
        let is_doomed = self.decide(&crowd, 0);
        crowd.iter().for_each(|&place| self.release(place, 1));
        turn.spend(200 + 30 * (EFFORT - self.effort));
        self.remember(crowd, is_doomed)
    }

    fn gather(&mut self, marks: &[(PlaceIx, u32)]) -> Option<()> {
        self.crowd.clear();
        for &(place, tokens) in marks.iter().filter(|mark| !self.system.is_buffer(mark.0)) {
            (self.crowd.len() as u64 + u64::from(tokens) <= EFFORT as u64).then_some(())?;
            self.crowd.extend((0..tokens).map(|_| place));
        }
        Some(())
    }

    fn remember(&mut self, crowd: Crowd, is_doomed: bool) -> bool {
        self.remembered += 8 + crowd.len();
        self.is_doomed.insert(crowd, is_doomed);
        is_doomed
    }

    /// Leaves `free` as it was.
    fn decide(&mut self, crowd: &Crowd, depth: usize) -> bool {
        let mut stuck = crowd.clone();
        self.exits.clear();
        let left = self.let_out(&mut stuck);
        let is_doomed = match self.is_doomed.get(&stuck) {
            _ if stuck.is_empty() || self.effort == 0 || depth == DEEPEST => false,
            Some(&known) => known,
            None => {
                let is_doomed = (0..stuck.len()).all(|part| self.is_doomed_by_each_move(&stuck, part, depth));
                if is_doomed || self.effort > 0 { self.remember(stuck, is_doomed) } else { false }
            }
        };
        left.into_iter().for_each(|place| self.release(place, -1));
        is_doomed
    }

    fn is_doomed_by_each_move(&mut self, crowd: &Crowd, part: usize, depth: usize) -> bool {
        let system = self.system;
        system.moves[crowd[part]].iter().all(|way| {
            if !self.try_move(way) {
                return true;
            }
            let mut next = crowd.clone();
            next.remove(part);
            next.extend(way.to.filter(|&to| !system.is_buffer(to)));
            next.order_few_by_key(|&place| place);
            let is_doomed = self.decide(&next, depth + 1);
            self.take_back(way);
            is_doomed
        })
    }

    /// Removes and returns the parts that can leave while the others stand still, which can only help those.
    fn let_out(&mut self, crowd: &mut Crowd) -> Crowd {
        let mut left = Crowd::new();
        while let Some(part) = crowd.iter().position(|&place| self.can_leave(place, 0)) {
            self.release(crowd[part], 1);
            left.push(crowd.remove(part));
        }
        left
    }

    fn can_leave(&mut self, place: PlaceIx, depth: usize) -> bool {
        let system = self.system;
        system.moves[place].iter().any(|way| {
            if self.effort == 0 || depth == DEEPEST || !self.try_move(way) {
                return false;
            }
            self.exits.push(way.transition);
            let can_leave = way.to.is_none_or(|to| system.is_buffer(to) || self.can_leave(to, depth + 1));
            if !can_leave {
                self.exits.pop();
            }
            self.take_back(way);
            can_leave
        })
    }

    fn try_move(&mut self, way: &RouteMove) -> bool {
        self.effort = self.effort.saturating_sub(1);
        way.takes.iter().for_each(|&resource| self.free[resource] -= 1);
        let fits = way.takes.iter().all(|&resource| self.free[resource] >= 0);
        (if fits { &way.gives } else { &way.takes }).iter().for_each(|&resource| self.free[resource] += 1);
        fits
    }

    fn take_back(&mut self, way: &RouteMove) {
        way.gives.iter().for_each(|&resource| self.free[resource] -= 1);
        way.takes.iter().for_each(|&resource| self.free[resource] += 1);
    }

    fn release(&mut self, place: PlaceIx, sign: i64) {
        for &(resource, units) in &self.system.holds[place] {
            self.free[resource] += sign * i64::from(units);
        }
    }
}
