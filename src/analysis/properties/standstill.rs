//! Why nothing can fire in a deadlock: the siphon that ran empty, and who holds what and waits for what.

use crate::analysis::resources::{self, Resource};
use crate::net::Net;
use crate::net::order::Ordered;
use crate::net::words::listed;
use crate::timed::{Model, PlaceIx, TransitionIx};

const MOST_WAITERS: usize = 8;
/// In arcs handled, for making the siphon minimal.
const BUDGET: usize = 20_000_000;

pub struct Standstill<'a> {
    pub net: &'a Net,
    pub model: &'a Model,
    /// Enables nothing.
    pub marking: &'a [u32],
}

impl Standstill<'_> {
    fn places(&self) -> impl Iterator<Item = PlaceIx> + use<> {
        (0..self.marking.len() as u32).map(PlaceIx)
    }

    /// The input places that hold too few tokens.
    fn lacking(&self, transition: TransitionIx) -> impl Iterator<Item = PlaceIx> {
        self.model
            .step(transition)
            .inputs
            .iter()
            .filter(|&&(place, weight)| self.marking[place] < weight)
            .map(|it| it.0)
    }

    /// The transitions that would take the tokens of a place.
    fn takers(&self, place: PlaceIx) -> impl Iterator<Item = TransitionIx> {
        let takes = move |&transition: &TransitionIx| self.model.step(transition).inputs.iter().any(|it| it.0 == place);
        self.model.readers[place].iter().copied().filter(takes)
    }

    /// A minimal set of places that can never gain a token, since all that would add one lacks tokens from the set.
    /// Of the places that run dry, one that was marked at the start and is refilled, a resource, says the most.
    pub fn siphon(&self) -> Vec<PlaceIx> {
        let (model, mut inside) = (self.model, vec![false; self.marking.len()]);
        let mut refilled = inside.clone();
        model.transitions().flat_map(|transition| self.lacking(transition)).for_each(|place| inside[place] = true);
        model.steps.iter().flat_map(|step| &step.outputs).for_each(|&(place, _)| refilled[place] = true);
        let mut budget = BUDGET;
        self.close(&mut inside, &mut budget);
        let merit = |place: PlaceIx| {
            let is_supplied = |&(input, weight): &(PlaceIx, u32)| self.marking[input] >= weight;
            let awaited = self.takers(place).any(|taker| model.step(taker).inputs.iter().any(is_supplied));
            (model.initial[place] > self.marking[place], awaited, refilled[place])
        };
        let mut members: Vec<_> = self.places().filter(|&place| inside[place]).map(|it| (merit(it), it)).collect();
        members.order();
        let Some(&(best, _)) = members.last() else { return Vec::new() };
        for &(_, place) in &members {
            if inside[place] && budget > 0 {
                let mut smaller = inside.clone();
                smaller[place] = false;
                self.close(&mut smaller, &mut budget);
                if members.iter().any(|&(merit, place)| merit == best && smaller[place]) {
                    inside = smaller;
                }
            }
        }
        self.places().filter(|&place| inside[place]).collect()
    }

    /// Leaves the largest siphon among the places inside.
    fn close(&self, inside: &mut [bool], budget: &mut usize) {
        let mut to_test: Vec<TransitionIx> = self.model.transitions().collect();
        *budget = budget.saturating_sub(self.net.arcs.len() + inside.len());
        while let Some(transition) = to_test.pop() {
            if !self.lacking(transition).any(|place| inside[place]) {
                for &(place, _) in &self.model.step(transition).outputs {
                    if std::mem::take(&mut inside[place]) {
                        to_test.extend(&self.model.readers[place]);
                    }
                }
            }
        }
    }

    /// A sentence on the siphon, and one for each place whose tokens wait.
    pub fn explain(&self, siphon: &[PlaceIx]) -> Vec<String> {
        let resources = resources::find(self.model);
        let is_free_stock = |place: PlaceIx| resources.iter().any(|resource| resource.place == place);
        let waits =
            |&place: &PlaceIx| self.marking[place] > 0 && !is_free_stock(place) && self.takers(place).count() > 0;
        let mut waiters: Vec<PlaceIx> = self.places().filter(waits).collect();
        // Those who hold nothing only queue behind the others.
        if waiters.iter().any(|&place| held(&resources, place).next().is_some()) {
            waiters.retain(|&place| held(&resources, place).next().is_some());
        }
        let mut sentences = Vec::new();
        if !siphon.is_empty() {
            let state = if siphon.iter().all(|&place| self.marking[place] == 0) { "is empty" } else { "is too low" };
            let names = self.names(siphon.iter().copied());
            sentences.push(format!("The siphon of {names} {state}, and nothing can ever refill it."));
        }
        sentences.extend(waiters.iter().take(MOST_WAITERS).map(|&place| self.waiting(place, &resources)));
        if waiters.len() > MOST_WAITERS {
            sentences.push(format!("Tokens wait in {} more places.", waiters.len() - MOST_WAITERS));
        }
        sentences
    }

    fn waiting(&self, place: PlaceIx, resources: &[Resource]) -> String {
        let mut wishes: Vec<String> = Vec::new();
        let chosen = |taker: &TransitionIx| self.model.step(*taker).controllable;
        let any_chosen = self.takers(place).any(|taker| chosen(&taker));
        for taker in self.takers(place).filter(|taker| chosen(taker) || !any_chosen).take(MOST_WAITERS) {
            let full = self.model.step(taker).blockers.iter().filter(|&&(it, tokens)| self.marking[it] >= tokens);
            let wish = match self.lacking(taker).collect::<Vec<_>>() {
                lacking if lacking.is_empty() => format!("fewer tokens in {}", self.names(full.map(|it| it.0))),
                lacking if lacking == [place] => "more tokens".to_owned(),
                lacking => self.names(lacking.into_iter().filter(|&it| it != place)),
            };
            if !wishes.contains(&wish) {
                wishes.push(wish);
            }
        }
        let holds = match self.names(held(resources, place)) {
            names if names.is_empty() => names,
            names => format!(" holds {names}, and"),
        };
        format!("“{}”{holds} waits for {}.", self.net.places[place].name(), wishes.join(" or "))
    }

    fn names(&self, places: impl Iterator<Item = PlaceIx>) -> String {
        listed(&places.map(|place| self.net.places[place].name()).collect::<Vec<_>>())
    }
}

/// The resources that a token in the place holds.
fn held(resources: &[Resource], place: PlaceIx) -> impl Iterator<Item = PlaceIx> {
    resources.iter().filter(move |it| it.flow.iter().any(|member| member.0 == place)).map(|resource| resource.place)
}
