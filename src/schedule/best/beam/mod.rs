//! Beam search (Ow and Morton, 1988), for any net. Layer n holds the states after n firings. A pass keeps the best few
//! of each layer, and each pass is wider than the last. A pass that had to leave out nothing of promise is a proof
//! (complete anytime beam search; Zhang, 1998).

mod eager;
mod pass;
mod store;

use std::collections::BinaryHeap;

use super::bounds::Meter;
use super::deadlock::DeadlockCheck;
use super::expander::Expander;
use super::standings::{Solver, Standings};
use super::state::{Countdown, SparseState};
use super::turn::{Ticks, WorkTurn};
use crate::analysis::Potential;
use crate::net::order::Ordered;
use crate::timed::{Overflow, TransitionIx};
pub use pass::BeamSetup;
use pass::Pass;
use store::{Lineage, StateStore};

const ROOT: u32 = u32::MAX;
/// In a larger net, a pass over all of it for each state costs more than it saves.
const MOST_PLACES_EXPLORED: usize = 400;
/// The total size of one state's successors, per unit of width. A narrow pass through a huge net tries the earliest
/// few.
const EXPANSION: usize = 4_000;

pub struct BeamSearch<'a> {
    setup: &'a BeamSetup<'a>,
    /// Whether this search serves the goal on risk. If not, it looks for the fastest trajectory.
    heeds_risk: bool,
    expander: Expander<'a>,
    meter: Meter<'a>,
    deadlock: Option<DeadlockCheck<'a>>,
    /// Finds doomed markings outside a system.
    potential: Option<Potential<'a>>,
    is_eager: Vec<bool>,
    seed: u64,
    pass: Pass,
    layer: StateStore,
    cursor: usize,
    /// The next layer, from `fresh_from` on. In a net with cycles the earlier layers stay, to beat later visits.
    seen: StateStore,
    fresh_from: usize,
    /// The best ranks of the next layer, as bits, the worst on top.
    ranks: BinaryHeap<u64>,
    /// For each expanded state, its parent and the firing between them.
    trail: Vec<(u32, TransitionIx)>,
    parent: SparseState,
    child: SparseState,
    choices: Vec<Countdown>,
}

impl<'a> BeamSearch<'a> {
    pub fn new(setup: &'a BeamSetup<'a>, heeds_risk: bool, seed: u64) -> Self {
        let BeamSetup { problem, shortcuts, .. } = *setup;
        let expander = Expander::new(problem);
        let mut is_eager = eager::eager_transitions(problem, &expander);
        if heeds_risk || !shortcuts.eager {
            is_eager.fill(false);
        }
        Self {
            setup,
            heeds_risk,
            expander,
            meter: Meter::new(problem, setup.bounds),
            deadlock: setup.system.filter(|_| shortcuts.deadlock).and_then(DeadlockCheck::new),
            potential: (setup.system.is_none_or(|system| system.has_forks_or_joins)
                && shortcuts.deadlock
                && problem.places() <= MOST_PLACES_EXPLORED)
                .then(|| Potential::new(&problem.model, problem.model.controllable.clone())),
            is_eager,
            seed,
            pass: Pass::default(),
            layer: StateStore::default(),
            cursor: 0,
            seen: StateStore::new(shortcuts.dominance && !heeds_risk),
            fresh_from: 0,
            ranks: BinaryHeap::new(),
            trail: Vec::new(),
            parent: SparseState::default(),
            child: SparseState::default(),
            choices: Vec::new(),
        }
    }

    fn wants(&self, standings: &Standings, makespan: Ticks, hazard: f64) -> bool {
        if self.heeds_risk {
            standings.wants(makespan, hazard)
        } else {
            makespan.max(standings.lower) < standings.fastest()
        }
    }

    /// Whatever improves on the standings goes through a state that the pass left out.
    fn end_pass(&mut self, standings: &mut Standings) {
        if self.heeds_risk {
            standings.open_from = standings.open_from.max(self.pass.dropped);
        } else {
            standings.lower = standings.lower.max(self.pass.dropped.min(standings.fastest()));
        }
    }

    fn begin_pass(&mut self, standings: &Standings) {
        self.pass = self.pass.next(self.setup, self.heeds_risk, self.seed, standings);
        self.trail.clear();
        self.seen.clear();
        let root = Lineage { parent: ROOT, transition: TransitionIx(0), bound: standings.lower, rank: 0.0 };
        let start = &self.setup.problem.start;
        self.seen.insert(&self.seen.seek(start), start, root, &mut 0);
        self.fresh_from = 0;
    }

    /// The rank past which the next layer has no room.
    fn cutoff(&self) -> f64 {
        self.ranks.peek().filter(|_| self.ranks.len() >= self.pass.width).map_or(f64::INFINITY, |&r| f64::from_bits(r))
    }

    fn next_layer(&mut self, turn: &mut WorkTurn) {
        let cutoff = self.cutoff();
        self.layer.clear();
        for index in self.fresh_from..self.seen.len() {
            let Some(label) = self.seen.label(index) else { continue };
            if label.rank <= cutoff && self.pass.layers_left > 0 && self.layer.len() < 2 * self.pass.width {
                self.seen.read(index, &mut self.child);
                self.layer.push(&self.child, label);
            } else {
                self.pass.dropped = self.pass.dropped.min(label.bound);
            }
        }
        turn.spend(50 + 10 * (self.seen.len() - self.fresh_from) + self.layer.bytes() / 8);
        if self.setup.problem.terminates {
            self.seen.clear();
        }
        self.ranks.clear();
        (self.cursor, self.fresh_from) = (0, self.seen.len());
        self.pass.layers_left = self.pass.layers_left.saturating_sub(1);
    }

