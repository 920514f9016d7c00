//! Inequalities that hold on a set of markings and fail on some others.
//!
//! Each linear program starts with no rows, and gets only those that its solution breaks. Floating point only
//! proposes: the weights are rounded, and then tested in integers against every marking of the set.

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, SolveOutcome, Variable};

use super::admissible::Region;
use super::inequality::{Inequality, cost, is_plain};
use crate::analysis::space::{MarkingIx, OutOfTime, Pace, Progress, Space};
use crate::net::limits;
use crate::timed::PlaceIx;

const TOLERANCE: f64 = 1e-6;
/// Rows that one program may take on before it is given up.
const MOST_ROWS: usize = 3000;
/// The search for smaller whole weights: its programs for one inequality, and the nodes of each.
const WHOLE_ROUNDS: usize = 8;
const WHOLE_NODES: u64 = 40;

/// The convex hull of a region.
pub struct Hull<'a> {
    pub space: &'a Space<'a>,
    members: Vec<MarkingIx>,
    /// The members that have stood in some inequality's way. They soon speak for all the others.
    pub corners: Vec<MarkingIx>,
    /// Those whose tokens change.
    pub places: Vec<PlaceIx>,
    pub progress: Progress,
}

/// A marking that a program must keep, or must forbid.
#[derive(Clone, Copy, PartialEq)]
struct Demand {
    marking: MarkingIx,
    keep: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Taste {
    Any,
    FewArcs,
    /// Few arcs, and plain terms only.
    Plain,
}

/// The variables of a program: each weight as a difference, and the monitor's first tokens.
struct Unknowns {
    weights: Vec<[Variable; 2]>,
    slack: Variable,
}

impl<'a> Hull<'a> {
    /// The region holds the start. `corners` may come from a larger one.
    pub fn new(space: &'a Space<'a>, region: &Region, corners: &[MarkingIx]) -> Self {
        let mut changes = vec![false; space.model.initial.len()];
        for transition in space.model.transitions().filter(|&transition| space.fires[transition]) {
            space.model.step(transition).effect.iter().for_each(|&(place, _)| changes[place] = true);
        }
        let others = corners.iter().copied().filter(|&corner| region[corner] && corner != MarkingIx::START);
        Self {
            space,
            members: space.store.indices().filter(|&marking| region[marking]).collect(),
            corners: [MarkingIx::START].into_iter().chain(others).collect(),
            places: (0..changes.len() as u32).map(PlaceIx).filter(|&place| changes[place]).collect(),
            progress: Progress::Separating(None),
        }
    }

    /// What a place has gained since the start.
    pub fn gain(&self, marking: MarkingIx, place: PlaceIx) -> i64 {
        i64::from(self.space.tokens(marking, place)) - i64::from(self.space.model.initial[place])
    }

    /// An inequality that keeps the region and forbids these markings. `None` is no proof that there is none.
    pub fn separate(&mut self, bad: &[MarkingIx], pace: &mut Pace) -> Result<Option<Inequality>, OutOfTime> {
        self.separate_in_reals(bad, Taste::Any, &mut Vec::new(), pace)
    }

