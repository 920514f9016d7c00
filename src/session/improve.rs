//! Searches for a better schedule in several workers at once, each with a seed of its own.

use web_time::Instant;

use super::base::{Context, Same, Tab, Task};
use super::feature::Feature;
use super::run::{Runs, Solved};
use crate::analysis::Trajectory;
use crate::net::Time;
use crate::schedule::{Method, Options, Outcome, Schedule};
use crate::service::{Failure, ScheduleJob};

const MOST_WORKERS: u64 = 4;

#[derive(Default)]
pub struct Improvement {
    /// The result that all this is about.
    result: Option<Same<Solved>>,
    /// How the result was found before it was first improved, and its makespan.
    pub baseline: Option<(String, Time)>,
    pub race: Option<Race>,
    pub failure: Option<Failure>,
    /// So that improving again tries something new.
    seeds_used: u64,
}

pub struct Race {
    options: Options,
    /// The first searches as the command line does, and the race ends with it. The others only add what they find.
    tasks: Vec<Task<ScheduleJob>>,
    pub best: Option<Trajectory>,
    pub bound: Option<Time>,
    began: Instant,
    /// The makespan at each report, with the share of the time limit that had passed.
    pub history: Vec<(f64, Time)>,
}

#[derive(Clone, Copy)]
pub enum ImproveMessage {
    Start,
    /// Keeps the best so far.
    Stop,
}

impl Feature for Improvement {
    type Message = ImproveMessage;

    fn update(&mut self, message: ImproveMessage, cx: &mut Context, runs: &mut Runs) {
        match message {
            ImproveMessage::Start => runs.current(cx).into_iter().for_each(|result| self.start(cx, runs, result)),
            ImproveMessage::Stop => self.finish(cx, runs, None),
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        // A new run, or an edit that changes the net's behaviour, ends the race and the comparison.
        if self.result.is_some() && (self.result != runs.current(cx) || runs.search.is_some()) {
            *self = Self::default();
        }
        let (Some(race), Some(result)) = (&mut self.race, &self.result) else { return };
        for worker in 0..race.tasks.len() {
            for report in race.tasks[worker].progress() {
                race.note(report.improved, report.lower_bound);
                // Not before the first report, since most small nets are solved by then. One core is left to the page.
                race.enter(cx, result, cx.device.cores.saturating_sub(1).clamp(2, MOST_WORKERS).min(cx.device.cores));
            }
            match race.tasks[worker].answer() {
                Some(Ok(schedule)) => {
                    race.note(schedule.trajectory().cloned(), schedule.lower_bound);
                    if worker == 0 {
                        return self.finish(cx, runs, Some(schedule));
                    }
                }
                Some(Err(failure)) if worker == 0 => {
                    self.failure = Some(failure);
                    return self.finish(cx, runs, None);
                }
                _ => {}
            }
        }
    }
}

impl Improvement {
    fn start(&mut self, cx: &mut Context, runs: &Runs, result: Same<Solved>) {
        cx.show(Tab::Result);
        // A run that was disturbed on its way is no schedule to compete with.
        let is_plan =
            |run: &&Trajectory| run.firings.iter().all(|firing| result.model.step(firing.transition).controllable);
        let best = result.schedule.trajectory().filter(is_plan).cloned();
        let bound = result.schedule.lower_bound.filter(|_| self.seeds_used > 0);
        if self.seeds_used == 0 {
            self.baseline = best.as_ref().map(|best| (result.label.clone(), best.makespan));
        }
        let (seed, time_limit) = (result.options.seed.wrapping_add(self.seeds_used), runs.options.time_limit);
        let options = Options {
            method: Method::Best,
            horizon: None,
            time_horizon: None,
            time_limit,
            seed,
            ..result.options.clone()
        };
        let history = best.iter().map(|best| (0.0, best.makespan)).collect();
        let mut race = Race { options, tasks: Vec::new(), best, bound, began: Instant::now(), history };
        race.enter(cx, &result, 1);
        (self.race, self.result, self.failure) = (Some(race), Some(result), None);
        self.seeds_used += MOST_WORKERS;
    }

    fn finish(&mut self, cx: &mut Context, runs: &mut Runs, answer: Option<Schedule>) {
        let Some((race, result)) = self.race.take().zip(self.result.clone()) else { return };
        let schedule = match (answer, race.best) {
            (Some(schedule), best) if schedule.optimal || best.is_none() => schedule,
            (_, Some(best)) => Schedule {
                optimal: race.bound == Some(best.makespan),
                outcome: Outcome::Reached(best),
                lower_bound: race.bound,
                dead_ends: Vec::new(),
                beaten_mpc: None,
                lateness_bound: None,
                ..result.schedule.clone()
            },
            (_, None) => return,
        };
        let options = Options { seed: result.options.seed, ..race.options };
        let label = options.describe();
        runs.present(cx, options, schedule, label);
        self.result = runs.current(cx);
    }
}

impl Race {
    /// Brings the number of searches up to `workers`.
    fn enter(&mut self, cx: &mut Context, result: &Solved, workers: u64) {
        for worker in self.tasks.len() as u64..workers {
            let options = Options { seed: self.options.seed.wrapping_add(worker), ..self.options.clone() };
            self.tasks.push(cx.start(ScheduleJob { net: result.revision.to_net(), options, history: Vec::new() }));
        }
    }

    fn note(&mut self, found: Option<Trajectory>, bound: Option<Time>) {
        if let Some(found) = found.filter(|found| self.best.as_ref().is_none_or(|best| found.makespan < best.makespan))
        {
            self.best = Some(found);
        }
        self.bound = self.bound.max(bound);
        let share = (self.began.elapsed().as_secs_f64() / self.options.time_limit).clamp(0.0, 1.0);
        self.history.extend(self.best.as_ref().map(|best| (share, best.makespan)));
    }
}
