//! Any project, above all where tasks need several resources at once: a genetic algorithm on lists of tasks (Hartmann,
//! 1998), with the peak crossover of Valls, Ballestín and Quintanilla (2008). Each child is justified.

mod calendars;
mod fleet;
mod profile;
mod scheme;

use fastrand::Rng;

use super::agenda::Agenda;
use super::population::{Population, Solution};
use super::tasks::Project;
use crate::net::order::Ordered;
use crate::schedule::best::turn::{Ticks, WorkTurn};
use crate::timed::TransitionIx;
use scheme::{QUICKEST, SerialScheme};

const FIRST_ROOM: usize = 32;
const MOST_ROOM: usize = 200;
const TRIES_PER_MEMBER: usize = 60;
/// Schedules count as one if their starts differ on average by less than this share of a task's time, in percent.
const NEAR: u64 = 60;
/// A child has up to two tasks moved, and one more for so many tasks.
const TASKS_PER_MUTATION: u32 = 8;
const MOST_MUTATIONS: u32 = 20;
/// Schedules in which no task waits are the best where there is much freedom, as in an open shop, but not elsewhere.
const CHILDREN_PER_HASTY: u32 = 8;

pub struct GeneticSearch<'a> {
    scheme: SerialScheme<'a>,
    population: Population,
    rng: Rng,
    /// By task, the longest path from its start to the end.
    tails: Vec<Ticks>,
    /// The mean time of a task.
    scale: Ticks,
    is_warm: bool,
    child: Solution,
    /// The child before it was justified.
    raw: Solution,
    is_placed: Vec<bool>,
    best: Solution,
    best_visits: Vec<(u32, u32)>,
}

impl<'a> GeneticSearch<'a> {
    /// If `is_warm`, it begins with the project's own order.
    pub fn new(project: &Project<'a>, is_warm: bool, seed: u64) -> Self {
        let (mut tails, mut total) = (vec![0; project.tasks.len()], 0);
        for (index, task) in project.tasks.iter().enumerate().rev() {
            let mode = project.mode(project.given[index]);
            let rest = task.after.iter().fold(0, |rest, link| Ticks::max(rest, tails[link.0 as usize] + link.1));
            (tails[index], total) = (mode.chain.span.max(mode.time + rest), total + mode.time);
        }
        Self {
            scheme: SerialScheme::new(project),
            population: Population::new(FIRST_ROOM, MOST_ROOM, TRIES_PER_MEMBER),
            rng: Rng::with_seed(seed),
            scale: (total / tails.len() as Ticks).max(1),
            is_warm,
            child: Solution { dates: vec![0; tails.len()], ..Solution::default() },
            raw: Solution::default(),
            is_placed: vec![false; tails.len()],
            best: Solution::default(),
            best_visits: Vec::new(),
            tails,
        }
    }

    pub fn makespan(&self) -> Ticks {
        self.best.makespan
    }

    /// Breeds one schedule. `None` if the time limit cut that short.
    pub fn step(&mut self, project: &Project, turn: &mut WorkTurn) -> Option<()> {
        if self.cross().is_some() {
            self.mutate(project);
        } else {
            self.draw(project);
        }
        if self.rng.u32(..CHILDREN_PER_HASTY) == 0 && !self.best.order.is_empty() {
            self.scheme.without_delay(project, &mut self.child, turn)?;
        }
        self.forward(project, turn)?;
        self.raw.clone_from(&self.child);
        self.scheme.pass::<true>(project, &mut self.child, turn)?;
        self.forward(project, turn)?;
        // With set-ups, justification can do harm.
        let child = if self.raw.makespan < self.child.makespan { &self.raw } else { &self.child };
        let compared = std::cell::Cell::new(0);
        let near = (self.scale as u64 * child.dates.len() as u64).saturating_mul(NEAR) / 100;
        self.population.admit(child, near, |member| {
            let mut apart = 0;
            for (own, other) in member.dates.chunks(16).zip(child.dates.chunks(16)) {
                compared.set(compared.get() + 16);
                apart += own.iter().zip(other).map(|(a, b)| a.abs_diff(*b)).sum::<u64>();
                if apart > near {
                    break;
                }
            }
            apart
        });
        turn.spend(200 + compared.get());
        Some(())
    }

