//! The findings of the analysis in words. Nothing is called bounded, unbounded or dead without a proof.

use crate::analysis::space::{Bound, Bounds};
use crate::net::words::{counted, grouped};
use crate::net::{Net, Node};
use crate::service::Invariants;
use crate::timed::TransitionIx;

pub struct Listing {
    pub summary: String,
    pub meaning: &'static str,
    pub entries: Vec<ListItem>,
    /// Exploring more markings might settle more.
    pub is_unsettled: bool,
}

pub struct ListItem {
    pub text: String,
    pub value: String,
    /// To light up.
    pub nodes: Vec<Node>,
}

pub fn place_invariants(net: &Net, invariants: &Invariants) -> Listing {
    let meaning = "A place invariant is a weighted sum of tokens that no firing changes. Click one to light it up.";
    list_invariants(invariants, "place", net.places.len(), Node::Place, meaning)
}

pub fn transition_invariants(net: &Net, invariants: &Invariants) -> Listing {
    let meaning = "A transition invariant is a set of firings that, if they can all happen, lead back to the marking \
        they began in. Click one to light it up.";
    list_invariants(invariants, "transition", net.transitions.len(), Node::Transition, meaning)
}

fn list_invariants(
    Invariants { listed, complete }: &Invariants,
    kind: &str,
    nodes: usize,
    node: fn(usize) -> Node,
    meaning: &'static str,
) -> Listing {
    let mut is_covered = vec![false; nodes];
    listed.iter().flat_map(|invariant| &invariant.members).for_each(|&member| is_covered[member] = true);
    let covered = is_covered.into_iter().filter(|&covered| covered).count();
    let cover =
        if covered == nodes { format!("every {kind}") } else { format!("{covered} of {}", counted(nodes, kind)) };
    let count = counted(listed.len(), &format!("minimal {kind} invariant"));
    let summary = match (listed.is_empty(), complete) {
        (true, true) => format!("The net has no {kind} invariant with positive weights."),
        (true, false) => format!("No {kind} invariant was found before the search gave up. There may be some."),
        (false, true) => format!("{count}, covering {cover}."),
        (false, false) => format!("{count}, covering {cover}. The search gave up there, so there may be more."),
    };
    let entries = listed.iter().map(|invariant| ListItem {
        text: invariant.formula.clone(),
        value: String::new(),
        nodes: invariant.members.iter().copied().map(node).collect(),
    });
    Listing { summary, meaning, entries: entries.collect(), is_unsettled: false }
}

pub fn bounds(net: &Net, Bounds { by_place, .. }: &Bounds) -> Listing {
    let number = |tokens: u32| grouped(tokens.into());
    let ceiling = |bound: &Bound| match *bound {
        Bound::Exactly(tokens) => Some(tokens),
        Bound::Unsettled { ceiling, .. } => ceiling,
        Bound::Unbounded => None,
    };
    let unbounded = by_place.iter().filter(|&&bound| bound == Bound::Unbounded).count();
    let summary = match by_place.iter().try_fold(0, |most, bound| Some(ceiling(bound)?.max(most))) {
        Some(0..=1) => "The net is safe: no place ever holds more than one token.".into(),
        Some(most) => format!("The net is bounded: no place ever holds more than {} tokens.", number(most)),
        None if unbounded > 0 => format!("The net is unbounded: {} can grow without end.", counted(unbounded, "place")),
        None => "It is not known whether the net is bounded.".into(),
    };
    let entry = |(place, bound): (usize, &Bound)| ListItem {
        text: net.places[place].name().into(),
        value: match *bound {
            Bound::Exactly(tokens) => number(tokens),
            Bound::Unbounded => "unbounded".into(),
            Bound::Unsettled { seen, ceiling: Some(most) } => format!("between {} and {}", number(seen), number(most)),
            Bound::Unsettled { seen, ceiling: None } => format!("{} or more", number(seen)),
        },
        nodes: vec![Node::Place(place)],
    };
    Listing {
        summary,
        meaning: "The bound of a place is the most tokens that it can ever hold, whatever fires.",
        entries: by_place.iter().enumerate().map(entry).collect(),
        is_unsettled: by_place.iter().any(|bound| matches!(bound, Bound::Unsettled { .. })),
    }
}

pub fn dead(net: &Net, Bounds { dead, undecided, .. }: &Bounds) -> Listing {
    let proven = format!("{} can never fire.", counted(dead.len(), "transition"));
    let open = format!("For {}, it is not known.", counted(undecided.len(), "transition"));
    let summary = match (dead.is_empty(), undecided.is_empty()) {
        (true, true) => "Every transition can fire.".into(),
        (true, false) => format!("No transition is proven never to fire. {open}"),
        (false, true) => proven,
        (false, false) => format!("{proven} {open}"),
    };
    let entry = |transition: &TransitionIx, value: &str| ListItem {
        text: net.transitions[*transition].name().into(),
        value: value.into(),
        nodes: vec![Node::from(*transition)],
    };
    Listing {
        summary,
        meaning: "A transition can never fire if no reachable marking enables it. That is often a slip in the drawing.",
        entries: dead.iter().map(|t| entry(t, "never")).chain(undecided.iter().map(|t| entry(t, "unknown"))).collect(),
        is_unsettled: !undecided.is_empty(),
    }
}
