//! A net while another tool's file is read: nodes by index, and arcs that may still repeat.

use rustc_hash::FxHashMap;

use super::notes::{Notes, quoted};
use crate::net::ids::Ids;
use crate::net::{Annotation, Arc, ArcKind, BadInput, Net, Node, Place, Point, Time, Transition, limits};

const SHEET_GAP: f64 = 120.0;

/// What is wrong with an element. Its reader adds where.
pub type Fault = String;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum ArcRole {
    Input,
    Output,
    Inhibitor,
    /// Needs the tokens and leaves them.
    Test,
}

#[derive(Clone, PartialEq)]
pub struct Link {
    pub place: usize,
    pub transition: usize,
    pub role: ArcRole,
    pub weight: u32,
    pub bends: Vec<Point>,
    pub copy: usize,
}

/// A node, and which of its copies is meant.
#[derive(Clone, Copy)]
pub struct ArcEnd {
    pub node: Node,
    pub copy: usize,
}

#[derive(Default)]
pub struct NetDraft {
    /// Without arcs. Its ids may clash.
    pub net: Net,
    pub notes: Notes,
    /// Tokens by place. The places that it leaves out end empty.
    pub final_marking: Vec<(usize, u32)>,
    links: Vec<Link>,
    exponential: Vec<usize>,
    bottom: Option<f64>,
    /// Each arc will spell out the ids of its ends, which some formats do not.
    arc_bytes: usize,
}

impl From<Node> for ArcEnd {
    fn from(node: Node) -> Self {
        Self { node, copy: 0 }
    }
}

impl Link {
    /// `role` is that of an arc from a place; an arc from a transition is an output.
    pub fn between(from: ArcEnd, to: ArcEnd, role: ArcRole, weight: u32) -> Result<Self, Fault> {
        let (place, transition, role, copy) = match (from.node, to.node, role) {
            (Node::Place(place), Node::Transition(transition), _) => (place, transition, role, from.copy),
            (Node::Transition(transition), Node::Place(place), ArcRole::Input) => {
                (place, transition, ArcRole::Output, to.copy)
            }
            (Node::Transition(transition), Node::Place(place), ArcRole::Test) => (place, transition, role, to.copy),
            (Node::Transition(_), Node::Place(_), _) => return Err("an inhibitor arc must start at a place".into()),
            (Node::Place(_), ..) => return Err("the arc joins two places".into()),
            (Node::Transition(_), ..) => return Err("the arc joins two transitions".into()),
        };
        if weight == 0 {
            return Err("the weight of an arc must be at least 1".into());
        }
        Ok(Self { place, transition, role, weight, bends: Vec::new(), copy })
    }
}

impl NetDraft {
    pub fn place(&mut self, place: Place) -> Result<usize, Fault> {
        self.reach(place.position);
        self.net.places.push(place);
        self.check_size().map(|()| self.net.places.len() - 1)
    }

    pub fn transition(&mut self, transition: Transition) -> Result<usize, Fault> {
        self.reach(transition.position);
        self.net.transitions.push(transition);
        self.check_size().map(|()| self.net.transitions.len() - 1)
    }

    pub fn link(&mut self, link: Link) -> Result<(), Fault> {
        self.arc_bytes += self.net.places[link.place].id.len() + self.net.transitions[link.transition].id.len();
        if self.arc_bytes > limits::FILE_BYTES {
            return Err("the names are so long that the net is larger than the limit of 32 MB".into());
        }
        self.links.push(link);
        self.check_size()
    }

    /// A further spot for a node that exists. Only a place that has a position is drawn more than once.
    pub fn copy(&mut self, node: Node, at: Option<Point>) -> ArcEnd {
        self.reach(at);
        match (node, at) {
            (Node::Place(place), Some(at)) if self.net.places[place].position.is_some() => {
                self.net.places[place].copies.push(at);
                ArcEnd { node, copy: self.net.places[place].copies.len() }
            }
            _ => node.into(),
        }
    }

