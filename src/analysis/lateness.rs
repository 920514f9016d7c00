//! How a run keeps the due dates of its places.

use serde::{Deserialize, Serialize};

use crate::net::{Net, Time};
use crate::timed::{Firing, Model, PlaceIx, TransitionIx};

/// When a place with a due date got its last token: 0 if it got none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Completion {
    pub place: PlaceIx,
    pub due: Time,
    pub at: Time,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lateness {
    /// Negative if all are early.
    pub worst: Time,
    /// Those with a due date, in the net's order.
    pub places: Vec<Completion>,
}

/// The due dates of a net, prepared for judging many runs.
#[derive(Clone, Debug)]
pub struct DueDates {
    /// As in a run without firings.
    places: Vec<Completion>,
    /// By transition, the positions in `places` of its outputs.
    filled: Vec<Vec<usize>>,
}

impl Completion {
    pub fn lateness(&self) -> Time {
        self.at - self.due
    }

    pub fn is_late(&self) -> bool {
        self.at > self.due
    }
}

impl Lateness {
    /// `None` for a net without due dates, or one that does not compile.
    pub fn of(net: &Net, firings: &[Firing]) -> Option<Self> {
        let model = net.has_due_dates().then(|| Model::compile(net).ok())??;
        DueDates::new(net, &model).of(firings)
    }

    pub fn late(&self) -> impl Iterator<Item = &Completion> {
        self.places.iter().filter(|completion| completion.is_late())
    }
}

impl DueDates {
    pub fn new(net: &Net, model: &Model) -> Self {
        let dated = net.places.iter().zip((0..).map(PlaceIx));
        let places: Vec<Completion> =
            dated.filter_map(|(drawn, place)| Some(Completion { place, due: drawn.due?, at: Time::ZERO })).collect();
        let position = |&(place, _): &(PlaceIx, u32)| places.binary_search_by_key(&place, |dated| dated.place).ok();
        let filled = model.steps.iter().map(|step| step.outputs.iter().filter_map(position).collect()).collect();
        Self { places, filled }
    }

    /// The earliest due date among the transition's outputs.
    pub fn of_transition(&self, transition: TransitionIx) -> Option<Time> {
        self.filled[transition].iter().map(|&position| self.places[position].due).min()
    }

    /// The greatest lateness, with no list of places. `None` without due dates.
    pub fn worst<'a>(&self, firings: impl IntoIterator<Item = &'a Firing>) -> Option<Time> {
        let caused = firings.into_iter().filter_map(|firing| Some(firing.at - self.of_transition(firing.transition)?));
        self.places.iter().map(Completion::lateness).chain(caused).max()
    }

    pub fn of(&self, firings: &[Firing]) -> Option<Lateness> {
        let mut places = self.places.clone();
        for firing in firings {
            self.filled[firing.transition].iter().for_each(|&position| places[position].at = firing.at);
        }
        Some(Lateness { worst: self.worst(firings)?, places })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::sketch;
    use crate::timed::TimedState;

    #[test]
    fn the_last_token_counts_even_if_it_leaves_again_and_none_counts_as_zero() {
        let net = sketch("a=2 m=1; make@2: a m -> b m; ship@1: 2*b -> c; due b=3 c=9 a=0.5");
        let model = Model::compile(&net).unwrap();
        let mut state = TimedState::initial(&model);
        let firings = [0, 0, 1].map(|transition| state.fire(&model, TransitionIx(transition)).unwrap());
        let found = Lateness::of(&net, &firings).unwrap();
        let each: Vec<f64> = found.places.iter().map(|completion| completion.lateness().as_f64()).collect();
        assert_eq!((each, found.worst.as_f64(), found.late().count()), (vec![-0.5, 1.0, -4.0], 1.0, 1));
        assert_eq!(Lateness::of(&net, &[]).unwrap().worst.as_f64(), -0.5);
        assert_eq!(Lateness::of(&sketch("a=1; t: a ->"), &[]), None);
    }
}
