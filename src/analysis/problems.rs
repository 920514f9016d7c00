//! Likely modelling mistakes, for the page's live list and for `check`.

use rustc_hash::FxHashSet;

use super::Estimator;
use crate::net::layout::stacked_nodes;
use crate::net::pools::{self, Pool};
use crate::net::rules::Rule;
use crate::net::words::{excerpt, grouped};
use crate::net::{Net, Node};
use crate::timed::{Deadline, Model, PlaceIx};

/// Numbers are positions in the lists of the net.
#[derive(Clone, Debug, PartialEq)]
pub enum Problem {
    BrokenRule {
        rule: usize,
        reason: String,
    },
    NoTarget,
    /// No firing counts balance these places.
    TargetOutOfReach(Vec<PlaceIx>),
    SharedPool(Pool),
    NoRate(usize),
    Isolated(Node),
    /// The second hides the first.
    OnOneSpot(Node, Node),
}

/// Those that take no solver to see, the gravest first.
pub fn at_a_glance(net: &Net) -> Vec<Problem> {
    let mut problems = Vec::new();
    if Rule::parse_all(net).is_err() {
        let broken = |(rule, text): (usize, &String)| {
            Rule::parse(text, net).err().map(|error| Problem::BrokenRule { rule, reason: error.message })
        };
        problems.extend(net.rules.iter().enumerate().filter_map(broken));
    }
    if net.target.is_empty() {
        problems.push(Problem::NoTarget);
    }
    problems.extend(pools::overrun(net).into_iter().map(Problem::SharedPool));
    let lacks_rate = |&index: &usize| !net.transitions[index].controllable && net.transitions[index].rate.is_none();
    problems.extend((0..net.transitions.len()).filter(lacks_rate).map(Problem::NoRate));
    let joined: FxHashSet<&str> = net.arcs.iter().flat_map(|arc| [arc.from.as_str(), arc.to.as_str()]).collect();
    problems.extend(net.nodes().filter(|&node| !joined.contains(net.id(node))).map(Problem::Isolated));
    problems
}

/// The one kind of problem that depends on the drawing, so that a move can make or mend it.
pub fn in_the_drawing(net: &Net) -> Vec<Problem> {
    stacked_nodes(net).into_iter().map(|(under, over)| Problem::OnOneSpot(under, over)).collect()
}

/// The places that prove the target out of reach by the state equation. `None` proves nothing.
pub fn unbalanced_places(model: &Model) -> Option<Vec<PlaceIx>> {
    const SECONDS: f64 = 2.0;
    if model.target.is_empty() {
        return None;
    }
    let mut estimator = Estimator::new(model, &model.controllable, Deadline::after(SECONDS));
    let places = estimator.reset(&model.initial).err()?.0;
    let targeted: Vec<PlaceIx> = model.target.iter().map(|goal| goal.0).filter(|goal| places.contains(goal)).collect();
    Some(if targeted.is_empty() { places } else { targeted })
}

impl Problem {
    /// The nodes to look at. The target and the rules as a whole have none.
    pub fn nodes(&self) -> Vec<Node> {
        match self {
            Self::BrokenRule { .. } | Self::NoTarget => Vec::new(),
            Self::TargetOutOfReach(places) => places.iter().map(|place| Node::from(*place)).collect(),
            Self::SharedPool(pool) => vec![Node::Place(pool.place)],
            Self::NoRate(transition) => vec![Node::Transition(*transition)],
            Self::Isolated(node) | Self::OnOneSpot(_, node) => vec![*node],
        }
    }

    pub fn explain(&self, net: &Net) -> String {
        let subject = names(net, &self.nodes());
        match self {
            Self::BrokenRule { rule, reason } => {
                format!("Rule {}, “{}”: {reason}", rule + 1, excerpt(&net.rules[*rule]))
            }
            Self::NoTarget => "The net has no target, so it cannot be scheduled. Give a place a target count.".into(),
            Self::TargetOutOfReach(_) => format!(
                "The target cannot be reached: no number of controllable firings gives the right count in {subject}. \
                 Check tokens, weights and the target."
            ),
            Self::SharedPool(Pool { place, steps }) => {
                let users: Vec<Node> = steps.iter().copied().map(Node::Transition).collect();
                format!(
                    "{} loop on the pool {subject}. Each may use all of its {} tokens at the same time as the others. \
                     To make them share, split each into start and finish.",
                    names(net, &users),
                    grouped(net.places[*place].tokens.into()),
                )
            }
            Self::NoRate(_) => {
                format!("{subject} is uncontrollable and has no rate, so the chance of an interruption is unknown.")
            }
            Self::Isolated(_) => format!("{subject} is isolated: it has no arc. Connect it or delete it."),
            Self::OnOneSpot(under, _) => {
                format!("{subject} lies on top of {} and hides it. Move one of them.", names(net, &[*under]))
            }
        }
    }
}

fn names(net: &Net, nodes: &[Node]) -> String {
    const MOST: usize = 4;
    let mut names: Vec<String> =
        nodes.iter().take(MOST).map(|&node| format!("“{}”", excerpt(net.name_of(node)))).collect();
    let last =
        if nodes.len() > MOST { format!("{} more", nodes.len() - MOST) } else { names.pop().unwrap_or_default() };
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{case, sketch};

    #[test]
    fn every_problem_is_listed_at_once() {
        let net = sketch("a=1 alone=0; go: a -> b; slip~: a -> b; jam~0.1: a -> b; idle: ->; rule a <= 1; rule c < 1");
        let expected = [
            Problem::BrokenRule { rule: 1, reason: Rule::parse("c < 1", &net).unwrap_err().message },
            Problem::NoTarget,
            Problem::NoRate(1),
            Problem::Isolated(Node::Place(1)),
            Problem::Isolated(Node::Transition(3)),
        ];
        assert_eq!(at_a_glance(&net), expected);
    }

    #[test]
    fn two_nodes_on_one_spot_are_listed() {
        let spots = [("a", 99.0, 0.0), ("t", 104.0, -3.0), ("b", 140.0, 0.0)];
        let net = crate::testing::placed("t: a -> b", &spots);
        let problems: Vec<String> = in_the_drawing(&net).iter().map(|problem| problem.explain(&net)).collect();
        assert_eq!(problems, ["“t” lies on top of “a” and hides it. Move one of them."]);
    }

    #[test]
    fn sound_nets_have_none() {
        for name in ["fast-or-safe", "shared-machine", "crossing-jobs"] {
            let net = case(name).0;
            assert_eq!(at_a_glance(&net), []);
            assert_eq!(unbalanced_places(&Model::compile(&net).unwrap()), None);
        }
    }

    #[test]
    fn a_target_that_no_counts_reach_names_its_place() {
        for text in ["a=2; go: a -> b; target b=3", "a=9; go: a -> 2*b; target b=3", "a=3; go~1: a -> b; target b=3"] {
            let net = sketch(text);
            let places = unbalanced_places(&Model::compile(&net).unwrap()).unwrap();
            assert!(Problem::TargetOutOfReach(places).explain(&net).contains("count in “b”."), "{text}");
        }
    }
}
