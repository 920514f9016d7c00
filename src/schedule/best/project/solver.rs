//! The search of a project as one of the portfolio.

use super::recipe::Recipe;
use super::search::ProjectSearch;
use super::tasks::Project;
use crate::schedule::best::problem::SearchProblem;
use crate::schedule::best::standings::{Solver, Standings};
use crate::schedule::best::submitter::Submitter;
use crate::schedule::best::turn::{NEVER, Ticks, WorkTurn};
use crate::timed::Overflow;

pub struct ProjectSolver<'a> {
    problem: &'a SearchProblem,
    recipe: &'a Recipe,
    submitter: Submitter<'a>,
    search: Option<ProjectSearch<'a>>,
    /// The makespan of the last trajectory of another search that it tried to go on from.
    adopted: Ticks,
    seed: u64,
}

impl<'a> ProjectSolver<'a> {
    pub fn new(problem: &'a SearchProblem, recipe: &'a Recipe, seed: u64) -> Self {
        Self { problem, recipe, submitter: Submitter::new(problem), search: None, adopted: NEVER, seed }
    }

    /// Begins anew with the tasks of the fastest trajectory, or else with the least work.
    fn begin(&mut self, standings: Option<&Standings>, turn: &mut WorkTurn) -> Option<()> {
        let (model, recipe) = (&self.problem.model, self.recipe);
        turn.spend(300 * model.steps.len());
        let given = match standings {
            Some(standings) => Some(recipe.modes_in(model, &standings.front.first()?.sequence)?),
            None => None,
        };
        let project = Project::new(recipe, model, &self.problem.timed_start(), given, turn.deadline)?;
        (!turn.deadline.passed()).then_some(())?;
        self.search = Some(ProjectSearch::new(project, standings.is_some(), self.seed));
        self.submitter.handed = NEVER;
        Some(())
    }
}

impl Solver for ProjectSolver<'_> {
    fn advance(&mut self, standings: &mut Standings, turn: &mut WorkTurn) -> Result<bool, Overflow> {
        if self.search.is_none() && self.begin(None, turn).or_else(|| self.begin(Some(standings), turn)).is_none() {
            return Ok(false);
        }
        // What was known before the first schedule is worth going on from. Later, only other routes are.
        if self.submitter.handed < NEVER && (self.adopted == NEVER || self.recipe.has_routes) {
            let is_new = standings.fastest() < std::mem::replace(&mut self.adopted, standings.fastest());
            if is_new && self.submitter.is_behind(standings) {
                self.begin(Some(standings), turn);
            }
        }
        let Some(search) = &mut self.search else { return Ok(false) };
        while (!turn.is_over() || search.makespan() == NEVER && !turn.is_late())
            && !self.submitter.may_suffice(search.makespan(), standings)
        {
            search.step(turn);
            standings.states += 1;
        }
        if search.makespan() < self.submitter.handed {
            return self.submitter.hand_in(search.sequence(), search.makespan(), standings, turn);
        }
        Ok(standings.lower < standings.fastest())
    }
}
