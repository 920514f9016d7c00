//! A plant seen as a flexible job shop: chains of operations with buffers between, each on one machine of a few.

use super::super::order::Order;
use super::super::plant::{Move, Plant};
use super::super::problem::Ticks;
use crate::timed::{PlaceIx, TransitionIx};

/// Operations count from 1. Number 0 stands for none: it takes no time and ends at 0.
pub type Op = u32;
pub const NONE: Op = 0;

const MOST_MODES: usize = 200_000;
/// Building a schedule looks at every job for each operation.
const MOST_LOOKS: usize = 60_000_000;

/// One way to do an operation.
#[derive(Clone)]
pub struct Mode {
    pub machine: u32,
    pub time: Ticks,
    /// With the time from the operation's start.
    pub firings: Vec<(TransitionIx, Ticks)>,
}

pub struct Shop {
    /// By operation.
    pub modes: Vec<Vec<Mode>>,
    /// The first and last operation of each job. Those between have the numbers between.
    pub jobs: Vec<(Op, Op)>,
    pub machines: usize,
}

impl Shop {
    pub fn recognise(plant: &Plant, order: &Order) -> Option<Self> {
        // Each unit of a resource is a machine.
        let mut machines = 0;
        let units = plant.units.iter().map(|&units| {
            let first = machines;
            machines += units.min(order.parts.len() as u32);
            first..machines
        });
        let units: Vec<_> = units.collect();
        let (mut modes, mut jobs, mut count) = (vec![Vec::new()], Vec::new(), 0);
        for &part in &order.parts {
            let (first, mut buffer) = (modes.len() as Op, Some(part));
            while let Some(place) = buffer {
                let mut choices = Vec::new();
                for (way, index) in plant.moves[place].iter().zip(0..) {
                    let (mode, end) = run(plant, way)?;
                    if index > 0 && end != buffer {
                        return None;
                    }
                    buffer = end;
                    let candidates =
                        way.takes.first().map_or(machines..machines + 1, |&resource| units[resource].clone());
                    machines = machines.max(candidates.end);
                    choices.extend(candidates.map(|machine| Mode { machine, ..mode.clone() }));
                }
                count += choices.len();
                if choices.is_empty() || count > MOST_MODES || count * order.parts.len() > MOST_LOOKS {
                    return None;
                }
                modes.push(choices);
            }
            jobs.push((first, modes.len() as Op - 1));
        }
        Some(Self { modes, jobs, machines: machines as usize })
    }

    /// With `NONE`.
    pub fn size(&self) -> usize {
        self.modes.len()
    }
}

/// Follows a move to the next buffer, if all the way there it holds one unit and has no choice.
fn run<'a>(plant: &'a Plant, mut way: &'a Move) -> Option<(Mode, Option<PlaceIx>)> {
    let mut mode = Mode { machine: 0, time: 0, firings: Vec::new() };
    (way.takes.len() <= 1).then_some(())?;
    loop {
        mode.time += way.delay;
        mode.firings.push((way.transition, mode.time));
        let Some(place) = way.to.filter(|&place| !plant.is_buffer(place)) else { return Some((mode, way.to)) };
        match &plant.moves[place][..] {
            [next] if next.takes.is_empty() => way = next,
            _ => return None,
        }
    }
}
