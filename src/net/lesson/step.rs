use std::collections::BTreeMap;

use super::figure::LessonFigure;
use super::text::{Piece, pieces};
use crate::net::Net;

/// The tabs under the canvas that a step can open: the key in the file, and the name on the page.
pub const TABS: [(&str, &str); 5] = [
    ("trajectory", "Trajectory"),
    ("look-ahead", "Look-ahead"),
    ("states", "State space"),
    ("analysis", "Analysis"),
    ("simulation", "Simulation"),
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lesson {
    /// What it teaches, in a sentence.
    pub summary: String,
    pub steps: Vec<LessonStep>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct LessonStep {
    pub title: String,
    pub text: String,
    /// The ids of nodes to light up.
    pub highlight: Vec<String>,
    /// Start tokens that this step gives to places.
    pub tokens: BTreeMap<String, u32>,
    /// Gives the net its supervisor, or takes its monitors away.
    pub supervised: Option<bool>,
    /// Transitions to fire from the start. The canvas shows the marking that they lead to.
    pub fire: Vec<String>,
    /// Schedules onward from that marking. The result shows with the answer.
    pub run: Option<RunOptions>,
    /// A key of `TABS`.
    pub tab: Option<String>,
    pub question: String,
    /// The figure that the student predicts. Otherwise the question has choices, or is one to think about.
    pub predict: Option<LessonFigure>,
    pub choices: Vec<String>,
    /// The number of the right choice, from 1.
    pub correct: Option<u32>,
    pub answer: String,
    /// The step ends in the exercise of classing markings.
    pub exercise: bool,
}

/// The options of a step's run.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RunOptions {
    pub method: Option<RunMethod>,
    pub horizon: Option<u32>,
    pub robust: bool,
    pub max_risk: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RunMethod {
    Refined,
    Mpc,
    Best,
}

impl RunMethod {
    /// Each with its key in the file.
    pub const ALL: [(Self, &str); 3] = [(Self::Refined, "refined"), (Self::Mpc, "mpc"), (Self::Best, "best")];
}

impl RunOptions {
    /// Unless it names a method, a run that sets a horizon is about MPC, and any other is what the Run button gives.
    pub fn method(&self) -> RunMethod {
        self.method.unwrap_or(if self.horizon.is_some() { RunMethod::Mpc } else { RunMethod::Refined })
    }
}

impl LessonStep {
    pub(super) fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        [&self.text, &self.question, &self.answer].into_iter().chain(&self.choices).flat_map(|text| pieces(text))
    }

    pub fn set_tokens(&self, net: &mut Net) {
        for place in &mut net.places {
            place.tokens = self.tokens.get(&place.id).copied().unwrap_or(place.tokens);
        }
    }

    /// The figures that the engine must supply.
    pub fn figures(&self) -> Vec<LessonFigure> {
        let quoted = self
            .pieces()
            .filter_map(|piece| if let Piece::Figure(key) = piece { LessonFigure::find(key) } else { None });
        let used: Vec<LessonFigure> = quoted.chain(self.predict).collect();
        LessonFigure::ALL.into_iter().filter(|figure| used.contains(figure)).collect()
    }
}
