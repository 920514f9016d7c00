use super::search::Annealing;
use crate::schedule::best::problem::Problem;
use crate::schedule::best::standings::{Solver, Standings};
use crate::schedule::best::submitter::Submitter;
use crate::schedule::best::turn::{NEVER, Ticks, Turn};
use crate::timed::Overflow;

/// Goes on from the fastest trajectory, whoever found it.
pub struct AnnealingSolver<'a> {
    problem: &'a Problem,
    submitter: Submitter<'a>,
    search: Option<Annealing<'a>>,
    /// The makespan of the fastest trajectory after the last turn.
    known: Ticks,
    seed: u64,
}

impl<'a> AnnealingSolver<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Self {
        Self { problem, submitter: Submitter::new(problem), search: None, known: NEVER, seed }
    }
}

impl Solver for AnnealingSolver<'_> {
    fn advance(&mut self, standings: &mut Standings, turn: &mut Turn) -> Result<bool, Overflow> {
        let problem = self.problem;
        if let Some(fastest) = standings.front.first().filter(|fastest| fastest.makespan < self.known) {
            turn.spend(300 * (problem.model.steps.len() + fastest.sequence.len()));
            self.search =
                Annealing::new(&problem.model, &problem.timed_start(), problem.robust, &fastest.sequence, self.seed);
            self.submitter.handed = NEVER;
        }
        let Some(search) = &mut self.search else { return Ok(standings.front.is_empty()) };
        while !turn.is_over() && !self.submitter.may_suffice(search.makespan(), standings) {
            search.step(turn);
            standings.states += 1;
        }
        let is_legal = search.makespan() >= self.submitter.handed
            || self.submitter.hand_in(search.sequence(), search.makespan(), standings, turn)?;
        self.known = standings.fastest();
        Ok(is_legal && standings.lower < standings.fastest())
    }
}