    /// As `known`, which forbids these markings, but with weights as small and arcs as few as can be found.
    pub fn simplify(&mut self, known: &mut Inequality, bad: &[MarkingIx], pace: &mut Pace) -> Result<(), OutOfTime> {
        let (model, mut demands) = (self.space.model, Vec::new());
        let mut offer = |other: Inequality| {
            if other.clutter(model) < known.clutter(model) {
                *known = other;
            }
        };
        let plain = self.separate_in_reals(bad, Taste::Plain, &mut demands, pace)?;
        let taste = if plain.is_some() { Taste::Plain } else { Taste::FewArcs };
        let rounded = if plain.is_some() { plain } else { self.separate_in_reals(bad, taste, &mut demands, pace)? };
        rounded.into_iter().for_each(&mut offer);
        for _ in 0..WHOLE_ROUNDS {
            let (problem, unknowns) = self.program(&demands, taste, true);
            let mut options = SolveOptions::default();
            (options.node_limit, options.time_limit) = (Some(WHOLE_NODES), pace.deadline.remaining());
            let outcome = problem.solve_with(options).ok();
            pace.spend(WHOLE_NODES as usize * self.effort(demands.len()), self.progress)?;
            let Some((weights, slack)) = outcome.and_then(|outcome| self.read(&outcome, &unknowns)) else { break };
            let mut broken = self.broken(&weights, slack, bad, pace)?;
            if broken.is_empty() {
                match self.round(&weights, bad, pace)? {
                    Some(Ok(inequality)) => offer(inequality),
                    Some(Err(corner)) => broken.push(Demand { marking: corner, keep: true }),
                    None => {}
                }
            }
            if broken.is_empty() {
                break;
            }
            demands.extend(broken.into_iter().rev().take(24));
        }
        Ok(())
    }

    fn separate_in_reals(
        &mut self,
        bad: &[MarkingIx],
        taste: Taste,
        demands: &mut Vec<Demand>,
        pace: &mut Pace,
    ) -> Result<Option<Inequality>, OutOfTime> {
        demands.extend(bad.iter().take(8).map(|&marking| Demand { marking, keep: false }));
        let (problem, unknowns) = self.program(demands, taste, false);
        let mut outcome = problem.solve().ok();
        while let Some((weights, slack)) = outcome.as_ref().and_then(|outcome| self.read(outcome, &unknowns)) {
            pace.spend(self.effort(demands.len()), self.progress)?;
            let demand = match self.broken(&weights, slack, bad, pace)?.pop().filter(|it| !demands.contains(it)) {
                Some(demand) => demand,
                None => match self.round(&weights, bad, pace)? {
                    Some(Err(corner)) => Demand { marking: corner, keep: true },
                    rounded => return Ok(rounded.and_then(Result::ok)),
                },
            };
            demands.push(demand);
            let (terms, comparison, constant) = self.row(&unknowns, demand);
            let solution = outcome.and_then(|it| it.into_solution().ok()).filter(|_| demands.len() < MOST_ROWS);
            outcome = solution.and_then(|solution| solution.add_constraint(terms, comparison, constant).ok());
        }
        Ok(None)
    }

    /// The work of one step of the solver.
    pub fn effort(&self, rows: usize) -> usize {
        500 + 10 * (rows + self.places.len())
    }

    fn program(&self, demands: &[Demand], taste: Taste, whole: bool) -> (Problem, Unknowns) {
        const LARGEST_WHOLE: i32 = 100_000;
        let (model, mut problem) = (self.space.model, Problem::new(OptimizationDirection::Minimize));
        let mut part = |place, positive| match whole {
            _ if taste == Taste::Plain && !is_plain(model, place, positive) => problem.add_var(0.0, (0.0, 0.0)),
            true => problem.add_integer_var(cost(model, place, positive), (0, LARGEST_WHOLE)),
            false => problem.add_var(cost(model, place, positive), (0.0, f64::INFINITY)),
        };
        let weights = self.places.iter().map(|&place| [part(place, true), part(place, false)]).collect();
        let unknowns = Unknowns { weights, slack: problem.add_var(0.01, (0.0, f64::INFINITY)) };
        for &demand in demands {
            let (terms, comparison, constant) = self.row(&unknowns, demand);
            problem.add_constraint(terms, comparison, constant);
        }
        for step in model.steps.iter().filter(|_| taste != Taste::Any) {
            let gain = |place| step.effect.binary_search_by_key(&place, |it| it.0).map_or(0, |at| step.effect[at].1);
            let mut terms = self.terms(&unknowns, &gain);
            terms.extend([1.0, -1.0].map(|sign| (problem.add_var(1.0, (0.0, f64::INFINITY)), sign)));
            problem.add_constraint(terms, ComparisonOp::Eq, 0.0);
        }
        (problem, unknowns)
    }

