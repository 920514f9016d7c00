//! Work under way. Whoever waits for it holds a handle, and dropping that cancels it.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use super::effect::{Effect, JobId, TimerId};
use crate::service::{Failure, Job, Remote, Reply, Update};

/// The effects of the message in hand, and who waits for what.
#[derive(Default)]
pub struct Outbox {
    effects: Vec<Effect>,
    jobs: Vec<(JobId, Weak<dyn Receiver>)>,
    timers: Vec<(TimerId, Weak<Cell<bool>>)>,
    count: u32,
}

trait Receiver {
    /// Says whether that was the last reply.
    fn receive(&self, reply: Result<Reply, Failure>) -> bool;
}

impl Outbox {
    pub fn push(&mut self, effect: Effect) {
        self.effects.push(effect);
    }

    /// A reply that nothing waits for is dropped.
    pub(super) fn deliver(&mut self, job: JobId, reply: Result<Reply, Failure>) {
        let Some(index) = self.jobs.iter().position(|waiting| waiting.0 == job) else { return };
        if self.jobs[index].1.upgrade().is_some_and(|receiver| receiver.receive(reply)) {
            self.jobs.remove(index);
            self.push(Effect::Release(job));
        }
    }

    pub(super) fn wake(&mut self, timer: TimerId) {
        self.timers
            .iter()
            .filter(|set| set.0 == timer)
            .filter_map(|set| set.1.upgrade())
            .for_each(|rung| rung.set(true));
    }

    pub fn take(&mut self) -> Vec<Effect> {
        let mut effects = std::mem::take(&mut self.effects);
        self.timers.retain(|timer| timer.1.strong_count() > 0);
        for (job, _) in self.jobs.extract_if(.., |job| job.1.strong_count() == 0) {
            match effects.iter().position(|effect| matches!(effect, Effect::Start(started, _) if *started == job)) {
                Some(unsent) => drop(effects.remove(unsent)),
                None => effects.push(Effect::Cancel(job)),
            }
        }
        effects
    }
}

/// One job at a time, whose replies wait here until its owner takes them.
pub struct Task<J: Job>(Option<Rc<RefCell<Inbox<J>>>>);

struct Inbox<J: Job> {
    progress: Vec<J::Progress>,
    answer: Option<Result<J::Answer, Failure>>,
}

impl<J: Remote> Receiver for RefCell<Inbox<J>> {
    fn receive(&self, reply: Result<Reply, Failure>) -> bool {
        let mut inbox = self.borrow_mut();
        match reply.map_or_else(|failure| Some(Update::Done(Err(failure))), J::from_reply) {
            Some(Update::Progress(progress)) => inbox.progress.push(progress),
            Some(Update::Done(answer)) => inbox.answer = Some(answer),
            None => {}
        }
        inbox.answer.is_some()
    }
}

impl<J: Job> Default for Task<J> {
    fn default() -> Self {
        Self(None)
    }
}

impl<J: Remote> Task<J> {
    pub(super) fn start(outbox: &mut Outbox, job: J) -> Self {
        let inbox = Rc::new(RefCell::new(Inbox::<J> { progress: Vec::new(), answer: None }));
        outbox.count += 1;
        outbox.jobs.push((JobId(outbox.count), Rc::downgrade(&inbox) as Weak<dyn Receiver>));
        outbox.push(Effect::Start(JobId(outbox.count), job.into_request()));
        Self(Some(inbox))
    }

    pub fn is_running(&self) -> bool {
        self.0.is_some()
    }

    pub fn cancel(&mut self) {
        self.0 = None;
    }

    /// The reports that have come since it was last asked.
    pub fn progress(&mut self) -> Vec<J::Progress> {
        self.0.as_ref().map(|inbox| std::mem::take(&mut inbox.borrow_mut().progress)).unwrap_or_default()
    }

    /// Gives the answer once, and is idle from then on.
    pub fn answer(&mut self) -> Option<Result<J::Answer, Failure>> {
        let answer = self.0.as_ref()?.borrow_mut().answer.take()?;
        self.0 = None;
        Some(answer)
    }
}

#[derive(Default)]
pub struct Timer(Option<Rc<Cell<bool>>>);

impl Timer {
    pub(super) fn start(outbox: &mut Outbox, milliseconds: u32) -> Self {
        let rung = Rc::default();
        outbox.count += 1;
        outbox.timers.push((TimerId(outbox.count), Rc::downgrade(&rung)));
        outbox.push(Effect::Sleep(TimerId(outbox.count), milliseconds));
        Self(Some(rung))
    }

    pub fn is_running(&self) -> bool {
        self.0.is_some()
    }

    /// True once.
    pub fn has_rung(&mut self) -> bool {
        self.0.take_if(|rung| rung.get()).is_some()
    }
}
