//! What safety costs in time: the front of makespan against risk, and the highest acceptable risk.

use yew::prelude::*;

use crate::net::words::{counted, percent};
use crate::picture::tradeoff::{Plot, caption};
use crate::schedule::best::{Tradeoff, unrated_warning};
use crate::session::tradeoff::{Front, TradeoffMessage};
use crate::ui::browser;
use crate::ui::link::{read, send, use_session};
use crate::ui::widgets::{Field, button, parse_number, picture, problems, progress, use_size};

fn set_limit(text: String) -> Result<(), String> {
    match parse_number(&text)? {
        Some(share) if share > 100.0 => return Err("Type a percentage from 0 to 100.".into()),
        share => send(TradeoffMessage::SetLimit(share.map(|share| share / 100.0))),
    }
    Ok(())
}

#[function_component]
pub fn TradeoffTab() -> Html {
    use_session();
    let (limit, area) = (read(|session| session.runs.options.max_risk), use_node_ref());
    let size = use_size(&area);
    let onclick = |event: MouseEvent| {
        browser::index_at(&event, "data-point").into_iter().for_each(|point| send(TradeoffMessage::Play(point)))
    };
    let typed_limit = limit.map(|limit| ((limit * 1e12).round() / 1e10).to_string()).unwrap_or_default();
    read(|session| {
        let (front, net, result) = (&session.front, &session.front.revision.net, session.runs.current(&session.cx));
        let Tradeoff { points, complete, .. } = &front.found;
        let shown = result.as_ref().and_then(|result| result.schedule.trajectory());
        let key = |run: &crate::analysis::Trajectory| (run.makespan, run.risk.exact.map(percent));
        let chosen = points.iter().position(|point| Some(key(point)) == shown.map(key));
        let plans = points.iter().enumerate().map(|(index, point)| html! {
            <button data-point={index.to_string()} aria-pressed={(chosen == Some(index)).to_string()}>{caption(net, point)}</button>
        });
        html! {
            <div class="tradeoff" data-testid="tradeoff" data-complete={complete.to_string()} {onclick}>
                <div class="tradeoff-plot" ref={area}>
                    if !points.is_empty() { {picture(&Plot { net, points, complete: *complete, limit, chosen, size }.picture())} }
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

fn status(Front { revision, search, found, failure }: &Front) -> Html {
    let plans = counted(found.points.len(), "plan");
    let text = match (failure, &found.reason, found.unrated) {
        _ if search.is_running() => {
            return progress(format!("Searching: {plans} so far"), None, || send(TradeoffMessage::Stop));
        }
        (Some(failure), ..) => return problems(&failure.0),
        (.., Some(reason), _) => return problems(std::slice::from_ref(reason)),
        (.., Some(threat)) => format!("Incomplete: {}", unrated_warning(&revision.net, threat)),
        _ if !found.complete => {
            "Incomplete: the search ended early. Plans may be missing, and these may be beaten.".into()
        }
        _ if found.points.len() == 1 => "Complete: one plan is both the fastest and the safest.".into(),
        _ => format!("Complete: none of these {plans} can be beaten on both time and risk. Click one to play it."),
    };
    html! {
        <div class={classes!((!found.complete).then_some("card warning"))} role="status">
            <p>{text}</p>
            if !found.complete && found.unrated.is_none() { {button("Search again", || send(TradeoffMessage::Search))} }
        </div>
    }
}
