//! The admissible set, after Ramadge and Wonham: no uncontrollable firing leaves it, and the goal stays within reach.

use super::supervision::Escape;
use crate::analysis::space::{FiringDirection, MarkingIx, Moves, OutOfTime, Pace, Progress, Space};
use crate::analysis::workflow;
use crate::net::Net;
use crate::net::order::Ordered;
use crate::net::words::listed;
use crate::timed::{Model, PlaceIx};

/// The tokens that the goal markings have, and what to call them.
pub struct Destination {
    tokens: Vec<(PlaceIx, u32)>,
    name: &'static str,
}

impl Destination {
    pub fn of(net: &Net, model: &Model) -> Self {
        let whole = |marking: Vec<u32>| (0..).map(PlaceIx).zip(marking).collect();
        if !model.target.is_empty() {
            Self { tokens: model.target.clone(), name: "the target" }
        } else if let Some(sink) = workflow::sink(net) {
            Self { tokens: whole(workflow::final_marking(net, sink)), name: "the final marking" }
        } else {
            Self { tokens: whole(model.initial.clone()), name: "the first marking" }
        }
    }

    pub fn is_met(&self, space: &Space, marking: MarkingIx) -> bool {
        self.tokens.iter().all(|&(place, tokens)| space.tokens(marking, place) == tokens)
    }
}

/// A set of markings, by marking.
pub type Region = Vec<bool>;

pub fn size(region: &Region) -> u32 {
    region.iter().filter(|&&inside| inside).count() as u32
}

/// The markings that supervisor and chance play on.
pub struct Arena<'a> {
    pub space: &'a Space<'a>,
    forwards: Moves,
    backwards: Moves,
    chance_backwards: Moves,
    goals: Region,
    /// Not explored to its end, and not seen to have lost the goal for good.
    pub open: Region,
}

impl<'a> Arena<'a> {
    pub fn new(space: &'a Space<'a>, destination: &Destination) -> Self {
        let mut can_lose = vec![false; space.model.initial.len()];
        space
            .model
            .steps
            .iter()
            .flat_map(|step| &step.effect)
            .for_each(|&(place, change)| can_lose[place] |= change < 0);
        let ends: Vec<_> = destination.tokens.iter().filter(|end| !can_lose[end.0]).collect();
        let overshoots = |marking| ends.iter().any(|&&(place, tokens)| space.tokens(marking, place) > tokens);
        Self {
            space,
            forwards: space.all_moves(FiringDirection::Forwards),
            backwards: space.all_moves(FiringDirection::Backwards),
            chance_backwards: space.moves(&space.model.uncontrollable, FiringDirection::Backwards),
            goals: space.store.indices().map(|marking| destination.is_met(space, marking)).collect(),
            open: space.store.indices().map(|marking| space.is_open(marking) && !overshoots(marking)).collect(),
        }
    }

    pub fn allowed(&self) -> Region {
        self.space.traits.iter().map(|traits| !traits.breaks_rule).collect()
    }

    /// The markings of the region from which firings within it reach a goal. An open marking may be one.
    fn with_a_way(&self, region: &Region, pace: &mut Pace) -> Result<Region, OutOfTime> {
        let is_goal = |marking| self.goals[marking] || self.open[marking];
        self.space.closure(&self.backwards, &is_goal, &|marking| region[marking], pace)
    }

    /// The largest admissible part of a region that can be reached from the start. It is empty if there is none.
    /// Open markings get the benefit of the doubt, so it is proven only if it holds none.
    pub fn admissible_within(&self, mut region: Region, pace: &mut Pace) -> Result<Region, OutOfTime> {
        let (space, has_chance) = (self.space, !self.space.model.uncontrollable.is_empty());
        let mut lost: Vec<MarkingIx> = space.store.indices().filter(|&marking| !region[marking]).collect();
        loop {
            pace.spend(region.len() / 4, Progress::Classing(region.len() as u32))?;
            space.spread(&self.chance_backwards, lost, pace, &mut |marking| std::mem::take(&mut region[marking]))?;
            let hopeful = self.with_a_way(&region, pace)?;
            lost = space.store.indices().filter(|&marking| region[marking] && !hopeful[marking]).collect();
            region = hopeful;
            if lost.is_empty() || !has_chance || !region[MarkingIx::START] {
                return space.closure(&self.forwards, &|it| it == MarkingIx::START, &|marking| region[marking], pace);
            }
        }
    }

    /// The markings outside the region that one firing reaches from it. Those with the least work in progress come
    /// first, since what forbids them mostly forbids the others too.
    pub fn border(&self, region: &Region, pace: &mut Pace) -> Result<Vec<MarkingIx>, OutOfTime> {
        let (space, mut seen, mut border) = (self.space, region.clone(), Vec::new());
        let members = space.store.indices().filter(|&marking| region[marking]).collect();
        space.spread(&self.forwards, members, pace, &mut |marking| {
            if !std::mem::replace(&mut seen[marking], true) {
                let in_progress = space.marking(marking).into_iter().zip(&space.model.initial).filter(|it| *it.1 == 0);
                border.push((in_progress.map(|it| u64::from(it.0)).sum::<u64>(), marking));
            }
            false
        })?;
        border.order();
        Ok(border.into_iter().map(|it| it.1).collect())
    }

    /// A marking of the region from which one firing leads to this one.
    pub fn predecessor(&self, marking: MarkingIx, region: &Region) -> Option<MarkingIx> {
        self.space.neighbours(marking, &self.backwards).into_iter().map(|it| it.0).find(|&earlier| region[earlier])
    }

    /// Why the start is not admissible.
    pub fn escape(&self, net: &Net, destination: &Destination, pace: &mut Pace) -> Result<Escape, OutOfTime> {
        let (space, model, goal) = (self.space, self.space.model, destination.name);
        let hopeful = self.with_a_way(&self.allowed(), pace)?;
        let (is_lost, by_chance) = (|marking: MarkingIx| !hopeful[marking], |it| !model.step(it).controllable);
        let alone = space.way_by(&|transition, _| by_chance(transition), &is_lost);
        let is_alone = alone.is_some();
        // Had chance no way to a lost marking after any choices, the hopeful markings would be admissible.
        let (firings, end) = alone
            .or_else(|| space.way_by(&|transition, next| by_chance(transition) || hopeful[next], &is_lost))
            .unwrap_or((Vec::new(), MarkingIx::START));
        let loss = match model.broken_rule(&space.marking(end)) {
            Some(rule) => format!("rule {} is broken", rule + 1),
            None => format!("no allowed way leads to {goal}"),
        };
        let names: Vec<&str> = firings.iter().map(|&transition| net.transitions[transition].name()).collect();
        let sentence = match names.last() {
            None => format!("Already at the start, {loss}."),
            Some(_) if is_alone => format!("Chance alone can fire {}, and then {loss}.", listed(&names)),
            Some(last) => {
                format!("Every way to {goal} gives chance an opening. In the nearest, “{last}” fires, and then {loss}.")
            }
        };
        Ok(Escape { firings, sentence })
    }
}
