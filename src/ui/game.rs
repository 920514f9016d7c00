//! The side panel of the token game.

use std::cmp::Ordering;

use yew::prelude::*;

use super::browser;
use super::link::{read, send, use_session};
use super::widgets::{Icon, Term, button, class_badge, class_tone, icon_button, problems, progress, term};
use crate::editor::game::Game;
use crate::net::Time;
use crate::net::words::counted;
use crate::schedule::{Outcome, Schedule};
use crate::session::Session;
use crate::session::game::{GameMessage, SchedulerTry};
use crate::timed::TransitionIx;

const MOST_OFFERED: usize = 24;
const MOST_LISTED: usize = 100;
const BOLT: Icon = Icon("M13 4l-6 9h5l-1 7 6-9h-5z");

#[function_component]
pub fn GameTab() -> Html {
    use_session();
    let body = read(|Session { game: play, cx, .. }| match &play.game {
        _ if !play.obstacles.is_empty() => problems(&play.obstacles),
        Some(game) => view(game, &play.rival, cx.mode.can_edit()),
        None => Html::default(),
    });
    html! {
        <div class="game stack">
            <header><h2>{"Token game"}</h2>{icon_button(Icon::CLOSE, "End the token game", || send(GameMessage::BeginOrEnd))}</header>
            {body}
        </div>
    }
}

fn view(game: &Game, rival: &SchedulerTry, can_edit: bool) -> Html {
    let (net, moves, enabled) = (&game.net, game.history.len(), game.enabled());
    let has_target = !game.model.target.is_empty();
    html! {
        <>
            <p class="game-date" role="status">
                <span class="unseen">{"Date "}</span><strong>{net.show_time(game.turn().state.now)}</strong>
                <span class="muted">{format!(" after {}", counted(moves, "firing"))}</span>
            </p>
            <div class="row">
                <button disabled={moves == 0} onclick={|_| send(GameMessage::StepBack)}>{"Step back"}</button>
                <button disabled={moves == 0} onclick={|_| send(GameMessage::GoBackTo(0))}>{"Start again"}</button>
            </div>
            {verdict(game)}
            if let Some(makespan) = game.makespan() { {comparison(game, makespan, rival)} }
            <h3>{if enabled.is_empty() { "Nothing can fire" } else { "Click a transition, here or on the net" }}</h3>
            <div class="moves" role="group" aria-label="Enabled transitions" tabindex="-1">
                {for enabled.iter().take(MOST_OFFERED).map(|&transition| offer(game, transition))}
            </div>
            if enabled.len() > MOST_OFFERED { <p class="hint">{format!("{} more can fire.", enabled.len() - MOST_OFFERED)}</p> }
            <h3>{"From this "}{term("marking", Term::MARKING)}</h3>
            <div class="onward">
                if has_target && game.makespan().is_none() {
                    {button("Let the scheduler finish", || send(GameMessage::LetSchedulerFinish))}
                }
                if can_edit {
                    <button disabled={moves == 0} onclick={|_| send(GameMessage::TakeAsStart)}>{"Take as start"}</button>
                    <button disabled={moves == 0} onclick={|_| send(GameMessage::TakeAsTarget)}>{"Take as target"}</button>
                }
            </div>
            if moves > 0 {
                <h3>{"Your moves"}</h3>
                <ol class="history">{for (0..=moves).rev().take(MOST_LISTED).map(|turn| past_turn(game, turn))}</ol>
            }
        </>
    }
}

fn verdict(game: &Game) -> Html {
    let Some(class) = game.turn().class else {
        let words = if game.model.target.is_empty() {
            "The net has no target, so its markings have no class. Play to where it should end, and take that as target."
        } else {
            "Finding the class of this marking…"
        };
        return html! { <div class="card verdict"><p class="muted">{words}</p></div> };
    };
    html! {
        <div class={classes!("card", "verdict", class_tone(class))} role="status">
            {class_badge(class)}
            <p><strong>{class.word()}{". "}</strong>{class.explain(&game.net, &game.model, game.marking())}</p>
        </div>
    }
}

fn offer(game: &Game, transition: TransitionIx) -> Html {
    let onclick = move |_| {
        send(GameMessage::Fire(transition));
        // The button may be gone after the move, and the keyboard must not fall off the panel.
        browser::focus_soon(".game:not(:focus-within) .moves");
    };
    let date = game.date_of(transition).map(|date| format!(" at {}", game.net.show_time(date)));
    html! {
        <button key={transition.0} {onclick}>
            <span>{game.net.transitions[transition].name()}</span>
            if !game.model.step(transition).controllable { {BOLT.view()}<span class="unseen">{", uncontrollable,"}</span> }
            <span class="muted">{date}</span>
        </button>
    }
}

fn past_turn(game: &Game, number: usize) -> Html {
    let turn = &game.turns()[number];
    let firing = number.checked_sub(1).map(|index| game.history[index]);
    let name = firing.map_or("Start", |firing| game.net.transitions[firing.transition].name());
    html! {
        <li key={number}>
            <button class="quiet" title="Go back to here" onclick={move |_| send(GameMessage::GoBackTo(number))}>
                {turn.class.map(class_badge)}<span>{name}</span><span class="muted">{game.net.show_time(turn.state.now)}</span>
            </button>
        </li>
    }
}

fn comparison(game: &Game, own: Time, rival: &SchedulerTry) -> Html {
    let cancel = || send(GameMessage::CancelComparison);
    let answer = match rival {
        SchedulerTry::Unasked => button("Compare with the scheduler", || send(GameMessage::Compare)),
        SchedulerTry::Thinking(_) => progress("The scheduler tries too…".into(), None, cancel),
        SchedulerTry::Done(schedule) => html! { <p>{rank(game, own, schedule)}</p> },
        SchedulerTry::Failed(failure) => problems(&failure.0),
    };
    html! {
        <div class="card comparison" role="status">
            <p><strong>{"Target reached. Your "}{term("makespan", Term::MAKESPAN)}{format!(" is {}.", game.net.show_time(own))}</strong></p>
            {answer}
            if let Some(liberty) = game.liberty() { <p>{format!("You {liberty}, which the scheduler may not do.")}</p> }
        </div>
    }
}

fn rank(game: &Game, own: Time, schedule: &Schedule) -> String {
    let theirs = match &schedule.outcome {
        Outcome::Reached(trajectory) => trajectory.makespan,
        Outcome::Unreachable(why) | Outcome::Undecided(why) => return format!("The scheduler has no plan. {why}"),
    };
    let show = |time| game.net.show_time(time);
    let standing = match own.cmp(&theirs) {
        Ordering::Less => format!("You are {} faster.", show(theirs - own)),
        Ordering::Equal => "You are just as fast.".into(),
        Ordering::Greater => format!("You are {} slower.", show(own - theirs)),
    };
    format!("The scheduler's is {}. {standing}", show(theirs))
}
