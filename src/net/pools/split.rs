//! Splitting each step that loops on a pool into a start and a finish, so that it holds its token meanwhile.
//!
//! Tokens at work then lie in a new place. Whatever looked at them where they were looks there too: breakdowns, rules,
//! inhibitor arcs and the target. A capacity does not, since a part at a machine has left its buffer.

use rustc_hash::FxHashMap;

use super::find::Pool;
use crate::net::ids::Ids;
use crate::net::{Arc, ArcKind, Net, Place, Time, Transition, limits, rules};

/// Positions in the net. The new nodes have no spot on the canvas yet.
pub struct Split {
    /// Takes the inputs at once.
    pub start: usize,
    pub busy: usize,
    /// The old step, with its name, delay and outputs.
    pub finish: usize,
    /// What can strike it while it is busy.
    pub breakdowns: Vec<usize>,
}

/// The arcs of one transition.
#[derive(Default)]
struct Arcs {
    inputs: Vec<Arc>,
    inhibitors: Vec<Arc>,
    outputs: Vec<Arc>,
}

struct Splitter<'a> {
    net: &'a mut Net,
    ids: Ids,
    /// By transition, as they were.
    arcs: FxHashMap<String, Arcs>,
    /// By place, the busy places whose tokens each stand for so many of its own.
    at_work: FxHashMap<String, Vec<(String, u32)>>,
}

pub fn split(net: &mut Net, pool: &Pool) -> Vec<Split> {
    let mut splitter = Splitter::new(net);
    let mut splits: Vec<Split> = pool.steps.iter().map(|&step| splitter.start(step)).collect();
    splitter.rewire(&splits);
    let threats: Vec<usize> =
        (0..splitter.net.transitions.len()).filter(|&index| !splitter.net.transitions[index].controllable).collect();
    for threat in threats {
        splitter.spread(threat, &mut splits);
    }
    splitter.watch_busy_places(&splits);
    splits
}

fn weight(arcs: &[Arc], place: &str) -> u32 {
    arcs.iter().find(|arc| arc.from == place || arc.to == place).map_or(0, |arc| arc.weight)
}

impl Arcs {
    /// The arcs of this threat's twin `id`, which breaks off the step `held`. What it does not take goes back.
    fn striking(&self, held: &Self, busy: &str, id: &str) -> Vec<Arc> {
        let mut arcs = vec![Arc::new(busy, id)];
        for arc in &self.inputs {
            let weight = arc.weight.saturating_sub(weight(&held.inputs, &arc.from));
            arcs.extend((weight > 0).then(|| Arc { to: id.to_owned(), weight, ..arc.clone() }));
        }
        let mut outputs: Vec<Arc> = self.outputs.iter().map(|arc| Arc { from: id.to_owned(), ..arc.clone() }).collect();
        for arc in &held.inputs {
            let weight = arc.weight.saturating_sub(weight(&self.inputs, &arc.from));
            match outputs.iter_mut().find(|output| output.to == arc.from) {
                Some(output) => output.weight += weight,
                None => outputs.extend((weight > 0).then(|| Arc { weight, copy: arc.copy, ..Arc::new(id, &arc.from) })),
            }
        }
        arcs.append(&mut outputs);
        arcs.extend(self.inhibitors.iter().map(|arc| Arc { to: id.to_owned(), ..arc.clone() }));
        arcs
    }
}

impl<'a> Splitter<'a> {
    fn new(net: &'a mut Net) -> Self {
        let mut arcs: FxHashMap<String, Arcs> =
            net.transitions.iter().map(|t| (t.id.clone(), Arcs::default())).collect();
        for arc in &net.arcs {
            let straight = Arc { bends: Vec::new(), ..arc.clone() };
            match (arcs.get_mut(&arc.to), arc.kind) {
                (Some(own), ArcKind::Normal) => own.inputs.push(straight),
                (Some(own), ArcKind::Inhibitor) => own.inhibitors.push(straight),
                (None, _) => arcs.entry(arc.from.clone()).or_default().outputs.push(straight),
            }
        }
        let mut ids = Ids::default();
        net.nodes().for_each(|node| _ = ids.reserve(net.id(node)));
        Self { net, ids, arcs, at_work: FxHashMap::default() }
    }

    fn start(&mut self, finish: usize) -> Split {
        let whole = self.net.transitions[finish].clone();
        let label = |part: &str| whole.label.as_ref().map(|label| format!("{label} {part}"));
        let [id, busy] = ["start", "busy"].map(|part| self.ids.claim(&format!("{}_{part}", whole.id)));
        let Arcs { inputs, outputs, .. } = &self.arcs[&whole.id];
        for input in inputs {
            self.at_work.entry(input.from.clone()).or_default().push((busy.clone(), input.weight));
            if self.net.target.contains_key(&input.from) && weight(outputs, &input.from) < input.weight {
                self.net.target.insert(busy.clone(), 0);
            }
        }
        self.net.places.push(Place { label: label("busy"), ..Place::new(busy) });
        let (label, delay) = (label("start"), Time::ZERO);
        self.net.transitions.push(Transition { id, label, delay, position: None, label_offset: None, ..whole });
        Split { start: self.net.transitions.len() - 1, busy: self.net.places.len() - 1, finish, breakdowns: Vec::new() }
    }

