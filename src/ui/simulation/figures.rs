//! The figures of a study, policy by policy.

use yew::prelude::*;

use crate::net::words::{grouped, percent};
use crate::net::{Net, Time};
use crate::schedule::closed_loop::{Share, Tally, plus_or_minus, rounded};
use crate::session::simulation::{Contender, Lane, SimulationMessage, Study};
use crate::ui::link::send;
use crate::ui::widgets::{Term, term};

const MEAN: Term = Term("The mean makespan of the runs that reached the target, with its 95 % confidence interval.");
const FAILED: Term =
    Term("Runs that can no longer reach the target. The small figures are a 95 % confidence interval.");
const CUT_OFF: Term =
    Term("Runs that were stopped with no proof that they fail: they went on too long, or a search ran out of time.");

fn meaning(contender: Contender) -> &'static str {
    match contender {
        Contender::Refined => "Mends the old plan after each event, and changes it only for a better one.",
        Contender::KeepOrder => "Every resource keeps the order of the first plan, and all else waits.",
        Contender::Mpc => "Plans the rest anew after each event, as the paper does.",
        Contender::Robust => "Never enters a marking in which something can go wrong.",
    }
}

fn share(share: Share) -> Html {
    html! { <td><b>{percent(share.value())}</b>{" "}<small>{share.interval_text()}</small></td> }
}

fn time(net: &Net, time: Option<Time>) -> String {
    time.map_or("–".into(), |time| net.show_time(rounded(time)))
}

pub fn policies(study: &Study, chosen: Contender, deadline: Option<Time>) -> Html {
    let net = &study.revision.net;
    let has_cut_off = study.lanes().any(|lane| lane.report.tally.cut_off > 0);
    let is_uneven = study.lanes().any(|lane| lane.report.refusal.is_none() && lane.report.tally.runs() < study.runs);
    let columns = 4 + usize::from(has_cut_off) + usize::from(deadline.is_some()) + usize::from(is_uneven);
    let figures = |lane: &Lane, tally: &Tally| {
        let margin = tally.margin().map(plus_or_minus);
        html! {
            <>
                <td>{time(net, lane.report.plan.as_ref().map(|plan| plan.makespan))}</td>
                <td><b>{time(net, tally.mean())}</b><small>{margin}</small></td>
                <td>{time(net, tally.percentile(95).map(|run| run.0))}</td>
                {share(tally.share(tally.failed))}
                {has_cut_off.then(|| share(tally.share(tally.cut_off)))}
                {deadline.map(|deadline| share(tally.done_by(deadline)))}
                if is_uneven { <td>{grouped(tally.runs().into())}</td> }
            </>
        }
    };
    let row = |lane: &Lane| {
        let (contender, tally) = (lane.contender, &lane.report.tally);
        let cells = match (&lane.report.refusal, tally.runs()) {
            (Some(_), _) => Err("cannot start"),
            (None, 0) => Err(if lane.is_running() { "planning…" } else { "no runs" }),
            _ => Ok(figures(lane, tally)),
        };
        html! {
            <tr>
                <th scope="row">
                    <label title={meaning(contender)}>
                        <input type="radio" name="policy" checked={contender == chosen}
                            onchange={move |_| send(SimulationMessage::Choose(contender))} />
                        {contender.names().0}
                    </label>
                </th>
                {cells.unwrap_or_else(|words| html! { <td class="muted" colspan={columns.to_string()}>{words}</td> })}
            </tr>
        }
    };
    html! {
        <table class="figures" data-testid="policies">
            <thead><tr>
                <th>{"Policy"}</th><th>{"Planned"}</th><th>{term("Mean", MEAN)}</th><th>{"95th percentile"}</th>
                <th>{term("Failures", FAILED)}</th>
                if has_cut_off { <th>{term("Cut off", CUT_OFF)}</th> }
                if let Some(deadline) = deadline { <th>{format!("Done by {deadline}")}</th> }
                if is_uneven { <th>{"Runs"}</th> }
            </tr></thead>
            <tbody>{for study.lanes().map(row)}</tbody>
        </table>
    }
}

/// The chance of each due date being met, under each policy that has runs.
pub fn due_dates(study: &Study) -> Html {
    let net = &study.revision.net;
    let lanes = || study.lanes().filter(|lane| lane.report.tally.runs() > 0);
    let Some(first) = lanes().next().filter(|_| net.has_due_dates()) else { return Html::default() };
    let rows = first.report.tally.due_dates(net).enumerate().map(|(position, (place, due, _))| {
        let cell = |lane: &Lane| share(lane.report.tally.share(lane.report.tally.on_time[position]));
        html! { <tr><th scope="row">{place.name()}</th><td>{net.show_time(due)}</td>{for lanes().map(cell)}</tr> }
    });
    html! {
        <table class="figures" data-testid="on-time">
            <thead><tr>
                <th>{"On time"}</th><th>{"Due"}</th>{for lanes().map(|lane| html! { <th>{lane.contender.names().0}</th> })}
            </tr></thead>
            <tbody>{for rows}</tbody>
        </table>
    }
}

pub fn describe(lane: &Lane) -> Html {
    html! { <><b>{lane.contender.names().0}{". "}</b>{meaning(lane.contender)}</> }
}
