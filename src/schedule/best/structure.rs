//! What the net is recognised as, in the forms that the searches need.

use super::annealing::{AnnealingSolver, Roles};
use super::insertion::{Insertion, Routes};
use super::problem::SearchProblem;
use super::project::{ProjectSolver, Recipe};
use super::ranking::Tasks;
use super::standings::Solver;
use super::submitter::Submitter;
use super::system::ResourceSystem;
use super::workload::Workload;

#[derive(Default)]
pub struct Recognition {
    recipe: Option<Recipe>,
    routes: Option<(Workload, Routes)>,
    roles: Roles,
    pub tasks: Option<Tasks>,
}

impl Recognition {
    pub fn new(problem: &SearchProblem, system: Option<&ResourceSystem>) -> Self {
        let routes = system.and_then(|system| {
            let workload = Workload::new(problem, system)?;
            Routes::new(problem, system, &workload).map(|routes| (workload, routes))
        });
        let tasks = routes.as_ref().and_then(|(workload, routes)| Tasks::new(problem, workload, routes));
        Self { recipe: Recipe::new(&problem.model), routes, roles: Roles::new(&problem.model), tasks }
    }

    /// Whether the net is a project with nothing else to choose.
    pub fn is_project(&self) -> bool {
        self.recipe.as_ref().is_some_and(|recipe| !recipe.has_routes)
    }

    /// Whether better-suited searches find the schedules and the bounds.
    pub fn is_beam_spare(&self) -> bool {
        self.tasks.as_ref().is_some_and(Tasks::is_all_there_is)
    }

    /// Those that apply, the best suited last.
    pub fn local_searches<'a>(&'a self, problem: &'a SearchProblem, seed: u64) -> Vec<Box<dyn Solver + 'a>> {
        let mut solvers: Vec<Box<dyn Solver>> = vec![Box::new(AnnealingSolver::new(problem, &self.roles, seed))];
        if let Some((workload, routes)) = &self.routes {
            solvers.push(Box::new(Insertion::new(routes, workload, Submitter::new(problem), seed)));
        }
        if let Some(recipe) = &self.recipe {
            let position = if recipe.has_routes { 1 } else { solvers.len() };
            solvers.insert(position, Box::new(ProjectSolver::new(problem, recipe, seed)));
        }
        solvers
    }
}
