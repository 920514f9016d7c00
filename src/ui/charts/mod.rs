//! The dock's first tab: the trajectory above its Gantt chart.

pub mod branches;
mod gantt;
mod strip;

use yew::prelude::*;

use super::commands::{Command, Group};
use super::features::Feature;
use super::panes::{self, Pane, Tab};
use super::playback::Playback;
use super::store::{self, Same, use_part};

pub const TAB: &str = "Trajectory";

pub const FEATURE: Feature = Feature {
    commands: &[Command::new(Group::Analyse, "Trajectory and Gantt chart", || panes::show(TAB))],
    tabs: &[Tab::new(Pane::Dock, TAB, || html! { <Charts /> }).always_listed()],
    start: || store::watch::<Playback>(branches::follow_playback),
    ..Feature::EMPTY
};

#[derive(Properties, PartialEq)]
pub struct ChartProps {
    played: Same<super::playback::Played>,
}

#[function_component]
fn Charts() -> Html {
    let (played, outdated) = use_part(|playback: &Playback| (playback.shown.clone().map(Same), playback.outdated));
    let Some(played) = played else {
        return html! { <p class="padded muted">{"A trajectory and its Gantt chart appear here once Run has found one."}</p> };
    };
    html! {
        <>
            if outdated { <p class="card warning outdated-banner">{"Out of date: the net has changed. Press Run."}</p> }
            <div class={classes!("charts", outdated.then_some("outdated"))} inert={outdated}>
                <strip::StripView played={played.clone()} />
                <gantt::GanttView {played} />
            </div>
        </>
    }
}
