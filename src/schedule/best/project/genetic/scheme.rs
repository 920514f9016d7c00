//! The serial schedule generation scheme (Kelley, 1963): each task of a list in turn goes into the first gap that it
//! fits. Run backward and forward again it closes gaps (justification; Valls, Ballestín and Quintanilla, 2005).

use super::fleet::Fleet;
use super::profile::Profile;
use crate::schedule::best::project::population::Solution;
use crate::schedule::best::project::recipe::{Loan, Mode};
use crate::schedule::best::project::tasks::Project;
use crate::schedule::best::turn::{Ticks, Turn};

/// In place of a mode: the one that ends first.
pub const QUICKEST: u32 = u32::MAX;

/// Tokens of the pools of one profile that are given back together.
#[derive(Clone, Copy)]
struct Claim {
    profile: usize,
    time: Ticks,
    tokens: u64,
    /// With those that are kept longer.
    need: u64,
}

/// A mode's loans last at least a tick here, since even a task of no time needs its resources to be free.
struct Demand {
    claims: Vec<Claim>,
    visits: Vec<Loan>,
    time: Ticks,
    /// Until all of it is over that the makespan waits for, and until all of it is.
    span: Ticks,
    length: Ticks,
}

struct Calendars<'a> {
    profiles: Vec<Profile>,
    fleets: Vec<Fleet<'a>>,
    work: usize,
}

pub struct SerialScheme<'a> {
    /// By mode.
    demands: Vec<Demand>,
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
            demands: project.recipe.modes.iter().map(|mode| Demand::new(mode, &fields)).collect(),
            calendars: Calendars { profiles: forward.clone(), fleets, work: 0 },
            empty: [forward, backward],
            handovers: vec![0; project.tasks.len()],
            keys: Vec::new(),
            visits: Vec::new(),
        }
    }

    /// Dates the tasks in the order of `plan`, and then sorts them by their starts. Past the time limit it stops, and
    /// returns `None`. With `BACK` it takes the tasks by their ends, the last first, and counts dates from the end.
    pub fn pass<const BACK: bool>(&mut self, project: &Project, plan: &mut Solution, turn: &mut Turn) -> Option<()> {
        let calendars = &mut self.calendars;
        calendars.profiles.iter_mut().zip(&self.empty[usize::from(BACK)]).for_each(|(own, empty)| own.copy(empty));
        calendars.fleets.iter_mut().for_each(Fleet::clear);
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
            for claim in &demand.claims {
                calendars.profiles[claim.profile].take(start - offset::<BACK>(claim.time), claim.time, claim.tokens);
            }
            for loan in &demand.visits {
                let unit = calendars.fleets[loan.pool as usize].take::<BACK>(start - offset::<BACK>(loan.time), loan);
                self.visits.push((id, unit));
            }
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

/// Backward, a task's loans end where it starts.
#[inline(always)]
fn offset<const BACK: bool>(time: Ticks) -> Ticks {
    if BACK { time } else { 0 }
}

/// Tasks with the same key keep their order, and so their precedences.
#[inline(always)]
fn sort(order: &mut [u32], keys: &mut Vec<(Ticks, u32)>, key: impl Fn(usize) -> Ticks) {
    keys.clear();
    keys.extend(order.iter().map(|&task| (key(task as usize), task)));
    keys.sort_by_key(|entry| entry.0);
    order.iter_mut().zip(keys).for_each(|(task, entry)| *task = entry.1);
}

impl Calendars<'_> {
    #[inline(always)]
    fn fit<const BACK: bool>(&mut self, demand: &Demand, mut start: Ticks) -> Ticks {
        loop {
            let tried = start;
            for claim in &demand.claims {
                let (profile, offset) = (&mut self.profiles[claim.profile], offset::<BACK>(claim.time));
                start = offset + profile.earliest(start - offset, claim.time, claim.need, &mut self.work);
            }
            for loan in &demand.visits {
                let (fleet, offset) = (&mut self.fleets[loan.pool as usize], offset::<BACK>(loan.time));
                start = offset + fleet.earliest::<BACK>(start - offset, loan, &mut self.work);
            }
            if start == tried || demand.claims.len() + demand.visits.len() == 1 {
                return start;
            }
            self.work += 15;
        }
    }
}

impl Demand {
    fn new(mode: &Mode, fields: &[Option<(usize, u32)>]) -> Self {
        let (mut claims, mut visits) = (Vec::<Claim>::new(), Vec::new());
        for loan in &mode.loans {
            let time = loan.time.max(1);
            let Some((profile, bit)) = fields[loan.pool as usize] else {
                visits.push(Loan { time, ..*loan });
                continue;
            };
            let tokens = u64::from(loan.tokens) << bit;
            match claims.iter_mut().find(|claim| (claim.profile, claim.time) == (profile, time)) {
                Some(claim) => claim.tokens = claim.tokens.wrapping_add(tokens),
                None => claims.push(Claim { profile, time, tokens, need: 0 }),
            }
        }
        for index in 0..claims.len() {
            let Claim { profile, time, .. } = claims[index];
            let longer = claims.iter().filter(|claim| claim.profile == profile && claim.time >= time);
            claims[index].need = longer.fold(0, |need: u64, claim| need.wrapping_add(claim.tokens));
        }
        let span = mode.chain.span.max(mode.time);
        let length = mode.loans.iter().fold(span, |length, loan| length.max(loan.time.max(1)));
        Self { claims, visits, time: mode.time, span, length }
    }
}
