//! Searches for a better schedule in several workers at once, each with a seed of its own.

use std::rc::Rc;

use crate::analysis::Trajectory;
use crate::net::{Net, Time};
use crate::schedule::{Method, Options, Outcome, Schedule};
use crate::service::{Failure, ScheduleJob};
use crate::ui::run::{self, Runs, Solved};
use crate::ui::worker::{self, Ticket};
use crate::ui::{panes, result, store};

const MOST_WORKERS: u64 = 4;

/// A store.
#[derive(Default)]
pub struct Improvement {
    /// The result that all this is about.
    result: Option<Rc<Solved>>,
    /// How the result was found before it was first improved, and its makespan.
    pub baseline: Option<(String, Time)>,
    pub race: Option<Race>,
    pub failure: Option<Failure>,
    /// So that improving again tries something new.
    seeds_used: u64,
}

pub struct Race {
    options: Options,
    tickets: Vec<Ticket>,
    pub best: Option<Trajectory>,
    pub bound: Option<Time>,
    began: f64,
    /// The makespan at each report, with the share of the time limit that had passed.
    pub history: Vec<(f64, Time)>,
}

pub fn is_on() -> bool {
    store::read(|improvement: &Improvement| improvement.race.is_some())
}

pub fn start() {
    follow_the_result();
    let Some(result) = run::current() else { return };
    panes::show(result::TAB);
    // A run that was disturbed on its way is no schedule to compete with.
    let is_plan =
        |run: &&Trajectory| run.firings.iter().all(|firing| result.model.step(firing.transition).controllable);
    let best = result.schedule.trajectory().filter(is_plan).cloned();
    let time_limit = run::options().time_limit;
    store::update(|improvement: &mut Improvement| {
        let bound = result.schedule.lower_bound.filter(|_| improvement.seeds_used > 0);
        if improvement.seeds_used == 0 {
            improvement.baseline = best.as_ref().map(|best| (result.label.clone(), best.makespan));
        }
        let seed = result.options.seed.wrapping_add(improvement.seeds_used);
        let options =
            Options { method: Method::Best, horizon: None, time_horizon: None, time_limit, seed, ..result.options };
        let history = best.iter().map(|best| (0.0, best.makespan)).collect();
        let tickets = vec![enter(&result.net, &options, 0)];
        improvement.race = Some(Race { options, tickets, best, bound, began: js_sys::Date::now(), history });
        (improvement.result, improvement.failure) = (Some(result.clone()), None);
        improvement.seeds_used += MOST_WORKERS;
    });
}

/// The first worker searches as the command line does, and the race ends with it. The others only add what they find.
fn enter(net: &Net, options: &Options, worker: u64) -> Ticket {
    let options = Options { seed: options.seed.wrapping_add(worker), ..options.clone() };
    worker::ask(
        ScheduleJob { net: net.clone(), options, history: Vec::new() },
        |report| {
            note(report.improved, report.lower_bound);
            add_workers();
        },
        move |answer| match answer {
            Ok(schedule) if worker == 0 => finish(Some(schedule)),
            Ok(schedule) => note(schedule.trajectory().cloned(), schedule.lower_bound),
            Err(failure) if worker == 0 => {
                stop();
                store::update(|improvement: &mut Improvement| improvement.failure = Some(failure));
            }
            Err(_) => {}
        },
    )
}

/// Not before the first report, since most small nets are solved by then. One core is left to the page.
fn add_workers() {
    let cores = gloo::utils::window().navigator().hardware_concurrency() as u64;
    let workers = cores.saturating_sub(1).clamp(2, MOST_WORKERS).min(cores);
    store::update(|improvement: &mut Improvement| {
        if let (Some(race), Some(result)) = (&mut improvement.race, &improvement.result) {
            for worker in race.tickets.len() as u64..workers {
                race.tickets.push(enter(&result.net, &race.options, worker));
            }
        }
    });
}

fn note(found: Option<Trajectory>, bound: Option<Time>) {
    store::update(|improvement: &mut Improvement| {
        let Some(race) = &mut improvement.race else { return };
        if let Some(found) = found.filter(|found| race.best.as_ref().is_none_or(|best| found.makespan < best.makespan))
        {
            race.best = Some(found);
        }
        race.bound = race.bound.max(bound);
        let share = ((js_sys::Date::now() - race.began) / 1000.0 / race.options.time_limit).clamp(0.0, 1.0);
        race.history.extend(race.best.as_ref().map(|best| (share, best.makespan)));
    });
}

/// Keeps the best so far.
pub fn stop() {
    finish(None);
}

fn finish(answer: Option<Schedule>) {
    if let Some(schedule) = &answer {
        note(schedule.trajectory().cloned(), schedule.lower_bound);
    }
    let taken = store::update(|improvement: &mut Improvement| improvement.race.take().zip(improvement.result.clone()));
    let Some((race, result)) = taken else { return };
    let schedule = match (answer, race.best) {
        (Some(schedule), best) if schedule.optimal || best.is_none() => schedule,
        (_, Some(best)) => Schedule {
            optimal: race.bound == Some(best.makespan),
            outcome: Outcome::Reached(best),
            estimate: result.schedule.estimate,
            lower_bound: race.bound,
            dead_ends: Vec::new(),
            lateness_bound: None,
            beaten_mpc: None,
        },
        (_, None) => return,
    };
    let options = Options { seed: result.options.seed, ..race.options };
    let label = options.describe();
    run::present(options, schedule, label);
    store::update(|improvement: &mut Improvement| improvement.result = run::current());
}

/// A new run, or an edit that changes the net's behaviour, ends the race and the comparison.
pub fn follow_the_result() {
    let current = run::current().filter(|_| store::read(|runs: &Runs| runs.search.is_none()));
    let is_about = |result: &Rc<Solved>| current.as_ref().is_some_and(|current| Rc::ptr_eq(current, result));
    if !store::read(|improvement: &Improvement| improvement.result.as_ref().is_none_or(is_about)) {
        store::update::<Improvement, _>(std::mem::take);
    }
}
