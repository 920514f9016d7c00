//! Works out what a lesson's step shows, and sets the exercise of classing markings.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::schedule::compile_with_target;
use super::supervision::SuperviseJob;
use super::{ClassifyJob, Failure, Job, QUICK_LIMIT, ScheduleJob};
use crate::analysis::space::{Census, ClassCounts};
use crate::analysis::{Class, Classifier, Risk};
use crate::net::lesson::{self, LessonFigure, LessonStep, RunMethod, RunOptions};
use crate::net::words::{grouped, percent};
use crate::net::{Net, Node, Time};
use crate::schedule::{Method, Options, Outcome, Schedule};
use crate::timed::{Firing, Model, TimedState, TransitionIx};

/// In seconds. A class is waiting, and the nets that suit a lesson need far less.
const TIME_LIMIT: f64 = 5.0;
/// A percentage cannot be worked out in the head, so a prediction within this many points is right.
const NEAR_ENOUGH: f64 = 3.0;
const QUESTIONS: usize = 6;
/// The exercise chooses among the markings of random walks.
const WALKS: usize = 60;
const WALK_LENGTH: usize = 24;
const MOST_CANDIDATES: usize = 120;

#[derive(Serialize, Deserialize)]
pub struct LessonJob {
    pub net: Net,
    /// From 0.
    pub step: usize,
}

#[derive(Serialize, Deserialize)]
pub struct WorkedStep {
    /// The net that the step speaks of, if it adds or removes monitors.
    pub net: Option<Net>,
    /// After the step's firings.
    pub marking: Vec<u32>,
    pub run: Option<(Options, Schedule)>,
    pub readings: Vec<Reading>,
}

/// The value of a figure.
#[derive(Serialize, Deserialize)]
pub struct Reading {
    pub figure: LessonFigure,
    pub text: String,
    /// As a student would type it: a percentage runs to 100.
    pub number: Option<f64>,
}

impl WorkedStep {
    pub fn reading(&self, figure: LessonFigure) -> Option<&Reading> {
        self.readings.iter().find(|reading| reading.figure == figure)
    }
}

impl Reading {
    /// `None` if there is no number to compare with.
    pub fn is_near(&self, guess: f64) -> Option<bool> {
        let tolerance = if self.figure.is_percentage() { NEAR_ENOUGH } else { 1e-7 };
        self.number.map(|number| (number - guess).abs() <= tolerance)
    }
}

impl Job for LessonJob {
    type Progress = ();
    type Answer = WorkedStep;

    fn run(self, _: &mut dyn FnMut(())) -> Result<WorkedStep, Failure> {
        let Self { mut net, step } = self;
        let lesson = lesson::read(&net).transpose()?.unwrap_or_default();
        let step = lesson.steps.get(step).ok_or_else(|| Failure::new("The lesson has no such step."))?;
        step.set_tokens(&mut net);
        if let Some(supervised) = step.supervised {
            net = net.without_monitors();
            net = if supervised { with_supervisor(net)? } else { net };
        }
        let model = Model::compile(&net)?;
        let (state, history) = fire(&net, &model, step)?;
        let run = step.run.as_ref().map(|run| schedule(&net, run, history)).transpose()?;
        let figures = step.figures();
        let count = || ClassifyJob { net: net.clone(), limit: QUICK_LIMIT, time_limit: None }.run(&mut |_| {});
        let census = figures.iter().any(|figure| figure.is_count()).then(count).transpose()?;
        let sources =
            Sources { net: &net, model: &model, state: &state, schedule: run.as_ref().map(|run| &run.1), census };
        let readings = figures.into_iter().map(|figure| {
            let (text, number) = sources.read(figure).unwrap_or_else(|| ("unknown".into(), None));
            Reading { figure, text, number }
        });
        let (readings, marking) = (readings.collect(), state.marking.clone());
        Ok(WorkedStep { net: step.supervised.map(|_| net), readings, marking, run })
    }
}

fn with_supervisor(net: Net) -> Result<Net, Failure> {
    let supervision = SuperviseJob { net, limit: QUICK_LIMIT, time_limit: Some(TIME_LIMIT) }.run(&mut drop)?;
    supervision.supervisor().map(|supervisor| supervisor.net.clone()).ok_or_else(|| Failure(supervision.sentences()))
}

fn fire(net: &Net, model: &Model, step: &LessonStep) -> Result<(TimedState, Vec<Firing>), Failure> {
    let (mut state, mut history, index) = (TimedState::initial(model), Vec::new(), net.index());
    for (id, number) in step.fire.iter().zip(1..) {
        let firing = match index.get(id.as_str()) {
            Some(&Node::Transition(transition)) => state.fire(model, TransitionIx(transition as u32)).ok(),
            _ => None,
        };
        history
            .push(firing.ok_or_else(|| Failure::new(format!("This step's firing {number}, “{id}”, is not enabled.")))?);
    }
    Ok((state, history))
}

