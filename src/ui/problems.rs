//! The live list of problems: a quiet sign in the top bar, and a remark in the form of what is selected.

use yew::prelude::*;

use super::link::{read, send, use_session};
use super::widgets::{Icon, Popover, button};
use crate::analysis::problems::Problem;
use crate::net::words::counted;
use crate::net::{Net, Node};
use crate::session::base::{PageMessage, Tab};
use crate::session::canvas::CanvasMessage;
use crate::session::problems::ProblemsMessage;

const MOST_SHOWN: usize = 30;
const WARNING: Icon = Icon("M12 4l9 16H3zM12 10v4M12 17v.1");

fn cards(wanted: &dyn Fn(&Problem) -> bool, close: Option<&Callback<()>>) -> Html {
    read(|session| {
        let listed = session.problems.list.iter().filter(|problem| wanted(problem)).take(MOST_SHOWN);
        listed.map(|problem| card(session.cx.net(), problem, close)).collect()
    })
}

/// In the list, which `close` folds, the sentence is a button that leads to the problem.
fn card(net: &Net, problem: &Problem, close: Option<&Callback<()>>) -> Html {
    let words = problem.explain(net);
    let action = |label: String, act: fn(&Problem)| {
        let (problem, close) = (problem.clone(), close.cloned().unwrap_or_default());
        button(label, move || {
            close.emit(());
            act(&problem);
        })
    };
    html! {
        <div class={if close.is_some() { "problem" } else { "card warning" }}>
            if close.is_some() { {action(words, go_to)} } else { <p>{words}</p> }
            if matches!(problem, Problem::SharedPool(_)) { {action("Split into start and finish".into(), mend)} }
        </div>
    }
}

fn go_to(problem: &Problem) {
    match problem {
        Problem::BrokenRule { rule, .. } => send(ProblemsMessage::EditRule(*rule)),
        Problem::NoTarget => send(ProblemsMessage::SetTarget),
        _ => show_nodes(problem.nodes()),
    }
}

/// Selects the nodes, and shows them on the canvas and in their form.
pub fn show_nodes(nodes: Vec<Node>) {
    send(CanvasMessage::Reveal(nodes));
    send(PageMessage::Show(Tab::Selection));
}

fn mend(problem: &Problem) {
    if let Problem::SharedPool(pool) = problem {
        send(ProblemsMessage::Split(pool.place));
    }
}

#[function_component]
pub fn ProblemSign() -> Html {
    use_session();
    let (count, can_edit) = read(|session| (session.problems.list.len(), session.cx.mode.can_edit()));
    if count == 0 || !can_edit {
        return Html::default();
    }
    let content = move |close: Callback<()>| {
        html! {
            <div class="problems" role="group" aria-label="Problems">
                {cards(&|_| true, Some(&close))}
                if count > MOST_SHOWN { <p class="hint">{format!("And {} more.", count - MOST_SHOWN)}</p> }
            </div>
        }
    };
    let label = html! { <>{WARNING.view()}{counted(count, "problem")}</> };
    html! { <Popover class="quiet problem-sign" {label} {content} /> }
}

#[derive(Properties, PartialEq)]
pub struct RemarksProps {
    /// Sorted.
    pub nodes: Vec<Node>,
}

/// The problems of these nodes. A node that has just been drawn is not scolded for having no arc yet.
#[function_component]
pub fn Remarks(RemarksProps { nodes }: &RemarksProps) -> Html {
    use_session();
    let concerns = |problem: &Problem| problem.nodes().iter().any(|node| nodes.binary_search(node).is_ok());
    cards(&|problem| !matches!(problem, Problem::Isolated(_)) && concerns(problem), None)
}
