//! The card of the witness that plays on the net.

use yew::prelude::*;

use super::link::send;
use super::widgets::{Icon, icon_button};
use crate::session::Session;
use crate::session::base::Tab;
use crate::session::witness::WitnessMessage;

/// Of a long witness, only the last firings are listed.
const MOST_LISTED: usize = 100;

/// `None` unless this tab started it.
pub fn card(Session { witness: player, cx, .. }: &Session, tab: Tab) -> Option<Html> {
    let showing = player.showing.as_ref().filter(|showing| showing.tab == tab)?;
    let (firings, fired) = (&showing.witness.firings, showing.fired());
    let step = |count: usize| {
        let name = count.checked_sub(1).map_or("start", |last| cx.net().transitions[firings[last]].name());
        html! {
            <button type="button" aria-pressed={(count == fired).to_string()}
                onclick={move |_| send(WitnessMessage::Seek(count))}>{name}</button>
        }
    };
    let first = firings.len().saturating_sub(MOST_LISTED);
    Some(html! {
        <div class="card witness" data-testid="witness" aria-busy={(fired < firings.len()).to_string()}>
            <div class="card-head">
                <h3>{showing.title}</h3>
                {icon_button(Icon::CLOSE, "Stop showing this", || send(WitnessMessage::Stop))}
            </div>
            <div class="firings" role="group" aria-label="Firings">
                if first > 0 { {step(0)}{"…"} }
                {for (first..=firings.len()).map(step)}
            </div>
            {for showing.witness.remarks.iter().map(|remark| html! { <p>{remark}</p> })}
        </div>
    })
}
