//! Play, pause, step, scrub and speed.

use yew::prelude::*;

use super::browser;
use super::link::{send, use_part};
use super::widgets::{Icon, icon_button};
use crate::net::Time;
use crate::net::words::read_decimal;
use crate::session::Session;
use crate::session::base::Mode;
use crate::session::run::PlaybackMessage::{MoveTo, Next, PlayOrPause, Previous, Seek, SetSpeed};
use crate::session::run::SPEEDS;
use crate::timed::Cursor;

const START: Icon = Icon("M5 6v12M19 7l-5 5 5 5M13 7l-5 5 5 5");
const BACK: Icon = Icon("M7 6v12M17 6l-8 6 8 6z");
const PLAY: Icon = Icon("M8 5l11 7-11 7z");
const PAUSE: Icon = Icon("M7 5h3v14H7zM14 5h3v14h-3z");
const FORWARD: Icon = Icon("M17 6v12M7 6l8 6-8 6z");

#[function_component]
pub fn Transport() -> Html {
    let (is_loaded, playing, chosen) = use_part(|Session { cx, runs, .. }| {
        (runs.playback.played(cx).is_some(), runs.playback.is_playing, runs.playback.speed())
    });
    let is_presenting = use_part(|session| session.cx.mode == Mode::Presenting);
    let play = if playing {
        icon_button(PAUSE, "Pause", || send(PlayOrPause))
    } else {
        icon_button(PLAY, "Play", || send(PlayOrPause))
    };
    if !is_loaded {
        return Html::default();
    } else if is_presenting {
        let (back, next) = (
            icon_button(BACK, "Previous firing", || send(Previous)),
            icon_button(FORWARD, "Next firing", || send(Next)),
        );
        return html! { <div class="transport" role="group" aria-label="Playback"><Clock />{back}{play}{next}</div> };
    }
    let option = |(index, &speed): (usize, &f64)| {
        html! { <option value={index.to_string()} selected={speed == chosen}>{format!("{speed}×")}</option> }
    };
    let onchange = |event: Event| {
        let speed = browser::value_of(&event).parse().ok().and_then(|index: usize| SPEEDS.get(index));
        speed.into_iter().for_each(|&speed| send(SetSpeed(speed)));
    };
    html! {
        <div class="transport" role="group" aria-label="Playback">
            {icon_button(START, "Go to the start", || send(Seek(0)))}
            {icon_button(BACK, "Previous firing", || send(Previous))}
            {play}
            {icon_button(FORWARD, "Next firing", || send(Next))}
            <Scrubber />
            <Clock />
            <select aria-label="Speed" {onchange}>{for SPEEDS.iter().enumerate().map(option)}</select>
        </div>
    }
}

/// Apart from the buttons, since it changes with every frame.
#[function_component]
fn Scrubber() -> Html {
    let (played, cursor) = use_part(|Session { cx, runs, .. }| (runs.playback.played(cx), runs.playback.cursor));
    let Some(played) = played else { return Html::default() };
    let (now, end) = (played.round(cursor.step, cursor.now), played.trajectory.makespan);
    let oninput = move |event: InputEvent| {
        let date = Time::from_f64(read_decimal(&browser::value_of(&event)).unwrap_or(0.0));
        send(if date == Time::ZERO { Seek(0) } else { MoveTo(Cursor::at_date(&played.trajectory.firings, date)) });
    };
    let onkeydown = |event: KeyboardEvent| {
        match event.key().as_str() {
            "ArrowRight" | "ArrowUp" => send(Next),
            "ArrowLeft" | "ArrowDown" => send(Previous),
            _ => return,
        }
        event.prevent_default();
    };
    html! {
        <input type="range" min="0" max={end.to_string()} step="any" value={now.to_string()}
            aria-label="Position" aria-valuetext={format!("Marking {}, at {now}", cursor.step)} {oninput} {onkeydown} />
    }
}

#[function_component]
fn Clock() -> Html {
    let (played, cursor) = use_part(|Session { cx, runs, .. }| (runs.playback.played(cx), runs.playback.cursor));
    let Some(played) = played else { return Html::default() };
    let (now, end) = (played.round(cursor.step, cursor.now), played.net.show_time(played.trajectory.makespan));
    let width = format!("min-width:{}ch", end.chars().count() + played.trajectory.makespan.to_string().len() + 3);
    html! { <span class="clock" data-testid="clock" style={width}>{format!("{now} / {end}")}</span> }
}
