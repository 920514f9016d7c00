use serde::{Deserialize, Serialize};

use super::classes::Standing;
use super::coverability::Coverage;
use super::explore::{Cutoff, Space};
use super::survey::Survey;
use crate::net::Net;
use crate::net::words::grouped;
use crate::timed::PlaceIx;

/// The counts of a state space. When it was cut off, they hold for the markings found, and each is proven.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Census {
    pub markings: u32,
    pub deadlocks: u32,
    /// `None` for a net without a target.
    pub classes: Option<ClassCounts>,
    pub cutoff: Option<Cutoff>,
    pub growth: Option<Growth>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ClassCounts {
    pub robust: u32,
    pub dangerous: u32,
    pub forbidden: u32,
    pub unknown: u32,
    /// Among `robust`.
    pub strongly_robust: u32,
}

/// A place that was still filling when the search was cut off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Growth {
    pub place: PlaceIx,
    /// Whether it is proven to have no bound.
    pub unbounded: bool,
}

impl Survey<'_> {
    pub fn census(&self) -> Census {
        let classes = self.standings.as_ref().map(|standings| ClassCounts::of(&standings.by_marking));
        Census { classes, cutoff: self.cutoff(), ..Census::of(&self.space) }
    }
}

impl Census {
    /// Without classes.
    pub fn of(space: &Space) -> Self {
        Self {
            markings: space.store.len() as u32,
            deadlocks: space.traits.iter().filter(|traits| traits.is_deadlock()).count() as u32,
            classes: None,
            cutoff: space.cutoff,
            growth: space.cutoff.and_then(|_| Growth::find(space)),
        }
    }

    pub fn is_complete(&self) -> bool {
        self.cutoff.is_none()
    }

    /// Whether a supervisor might have something to forbid.
    pub fn has_trouble(&self) -> bool {
        self.deadlocks > 0 || self.classes.is_some_and(|classes| classes.forbidden > 0)
    }

    /// Why the count is not complete, in a sentence or two.
    pub fn explain_cut_off(&self, net: &Net) -> Option<String> {
        let markings = grouped(self.markings.into());
        let stop = match self.cutoff? {
            Cutoff::Markings => format!("The count stopped at the limit of {markings} markings."),
            Cutoff::Memory => format!("The count stopped at its memory limit, after {markings} markings."),
            Cutoff::Time => format!("The count stopped at the time limit, after {markings} markings."),
        };
        let Some(Growth { place, unbounded }) = self.growth else { return Some(stop) };
        let name = net.places[place].name();
        Some(match unbounded {
            true => format!("{stop} The net is unbounded: “{name}” grows without end."),
            false => format!("{stop} The net may be unbounded: “{name}” still grows."),
        })
    }
}

impl ClassCounts {
    fn of(standings: &[Standing]) -> Self {
        let count = |wanted: Standing| standings.iter().filter(|&&standing| standing == wanted).count() as u32;
        let strongly_robust = count(Standing::StronglyRobust);
        Self {
            robust: strongly_robust + count(Standing::Robust),
            dangerous: count(Standing::Dangerous),
            forbidden: count(Standing::Forbidden),
            unknown: count(Standing::Unknown),
            strongly_robust,
        }
    }
}

impl Growth {
    /// A place that is proven unbounded, or else one that has outgrown all the tokens of the start.
    fn find(space: &Space) -> Option<Self> {
        const LATEST_MARKINGS: usize = 200;
        let (model, coverage) = (space.model, Coverage::of(space.model));
        let latest = space.most_tokens(space.store.indices().rev().take(LATEST_MARKINGS));
        let unbounded = |place: usize| coverage.most(place).is_none();
        let place = (0..latest.len()).rev().max_by_key(|&place| (unbounded(place), latest[place]))?;
        let at_start: u64 = model.initial.iter().copied().map(u64::from).sum();
        let suspect = !coverage.complete && u64::from(latest[place]) > at_start;
        (unbounded(place) || suspect).then(|| Self { place: PlaceIx(place as u32), unbounded: unbounded(place) })
    }
}
