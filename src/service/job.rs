use serde::{Deserialize, Serialize};

use crate::net::BadInput;
use crate::timed::{FireError, Overflow};

/// One kind of request, with the types of its replies.
pub trait Job {
    type Progress;
    type Answer;

    fn run(self, progress: &mut dyn FnMut(Self::Progress)) -> Result<Self::Answer, Failure>;
}

/// Why a job has no answer: one sentence per problem, for the user.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("{}", .0.join("\n"))]
pub struct Failure(pub Vec<String>);

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self(vec![message.into()])
    }
}

impl From<BadInput> for Failure {
    fn from(input: BadInput) -> Self {
        Self(input.0)
    }
}

impl From<Overflow> for Failure {
    fn from(overflow: Overflow) -> Self {
        Self::new(overflow.to_string())
    }
}

impl From<FireError> for Failure {
    fn from(error: FireError) -> Self {
        Self::new(error.to_string())
    }
}

#[derive(Serialize, Deserialize)]
pub enum Update<Progress, Answer> {
    Progress(Progress),
    Done(Result<Answer, Failure>),
}

/// A job that can be sent to a worker.
pub trait Remote: Job + Sized + 'static {
    fn into_request(self) -> super::Request;
    fn from_reply(reply: super::Reply) -> Option<Update<Self::Progress, Self::Answer>>;
}

/// Builds the one request type and the one reply type from the list of jobs.
macro_rules! jobs {
    ($($name:ident($job:ty),)*) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        pub enum Request {
            $($name(Box<$job>),)*
        }

        #[derive(serde::Serialize, serde::Deserialize)]
        pub enum Reply {
            $($name(Box<Update<<$job as Job>::Progress, <$job as Job>::Answer>>),)*
        }

        impl Request {
            pub fn serve(self, send: &mut dyn FnMut(Reply)) {
                match self {
                    $(Self::$name(job) => {
                        let answer = job.run(&mut |progress| send(Reply::$name(Box::new(Update::Progress(progress)))));
                        send(Reply::$name(Box::new(Update::Done(answer))));
                    })*
                }
            }
        }

        $(impl Remote for $job {
            fn into_request(self) -> Request {
                Request::$name(Box::new(self))
            }

            fn from_reply(reply: Reply) -> Option<Update<Self::Progress, Self::Answer>> {
                if let Reply::$name(update) = reply { Some(*update) } else { None }
            }
        })*
    };
}

pub(super) use jobs;
