//! The work that is left from one timed state: tasks, what each waits for, and when the resources come free.

use std::collections::VecDeque;

use super::chains::Chain;
use super::recipe::{Recipe, TaskMode};
use crate::net::order::Ordered;
use crate::schedule::best::turn::{NEVER, Ticks};
use crate::timed::{Clock, Deadline, Model, PlaceIx, TimedState};

const MOST_TASKS: usize = 100_000;
/// Of the tokens that are on their way, and of those in one pool with states.
const MOST_TOKENS: u32 = 50_000;

/// One time that an operation is done.
#[derive(Default)]
pub struct ProjectTask {
    pub operation: u32,
    pub release: Ticks,
    /// The tasks whose parts it needs, and those that need its own, each with the lag beyond the earlier one's time.
    pub before: Vec<(u32, Ticks)>,
    pub after: Vec<(u32, Ticks)>,
}

/// Tokens of a pool that come free together.
#[derive(Clone, Copy)]
pub struct Units {
    pub count: u32,
    pub state: u32,
    pub ready: Ticks,
}

/// Dates count from when the oldest running clock started.
pub struct Project<'a> {
    pub recipe: &'a Recipe,
    /// Each after those that it waits for.
    pub tasks: Vec<ProjectTask>,
    /// By task, the mode in which it was given.
    pub given: Vec<u32>,
    /// By operation, the modes that the pools have enough tokens for.
    pub modes: Vec<Vec<u32>>,
    /// By pool.
    pub units: Vec<Vec<Units>>,
    /// The chains that are under way: when they began, and how many.
    pub running: Vec<(Chain, Ticks, u32)>,
}

/// Tokens that come to rest in a place together.
struct Batch {
    count: u32,
    maker: Option<u32>,
    /// A lag after the maker, or a date.
    time: Ticks,
}

impl<'a> Project<'a> {
    /// Has a task for each mode that is `given`, or else the fewest that reach the target. Each takes the oldest parts.
    pub fn new(
        recipe: &'a Recipe,
        model: &Model,
        state: &TimedState,
        given: Option<Vec<u32>>,
        deadline: Deadline,
    ) -> Option<Self> {
        let (modes, units) = (Vec::new(), vec![Vec::new(); recipe.pools.list.len()]);
        let mut project = Self { recipe, tasks: Vec::new(), given: Vec::new(), modes, units, running: Vec::new() };
        let mut stock = project.settle(model, state)?;
        project.given = given.or_else(|| {
            let tokens = |batches: &VecDeque<Batch>| batches.iter().fold(0_u32, |sum, b| sum.saturating_add(b.count));
            recipe.least_work(model, &stock.iter().map(tokens).collect::<Vec<_>>(), MOST_TASKS, deadline)
        })?;
        (1..=MOST_TASKS).contains(&project.given.len()).then_some(())?;
        let usable =
            |modes: &[u32]| modes.iter().copied().filter(|&mode| project.can_lend(project.mode(mode))).collect();
        project.modes = recipe.operations.iter().map(|operation| usable(&operation.modes)).collect();
        for task in 0..project.given.len() {
            project.add_task(task, &mut stock)?;
        }
        project.is_countable().then_some(project)
    }

