use super::{Model, PlaceIx, Step, TransitionIx};
use crate::net::order::Ordered;

/// A marking that knows what it enables and whether it is at the target, at the cost of the places that change.
#[derive(Clone)]
pub struct Enabling {
    pub marking: Vec<u32>,
    /// The enabled controllable transitions and the enabled uncontrollable ones, in no order.
    pub enabled: [Vec<TransitionIx>; 2],
    /// How many places of the target hold another count. Without a target it stays 1.
    off_target: u32,
    goal: Vec<Option<u32>>,
    /// By place, and by their tokens.
    conditions: Vec<Vec<Condition>>,
    status: Vec<Readiness>,
}

/// An input arc, which needs at least `tokens`, or a blocker, which needs fewer.
#[derive(Clone, Copy)]
struct Condition {
    transition: TransitionIx,
    tokens: u32,
    is_input: bool,
}

#[derive(Clone, Copy)]
struct Readiness {
    unmet: u32,
    /// Its position in its list of enabled transitions.
    slot: u32,
    uncontrollable: bool,
}

impl Enabling {
    /// Other transitions than the `followed` never count as enabled.
    pub fn of(model: &Model, marking: &[u32], followed: impl Iterator<Item = TransitionIx>) -> Self {
        let unfollowed = |step: &Step| Readiness { unmet: 1, slot: 0, uncontrollable: !step.controllable };
        let places = model.initial.len();
        let mut this = Self {
            marking: vec![0; places],
            enabled: Default::default(),
            off_target: model.target.iter().filter(|goal| goal.1 != 0).count() as u32
                + u32::from(model.target.is_empty()),
            goal: vec![None; places],
            conditions: vec![Vec::new(); places],
            status: model.steps.iter().map(unfollowed).collect(),
        };
        for &(place, tokens) in &model.target {
            this.goal[place] = Some(tokens);
        }
        for transition in followed {
            let step = model.step(transition);
            for (arcs, is_input) in [(&step.inputs, true), (&step.blockers, false)] {
                for &(place, tokens) in arcs {
                    this.conditions[place].push(Condition { transition, tokens, is_input });
                    this.status[transition].unmet += u32::from((tokens == 0) != is_input);
                }
            }
            meet(&mut this.status, &mut this.enabled, transition);
        }
        this.conditions.iter_mut().for_each(|conditions| conditions.order_by_key(|condition| condition.tokens));
        marking.iter().zip(0..).for_each(|(&tokens, place)| this.set(PlaceIx(place), tokens));
        this
    }

    pub fn at_target(&self) -> bool {
        self.off_target == 0
    }

    pub fn is_enabled(&self, transition: TransitionIx) -> bool {
        self.status[transition].unmet == 0
    }

    pub fn set(&mut self, place: PlaceIx, tokens: u32) {
        let before = std::mem::replace(&mut self.marking[place], tokens);
        if let Some(goal) = self.goal[place] {
            self.off_target = self.off_target + u32::from(before == goal) - u32::from(tokens == goal);
        }
        let (conditions, low, high) = (&self.conditions[place], before.min(tokens), before.max(tokens));
        let untouched = match conditions.first() {
            Some(first) if first.tokens <= low => conditions.partition_point(|condition| condition.tokens <= low),
            _ => 0,
        };
        for condition in conditions[untouched..].iter().take_while(|condition| condition.tokens <= high) {
            if (tokens > before) == condition.is_input {
                meet(&mut self.status, &mut self.enabled, condition.transition);
            } else {
                unmeet(&mut self.status, &mut self.enabled, condition.transition);
            }
        }
    }
}

#[inline]
fn meet(status: &mut [Readiness], enabled: &mut [Vec<TransitionIx>; 2], transition: TransitionIx) {
    let own = &mut status[transition];
    own.unmet -= 1;
    if own.unmet == 0 {
        let list = &mut enabled[usize::from(own.uncontrollable)];
        own.slot = list.len() as u32;
        list.push(transition);
    }
}

#[inline]
fn unmeet(status: &mut [Readiness], enabled: &mut [Vec<TransitionIx>; 2], transition: TransitionIx) {
    let own = &mut status[transition];
    own.unmet += 1;
    if own.unmet == 1 {
        let (list, slot) = (&mut enabled[usize::from(own.uncontrollable)], own.slot);
        list.swap_remove(slot as usize);
        if let Some(moved) = list.get(slot as usize) {
            status[*moved].slot = slot;
        }
    }
}
