//! The serial schedule generation scheme (Kelley, 1963): each task of a list in turn goes into the first gap that it
//! fits. Run backward and forward again it closes gaps (justification; Valls, Ballestín and Quintanilla, 2005).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::calendars::{Calendars, ModeNeeds};
use super::fleet::Fleet;
use super::profile::Profile;
use crate::net::order::Ordered;
use crate::schedule::best::project::population::Solution;
use crate::schedule::best::project::tasks::Project;
use crate::schedule::best::turn::{Ticks, WorkTurn};

/// In place of a mode: the one that ends first.
pub const QUICKEST: u32 = u32::MAX;

/// Where very many tasks wait at once, the parallel scheme costs too much and leaves the list as it is.
const TRIES_PER_TASK: usize = 200;

pub struct SerialScheme<'a> {
    /// By mode.
    demands: Vec<ModeNeeds>,
    calendars: Calendars<'a>,
    /// The profiles before any task: forward, and backward.
    empty: [Vec<Profile>; 2],
    /// By task, when the parts that it makes, or backward those that it needs, are due.
    handovers: Vec<Ticks>,
    keys: Vec<(Ticks, u32)>,
    /// Of the last pass: the task and the unit of each visit, in the order of the loans of each task.
    pub visits: Vec<(u32, u32)>,
}

impl<'a> SerialScheme<'a> {
    pub fn new(project: &Project<'a>) -> Self {
        let pools = &project.recipe.pools.list;
        // For each profile its guards, counts and bits in use; for each pool its profile and first bit.
        let (mut words, mut fields) = (vec![(0_u64, 0_u64, 0)], Vec::new());
        for pool in 0..pools.len() as u32 {
            let capacity = project.capacity(pool).min(u64::MAX >> 2);
            let bits = u64::BITS - capacity.leading_zeros();
            if words[words.len() - 1].2 + bits >= u64::BITS {
                words.push((0, 0, 0));
            }
            let last = words.len() - 1;
            let (guards, counts, used) = words[last];
            fields.push((!pools[pool as usize].has_states()).then_some((last, used)));
            words[last] = (guards | 1 << (used + bits), counts | capacity << used, used + bits + 1);
        }
        let backward: Vec<Profile> = words.iter().map(|word| Profile::new(word.0, word.1)).collect();
        let mut forward = backward.clone();
        for (units, field) in project.units.iter().zip(&fields) {
            let Some((profile, bit)) = *field else { continue };
            units.iter().for_each(|units| forward[profile].take(0, units.ready, u64::from(units.count) << bit));
        }
        let fleets = pools.iter().zip(&project.units).map(|(pool, units)| Fleet::new(pool, units)).collect();
        Self {
            demands: project.recipe.modes.iter().map(|mode| ModeNeeds::new(mode, &fields)).collect(),
            calendars: Calendars { profiles: forward.clone(), fleets, work: 0 },
            empty: [forward, backward],
            handovers: vec![0; project.tasks.len()],
            keys: Vec::new(),
            visits: Vec::new(),
        }
    }

