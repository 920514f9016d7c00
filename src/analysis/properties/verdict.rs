use serde::{Deserialize, Serialize};

use crate::net::Node;
use crate::timed::{PlaceIx, TransitionIx};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Quality {
    Bounded,
    Safe,
    DeadlockFree,
    Live,
    Reversible,
    Sound,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdicts {
    /// One for each quality, in their order.
    pub all: Vec<Verdict>,
    pub markings: u32,
    /// Why the markings are not all that can be reached.
    pub cut_off: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    pub quality: Quality,
    pub ruling: Ruling,
    /// What the ruling means for this net.
    pub sentence: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ruling {
    Yes,
    No(Counterexample),
    Unknown,
    /// Soundness, of a net that is no workflow net.
    NotAsked,
}

/// Firings from the start, and what to look at when they are done.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Counterexample {
    pub firings: Vec<TransitionIx>,
    pub places: Vec<PlaceIx>,
    pub transitions: Vec<TransitionIx>,
    /// Sentences on the marking at the end.
    pub remarks: Vec<String>,
}

impl Quality {
    pub fn title(self) -> &'static str {
        match self {
            Self::Bounded => "Bounded",
            Self::Safe => "Safe",
            Self::DeadlockFree => "Deadlock-free",
            Self::Live => "Live",
            Self::Reversible => "Reversible",
            Self::Sound => "Sound",
        }
    }

    pub fn denial(self) -> &'static str {
        match self {
            Self::Bounded => "Tokens pile up",
            Self::Safe => "Two tokens in a place",
            Self::DeadlockFree => "A deadlock",
            Self::Live => "A dead transition",
            Self::Reversible => "No way back",
            Self::Sound => "No proper end",
        }
    }

    /// What holds in a net that has it, as a clause.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Bounded => "no place can fill up without end",
            Self::Safe => "no place ever holds two tokens",
            Self::DeadlockFree => "something can always fire, except perhaps at the target",
            Self::Live => "whatever has happened, every transition can still come to fire",
            Self::Reversible => "whatever has happened, the first marking can be reached again",
            Self::Sound => "every case can end with one token in the sink and no other, and each transition can fire",
        }
    }
}

impl Ruling {
    pub fn word(&self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::No(_) => "no",
            Self::Unknown => "unknown",
            Self::NotAsked => "not asked",
        }
    }

    pub fn holds(&self) -> Option<bool> {
        match self {
            Self::Yes => Some(true),
            Self::No(_) => Some(false),
            Self::Unknown | Self::NotAsked => None,
        }
    }

    pub fn counterexample(&self) -> Option<&Counterexample> {
        if let Self::No(counterexample) = self { Some(counterexample) } else { None }
    }
}

impl Counterexample {
    pub fn nodes(&self) -> Vec<Node> {
        self.places.iter().copied().map(Node::from).chain(self.transitions.iter().copied().map(Node::from)).collect()
    }
}
