//! The link that the Share dialog offers.

use crate::formats::link::{Opening, Recording, Shown};
use crate::schedule::Method;
use crate::service::LinkJob;
use crate::session::base::{Context, Dialog, Query, Same, Version};
use crate::session::feature::Feature;
use crate::session::run::{Played, Runs, Solved};
use crate::timed::Firing;

#[derive(Default)]
pub struct Sharing {
    pub opening: Opening,
    /// By the version of the net and the run on screen.
    pub data: Query<(Version, Option<Same<Played>>), LinkJob>,
}

pub enum ShareMessage {
    Open,
    SetOpening(Opening),
}

impl Feature for Sharing {
    type Message = ShareMessage;

    fn update(&mut self, message: ShareMessage, cx: &mut Context, runs: &mut Runs) {
        match message {
            ShareMessage::Open => {
                self.opening =
                    Opening { run: runs.current(cx).is_some() || runs.playback.played(cx).is_some(), read_only: false };
                cx.panes.dialog = Some(Dialog::Share);
            }
            ShareMessage::SetOpening(opening) => self.opening = opening,
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        if !cx.is_open(Dialog::Share) {
            return self.data = Query::default();
        }
        let (revision, plan, disturbed) = (cx.revision(), runs.plan_on_screen(cx), runs.disturbed_on_screen(cx));
        self.data.follow(cx, (cx.workspace.version(), runs.playback.played(cx)), |_| {
            let options = plan.as_ref().map_or(&runs.options, |plan| &plan.options).clone();
            let repeats = |plan: &Solved| plan.label == options.describe() && options.method_used() != Method::Best;
            let is_needed = disturbed.is_some() || plan.as_ref().is_some_and(|plan| !repeats(plan));
            let disturbed =
                disturbed.map(|run| Recording { label: run.label.clone(), firings: run.trajectory.firings.clone() });
            let plan = plan.and_then(|plan| {
                Some(Recording { firings: plan.schedule.trajectory()?.firings.clone(), label: plan.label.clone() })
            });
            // A result that began with events of the token game is no plan.
            let is_ordered = |firing: &Firing| revision.net.transitions[firing.transition].controllable;
            let plan = plan.filter(|plan| plan.firings.iter().all(is_ordered));
            let shown = (is_needed && (plan.is_some() || disturbed.is_some())).then_some(Shown { plan, disturbed });
            LinkJob { net: revision.to_net(), options, shown }
        });
    }
}
