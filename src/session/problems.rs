//! The live list of problems in the open net.

use super::base::{Context, Control, Effect, Mode, Revision, Tab, Task, Timer, Version};
use super::feature::Feature;
use super::run::Runs;
use crate::analysis::problems::{Problem, at_a_glance, in_the_drawing};
use crate::editor::split::split;
use crate::net::Net;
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
    /// The positions of transitions that loop on a pool.
    Split(Vec<usize>),
}

impl Feature for Problems {
    type Message = ProblemsMessage;

    fn update(&mut self, message: ProblemsMessage, cx: &mut Context, _: &mut Runs) {
        let control = match message {
            ProblemsMessage::EditRule(rule) => Control::Rule(rule),
            ProblemsMessage::SetTarget => Control::TargetChooser,
            ProblemsMessage::Split(transitions) => {
                let split_all = |net: &mut Net| transitions.iter().try_for_each(|&transition| split(net, transition));
                if let Err(error) = cx.workspace.with_editor(|editor| editor.try_edit(split_all)) {
                    cx.complain("The transitions cannot be split.", error.0);
                }
                return;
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