    fn rewire(&mut self, splits: &[Split]) {
        let Net { places, transitions, arcs, .. } = &mut *self.net;
        let starts: FxHashMap<&str, &String> =
            splits.iter().map(|split| (&*transitions[split.finish].id, &transitions[split.start].id)).collect();
        for arc in arcs.iter_mut() {
            if let Some(start) = starts.get(&*arc.to) {
                arc.to.clone_from(start);
                arc.bends.clear();
            } else if starts.contains_key(&*arc.from) {
                arc.bends.clear();
            }
        }
        for Split { start, busy, finish, .. } in splits {
            let busy = &places[*busy].id;
            arcs.extend([Arc::new(&transitions[*start].id, busy), Arc::new(busy, &transitions[*finish].id)]);
        }
    }

    /// Lets a threat to a step's inputs strike them at work too.
    fn spread(&mut self, threat: usize, splits: &mut [Split]) {
        let (whole, mut earlier) = (self.net.transitions[threat].clone(), Vec::new());
        for split in splits.iter_mut() {
            let (step, busy) = (self.net.transitions[split.finish].clone(), self.net.places[split.busy].id.clone());
            let is_held = |arc: &Arc| weight(&self.arcs[&step.id].inputs, &arc.from) > 0;
            // Past the limit, the net is refused as a whole.
            if !self.arcs[&whole.id].inputs.iter().any(is_held) || self.net.arcs.len() > limits::ARCS {
                continue;
            }
            let id = self.ids.claim(&format!("{}_at_{}", whole.id, step.id));
            let (own, held) = (&self.arcs[&whole.id], &self.arcs[&step.id]);
            let mut arcs = own.striking(held, &busy, &id);
            arcs.extend(self.inhibitors_at_work(&own.inhibitors, &id));

            // Each machine of a pool breaks down by itself. Any other rate that counted once still does.
            let is_lent = |arc: &Arc| weight(&held.inputs, &arc.from) > 0 && weight(&held.outputs, &arc.from) > 0;
            let per_token = whole.per_token || own.inputs.iter().any(is_lent);
            self.net.transitions[threat].per_token |= per_token;
            if let ([only], false) = (&own.inputs[..], per_token) {
                let first = Arc { to: id.clone(), ..only.clone() };
                let rivals = earlier.iter().map(|other| Arc::new(other, &id)).chain([first]);
                for rival in rivals.map(|arc| Arc { kind: ArcKind::Inhibitor, ..arc }) {
                    match arcs.iter_mut().find(|arc| (&arc.from, arc.kind) == (&rival.from, rival.kind)) {
                        Some(arc) => arc.weight = arc.weight.min(rival.weight),
                        None => arcs.push(rival),
                    }
                }
                earlier.push(busy);
            }
            let label =
                whole.label.as_ref().or(step.label.as_ref()).map(|_| format!("{} at {}", whole.name(), step.name()));
            self.net.arcs.append(&mut arcs);
            self.net.transitions.push(Transition {
                id,
                label,
                per_token,
                position: None,
                label_offset: None,
                ..whole.clone()
            });
            split.breakdowns.push(self.net.transitions.len() - 1);
        }
    }

    /// An inhibitor arc from a place also comes from the places where its tokens are at work.
    fn inhibitors_at_work(&self, inhibitors: &[Arc], transition: &str) -> Vec<Arc> {
        let mut found: Vec<Arc> = Vec::new();
        for arc in inhibitors {
            for (busy, each) in self.at_work.get(&arc.from).into_iter().flatten() {
                let weight = arc.weight.div_ceil(*each);
                match found.iter_mut().find(|other| other.from == *busy) {
                    Some(other) => other.weight = other.weight.min(weight),
                    None => found.push(Arc { weight, kind: ArcKind::Inhibitor, ..Arc::new(busy, transition) }),
                }
            }
        }
        found
    }

    fn watch_busy_places(&mut self, splits: &[Split]) {
        let transitions = &self.net.transitions;
        let mut added = Vec::new();
        for (index, transition) in transitions.iter().enumerate() {
            let Some(own) = self.arcs.get(&transition.id).filter(|own| !own.inhibitors.is_empty()) else { continue };
            let inhibited = splits.iter().find(|split| split.finish == index).map_or(index, |split| split.start);
            added.extend(self.inhibitors_at_work(&own.inhibitors, &transitions[inhibited].id));
        }
        self.net.arcs.append(&mut added);
        for rule in &mut self.net.rules {
            *rule = rules::count_also(rule, &|id| self.at_work.get(id).map_or(&[], Vec::as_slice));
        }
    }
}
