//! Plays a sequence of firings on the net, with no regard to time: a verdict's witness, or why no supervisor exists.

use super::base::{Context, Owner, Revision, Tab, Timer};
use super::feature::Feature;
use super::run::Runs;
use crate::analysis::properties::Counterexample;
use crate::net::ArcKind;
use crate::net::Node::{Place, Transition};
use crate::picture::net::Overlay;
use crate::timed::TransitionIx;

const TICK_MS: u32 = 40;
/// A firing takes this many ticks, unless the whole sequence would then take more than `MOST_TICKS`.
const TICKS_A_FIRING: f64 = 16.0;
const MOST_TICKS: f64 = 200.0;

#[derive(Default)]
pub struct WitnessPlayer {
    pub showing: Option<Showing>,
    tick: Timer,
}

pub struct Showing {
    pub title: &'static str,
    pub witness: Counterexample,
    /// It ends with the tab that it was started from.
    pub tab: Tab,
    revision: Revision,
    /// In firings.
    position: f64,
}

pub enum WitnessMessage {
    Play(Tab, &'static str, Counterexample),
    /// Pauses just after that many firings.
    Seek(usize),
    Stop,
}

impl Feature for WitnessPlayer {
    type Message = WitnessMessage;

    fn update(&mut self, message: WitnessMessage, cx: &mut Context, _: &mut Runs) {
        match message {
            WitnessMessage::Play(tab, title, witness) => {
                self.showing = Some(Showing { title, witness, tab, revision: cx.revision(), position: 0.0 });
                self.move_to(cx, 0.0, true);
            }
            WitnessMessage::Seek(firings) => self.move_to(cx, firings as f64, false),
            WitnessMessage::Stop => self.stop(cx),
        }
    }

    fn follow(&mut self, cx: &mut Context, _: &mut Runs) {
        let Some(Showing { witness, tab, revision, position, .. }) = &self.showing else { return };
        if !cx.is_current(revision) || !cx.is_shown(*tab) || !cx.stage.is_held_by(Owner::Witness) {
            self.stop(cx);
        } else if self.tick.has_rung() {
            let stride = (witness.firings.len() as f64 / MOST_TICKS).max(1.0 / TICKS_A_FIRING);
            self.move_to(cx, position + stride, true);
        }
    }
}

impl WitnessPlayer {
    fn move_to(&mut self, cx: &mut Context, position: f64, and_play: bool) {
        let Some(showing) = &mut self.showing else { return };
        showing.position = position.min(showing.witness.firings.len() as f64);
        let (done, rest) = showing.witness.firings.split_at(showing.fired());
        let travel = Some(showing.position.fract()).filter(|&share| share > 0.0 && !cx.device.wants_stillness);
        let (marking, firing) = (Some(marking_after(&showing.revision, done)), rest.first().copied().zip(travel));
        cx.stage.show(Owner::Witness, Overlay { marking, firing, ..Overlay::default() });
        cx.stage.light(if rest.is_empty() { showing.witness.nodes() } else { Vec::new() });
        self.tick = if and_play && !rest.is_empty() { cx.sleep(TICK_MS) } else { Timer::default() };
    }

    fn stop(&mut self, cx: &mut Context) {
        if self.showing.take().is_some_and(|showing| cx.stage.overlay.lit == showing.witness.nodes()) {
            cx.stage.light(Vec::new());
        }
        cx.stage.leave(Owner::Witness);
    }
}

impl Showing {
    pub fn fired(&self) -> usize {
        self.position as usize
    }
}

/// By the arcs alone: a rule may be half typed, and an outdated monitor may lack the tokens.
fn marking_after(revision: &Revision, firings: &[TransitionIx]) -> Vec<u32> {
    let (net, mut times) = (&revision.net, vec![0; revision.net.transitions.len()]);
    firings.iter().for_each(|&transition| times[transition] += 1);
    let (index, mut tokens) = (net.index(), net.places.iter().map(|it| i64::from(it.tokens)).collect::<Vec<_>>());
    for arc in net.arcs.iter().filter(|arc| arc.kind == ArcKind::Normal) {
        match (index.get(arc.from.as_str()), index.get(arc.to.as_str())) {
            (Some(&Place(place)), Some(&Transition(it))) => tokens[place] -= times[it] * i64::from(arc.weight),
            (Some(&Transition(it)), Some(&Place(place))) => tokens[place] += times[it] * i64::from(arc.weight),
            _ => {}
        }
    }
    tokens.into_iter().map(|count| count.clamp(0, u32::MAX.into()) as u32).collect()
}
