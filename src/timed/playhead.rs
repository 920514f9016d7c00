//! A moment in a run, for playback: between two firings, or part of the way through one.

use super::{Clock, Firing, Model, TimedState, TransitionIx};
use crate::net::Time;

/// Seeking replays at most this many firings. Fewer would keep too many markings of a large net.
const CHECKPOINT_GAP: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cursor {
    /// How many firings are done, and so the number of the current marking.
    pub step: usize,
    pub now: Time,
    /// How far the tokens of the next firing have travelled, from 0 to 1. Time stands still meanwhile.
    pub travel: Option<f64>,
}

/// The states of a run from the net's start, replayed on demand.
pub struct States {
    checkpoints: Vec<TimedState>,
    latest: (usize, TimedState),
}

impl States {
    pub fn new(model: &Model) -> Self {
        let start = TimedState::initial(model);
        Self { checkpoints: vec![start.clone()], latest: (0, start) }
    }

    pub fn at(&mut self, model: &Model, run: &[Firing], step: usize) -> &TimedState {
        let checkpoint = (step / CHECKPOINT_GAP).min(self.checkpoints.len() - 1);
        if !(checkpoint * CHECKPOINT_GAP..=step).contains(&self.latest.0) {
            self.latest = (checkpoint * CHECKPOINT_GAP, self.checkpoints[checkpoint].clone());
        }
        let (done, state) = &mut self.latest;
        while *done < step && run.get(*done).is_some_and(|next| state.replay(model, next).is_ok()) {
            *done += 1;
            if *done == self.checkpoints.len() * CHECKPOINT_GAP {
                self.checkpoints.push(state.clone());
            }
        }
        state
    }
}

impl Cursor {
    /// Just after `step` firings.
    pub fn after(run: &[Firing], step: usize) -> Self {
        let step = step.min(run.len());
        Self { step, now: step.checked_sub(1).map_or(Time::ZERO, |last| run[last].at), travel: None }
    }

    /// After all that fires up to `date`.
    pub fn at_date(run: &[Firing], date: Time) -> Self {
        let now = date.clamp(Time::ZERO, Self::after(run, run.len()).now);
        Self { step: run.partition_point(|firing| firing.at <= now), now, travel: None }
    }

    /// One frame on: `waited` passes until the next firing is due, and then its tokens go `travelled` further.
    /// No frame holds more than one firing.
    pub fn advanced(self, run: &[Firing], waited: Time, travelled: f64) -> Self {
        let Some(next) = run.get(self.step) else { return self };
        if next.at - self.now > waited {
            return Self { now: Time(self.now.0 + waited.0), ..self };
        }
        match self.travel.unwrap_or(0.0) + travelled {
            travel @ ..1.0 => Self { now: next.at, travel: Some(travel), ..self },
            _ => Self::after(run, self.step + 1),
        }
    }

    /// For each timed transition that is at work, the share of its delay that has passed. Steps that compete for a
    /// machine all have a clock, but only the one that `run` fires from that clock has the machine.
    pub fn fills(self, model: &Model, state: &TimedState, run: &[Firing]) -> Vec<(TransitionIx, f64)> {
        /// Keeps the cost of a frame apart from the length of the run.
        const MOST_READ: usize = 20_000;
        let ahead = &run[self.step.min(run.len())..run.len().min(self.step + MOST_READ)];
        let (mut next_firing, mut next_event) = (vec![usize::MAX; model.steps.len()], None);
        for (position, firing) in ahead.iter().enumerate().rev() {
            next_firing[firing.transition] = position;
            next_event = if model.step(firing.transition).controllable { next_event } else { Some(position) };
        }
        let oldest = state.clocks.chunk_by(|a, b| a.transition == b.transition).map(|clocks| clocks[0]);
        let is_fired =
            |clock: &Clock| ahead.get(next_firing[clock.transition]).is_some_and(|f| f.enabled_at == clock.since);
        let (mut at_work, others): (Vec<Clock>, Vec<Clock>) =
            oldest.filter(|clock| model.step(clock.transition).delay > Time::ZERO).partition(is_fired);
        // Work that an event will cut short is never fired. It runs on the tokens that the others leave.
        let mut free = state.marking.clone();
        let mut take_tokens = |clock: &Clock| {
            let inputs = &model.step(clock.transition).inputs;
            let are_free = inputs.iter().all(|&(place, weight)| free[place] >= weight);
            inputs.iter().filter(|_| are_free).for_each(|&(place, weight)| free[place] -= weight);
            are_free
        };
        at_work.iter().for_each(|clock| _ = take_tokens(clock));
        let meets_event = |clock: &Clock| next_event.is_some_and(|event| event < next_firing[clock.transition]);
        at_work.extend(others.into_iter().filter(meets_event).filter(take_tokens));
        let share = |clock: &Clock| (self.now - clock.since).0 as f64 / model.step(clock.transition).delay.0 as f64;
        at_work.iter().map(|clock| (clock.transition, share(clock).min(1.0))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::sketch;

    fn run(text: &str, firings: usize) -> (Model, Vec<Firing>) {
        let model = Model::compile(&sketch(text)).unwrap();
        let mut state = TimedState::initial(&model);
        let run = (0..firings).map(|_| state.fire(&model, TransitionIx(0)).unwrap()).collect();
        (model, run)
    }

    #[test]
    fn seeking_anywhere_equals_a_plain_replay() {
        let (model, run) = run("a=300 m=1; t@2: a m -> b m", 300);
        let (mut states, mut rng) = (States::new(&model), fastrand::Rng::with_seed(1));
        for step in (0..100).map(|_| rng.usize(..=300)) {
            assert_eq!(*states.at(&model, &run, step), TimedState::after(&model, &run[..step]).unwrap());
        }
    }

    #[test]
    fn firings_at_one_date_are_seen_one_by_one_at_any_speed() {
        let (_, run) = run("a=3; t@2: a -> b", 3);
        let frames = std::iter::successors(Some(Cursor::default()), |at| Some(at.advanced(&run, Time(i64::MAX), 9.0)));
        assert_eq!(frames.take(5).map(|cursor| cursor.step).collect::<Vec<_>>(), [0, 1, 2, 3, 3]);
    }

    #[test]
    fn of_the_steps_that_compete_for_a_machine_only_one_is_at_work() {
        let net = sketch("a=1 b=1 m=1; s@2: a m -> x m; t@3: b m -> y m; fail~1: m -> down");
        let model = Model::compile(&net).unwrap();
        let at_work = |sequence: &[u32]| {
            let (start, mut state) = (TimedState::initial(&model), TimedState::initial(&model));
            let fire = |&step: &u32| state.fire_from(&model, TransitionIx(step), Time::from_f64(1.5)).unwrap();
            let run: Vec<Firing> = sequence.iter().map(fire).collect();
            Cursor::at_date(&run, Time::from_f64(1.0)).fills(&model, &start, &run)
        };
        assert_eq!(at_work(&[0, 1]), [(TransitionIx(0), 0.5)]);
        assert_eq!(at_work(&[1, 0]), [(TransitionIx(1), 1.0 / 3.0)]);
        assert_eq!(at_work(&[2]).len(), 1, "work goes on until the failure");
    }

    #[test]
    fn a_date_gives_the_fill() {
        let (model, run) = run("a=2 m=1; t@2: a m -> b m", 2);
        let cursor = Cursor::at_date(&run, Time::from_f64(2.5));
        assert_eq!(cursor.fills(&model, States::new(&model).at(&model, &run, 1), &run), [(TransitionIx(0), 0.25)]);
    }
}
