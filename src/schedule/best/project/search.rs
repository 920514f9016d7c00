use super::genetic::GeneticSearch;
use super::tabu::TabuSearch;
use super::tasks::Project;
use crate::schedule::best::turn::{Ticks, WorkTurn};
use crate::timed::TransitionIx;

/// Tabu search where each task needs a single machine, and else the genetic algorithm.
pub struct ProjectSearch<'a> {
    project: Project<'a>,
    engine: Engine<'a>,
}

enum Engine<'a> {
    Tabu(Box<TabuSearch>),
    Genetic(Box<GeneticSearch<'a>>),
}

impl<'a> ProjectSearch<'a> {
    /// If `is_warm`, the order of the project's tasks is a good schedule to begin with.
    pub fn new(project: Project<'a>, is_warm: bool, seed: u64) -> Self {
        let engine = match TabuSearch::new(&project, is_warm, seed) {
            Some(tabu) => Engine::Tabu(Box::new(tabu)),
            None => Engine::Genetic(Box::new(GeneticSearch::new(&project, is_warm, seed))),
        };
        Self { project, engine }
    }

    /// Of the best schedule so far, by the project's own dates. `NEVER` until there is one.
    pub fn makespan(&self) -> Ticks {
        match &self.engine {
            Engine::Tabu(search) => search.makespan(),
            Engine::Genetic(search) => search.makespan(),
        }
    }

    pub fn step(&mut self, turn: &mut WorkTurn) {
        match &mut self.engine {
            Engine::Tabu(search) => search.step(turn),
            Engine::Genetic(search) => _ = search.step(&self.project, turn),
        }
    }

    /// Of the best schedule so far.
    pub fn sequence(&mut self) -> Vec<TransitionIx> {
        match &mut self.engine {
            Engine::Tabu(search) => search.sequence(&self.project),
            Engine::Genetic(search) => search.sequence(&self.project),
        }
    }
}