fn schedule(net: &Net, run: &RunOptions, history: Vec<Firing>) -> Result<(Options, Schedule), Failure> {
    let method = match run.method() {
        RunMethod::Refined => Method::Refined,
        RunMethod::Mpc => Method::Mpc,
        RunMethod::Best => Method::Best,
    };
    let options =
        Options { method, horizon: run.horizon, robust: run.robust, max_risk: run.max_risk, ..Options::default() };
    let job = ScheduleJob { net: net.clone(), options: Options { time_limit: TIME_LIMIT, ..options.clone() }, history };
    Ok((options, job.run(&mut |_| {})?))
}

struct Sources<'a> {
    net: &'a Net,
    model: &'a Model,
    state: &'a TimedState,
    schedule: Option<&'a Schedule>,
    census: Option<Census>,
}

impl Sources<'_> {
    /// `None` if the engine does not know.
    fn read(&self, figure: LessonFigure) -> Option<(String, Option<f64>)> {
        let time = |time: Time| Some((self.net.show_time(time), Some(time.as_f64())));
        let count = |count: u32| Some((grouped(count.into()), Some(count.into())));
        let risk = |pick: fn(Risk) -> Option<f64>| {
            pick(self.schedule?.trajectory()?.risk).map(|share| (percent(share), Some(100.0 * share)))
        };
        let class = || Classifier::new(self.model).class(&self.state.marking);
        let census = self.census.as_ref().filter(|census| census.cutoff.is_none());
        let classed = |pick: fn(ClassCounts) -> u32| count(pick(census?.classes?));
        match figure {
            LessonFigure::Makespan => match &self.schedule?.outcome {
                Outcome::Reached(trajectory) => time(trajectory.makespan),
                Outcome::Unreachable(_) => Some(("none (the target is out of reach)".into(), None)),
                Outcome::Undecided(_) => None,
            },
            LessonFigure::Probability => risk(|risk| risk.probability),
            LessonFigure::Belief => risk(|risk| Some(risk.belief)),
            LessonFigure::Exact => risk(|risk| risk.exact),
            LessonFigure::Estimate => time(self.schedule?.estimate?),
            LessonFigure::Date => time(self.state.now),
            LessonFigure::Class => Some((class().word().to_lowercase(), None)),
            LessonFigure::Reason => Some((class().explain(self.net, self.model, &self.state.marking), None)),
            LessonFigure::Markings => count(census?.markings),
            LessonFigure::Deadlocks => count(census?.deadlocks),
            LessonFigure::Robust => classed(|classes| classes.robust),
            LessonFigure::Dangerous => classed(|classes| classes.dangerous),
            LessonFigure::Forbidden => classed(|classes| classes.forbidden),
        }
    }
}

/// Picks a few reachable markings whose class is proven, of as many kinds as the net has.
#[derive(Serialize, Deserialize)]
pub struct ExerciseJob {
    pub net: Net,
    pub seed: u64,
}

#[derive(Serialize, Deserialize)]
pub struct Question {
    pub marking: Vec<u32>,
    pub class: Class,
    pub reason: String,
}

impl Job for ExerciseJob {
    type Progress = ();
    type Answer = Vec<Question>;

    fn run(self, _: &mut dyn FnMut(())) -> Result<Vec<Question>, Failure> {
        let model = compile_with_target(&self.net)?;
        let (mut random, mut classifier) = (fastrand::Rng::with_seed(self.seed), Classifier::new(&model));
        let mut pool: Vec<(Vec<u32>, Class)> = Vec::new();
        for marking in wander(&model, &mut random) {
            let class = classifier.class(&marking);
            pool.extend((class != Class::Unknown).then_some((marking, class)));
        }
        let mut questions: Vec<Question> = Vec::new();
        while questions.len() < QUESTIONS && !pool.is_empty() {
            // The letter that was asked least so far, and for F the reason too.
            let asked = |class: Class| {
                let alike = |same: &dyn Fn(Class) -> bool| questions.iter().filter(|asked| same(asked.class)).count();
                (alike(&|other| other.code() == class.code()), alike(&|other| other == class))
            };
            let (marking, class) = pool.remove((0..pool.len()).min_by_key(|&index| asked(pool[index].1)).unwrap_or(0));
            questions.push(Question { reason: class.explain(&self.net, &model, &marking), marking, class });
        }
        if questions.is_empty() {
            return Err(Failure::new("No marking of this net could be classed with a proof. Try a smaller net."));
        }
        random.shuffle(&mut questions);
        Ok(questions)
    }
}

/// Distinct reachable markings, in random order.
fn wander(model: &Model, random: &mut fastrand::Rng) -> Vec<Vec<u32>> {
    let (mut seen, mut markings) = (FxHashSet::default(), Vec::new());
    for _ in 0..WALKS {
        let mut marking = model.initial.clone();
        for _ in 0..WALK_LENGTH {
            if markings.len() < MOST_CANDIDATES && seen.insert(marking.clone()) {
                markings.push(marking.clone());
            }
            let enabled: Vec<_> = model.transitions().filter(|&t| model.is_enabled(t, &marking)).collect();
            if random.choice(enabled).is_none_or(|transition| model.fire(transition, &mut marking).is_err()) {
                break;
            }
        }
    }
    random.shuffle(&mut markings);
    markings
}

#[cfg(test)]
mod tests;
