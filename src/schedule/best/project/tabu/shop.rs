//! A project in which each task needs one machine of a few, and nothing else.

use crate::schedule::best::project::agenda::singles;
use crate::schedule::best::project::tasks::Project;
use crate::schedule::best::turn::Ticks;

/// A task, counted from 1. Number 0 stands for none: it takes no time and ends at 0.
pub type Op = u32;
pub const NONE: Op = 0;

const MOST_ASSIGNMENTS: usize = 400_000;

/// One way to do a task: a mode, on one unit of its pool.
#[derive(Clone, Copy)]
pub struct Assignment {
    pub machine: u32,
    pub time: Ticks,
    pub mode: u32,
    /// The set-up between two tasks is at the first one's `exit` plus the second one's `entry`.
    pub entry: u32,
    pub exit: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Machine {
    pub ready: Ticks,
    pub exit: u32,
    /// Its number in its pool.
    pub unit: u32,
}

/// What binds a task in any schedule. Lags run from the end of one task to the start of the next.
#[derive(Clone, Default)]
pub struct Links {
    /// `NONE` stands for the start of all, and for the end of all.
    pub before: Vec<(Op, Ticks)>,
    pub after: Vec<(Op, Ticks)>,
}

pub struct MachineShop {
    /// By task.
    pub assignments: Vec<Vec<Assignment>>,
    pub links: Vec<Links>,
    pub machines: Vec<Machine>,
    /// Empty if there are none.
    pub setups: Vec<Ticks>,
    /// The tasks that lead to the end of all, with their lags.
    pub finals: Vec<(Op, Ticks)>,
}

impl MachineShop {
    pub fn recognise(project: &Project) -> Option<Self> {
        let size = project.tasks.len() + 1;
        let (mut machines, mut setups, mut pools) = (Vec::new(), vec![0], Vec::new());
        for (pool, units) in project.recipe.pools.list.iter().zip(&project.units) {
            let (first, table, states) = (machines.len() as u32, setups.len() as u32, pool.states.len() as u32);
            let units = singles(units, if pool.has_states() { usize::MAX } else { size }).into_iter().zip(0..);
            machines.extend(units.map(|(one, unit)| Machine {
                ready: one.ready,
                exit: table + one.state * states,
                unit,
            }));
            setups.extend(&pool.distances);
            pools.push((first..machines.len() as u32, table, states));
            (machines.len() <= MOST_ASSIGNMENTS).then_some(())?;
        }
        if !project.recipe.pools.list.iter().any(|pool| pool.has_states()) {
            setups.clear();
        }
        let links = vec![Links::default(); size];
        let mut shop = Self { assignments: vec![Vec::new()], links, machines, setups, finals: Vec::new() };
        let mut count = 0;
        for (task, op) in project.tasks.iter().zip(1..) {
            let (mut assignments, mut lag, mut tail) = (Vec::new(), 0, 0);
            for &id in project.modes_of(op - 1) {
                let mode = project.mode(id);
                let time = match mode.loans[..] {
                    [] => {
                        let machine = shop.machines.len() as u32;
                        shop.machines.push(Machine::default());
                        assignments.push(Assignment { machine, time: mode.time, mode: id, entry: 0, exit: 0 });
                        mode.time
                    }
                    [loan] if loan.tokens == 1 && loan.time <= mode.time => {
                        let (machines, table, states) = pools[loan.pool as usize].clone();
                        let (time, entry, exit) = (loan.time, loan.from, table + loan.to * states);
                        assignments.extend(machines.map(|machine| Assignment { machine, time, mode: id, entry, exit }));
                        time
                    }
                    _ => return None,
                };
                (lag, tail) = (lag.max(mode.time - time), tail.max(mode.chain.span - time));
            }
            count += assignments.len();
            (count <= MOST_ASSIGNMENTS).then_some(())?;
            shop.assignments.push(assignments);
            for &(later, more) in &task.after {
                shop.links[op as usize].after.push((later + 1, lag + more));
                shop.links[later as usize + 1].before.push((op, lag + more));
            }
            let links = &mut shop.links[op as usize];
            if links.before.is_empty() || task.release > 0 {
                links.before.push((NONE, task.release));
            }
            if links.after.is_empty() || tail > lag {
                links.after.push((NONE, tail));
                shop.finals.push((op, tail));
            }
        }
        Some(shop)
    }

    /// With `NONE`.
    pub fn size(&self) -> usize {
        self.assignments.len()
    }

    pub fn setup(&self, exit: u32, entry: u32) -> Ticks {
        self.setups.get((exit + entry) as usize).copied().unwrap_or(0)
    }

    /// About as many tasks as can be ready at once.
    pub fn width(&self) -> usize {
        self.links.iter().filter(|links| matches!(links.before[..], [(NONE, _)])).count()
    }
}
