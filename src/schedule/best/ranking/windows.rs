//! The time windows of events under a trial makespan, narrowed by the orders that are known and by edge finding.
//!
//! Side 0 counts from the start (heads) and side 1 back from the end (tails). Every rule holds for both.

use super::tasks::Tasks;
use crate::net::order::Ordered;
use crate::schedule::best::turn::Ticks;

/// The trial makespan cannot be met. It names two tasks to blame.
pub struct Clash(pub usize, pub usize);

/// A task as edge finding sees it.
#[derive(Clone, Copy)]
struct Span {
    task: usize,
    head: Ticks,
    length: Ticks,
    tail: Ticks,
    /// When the tasks of the current set that begin no sooner can all be done.
    done: Ticks,
}

pub struct Windows<'a> {
    tasks: &'a Tasks,
    pub makespan: Ticks,
    /// By event and side its time; then by task and side, as bits, the tasks of its machine that come before it.
    cells: Vec<i64>,
    trail: Vec<(usize, i64)>,
    is_dirty: Vec<bool>,
    dirty: std::collections::VecDeque<usize>,
    spans: Vec<Span>,
    pub work: usize,
}

pub fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

impl<'a> Windows<'a> {
    pub fn new(tasks: &'a Tasks) -> Self {
        let mut windows = Self {
            tasks,
            makespan: 0,
            cells: vec![0; 2 * (tasks.events.len() + tasks.tasks.len())],
            trail: Vec::new(),
            is_dirty: vec![false; tasks.machines.len()],
            dirty: Default::default(),
            spans: Vec::new(),
            work: 0,
        };
        for event in 1..tasks.events.len() {
            let mirror = tasks.events.len() - 1 - event;
            windows.cells[2 * event] = tasks.events[event].lags[1].map_or(0, |lag| windows.time(event - 1, 0) + lag);
            windows.cells[2 * mirror + 1] =
                tasks.events[mirror].lags[0].map_or(0, |lag| windows.time(mirror + 1, 1) + lag);
        }
        windows
    }

