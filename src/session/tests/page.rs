//! Stands in for the browser. Jobs wait until the test lets them run, so that replies can come late.

use crate::net::{Net, Time};
use crate::service::Request;
use crate::session::base::{Device, Effect, JobId, Origin, PageMessage, Same};
use crate::session::run::{Played, RunMessage};
use crate::session::{Message, Session};

pub struct Page {
    pub session: Session,
    /// Started and not yet run, whether cancelled or not.
    pub jobs: Vec<(JobId, Request)>,
    pub cancelled: Vec<JobId>,
    /// All other effects.
    pub effects: Vec<Effect>,
}

impl Page {
    pub fn with_example(id: &str) -> Self {
        let mut page =
            Self { session: Session::default(), jobs: Vec::new(), cancelled: Vec::new(), effects: Vec::new() };
        page.send(PageMessage::RunsOn(Device { cores: 1, ..Device::default() }));
        page.send(PageMessage::OpenExample(id.into()));
        page
    }

    pub fn with_net(net: Net) -> Self {
        let mut page = Self::with_example("fast-or-safe");
        page.send(PageMessage::Open(net.into(), Origin::Imported));
        page
    }

    pub fn send(&mut self, message: impl Into<Message>) {
        let effects = self.session.send(message.into());
        self.carry_out(effects);
    }

    pub fn edit(&mut self, change: impl Fn(&mut Net)) {
        let (outcome, effects) = self.session.edit(&mut |net| {
            change(net);
            Ok(())
        });
        outcome.unwrap();
        self.carry_out(effects);
    }

    fn carry_out(&mut self, effects: Vec<Effect>) {
        for effect in effects {
            match effect {
                Effect::Start(job, request) => self.jobs.push((job, request)),
                Effect::Cancel(job) => self.cancelled.push(job),
                other => self.effects.push(other),
            }
        }
    }

    /// Runs the jobs, and those that follow from them. A cancelled one replies too, as a worker may have just done.
    pub fn work(&mut self) {
        while !self.jobs.is_empty() {
            let (job, request) = self.jobs.remove(0);
            request.serve(&mut |reply| self.send(PageMessage::Reply(job, Ok(reply))));
        }
    }

    /// Sends a message, and waits for all that it starts.
    pub fn ask(&mut self, message: impl Into<Message>) {
        self.send(message);
        self.work();
    }

    pub fn run(&mut self) {
        self.ask(RunMessage::Start);
    }

    /// Lets the time of every timer pass.
    pub fn wait(&mut self) {
        for effect in self.effects.extract_if(.., |effect| matches!(effect, Effect::Sleep(..))).collect::<Vec<_>>() {
            if let Effect::Sleep(timer, _) = effect {
                self.ask(PageMessage::Wake(timer));
            }
        }
    }

    pub fn played(&self) -> Option<Same<Played>> {
        self.session.runs.playback.played(&self.session.cx)
    }

    /// Of the run on screen, if that is up to date.
    pub fn makespan(&self) -> Option<f64> {
        self.played().map(|played| Time::as_f64(played.trajectory.makespan))
    }

    pub fn notices(&self) -> Vec<&str> {
        self.session.cx.notices.shown().map(|(_, notice)| notice.title.as_str()).collect()
    }
}