    pub fn annotate(&mut self, text: &str, position: Option<Point>) {
        if let Some(position) = position.filter(|_| !text.is_empty() && self.net.annotations.len() < limits::NODES) {
            self.reach(Some(position));
            self.net.annotations.push(Annotation { text: text.to_owned(), position });
        }
    }

    /// The origin for the next page of the file, so that it is drawn under those before it.
    pub fn next_sheet(&self) -> Point {
        Point::new(0.0, self.bottom.map_or(0.0, |bottom| bottom + SHEET_GAP))
    }

    pub fn reach(&mut self, point: Option<Point>) {
        if let Some(Point { y, .. }) = point {
            self.bottom = Some(self.bottom.map_or(y, |bottom| bottom.max(y)));
        }
    }

    pub fn is_same_net(&self, other: &Self) -> bool {
        self.net == other.net && self.links == other.links
    }

    fn check_size(&self) -> Result<(), Fault> {
        BadInput::check_size(self.net.places.len() + self.net.transitions.len(), self.links.len())
            .map_err(|limit| limit.to_string().replacen("The", "the", 1).trim_end_matches('.').to_owned())
    }

    /// Notes something about a transition.
    pub fn remark(&mut self, text: &str, transition: usize) {
        self.notes.about(text, self.net.transitions[transition].name());
    }

    /// The delay becomes the largest lower bound that the transition is given.
    pub fn interval(&mut self, transition: usize, lower: f64, open: bool, has_upper: bool) -> Result<(), Fault> {
        let delay = Time::delay(lower).map_err(|reason| format!("the delay {reason}"))?;
        if !self.net.transitions[transition].controllable {
            if has_upper || lower > 0.0 {
                self.remark("The time bounds of uncontrollable transitions were dropped", transition);
            }
            return Ok(());
        }
        if has_upper {
            self.remark("Upper time bounds were dropped, and the lower bound is the delay", transition);
        }
        if open {
            self.remark("Open lower bounds were read as closed", transition);
        }
        if delay.as_f64() != lower {
            self.remark("Delays were rounded to six decimals", transition);
        }
        let timed = &mut self.net.transitions[transition];
        timed.delay = timed.delay.max(delay);
        Ok(())
    }

    /// `None` is a rate that is not a constant.
    pub fn exponential(&mut self, transition: usize, rate: Option<f64>) {
        let timed = &mut self.net.transitions[transition];
        (timed.controllable, timed.rate) = (false, rate);
        self.remark("Exponential transitions became uncontrollable, with their rate", transition);
        match rate {
            Some(rate) if Time::delay(1.0 / rate).is_ok() => self.exponential.push(transition),
            Some(_) => {}
            None => self.remark("Rates that are not constants were dropped", transition),
        }
    }

    /// Each token that enables an exponential transition is served at its rate.
    pub fn infinite_server(&mut self, transition: usize) {
        self.net.transitions[transition].per_token = true;
        self.remark("Infinite servers became a rate for each token", transition);
    }

    pub fn give_to_environment(&mut self, transition: usize) {
        self.net.transitions[transition].controllable = false;
        self.remark("The environment's transitions became uncontrollable, with no rate", transition);
    }

    pub fn drop_priority(&mut self, transition: usize) {
        self.remark("Priorities and firing weights were dropped", transition);
    }

    /// The net, and the ids of the transitions that were exponential.
    pub fn finish(mut self, notes: &mut Notes) -> (Net, Vec<String>) {
        self.separate_ids();
        let links = self.merged_links();
        let mut net = self.net;
        let arc = |Link { place, transition, role, weight, bends, copy }| {
            let (place, transition) = (&net.places[place].id, &net.transitions[transition].id);
            let (from, to) = if role == ArcRole::Output { (transition, place) } else { (place, transition) };
            let kind = if role == ArcRole::Inhibitor { ArcKind::Inhibitor } else { ArcKind::Normal };
            Arc { weight, kind, bends, copy, ..Arc::new(from, to) }
        };
        net.arcs = links.into_iter().map(arc).collect();
        if self.final_marking.iter().any(|&(_, tokens)| tokens > 0) {
            let (known, empty) = (net.target.clone(), (0..net.places.len()).map(|place| (place, 0)));
            for (place, tokens) in empty.chain(self.final_marking) {
                net.target.insert(net.places[place].id.clone(), tokens);
            }
            if net.target != known {
                self.notes.say("The final marking became the target.");
            }
        }
        if !self.exponential.is_empty() && net.transitions.iter().any(|transition| transition.controllable) {
            self.notes.say("The other transitions became controllable, with no priority over the exponential ones.");
        }
        notes.append(self.notes);
        let exponential = self.exponential.iter().map(|&transition| net.transitions[transition].id.clone()).collect();
        (net, exponential)
    }

