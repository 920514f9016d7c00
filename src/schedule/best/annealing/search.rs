use fastrand::Rng;

use super::decoder::ListDecoder;
use super::roles::Roles;
use crate::net::order::Ordered;
use crate::schedule::best::random::draw_loss;
use crate::schedule::best::turn::{Ticks, WorkTurn};
use crate::timed::{Model, TimedState, TransitionIx};

/// A longer sequence would get too few steps.
const MOST_FIRINGS: usize = 20_000;
/// The usual loss that is accepted at the start and at the end of a cooling, in mean delays.
const HOT: f64 = 0.8;
const COLD: f64 = 0.04;
/// Steps of the first cooling, for each firing. Each is longer than the last.
const FIRST_COOLING: u64 = 5;

pub struct Annealing<'a> {
    decoder: ListDecoder<'a>,
    roles: &'a Roles,
    /// By transition.
    is_listed: Vec<bool>,
    rng: Rng,
    /// The makespan and the firings by date: those that are listed, and for the best all.
    current: (Ticks, Vec<TransitionIx>),
    best: (Ticks, Vec<TransitionIx>),
    trial: Vec<TransitionIx>,
    /// The mean delay of the timed firings.
    scale: f64,
    /// Steps done of this cooling, and its length.
    cooling: (u64, u64),
}

impl<'a> Annealing<'a> {
    /// `None` unless `sequence` decodes to a way from `start` to the target.
    pub fn new(
        model: &'a Model,
        roles: &'a Roles,
        start: &TimedState,
        robust: bool,
        sequence: &[TransitionIx],
        seed: u64,
    ) -> Option<Self> {
        (2..=MOST_FIRINGS).contains(&sequence.len()).then_some(())?;
        let delays = || sequence.iter().map(|&t| model.step(t).delay.0 as f64).filter(|&delay| delay > 0.0);
        let mut search = Self {
            decoder: ListDecoder::new(model, roles, start, robust),
            roles,
            is_listed: Vec::new(),
            rng: Rng::with_seed(seed),
            current: (0, Vec::new()),
            best: (Ticks::MAX, Vec::new()),
            trial: Vec::new(),
            scale: delays().sum::<f64>() / delays().count().max(1) as f64,
            cooling: (0, FIRST_COOLING * sequence.len() as u64),
        };
        // Where the target itself asks for moves, they have to stay in the list.
        let makespan = [false, true].into_iter().find_map(|keeps_moves| {
            search.is_listed = roles.is_move.iter().map(|&is_move| keeps_moves || !is_move).collect();
            let list: Vec<TransitionIx> = sequence.iter().copied().filter(|&t| search.is_listed[t]).collect();
            search.decoder.decode(&list).filter(|&makespan| makespan < Ticks::MAX && !list.is_empty())
        })?;
        search.accept(makespan);
        Some(search)
    }

    /// Of the best sequence so far, if tokens were reserved. The net follows it at least as fast.
    pub fn makespan(&self) -> Ticks {
        self.best.0
    }

    pub fn sequence(&self) -> Vec<TransitionIx> {
        self.best.1.clone()
    }

    /// Puts a firing off, and with it all that then lacks tokens, or lets it go first whenever it can. Or does so with
    /// the rest of its job.
    pub fn step(&mut self, turn: &mut WorkTurn) {
        let (done, length) = self.cooling;
        self.cooling = if done < length { (done + 1, length) } else { (0, length + length / 2) };
        let (rng, list) = (&mut self.rng, &mut self.trial);
        list.clone_from(&self.current.1);
        let size = list.len() as u32;
        for _ in 0..rng.u32(1..=2).min(size) {
            let (first, reach, is_early) = (rng.u32(..size) as usize, 2 << rng.u32(..=size.ilog2()), rng.bool());
            let distance = rng.u32(1..reach) as usize;
            if is_early {
                list.reverse();
            }
            if rng.u8(..5) < 3 {
                let job = self.roles.jobs[list[first]];
                let own: Vec<usize> = (first..list.len()).filter(|&at| self.roles.jobs[list[at]] == job).collect();
                let mut end = list.len();
                for at in own.into_iter().rev() {
                    end = (at + distance).min(end - 1);
                    list[at..=end].rotate_left(1);
                }
            } else {
                list[first..=(first + distance).min(size as usize - 1)].rotate_left(1);
            }
            if is_early {
                list.reverse();
            }
        }
        let heat = self.scale * (HOT + (COLD - HOT) * done as f64 / length as f64);
        let limit = self.current.0.saturating_add((heat * draw_loss(rng)) as Ticks);
        if let Some(makespan) = self.decoder.decode(list).filter(|&makespan| makespan <= limit) {
            self.accept(makespan);
        }
        turn.spend(100 + std::mem::take(&mut self.decoder.work));
    }

    fn accept(&mut self, makespan: Ticks) {
        self.decoder.work += 30 * self.decoder.dated.len();
        self.decoder.dated.order_by_key(|firing| firing.0);
        let sequence = self.decoder.dated.iter().map(|firing| firing.1);
        self.current = (makespan, sequence.clone().filter(|&transition| self.is_listed[transition]).collect());
        if makespan < self.best.0 {
            self.best = (makespan, sequence.collect());
        }
    }
}
