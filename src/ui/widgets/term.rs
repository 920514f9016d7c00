use yew::prelude::*;

use super::Popover;

/// A word of the field, as the sentence that explains it.
#[derive(Clone, Copy, PartialEq)]
pub struct Term(pub &'static str);

impl Term {
    pub const MARKING: Self = Self("A marking is the state of the net: how many tokens each place holds.");
    pub const MAKESPAN: Self = Self("The makespan is the date of the last firing: how long the whole plan takes.");
    pub const HORIZON: Self = Self("The horizon H is how many firings the scheduler looks ahead before it picks one.");
    pub const ROBUST: Self =
        Self("A marking is robust (R) if the target can be reached from it and nothing uncontrollable can fire.");
    pub const DANGEROUS: Self =
        Self("A marking is dangerous (D) if the target can be reached from it, but something uncontrollable can fire.");
    pub const FORBIDDEN: Self =
        Self("A marking is forbidden (F) if no controllable firings lead from it to the target within the rules.");
    pub const BELIEF: Self =
        Self("RB is the share of the plan's markings, the last one aside, that are dangerous. It needs no rates.");
    pub const PROBABILITY: Self = Self(
        "RP is the paper's approximation of the chance of being interrupted. It treats each delay as random, \
         so it is lower than the exact chance.",
    );
    pub const EXACT: Self =
        Self("The chance that something uncontrollable fires before the plan ends. A simulation measures this.");
    pub const ESTIMATE: Self = Self(
        "The estimate is the least sum of delays of the firings that the target needs. It ignores parallel work, \
         so it guides the search but is no bound.",
    );
}

/// The words, underlined; a click or a hover gives the sentence.
pub fn term(words: &'static str, Term(sentence): Term) -> Html {
    html! {
        <Popover class="term" label={html! { <span title={sentence}>{words}</span> }}
            content={move |_| html! { <span class="explanation" role="note">{sentence}</span> }} />
    }
}
