//! Makespan and risk for a range of values of one number of the net.

use crate::net::{Net, Node};
use crate::schedule::sweep::{self, Knob, Quantity, Sweep};
use crate::schedule::{Method, Options};
use crate::service::SweepJob;
use crate::session::base::{Context, Revision, Task};
use crate::session::feature::Feature;
use crate::session::run::Runs;

const SECONDS_FOR_EACH_BEST: f64 = 1.0;
pub const RUNS: u32 = 200;

#[derive(Default)]
pub struct Sweeping {
    /// What the user chose, by name, with its first value, last value and step.
    choice: Option<(String, [f64; 3])>,
    pub best: bool,
    pub problems: Vec<String>,
    pub simulates: bool,
    pub swept: Option<Sweep>,
    /// Of the net that was swept.
    pub revision: Revision,
    pub is_done: bool,
    pub working: Task<SweepJob>,
}

pub enum SweepMessage {
    /// With its range, or else the usual one.
    Choose(Knob, Option<[f64; 3]>),
    SetBest(bool),
    SetSimulates(bool),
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
            SweepMessage::SetSimulates(simulates) => self.simulates = simulates,
            SweepMessage::Start => self.start(cx, runs.options.clone()),
            SweepMessage::Cancel => self.working.cancel(),
        }
    }

    fn follow(&mut self, _: &mut Context, _: &mut Runs) {
        self.swept = self.working.progress().pop().or(self.swept.take());
        match self.working.answer() {
            Some(Ok(sweep)) => (self.swept, self.is_done) = (Some(sweep), true),
            Some(Err(failure)) => self.problems = failure.0,
            None => {}
        }
    }
}

impl Sweeping {
    /// The sweep, if it is done and holds for the open net.
    pub fn current(&self, cx: &Context) -> Option<&Sweep> {
        self.swept.as_ref().filter(|_| self.is_done && cx.is_current(&self.revision))
    }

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

    fn start(&mut self, cx: &mut Context, options: Options) {
        let revision = cx.revision();
        let Some((knob, range)) = self.choice(&revision.net, &Knob::all(&revision.net)) else { return };
        let values = match sweep::values(knob.quantity, range) {
            Ok(values) => values,
            Err(problem) => return self.problems = vec![problem],
        };
        let options = match self.best {
            true => Options { method: Method::Best, time_limit: SECONDS_FOR_EACH_BEST, ..options },
            false => Options { method: Method::Refined, ..options },
        };
        let has_chance = revision.net.transitions.iter().any(|transition| !transition.controllable);
        let runs = if self.simulates && has_chance { RUNS } else { 0 };
        self.working = cx.start(SweepJob { net: revision.to_net(), options, knob, values, runs });
        (self.swept, self.revision, self.is_done, self.problems) = (None, revision, false, Vec::new());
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
