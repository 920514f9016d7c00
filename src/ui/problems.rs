//! The live list of problems: a quiet sign in the top bar, and a remark in the form of what is selected.

use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::features::{Feature, Slot};
use super::store::{self, Same, use_store};
use super::widgets::{Icon, Popover, button};
use super::worker::{self, Ticket};
use super::workspace::{self, Mode, Workspace};
use super::{browser, forms, notice, panes};
use crate::analysis::problems::{Problem, at_a_glance};
use crate::editor::split::split;
use crate::net::words::counted;
use crate::net::{Net, Node};
use crate::service::BalanceJob;

/// The solver is asked once the edits pause.
const PAUSE_MS: u32 = 300;
const MOST_SHOWN: usize = 30;
const WARNING: Icon = Icon("M12 4l9 16H3zM12 10v4M12 17v.1");

pub const FEATURE: Feature = Feature {
    slots: &[(Slot::Status, || html! { <Sign /> })],
    start: || store::watch::<Workspace>(refresh),
    ..Feature::EMPTY
};

#[derive(Default)]
struct Problems {
    /// The net that `list` speaks of.
    net: Option<Same<Net>>,
    list: Vec<Problem>,
    _pause: Option<Timeout>,
    solver: Option<Ticket>,
}

fn refresh() {
    let net = Same(workspace::net());
    // Selecting and moving change no problem.
    if store::read(|problems: &Problems| problems.net.as_ref().is_some_and(|old| *old == net || old.behaves_like(&net)))
    {
        return;
    }
    // An empty canvas says what to do by itself.
    let list = if net.nodes().next().is_some() { at_a_glance(&net) } else { Vec::new() };
    let pause = (!net.target.is_empty()).then(|| Timeout::new(PAUSE_MS, ask_solver));
    store::update(|problems: &mut Problems| *problems = Problems { net: Some(net), list, _pause: pause, solver: None });
}

fn ask_solver() {
    if Mode::current() == Mode::ReadOnly {
        return;
    }
    let job = BalanceJob { net: Net::clone(&workspace::net()) };
    let ticket = worker::ask(
        job,
        |()| {},
        |answer| {
            if let Ok(Some(places)) = answer {
                store::update(|problems: &mut Problems| problems.list.insert(0, Problem::TargetOutOfReach(places)));
            }
        },
    );
    store::update(|problems: &mut Problems| problems.solver = Some(ticket));
}

fn cards(wanted: &dyn Fn(&Problem) -> bool, close: Option<&Callback<()>>) -> Html {
    store::read(|Problems { net, list, .. }: &Problems| {
        let Some(net) = net else { return Html::default() };
        list.iter()
            .filter(|problem| wanted(problem))
            .take(MOST_SHOWN)
            .map(|problem| card(net, problem, close))
            .collect()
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
            if matches!(problem, Problem::SharedPool { .. }) { {action("Split into start and finish".into(), mend)} }
        </div>
    }
}

fn go_to(problem: &Problem) {
    match problem {
        Problem::BrokenRule { rule, .. } => {
            panes::show(forms::TARGET);
            browser::focus_soon(format!("[data-rule='{rule}']"));
        }
        Problem::NoTarget => {
            panes::show(forms::TARGET);
            browser::focus_soon(".form select");
        }
        _ => forms::show_nodes(&problem.nodes()),
    }
}

fn mend(problem: &Problem) {
    let Problem::SharedPool { transitions, .. } = problem else { return };
    let split_all = |net: &mut Net| transitions.iter().try_for_each(|&transition| split(net, transition));
    if let Err(error) = store::update(|workspace: &mut Workspace| workspace.editor.try_edit(split_all)) {
        notice::error("The transitions cannot be split.", error.0);
    }
}

#[function_component]
fn Sign() -> Html {
    use_store::<Problems>();
    use_store::<Mode>();
    let count = store::read(|problems: &Problems| problems.list.len());
    if count == 0 || !Mode::current().can_edit() {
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
    use_store::<Problems>();
    let concerns = |problem: &Problem| problem.nodes().iter().any(|node| nodes.binary_search(node).is_ok());
    cards(&|problem| !matches!(problem, Problem::Isolated(_)) && concerns(problem), None)
}