    fn terms(&self, unknowns: &Unknowns, gain: &dyn Fn(PlaceIx) -> i64) -> Vec<(Variable, f64)> {
        let gains = self.places.iter().map(|&place| gain(place) as f64).zip(&unknowns.weights);
        gains.filter(|it| it.0 != 0.0).flat_map(|(gain, &[plus, minus])| [(plus, gain), (minus, -gain)]).collect()
    }

    fn row(&self, unknowns: &Unknowns, Demand { marking, keep }: Demand) -> (Vec<(Variable, f64)>, ComparisonOp, f64) {
        let mut terms = self.terms(unknowns, &|place| self.gain(marking, place));
        terms.push((unknowns.slack, -1.0));
        if keep { (terms, ComparisonOp::Le, 0.0) } else { (terms, ComparisonOp::Ge, 1.0) }
    }

    fn read(&self, outcome: &SolveOutcome, unknowns: &Unknowns) -> Option<(Vec<(PlaceIx, f64)>, f64)> {
        let solution = outcome.solution()?;
        let values = unknowns.weights.iter().map(|&[plus, minus]| solution.var_value(plus) - solution.var_value(minus));
        let weights = self.places.iter().copied().zip(values).filter(|it| it.1.abs() > 1e-12).collect();
        Some((weights, solution.var_value(unknowns.slack)))
    }

    /// Corners and bad markings on the wrong side, each further off than the one before.
    fn broken(
        &self,
        weights: &[(PlaceIx, f64)],
        slack: f64,
        bad: &[MarkingIx],
        pace: &mut Pace,
    ) -> Result<Vec<Demand>, OutOfTime> {
        pace.spend((self.corners.len() + bad.len()) * weights.len() / 8, self.progress)?;
        let kept = self.corners.iter().map(|&marking| Demand { marking, keep: true });
        let (mut broken, mut worst) = (Vec::new(), TOLERANCE);
        for demand in kept.chain(bad.iter().map(|&marking| Demand { marking, keep: false })) {
            let sum: f64 = weights.iter().map(|&(it, weight)| weight * self.gain(demand.marking, it) as f64).sum();
            let excess = if demand.keep { sum - slack } else { slack + 1.0 - sum };
            if excess >= worst {
                worst = excess;
                broken.push(demand);
            }
        }
        Ok(broken)
    }

    /// The smallest multiple of the weights that still separates when rounded, or a new corner that stands in its way.
    fn round(
        &mut self,
        real: &[(PlaceIx, f64)],
        bad: &[MarkingIx],
        pace: &mut Pace,
    ) -> Result<Option<Result<Inequality, MarkingIx>>, OutOfTime> {
        let (space, total) = (self.space, real.iter().map(|it| it.1.abs() + 1.0).sum::<f64>());
        let scales = (1..=32).chain((6..30).map(|power| 1 << power)).map(f64::from);
        for scale in scales.take_while(|scale| scale * total <= limits::TOKENS.into()) {
            let rounded = real.iter().map(|&(place, weight)| (place, (weight * scale).round() as i64));
            let mut inequality = Inequality { weights: rounded.filter(|it| it.1 != 0).collect(), bound: 0 };
            let sum = |&marking: &MarkingIx| (inequality.sum(space, marking), marking);
            let floor = bad.iter().map(sum).min().map_or(i64::MAX, |least| least.0);
            if self.corners.iter().all(|corner| sum(corner).0 < floor) {
                pace.spend(self.members.len() * real.len() / 16, self.progress)?;
                let Some((most, fullest)) = self.members.iter().map(sum).max() else { break };
                if most >= floor {
                    self.corners.push(fullest);
                    return Ok(Some(Err(fullest)));
                }
                let divisor = inequality.weights.iter().fold(0, |all, it| num_integer::gcd(all, it.1)).max(1);
                inequality.weights.iter_mut().for_each(|term| term.1 /= divisor);
                return Ok(Some(Ok(Inequality { bound: most / divisor, ..inequality })));
            }
        }
        Ok(None)
    }
}