    pub fn mode(&self, mode: u32) -> &'a TaskMode {
        &self.recipe.modes[mode as usize]
    }

    pub fn modes_of(&self, task: u32) -> &[u32] {
        &self.modes[self.tasks[task as usize].operation as usize]
    }

    pub fn capacity(&self, pool: u32) -> u64 {
        self.units[pool as usize].iter().map(|units| u64::from(units.count)).sum()
    }

    /// No order of these tasks ends sooner: the longest path, and the work of each pool with what comes before and
    /// after.
    pub fn bound(&self) -> Ticks {
        let modes = |task: usize| self.modes_of(task as u32).iter().map(|&mode| self.mode(mode));
        let least = |task: usize, time: &dyn Fn(&TaskMode) -> Ticks| modes(task).map(time).min().unwrap_or(0);
        let (mut done, mut rests) = (vec![0; self.tasks.len()], vec![0; self.tasks.len()]);
        let longest = |links: &[(u32, Ticks)], paths: &[Ticks]| links.iter().map(|l| paths[l.0 as usize] + l.1).max();
        for (index, task) in self.tasks.iter().enumerate().rev() {
            let rest = longest(&task.after, &rests);
            rests[index] = least(index, &|mode| mode.chain.span.max(rest.map_or(0, |rest| mode.time + rest)));
        }
        let (mut bound, mut loads) = (0, vec![(NEVER, 0_i128, NEVER); self.units.len()]);
        for (index, task) in self.tasks.iter().enumerate() {
            let head = task.release.max(longest(&task.before, &done).unwrap_or(0));
            (done[index], bound) = (head + least(index, &|mode| mode.time), bound.max(head + rests[index]));
            for loan in modes(index).filter(|_| self.modes_of(index as u32).len() == 1).flat_map(|mode| &mode.loans) {
                let (first, work, last) = &mut loads[loan.pool as usize];
                (*first, *last) = (head.min(*first), (rests[index] - loan.time).min(*last));
                *work += i128::from(loan.time) * i128::from(loan.tokens);
            }
        }
        for (&(first, work, last), units) in loads.iter().zip(&self.units).filter(|(load, _)| load.1 > 0) {
            let begins: i128 = units.iter().map(|u| i128::from(u.count) * i128::from(u.ready.max(first))).sum();
            let count: i128 = units.iter().map(|units| i128::from(units.count)).sum();
            let idle = if count == 1 { begins } else { count * i128::from(first) };
            bound = bound.max(((idle + work) / count) as Ticks + last);
        }
        bound
    }

    /// Lets the chains that are under way run out. Returns the parts, by place.
    fn settle(&mut self, model: &Model, state: &TimedState) -> Option<Vec<VecDeque<Batch>>> {
        let Recipe { chains, pools, .. } = self.recipe;
        let began = |clock: &Clock| clock.since.0.max(state.now.0 - model.step(clock.transition).delay.0);
        let origin = state.clocks.iter().map(began).min().unwrap_or(state.now.0);
        // A resting token counts as there since the oldest clock that it holds.
        let mut since = vec![state.now.0 - origin; state.marking.len()];
        let (mut size, mut tokens) = (0, 0_u32);
        for clock in &state.clocks {
            if chains.follows(model, clock.transition) {
                let chain = chains.from(model, clock.transition, &mut size)?;
                let firings = clock.count.checked_mul(chain.firings.len() as u32)?;
                tokens = tokens.checked_add(firings).filter(|&tokens| tokens <= 4 * MOST_TOKENS)?;
                self.running.push((chain, began(clock) - origin, clock.count));
            } else {
                let inputs = model.step(clock.transition).inputs.iter();
                inputs.for_each(|input| since[input.0] = since[input.0].min(began(clock) - origin));
            }
        }
        let marked =
            (0..).map(PlaceIx).zip(&state.marking).filter(|&(place, &n)| n > 0 && chains.onward[place].is_none());
        let mut arrivals: Vec<(Ticks, PlaceIx, u32)> = marked.map(|(place, &n)| (since[place], place, n)).collect();
        let resting = arrivals.len();
        for (chain, began, count) in &self.running {
            for &(place, time, tokens) in &chain.gives {
                arrivals.push((began.checked_add(time)?, place, count.checked_mul(tokens)?));
            }
        }
        arrivals[resting..].order();
        let mut stock: Vec<VecDeque<Batch>> = state.marking.iter().map(|_| VecDeque::new()).collect();
        for (time, place, count) in arrivals {
            match pools.homes[place] {
                Some((pool, state)) => self.units[pool as usize].push(Units { count, state, ready: time }),
                None => stock[place].push_back(Batch { count, maker: None, time }),
            }
        }
        Some(stock)
    }

    fn can_lend(&self, mode: &TaskMode) -> bool {
        mode.loans.iter().all(|loan| {
            let same = mode.loans.iter().filter(|other| other.pool == loan.pool);
            same.map(|other| u64::from(other.tokens)).sum::<u64>() <= self.capacity(loan.pool)
        })
    }

    fn add_task(&mut self, index: usize, stock: &mut [VecDeque<Batch>]) -> Option<()> {
        let mut task = ProjectTask { operation: self.mode(self.given[index]).operation, ..ProjectTask::default() };
        let (operation, modes) =
            (&self.recipe.operations[task.operation as usize], &self.modes[task.operation as usize]);
        if !modes.contains(&self.given[index]) {
            self.given[index] = *modes.first()?;
        }
        for &(place, mut lacking) in &operation.takes {
            while lacking > 0 {
                let batch = stock[place].front_mut()?;
                match (batch.maker, task.before.iter_mut().find(|known| Some(known.0) == batch.maker)) {
                    (None, _) => task.release = task.release.max(batch.time),
                    (_, Some(known)) => known.1 = known.1.max(batch.time),
                    (Some(maker), None) => task.before.push((maker, batch.time)),
                }
                let taken = lacking.min(batch.count);
                (lacking, batch.count) = (lacking - taken, batch.count - taken);
                if batch.count == 0 {
                    stock[place].pop_front();
                }
            }
        }
        task.before.iter().for_each(|&(maker, lag)| self.tasks[maker as usize].after.push((index as u32, lag)));
        for &(place, time, count) in &operation.makes {
            stock[place].push_back(Batch { count, maker: Some(index as u32), time });
        }
        self.tasks.push(task);
        Some(())
    }

    /// Whether every unit can get from each task to each other, and no sum of dates overflows.
    fn is_countable(&self) -> bool {
        let pools = &self.recipe.pools.list;
        let mut is_visited: Vec<Vec<[bool; 2]>> =
            pools.iter().map(|pool| vec![[false; 2]; pool.states.len()]).collect();
        let mut longest = self.tasks.iter().map(|task| task.release).max().unwrap_or(0);
        for mode in self.modes.iter().flatten().map(|&mode| self.mode(mode)) {
            longest = mode.chain.firings.iter().fold(longest, |longest, firing| longest.max(firing.1));
            for loan in &mode.loans {
                is_visited[loan.pool as usize][loan.to as usize][0] = true;
                is_visited[loan.pool as usize][loan.from as usize][1] = true;
            }
        }
        for (index, (pool, is_visited)) in pools.iter().zip(&mut is_visited).enumerate() {
            for units in &self.units[index] {
                (is_visited[units.state as usize][0], longest) = (true, longest.max(units.ready));
            }
            let is_visited = &*is_visited;
            let states = |side: usize| (0..pool.states.len() as u32).filter(move |&s| is_visited[s as usize][side]);
            longest =
                states(0).flat_map(|from| states(1).map(move |to| pool.distance(from, to))).fold(longest, Ticks::max);
            if pool.has_states() && self.capacity(index as u32) > u64::from(MOST_TOKENS) {
                return false;
            }
        }
        longest < NEVER / 64 / (1 + self.tasks.len() as Ticks)
    }
}
