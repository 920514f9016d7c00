use super::{PlaceIx, TransitionIx};
use crate::net::order::Ordered;
use crate::net::rules::Rule;
use crate::net::{ArcKind, BadInput, Net, Node, Time, validate};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Overflow {
    #[error("A place would hold more tokens than can be counted (4,294,967,295). Give it a capacity.")]
    Tokens,
    #[error("A date would be later than can be counted (9,223,372,036,854). Use a larger time unit.")]
    Date,
}

/// One transition, compiled. Each list is sorted by place.
#[derive(Clone, Debug, Default)]
pub struct Step {
    pub controllable: bool,
    pub delay: Time,
    pub rate: Option<f64>,
    pub per_token: bool,
    pub inputs: Vec<(PlaceIx, u32)>,
    pub outputs: Vec<(PlaceIx, u32)>,
    /// The step is blocked while a place holds at least this many tokens: inhibitor arcs and capacities alike.
    pub blockers: Vec<(PlaceIx, u32)>,
    /// Outputs less inputs, without the zeros: a column of the incidence matrix.
    pub effect: Vec<(PlaceIx, i64)>,
}

/// A net compiled for speed. A marking is a slice of token counts, by place.
#[derive(Clone, Debug)]
pub struct Model {
    pub initial: Vec<u32>,
    pub steps: Vec<Step>,
    pub controllable: Vec<TransitionIx>,
    pub uncontrollable: Vec<TransitionIx>,
    /// By place, the transitions whose degree depends on it.
    pub readers: Vec<Vec<TransitionIx>>,
    /// By transition, its input with the fewest readers, which is the likeliest to be empty.
    pub scarcest: Vec<Option<PlaceIx>>,
    /// By place, whether it blocks some transition.
    pub is_blocking: Vec<bool>,
    /// Empty means no target.
    pub target: Vec<(PlaceIx, u32)>,
    pub rules: Vec<Rule>,
}

impl Model {
    /// Fails on a faulty structure or a broken rule text, with every problem listed.
    pub fn compile(net: &Net) -> Result<Self, BadInput> {
        validate(net)?;
        let index = net.index();
        let rules = Rule::parse_all(net)?;
        let mut steps: Vec<Step> = (net.transitions.iter())
            .map(|t| Step {
                controllable: t.controllable,
                delay: t.delay,
                rate: t.rate,
                per_token: t.per_token,
                ..Step::default()
            })
            .collect();
        for arc in &net.arcs {
            let (list, place) = match (index[arc.from.as_str()], index[arc.to.as_str()], arc.kind) {
                (Node::Place(p), Node::Transition(t), ArcKind::Normal) => (&mut steps[t].inputs, p),
                (Node::Place(p), Node::Transition(t), ArcKind::Inhibitor) => (&mut steps[t].blockers, p),
                (Node::Transition(t), Node::Place(p), _) => (&mut steps[t].outputs, p),
                _ => continue,
            };
            list.push((PlaceIx(place as u32), arc.weight));
        }
        let mut readers: Vec<Vec<TransitionIx>> = vec![Vec::new(); net.places.len()];
        for (step, transition) in steps.iter_mut().zip((0..).map(TransitionIx)) {
            step.complete(net);
            for (place, _) in step.inputs.iter().chain(&step.blockers) {
                if readers[*place].last() != Some(&transition) {
                    readers[*place].push(transition);
                }
            }
        }
        let (controllable, uncontrollable) =
            (0..steps.len() as u32).map(TransitionIx).partition(|t| steps[*t].controllable);
        let target = (net.places.iter().zip((0..).map(PlaceIx)))
            .filter_map(|(place, index)| Some((index, *net.target.get(&place.id)?)))
            .collect();
        let initial = net.places.iter().map(|place| place.tokens).collect();
        let mut is_blocking = vec![false; net.places.len()];
        steps.iter().flat_map(|step| &step.blockers).for_each(|blocker| is_blocking[blocker.0] = true);
        let scarcest = |step: &Step| step.inputs.iter().map(|input| input.0).min_by_key(|&place| readers[place].len());
        let scarcest = steps.iter().map(scarcest).collect();
        Ok(Self { initial, steps, controllable, uncontrollable, readers, scarcest, is_blocking, target, rules })
    }

    pub fn step(&self, transition: TransitionIx) -> &Step {
        &self.steps[transition]
    }

    pub fn transitions(&self) -> impl Iterator<Item = TransitionIx> + use<> {
        (0..self.steps.len() as u32).map(TransitionIx)
    }

    pub fn is_enabled(&self, transition: TransitionIx, marking: &[u32]) -> bool {
        let step = self.step(transition);
        step.inputs.iter().all(|&(place, weight)| marking[place] >= weight) && !step.is_blocked(marking)
    }

