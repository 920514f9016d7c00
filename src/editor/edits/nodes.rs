use rustc_hash::FxHashSet;

use super::tidy;
use crate::net::{BadInput, Net, Node, Place, Point, Transition, lesson, limits, rules};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Place,
    Transition,
}

impl NodeKind {
    pub fn of(node: Node) -> Self {
        if matches!(node, Node::Place(_)) { Self::Place } else { Self::Transition }
    }

    pub fn other(self) -> Self {
        if self == Self::Place { Self::Transition } else { Self::Place }
    }
}

/// Hands out unused ids. A name that a rule still holds counts as used, or a new place would slip into that rule.
pub(super) struct FreshIds<'a> {
    taken: FxHashSet<String>,
    rules: &'a [String],
}

impl<'a> FreshIds<'a> {
    pub fn of(net: &'a Net) -> Self {
        Self { taken: net.nodes().map(|node| net.id(node).to_owned()).collect(), rules: &net.rules }
    }

    /// `wish` itself if it is free, else the next free number: `p1` gives `p2`, and `press` gives `press_2`.
    pub fn take(&mut self, wish: &str) -> String {
        let stem = wish.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let (stem, mut number) = match wish[stem.len()..].parse::<u32>() {
            Ok(number) => (stem.to_owned(), u64::from(number)),
            Err(_) => (format!("{wish}_"), 1),
        };
        let mut id = wish.to_owned();
        while self.taken.contains(&id) || self.rules.iter().any(|rule| rules::mentions(rule, &id)) {
            number += 1;
            id = format!("{stem}{number}");
        }
        self.taken.insert(id.clone());
        id
    }
}

/// Hands out labels that no node shows yet.
pub(super) struct Names(FxHashSet<String>);

impl Names {
    pub fn of(net: &Net) -> Self {
        Self(net.nodes().map(|node| net.name_of(node).to_owned()).collect())
    }

    /// `Press` gives `Press (2)`, and that gives `Press (3)`.
    pub fn take(&mut self, wish: &str) -> String {
        let numbered = wish.strip_suffix(')').and_then(|start| start.rsplit_once(" ("));
        let stem = numbered.filter(|(_, number)| number.parse::<u32>().is_ok()).map_or(wish, |(stem, _)| stem);
        let (mut name, mut number) = (wish.to_owned(), 1);
        while self.0.contains(&name) {
            number += 1;
            name = format!("{stem} ({number})");
        }
        self.0.insert(name.clone());
        name
    }
}

/// An id like `wish` that nothing in the net uses.
pub fn fresh_id(net: &Net, wish: &str) -> String {
    FreshIds::of(net).take(wish)
}

pub fn add_node(net: &mut Net, kind: NodeKind, at: Point) -> Node {
    let position = Some(tidy(at));
    match kind {
        NodeKind::Place => {
            net.places.push(Place { position, ..Place::new(fresh_id(net, "p1")) });
            Node::Place(net.places.len() - 1)
        }
        NodeKind::Transition => {
            net.transitions.push(Transition { position, ..Transition::new(fresh_id(net, "t1")) });
            Node::Transition(net.transitions.len() - 1)
        }
    }
}

/// Sets the label of a node that has one. Otherwise sets its id, and rewrites arcs, target, rules and lesson.
pub fn rename(net: &mut Net, node: Node, name: &str) -> Result<(), BadInput> {
    if name == net.name_of(node) {
        return Ok(());
    }
    let name = name.trim();
    if name.is_empty() {
        return Err(BadInput::new("A name cannot be empty."));
    }
    let is_taken = net.find(name).is_some_and(|other| other != node);
    let (id, label) = match node {
        Node::Place(index) => {
            let place = &mut net.places[index];
            (&mut place.id, &mut place.label)
        }
        Node::Transition(index) => {
            let transition = &mut net.transitions[index];
            (&mut transition.id, &mut transition.label)
        }
    };
    match label {
        Some(label) => name.clone_into(label),
        None if is_taken => {
            return Err(BadInput::new(format!("Another node is called “{name}”. Choose another name.")));
        }
        None => {
            let old = std::mem::replace(id, name.to_owned());
            redirect(net, node, &old, name);
        }
    }
    Ok(())
}

/// Makes all that named `old` name `new`, which is the id of `node`.
pub(super) fn redirect(net: &mut Net, node: Node, old: &str, new: &str) {
    for end in net.arcs.iter_mut().flat_map(|arc| [&mut arc.from, &mut arc.to]).filter(|end| *end == old) {
        new.clone_into(end);
    }
    lesson::rename(net, old, new);
    if NodeKind::of(node) == NodeKind::Place {
        if let Some(tokens) = net.target.remove(old) {
            net.target.insert(new.to_owned(), tokens);
        }
        let monitors = net.places.iter_mut().flat_map(|place| &mut place.monitor);
        for rule in net.rules.iter_mut().chain(monitors.map(|monitor| &mut monitor.rule)) {
            *rule = rules::rename(rule, old, new);
        }
    }
}

/// Adds tokens to each place, or takes them away down to none.
pub fn add_tokens(net: &mut Net, places: &[usize], count: i32) -> Result<(), BadInput> {
    for &index in places {
        let place = &mut net.places[index];
        let (tokens, most) = (place.tokens.saturating_add_signed(count), place.capacity.unwrap_or(limits::TOKENS));
        if tokens > most {
            return Err(BadInput::new(format!("“{}” is full: it can hold no more than {most}.", place.name())));
        }
        place.tokens = tokens;
    }
    Ok(())
}

/// Makes all uncontrollable, unless all are already. Delays and rates stay, for the switch back.
pub fn switch_controllable(net: &mut Net, transitions: &[usize]) {
    let controllable = transitions.iter().all(|&index| !net.transitions[index].controllable);
    for &index in transitions {
        net.transitions[index].controllable = controllable;
    }
}
