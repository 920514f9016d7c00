//! The runs of one policy: how they ended, what cost most, and how they spread.

use yew::prelude::*;

use super::figures::describe;
use crate::net::words::{counted, percent};
use crate::net::{Net, Time};
use crate::picture::Ink;
use crate::picture::histogram::{self, Marker};
use crate::schedule::closed_loop::{Tally, rounded};
use crate::session::simulation::{Lane, SimulationMessage};
use crate::ui::link::send;
use crate::ui::widgets::{Term, button, picture, term};

const CHART_HEIGHT: f64 = 170.0;
const EVENTS_SHOWN: usize = 3;
const DEVIATED: Term = Term("The share of runs in which anything uncontrollable fired. It tends to the exact chance.");

pub fn notes(net: &Net, lane: &Lane) -> Html {
    let (tally, risk) = (&lane.report.tally, lane.report.plan.as_ref().map(|plan| plan.risk));
    let deviated = tally.share(tally.deviated);
    let costs: Vec<String> = costs(net, tally).take(EVENTS_SHOWN).collect();
    html! {
        <p class="simulation-notes" data-testid="policy">
            {describe(lane)}{" "}
            if let Some(why) = &lane.report.refusal {
                {format!("It cannot start. {why}")}
            } else if tally.runs() > 0 {
                {term("Deviated", DEVIATED)}{format!(": {} of its runs ({})", percent(deviated.value()), deviated.interval_text())}
                if let Some((exact, paper)) = risk.and_then(|risk| risk.exact.zip(risk.probability)) {
                    {", for an "}{term("exact chance", Term::EXACT)}{format!(" of {} and a ", percent(exact))}
                    {term("risk", Term::PROBABILITY)}{format!(" of {}", percent(paper))}
                }
                {". "}
                if !costs.is_empty() { {format!("Costliest: {}.", costs.join("; "))} }
            }
        </p>
    }
}

fn costs<'a>(net: &'a Net, tally: &'a Tally) -> impl Iterator<Item = String> {
    tally.events.iter().filter_map(|event| {
        let delay = tally.mean_delay(event).filter(|&delay| delay > Time::ZERO);
        let delay = delay.map(|delay| format!("adds {} to the mean", net.show_time(rounded(delay))));
        let ended = (event.failures > 0).then(|| format!("made {} fail", counted(event.failures as usize, "run")));
        let costs: Vec<String> = ended.into_iter().chain(delay).collect();
        (!costs.is_empty()).then(|| format!("“{}” {}", net.transitions[event.transition].name(), costs.join(" and ")))
    })
}

pub fn histogram(net: &Net, tally: &Tally, deadline: Option<Time>, width: f64) -> Html {
    if tally.makespans.is_empty() || width < 100.0 {
        return Html::default();
    }
    let percentile = |percent| tally.percentile(percent).map(|run| rounded(run.0));
    let markers = [
        ("median", percentile(50), Ink::Text),
        ("mean", tally.mean().map(rounded), Ink::Accent),
        ("95 % by", percentile(95), Ink::Text),
        ("deadline", deadline, Ink::Forbidden),
    ];
    let markers: Vec<Marker> =
        markers.into_iter().filter_map(|(name, at, ink)| Some(Marker { name, at: at?, ink })).collect();
    let makespans: Vec<f64> = tally.makespans.iter().map(|run| run.0.as_f64()).collect();
    picture(&histogram::picture(&makespans, &markers, &net.time_unit, width, CHART_HEIGHT))
}

pub fn play_buttons(tally: &Tally) -> Html {
    let at_rank = |percent| tally.percentile(percent).map(|run| run.1);
    let choices = [
        ("Typical", "The typical run", at_rank(50)),
        ("Worst", "The slowest run", at_rank(100)),
        ("Failed", "A failed run", tally.first_failed),
    ];
    let play = |(label, title, run): (&'static str, &'static str, Option<u32>)| {
        run.map(|number| button(label, move || send(SimulationMessage::Play { number, title })))
    };
    let buttons: Vec<Html> = choices.into_iter().filter_map(play).collect();
    html! {
        if !buttons.is_empty() {
            <div class="row simulation-play" role="group" aria-label="Play a run">{"Play:"}{for buttons}</div>
        }
    }
}