    /// As `is_enabled`, but quicker for the many readers of a pool, nearly all of which lack their part.
    #[inline]
    pub fn is_enabled_reader(&self, transition: TransitionIx, marking: &[u32]) -> bool {
        self.scarcest[transition].is_none_or(|place| marking[place] > 0) && self.is_enabled(transition, marking)
    }

    /// The uncontrollable transitions that are enabled.
    pub fn threats(&self, marking: &[u32]) -> impl Iterator<Item = TransitionIx> {
        self.uncontrollable.iter().copied().filter(|&transition| self.is_enabled(transition, marking))
    }

    /// The tokens that the target wants in a place.
    pub fn goal(&self, place: PlaceIx) -> Option<u32> {
        self.target.binary_search_by_key(&place, |goal| goal.0).ok().map(|found| self.target[found].1)
    }

    /// Whether the transition's outputs alone enable a threat, in a marking that cannot be the first at the target.
    /// `last` tells what is known of a place's tokens there.
    pub fn always_endangers(&self, transition: TransitionIx, last: impl Fn(PlaceIx) -> Option<u32>) -> bool {
        let step = self.step(transition);
        let may_be_last = step.effect.iter().any(|&(place, _)| self.goal(place).is_some())
            && step.outputs.iter().all(|&(place, weight)| last(place).is_none_or(|tokens| tokens >= weight));
        let is_given = |&(place, needed): &(PlaceIx, u32)| step.outputs.iter().any(|o| o.0 == place && o.1 >= needed);
        let mut readers = step.outputs.iter().flat_map(|output| &self.readers[output.0]).map(|&t| self.step(t));
        !may_be_last
            && readers
                .any(|threat| !threat.controllable && threat.blockers.is_empty() && threat.inputs.iter().all(is_given))
    }

    /// False for every marking of a net without a target.
    pub fn at_target(&self, marking: &[u32]) -> bool {
        !self.target.is_empty() && self.target.iter().all(|&(place, tokens)| marking[place] == tokens)
    }

    /// The position of the first rule that the marking breaks.
    pub fn broken_rule(&self, marking: &[u32]) -> Option<usize> {
        self.rules.iter().position(|rule| !rule.holds(marking))
    }

    /// Fires an enabled transition, with no regard to time.
    pub fn fire(&self, transition: TransitionIx, marking: &mut [u32]) -> Result<(), Overflow> {
        for &(place, change) in &self.step(transition).effect {
            let tokens = &mut marking[place];
            *tokens = u32::try_from(i64::from(*tokens) + change).map_err(|_| Overflow::Tokens)?;
        }
        Ok(())
    }
}

impl Step {
    /// Eq. 1 of the paper.
    pub fn supply(&self, marking: &[u32]) -> u32 {
        self.inputs.iter().map(|&(place, weight)| marking[place] / weight).min().unwrap_or(1)
    }

    pub fn degree(&self, marking: &[u32]) -> u32 {
        if self.is_blocked(marking) { 0 } else { self.supply(marking) }
    }

    /// For how many units the rate of an enabled uncontrollable transition counts.
    pub fn units(&self, marking: &[u32]) -> u32 {
        if self.per_token { self.supply(marking) } else { 1 }
    }

    /// What an enabled uncontrollable transition adds to Λ.
    pub fn rate_at(&self, marking: &[u32]) -> Option<f64> {
        Some(self.rate? * f64::from(self.units(marking)))
    }

    fn is_blocked(&self, marking: &[u32]) -> bool {
        self.blockers.iter().any(|&(place, tokens)| marking[place] >= tokens)
    }

    /// Derives the effect, and the blockers that stand for capacities, from the arcs.
    fn complete(&mut self, net: &Net) {
        self.inputs.order();
        self.outputs.order();
        let mut changes: Vec<(PlaceIx, i64)> = (self.inputs.iter().map(|&(place, w)| (place, -i64::from(w))))
            .chain(self.outputs.iter().map(|&(place, w)| (place, i64::from(w))))
            .collect();
        changes.order();
        self.effect = (changes.chunk_by(|a, b| a.0 == b.0))
            .map(|same| (same[0].0, same.iter().map(|change| change.1).sum()))
            .filter(|&(_, change)| change != 0)
            .collect();
        for &(place, change) in self.effect.iter().filter(|(_, change)| *change > 0) {
            if let Some(capacity) = net.places[place].capacity {
                self.blockers.push((place, (i64::from(capacity) - change + 1).max(0) as u32));
            }
        }
        self.blockers.order();
    }
}