    /// Other tools let a place and a transition, or nodes of two components, share a name.
    fn separate_ids(&mut self) {
        let places = self.net.places.iter_mut().map(|place| (&mut place.id, &mut place.label));
        let transitions = self.net.transitions.iter_mut().map(|transition| (&mut transition.id, &mut transition.label));
        let mut ids = Ids::default();
        let repeated: Vec<_> = places.chain(transitions).filter(|(id, _)| !ids.reserve(id)).collect();
        for (id, label) in repeated {
            self.notes.about("Nodes that share a name were given ids of their own", id);
            label.get_or_insert_with(|| id.clone());
            *id = ids.claim(id);
        }
    }

    /// One arc for each pair of nodes and role, with every test arc turned into a loop.
    fn merged_links(&mut self) -> Vec<Link> {
        let (tests, plain): (Vec<_>, Vec<_>) = self.links.drain(..).partition(|link| link.role == ArcRole::Test);
        let mut merged = Merged::default();
        for link in plain {
            let (transition, role) = (link.transition, link.role);
            let (weight, slot) = (link.weight, merged.weight(link));
            if *slot > 0 {
                self.remark("Parallel arcs were joined into one", transition);
            }
            *slot =
                if role == ArcRole::Inhibitor && *slot > 0 { weight.min(*slot) } else { slot.saturating_add(weight) };
        }
        for test in tests {
            self.remark("Test arcs became loops, which restart the clocks that share their place", test.transition);
            let taken = merged.weight(Link { role: ArcRole::Input, ..test.clone() });
            let borrowed = test.weight.saturating_sub(*taken);
            *taken += borrowed;
            if borrowed > 0 {
                let given = merged.weight(Link { role: ArcRole::Output, bends: Vec::new(), ..test });
                *given = given.saturating_add(borrowed);
            }
        }
        merged.links
    }
}

#[derive(Default)]
struct Merged {
    links: Vec<Link>,
    index: FxHashMap<(usize, usize, ArcRole), usize>,
}

impl Merged {
    /// The weight so far of the arc that `link` belongs to: 0 for a new one.
    fn weight(&mut self, link: Link) -> &mut u32 {
        let index = *self.index.entry((link.place, link.transition, link.role)).or_insert(self.links.len());
        if index == self.links.len() {
            self.links.push(Link { weight: 0, ..link });
        }
        &mut self.links[index].weight
    }
}

/// A number of tokens, a weight or a capacity.
pub fn count(value: Option<f64>, what: &str, text: &str) -> Result<u32, Fault> {
    match value {
        Some(value) if value > f64::from(limits::TOKENS) => {
            Err(format!("the {what} is over the limit of 1,000,000,000"))
        }
        Some(value) if value >= 0.0 && value.fract() == 0.0 => Ok(value as u32),
        _ => Err(format!("the {what} {} is not a fixed whole number of 0 or more", quoted(text))),
    }
}

pub fn cannot_represent(what: &str) -> Fault {
    format!("this net has {what}, which PetriPilot cannot represent")
}

pub fn colours() -> Fault {
    cannot_represent("coloured tokens") + ". Unfold the colours to a place/transition net first"
}

/// Other tools give nodes automatic names such as `t3`, and keep the telling one in a label.
pub fn is_automatic(name: &str) -> bool {
    name.strip_prefix(['p', 't']).is_some_and(|number| number.parse::<u32>().is_ok())
}
