//! What operations borrow: a pool of tokens in one place, or tokens that move between places, such as a machine
//! between its set-ups and a vehicle between its stations.

use std::collections::VecDeque;

use petgraph::unionfind::UnionFind;

use super::chains::Chain;
use crate::schedule::best::acyclic::leads_to_a_cycle;
use crate::schedule::best::turn::{NEVER, Ticks};
use crate::timed::{Model, PlaceIx, TransitionIx};

/// States times moves, summed over the resources.
const MOST_LOOKS: u64 = 40_000_000;
const MOST_DISTANCES: u64 = 2_000_000;

pub struct ResourcePool {
    pub states: Vec<PlaceIx>,
    /// By state and state, the least time from one to the other; `NEVER` if there is no way.
    pub distances: Vec<Ticks>,
    /// By state and state, the last move of that way.
    arrivals: Vec<u32>,
    moves: Vec<Changeover>,
}

struct Changeover {
    from: u32,
    to: u32,
    chain: Chain,
}

pub struct Pools {
    pub list: Vec<ResourcePool>,
    /// By place, its pool and which state of it that is.
    pub homes: Vec<Option<(u32, u32)>>,
}

/// The two places of a chain that only moves one token.
fn as_move(model: &Model, chain: &Chain) -> Option<(PlaceIx, PlaceIx)> {
    match (&model.step(chain.firings[0].0).inputs[..], &chain.gives[..]) {
        (&[(from, 1)], &[(to, _, 1)]) => Some((from, to)),
        _ => None,
    }
}

impl Pools {
    /// For any net: the pools whose tokens single transitions move. Also lists the transitions that are no such move.
    pub fn of_single_moves(model: &Model) -> Option<(Self, Vec<TransitionIx>)> {
        let alone = |&transition: &TransitionIx| {
            let (step, time) = (model.step(transition), model.step(transition).delay.0);
            let gives = step.outputs.iter().map(|&(place, tokens)| (place, time, tokens)).collect();
            Chain { firings: vec![(transition, time)], gives, span: 0 }
        };
        let mut chains = model.controllable.iter().map(alone).collect();
        Some((Self::find(model, &mut chains)?, chains.iter().map(|chain| chain.firings[0].0).collect()))
    }

    /// A state is a place from which moves lead round a cycle, or to a place that some chain takes from and refills.
    /// Takes the moves out of `chains`.
    pub fn find(model: &Model, chains: &mut Vec<Chain>) -> Option<Self> {
        let places = model.initial.len();
        let mut successors = vec![Vec::new(); places];
        for chain in chains.iter() {
            as_move(model, chain).into_iter().for_each(|(from, to)| successors[from].push(usize::from(to)));
            let inputs = model.step(chain.firings[0].0).inputs.iter().map(|input| input.0);
            let borrowed = inputs.filter(|place| chain.gives.binary_search_by_key(place, |give| give.0).is_ok());
            borrowed.for_each(|place| successors[place].push(usize::from(place)));
        }
        let is_state = leads_to_a_cycle(successors);
        let ends = |chain: &Chain| as_move(model, chain).filter(|&(_, to)| is_state[to]);
        let mut sets = UnionFind::<u32>::new(places);
        chains.iter().filter_map(ends).for_each(|(from, to)| _ = sets.union(from.0, to.0));

        let mut pools = Self { list: Vec::new(), homes: vec![None; places] };
        let mut pool_of_set = vec![None; places];
        for place in (0..places as u32).map(PlaceIx).filter(|&place| is_state[place]) {
            let pool = *pool_of_set[sets.find_mut(place.0) as usize].get_or_insert(pools.list.len());
            if pool == pools.list.len() {
                pools.list.push(ResourcePool { states: vec![], distances: vec![], arrivals: vec![], moves: vec![] });
            }
            pools.homes[place] = Some((pool as u32, pools.list[pool].states.len() as u32));
            pools.list[pool].states.push(place);
        }
        for chain in chains.extract_if(.., |chain| ends(chain).is_some()) {
            let (from, to) = ends(&chain)?;
            let ((pool, from), (_, to)) = (pools.homes[from]?, pools.homes[to]?);
            pools.list[pool as usize].moves.push(Changeover { from, to, chain });
        }
        let states_times = |count: fn(&ResourcePool) -> usize| -> u64 {
            pools.list.iter().map(|pool| pool.states.len() as u64 * count(pool) as u64).sum()
        };
        (states_times(|pool| pool.moves.len()) <= MOST_LOOKS
            && states_times(|pool| pool.states.len()) <= MOST_DISTANCES)
            .then_some(())?;
        pools.list.iter_mut().for_each(ResourcePool::measure);
        Some(pools)
    }
}

impl ResourcePool {
    pub fn has_states(&self) -> bool {
        self.states.len() > 1
    }

    pub fn distance(&self, from: u32, to: u32) -> Ticks {
        self.distances[from as usize * self.states.len() + to as usize]
    }

    /// The moves of the shortest way, the last first, each with the time at which it begins.
    pub fn way(&self, from: u32, mut to: u32) -> impl Iterator<Item = (&Chain, Ticks)> {
        std::iter::from_fn(move || {
            let last = self.moves.get(self.arrivals[from as usize * self.states.len() + to as usize] as usize)?;
            to = last.from;
            Some((&last.chain, self.distance(from, to)))
        })
    }

    /// Shortest paths from each state (Bellman, Ford and Moore).
    fn measure(&mut self) {
        let count = self.states.len();
        let mut exits = vec![Vec::new(); count];
        self.moves.iter().zip(0..).for_each(|(exit, index)| exits[exit.from as usize].push((exit, index)));
        (self.distances, self.arrivals) = (vec![NEVER; count * count], vec![u32::MAX; count * count]);
        let rows = self.distances.chunks_mut(count).zip(self.arrivals.chunks_mut(count));
        for (source, (distances, arrivals)) in rows.enumerate() {
            distances[source] = 0;
            let mut open = VecDeque::from([(source, 0)]);
            while let Some((state, known)) = open.pop_front() {
                for &(exit, index) in if known == distances[state] { &exits[state][..] } else { &[] } {
                    let (to, distance) = (exit.to as usize, known.saturating_add(exit.chain.gives[0].1));
                    if distance < distances[to] {
                        (distances[to], arrivals[to]) = (distance, index);
                        open.push_back((to, distance));
                    }
                }
            }
        }
    }
}
