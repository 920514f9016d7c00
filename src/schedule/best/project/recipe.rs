//! Reads a net, by its structure alone, as operations that use up parts, borrow resources and make new parts.

use rustc_hash::FxHashMap;

use super::chains::{Chain, Chains};
use super::resources::Pools;
use crate::analysis::Estimator;
use crate::net::Time;
use crate::net::order::Ordered;
use crate::schedule::best::acyclic::sinks_first;
use crate::schedule::best::turn::Ticks;
use crate::timed::{Deadline, Model, PlaceIx, Step, TransitionIx};

/// Tokens of one pool, held from the start of an operation.
#[derive(Clone, Copy)]
pub struct Loan {
    pub pool: u32,
    pub tokens: u32,
    pub time: Ticks,
    /// The states in which they are taken and given back.
    pub from: u32,
    pub to: u32,
}

/// One way to do an operation.
pub struct TaskMode {
    pub operation: u32,
    pub chain: Chain,
    pub loans: Vec<Loan>,
    /// Until the first part that another operation may need is made.
    pub time: Ticks,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Operation {
    pub takes: Vec<(PlaceIx, u32)>,
    /// With the time that each takes beyond the mode's own.
    pub makes: Vec<(PlaceIx, Ticks, u32)>,
    pub modes: Vec<u32>,
}

pub struct Recipe {
    pub chains: Chains,
    pub pools: Pools,
    pub modes: Vec<TaskMode>,
    pub operations: Vec<Operation>,
    /// Each operation after those that supply it.
    order: Vec<usize>,
    /// By transition, the mode that it begins.
    mode_of: Vec<Option<u32>>,
    /// Whether parts can go different ways. A project fixes one way for each.
    pub has_routes: bool,
}

impl Recipe {
    /// `None` if parts can go round in a circle, which is also how it shows that a part waits while it holds a
    /// resource.
    pub fn new(model: &Model) -> Option<Self> {
        let (chains, mut size) = (Chains::new(model), 0);
        let heads = model.controllable.iter().filter(|&&transition| !chains.follows(model, transition));
        let mut list: Vec<Chain> = heads.map(|&head| chains.from(model, head, &mut size)).collect::<Option<_>>()?;
        let pools = Pools::find(model, &mut list)?;
        let mut is_taken = vec![false; model.initial.len()];
        let inputs = list.iter().flat_map(|chain| &model.step(chain.firings[0].0).inputs);
        inputs.for_each(|input| is_taken[input.0] = true);

        let (mut modes, mut operations, mut known) = (Vec::new(), Vec::<Operation>::new(), FxHashMap::default());
        let (mut mode_of, mut has_routes) = (vec![None; model.steps.len()], false);
        for chain in list {
            let (head, is_part) = (chain.firings[0].0, |place: PlaceIx| pools.homes[place].is_none());
            let Some(loans) = loans(model.step(head), &chain, &pools) else {
                has_routes = true;
                continue;
            };
            let made = || chain.gives.iter().copied().filter(|give| is_part(give.0));
            let longest_loan = loans.iter().map(|loan| loan.time).max().unwrap_or(0);
            let time =
                made().filter(|give| is_taken[give.0]).map(|give| give.1).min().unwrap_or(longest_loan.min(chain.span));
            let lagged = |(place, at, tokens)| (place, if is_taken[place] { at - time } else { 0 }, tokens);
            let takes = model.step(head).inputs.iter().copied().filter(|input| is_part(input.0)).collect();
            let kind = Operation { takes, makes: made().map(lagged).collect(), modes: Vec::new() };
            let operation = *known.entry(kind).or_insert_with_key(|kind| {
                operations.push(kind.clone());
                operations.len() - 1
            });
            mode_of[head] = Some(modes.len() as u32);
            operations[operation].modes.push(modes.len() as u32);
            modes.push(TaskMode { operation: operation as u32, chain, loans, time });
        }

        // The nodes are the operations and then the places, and each points to those that supply it.
        let mut suppliers = vec![Vec::new(); operations.len() + model.initial.len()];
        for (index, operation) in operations.iter().enumerate() {
            let node = |place: PlaceIx| operations.len() + usize::from(place);
            suppliers[index].extend(operation.takes.iter().map(|take| node(take.0)));
            operation.makes.iter().for_each(|made| suppliers[node(made.0)].push(index));
            has_routes |= operation.takes.iter().any(|take| !std::mem::take(&mut is_taken[take.0]));
        }
        let mut order = sinks_first(&suppliers);
        (order.len() == suppliers.len()).then_some(())?;
        order.retain(|&node| node < operations.len());
        Some(Self { chains, pools, modes, operations, order, mode_of, has_routes })
    }

