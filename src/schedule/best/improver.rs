//! Improves a plan from the middle of a run, for a controller that asks thousands of times.

use super::annealing::{Annealing, Roles};
use super::project::{Project, ProjectSearch, Recipe};
use super::turn::WorkTurn;
use crate::net::Time;
use crate::timed::{Deadline, Model, Stepper, TimedState, TransitionIx};

pub struct Improver<'a> {
    model: &'a Model,
    robust: bool,
    /// The net without the transitions that no plan may fire.
    usable: Model,
    recipe: Option<Recipe>,
    roles: Roles,
    stepper: Stepper<'a>,
}

impl<'a> Improver<'a> {
    pub fn new(model: &'a Model, robust: bool) -> Self {
        let mut usable = model.clone();
        usable.controllable.retain(|&t| !(robust && model.always_endangers(t, |place| model.goal(place))));
        let stepper = Stepper::new(model, &TimedState::initial(model));
        Self { model, robust, recipe: Recipe::new(&usable), roles: Roles::new(&usable), usable, stepper }
    }

    /// A legal sequence from `state` that ends sooner than `sequence`, if `work` of about a nanosecond each finds one.
    /// The answer depends on the arguments alone.
    pub fn improve(&mut self, state: &TimedState, sequence: &[TransitionIx], work: u32) -> Option<Vec<TransitionIx>> {
        let ends = self.check(state, sequence).filter(|&ends| ends > state.now)?;
        let turn = &mut WorkTurn::new(work.into(), Deadline::NEVER);
        let found = self.as_project(state, sequence, turn).and_then(|found| self.check(state, &found));
        let found = found.or_else(|| {
            let mut search = Annealing::new(self.model, &self.roles, state, self.robust, sequence, 0)?;
            let turn = &mut WorkTurn::new(work.into(), Deadline::NEVER);
            while !turn.is_over() {
                search.step(turn);
            }
            let found = search.sequence();
            self.check(state, &found)
        });
        (found? < ends).then(|| self.stepper.path().to_vec())
    }

    fn as_project(
        &self,
        state: &TimedState,
        sequence: &[TransitionIx],
        turn: &mut WorkTurn,
    ) -> Option<Vec<TransitionIx>> {
        let recipe = self.recipe.as_ref()?;
        let given = recipe.modes_in(&self.usable, sequence)?;
        if given.is_empty() {
            return Some(sequence.to_vec());
        }
        let project = Project::new(recipe, &self.usable, state, Some(given), Deadline::NEVER)?;
        let (bound, mut search) = (project.bound(), ProjectSearch::new(project, true, 0));
        loop {
            search.step(turn);
            if turn.is_over() || search.makespan() <= bound {
                return Some(search.sequence());
            }
        }
    }

    /// The date at which a sequence meets the target, if it is legal up to there. The stepper keeps that path.
    fn check(&mut self, state: &TimedState, sequence: &[TransitionIx]) -> Option<Time> {
        let (model, stepper, mut sequence) = (self.model, &mut self.stepper, sequence.iter());
        stepper.reset(state);
        while !stepper.at_target() {
            let &transition = sequence.next().filter(|&&t| model.step(t).controllable && stepper.is_enabled(t))?;
            stepper.fire(transition).ok()?;
            let is_dangerous = self.robust && stepper.is_threatened() && !stepper.at_target();
            (!is_dangerous && model.broken_rule(stepper.marking()).is_none()).then_some(())?;
        }
        Some(stepper.now())
    }
}
