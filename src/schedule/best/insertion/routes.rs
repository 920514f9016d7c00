//! A resource system's routes as hops: instants at which a part takes or gives resources, a least time apart.

use std::ops::Range;

use crate::net::order::Ordered;
use crate::schedule::best::problem::SearchProblem;
use crate::schedule::best::system::ResourceSystem;
use crate::schedule::best::turn::{NEVER, Ticks};
use crate::schedule::best::workload::Workload;
use crate::timed::TransitionIx;

/// Insertion recurses once per hop and per unit taken.
const MOST_STEPS: usize = 600;
const MOST_UNITS: u32 = 20_000;

#[derive(Clone, Default)]
pub struct Hop {
    /// The least time since the hop before.
    pub lag: Ticks,
    pub takes: Vec<usize>,
    pub gives: Vec<usize>,
    /// Firings on the way that need no resource, with the time since the hop before.
    pub passed: Vec<(TransitionIx, Ticks)>,
    pub firing: Option<TransitionIx>,
    /// A stop; `END` after the last hop.
    pub to: usize,
}

/// The stop at which every route ends.
pub const END: usize = 0;

pub struct Routes {
    pub hops: Vec<Hop>,
    /// By stop, the hops that leave it.
    pub exits: Vec<Range<usize>>,
    /// By stop, the least time to the end.
    pub rest: Vec<Ticks>,
    /// By stop, the least time to the next hop.
    pub stay: Vec<Ticks>,
    /// By part, its first stop.
    pub starts: Vec<usize>,
    /// By resource.
    pub units: Vec<Range<u32>>,
    /// The most hops, and the most units taken, on a route.
    pub room: (usize, usize),
}

impl Routes {
    pub fn new(problem: &SearchProblem, system: &ResourceSystem, order: &Workload) -> Option<Self> {
        let mut routes = Self {
            hops: Vec::new(),
            exits: Vec::new(),
            rest: Vec::new(),
            stay: Vec::new(),
            starts: Vec::new(),
            units: Vec::new(),
            room: (0, 0),
        };
        (order.longest_route <= 4 * MOST_STEPS).then_some(())?;
        let mut rooms = Vec::new();
        routes.add_stop(Vec::new(), &mut rooms);
        let mut stops = vec![END; problem.places()];
        for place in problem.order.iter().rev().filter(|place| !system.moves[**place].is_empty()) {
            let mut exits = Vec::new();
            for way in &system.moves[*place] {
                let (firing, to) = (Some(way.transition), way.to.map_or(END, |to| stops[to]));
                let hop = Hop { lag: way.delay, gives: way.gives.clone(), firing, to, ..Hop::default() };
                if way.takes.is_empty() && way.gives.is_empty() && routes.exits[to].len() == 1 {
                    let next = &routes.hops[routes.exits[to].start];
                    let later = next.passed.iter().map(|&(transition, time)| (transition, time + way.delay));
                    let passed = [(way.transition, way.delay)].into_iter().chain(later).collect();
                    exits.push(Hop { lag: way.delay + next.lag, passed, ..next.clone() });
                } else if way.takes.is_empty() || way.delay == 0 {
                    exits.push(Hop { takes: way.takes.clone(), ..hop });
                } else {
                    exits.push(Hop {
                        takes: way.takes.clone(),
                        to: routes.add_stop(vec![hop], &mut rooms),
                        ..Hop::default()
                    });
                }
            }
            stops[*place] = routes.add_stop(exits, &mut rooms);
        }
        routes.starts = order.parts.iter().map(|part| stops[*part]).collect();
        routes.room =
            routes.starts.iter().fold((0, 0), |room, &stop| (room.0.max(rooms[stop].0), room.1.max(rooms[stop].1)));
        let (mut count, useful) = (0_u32, (order.parts.len() * routes.room.1).min(MOST_UNITS as usize) as u32);
        for &units in &system.units {
            routes.units.push(count..count + units.min(useful));
            count += units.min(useful);
        }
        let is_small = routes.room.0 + routes.room.1 <= MOST_STEPS && count <= MOST_UNITS;
        (is_small && routes.starts.len() * (routes.room.0 + routes.room.1) <= 1_000_000).then_some(routes)
    }

    fn add_stop(&mut self, mut exits: Vec<Hop>, rooms: &mut Vec<(usize, usize)>) -> usize {
        exits.order_by_key(|hop| hop.lag + self.rest[hop.to]);
        let longer = |room: (usize, usize), hop: &Hop| {
            (room.0.max(1 + rooms[hop.to].0), room.1.max(hop.takes.len() + rooms[hop.to].1))
        };
        rooms.push(exits.iter().fold((0, 0), longer));
        self.rest.push(exits.first().map_or(0, |hop| hop.lag + self.rest[hop.to]));
        self.stay.push(exits.iter().map(|hop| hop.lag).min().unwrap_or(NEVER / 8));
        self.exits.push(self.hops.len()..self.hops.len() + exits.len());
        self.hops.append(&mut exits);
        self.exits.len() - 1
    }

    pub fn unit_count(&self) -> u32 {
        self.units.last().map_or(0, |units| units.end)
    }
}
