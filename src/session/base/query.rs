use super::context::Context;
use super::jobs::Task;
use super::same::Same;
use crate::service::{Failure, Job, Remote};

/// A job that is asked again whenever its key changes. The last answer stays while the next is on its way.
pub struct Query<Key, J: Job> {
    key: Option<Key>,
    task: Task<J>,
    pub status: QueryStatus,
    /// The latest report of the job under way.
    pub progress: Option<J::Progress>,
    pub answer: Option<Same<J::Answer>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum QueryStatus {
    #[default]
    Idle,
    Working,
    Cancelled,
    Failed(Failure),
}

impl<Key, J: Job> Default for Query<Key, J> {
    fn default() -> Self {
        Self { key: None, task: Task::default(), status: QueryStatus::Idle, progress: None, answer: None }
    }
}

impl<Key: PartialEq, J: Remote> Query<Key, J> {
    /// For a feature's `follow`. Says whether an answer has just come.
    pub fn follow(&mut self, cx: &mut Context, key: Key, job: impl FnOnce(&Key) -> J) -> bool {
        if !self.has_key(&key) {
            self.task = cx.start(job(&key));
            (self.key, self.status, self.progress) = (Some(key), QueryStatus::Working, None);
        }
        self.progress = self.task.progress().pop().or(self.progress.take());
        match self.task.answer() {
            Some(Ok(answer)) => {
                (self.answer, self.status) = (Some(Same::new(answer)), QueryStatus::Idle);
                return true;
            }
            Some(Err(failure)) => self.status = QueryStatus::Failed(failure),
            None => {}
        }
        false
    }

    pub fn has_key(&self, key: &Key) -> bool {
        self.key.as_ref() == Some(key)
    }

    /// The answer for the latest key, or why there is none. `None` while it is on its way.
    pub fn outcome(&self) -> Option<Result<&Same<J::Answer>, &Failure>> {
        match &self.status {
            QueryStatus::Idle => self.answer.as_ref().map(Ok),
            QueryStatus::Failed(failure) => Some(Err(failure)),
            QueryStatus::Working | QueryStatus::Cancelled => None,
        }
    }

    pub fn cancel(&mut self) {
        if self.task.is_running() {
            (self.task, self.status) = (Task::default(), QueryStatus::Cancelled);
        }
    }

    /// Asks again with the same key, unless it has its answer or is at work.
    pub fn try_again(&mut self) {
        if matches!(self.status, QueryStatus::Cancelled | QueryStatus::Failed(_)) {
            self.key = None;
        }
    }
}
