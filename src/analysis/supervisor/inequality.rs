use crate::analysis::space::{MarkingIx, Space};
use crate::timed::{Model, PlaceIx};

/// `weights · M <= bound`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inequality {
    /// Without zeros. Their sizes add up to the limit of tokens at most, so no sum overflows.
    pub weights: Vec<(PlaceIx, i64)>,
    pub bound: i64,
}

impl Inequality {
    pub fn sum(&self, space: &Space, marking: MarkingIx) -> i64 {
        self.weights.iter().map(|&(place, weight)| weight * i64::from(space.tokens(marking, place))).sum()
    }

    pub fn forbids(&self, space: &Space, marking: MarkingIx) -> bool {
        self.sum(space, marking) > self.bound
    }

    /// By transition, what a firing adds to the sum.
    pub fn changes(&self, model: &Model) -> Vec<i64> {
        let weight = |place| self.weights.binary_search_by_key(&place, |it| it.0).map_or(0, |at| self.weights[at].1);
        let add = |sum: i64, &(place, change): &(PlaceIx, i64)| sum.saturating_add(weight(place) * change);
        model.steps.iter().map(|step| step.effect.iter().fold(0, add)).collect()
    }

    /// How hard it is to read, and then to draw.
    pub fn clutter(&self, model: &Model) -> (bool, f64) {
        let arcs = self.changes(model).into_iter().filter(|&change| change != 0).map(|it| 2.0 + it.abs() as f64);
        let terms = self.weights.iter().map(|&(it, weight)| cost(model, it, weight > 0) * weight.abs() as f64);
        (self.weights.iter().any(|&(place, weight)| !is_plain(model, place, weight > 0)), arcs.chain(terms).sum())
    }
}

/// Rules read best as a limit on the places that hold work, which are empty at the start.
pub fn is_plain(model: &Model, place: PlaceIx, positive: bool) -> bool {
    positive && model.initial[place] == 0
}

/// Of one unit of weight.
pub fn cost(model: &Model, place: PlaceIx, positive: bool) -> f64 {
    match positive {
        _ if is_plain(model, place, positive) => 1.0,
        true => 2.0,
        false => 4.0,
    }
}
