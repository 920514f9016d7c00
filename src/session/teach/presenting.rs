//! What an audience sees: one chart at a time, and a failure in two acts.

use crate::schedule::closed_loop::Ending;
use crate::session::base::{Context, Owner, Tab};
use crate::session::run::{Playback, PlaybackMessage};
use crate::timed::TransitionIx;

/// The dock's tab, and which half of the first tab.
const CHARTS: [(Option<Tab>, RunChart); 5] = [
    (Some(Tab::Trajectory), RunChart::Gantt),
    (Some(Tab::Trajectory), RunChart::Strip),
    (Some(Tab::StateSpace), RunChart::Gantt),
    (Some(Tab::LookAhead), RunChart::Gantt),
    (None, RunChart::Gantt),
];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum RunChart {
    #[default]
    Gantt,
    Strip,
}

impl RunChart {
    /// Of the chart on screen.
    pub fn title(self, cx: &Context) -> &'static str {
        match (cx.panes.dock, self) {
            (None, _) => "No chart",
            (Some(Tab::Trajectory), Self::Gantt) => "Gantt chart",
            (Some(tab), _) => tab.title(),
        }
    }

    pub(super) fn turn(&mut self, cx: &mut Context) {
        let is_shown = |&(tab, half): &(Option<Tab>, Self)| {
            tab == cx.panes.dock && (tab != Some(Tab::Trajectory) || half == *self)
        };
        let next = CHARTS.iter().position(is_shown).map_or(0, |shown| (shown + 1) % CHARTS.len());
        (cx.panes.dock, *self) = CHARTS[next];
    }
}

/// The failures that can happen at the cursor.
pub fn failures(cx: &Context) -> &[TransitionIx] {
    if cx.stage.is_held_by(Owner::Playback) { &cx.stage.overlay.fireable } else { &[] }
}

/// What the next key does after a failure, in words and as a message.
pub fn recovery(cx: &Context, playback: &Playback) -> Option<(&'static str, PlaybackMessage)> {
    let played = playback.played(cx)?;
    match played.ending {
        _ if playback.cursor.step < played.trajectory.firings.len() => {
            playback.awaits_recovery.then_some(("Play the recovery", PlaybackMessage::PlayOrPause))
        }
        Ending::Waiting { .. } => Some(("Wait for the repair", PlaybackMessage::WaitForChance)),
        _ => None,
    }
}