    /// Of the best schedule so far.
    pub fn sequence(&mut self, project: &Project) -> Vec<TransitionIx> {
        self.best_visits.order_by_key(|visit| visit.0);
        let mut agenda = Agenda::new(project);
        for &task in &self.best.order {
            let mut units = self.best_visits[self.best_visits.partition_point(|visit| visit.0 < task)..].iter();
            let (mode, start) = (self.best.modes[task as usize], self.best.dates[task as usize]);
            agenda.add(mode, start, || units.next().map_or(0, |visit| visit.1));
        }
        agenda.sequence()
    }

    fn forward(&mut self, project: &Project, turn: &mut WorkTurn) -> Option<()> {
        self.scheme.pass::<false>(project, &mut self.child, turn)?;
        if self.child.makespan < self.best.makespan {
            self.best.clone_from(&self.child);
            self.best_visits.clone_from(&self.scheme.visits);
        }
        Some(())
    }

    /// A list that puts tasks with long paths after them first, give or take.
    fn draw(&mut self, project: &Project) {
        let Solution { order, modes, dates, .. } = &mut self.child;
        *order = (0..self.tails.len() as u32).collect();
        if std::mem::take(&mut self.is_warm) {
            return modes.clone_from(&project.given);
        }
        let longest = self.tails.iter().copied().max().unwrap_or(0);
        let noise = if self.best.order.is_empty() { 0.0 } else { self.rng.f64() * (longest + 4 * self.scale) as f64 };
        for (index, task) in project.tasks.iter().enumerate() {
            let own = (noise * self.rng.f64()) as Ticks - self.tails[index];
            dates[index] = task.before.iter().fold(own, |date, link| date.max(dates[link.0 as usize]));
        }
        order.order_by_key(|&task| dates[task as usize]);
        *modes = vec![QUICKEST; order.len()];
    }

    /// A stretch of the mother's list stays as it is. The tasks before it, and those after it, go in the father's
    /// order.
    fn cross(&mut self) -> Option<()> {
        let [mother, father] = self.population.parents(&mut self.rng)?;
        let size = mother.order.len() as u32;
        let length = self.rng.u32(size / 4..=size * 3 / 4);
        let first = self.rng.u32(..=size - length) as usize;
        let stretch = first..first + length as usize;
        let child = &mut self.child;
        child.modes.clone_from(&father.modes);
        child.order.clear();
        self.is_placed.fill(false);
        mother.order[..first].iter().for_each(|&task| self.is_placed[task as usize] = true);
        child.order.extend(father.order.iter().filter(|&&task| self.is_placed[task as usize]));
        for &task in &mother.order[stretch] {
            child.order.push(task);
            (child.modes[task as usize], self.is_placed[task as usize]) = (mother.modes[task as usize], true);
        }
        child.order.extend(father.order.iter().filter(|&&task| !self.is_placed[task as usize]));
        Some(())
    }

    /// Moves a few tasks to anywhere between those that they wait for and those that wait for them.
    fn mutate(&mut self, project: &Project) {
        let Solution { order, modes, .. } = &mut self.child;
        for _ in 0..self.rng.u32(..=MOST_MUTATIONS.min(2 + order.len() as u32 / TASKS_PER_MUTATION)) {
            let from = self.rng.u32(..order.len() as u32) as usize;
            let (id, task) = (order[from], &project.tasks[order[from] as usize]);
            let is_free = |links: &[(u32, Ticks)], other: u32| links.iter().all(|link| link.0 != other);
            if self.rng.bool() {
                let room = order[..from].iter().rev().take_while(|&&other| is_free(&task.before, other)).count();
                order[from - self.rng.u32(..=room as u32) as usize..=from].rotate_right(1);
            } else {
                let room = order[from + 1..].iter().take_while(|&&other| is_free(&task.after, other)).count();
                order[from..=from + self.rng.u32(..=room as u32) as usize].rotate_left(1);
            }
            let choices = project.modes_of(id);
            if choices.len() > 1 {
                modes[id as usize] =
                    choices.get(self.rng.u32(..2 * choices.len() as u32) as usize).map_or(QUICKEST, |&mode| mode);
            }
        }
    }
}
