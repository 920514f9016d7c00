//! What safety costs in time: the front of makespan against risk, and the highest acceptable risk.

use std::rc::Rc;

use yew::prelude::*;

use crate::net::Net;
use crate::net::words::{counted, percent};
use crate::picture::tradeoff::{Plot, caption};
use crate::schedule::best::{Tradeoff, unrated_warning};
use crate::schedule::{Method, Options, Outcome, Schedule};
use crate::service::{Failure, TradeoffJob};
use crate::ui::run::{self, Runs};
use crate::ui::store::{self, use_part, use_store};
use crate::ui::widgets::{Field, button, parse_number, picture, problems, progress, use_size};
use crate::ui::worker::{self, Ticket};
use crate::ui::workspace::{self, Workspace};
use crate::ui::{browser, panes, result};

pub const TAB: &str = "Time and risk";

/// A store.
#[derive(Default)]
struct Front {
    /// What it was asked for.
    net: Option<Rc<Net>>,
    search: Option<Ticket>,
    found: Tradeoff,
    failure: Option<Failure>,
}

fn is_up_to_date(front: &Front) -> bool {
    front.net.as_ref().is_some_and(|net| net.behaves_like(&workspace::net()))
}

fn search() {
    let net = workspace::net();
    let ticket = worker::ask(
        TradeoffJob { net: Net::clone(&net), options: run::options() },
        |found| store::update(|front: &mut Front| front.found = found),
        |answer| {
            stop();
            store::update(|front: &mut Front| match answer {
                Ok(found) => front.found = found,
                Err(failure) => front.failure = Some(failure),
            });
        },
    );
    store::update(|front: &mut Front| *front = Front { net: Some(net), search: Some(ticket), ..Front::default() });
}

fn stop() {
    store::update(|front: &mut Front| front.search = None);
}

fn play(index: usize) {
    let point =
        |front: &Front| Some((front.found.points.get(index)?.clone(), front.found.complete, front.found.points.len()));
    let Some((point, optimal, points)) = store::read(|front| point(front).filter(|_| is_up_to_date(front))) else {
        return;
    };
    let options = Options { method: Method::Best, robust: false, max_risk: point.risk.exact, ..run::options() };
    let lower_bound = optimal.then_some(point.makespan);
    let schedule = Schedule {
        outcome: Outcome::Reached(point),
        estimate: None,
        lower_bound,
        optimal,
        dead_ends: Vec::new(),
        lateness_bound: None,
        beaten_mpc: None,
    };
    run::present(options, schedule, format!("{TAB}, plan {} of {points}", index + 1));
    panes::show(result::TAB);
}

fn set_limit(text: String) -> Result<(), String> {
    match parse_number(text.trim().trim_end_matches('%'))? {
        Some(share) if share > 100.0 => return Err("Type a percentage from 0 to 100.".into()),
        share => run::set_options(|options| options.max_risk = share.map(|share| share / 100.0)),
    }
    run::start();
    Ok(())
}

#[function_component]
pub fn Panel() -> Html {
    use_store::<Front>();
    let revision = use_part(|workspace: &Workspace| (workspace.opened, workspace.editor.revision()));
    use_effect_with(revision, |_| {
        if !store::read(is_up_to_date) {
            search();
        }
    });
    let limit = use_part(|runs: &Runs| runs.options.max_risk);
    let (result, net, area) = (run::use_current(), workspace::net(), use_node_ref());
    let size = use_size(&area);
    let onclick = |event: MouseEvent| browser::index_at(&event, "data-point").into_iter().for_each(play);
    let typed_limit = limit.map(|limit| ((limit * 1e12).round() / 1e10).to_string()).unwrap_or_default();
    store::read(|front: &Front| {
        let Tradeoff { points, complete, .. } = &front.found;
        let shown = result.as_ref().and_then(|result| result.schedule.trajectory());
        let key = |run: &crate::analysis::Trajectory| (run.makespan, run.risk.exact.map(percent));
        let chosen = points.iter().position(|point| Some(key(point)) == shown.map(key));
        let plans = points.iter().enumerate().map(|(index, point)| html! {
            <button data-point={index.to_string()} aria-pressed={(chosen == Some(index)).to_string()}>{caption(&net, point)}</button>
        });
        html! {
            <div class="tradeoff" data-testid="tradeoff" data-complete={complete.to_string()} {onclick}>
                <div class="tradeoff-plot" ref={area}>
                    if !points.is_empty() { {picture(&Plot { net: &net, points, complete: *complete, limit, chosen, size }.picture())} }
                </div>
                <div class="stack padded">
                    <Field label="Highest acceptable risk" numeric=true placeholder="any" unit="%" value={typed_limit}
                        commit={set_limit} hint="Run then finds the fastest plan whose exact chance is within it." />
                    {status(front)}
                    <div class="row" role="group" aria-label="Plans to play">{for plans}</div>
                </div>
            </div>
        }
    })
}

fn status(Front { net, search: ticket, found, failure }: &Front) -> Html {
    let plans = counted(found.points.len(), "plan");
    let text = match (net, failure, &found.reason, found.unrated) {
        (None, ..) => return Html::default(),
        _ if ticket.is_some() => return progress(format!("Searching: {plans} so far"), None, stop),
        (_, Some(failure), ..) => return problems(&failure.0),
        (.., Some(reason), _) => return problems(std::slice::from_ref(reason)),
        (Some(net), .., Some(threat)) => format!("Incomplete: {}", unrated_warning(net, threat)),
        _ if !found.complete => {
            "Incomplete: the search ended early. Plans may be missing, and these may be beaten.".into()
        }
        _ if found.points.len() == 1 => "Complete: one plan is both the fastest and the safest.".into(),
        _ => format!("Complete: none of these {plans} can be beaten on both time and risk. Click one to play it."),
    };
    html! {
        <div class={classes!((!found.complete).then_some("card warning"))} role="status">
            <p>{text}</p>
            if !found.complete && found.unrated.is_none() { {button("Search again", search)} }
        </div>
    }
}
