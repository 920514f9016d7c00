//! What the tab says of a tree and its nodes.

use yew::prelude::*;

use crate::analysis::Obstacle;
use crate::net::Net;
use crate::schedule::mpc::{Fate, LookAhead, TreeNode};
use crate::session::look_ahead::ChoicePoint;
use crate::timed::TransitionIx;

const FIRINGS_NAMED: usize = 8;

fn name(net: &Net, transition: TransitionIx) -> &str {
    net.transitions[transition].name()
}

fn sequence(net: &Net, firings: &[TransitionIx]) -> String {
    let names: Vec<&str> = firings.iter().take(FIRINGS_NAMED).map(|&transition| name(net, transition)).collect();
    names.join(" → ") + if firings.len() > FIRINGS_NAMED { " → …" } else { "" }
}

pub fn dead_end(net: &Net, firings: &[TransitionIx]) -> String {
    format!("Dead end, fired and taken back: {}", sequence(net, firings))
}

pub fn without_tree(decision: &ChoicePoint) -> String {
    let is_legal = decision.played.trajectory.classes[decision.position].is_legal();
    let why = if is_legal { "no robust plan exists from this marking" } else { "this marking is forbidden" };
    format!("Step {}: {why}, so there is no tree.", decision.position + 1)
}

pub fn choice(decision: &ChoicePoint, tree: &LookAhead) -> Html {
    let (played, step) = (&decision.played, decision.position + 1);
    let Some(&first) = tree.branch.first() else { return format!("Step {step}: every branch is refused.").into() };
    let leaf = tree.best_line(None).last().map(|&index| &tree.trace.nodes[index]);
    let why = match leaf.map(|leaf| (leaf.fate, leaf.score.unwrap_or(leaf.date))) {
        Some((Fate::Target, date)) => format!(": its branch reaches the target at {}.", played.net.show_time(date)),
        Some((_, score)) => format!(": its branch has the lowest score, {score}."),
        None => ".".into(),
    };
    let fired = played.trajectory.firings.get(decision.position).map(|firing| firing.transition);
    let instead = match fired.filter(|_| !tree.planned_the_run) {
        Some(fired) if fired == first => " This run does the same.".into(),
        Some(fired) => format!(" This run fires {} instead.", name(&played.net, fired)),
        None => String::new(),
    };
    let verb = if tree.planned_the_run { "picks" } else { "would pick" };
    html! { <>{format!("Step {step}. MPC {verb} ")}<b>{name(&played.net, first)}</b>{why}{instead}</> }
}

pub fn in_brief(node: &TreeNode) -> String {
    let (date, score) = (node.date, node.score);
    match (node.fate, score) {
        (Fate::Expanded, Some(score)) => return format!("at {date} · best {score}"),
        (Fate::Expanded, None) => return format!("at {date} · no leaf"),
        (Fate::Leaf { estimate }, _) => return format!("{date} + {estimate} = {}", score.unwrap_or(date)),
        (Fate::Target, _) => return format!("target at {date}"),
        (Fate::TooLate, _) => return format!("at {date} · too late"),
        (Fate::Repeat, Some(score)) => return format!("twin · best {score}"),
        (Fate::Repeat, None) => "twin · no leaf",
        (Fate::OnPath, _) => "✕ goes in a circle",
        (Fate::BackedOut, _) => "✕ backed out of",
        (Fate::SetAside, _) => "✕ no backup plan",
        (Fate::Refused(Obstacle::BreaksRule(_)), _) => "✕ F: breaks a rule",
        (Fate::Refused(Obstacle::Dangerous), _) => "✕ not robust",
        (Fate::Refused(Obstacle::NothingEnabled), _) => "✕ no way on",
        (Fate::Refused(_), _) => "✕ dead branch",
    }
    .into()
}

pub fn in_full(net: &Net, node: &TreeNode) -> String {
    let why = match node.fate {
        Fate::Expanded => match node.score {
            Some(score) => format!("The best leaf below it scores {score}."),
            None => "Every branch below it is refused or too late.".into(),
        },
        Fate::Leaf { estimate } => {
            format!("The tree ends here, with an estimate of {estimate} still to do: {}.", in_brief(node))
        }
        Fate::Target => "That is the target, so its date is its score.".into(),
        Fate::TooLate => "That date alone cannot beat the best score found before, so it is not grown.".into(),
        Fate::Repeat => "Another branch gets to the same marking, date and clocks, so it is grown only once.".into(),
        Fate::OnPath => "Refused: the run or this branch has been in that marking before.".into(),
        Fate::BackedOut => "Refused: the scheduler went there, met only dead ends, and backed out.".into(),
        Fate::SetAside => "Refused: after many dead ends the scheduler goes only where it knows a way on.".into(),
        Fate::Refused(obstacle) => format!("Refused: {}.", refusal(net, obstacle)),
    };
    format!("{} would fire at {}. {why}", name(net, node.transition), net.show_time(node.date))
}

fn refusal(net: &Net, obstacle: Obstacle) -> String {
    match obstacle {
        Obstacle::BreaksRule(rule) => format!("it breaks the rule “{}”", net.rules[rule]),
        Obstacle::Dangerous => "something uncontrollable could fire there, which robust mode rules out".into(),
        Obstacle::Unbalanced => "from there no number of firings adds up to the target".into(),
        Obstacle::NothingEnabled => "no controllable transition is enabled there, and it is not the target".into(),
        Obstacle::Stuck(place) => {
            format!("from there “{}” can never get to its count in the target", net.places[place].name())
        }
        Obstacle::NeedsImpossible => "from there the target needs a transition that can never fire".into(),
    }
}
