use super::prompt::prompt;
use super::tails::Tails;
use crate::analysis::{DueDates, Trajectory};
use crate::net::{Net, Time};
use crate::schedule::{Method, Options, Outcome, Schedule, SearchProgress, best, refined};
use crate::timed::{Deadline, Model, Overflow, TimedState, TransitionIx};

/// The least late trajectory so far.
#[derive(Clone)]
struct Incumbent<'a> {
    model: &'a Model,
    start: &'a TimedState,
    options: &'a Options,
    dates: &'a DueDates,
    trajectory: Option<Trajectory>,
}

/// For a net with due dates. The result is no later than `known`, if that is a legal sequence from `start`.
pub fn schedule_from(
    net: &Net,
    model: &Model,
    start: &TimedState,
    options: &Options,
    known: &[TransitionIx],
    progress: &mut dyn FnMut(SearchProgress),
) -> Result<Schedule, Overflow> {
    let deadline = Deadline::after(options.time_limit);
    let with_share = |share: f64| {
        let left = deadline.remaining().map_or(options.time_limit, |left| left.as_secs_f64());
        Options { time_limit: left * share, ..options.clone() }
    };
    // Only the plain net gives a bound on the makespan, and reasons in the user's terms.
    let fastest = refined::schedule_from(net, model, start, &with_share(0.4), known, &mut |report| {
        progress(SearchProgress { improved: None, ..report });
    })?;
    if model.target.is_empty() || matches!(fastest.outcome, Outcome::Unreachable(_)) {
        return Ok(fastest);
    }
    let dates = &DueDates::new(net, model);
    let mut incumbent = Incumbent { model, start, options, dates, trajectory: fastest.trajectory().cloned() };
    incumbent.offer(known);
    let mut bound = dates.worst([]);
    if let Some(tails) = &Tails::new(net, model, start, options, dates) {
        if tails.offset.is_none() && incumbent.worst() != bound {
            bound = bound.max(bound_of_dated_work(net, start, &with_share(0.3), dates));
        }
        let is_anytime = options.method == Method::Best;
        for method in [Method::Refined].into_iter().chain(is_anytime.then_some(Method::Best)) {
            if incumbent.worst() == bound {
                break;
            }
            let known = incumbent.trajectory.as_ref().map(|found| tails.extend(&found.firings)).unwrap_or_default();
            if method == Method::Best {
                let (lower_bound, improved) = (fastest.lower_bound, incumbent.trajectory.clone());
                progress(SearchProgress { lower_bound, improved, ..SearchProgress::default() });
            }
            // Which trajectories are reported hangs on the clock, so they must not steer the result.
            let mut shown = incumbent.clone();
            let relay = &mut |report: SearchProgress| {
                let found = report.improved.as_ref().filter(|_| method == Method::Best);
                let is_better = found.is_some_and(|found| shown.offer(&tails.strip(found.sequence())));
                let improved = is_better.then(|| shown.trajectory.clone()).flatten();
                progress(SearchProgress { improved, lower_bound: fastest.lower_bound, ..report });
            };
            let (Tails { net, model, .. }, start, options) = (tails, &tails.state(start), &with_share(1.0));
            let found = match method {
                Method::Best => best::schedule(net, model, start, options, relay)?,
                _ => refined::schedule_from(net, model, start, options, &known, relay)?,
            };
            if let Some(trajectory) = found.trajectory() {
                incumbent.offer(&tails.strip(trajectory.sequence()));
            }
            bound = bound.max(found.lower_bound.zip(tails.offset).map(|(makespan, offset)| makespan - offset));
        }
    }
    let optimal = incumbent.worst() == bound;
    let outcome = incumbent.trajectory.map_or(fastest.outcome, Outcome::Reached);
    Ok(Schedule { outcome, optimal, lateness_bound: bound, dead_ends: Vec::new(), beaten_mpc: None, ..fastest })
}

/// Where nothing is proven about the work that has no due date, it is left out of the target. Every trajectory begins
/// with one of that easier net, and is no less late.
fn bound_of_dated_work(net: &Net, start: &TimedState, options: &Options, dates: &DueDates) -> Option<Time> {
    let mut easier = Net { variants: Vec::new(), ..net.clone() };
    net.places.iter().filter(|place| place.due.is_none()).for_each(|place| _ = easier.target.remove(&place.id));
    let model = Model::compile(&easier).ok().filter(|model| !model.target.is_empty())?;
    let tails = Tails::new(&easier, &model, start, options, dates)?;
    let (offset, start) = (tails.offset?, &tails.state(start));
    let found = refined::schedule_from(&tails.net, &tails.model, start, options, &[], &mut drop).ok()?;
    Some(found.lower_bound? - offset)
}

impl Incumbent<'_> {
    fn worst(&self) -> Option<Time> {
        self.dates.worst(&self.trajectory.as_ref()?.firings)
    }

    /// Returns whether the sequence is legal, and less late or else faster.
    fn offer(&mut self, sequence: &[TransitionIx]) -> bool {
        let rank = |trajectory: &Trajectory| (self.dates.worst(&trajectory.firings), trajectory.makespan);
        let found = self
            .options
            .admit(self.model, self.start, sequence)
            .map(|found| prompt(self.model, self.start, self.options, found));
        let better = found.filter(|found| self.trajectory.as_ref().is_none_or(|old| rank(found) < rank(old)));
        better.map(|better| self.trajectory = Some(better)).is_some()
    }
}
