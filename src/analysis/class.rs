use serde::{Deserialize, Serialize};

use crate::net::Net;
use crate::timed::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Class {
    Robust,
    Dangerous,
    Forbidden(Reason),
    /// Neither a way to the target nor a proof that there is none.
    Unknown,
}

/// Why a marking is forbidden.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Reason {
    /// With the rule's position in `Net::rules`.
    BreaksRule(usize),
    Deadlock,
    OnlyUncontrollable,
    DeadBranch,
}

impl Class {
    /// The class of a marking from which a legal way to the target is known.
    pub fn of_legal(model: &Model, marking: &[u32]) -> Self {
        if model.threats(marking).next().is_some() { Self::Dangerous } else { Self::Robust }
    }

    /// The class of a marking that is proven to have no legal way to the target.
    pub fn of_illegal(model: &Model, marking: &[u32]) -> Self {
        Self::Forbidden(match model.broken_rule(marking) {
            Some(rule) => Reason::BreaksRule(rule),
            None if model.controllable.iter().any(|&t| model.is_enabled(t, marking)) => Reason::DeadBranch,
            None if model.threats(marking).next().is_some() => Reason::OnlyUncontrollable,
            None => Reason::Deadlock,
        })
    }

    pub fn is_legal(self) -> bool {
        matches!(self, Self::Robust | Self::Dangerous)
    }

    /// As in `classes` and `data-class`.
    pub fn code(self) -> &'static str {
        match self {
            Self::Robust => "R",
            Self::Dangerous => "D",
            Self::Forbidden(_) => "F",
            Self::Unknown => "unknown",
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Robust => "Robust",
            Self::Dangerous => "Dangerous",
            Self::Forbidden(_) => "Forbidden",
            Self::Unknown => "Unknown",
        }
    }

    /// Why `marking` has this class, as a plain sentence.
    pub fn explain(self, net: &Net, model: &Model, marking: &[u32]) -> String {
        let threats: Vec<&str> = model.threats(marking).map(|t| net.transitions[t].name()).collect();
        let reach = if model.at_target(marking) { "This is the target" } else { "The target can be reached" };
        match self {
            Self::Robust => format!("{reach}, and nothing uncontrollable can fire."),
            Self::Dangerous => format!("{reach}, but {} can fire without being asked.", threats.join(" or ")),
            Self::Forbidden(Reason::BreaksRule(rule)) => format!("It breaks the rule “{}”.", net.rules[rule]),
            Self::Forbidden(Reason::Deadlock) => "A deadlock: nothing can fire, and this is not the target.".into(),
            Self::Forbidden(Reason::OnlyUncontrollable) => {
                format!("Only {} can fire, and the controller cannot order that.", threats.join(" or "))
            }
            Self::Forbidden(Reason::DeadBranch) => {
                "A dead branch: transitions can still fire, but no allowed controllable sequence reaches the target."
                    .into()
            }
            Self::Unknown => "No way to the target was found from here, and no proof that there is none.".into(),
        }
    }
}