    /// Reorders a list so that no task waits while it could start (the parallel scheme; Kolisch, 1996). The list breaks
    /// ties.
    pub fn without_delay(&mut self, project: &Project, plan: &mut Solution, turn: &mut WorkTurn) -> Option<()> {
        let (calendars, list) = (&mut self.calendars, std::mem::take(&mut plan.order));
        calendars.reset(&self.empty[0]);
        // By task, its place in the list and how many tasks it still waits for.
        let (mut waits, mut ready) = (vec![(0, 0); list.len()], BinaryHeap::new());
        for (&id, rank) in list.iter().zip(0_u32..) {
            let task = &project.tasks[id as usize];
            (waits[id as usize], self.handovers[id as usize]) = ((rank, task.before.len()), task.release);
            ready.extend(task.before.is_empty().then_some(Reverse((task.release, rank))));
        }
        let mut tries = TRIES_PER_TASK * list.len();
        while let Some(Reverse((hoped, rank))) = ready.pop() {
            tries -= 1;
            if tries == 0 {
                plan.order = list;
                break;
            }
            let id = list[rank as usize];
            let mode =
                Some(plan.modes[id as usize]).filter(|&mode| mode != QUICKEST).unwrap_or(project.given[id as usize]);
            let demand = &self.demands[mode as usize];
            let start = calendars.fit::<false>(demand, hoped);
            turn.spend(80 + 2 * std::mem::take(&mut calendars.work));
            (!turn.is_late()).then_some(())?;
            if start > hoped {
                ready.push(Reverse((start, rank)));
                continue;
            }
            calendars.book::<false>(demand, start, drop);
            plan.order.push(id);
            for &(next, lag) in &project.tasks[id as usize].after {
                let ((rank, lacking), date) = (&mut waits[next as usize], &mut self.handovers[next as usize]);
                (*lacking, *date) = (*lacking - 1, (*date).max(start + demand.time + lag));
                ready.extend((*lacking == 0).then_some(Reverse((*date, *rank))));
            }
        }
        Some(())
    }

    /// Dates the tasks in the order of `plan`, and then sorts them by their starts. Past the time limit it stops, and
    /// returns `None`. With `BACK` it takes the tasks by their ends, the last first, and counts dates from the end.
    pub fn pass<const BACK: bool>(
        &mut self,
        project: &Project,
        plan: &mut Solution,
        turn: &mut WorkTurn,
    ) -> Option<()> {
        let calendars = &mut self.calendars;
        calendars.reset(&self.empty[usize::from(BACK)]);
        self.visits.clear();
        if BACK {
            plan.order.reverse();
            let end = |task: usize| -plan.dates[task] - self.demands[plan.modes[task] as usize].time;
            sort(&mut plan.order, &mut self.keys, end);
        }
        plan.makespan = 0;
        for &id in &plan.order {
            let (index, task) = (id as usize, &project.tasks[id as usize]);
            let links = if BACK { &task.after } else { &task.before };
            let ready = links.iter().fold(0, |date, link| Ticks::max(date, self.handovers[link.0 as usize] + link.1));
            if plan.modes[index] == QUICKEST {
                let demands = project.modes_of(id).iter().map(|&mode| (&self.demands[mode as usize], mode));
                let ends = demands
                    .map(|(d, mode)| (calendars.fit::<false>(d, ready.max(task.release)) + d.time, d.time, mode));
                plan.modes[index] = ends.min()?.2;
            }
            let demand = &self.demands[plan.modes[index] as usize];
            let ready = if BACK { demand.length.max(ready + demand.time) } else { ready.max(task.release) };
            let start = calendars.fit::<BACK>(demand, ready);
            calendars.book::<BACK>(demand, start, |unit| self.visits.push((id, unit)));
            (plan.dates[index], self.handovers[index]) =
                if BACK { (-start, start) } else { (start, start + demand.time) };
            plan.makespan = plan.makespan.max(start + if BACK { task.release } else { demand.span });
            turn.spend(60 + 2 * (links.len() + std::mem::take(&mut calendars.work)));
            (!turn.is_late()).then_some(())?;
        }
        if BACK {
            plan.order.reverse();
        }
        sort(&mut plan.order, &mut self.keys, |task| plan.dates[task]);
        Some(())
    }
}

/// Tasks with the same key keep their order, and so their precedences.
#[inline(always)]
fn sort(order: &mut [u32], keys: &mut Vec<(Ticks, u32)>, key: impl Fn(usize) -> Ticks) {
    keys.clear();
    keys.extend(order.iter().map(|&task| (key(task as usize), task)));
    keys.order_few_by_key(|entry| entry.0);
    order.iter_mut().zip(keys).for_each(|(task, entry)| *task = entry.1);
}
