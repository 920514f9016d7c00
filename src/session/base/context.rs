use std::rc::Rc;

use super::effect::{Effect, JobId, TimerId};
use super::jobs::{Outbox, Task, Timer};
use super::notices::{Notice, NoticeId, Notices};
use super::panes::{Dialog, Pane, Panes, Tab};
use super::revision::Revision;
use super::stage::Stage;
use super::workspace::{Mode, Origin, Workspace};
use crate::net::{Net, file};
use crate::service::{Failure, Remote, Reply, examples};

const BRIEF_MS: u32 = 6000;

#[derive(Default)]
pub struct Context {
    pub workspace: Workspace,
    pub mode: Mode,
    /// A lesson or the exercise is open.
    pub is_teaching: bool,
    pub device: Device,
    pub panes: Panes,
    pub notices: Notices,
    pub stage: Stage,
    pub outbox: Outbox,
}

#[derive(Clone, Copy, Default)]
pub struct Device {
    pub cores: u64,
    /// The user has asked for less motion.
    pub wants_stillness: bool,
    /// Differs from visit to visit.
    pub seed: u64,
}

pub enum PageMessage {
    Reply(JobId, Result<Reply, Failure>),
    Wake(TimerId),
    RunsOn(Device),
    Enter(Mode),
    /// All its nodes must have positions.
    Open(Box<Net>, Origin),
    OpenExample(String),
    DownloadNet,
    Show(Tab),
    CloseDock,
    FoldOrUnfold,
    OpenDialog(Dialog),
    CloseDialog,
    Notify(Notice),
    /// A notice that goes away by itself.
    Mention(String),
    Dismiss(NoticeId),
    /// For a command that only the browser has a part in.
    Ask(Effect),
}

impl PageMessage {
    pub fn new_net() -> Self {
        Self::Open(Box::default(), Origin::Untouched)
    }
}

impl Context {
    pub fn update(&mut self, message: PageMessage) {
        match message {
            PageMessage::Reply(job, reply) => self.outbox.deliver(job, reply),
            PageMessage::Wake(timer) => self.outbox.wake(timer),
            PageMessage::RunsOn(device) => self.device = device,
            PageMessage::Enter(mode) => self.mode = mode,
            PageMessage::Open(net, origin) => self.open(*net, origin),
            PageMessage::OpenExample(id) => self.open_example(&id),
            PageMessage::DownloadNet => self.outbox.push(Effect::download_net(self.net())),
            PageMessage::Show(tab) => self.show(tab),
            PageMessage::CloseDock => self.panes.dock = None,
            PageMessage::FoldOrUnfold => self.panes.side_unfolded = !self.panes.side_unfolded,
            PageMessage::OpenDialog(dialog) => self.panes.dialog = Some(dialog),
            PageMessage::CloseDialog => self.close_dialog(),
            PageMessage::Notify(notice) => self.notices.show(notice),
            PageMessage::Mention(title) => self.mention(title),
            PageMessage::Dismiss(id) => self.notices.dismiss(id),
            PageMessage::Ask(effect) => self.outbox.push(effect),
        }
    }

    pub fn follow(&mut self) {
        self.notices.follow(self.workspace.revision());
    }

    pub fn net(&self) -> &Rc<Net> {
        self.workspace.editor().net()
    }

    /// For a result to keep.
    pub fn revision(&self) -> Revision {
        self.workspace.revision().clone()
    }

    /// Whether a result that was computed from this revision holds for the open net.
    pub fn is_current(&self, revision: &Revision) -> bool {
        revision == self.workspace.revision()
    }

    /// One undo step. A change that would leave the net invalid is refused with a notice.
    pub fn edit(&mut self, change: impl FnOnce(&mut Net)) {
        if let Err(refusal) = self.workspace.with_editor(|editor| editor.edit(change)) {
            self.notices.show(Notice::refused_edit(refusal));
        }
    }

    pub fn open(&mut self, net: Net, origin: Origin) {
        self.workspace.open(net, origin);
    }

    fn open_example(&mut self, id: &str) {
        match examples::find(id).and_then(|example| file::read(example.text).ok()) {
            Some(loaded) => self.open(loaded.net, Origin::Untouched),
            None => {
                self.complain(format!("There is no example “{id}”."), vec!["Choose one under Examples.".into()]);
                self.fall_back();
            }
        }
    }

    /// After an address whose net did not open, the page starts as it would have without one.
    pub fn fall_back(&mut self) {
        if self.workspace.opened == 0 && self.mode != Mode::ReadOnly {
            self.outbox.push(Effect::Reopen);
        }
    }

    #[must_use]
    pub fn start<J: Remote>(&mut self, job: J) -> Task<J> {
        Task::start(&mut self.outbox, job)
    }

    #[must_use]
    pub fn sleep(&mut self, milliseconds: u32) -> Timer {
        Timer::start(&mut self.outbox, milliseconds)
    }

    pub fn show(&mut self, tab: Tab) {
        match tab.pane() {
            Pane::Side => (self.panes.side, self.panes.side_unfolded) = (Some(tab), true),
            Pane::Dock => self.panes.dock = Some(tab),
        }
    }

    pub fn is_shown(&self, tab: Tab) -> bool {
        self.panes.shown(tab.pane(), self.mode) == Some(tab)
    }

    pub fn is_open(&self, dialog: Dialog) -> bool {
        self.panes.dialog == Some(dialog)
    }

    pub fn close_dialog(&mut self) {
        if self.panes.dialog.take().is_some() {
            self.outbox.push(Effect::CloseDialog);
        }
    }

    /// A notice that goes away by itself.
    pub fn mention(&mut self, title: impl Into<String>) {
        let end = self.sleep(BRIEF_MS);
        self.notices.show_until(Notice::new(title), end);
    }

    pub fn complain(&mut self, title: impl Into<String>, details: Vec<String>) {
        self.notices.show(Notice::error(title, details));
    }
}
