//! A backup plan, for searches that plain backing out cannot save.
//!
//! A marking can be doomed long before a cheap proof shows it, and backing out then tries every order of the firings
//! that have nothing to do with it. So the search returns to a marking from which a way to the target is known, and
//! from there on takes the best branch that still has one.

use super::budget::Stop;
use super::tree::{BACKED_OUT, Ground};
use crate::analysis::{Witness, WitnessSearch};
use crate::timed::TransitionIx;

/// The search for a new backup plan after one firing may take back this many firings.
const SETBACKS_PER_FIRING: u64 = 100;
/// Once all such searches together have tried this many markings, the last plan is followed to its end.
const TOTAL_EFFORT: u64 = 1_000_000;
/// A marking can cost a pass over the net, so that effort times the transitions stays below this.
const TOTAL_SIZE: u64 = 200_000_000;

pub struct Backup {
    /// From the current marking to the target.
    plan: Vec<TransitionIx>,
    /// The trajectory may not grow longer, so that it ends in an unbounded net too.
    longest: usize,
    effort_left: u64,
}

pub enum Rescue {
    Found(Backup),
    /// Not even the start has a way to the target.
    Impossible,
    NotYet,
}

impl Backup {
    /// Goes back along the path in growing strides. Only `Rescue::Found` leaves the ground changed.
    pub fn find(ground: &mut Ground, effort: u64, setbacks: u64) -> Result<Rescue, Stop> {
        let path = ground.walker.stepper.path().to_vec();
        let (mut kept, mut stride) = (path.len(), 1);
        loop {
            kept = kept.saturating_sub(stride);
            stride *= 2;
            ground.walker.return_to(kept);
            match witness(ground, &mut { effort }, setbacks)? {
                Witness::Found(plan) => {
                    let effort_left = TOTAL_EFFORT.min(TOTAL_SIZE / ground.walker.model.steps.len().max(1) as u64);
                    ground.closed.retain(|_, position| *position as usize <= kept);
                    return Ok(Rescue::Found(Self { longest: kept + 2 * plan.len(), plan, effort_left }));
                }
                Witness::Impossible if kept == 0 => return Ok(Rescue::Impossible),
                _ if kept == 0 => break,
                _ => {}
            }
        }
        for transition in path {
            if ground.walker.enter(transition)?.is_some() {
                break;
            }
        }
        Ok(Rescue::NotYet)
    }

    pub fn next(&self) -> Option<TransitionIx> {
        self.plan.first().copied()
    }

    /// The rest of the plan, once no effort is left to look for others.
    pub fn last_word(&self) -> Option<Vec<TransitionIx>> {
        (self.effort_left == 0).then(|| self.plan.clone())
    }

    /// Takes a plan for the marking after `transition`, if it finds one. Leaves the walker where it was.
    pub fn follow(&mut self, ground: &mut Ground, transition: TransitionIx) -> Result<bool, Stop> {
        let here = ground.walker.stepper.path().len();
        let position = self.plan.iter().position(|&planned| planned == transition);
        if ground.walker.enter(transition)?.is_some() {
            return Ok(false);
        }
        let found = if let Some(position) = position
            && can_fire(ground, &self.plan[..position])?
        {
            self.plan.remove(position);
            true
        } else {
            let allowed = (2 * self.plan.len() as u64 + SETBACKS_PER_FIRING).min(self.effort_left);
            let mut effort = allowed;
            let witness = witness(ground, &mut effort, SETBACKS_PER_FIRING)?;
            self.effort_left = self.effort_left.saturating_sub(allowed - effort + SETBACKS_PER_FIRING);
            match witness {
                Witness::Found(plan) if here + 1 + plan.len() <= self.longest => {
                    self.plan = plan;
                    true
                }
                _ => false,
            }
        };
        ground.walker.return_to(here);
        Ok(found)
    }
}

fn witness(ground: &mut Ground, effort: &mut u64, setbacks: u64) -> Result<Witness, Stop> {
    ground.budget.check(ground.walker, ground.closed.len())?;
    let (here, closed) = (ground.walker.stepper.path().len(), &*ground.closed);
    let avoid = &|marking| (*closed.get(&marking).unwrap_or(&BACKED_OUT) as usize) < here;
    let deadline = ground.budget.deadline;
    let mut search = WitnessSearch { effort: *effort, setbacks, deadline, avoid, suffices: &|_| false };
    let witness = search.run(ground.walker)?;
    *effort = search.effort;
    Ok(witness)
}

fn can_fire(ground: &mut Ground, sequence: &[TransitionIx]) -> Result<bool, Stop> {
    let (walker, mut fired) = (&mut *ground.walker, 0);
    let here = walker.stepper.path().len();
    for &transition in sequence {
        let stepper = &walker.stepper;
        let is_open =
            stepper.is_enabled(transition) && !ground.closed.contains_key(&stepper.fingerprint_after(transition));
        if !is_open || walker.enter(transition)?.is_some() {
            break;
        }
        fired += 1;
    }
    walker.return_to(here);
    Ok(fired == sequence.len())
}