    fn expand(&mut self, label: Lineage, standings: &mut Standings, turn: &mut WorkTurn) -> Result<(), Overflow> {
        self.expander.enter(&self.parent);
        if self.is_stuck(label.transition, turn) {
            return Ok(());
        }
        let rate = match self.heeds_risk.then(|| self.expander.rate()) {
            Some(Err(threat)) => {
                standings.unrated = standings.unrated.or(Some(threat));
                return Ok(());
            }
            Some(Ok(rate)) => rate,
            None => 0.0,
        };
        let parent = self.trail.len() as u32;
        self.trail.push((label.parent, label.transition));
        eager::choices(&self.parent, &self.is_eager, &mut self.choices);
        let affordable = (self.pass.width.saturating_mul(EXPANSION) / self.parent.size().max(1)).max(1);
        if self.choices.len() > affordable {
            self.choices.select_nth_unstable_by_key(affordable, |clock| (clock.left, clock.transition));
            self.choices.truncate(affordable);
            self.choices.order_few_by_key(|clock| clock.transition);
            self.pass.dropped = self.pass.dropped.min(label.bound);
        }
        let threats = if self.heeds_risk { self.setup.problem.model.uncontrollable.len() } else { 0 };
        turn.spend(60 + 4 * (self.parent.size() + threats));
        for choice in 0..self.choices.len() {
            let clock = self.choices[choice];
            turn.spend(80 + self.parent.size() * (12 + self.setup.bounds.width()));
            standings.states += 1;
            if turn.is_late() {
                break;
            }
            if self.expander.fire(clock, rate, &mut self.child)? {
                self.consider(Lineage { parent, transition: clock.transition, ..label }, standings, turn)?;
            }
        }
        Ok(())
    }

    /// Whether the entered state has a token that must go and never can, or the target a place that cannot change.
    fn is_stuck(&mut self, last: TransitionIx, turn: &mut WorkTurn) -> bool {
        let problem = self.setup.problem;
        let Some(potential) = self.potential.as_mut().filter(|_| !self.is_eager[last]) else { return false };
        turn.spend(12 * problem.model.controllable.len());
        potential.explore(self.expander.marking()).is_some()
            || self.parent.marks.iter().any(|&(place, _)| {
                problem.must_drain(place) && !problem.takers[place].iter().any(|t| potential.possible[*t])
            })
    }

    /// Takes `child` to the standings, into the next layer, or nowhere.
    fn consider(&mut self, mut label: Lineage, standings: &mut Standings, turn: &mut WorkTurn) -> Result<(), Overflow> {
        let child = &self.child;
        if self.expander.at_target(child) {
            if self.wants(standings, child.now, child.hazard) {
                let sequence = self.sequence(label);
                turn.spend(self.setup.problem.dating_work(sequence.len()));
                standings.offer(self.setup.problem, sequence)?;
            }
            return Ok(());
        }
        let outlook = self.meter.outlook(child);
        let hazard = if self.heeds_risk { self.meter.hazard(child) } else { 0.0 };
        let (bound, least_hazard) =
            if self.setup.shortcuts.bounds { (outlook.makespan, hazard) } else { (child.now, child.hazard) };
        label.bound = label.bound.max(bound);
        if !self.wants(standings, label.bound, least_hazard) {
            return Ok(());
        }
        let Pass { guidance, caution, .. } = self.pass;
        let rank = (outlook.makespan as f64 + guidance * outlook.guide) / (1.0 + guidance) + caution * hazard;
        label.rank = rank.clamp(0.0, f64::MAX);
        if label.rank >= self.cutoff() {
            self.pass.dropped = self.pass.dropped.min(label.bound);
            return Ok(());
        }
        let slot = self.seen.seek(child);
        if slot.is_new()
            && self.deadlock.as_mut().is_some_and(|deadlock| deadlock.follows(label.transition, child, turn))
        {
            return Ok(());
        }
        let mut compared = 0;
        if self.seen.insert(&slot, child, label, &mut compared) == Some(0) {
            self.ranks.push(label.rank.to_bits());
            if self.ranks.len() > self.pass.width {
                self.ranks.pop();
            }
        }
        turn.spend(100 + 4 * child.size() + 15 * compared);
        Ok(())
    }

    fn sequence(&self, last: Lineage) -> Vec<TransitionIx> {
        let steps = std::iter::successors(Some((last.parent, last.transition)), |&(parent, _)| {
            Some(self.trail[parent as usize]).filter(|step| step.0 != ROOT)
        });
        let mut sequence: Vec<TransitionIx> = steps.map(|step| step.1).collect();
        sequence.reverse();
        sequence
    }
}

impl Solver for BeamSearch<'_> {
    fn advance(&mut self, standings: &mut Standings, turn: &mut WorkTurn) -> Result<bool, Overflow> {
        while !turn.is_over() {
            let is_full = self.layer.bytes() + self.seen.bytes() + 8 * self.trail.len() > self.setup.memory;
            if is_full || standings.is_solved() || !self.wants(standings, 0, 0.0) {
                return Ok(false);
            }
            if self.cursor < self.layer.len() {
                let label = self.layer.label(self.cursor);
                self.layer.read(self.cursor, &mut self.parent);
                self.cursor += 1;
                if let Some(label) = label.filter(|label| self.wants(standings, label.bound, self.parent.hazard)) {
                    self.expand(label, standings, turn)?;
                }
            } else if self.fresh_from < self.seen.len() {
                self.next_layer(turn);
            } else {
                self.end_pass(standings);
                self.begin_pass(standings);
            }
        }
        Ok(true)
    }
}
