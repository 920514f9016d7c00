//! The dock's first tab: the trajectory above its Gantt chart.

mod gantt;
mod strip;

use yew::prelude::*;

use super::link::use_part;
use crate::session::Session;
use crate::session::base::Mode;
use crate::session::teach::presenting::RunChart;

#[function_component]
pub fn Charts() -> Html {
    let (played, outdated) =
        use_part(|Session { cx, runs, .. }| (runs.playback.shown.clone(), runs.playback.played(cx).is_none()));
    let alone = use_part(|session| (session.cx.mode == Mode::Presenting).then_some(session.teaching.chart));
    let Some(played) = played else {
        return html! { <p class="padded muted">{"A trajectory and its Gantt chart appear here once Run has found one."}</p> };
    };
    html! {
        <>
            if outdated { <p class="card warning outdated-banner">{"Out of date: the net has changed. Press Run."}</p> }
            <div class={classes!("charts", outdated.then_some("outdated"))} inert={outdated}>
                if alone != Some(RunChart::Gantt) { <strip::StripView played={played.clone()} /> }
                if alone != Some(RunChart::Strip) { <gantt::GanttView {played} /> }
            </div>
        </>
    }
}
