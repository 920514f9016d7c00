//! Makespan and risk for a range of values of one number of the net.

use crate::net::{Net, Node};
use crate::schedule::sweep::{self, Knob, Quantity, Sample};
use crate::schedule::{Method, Options};
use crate::service::SweepJob;
use crate::session::base::{Context, Revision, Task};
use crate::session::feature::Feature;
use crate::session::run::Runs;

const SECONDS_FOR_EACH_BEST: f64 = 1.0;

#[derive(Default)]
pub struct Sweeping {
    /// What the user chose, by name, with its first value, last value and step.
    choice: Option<(String, [f64; 3])>,
    pub best: bool,
    pub problems: Vec<String>,
    pub swept: Option<Swept>,
    pub working: Task<SweepJob>,
}

pub struct Swept {
    pub revision: Revision,
    pub name: String,
    pub method: String,
    pub values: Vec<f64>,
    pub samples: Vec<Sample>,
}

pub enum SweepMessage {
    /// With its range, or else the usual one.
    Choose(Knob, Option<[f64; 3]>),
    SetBest(bool),
    Start,
    Cancel,
}

impl Feature for Sweeping {
    type Message = SweepMessage;

    fn update(&mut self, message: SweepMessage, cx: &mut Context, runs: &mut Runs) {
        match message {
            SweepMessage::Choose(knob, range) if Knob::all(cx.net()).contains(&knob) => {
                self.choice = Some((knob.name(cx.net()), range.unwrap_or_else(|| usual_range(cx.net(), knob))));
            }
            // A field may commit after its node has gone.
            SweepMessage::Choose(..) => {}
            SweepMessage::SetBest(best) => self.best = best,
            SweepMessage::Start => self.start(cx, runs.options.clone()),
            SweepMessage::Cancel => self.working.cancel(),
        }
    }

    fn follow(&mut self, _: &mut Context, _: &mut Runs) {
        self.swept.iter_mut().for_each(|swept| swept.samples.extend(self.working.progress()));
        if let Some(Err(failure)) = self.working.answer() {
            self.problems = failure.0;
        }
    }
}

impl Sweeping {
    /// The user's choice if the net still has it, and else the tokens of the place that most arcs share.
    pub fn choice(&self, net: &Net, knobs: &[Knob]) -> Option<(Knob, [f64; 3])> {
        let find = |(name, range): &(String, _)| Some((*knobs.iter().find(|knob| knob.name(net) == *name)?, *range));
        self.choice.as_ref().and_then(find).or_else(|| {
            let (index, mut arcs) = (net.index(), vec![0; net.places.len()]);
            for end in net.arcs.iter().flat_map(|arc| [&arc.from, &arc.to]) {
                if let Some(&Node::Place(place)) = index.get(end.as_str()) {
                    arcs[place] += 1;
                }
            }
            let place = (0..arcs.len()).rev().max_by_key(|&place| (net.places[place].tokens > 0, arcs[place]))?;
            let knob = Knob { quantity: Quantity::Tokens, index: place };
            Some((knob, usual_range(net, knob)))
        })
    }

    fn start(&mut self, cx: &mut Context, mut options: Options) {
        let revision = cx.revision();
        let Some((knob, range)) = self.choice(&revision.net, &Knob::all(&revision.net)) else { return };
        let values = match sweep::values(knob.quantity, range) {
            Ok(values) => values,
            Err(problem) => return self.problems = vec![problem],
        };
        if self.best {
            options = Options { method: Method::Best, time_limit: SECONDS_FOR_EACH_BEST, ..options };
        }
        let (name, method) = (knob.name(&revision.net), options.describe());
        self.working = cx.start(SweepJob { net: revision.to_net(), options, knob, values: values.clone() });
        (self.swept, self.problems) = (Some(Swept { revision, name, method, values, samples: Vec::new() }), Vec::new());
    }
}

fn usual_range(net: &Net, knob: Knob) -> [f64; 3] {
    match knob.value(net).filter(|&value| value > 0.0) {
        now if knob.quantity.is_whole() => [now.map_or(1.0, |now| (now - 2.0).max(1.0)), now.unwrap_or(1.0) + 3.0, 1.0],
        Some(now) => [now / 2.0, now * 2.0, now / 4.0],
        None if knob.quantity == Quantity::Rate => [0.0, 0.1, 0.02],
        None => [0.0, 5.0, 1.0],
    }
}
