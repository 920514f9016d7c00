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
