use serde::{Deserialize, Serialize};

use crate::net::Net;
use crate::net::words::{counted, grouped, listed};
use crate::timed::{PlaceIx, TransitionIx};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Supervision {
    /// Reachable without a supervisor. `None` if they could not all be counted.
    pub markings: Option<u32>,
    /// `None` if a limit left the set open.
    pub admissible: Option<u32>,
    pub synthesis: Synthesis,
    /// What stopped the count of the markings.
    pub cut_off: Option<String>,
    pub growing: Option<PlaceIx>,
    /// With more time, the result might be better.
    pub out_of_time: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Synthesis {
    Found(Box<Supervisor>),
    /// Proven.
    Impossible(Escape),
    /// With the reason.
    Undecided(String),
}

/// It was checked by exploring `net`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Supervisor {
    /// The net with its monitors, which are its last places.
    pub net: Net,
    pub monitors: usize,
    pub kept: u32,
    /// True only with a proof.
    pub fewest: bool,
    /// Could fire without the monitors, and cannot with them.
    pub silenced: Vec<TransitionIx>,
}

/// Why there is no supervisor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Escape {
    /// From the start to a marking that breaks a rule, or from which no allowed way leads to the goal.
    pub firings: Vec<TransitionIx>,
    pub sentence: String,
}

impl Supervision {
    pub fn supervisor(&self) -> Option<&Supervisor> {
        if let Synthesis::Found(supervisor) = &self.synthesis { Some(supervisor) } else { None }
    }

    /// The result in sentences, the chief one first, without `cut_off`.
    pub fn sentences(&self) -> Vec<String> {
        match &self.synthesis {
            Synthesis::Found(supervisor) => self.describe(supervisor),
            Synthesis::Impossible(escape) => vec!["No supervisor exists.".into(), escape.sentence.clone()],
            Synthesis::Undecided(reason) => vec!["No supervisor was found, but one may exist.".into(), reason.clone()],
        }
    }

    fn describe(&self, Supervisor { net, monitors, kept, fewest, silenced }: &Supervisor) -> Vec<String> {
        if *monitors == 0 {
            return vec![
                "No monitor is needed.".into(),
                "Whatever fires, no rule is broken and the goal stays within reach.".into(),
            ];
        }
        let share = match self.markings {
            Some(all) => format!("{} of {}", grouped((*kept).into()), counted(all as usize, "marking")),
            None => counted(*kept as usize, "marking"),
        };
        let keep = if *monitors == 1 { "keeps" } else { "keep" };
        let mut sentences = vec![format!("{} {keep} {share}.", counted(*monitors, "monitor"))];
        sentences.push(match self.admissible {
            Some(all) if all == *kept => "Only the firings that must be blocked are blocked.".into(),
            Some(all) => format!(
                "{} are admissible, but no monitors were found that keep them all, so some harmless firings are blocked too.",
                grouped(all.into())
            ),
            None => "More markings may be admissible, so some harmless firings may be blocked too.".into(),
        });
        if *monitors > 1 {
            sentences.push(if *fewest { "Fewer monitors cannot do this." } else { "Fewer monitors may do." }.into());
        }
        sentences.extend(self.out_of_time.then(|| "The time limit ended the search.".into()));
        let names: Vec<&str> = silenced.iter().map(|&transition| net.transitions[transition].name()).collect();
        sentences.extend((!names.is_empty()).then(|| format!("{} can no longer fire.", listed(&names))));
        sentences
    }
}
