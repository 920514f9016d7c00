//! Jobs that are done elsewhere: which worker does them, and how they and their replies become bytes.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::job::{Failure, Job};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WorkerKind {
    /// Runs the page's own code, so it needs no download of its own. It has only the jobs that the first result needs.
    Starter,
    /// Has every job, and is built for speed. It loads at its first use, or when the page is idle.
    Full,
}

#[derive(Serialize, Deserialize)]
pub enum Update<Progress, Answer> {
    Progress(Progress),
    Done(Result<Answer, Failure>),
}

/// Does the request in these bytes, and sends the bytes of each reply.
pub type Serve = fn(&[u8], &mut dyn FnMut(&[u8])) -> postcard::Result<()>;

pub(super) fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("plain data can be encoded")
}

/// postcard writes a variant as its position and then its content. So a worker reads a `Request` and writes a `Reply`
/// without those types, which would link the code of every job.
pub(super) fn serve_job<J>(position: u32, job: &[u8], send: &mut dyn FnMut(&[u8])) -> postcard::Result<()>
where
    J: Job<Progress: Serialize, Answer: Serialize> + DeserializeOwned,
{
    let mut send = |update: Update<J::Progress, J::Answer>| send(&encode(&(position, update)));
    let answer = postcard::from_bytes::<J>(job)?.run(&mut |progress| send(Update::Progress(progress)));
    send(Update::Done(answer));
    Ok(())
}
