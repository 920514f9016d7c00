//! Play, pause, step, scrub and speed.

use yew::prelude::*;

use super::{OWNER, Playback, move_cursor, next, previous, seek, toggle, use_played};
use crate::timed::Cursor;
use crate::ui::store::{self, use_part};
use crate::ui::widgets::{Icon, icon_button};
use crate::ui::workspace::Mode;
use crate::ui::{browser, stage};

const SPEEDS: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 16.0];
const START: Icon = Icon("M5 6v12M19 7l-5 5 5 5M13 7l-5 5 5 5");
const BACK: Icon = Icon("M7 6v12M17 6l-8 6 8 6z");
const PLAY: Icon = Icon("M8 5l11 7-11 7z");
const PAUSE: Icon = Icon("M7 5h3v14H7zM14 5h3v14h-3z");
const FORWARD: Icon = Icon("M17 6v12M7 6l8 6-8 6z");

pub(super) fn speed(playback: &Playback) -> f64 {
    playback.speed.and_then(|index| SPEEDS.get(index).copied()).unwrap_or(1.0)
}

#[function_component]
pub fn Transport() -> Html {
    let played = use_played();
    let (playing, chosen) = use_part(|playback: &Playback| (playback.frame.is_some(), speed(playback)));
    // With the dock closed, nothing would say that the net shows a later marking than its own.
    use_effect_with((), |()| {
        || {
            if Mode::current().can_edit() && stage::is_held_by(OWNER) {
                seek(0);
            }
        }
    });
    if played.is_none() {
        return Html::default();
    }
    let option = |(index, &speed): (usize, &f64)| {
        html! { <option value={index.to_string()} selected={speed == chosen}>{format!("{speed}×")}</option> }
    };
    let onchange =
        |event: Event| store::update(|playback: &mut Playback| playback.speed = browser::value_of(&event).parse().ok());
    html! {
        <div class="transport" role="group" aria-label="Playback">
            {icon_button(START, "Go to the start", || seek(0))}
            {icon_button(BACK, "Previous firing", previous)}
            {if playing { icon_button(PAUSE, "Pause", toggle) } else { icon_button(PLAY, "Play", toggle) }}
            {icon_button(FORWARD, "Next firing", next)}
            <Scrubber />
            <select aria-label="Speed" {onchange}>{for SPEEDS.iter().enumerate().map(option)}</select>
        </div>
    }
}

/// Apart from the buttons, since it changes with every frame.
#[function_component]
fn Scrubber() -> Html {
    let played = use_played();
    let cursor = use_part(|playback: &Playback| playback.cursor);
    let Some(played) = played else { return Html::default() };
    let run = &played.trajectory.firings;
    let (now, end) = (played.round(cursor.step, cursor.now), played.net.show_time(played.trajectory.makespan));
    let oninput = |event: InputEvent| {
        move_cursor(&|run| Cursor::at_position(run, browser::value_of(&event).parse().unwrap_or(0.0)))
    };
    let onkeydown = |event: KeyboardEvent| {
        match event.key().as_str() {
            "ArrowRight" | "ArrowUp" => next(),
            "ArrowLeft" | "ArrowDown" => previous(),
            _ => return,
        }
        event.prevent_default();
    };
    html! {
        <>
            <input type="range" min="0" max={run.len().to_string()} step="any" value={cursor.position(run).to_string()}
                aria-label="Position" aria-valuetext={format!("Marking {}, at {now}", cursor.step)} {oninput} {onkeydown} />
            <span class="clock" data-testid="clock" style={format!("min-width:{}ch", 2 * end.len() + 1)}>{format!("{now} / {end}")}</span>
        </>
    }
}
