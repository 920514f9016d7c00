//! The figures of a study, policy beside policy.

use yew::prelude::*;

use crate::net::Time;
use crate::net::words::{counted, percent};
use crate::picture::Ink;
use crate::picture::histogram::{self, Marker};
use crate::schedule::closed_loop::{PolicyReport, Share, Tally, rounded};
use crate::session::simulation::{SimulationMessage, Study};
use crate::ui::link::send;
use crate::ui::widgets::{Term, button, picture, term};

const CHART_HEIGHT: f64 = 200.0;
const DEVIATED: Term = Term("The share of runs in which anything uncontrollable fired. It tends to the exact risk.");
const CUT_OFF: Term =
    Term("Runs that were stopped with no proof that they fail: they went on too long, or a search ran out of time.");

/// The policies that could start.
fn policies(study: &Study) -> impl Iterator<Item = (&'static str, &PolicyReport)> {
    ["Fastest", "Robust"].into_iter().zip(&study.reports).filter(|policy| policy.1.refusal.is_none())
}

fn table(study: &Study, title: &'static str, rows: Vec<Html>) -> Html {
    html! {
        <table class="figures">
            <thead><tr><th>{title}</th>{for policies(study).map(|policy| html! { <th>{policy.0}</th> })}</tr></thead>
            <tbody>{for rows}</tbody>
        </table>
    }
}

fn row(study: &Study, name: Html, cell: &dyn Fn(&PolicyReport) -> Html) -> Html {
    html! { <tr><th>{name}</th>{for policies(study).map(|policy| html! { <td>{cell(policy.1)}</td> })}</tr> }
}

fn share(share: Share) -> Html {
    html! { <><b>{percent(share.value())}</b>{" "}<small>{share.interval_text()}</small></> }
}

fn percentile(tally: &Tally, percent: u32) -> Option<Time> {
    tally.percentile(percent).map(|run| rounded(run.0))
}

pub fn tables(study: &Study, deadline: Option<Time>) -> Html {
    let outcome = |name: Html, count: fn(&Tally) -> u32| {
        row(study, name, &|report| share(report.tally.share(count(&report.tally))))
    };
    let risk = |name: Html, chance: fn(&PolicyReport) -> Option<f64>| {
        row(study, name, &|report| chance(report).map_or("–".into(), percent).into())
    };
    let time = |name: &'static str, time: fn(&PolicyReport) -> Option<Time>| {
        row(study, name.into(), &|report| time(report).map_or("–".into(), |time| study.net.show_time(time)).into())
    };
    let outcomes = vec![
        outcome("Undisturbed".into(), |tally| tally.undisturbed),
        outcome("Recovered".into(), |tally| tally.recovered),
        outcome("Failed".into(), |tally| tally.failed),
        outcome(term("Cut off", CUT_OFF), |tally| tally.cut_off),
        outcome(term("Deviated", DEVIATED), |tally| tally.deviated),
        risk(term("Risk, exact", Term::EXACT), |report| report.plan?.1.exact),
        risk(term("Risk, RP", Term::PROBABILITY), |report| report.plan?.1.probability),
    ];
    let mut makespans = vec![
        time("Planned", |report| Some(report.plan?.0)),
        time("Mean", |report| report.tally.mean().map(rounded)),
        time("Median", |report| percentile(&report.tally, 50)),
        time("95th percentile", |report| percentile(&report.tally, 95)),
    ];
    makespans.extend(deadline.or(study.reports[0].plan.map(|plan| plan.0)).map(|deadline| {
        row(study, format!("Done by {deadline}").into(), &|report| share(report.tally.done_by(deadline)))
    }));
    html! {
        <>
            {table(study, "Runs", outcomes)}
            <div class="stack simulation-makespans">{table(study, "Makespan", makespans)}{costliest(study)}</div>
        </>
    }
}

fn costliest(study: &Study) -> Html {
    let Some((name, cost)) = costs(study).next() else { return Html::default() };
    html! { <p>{"Costliest event: "}<b>{name}</b>{format!(" {cost}.")}</p> }
}

/// Under the fastest policy, since the robust one meets no event.
fn costs(study: &Study) -> impl Iterator<Item = (&str, String)> {
    let tally = &study.reports[0].tally;
    tally.events.iter().filter_map(|event| {
        let delay = tally.mean_delay(event).filter(|&delay| delay > Time::ZERO);
        let delay = delay.map(|delay| format!("adds {} to the mean", study.net.show_time(rounded(delay))));
        let ended = (event.failures > 0).then(|| format!("made {} fail", counted(event.failures as usize, "run")));
        let costs: Vec<String> = ended.into_iter().chain(delay).collect();
        (!costs.is_empty()).then(|| (study.net.transitions[event.transition].name(), costs.join(" and ")))
    })
}

pub fn notes(study: &Study) -> Html {
    let others: Vec<String> = costs(study).skip(1).take(5).map(|(name, cost)| format!("{name} {cost}")).collect();
    let mut notes = vec!["Small figures are 95 % confidence intervals.".to_owned()];
    notes.extend((!others.is_empty()).then(|| format!("Other events: {}.", others.join("; "))));
    notes.extend(study.reports[1].refusal.as_ref().map(|why| format!("No robust policy to compare with. {why}")));
    html! { <p class="hint simulation-notes">{notes.join(" ")}</p> }
}

/// Of the fastest policy. Every robust run takes the same time, so one line stands for them all.
pub fn histogram(study: &Study, deadline: Option<Time>, width: f64) -> Html {
    let tally = &study.reports[0].tally;
    if tally.makespans.is_empty() || width < 100.0 {
        return Html::default();
    }
    let markers = [
        ("median", percentile(tally, 50), Ink::Text),
        ("mean", tally.mean().map(rounded), Ink::Accent),
        ("95 % by", percentile(tally, 95), Ink::Text),
        ("robust", study.reports[1].plan.map(|plan| plan.0), Ink::Robust),
        ("deadline", deadline, Ink::Forbidden),
    ];
    let markers: Vec<Marker> =
        markers.into_iter().filter_map(|(name, at, ink)| Some(Marker { name, at: at?, ink })).collect();
    let makespans: Vec<f64> = tally.makespans.iter().map(|run| run.0.as_f64()).collect();
    picture(&histogram::picture(&makespans, &markers, &study.net.time_unit, width, CHART_HEIGHT))
}

pub fn play_buttons(study: &Study) -> Html {
    let [fastest, robust] = study.reports.each_ref().map(|report| &report.tally);
    let at_rank = |tally: &Tally, percent| tally.percentile(percent).map(|run| run.1);
    let choices = [
        ("Typical", "The typical run", 0, at_rank(fastest, 50)),
        ("Worst", "The slowest run", 0, at_rank(fastest, 100)),
        ("Failed", "A failed run", 0, fastest.first_failed),
        ("Robust", "A robust run", 1, at_rank(robust, 50)),
    ];
    let buttons: Vec<Html> = choices
        .into_iter()
        .filter_map(|(label, title, policy, run)| {
            run.map(|number| button(label, move || send(SimulationMessage::Play { policy, number, title })))
        })
        .collect();
    html! {
        if !buttons.is_empty() {
            <div class="row simulation-play" role="group" aria-label="Play a run">{"Play:"}{for buttons}</div>
        }
    }
}
