use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Point, Time};

/// A net as drawn. It may lack a target or hold a broken rule; `validate` checks its structure.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Net {
    pub name: String,
    pub notes: String,
    pub time_unit: String,
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
    pub arcs: Vec<Arc>,
    /// Tokens by place id. Empty means no target.
    pub target: BTreeMap<String, u32>,
    pub rules: Vec<String>,
    pub annotations: Vec<Annotation>,
    /// Compact JSON, kept as written, so that a net with a broken lesson still opens and loses nothing.
    pub lesson: Option<String>,
    pub variants: Vec<Variant>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub id: String,
    pub label: Option<String>,
    pub tokens: u32,
    pub capacity: Option<u32>,
    /// The date by which its last token should have come.
    pub due: Option<Time>,
    pub position: Option<Point>,
    /// How far the label was moved from its usual spot under the node.
    pub label_offset: Option<Point>,
    /// Further spots at which this same place is drawn.
    pub copies: Vec<Point>,
    pub monitor: Option<Monitor>,
}

/// Marks a place as part of a supervisor. It fires like any other.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Monitor {
    /// What its arcs enforce, in the rule language.
    pub rule: String,
    /// A digest of the net in which it was checked.
    pub made_for: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Transition {
    pub id: String,
    pub label: Option<String>,
    pub controllable: bool,
    pub delay: Time,
    pub rate: Option<f64>,
    /// The rate counts once for each unit of the degree, and not once in all.
    pub per_token: bool,
    pub group: Option<String>,
    pub position: Option<Point>,
    /// How far the label was moved from its usual spot under the node.
    pub label_offset: Option<Point>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ArcKind {
    #[default]
    Normal,
    Inhibitor,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arc {
    pub from: String,
    pub to: String,
    pub weight: u32,
    pub kind: ArcKind,
    pub bends: Vec<Point>,
    /// The spot of its place that the arc is drawn to: 0 for the place's position, n for its nth copy.
    pub copy: usize,
}

/// A text note on the canvas; `position` is its top left corner.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Annotation {
    pub text: String,
    pub position: Point,
}

/// A pinned design with the result that it gave.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Variant {
    pub name: String,
    /// Holds no variants of its own.
    pub net: Net,
    /// The ids of the transitions fired. Every figure is computed again from them.
    pub sequence: Vec<String>,
    /// How the result was found, in words.
    pub method: String,
    /// The limits that it was found under and its objective, which a better result must share.
    pub robust: bool,
    pub max_risk: Option<f64>,
    pub minds_lateness: bool,
}

/// A node by its position in `Net::places` or `Net::transitions`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Node {
    Place(usize),
    Transition(usize),
}

impl Net {
    pub const UNTITLED: &str = "Untitled net";

    /// What a person sees.
    pub fn title(&self) -> &str {
        if self.name.is_empty() { Self::UNTITLED } else { &self.name }
    }

    pub fn lesson_json(&self) -> Option<serde_json::Value> {
        serde_json::from_str(self.lesson.as_ref()?).ok()
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.places.len()).map(Node::Place).chain((0..self.transitions.len()).map(Node::Transition))
    }

    pub fn id(&self, node: Node) -> &str {
        match node {
            Node::Place(index) => &self.places[index].id,
            Node::Transition(index) => &self.transitions[index].id,
        }
    }

    pub fn name_of(&self, node: Node) -> &str {
        match node {
            Node::Place(index) => self.places[index].name(),
            Node::Transition(index) => self.transitions[index].name(),
        }
    }

    pub fn position(&self, node: Node) -> Option<Point> {
        match node {
            Node::Place(index) => self.places[index].position,
            Node::Transition(index) => self.transitions[index].position,
        }
    }

    pub fn set_position(&mut self, node: Node, position: Point) {
        match node {
            Node::Place(index) => self.places[index].position = Some(position),
            Node::Transition(index) => self.transitions[index].position = Some(position),
        }
    }

    /// One look-up by a scan. For many, use `index`.
    pub fn find(&self, id: &str) -> Option<Node> {
        self.nodes().find(|&node| self.id(node) == id)
    }

    pub fn index(&self) -> FxHashMap<&str, Node> {
        self.nodes().map(|node| (self.id(node), node)).collect()
    }

    pub fn has_due_dates(&self) -> bool {
        self.places.iter().any(|place| place.due.is_some())
    }

    /// A duration with this net's unit, such as "2.5 min".
    pub fn show_time(&self, time: Time) -> String {
        format!("{time} {}", self.time_unit).trim_end().to_owned()
    }
}

impl Place {
    pub fn new(id: impl Into<String>) -> Self {
        Self { id: id.into(), ..Self::default() }
    }

    /// What a person sees.
    pub fn name(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.id)
    }
}

impl Transition {
    pub fn new(id: impl Into<String>) -> Self {
        Self {
            id: id.into(),
            label: None,
            controllable: true,
            delay: Time::ZERO,
            rate: None,
            per_token: false,
            group: None,
            position: None,
            label_offset: None,
        }
    }

    /// What a person sees.
    pub fn name(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.id)
    }
}

impl Arc {
    pub fn new(from: impl Into<String>, to: impl Into<String>) -> Self {
        Self { from: from.into(), to: to.into(), weight: 1, kind: ArcKind::Normal, bends: Vec::new(), copy: 0 }
    }
}
