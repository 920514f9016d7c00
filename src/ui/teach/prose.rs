//! A lesson's text on the page. It only ever becomes text nodes.

use yew::prelude::*;

use crate::net::Net;
use crate::net::lesson::{LessonFigure, Piece, pieces};
use crate::service::WorkedStep;
use crate::ui::widgets::{Term, term};

const TERMS: [(&str, Term); 19] = [
    ("marking", Term::MARKING),
    ("makespan", Term::MAKESPAN),
    ("horizon", Term::HORIZON),
    ("estimate", Term::ESTIMATE),
    ("robust", Term::ROBUST),
    ("dangerous", Term::DANGEROUS),
    ("forbidden", Term::FORBIDDEN),
    ("RB", Term::BELIEF),
    ("RP", Term::PROBABILITY),
    ("place", Term("A place holds tokens. It stands for a store, a free machine, or a stage of a job.")),
    ("token", Term("A token is one thing in a place, such as a part or a free machine.")),
    ("transition", Term("A transition is a step. It is enabled when its input places hold enough tokens.")),
    ("target", Term("The target says how many tokens some places must hold at the end.")),
    ("trajectory", Term("A trajectory is a sequence of firings, with the markings that it passes through.")),
    ("deadlock", Term("A deadlock is a marking in which nothing can fire, short of the target.")),
    (
        "uncontrollable",
        Term("An uncontrollable transition fires by chance. The controller can neither order nor stop it."),
    ),
    ("rate", Term("The rate is how often, on average, an uncontrollable transition fires per unit of time enabled.")),
    ("rule", Term("A rule is a condition on the tokens that every marking of a plan must meet.")),
    ("capacity", Term("A place never holds more tokens than its capacity: a firing that would overfill it must wait.")),
];

pub struct Prose<'a> {
    pub net: &'a Net,
    pub worked: Option<&'a WorkedStep>,
}

impl Prose<'_> {
    pub fn paragraphs(&self, text: &str) -> Html {
        let lines = text.lines().filter(|line| !line.trim().is_empty());
        lines.map(|line| html! { <p>{self.line(line, true)}</p> }).collect()
    }

    /// Within a button, a term cannot have a button of its own.
    pub fn line(&self, text: &str, explain_terms: bool) -> Html {
        let tagged = |tag: &'static str, words: &str| html! { <@{tag}>{words}</@> };
        let view = |piece| match piece {
            Piece::Plain(words) => Html::from(words),
            Piece::Node(id) => tagged("b", self.net.find(id).map_or(id, |node| self.net.name_of(node))),
            Piece::Term(word) => match TERMS.iter().find(|known| explain_terms && known.0 == word) {
                Some(&(word, sentence)) => term(word, sentence),
                None => tagged("em", word),
            },
            Piece::Figure(key) => match LessonFigure::find(key).and_then(|figure| self.worked?.reading(figure)) {
                Some(reading) if reading.figure == LessonFigure::Reason => Html::from(reading.text.as_str()),
                reading => tagged("strong", reading.map_or("…", |reading| &reading.text)),
            },
        };
        pieces(text).into_iter().map(view).collect()
    }
}

/// Whether a prediction was right, in words as well as in colour, and then the explanation.
pub fn verdict(right: Option<bool>, headline: Html, explanation: Html) -> Html {
    let (tone, opening) = match right {
        Some(true) => ("good", "✓ Right. "),
        Some(false) => ("warning", "✗ Not quite. "),
        None => ("", ""),
    };
    html! {
        <div class={classes!("card", "verdict", tone)} tabindex="-1">
            <p>if right.is_some() { <strong>{opening}</strong> }{headline}</p>
            {explanation}
        </div>
    }
}
