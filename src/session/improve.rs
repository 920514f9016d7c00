//! Searches for a better schedule in several workers at once, each with a seed of its own.

use web_time::Instant;

use super::base::{Context, Same, Tab, Task};
use super::feature::Feature;
use super::run::{Runs, Solved};
use crate::analysis::{DueDates, Trajectory};
use crate::net::Time;
use crate::schedule::{Method, Objective, Options, Outcome, Schedule};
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
    /// Set if the worst lateness counts before the makespan.
    due: Option<DueDates>,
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
    /// Not for a result that is proven, either way, nor while Run is at work.
    pub fn is_offered(&self, cx: &Context, runs: &Runs) -> bool {
        let is_open = |result: &Solved| {
            let is_proven = result.schedule.optimal || matches!(result.schedule.outcome, Outcome::Unreachable(_));
            !is_proven || result.has_given_firings
        };
        let best = runs.pair.as_ref().map(|[_, refined]| refined).or(runs.solved.as_ref());
        self.race.is_none()
            && runs.search.is_none()
            && runs.current(cx).is_some()
            && best.is_some_and(|best| is_open(best))
    }

    fn start(&mut self, cx: &mut Context, runs: &Runs, result: Same<Solved>) {
        cx.show(Tab::Result);
        // A run that was disturbed on its way is no schedule to compete with.
        let is_plan =
            |run: &&Trajectory| run.firings.iter().all(|firing| result.model.step(firing.transition).controllable);
        let refined = runs.pair.as_ref().map_or(&result, |[_, refined]| refined);
        let best = refined.schedule.trajectory().filter(is_plan).cloned();
        let bound = result.schedule.lower_bound.filter(|_| !result.has_given_firings && best.is_some());
        if self.seeds_used == 0 {
            self.baseline = best.as_ref().map(|best| (refined.label.clone(), best.makespan));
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
        let due = (options.objective == Objective::Lateness).then(|| DueDates::new(&result.net, &result.model));
        let mut race = Race { options, due, tasks: Vec::new(), best, bound, began: Instant::now(), history };
        race.enter(cx, &result, 1);
        (self.race, self.result, self.failure) = (Some(race), Some(result), None);
        self.seeds_used += MOST_WORKERS;
    }

    fn finish(&mut self, cx: &mut Context, runs: &mut Runs, answer: Option<Schedule>) {
        let Some((race, result)) = self.race.take().zip(self.result.clone()) else { return };
        let lateness_bound =
            answer.as_ref().and_then(|answer| answer.lateness_bound).max(result.schedule.lateness_bound);
        let schedule = match (answer, race.best.as_ref()) {
            (Some(schedule), best)
                if best.is_none_or(|best| {
                    schedule.optimal && schedule.trajectory().map(|own| race.cost(own)) == Some(race.cost(best))
                }) =>
            {
                schedule
            }
            (_, Some(best)) => Schedule {
                optimal: match race.cost(best) {
                    (None, makespan) => race.bound == Some(makespan),
                    (worst, _) => worst == lateness_bound,
                },
                estimate: result.schedule.estimate,
                lower_bound: race.bound,
                lateness_bound,
                ..Outcome::Reached(best.clone()).into()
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

    /// The less, the better.
    fn cost(&self, plan: &Trajectory) -> (Option<Time>, Time) {
        (self.due.as_ref().and_then(|due| due.worst(&plan.firings)), plan.makespan)
    }

    fn note(&mut self, found: Option<Trajectory>, bound: Option<Time>) {
        if let Some(found) =
            found.filter(|found| self.best.as_ref().is_none_or(|best| self.cost(found) < self.cost(best)))
        {
            self.best = Some(found);
        }
        self.bound = self.bound.max(bound);
        let share = (self.began.elapsed().as_secs_f64() / self.options.time_limit).clamp(0.0, 1.0);
        self.history.extend(self.best.as_ref().map(|best| (share, best.makespan)));
    }
}
