use crate::service::ReportJob;
use crate::session::base::{Context, Dialog, Effect, Task};
use crate::session::feature::Feature;
use crate::session::run::Runs;

#[derive(Default)]
pub struct Reporting {
    writing: Task<ReportJob>,
    pub doing: String,
}

pub enum ReportMessage {
    /// Closing the dialog cancels the work.
    Write,
}

impl Feature for Reporting {
    type Message = ReportMessage;

    fn update(&mut self, ReportMessage::Write: ReportMessage, cx: &mut Context, runs: &mut Runs) {
        let Some(solved) = runs.current(cx) else { return };
        let (options, schedule, method) = (solved.options.clone(), solved.schedule.clone(), solved.label.clone());
        let writing = cx.start(ReportJob { net: cx.revision().to_net(), options, schedule, method });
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
