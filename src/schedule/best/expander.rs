//! The successors of a sparse state.

use super::problem::SearchProblem;
use super::state::{Countdown, SparseState};
use crate::net::order::Ordered;
use crate::timed::{Overflow, Step, TransitionIx, carry_clocks};

/// Fires transitions from one state, at a cost that does not depend on the unmarked rest of the net.
pub struct Expander<'a> {
    problem: &'a SearchProblem,
    /// By place, the transitions that more tokens in it may enable, and those that fewer may.
    woken: Vec<[Vec<TransitionIx>; 2]>,
    /// By transition, whether it changes a place that a rule reads.
    is_ruled: Vec<bool>,
    /// By place, its tokens in the target.
    wanted: Vec<Option<u32>>,
    /// The places that the target wants marked.
    wanted_marks: usize,
    from: SparseState,
    marking: Vec<u32>,
    is_running: Vec<bool>,
    supplies: Vec<u32>,
    fresh: Vec<TransitionIx>,
}

impl<'a> Expander<'a> {
    pub fn new(problem: &'a SearchProblem) -> Self {
        let model = &problem.model;
        let mut woken = vec![[Vec::new(), Vec::new()]; problem.places()];
        let threats = if problem.robust { &model.uncontrollable[..] } else { &[] };
        for &transition in model.controllable.iter().chain(threats) {
            let step = model.step(transition);
            step.inputs.iter().for_each(|(place, _)| woken[*place][0].push(transition));
            step.blockers.iter().for_each(|(place, _)| woken[*place][1].push(transition));
        }
        let mut is_read = vec![false; problem.places()];
        model.rules.iter().flat_map(|rule| rule.places()).for_each(|place| is_read[place] = true);
        let mut wanted = vec![None; problem.places()];
        model.target.iter().for_each(|&(place, tokens)| wanted[place] = Some(tokens));
        Self {
            problem,
            woken,
            is_ruled: model.steps.iter().map(|step| step.effect.iter().any(|e| is_read[e.0])).collect(),
            wanted,
            wanted_marks: model.target.iter().filter(|goal| goal.1 > 0).count(),
            from: SparseState::default(),
            marking: vec![0; problem.places()],
            is_running: vec![false; model.steps.len()],
            supplies: Vec::new(),
            fresh: Vec::new(),
        }
    }

    /// Makes `state` the one to fire from.
    pub fn enter(&mut self, state: &SparseState) {
        self.from.marks.iter().for_each(|(place, _)| self.marking[*place] = 0);
        self.from.clocks.iter().for_each(|clock| self.is_running[clock.transition] = false);
        state.marks.iter().for_each(|&(place, tokens)| self.marking[place] = tokens);
        state.clocks.iter().for_each(|clock| self.is_running[clock.transition] = true);
        self.from.marks.clone_from(&state.marks);
        self.from.clocks.clone_from(&state.clocks);
        (self.from.now, self.from.hazard) = (state.now, state.hazard);
    }

    pub fn marking(&self) -> &[u32] {
        &self.marking
    }

    /// Λ of the entered state, per tick, or a threat that has no rate.
    pub fn rate(&self) -> Result<f64, TransitionIx> {
        self.problem.rate(self.problem.model.threats(&self.marking), &self.marking)
    }

    pub fn is_ruled(&self, transition: TransitionIx) -> bool {
        self.is_ruled[transition]
    }

    pub fn at_target(&self, state: &SparseState) -> bool {
        let mut met = 0;
        for &(place, tokens) in &state.marks {
            match self.wanted[place] {
                Some(wanted) if wanted != tokens => return false,
                wanted => met += usize::from(wanted.is_some()),
            }
        }
        met == self.wanted_marks
    }

    /// Fires by `oldest`, the first clock of its transition, and returns whether a trajectory may enter `next`.
    pub fn fire(&mut self, oldest: Countdown, rate: f64, next: &mut SparseState) -> Result<bool, Overflow> {
        let (problem, model) = (self.problem, &self.problem.model);
        let step = model.step(oldest.transition);
        next.now = self.from.now.checked_add(oldest.left).filter(|&now| now <= problem.latest).ok_or(Overflow::Date)?;
        next.hazard = self.from.hazard + rate * oldest.left as f64;
        self.write_marks(step, next)?;

        step.inputs.iter().for_each(|&(place, weight)| self.marking[place] -= weight);
        self.supplies.clear();
        self.supplies.extend(self.from.groups().map(|group| model.step(group[0].transition).supply(&self.marking)));
        step.outputs.iter().for_each(|&(place, weight)| self.marking[place] += weight);

        self.fresh.clear();
        for &(place, change) in &step.effect {
            let woken = self.woken[place][usize::from(change < 0)].iter();
            self.fresh.extend(woken.filter(|&&t| model.is_enabled_reader(t, &self.marking) && !self.is_running[t]));
        }
        self.fresh.order_few_by_key(|&transition| transition);
        self.fresh.dedup();
        let woken = self.fresh.len();
        self.fresh.retain(|&transition| model.step(transition).controllable);
        let is_allowed = (self.fresh.len() == woken || self.at_target(next))
            && !(self.is_ruled(oldest.transition) && model.broken_rule(&self.marking).is_some());
        if is_allowed {
            self.write_clocks(oldest, next);
        }
        for &(place, change) in &step.effect {
            self.marking[place] = (i64::from(self.marking[place]) - change) as u32;
        }
        Ok(is_allowed)
    }

    fn write_marks(&self, step: &Step, next: &mut SparseState) -> Result<(), Overflow> {
        next.marks.clear();
        next.clocks.clear();
        let mut rest = &self.from.marks[..];
        for &(place, change) in &step.effect {
            let before = rest.iter().take_while(|mark| mark.0 < place).count();
            next.marks.extend_from_slice(&rest[..before]);
            let tokens = self.marking[place];
            rest = &rest[before + usize::from(tokens > 0)..];
            let tokens = u32::try_from(i64::from(tokens) + change).map_err(|_| Overflow::Tokens)?;
            if tokens > 0 {
                next.marks.push((place, tokens));
            }
        }
        next.marks.extend_from_slice(rest);
        Ok(())
    }

    fn write_clocks(&self, fired: Countdown, next: &mut SparseState) {
        let model = &self.problem.model;
        let mut add = |transition, count, left| match next.clocks.last_mut() {
            _ if count == 0 => {}
            Some(last) if (last.transition, last.left) == (transition, left) => last.count += count,
            _ => next.clocks.push(Countdown { transition, count, left }),
        };
        let mut fresh = self.fresh.iter().map(|&t| (t, model.step(t))).peekable();
        for (group, &supply) in self.from.groups().zip(&self.supplies) {
            let (transition, step) = (group[0].transition, model.step(group[0].transition));
            while let Some((earlier, step)) = fresh.next_if(|fresh| fresh.0 < transition) {
                add(earlier, step.supply(&self.marking), step.delay.0);
            }
            let mut spent = u32::from(transition == fired.transition);
            let old =
                group.iter().map(|clock| (clock.count - std::mem::take(&mut spent), (clock.left - fired.left).max(0)));
            carry_clocks(old, supply, step.degree(&self.marking), step.delay.0, |count, left| {
                add(transition, count, left)
            });
        }
        fresh.for_each(|(transition, step)| add(transition, step.supply(&self.marking), step.delay.0));
    }
}
