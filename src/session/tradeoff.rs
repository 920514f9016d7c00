//! What safety costs in time: the front of makespan against risk, and the highest acceptable risk.

use super::base::{Context, Revision, Tab, Task};
use super::feature::Feature;
use super::run::Runs;
use crate::schedule::best::Tradeoff;
use crate::schedule::{Method, Objective, Options, Outcome, Schedule};
use crate::service::{Failure, TradeoffJob};

#[derive(Default)]
pub struct Front {
    pub revision: Revision,
    pub search: Task<TradeoffJob>,
    pub found: Tradeoff,
    pub failure: Option<Failure>,
}

pub enum TradeoffMessage {
    Search,
    Stop,
    /// The position of a point.
    Play(usize),
    /// Runs with this highest risk.
    SetLimit(Option<f64>),
}

impl Feature for Front {
    type Message = TradeoffMessage;

    fn update(&mut self, message: TradeoffMessage, cx: &mut Context, runs: &mut Runs) {
        match message {
            TradeoffMessage::Search => {
                let search = cx.start(TradeoffJob { net: cx.revision().to_net(), options: runs.options.clone() });
                *self = Self { revision: cx.revision(), search, ..Self::default() };
            }
            TradeoffMessage::Stop => self.search.cancel(),
            TradeoffMessage::Play(index) => self.play(cx, runs, index),
            TradeoffMessage::SetLimit(limit) => {
                runs.options.max_risk = limit;
                runs.start(cx);
            }
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        if cx.is_shown(Tab::Tradeoff) && !cx.is_current(&self.revision) {
            self.update(TradeoffMessage::Search, cx, runs);
        }
        self.search.progress().into_iter().for_each(|found| self.found = found);
        match self.search.answer() {
            Some(Ok(found)) => self.found = found,
            Some(Err(failure)) => self.failure = Some(failure),
            None => {}
        }
    }
}

impl Front {
    fn play(&self, cx: &mut Context, runs: &mut Runs, index: usize) {
        let Some(point) = self.found.points.get(index).filter(|_| cx.is_current(&self.revision)) else { return };
        let options = Options {
            method: Method::Best,
            robust: false,
            objective: Objective::Makespan,
            max_risk: point.risk.exact,
            ..runs.options.clone()
        };
        let (optimal, outcome) = (self.found.complete, Outcome::Reached(point.clone()));
        let lower_bound = optimal.then_some(point.makespan);
        let schedule = Schedule { lower_bound, optimal, ..outcome.into() };
        let label = format!("{}, plan {} of {}", Tab::Tradeoff.title(), index + 1, self.found.points.len());
        runs.present(cx, options, schedule, label);
        cx.show(Tab::Result);
    }
}