    /// The modes that a sequence begins, in its order. `None` if it fires what is no part of the recipe.
    pub fn modes_in(&self, model: &Model, sequence: &[TransitionIx]) -> Option<Vec<u32>> {
        let is_idle = |transition: TransitionIx| match model.step(transition).inputs[..] {
            [(place, 1)] => self.chains.onward[place].is_some() || self.pools.homes[place].is_some(),
            _ => false,
        };
        let begins = sequence.iter().filter(|&&transition| self.mode_of[transition].is_some() || !is_idle(transition));
        begins.map(|&transition| self.mode_of[transition]).collect()
    }

    /// The least work that takes the parts of `marking` to the target: a mode for each time that an operation is done.
    pub fn least_work(&self, model: &Model, marking: &[u32], most: usize, deadline: Deadline) -> Option<Vec<u32>> {
        let as_step = |operation: &Operation| {
            let made = operation.makes.chunk_by(|a, b| a.0 == b.0);
            let made = made.map(|same| (same[0].0, same.iter().map(|made| i64::from(made.2)).sum()));
            let mut effect: Vec<_> =
                operation.takes.iter().map(|take| (take.0, -i64::from(take.1))).chain(made).collect();
            effect.order();
            let time = operation.modes.iter().map(|&mode| self.modes[mode as usize].time).min().unwrap_or(0);
            let delay = Time::from_f64((1 + time).min(1_000_000) as f64);
            Step { controllable: true, delay, effect, ..Step::default() }
        };
        let is_part = |place: PlaceIx| self.pools.homes[place].is_none();
        let flow = Model {
            initial: vec![0; marking.len()],
            steps: self.operations.iter().map(as_step).collect(),
            controllable: (0..self.operations.len() as u32).map(TransitionIx).collect(),
            target: model.target.iter().copied().filter(|goal| is_part(goal.0)).collect(),
            ..model.clone()
        };
        let mut estimator = Estimator::new(&flow, &flow.controllable, deadline);
        (estimator.reset(marking).is_ok() && estimator.firings() <= most as u64).then_some(())?;
        let times = |operation: usize| estimator.count(TransitionIx(operation as u32)) as usize;
        let repeated = |&operation: &usize| std::iter::repeat_n(self.operations[operation].modes[0], times(operation));
        Some(self.order.iter().flat_map(repeated).collect())
    }
}

/// `None` unless the chain gives back just what it takes of each pool, and of one with states a single token.
fn loans(head: &Step, chain: &Chain, pools: &Pools) -> Option<Vec<Loan>> {
    let mut loans: Vec<Loan> = Vec::new();
    for &(place, time, tokens) in &chain.gives {
        loans.extend(pools.homes[place].map(|(pool, to)| Loan { pool, tokens, time, from: u32::MAX, to }));
    }
    for &(place, taken) in &head.inputs {
        let Some((pool, from)) = pools.homes[place] else { continue };
        let mut given = 0;
        for loan in loans.iter_mut().filter(|loan| loan.pool == pool && loan.from == u32::MAX) {
            (loan.from, given) = (from, given + u64::from(loan.tokens));
        }
        (given == u64::from(taken) && (taken == 1 || !pools.list[pool as usize].has_states())).then_some(())?;
    }
    loans.iter().all(|loan| loan.from != u32::MAX).then_some(loans)
}
