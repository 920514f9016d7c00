//! What a format cannot keep of a given net.

use serde::{Deserialize, Serialize};

use crate::net::{ArcKind, Net, Time};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Written {
    pub text: String,
    /// One sentence each.
    pub losses: Vec<String>,
}

#[derive(Clone, Copy)]
pub enum NetFeature {
    Delays,
    Control,
    Capacities,
    DueDates,
    Inhibitors,
    Target,
    Rules,
    Groups,
    Layout,
    Notes,
    Lesson,
    Variants,
}

impl NetFeature {
    /// What to call it, if the net has it.
    fn of(self, net: &Net) -> Option<&'static str> {
        let (mut places, mut transitions) = (net.places.iter(), net.transitions.iter());
        let (present, name) = match self {
            Self::Delays => (transitions.any(|transition| transition.delay > Time::ZERO), "delays"),
            Self::Control => (transitions.any(|it| !it.controllable), "what is uncontrollable and at which rate"),
            Self::Capacities => (places.any(|place| place.capacity.is_some()), "capacities"),
            Self::DueDates => (net.has_due_dates(), "due dates"),
            Self::Inhibitors => (net.arcs.iter().any(|arc| arc.kind == ArcKind::Inhibitor), "inhibitor arcs"),
            Self::Target => (!net.target.is_empty(), "the target"),
            Self::Rules => (!net.rules.is_empty(), "rules"),
            Self::Groups => (transitions.any(|transition| transition.group.is_some()), "groups"),
            Self::Layout => (net.nodes().any(|node| net.position(node).is_some()), "the layout"),
            Self::Notes => (!net.notes.is_empty() || !net.annotations.is_empty(), "notes"),
            Self::Lesson => (net.lesson.is_some(), "the lesson"),
            Self::Variants => (!net.variants.is_empty(), "pinned variants"),
        };
        present.then_some(name)
    }
}

impl Written {
    pub fn new(text: String) -> Self {
        Self { text, losses: Vec::new() }
    }

    /// Adds a sentence that lists, between `before` and `after`, those of the features that the net has.
    pub fn losing(mut self, net: &Net, features: &[NetFeature], before: &str, after: &str) -> Self {
        let names: Vec<&str> = features.iter().filter_map(|feature| feature.of(net)).collect();
        match names[..] {
            [] => {}
            [only] => self.losses.push(format!("{before} {only}{after}.")),
            [ref most @ .., last] => self.losses.push(format!("{before} {} and {last}{after}.", most.join(", "))),
        }
        self
    }
}
