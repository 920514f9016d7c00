//! Fires a list of transitions as early as can be, with the list's order kept on every resource.

use crate::net::Time;
use crate::timed::{Model, Stepper, TimedState, TransitionIx};

const NONE: u32 = u32::MAX;

pub struct OrderKeeper<'a> {
    model: &'a Model,
    stepper: Stepper<'a>,
    /// By place, the rules that read it.
    rules: Vec<Vec<usize>>,
}

pub struct Kept {
    /// The firings in the order of their dates, and then those that could not fire, in the list's order.
    pub agenda: Vec<TransitionIx>,
    pub fired: usize,
    /// The date of the target, if it was reached.
    pub arrival: Option<Time>,
}

/// What to do when the next in order cannot fire.
#[derive(Clone, Copy, PartialEq)]
pub enum Stuck {
    Wait,
    /// The first that can fire goes out of turn.
    Overtake,
}

impl<'a> OrderKeeper<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut rules = vec![Vec::new(); model.initial.len()];
        for (index, rule) in model.rules.iter().enumerate() {
            rule.places().into_iter().for_each(|place| rules[place].push(index));
        }
        Self { model, stepper: Stepper::new(model, &TimedState::initial(model)), rules }
    }

    /// `None` if a rule gets broken. That cannot happen to a list that is a legal sequence, which also never gets
    /// stuck, unless it holds uncontrollable transitions.
    pub fn follow(&mut self, state: &TimedState, list: &[TransitionIx], stuck: Stuck) -> Option<Kept> {
        let (starts, predecessors) = self.predecessors(list);
        // By transition its next entry, and by entry the one after that.
        let (mut next, mut then) = (vec![NONE; self.model.steps.len()], vec![NONE; list.len()]);
        for (entry, &transition) in list.iter().enumerate().rev() {
            then[entry] = std::mem::replace(&mut next[transition], entry as u32);
        }
        let (stepper, mut is_done) = (&mut self.stepper, vec![false; list.len()]);
        stepper.reset(state);
        while self.model.broken_rule(stepper.marking()).is_none() {
            let turn = |&transition: &TransitionIx| {
                let entry = Some(next[transition]).filter(|&entry| entry != NONE)? as usize;
                match predecessors[starts[entry]..starts[entry + 1]].iter().all(|&earlier| is_done[earlier as usize]) {
                    true => Some((stepper.due(transition).ok()?, entry)),
                    false => (stuck == Stuck::Overtake).then_some((Time(i64::MAX), entry)),
                }
            };
            let Some((_, entry)) = stepper.enabled().iter().filter_map(turn).min().filter(|_| !stepper.at_target())
            else {
                let arrival = stepper.at_target().then(|| stepper.now());
                let rest = list.iter().zip(&is_done).filter(|(_, is_done)| arrival.is_none() && !**is_done);
                let agenda = stepper.path().iter().chain(rest.map(|entry| entry.0)).copied().collect();
                return Some(Kept { agenda, fired: stepper.path().len(), arrival });
            };
            stepper.fire(list[entry]).ok()?;
            (is_done[entry], next[list[entry]]) = (true, then[entry]);
        }
        None
    }

    /// The entries that each must follow, as one list and where each entry's part starts. Entries keep their order
    /// if they take from one place, if one fills a place that blocks the other, or if both change what a rule reads.
    fn predecessors(&self, list: &[TransitionIx]) -> (Vec<usize>, Vec<u32>) {
        let (model, places) = (self.model, self.model.initial.len());
        let (mut blocks, mut is_filled) = (vec![false; places], vec![false; places]);
        for step in list.iter().map(|&transition| model.step(transition)) {
            step.blockers.iter().for_each(|&(place, _)| blocks[place] = true);
            step.effect.iter().for_each(|&(place, change)| is_filled[place] |= change > 0);
        }
        // The last entry in each queue: two queues for each place, and one for each rule.
        let mut last = vec![NONE; 2 * places + model.rules.len()];
        let (mut starts, mut predecessors) = (vec![0], Vec::new());
        for (step, entry) in list.iter().map(|&transition| model.step(transition)).zip(0..) {
            let filled = step.effect.iter().filter(|effect| effect.1 > 0).map(|effect| effect.0);
            let contested = filled.chain(step.blockers.iter().map(|blocker| blocker.0));
            let queues = (step.inputs.iter().map(|input| usize::from(input.0)))
                .chain(contested.filter(|&place| blocks[place] && is_filled[place]).map(|p| places + usize::from(p)))
                .chain(step.effect.iter().flat_map(|effect| &self.rules[effect.0]).map(|rule| 2 * places + rule));
            let before = queues.map(|queue| std::mem::replace(&mut last[queue], entry));
            predecessors.extend(before.filter(|&earlier| earlier < entry));
            starts.push(predecessors.len());
        }
        (starts, predecessors)
    }
}
