use super::roles::Roles;
use super::search::Annealing;
use crate::schedule::best::problem::SearchProblem;
use crate::schedule::best::standings::{Solver, Standings};
use crate::schedule::best::submitter::Submitter;
use crate::schedule::best::turn::{NEVER, Ticks, WorkTurn};
use crate::timed::{Overflow, TransitionIx};

/// Decoding a list of parts one by one costs the square of its length.
const MOST_FIRINGS_OF_A_START: u64 = 5_000;

/// Begins with the parts one by one, and goes on from any faster trajectory that another search finds.
pub struct AnnealingSolver<'a> {
    problem: &'a SearchProblem,
    roles: &'a Roles,
    submitter: Submitter<'a>,
    search: Option<Annealing<'a>>,
    /// The makespan of the fastest trajectory after the last turn.
    known: Option<Ticks>,
    seed: u64,
}

impl<'a> AnnealingSolver<'a> {
    pub fn new(problem: &'a SearchProblem, roles: &'a Roles, seed: u64) -> Self {
        Self { problem, roles, submitter: Submitter::new(problem), search: None, known: None, seed }
    }

    fn begin(&mut self, list: &[TransitionIx], turn: &mut WorkTurn) {
        let SearchProblem { model, robust, .. } = self.problem;
        turn.spend(300 * (model.steps.len() + list.len()));
        self.search = Annealing::new(model, self.roles, &self.problem.timed_start(), *robust, list, self.seed);
        self.submitter.handed = NEVER;
    }
}

impl Solver for AnnealingSolver<'_> {
    fn advance(&mut self, standings: &mut Standings, turn: &mut WorkTurn) -> Result<bool, Overflow> {
        match standings.front.first() {
            Some(fastest) if fastest.makespan < self.known.unwrap_or(NEVER) => self.begin(&fastest.sequence, turn),
            None if self.known.is_none() => {
                let list = self.roles.one_by_one(&self.problem.model, MOST_FIRINGS_OF_A_START, turn.deadline);
                self.begin(&list.unwrap_or_default(), turn);
            }
            _ => {}
        }
        self.known = Some(standings.fastest());
        let Some(search) = &mut self.search else { return Ok(standings.front.is_empty()) };
        while !turn.is_over() && !self.submitter.may_suffice(search.makespan(), standings) {
            search.step(turn);
            standings.states += 1;
        }
        let is_legal = search.makespan() >= self.submitter.handed
            || self.submitter.hand_in(search.sequence(), search.makespan(), standings, turn)?;
        self.known = Some(standings.fastest());
        Ok(is_legal && standings.lower < standings.fastest())
    }
}
