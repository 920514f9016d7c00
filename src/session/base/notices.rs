//! Messages that appear over the canvas without taking the focus.

use super::jobs::Timer;
use super::revision::Revision;
use crate::net::BadInput;
use crate::net::words::excerpt;

const MOST_SHOWN: usize = 3;

#[derive(Clone, Default)]
pub struct Notice {
    pub is_error: bool,
    pub title: String,
    pub details: Vec<String>,
    /// Buttons. Each also dismisses the notice.
    pub offers: Vec<Offer>,
    /// It replaces an earlier notice with the same topic, as it does one with the same title.
    pub topic: Option<Topic>,
    /// The net that it speaks of. It goes when that is no longer current.
    pub about: Option<Revision>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Import,
    Typing,
    Storage,
    Supervisor,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Offer {
    OpenWithNoBuffers,
    /// With the ids of the transitions.
    UseMeanDelays(Vec<String>),
    /// With the position of the place.
    SplitPool(usize),
    MyNets,
    DownloadNet,
    /// The text of a stored net that cannot be read.
    DownloadDamaged(String),
    Reload,
    ReplaceSupervisor,
    NextLesson,
}

impl Offer {
    pub fn label(&self) -> &'static str {
        match self {
            Self::OpenWithNoBuffers => "Open it with no buffers",
            Self::UseMeanDelays(_) => "Make them controllable, with their mean as the delay",
            Self::SplitPool(_) => "Yes: split its steps into start and finish",
            Self::MyNets => "My nets",
            Self::DownloadNet => "Download",
            Self::DownloadDamaged(_) => "Download it",
            Self::NextLesson => "Next lesson",
            Self::Reload => "Reload",
            Self::ReplaceSupervisor => "Replace it",
        }
    }
}

impl Notice {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub fn error(title: impl Into<String>, details: Vec<String>) -> Self {
        Self { is_error: true, details, ..Self::new(title) }
    }

    pub fn refused_text(label: &str, text: &str, error: String) -> Self {
        let title = format!("“{}” was not taken for {label}.", excerpt(text));
        Self { topic: Some(Topic::Typing), ..Self::error(title, vec![error]) }
    }

    pub fn refused_edit(refusal: BadInput) -> Self {
        Self::error("The net was left as it is.", refusal.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoticeId(pub u32);

#[derive(Default)]
pub struct Notices {
    shown: Vec<(NoticeId, Notice, Timer)>,
    count: u32,
}

impl Notices {
    pub fn shown(&self) -> impl Iterator<Item = (NoticeId, &Notice)> {
        self.shown.iter().map(|(id, notice, _)| (*id, notice))
    }

    pub fn show(&mut self, notice: Notice) {
        self.show_until(notice, Timer::default());
    }

    pub(super) fn show_until(&mut self, notice: Notice, end: Timer) {
        self.keep(&|shown| shown.title != notice.title && (shown.topic.is_none() || shown.topic != notice.topic));
        if self.shown.len() == MOST_SHOWN {
            self.shown.remove(0);
        }
        self.count += 1;
        self.shown.push((NoticeId(self.count), notice, end));
    }

    pub(super) fn dismiss(&mut self, id: NoticeId) {
        self.shown.retain(|shown| shown.0 != id);
    }

    pub fn dismiss_topic(&mut self, topic: Topic) {
        self.keep(&|shown| shown.topic != Some(topic));
    }

    /// The user has moved on, so what only informs should no longer cover the net.
    pub fn dismiss_all_but_errors(&mut self) {
        self.keep(&|shown| shown.is_error);
    }

    fn keep(&mut self, is_kept: &dyn Fn(&Notice) -> bool) {
        self.shown.retain(|shown| is_kept(&shown.1));
    }

    pub(super) fn follow(&mut self, current: &Revision) {
        self.shown.retain_mut(|(_, notice, end)| !end.has_rung() && notice.about.iter().all(|about| about == current));
    }
}
