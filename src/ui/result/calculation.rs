//! The risk figures worked out, marking by marking.

use yew::prelude::*;

use crate::analysis::{Exposure, Risk};
use crate::net::words::{counted, decimal, percent};
use crate::ui::link::use_part;
use crate::ui::widgets::class_badge;

const MOST_ROWS: usize = 500;
const UNKNOWN: &str = "unknown";

#[function_component]
pub fn Calculation() -> Html {
    let played = use_part(|session| session.runs.playback.shown.clone());
    let Some(played) = played else { return Html::default() };
    let stays = played.stays();
    let row = |(index, stay): (usize, &Exposure)| {
        let step = played.plan_start + index;
        let threats: Vec<&str> = stay.threats.iter().map(|t| played.net.transitions[*t].name()).collect();
        let cells = [
            threats.join(", "),
            stay.duration.to_string(),
            number(stay.rate),
            number(stay.hazard()),
            number(stay.hazard().map(|hazard| 1.0 / (1.0 + hazard))),
            Risk::of(&stays[..=index]).probability.map_or(UNKNOWN.into(), percent),
        ];
        html! {
            <tr>
                <th scope="row"><span class="row">{class_badge(played.trajectory.classes[step])}{step}</span></th>
                {for cells.map(|cell| html! { <td>{cell}</td> })}
            </tr>
        }
    };
    let columns = ["Marking", "Can fire", "Stay d", "Rate Λ", "Λ·d", "1 / (1 + Λ·d)", "Risk so far"];
    html! {
        <div class="stack calculation" tabindex="0">
            <p>{"The plan stays in each marking for a time d. Λ is the sum of the rates of the uncontrollable transitions that can fire there."}</p>
            <div class="card">{for totals(&stays, played.risk).map(|line| html! { <p>{line}</p> })}</div>
            <table class="figures">
                <thead><tr>{for columns.map(|name| html! { <th scope="col">{name}</th> })}</tr></thead>
                <tbody>{for stays.iter().enumerate().take(MOST_ROWS).map(row)}</tbody>
            </table>
            if stays.len() > MOST_ROWS {
                <p class="hint">{format!("The totals include {} more.", counted(stays.len() - MOST_ROWS, "marking"))}</p>
            }
        </div>
    }
}

fn totals(stays: &[Exposure], risk: Risk) -> [String; 3] {
    let dangerous = stays.iter().filter(|stay| !stay.threats.is_empty()).count();
    let chance = |share: Option<f64>| share.map_or("unknown, since a rate is missing".into(), percent);
    let sum = stays.iter().map(Exposure::hazard).sum();
    [
        format!(
            "Risk, RP = 1 − Π 1 / (1 + Λ·d) = 1 − {} = {}",
            number(risk.probability.map(|p| 1.0 - p)),
            chance(risk.probability)
        ),
        format!("Exact chance = 1 − exp(−Σ Λ·d) = 1 − exp(−{}) = {}", number(sum), chance(risk.exact)),
        format!("RB = dangerous markings / markings = {dangerous} / {} = {}", stays.len(), percent(risk.belief)),
    ]
}

fn number(value: Option<f64>) -> String {
    value.map_or("?".into(), decimal)
}
