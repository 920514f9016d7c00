//! The live list of problems in the open net.

use super::base::{Context, Control, Effect, Mode, Notice, Offer, Revision, Tab, Task, Timer, Version};
use super::feature::Feature;
use super::run::Runs;
use crate::analysis::problems::{Problem, at_a_glance, in_the_drawing};
use crate::editor::split::split;
use crate::net::Net;
use crate::net::pools::{self, Pool};
use crate::net::words::excerpt;
use crate::service::BalanceJob;

/// The solver is asked once the edits pause.
const PAUSE_MS: u32 = 300;

#[derive(Default)]
pub struct Problems {
    pub revision: Revision,
    pub list: Vec<Problem>,
    /// The version of the drawing that the list speaks of.
    seen: Version,
    pause: Timer,
    solver: Task<BalanceJob>,
}

pub enum ProblemsMessage {
    /// Leads to the form for a problem that is not on the canvas.
    EditRule(usize),
    SetTarget,
    /// The steps that loop on the place at this position.
    Split(usize),
    SplitAndRun(usize),
}

impl Feature for Problems {
    type Message = ProblemsMessage;

    fn update(&mut self, message: ProblemsMessage, cx: &mut Context, runs: &mut Runs) {
        let control = match message {
            ProblemsMessage::EditRule(rule) => Control::Rule(rule),
            ProblemsMessage::SetTarget => Control::TargetChooser,
            ProblemsMessage::Split(place) => return split_pool(cx, place),
            ProblemsMessage::SplitAndRun(place) => {
                split_pool(cx, place);
                return runs.start(cx);
            }
        };
        cx.show(Tab::Target);
        cx.outbox.push(Effect::Focus(control));
    }

    fn follow(&mut self, cx: &mut Context, _: &mut Runs) {
        if !cx.is_current(&self.revision) {
            let revision = cx.revision();
            // An empty canvas says what to do by itself.
            let list = if revision.net.nodes().next().is_some() { at_a_glance(&revision.net) } else { Vec::new() };
            let asks = !revision.net.target.is_empty() && cx.mode != Mode::ReadOnly;
            let pause = if asks { cx.sleep(PAUSE_MS) } else { Timer::default() };
            if self.seen.opened == cx.workspace.opened {
                offer_split(cx, &self.revision.net, &list);
            }
            *self = Self { revision, list, pause, ..Self::default() };
        }
        if std::mem::replace(&mut self.seen, cx.workspace.version()) != self.seen {
            self.list.retain(|problem| !matches!(problem, Problem::OnOneSpot(..)));
            self.list.extend(in_the_drawing(cx.net()));
        }
        if self.pause.has_rung() {
            self.solver = cx.start(BalanceJob { net: self.revision.to_net() });
        }
        if let Some(Ok(Some(places))) = self.solver.answer() {
            self.list.insert(0, Problem::TargetOutOfReach(places));
        }
    }
}

fn split_pool(cx: &mut Context, place: usize) {
    if let Some(pool) = pools::looped(cx.net()).into_iter().find(|pool| pool.place == place) {
        cx.edit(|net| split(net, &pool));
    }
}

/// For a pool that has just been given a token.
fn offer_split(cx: &mut Context, old: &Net, problems: &[Problem]) {
    let net = cx.net().clone();
    let has_grown = |pool: &Pool| {
        let place = &net.places[pool.place];
        old.places.get(pool.place).is_some_and(|old| old.id == place.id && old.tokens < place.tokens)
    };
    for problem in problems {
        if let Problem::SharedPool(pool) = problem
            && has_grown(pool)
        {
            let (details, offers) = (vec![pool.warning(&net)], vec![Offer::SplitPool(pool.place)]);
            let question = Notice::new(format!("Is this one more “{}”?", excerpt(net.places[pool.place].name())));
            cx.notices.show(Notice { details, offers, about: Some(cx.revision()), ..question });
        }
    }
}
