//! Why there is no trajectory, in the user's terms.

use rustc_hash::FxHashSet;

use super::budget::MEMORY_LIMIT;
use super::no_plan::NoPlan;
use crate::analysis::Obstacle;
use crate::net::Net;
use crate::net::order::Ordered;
use crate::schedule::Options;
use crate::timed::{Fingerprint, Model, PlaceIx, TransitionIx};

pub const NO_TARGET: &str = "The net has no target. Set one: how many tokens a place should hold at the end.";
const NAMES_SHOWN: usize = 6;
const LONGEST_EXAMPLE: usize = 10_000;

pub struct Explainer<'a> {
    pub net: &'a Net,
    pub model: &'a Model,
    pub marking: &'a [u32],
    pub options: &'a Options,
}

impl Explainer<'_> {
    pub fn explain(&self, why: &NoPlan) -> String {
        let robustly = if self.options.robust { " without passing a dangerous marking" } else { "" };
        match why {
            NoPlan::NoTarget => NO_TARGET.into(),
            NoPlan::Time => format!(
                "No trajectory was found within the time limit, and no proof that there is none. {}",
                if self.options.horizon.is_some() {
                    "Try a shorter horizon, or more time."
                } else {
                    "Allow more time."
                }
            ),
            NoPlan::Memory => format!(
                "The search filled its {} MB of memory with no trajectory, and no proof that there is none. \
                 A place may grow without bound, or the target may need many millions of firings.",
                MEMORY_LIMIT / 1_000_000
            ),
            NoPlan::Exhausted => format!("No order of firings reaches the target{robustly}. {}", self.example()),
            NoPlan::AtStart(Obstacle::BreaksRule(rule), _) => {
                format!("The starting marking breaks the rule “{}”.", self.net.rules[*rule])
            }
            NoPlan::AtStart(Obstacle::Dangerous, _) => format!(
                "The start is dangerous: {} can fire there. No trajectory is robust, so turn robust mode off.",
                self.threats(self.marking)
            ),
            NoPlan::AtStart(Obstacle::Stuck(place), _) => self.stuck(*place, "controllable ", robustly),
            NoPlan::AtStart(Obstacle::Unbalanced, places) => format!(
                "{} Check the starting tokens, the arc weights and the target.",
                self.unbalanced(places, "controllable ", robustly)
            ),
            NoPlan::AtStart(Obstacle::NeedsImpossible | Obstacle::NothingEnabled, _) => {
                format!("The target needs a transition that can never fire{robustly}. {}", self.example())
            }
        }
    }

    /// Why not even uncontrollable firings help, where `why` comes from a search that could use them.
    pub fn explain_no_repair(&self, why: &NoPlan) -> String {
        let reason = match why {
            NoPlan::AtStart(Obstacle::BreaksRule(rule), _) => {
                return format!("The rule “{}” is broken.", self.net.rules[*rule]);
            }
            NoPlan::AtStart(Obstacle::Stuck(place), _) => self.stuck(*place, "", ""),
            NoPlan::AtStart(Obstacle::Unbalanced, places) => self.unbalanced(places, "", ""),
            _ => "From here no order of firings reaches the target, uncontrollable ones included.".into(),
        };
        format!("No repair exists. {reason}")
    }

    fn stuck(&self, place: PlaceIx, kind: &str, proviso: &str) -> String {
        let (tokens, goal) = (self.marking[place], self.model.goal(place).unwrap_or(0));
        let (verb, action) = if tokens < goal { ("filled", "adds to") } else { ("emptied", "takes from") };
        format!(
            "“{}” can never be {verb}{proviso}: it holds {tokens} and the target asks for {goal}, \
             but no {kind}transition that {action} it can ever fire.",
            self.net.places[place].name()
        )
    }

    fn unbalanced(&self, places: &[PlaceIx], kind: &str, proviso: &str) -> String {
        let mut goals: Vec<_> = places.iter().filter_map(|&place| Some((place, self.model.goal(place)?))).collect();
        goals.order_by_key(|&(place, goal)| self.marking[place] >= goal);
        let goals = goals.iter().map(|&(p, goal)| format!("{goal} in “{}”", self.net.places[p].name()));
        let goals = list(goals.collect(), " and ");
        format!("The tokens do not add up: no number of {kind}firings ends with {goals}{proviso}.")
    }

    fn name(&self, transition: TransitionIx) -> String {
        format!("“{}”", self.net.transitions[transition].name())
    }

    fn threats(&self, marking: &[u32]) -> String {
        list(self.model.threats(marking).map(|threat| self.name(threat)).collect(), " or ")
    }

    /// Follows one try to its end, and says what stops it there.
    fn example(&self) -> String {
        let model = self.model;
        let (mut marking, mut fired) = (self.marking.to_vec(), Vec::new());
        let mut seen = FxHashSet::from_iter([Fingerprint::of(&marking)]);
        'tries: while fired.len() < LONGEST_EXAMPLE {
            let mut ending = None;
            for &transition in model.controllable.iter().filter(|&&t| model.is_enabled(t, &marking)) {
                let (mut next, name) = (marking.clone(), self.name(transition));
                if model.fire(transition, &mut next).is_err() {
                    break 'tries;
                } else if let Some(rule) = model.broken_rule(&next) {
                    ending = Some(format!("{name} would break the rule “{}”", self.net.rules[rule]));
                } else if self.options.robust && model.threats(&next).next().is_some() {
                    ending = Some(format!("{name} would let {} fire", self.threats(&next)));
                } else if seen.insert(Fingerprint::of(&next)) {
                    marking = next;
                    fired.push(name);
                    continue 'tries;
                } else {
                    ending.get_or_insert_with(|| "the net can only go round in a circle".into());
                }
            }
            let ending = ending.unwrap_or_else(|| self.standstill(&marking));
            return match fired.len() {
                0 => format!("At the start, {ending}."),
                _ => format!("For example, after {}, {ending}.", list(fired, ", ")),
            };
        }
        String::new()
    }

    fn standstill(&self, marking: &[u32]) -> String {
        if self.model.threats(marking).next().is_some() {
            return format!("only {} can fire, which is uncontrollable", self.threats(marking));
        }
        let marked = self.net.places.iter().zip(marking).filter(|(_, tokens)| **tokens > 0);
        match list(marked.map(|(place, tokens)| format!("{tokens} in “{}”", place.name())).collect(), " and ") {
            tokens if tokens.is_empty() => "the net is in a deadlock with no tokens".into(),
            tokens => format!("the net is in a deadlock with {tokens}"),
        }
    }
}

fn list(mut items: Vec<String>, before_last: &str) -> String {
    if items.len() > NAMES_SHOWN {
        let more = items.drain(NAMES_SHOWN - 1..).count();
        return format!("{} and {more} more", items.join(", "));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{}{before_last}{last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
