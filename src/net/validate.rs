use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{ArcKind, Net, Node, limits};

/// Every problem with an input, one sentence each.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.join("\n"))]
pub struct BadInput(pub Vec<String>);

impl BadInput {
    pub fn new(problem: impl Into<String>) -> Self {
        Self(vec![problem.into()])
    }

    /// An error unless `problems` is empty.
    pub fn check(mut problems: Vec<String>) -> Result<(), Self> {
        const SHOWN: usize = 100;
        if problems.len() > SHOWN {
            let more = problems.split_off(SHOWN).len();
            problems.push(format!("There are {more} more problems."));
        }
        if problems.is_empty() { Ok(()) } else { Err(Self(problems)) }
    }

    pub fn check_bytes(bytes: usize) -> Result<(), Self> {
        if bytes > limits::FILE_BYTES { Err(Self::new("The input is larger than the limit of 32 MB.")) } else { Ok(()) }
    }

    pub fn check_size(nodes: usize, arcs: usize) -> Result<(), Self> {
        if nodes > limits::NODES {
            Err(Self::new("The net has more nodes than the limit of 50,000."))
        } else if arcs > limits::ARCS {
            Err(Self::new("The net has more arcs than the limit of 500,000."))
        } else {
            Ok(())
        }
    }
}

/// Checks the structure and the limits. A broken rule text or a missing target is no fault here.
pub fn validate(net: &Net) -> Result<(), BadInput> {
    BadInput::check_size(net.places.len() + net.transitions.len(), net.arcs.len())?;
    BadInput::check(faults(net))
}

pub(super) fn faults(net: &Net) -> Vec<String> {
    let index = net.index();
    let mut problems = Vec::new();
    check_nodes(net, &index, &mut problems);
    check_arcs(net, &index, &mut problems);
    for (id, &tokens) in &net.target {
        if !matches!(index.get(id.as_str()), Some(Node::Place(_))) {
            problems.push(format!("The target names “{id}”, which is not a place."));
        } else if tokens > limits::TOKENS {
            problems.push(format!("The target of “{id}” is over the limit of 1,000,000,000 tokens."));
        }
    }
    problems
}

fn check_nodes(net: &Net, index: &FxHashMap<&str, Node>, problems: &mut Vec<String>) {
    let has_duplicates = index.len() < net.nodes().count();
    for (node, id) in net.nodes().map(|node| (node, net.id(node))) {
        if id.is_empty() {
            problems.push("A node has an empty id. Give it a name.".into());
        } else if has_duplicates && index[id] != node {
            problems.push(format!("Duplicate id “{id}”: each place and transition needs its own."));
        }
    }
    for place in &net.places {
        let mut fault = |text: &str| problems.push(format!("Place “{}”: {text}.", place.id));
        match place.capacity {
            _ if place.tokens.max(place.capacity.unwrap_or(0)) > limits::TOKENS => {
                fault("over the limit of 1,000,000,000 tokens");
            }
            Some(0) => fault("the capacity must be at least 1"),
            Some(capacity) if place.tokens > capacity => {
                fault(&format!("{} tokens are more than its capacity of {capacity}", place.tokens));
            }
            _ => {}
        }
        if let Some(Err(reason)) = place.due.map(|due| super::Time::delay(due.as_f64())) {
            fault(&format!("the due date {reason}"));
        }
    }
    for transition in &net.transitions {
        let mut fault = |text: &str| problems.push(format!("Transition “{}”: {text}.", transition.id));
        if let Err(reason) = super::Time::delay(transition.delay.as_f64()) {
            fault(&format!("the delay {reason}"));
        }
        if transition.rate.is_some_and(|rate| !rate.is_finite() || rate < 0.0) {
            fault("the rate must be 0 or more");
        }
    }
}

fn check_arcs(net: &Net, index: &FxHashMap<&str, Node>, problems: &mut Vec<String>) {
    let mut seen = FxHashSet::with_capacity_and_hasher(net.arcs.len(), FxBuildHasher);
    for arc in &net.arcs {
        let mut fault = |text: &str| problems.push(format!("Arc from “{}” to “{}”: {text}.", arc.from, arc.to));
        let ends = (index.get(arc.from.as_str()), index.get(arc.to.as_str()));
        match ends {
            (None, _) => fault(&format!("there is no node “{}”", arc.from)),
            (_, None) => fault(&format!("there is no node “{}”", arc.to)),
            (Some(Node::Place(_)), Some(Node::Place(_))) => fault("it joins two places; put a transition between"),
            (Some(Node::Transition(_)), Some(Node::Transition(_))) => {
                fault("it joins two transitions; put a place between");
            }
            (Some(Node::Transition(_)), _) if arc.kind == ArcKind::Inhibitor => {
                fault("an inhibitor arc must go from a place to a transition");
            }
            (Some(Node::Place(place)), _) | (_, Some(Node::Place(place))) => {
                if arc.copy > net.places[*place].copies.len() {
                    fault(&format!("its place has no copy number {}", arc.copy));
                }
            }
        }
        if arc.weight == 0 {
            fault("the weight must be at least 1");
        } else if arc.weight > limits::TOKENS {
            fault("the weight is over the limit of 1,000,000,000");
        }
        if let (Some(&from), Some(&to)) = ends
            && !seen.insert((from, to, arc.kind))
        {
            fault("it is a duplicate; use one arc with a weight");
        }
    }
}
