//! The token game. It has the stage while its tab is shown, and keeps its moves while another is.

mod panel;

use std::rc::Rc;

use yew::prelude::*;

use super::commands::{Command, Group};
use super::features::Feature;
use super::panes::{self, Pane, Tab};
use super::worker::{self, Ticket};
use super::workspace::{self, Workspace};
use super::{notice, run, stage, store};
use crate::analysis::Class;
use crate::editor::game::Game;
use crate::net::Net;
use crate::picture::net::Overlay;
use crate::schedule::Schedule;
use crate::service::{ClassesJob, Failure, ScheduleJob};
use crate::timed::TransitionIx;

const TAB: &str = "Game";

pub const FEATURE: Feature = Feature {
    commands: &[
        Command::new(Group::Analyse, "Token game", || if is_on() { stop() } else { begin() })
            .keys(&["G"])
            .checked(is_on),
        Command::new(Group::Run, "Step back in the token game", step_back).keys(&["B"]).when(is_on),
        Command::new(Group::Run, "End the token game", stop).keys(&["Escape"]).when(is_on),
    ],
    tabs: &[Tab::new(Pane::Side, TAB, || html! { <panel::Panel /> })],
    start: || store::watch::<Workspace>(follow_net),
    ..Feature::EMPTY
};

#[derive(Default)]
struct Play {
    game: Option<Game>,
    /// Why the open net cannot be played. `game` is then that of an earlier version.
    obstacles: Vec<String>,
    /// The `Workspace::opened` of the game.
    opened: u32,
    classifier: Option<Ticket>,
    rival: Rival,
}

/// The scheduler's own try, from the start.
#[derive(Default)]
enum Rival {
    #[default]
    Unasked,
    Thinking {
        _ticket: Ticket,
    },
    Done(Result<Schedule, Failure>),
}

pub fn is_on() -> bool {
    panes::is_shown(TAB)
}

fn begin() {
    // The charts would show another marking than the game's.
    panes::close_dock();
    panes::show(TAB);
}

pub fn stop() {
    if is_on() {
        store::update(|panes: &mut panes::Panes| panes.side = None);
    }
}

fn is_up_to_date() -> bool {
    let net = workspace::net();
    store::read(|play: &Play| play.game.as_ref().is_some_and(|game| Rc::ptr_eq(&game.net, &net)))
}

fn follow_net() {
    if is_on() && !is_up_to_date() {
        resume();
    }
}

/// Brings the game up to date with the open net, and takes the stage.
fn resume() {
    if !is_up_to_date() {
        let (compiled, opened) = (run::compile(), store::read(|workspace: &Workspace| workspace.opened));
        store::update(|play: &mut Play| {
            let earlier = play.game.take().filter(|_| play.opened == opened);
            *play = match compiled {
                Ok((net, model)) => {
                    let mut game = Game::new(net, model);
                    earlier.inspect(|earlier| game.repeat(earlier));
                    Play { game: Some(game), opened, ..Play::default() }
                }
                Err(Failure(obstacles)) => Play { game: earlier, obstacles, opened, ..Play::default() },
            };
        });
    }
    change(&|_| {});
}

/// Every move goes through here.
fn change(make: &dyn Fn(&mut Game)) {
    let shown = store::update(|play: &mut Play| {
        let game = play.game.as_mut().filter(|_| play.obstacles.is_empty())?;
        let was_at_target = game.makespan().is_some();
        make(game);
        let marking = Some(game.marking().to_vec());
        let overlay = Overlay { marking, fills: game.fills(), fireable: game.enabled(), ..Overlay::default() };
        Some((overlay, !was_at_target && game.makespan().is_some()))
    });
    let Some((overlay, has_arrived)) = shown else { return stage::leave(TAB) };
    stage::show(TAB, overlay, Some(fire));
    classify();
    if has_arrived {
        compare();
    }
}

fn fire(transition: TransitionIx) {
    change(&|game| game.fire(transition).unwrap_or_else(|error| notice::brief(error.to_string())));
}

fn step_back() {
    change(&|game| game.go_back_to(game.history.len().saturating_sub(1)));
}

fn go_back_to(firings: usize) {
    change(&|game| game.go_back_to(firings));
}

/// One job at a time: ending one at each quick click would cost a new worker each time.
fn classify() {
    store::update(|play: &mut Play| {
        let Some(game) = play.game.as_ref().filter(|game| play.classifier.is_none() && !game.model.target.is_empty())
        else {
            return;
        };
        let markings = game.unclassified();
        if markings.is_empty() {
            return;
        }
        let job = ClassesJob { net: Net::clone(&game.net), markings: markings.clone() };
        play.classifier = Some(worker::ask(
            job,
            |()| {},
            move |answer| {
                let classes = answer.unwrap_or_else(|_| vec![Class::Unknown; markings.len()]);
                store::update(|play: &mut Play| {
                    play.classifier = None;
                    if let Some(game) = &mut play.game {
                        markings.iter().zip(classes).for_each(|(marking, class)| game.learn(marking, class));
                    }
                });
                classify();
            },
        ));
    });
}

fn compare() {
    let job = ScheduleJob { net: Net::clone(&workspace::net()), options: run::options(), history: Vec::new() };
    let ticket = worker::ask(job, |_| {}, |answer| store::update(|play: &mut Play| play.rival = Rival::Done(answer)));
    store::update(|play: &mut Play| play.rival = Rival::Thinking { _ticket: ticket });
}
