use crate::net::Time;
use crate::picture::report::Disturbed;
use crate::schedule::sweep::Sweep;
use crate::service::{ReportExtras, ReportJob};
use crate::session::base::{Context, Dialog, Effect, Task};
use crate::session::feature::Feature;
use crate::session::run::Runs;

#[derive(Default)]
pub struct Reporting {
    writing: Task<ReportJob>,
    pub doing: String,
}

pub enum ReportMessage {
    /// With the sweep on screen, and by pin the bound that is proven. Closing the dialog cancels the work.
    Write(Option<Sweep>, Vec<Option<Time>>),
}

impl Feature for Reporting {
    type Message = ReportMessage;

    fn update(&mut self, ReportMessage::Write(sweep, bounds): ReportMessage, cx: &mut Context, runs: &mut Runs) {
        let Some(plan) = runs.plan_on_screen(cx) else { return };
        let disturbed = runs.disturbed_on_screen(cx).filter(|run| Some(&run.trajectory) != plan.schedule.trajectory());
        let disturbed = disturbed.map(|run| Disturbed {
            trajectory: run.trajectory.clone(),
            ending: run.ending.clone(),
            moved: run.moved_steps(),
        });
        let (net, extras) = (cx.revision().to_net(), ReportExtras { disturbed, sweep, bounds });
        let writing = cx.start(ReportJob {
            net,
            options: plan.options.clone(),
            schedule: plan.schedule.clone(),
            method: plan.label.clone(),
            extras,
        });
        (*self, cx.panes.dialog) = (Self { writing, doing: "Writing the report…".into() }, Some(Dialog::Report));
    }

    fn follow(&mut self, cx: &mut Context, _: &mut Runs) {
        if !cx.is_open(Dialog::Report) {
            return self.writing.cancel();
        }
        self.writing.progress().into_iter().for_each(|doing| self.doing = doing);
        let Some(answer) = self.writing.answer() else { return };
        cx.close_dialog();
        let title = format!("{} report", cx.net().name);
        match answer {
            Ok(text) => cx.outbox.push(Effect::Download { title, extension: "html", media_type: "text/html", text }),
            Err(failure) => cx.complain("The report could not be written.", failure.0),
        }
    }
}
