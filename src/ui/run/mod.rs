//! Asking for a schedule, and keeping its result in step with the open net.

mod controls;

use std::rc::Rc;

use yew::prelude::*;

use super::commands::{Command, Group};
use super::features::{Feature, Slot};
use super::playback::{self, Played};
use super::store::{self, Same, use_part};
use super::worker::{self, Ticket};
use super::workspace::{self, Workspace};
use super::{notice, panes, result};
use crate::analysis::Trajectory;
use crate::net::Net;
use crate::schedule::closed_loop::{Ending, Run};
use crate::schedule::{Options, Schedule, SearchProgress};
use crate::service::{Failure, ScheduleJob};
use crate::timed::{Firing, Model};

pub const FEATURE: Feature = Feature {
    commands: &[
        Command::new(Group::Run, "Run", start).keys(&["Mod+Enter"]),
        Command::new(Group::Run, "Cancel the search", cancel).when(|| store::read(|runs: &Runs| runs.search.is_some())),
    ],
    slots: &[(Slot::Action, || html! { <controls::Controls /> })],
    start: || store::watch::<Workspace>(follow_the_net),
    ..Feature::EMPTY
};

/// A store.
#[derive(Default)]
pub struct Runs {
    pub options: Options,
    pub search: Option<(Ticket, SearchProgress)>,
    pub failure: Option<Failure>,
    /// The last result, which may be out of date.
    pub solved: Option<Rc<Solved>>,
    pub outdated: bool,
    /// The `opened` count and the revision of the net that all this was last checked against.
    seen: (u32, u64),
}

pub struct Solved {
    pub net: Rc<Net>,
    pub model: Rc<Model>,
    pub options: Options,
    pub schedule: Schedule,
    /// How it was found, in words.
    pub label: String,
}

pub fn options() -> Options {
    store::read(|runs: &Runs| runs.options.clone())
}

pub fn set_options(change: impl FnOnce(&mut Options)) {
    store::update(|runs: &mut Runs| change(&mut runs.options));
}

fn up_to_date(runs: &Runs) -> Option<Same<Solved>> {
    runs.solved.clone().filter(|_| !runs.outdated).map(Same)
}

/// The result, unless an edit has made it out of date.
pub fn current() -> Option<Rc<Solved>> {
    store::read(up_to_date).map(|solved| solved.0)
}

#[hook]
pub fn use_current() -> Option<Rc<Solved>> {
    use_part(up_to_date).map(|solved| solved.0)
}

pub fn compile() -> Result<(Rc<Net>, Rc<Model>), Failure> {
    let net = workspace::net();
    let model = Model::compile(&net)?;
    Ok((net, Rc::new(model)))
}

pub fn start() {
    start_after(Vec::new());
}

/// Plans the rest of a run whose first firings are given.
pub fn start_after(history: Vec<Firing>) {
    follow_the_net();
    playback::pause();
    notice::dismiss_all_but_errors();
    panes::show(result::TAB);
    let (net, options) = (workspace::net(), options());
    let label = format!("{}{}", options.describe(), if history.is_empty() { "" } else { ", after your firings" });
    let ticket = worker::ask(
        ScheduleJob { net: Net::clone(&net), options: options.clone(), history },
        |progress| store::update(|runs: &mut Runs| runs.search.iter_mut().for_each(|s| s.1 = progress.clone())),
        move |answer| finish(answer.and_then(|schedule| Solved::new(net, options, schedule, label))),
    );
    store::update(|runs: &mut Runs| (runs.search, runs.failure) = (Some((ticket, SearchProgress::default())), None));
}

pub fn cancel() {
    store::update(|runs: &mut Runs| runs.search = None);
}

/// Makes a schedule for the open net the result, and plays it.
pub fn present(options: Options, schedule: Schedule, label: impl Into<String>) {
    follow_the_net();
    finish(Solved::new(workspace::net(), options, schedule, label.into()));
}

/// Plays a disturbed run of the open net, with the result as its old plan if there is one.
pub fn play(trajectory: Trajectory, ending: Ending, label: impl Into<String>) {
    follow_the_net();
    let Ok((net, model)) = compile() else { return };
    let options = current().map_or_else(options, |solved| solved.options.clone());
    playback::branch_from_plan(Played::new(net, model, options, Run { trajectory, ending }, label.into()));
    panes::show(result::TAB);
}

pub fn clear() {
    store::update(|runs: &mut Runs| *runs = Runs { options: runs.options.clone(), seen: runs.seen, ..Runs::default() });
    playback::unload();
}

impl Solved {
    fn new(net: Rc<Net>, options: Options, schedule: Schedule, label: String) -> Result<Self, Failure> {
        Ok(Self { model: Rc::new(Model::compile(&net)?), net, options, schedule, label })
    }
}

fn finish(answer: Result<Solved, Failure>) {
    clear();
    let solved = match answer {
        Ok(solved) => Rc::new(solved),
        Err(failure) => return store::update(|runs: &mut Runs| runs.failure = Some(failure)),
    };
    let outdated = !solved.net.behaves_like(&workspace::net());
    store::update(|runs: &mut Runs| (runs.solved, runs.outdated) = (Some(solved.clone()), outdated));
    if let Some(trajectory) = solved.schedule.trajectory().cloned() {
        let (run, Solved { net, model, options, label, .. }) = (Run { trajectory, ending: Ending::Reached }, &*solved);
        let mut played = Played::new(net.clone(), model.clone(), options.clone(), run, label.clone());
        played.dead_ends.clone_from(&solved.schedule.dead_ends);
        playback::load(played);
    }
}

fn follow_the_net() {
    let now = store::read(|workspace: &Workspace| (workspace.opened, workspace.editor.revision()));
    let seen = store::read(|runs: &Runs| runs.seen);
    if now == seen {
        return;
    }
    let net = workspace::net();
    store::update(|runs: &mut Runs| {
        runs.outdated = runs.solved.as_ref().is_some_and(|solved| !solved.net.behaves_like(&net));
        (runs.seen, runs.failure) = (now, None);
    });
    if now.0 == seen.0 {
        playback::after_edit();
    } else {
        clear();
    }
}