    /// Starts afresh. Parts of a lot are alike, so they may as well keep their order.
    pub fn begin(&mut self, makespan: Ticks) -> Result<(), Clash> {
        self.undo(0);
        self.makespan = makespan;
        for (machine, own) in self.tasks.machines.iter().enumerate() {
            self.soil(machine);
            for (first, second) in own.clone().flat_map(|first| (first + 1..own.end).map(move |second| (first, second)))
            {
                if self.tasks.tasks[first].kind == self.tasks.tasks[second].kind {
                    self.order(machine, first, second)?;
                }
            }
        }
        self.narrow()
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).rev().for_each(|(cell, old)| self.cells[cell] = old);
        self.dirty.drain(..).for_each(|machine| self.is_dirty[machine] = false);
    }

    fn time(&self, event: usize, side: usize) -> Ticks {
        self.cells[2 * event + side]
    }

    fn before(&self, task: usize, side: usize) -> u64 {
        self.cells[2 * (self.tasks.events.len() + task) + side] as u64
    }

    /// As bits, the later tasks of the machine whose order with this one is open.
    pub fn unranked(&self, machine: usize, task: usize) -> u64 {
        let own = &self.tasks.machines[machine];
        let later = (u64::MAX >> (64 - own.len())) & (u64::MAX << (task - own.start) << 1);
        later & !self.before(task, 0) & !self.before(task, 1)
    }

    /// The time to spare if one task comes before the other.
    pub fn slack(&self, first: usize, second: usize) -> Ticks {
        self.makespan - self.time(self.tasks.tasks[first].ends[1], 0) - self.time(self.tasks.tasks[second].ends[0], 1)
    }

    fn set(&mut self, cell: usize, value: i64) {
        self.trail.push((cell, std::mem::replace(&mut self.cells[cell], value)));
    }

    fn soil(&mut self, machine: usize) {
        if !std::mem::replace(&mut self.is_dirty[machine], true) {
            self.dirty.push_back(machine);
        }
    }

    pub fn order(&mut self, machine: usize, first: usize, second: usize) -> Result<(), Clash> {
        if self.follows_at_once(self.tasks.tasks[second].ends[0], self.tasks.tasks[first].ends[1]) {
            return Err(Clash(first, second));
        }
        for (side, task, other) in [(0, second, first), (1, first, second)] {
            let known = self.before(task, side) | 1 << (other - self.tasks.machines[machine].start);
            self.set(2 * (self.tasks.events.len() + task) + side, known as i64);
        }
        self.soil(machine);
        Ok(())
    }

    /// Whether orders lead from one event to the other with no time between. Firings come one after another, so parts
    /// cannot swap machines, and such a circle shows in no date.
    fn follows_at_once(&mut self, from: usize, to: usize) -> bool {
        let (tasks, mut seen, mut next) = (self.tasks, Vec::new(), 0);
        let mut event = from;
        while event != to {
            let mut visit = |event: usize| seen.extend((!seen.contains(&event)).then_some(event));
            if tasks.events[event].lags[0] == Some(0) {
                visit(event + 1);
            }
            for own in tasks.events[event].machines.iter().map(|&machine| &tasks.machines[machine]) {
                for task in own.clone().filter(|&task| tasks.tasks[task].ends[1] == event) {
                    bits(self.before(task, 1)).for_each(|later| visit(tasks.tasks[own.start + later].ends[0]));
                }
            }
            self.work += 20 + 4 * seen.len();
            let Some(&onward) = seen.get(next) else { return false };
            (event, next) = (onward, next + 1);
        }
        true
    }

    /// Moves the near end of a task to `time` or later, with the rest of its part.
    fn push(&mut self, task: usize, side: usize, mut time: Ticks, cause: usize) -> Result<(), Clash> {
        let (tasks, mut event) = (self.tasks, self.tasks.tasks[task].ends[side]);
        while time > self.time(event, side) {
            if time + self.time(event, 1 - side) > self.makespan {
                return Err(Clash(task, cause));
            }
            self.work += 10;
            self.set(2 * event + side, time);
            tasks.events[event].machines.iter().for_each(|&machine| self.soil(machine));
            let Some(lag) = tasks.events[event].lags[side] else { break };
            (event, time) = (event + 1 - 2 * side, time + lag);
        }
        Ok(())
    }

    pub fn narrow(&mut self) -> Result<(), Clash> {
        let mut touched = 0_u64;
        loop {
            while let Some(machine) = self.dirty.pop_front() {
                self.is_dirty[machine] = false;
                touched |= 1 << (machine % 64);
                self.follow_orders(machine)?;
            }
            // Edge finding is dearer, so it waits until the simple rules have nothing more to say.
            for machine in
                bits(std::mem::take(&mut touched)).flat_map(|bit| (bit..self.tasks.machines.len()).step_by(64))
            {
                self.find_edges(machine, 0)?;
                self.find_edges(machine, 1)?;
            }
            if self.dirty.is_empty() {
                return Ok(());
            }
        }
    }

    fn follow_orders(&mut self, machine: usize) -> Result<(), Clash> {
        let own = self.tasks.machines[machine].clone();
        self.work += 30 + 3 * own.len() * own.len();
        for task in own.clone() {
            for other in bits(self.unranked(machine, task)).map(|bit| own.start + bit) {
                match (self.slack(task, other) < 0, self.slack(other, task) < 0) {
                    (true, true) => return Err(Clash(task, other)),
                    (true, false) => self.order(machine, other, task)?,
                    (false, true) => self.order(machine, task, other)?,
                    (false, false) => {}
                }
            }
            for side in 0..2 {
                let far_end = |other: usize| (self.time(self.tasks.tasks[other].ends[1 - side], side), other);
                if let Some((time, cause)) = bits(self.before(task, side)).map(|bit| far_end(own.start + bit)).max() {
                    self.push(task, side, time, cause)?;
                }
            }
        }
        Ok(())
    }

    /// A task that fits neither before nor among a set of others comes after them all (Carlier and Pinson, 1989).
    fn find_edges(&mut self, machine: usize, side: usize) -> Result<(), Clash> {
        let mut spans = std::mem::take(&mut self.spans);
        spans.clear();
        spans.extend(self.tasks.machines[machine].clone().map(|task| {
            let (ends, length) = (self.tasks.tasks[task].ends, self.tasks.tasks[task].length);
            Span { task, head: self.time(ends[side], side), length, tail: self.time(ends[1 - side], 1 - side), done: 0 }
        }));
        spans.order_few_by_key(|span| (span.head, span.task));
        self.work += 30 + 5 * spans.len() * spans.len();
        let found = (0..spans.len()).try_for_each(|last| self.find_edges_of(&mut spans, last, side));
        self.spans = spans;
        found
    }

    /// For the sets of tasks that must end no later than `last`.
    fn find_edges_of(&mut self, spans: &mut [Span], last: usize, side: usize) -> Result<(), Clash> {
        let Span { tail, task: cause, .. } = spans[last];
        let (due, mut load, mut done) = (self.makespan - tail, 0, 0);
        for span in spans.iter_mut().rev() {
            if span.tail >= tail {
                load += span.length;
                done = done.max(span.head + load);
                if done > due {
                    return Err(Clash(span.task, cause));
                }
            }
            span.done = done;
        }
        let mut earlier_done = Ticks::MIN;
        for span in spans {
            if span.tail >= tail {
                earlier_done = earlier_done.max(span.head + load);
                load -= span.length;
            } else if earlier_done + span.length > due {
                self.push(span.task, side, done, cause)?;
            } else if span.head + load + span.length > due {
                self.push(span.task, side, span.done, cause)?;
            }
        }
        Ok(())
    }
}
