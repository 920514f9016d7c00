//! The least total cost of the firings that remain, bounded by a linear function of the marking.
//!
//! Each function is a feasible solution of the dual of the state equation's linear program, found by shortest paths:
//! either every token in a place that must end empty pays its way out, or every token that the target wants is paid
//! for.

use crate::schedule::best::problem::SearchProblem;
use crate::timed::{PlaceIx, TransitionIx};

/// Values settle in two sweeps unless there are cycles.
const SWEEPS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pricing {
    Draining,
    Filling,
}

/// One way to drain, or to fill, a place.
struct Outlet {
    transition: TransitionIx,
    tokens: f64,
    /// The tokens that must be drained, or filled, in turn.
    onward: Vec<(PlaceIx, f64)>,
}

pub struct Ways<'a> {
    problem: &'a SearchProblem,
    side: Pricing,
    /// By place; `None` where tokens are worth nothing.
    ways: Vec<Option<Vec<Outlet>>>,
    /// Each place after those that its ways lead on to.
    order: Vec<PlaceIx>,
}

/// `constant` + Σ `by_place` · tokens. An infinite entry means that a token there is never drained.
pub struct Prices {
    pub by_place: Vec<f64>,
    pub constant: f64,
}

impl Prices {
    pub fn at_start(&self, problem: &SearchProblem) -> f64 {
        let marks = problem.start.marks.iter();
        self.constant + marks.map(|&(place, tokens)| self.by_place[place] * f64::from(tokens)).sum::<f64>()
    }
}

impl<'a> Ways<'a> {
    pub fn new(problem: &'a SearchProblem, side: Pricing) -> Self {
        let model = &problem.model;
        let (sign, mut order) = (if side == Pricing::Draining { -1 } else { 1 }, problem.order.clone());
        let counts = |place: PlaceIx| match side {
            Pricing::Draining => problem.must_drain(place),
            Pricing::Filling => model.initial[place] == 0,
        };
        let mut ways: Vec<Option<Vec<Outlet>>> =
            (0..problem.places() as u32).map(|p| counts(PlaceIx(p)).then(Vec::new)).collect();
        for &transition in &model.controllable {
            let changes = |sign: i64| {
                let effect = model.step(transition).effect.iter();
                effect.filter(move |e| e.1.signum() == sign && counts(e.0)).map(|e| (e.0, e.1.unsigned_abs() as f64))
            };
            // One place pays for the whole firing. The others of an assembly ride free.
            let mut served = changes(sign);
            if let Some((payer, tokens)) = served.next()
                && let Some(ways) = &mut ways[payer]
            {
                ways.push(Outlet { transition, tokens, onward: changes(-sign).collect() });
            }
            served.for_each(|(rider, _)| ways[rider] = None);
        }
        if side == Pricing::Draining {
            order.reverse();
        }
        order.retain(|place| ways[*place].is_some());
        Self { problem, side, ways, order }
    }

    /// Whether some token has a choice of ways.
    pub fn has_choice(&self) -> bool {
        self.ways.iter().flatten().any(|ways| ways.len() > 1)
    }

    /// For costs by transition.
    pub fn prices(&self, costs: &[f64]) -> Prices {
        let mut worth = settle(&self.order, self.ways.len(), |place, worth| {
            self.cheapest(place, costs, worth).map_or(f64::INFINITY, |(price, _)| price)
        });
        if self.side == Pricing::Draining {
            return Prices { by_place: worth, constant: 0.0 };
        }
        // Nothing that can fire touches a place that cannot be filled, so any worth will do for it.
        worth.iter_mut().filter(|worth| worth.is_infinite()).for_each(|worth| *worth = 0.0);
        let constant =
            worth.iter().zip(&self.problem.last).map(|(worth, last)| worth * f64::from(last.unwrap_or(0))).sum();
        Prices { by_place: worth.into_iter().map(|worth| -worth).collect(), constant }
    }

    /// How often each transition fires if every token takes its cheapest way.
    pub fn firings(&self, costs: &[f64], prices: &Prices) -> Vec<f64> {
        let worth: Vec<f64> = prices.by_place.iter().map(|worth| worth.abs()).collect();
        let mut due: Vec<f64> = match self.side {
            Pricing::Draining => self.problem.model.initial.iter().map(|&tokens| tokens.into()).collect(),
            Pricing::Filling => self.problem.last.iter().map(|last| last.unwrap_or(0).into()).collect(),
        };
        let mut counts = vec![0.0; costs.len()];
        for &place in self.order.iter().rev() {
            if let Some((_, way)) = self.cheapest(place, costs, &worth) {
                let count = due[place] / way.tokens;
                counts[way.transition] += count;
                way.onward.iter().for_each(|&(next, tokens)| due[next] += count * tokens);
            }
        }
        counts
    }

    fn cheapest(&self, place: PlaceIx, costs: &[f64], worth: &[f64]) -> Option<(f64, &Outlet)> {
        let price = |way: &Outlet| {
            let onward: f64 = way.onward.iter().map(|&(next, tokens)| worth[next] * tokens).sum();
            (costs[way.transition] + onward) / way.tokens
        };
        self.ways[place].iter().flatten().map(|way| (price(way), way)).min_by(|a, b| a.0.total_cmp(&b.0))
    }
}

/// Lowers the listed places from infinity until `rule` changes none. Other places are 0, as are all if it never
/// settles.
pub fn settle(order: &[PlaceIx], places: usize, rule: impl Fn(PlaceIx, &[f64]) -> f64) -> Vec<f64> {
    let mut values = vec![0.0; places];
    order.iter().for_each(|place| values[*place] = f64::INFINITY);
    for _ in 0..SWEEPS {
        let mut is_settled = true;
        for &place in order {
            let value = rule(place, &values);
            is_settled &= value == values[place];
            values[place] = value;
        }
        if is_settled {
            return values;
        }
    }
    vec![0.0; places]
}
