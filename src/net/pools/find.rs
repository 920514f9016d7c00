use rustc_hash::{FxHashMap, FxHashSet};

use crate::net::words::{excerpt, grouped};
use crate::net::{ArcKind, Net, Node, Time};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pool {
    pub place: usize,
    /// Two or more controllable transitions, each of which gives back what it takes, or is a set-up.
    pub steps: Vec<usize>,
}

/// Whatever their tokens.
pub fn looped(net: &Net) -> Vec<Pool> {
    let index = net.index();
    let ordinary = || net.arcs.iter().filter(|arc| arc.kind == ArcKind::Normal);
    let arcs: FxHashSet<(&str, &str, u32)> = ordinary().map(|arc| (&*arc.from, &*arc.to, arc.weight)).collect();
    let mut loops = vec![Vec::new(); net.places.len()];
    for arc in ordinary().filter(|arc| arcs.contains(&(&*arc.to, &*arc.from, arc.weight))) {
        if let (Some(&Node::Place(place)), Some(&Node::Transition(step))) = (index.get(&*arc.from), index.get(&*arc.to))
            && net.transitions[step].controllable
        {
            loops[place].push(step);
        }
    }
    setups(net, &index).into_iter().for_each(|(place, step)| loops[place].push(step));
    let shared = loops.into_iter().enumerate().filter(|(_, steps)| steps.len() >= 2);
    shared.map(|(place, steps)| Pool { place, steps }).collect()
}

/// The timed steps that only move a token from a place into a state, from which it can return at once. A machine that
/// comes free would inherit the set-up that ran on another.
fn setups(net: &Net, index: &FxHashMap<&str, Node>) -> Vec<(usize, usize)> {
    let mut ends = vec![[Vec::new(), Vec::new()]; net.transitions.len()];
    for arc in net.arcs.iter().filter(|arc| arc.kind == ArcKind::Normal) {
        match (index.get(&*arc.from), index.get(&*arc.to)) {
            (Some(&Node::Place(place)), Some(&Node::Transition(step))) => ends[step][0].push(place),
            (Some(&Node::Transition(step)), Some(&Node::Place(place))) => ends[step][1].push(place),
            _ => {}
        }
    }
    let moves = |is_timed: bool| {
        let steps = net.transitions.iter().zip(&ends).enumerate();
        steps.filter_map(move |(step, (it, [from, to]))| match (&from[..], &to[..]) {
            (&[from], &[to]) if from != to && it.controllable && (it.delay > Time::ZERO) == is_timed => {
                Some((from, to, step))
            }
            _ => None,
        })
    };
    let returns: FxHashSet<(usize, usize)> = moves(false).map(|(state, home, _)| (home, state)).collect();
    moves(true)
        .filter(|&(home, state, _)| returns.contains(&(home, state)))
        .map(|(home, _, step)| (home, step))
        .collect()
}

/// Those that can serve more jobs than they have tokens. One token is safe: each firing restarts the other clocks.
pub fn overrun(net: &Net) -> Vec<Pool> {
    if net.places.iter().all(|place| place.tokens < 2) {
        return Vec::new();
    }
    looped(net).into_iter().filter(|pool| net.places[pool.place].tokens >= 2).collect()
}

/// What must be said beside every figure of the net.
pub fn warnings(net: &Net) -> Vec<String> {
    overrun(net).iter().map(|pool| pool.warning(net)).collect()
}

impl Pool {
    pub fn warning(&self, net: &Net) -> String {
        let place = &net.places[self.place];
        format!(
            "Times may be too short: {} steps loop on the pool “{}”, so more than {} can run at once.",
            grouped(self.steps.len() as u64),
            excerpt(place.name()),
            grouped(place.tokens.into()),
        )
    }
}
