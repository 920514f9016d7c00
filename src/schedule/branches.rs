//! The markings beside a trajectory: where events would lead, and what the scheduler refused or backed out of.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::DeadEnd;
use crate::analysis::{Class, Classifier};
use crate::timed::{Firing, Model, Overflow, TransitionIx};

/// Each other choice costs a search, and a large shop has hundreds at every step.
const CHOICES_CLASSIFIED: usize = 12;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Branch {
    /// The number of the trajectory's marking that it leaves from.
    pub from: usize,
    pub kind: BranchKind,
    /// Never empty.
    pub sequence: Vec<TransitionIx>,
    /// Of the marking at its end.
    pub class: Class,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BranchKind {
    /// An uncontrollable firing.
    Event,
    /// A controllable firing that is proven to lead into F.
    Refused,
    DeadEnd,
    /// The next firing of the plan that a disturbance overturned.
    OldPlan,
}

/// The branches from the markings numbered `span`, in order, of a run from the net's start.
pub fn find(model: &Model, run: &[Firing], dead_ends: &[DeadEnd], span: Range<usize>) -> Result<Vec<Branch>, Overflow> {
    let mut classifier = Classifier::new(model);
    let mut marking = model.initial.clone();
    let mut branches = Vec::new();
    for from in 0..span.end.min(run.len() + 1) {
        let taken = run.get(from).map(|firing| firing.transition);
        if span.contains(&from) && !model.at_target(&marking) {
            let open =
                |transition: &TransitionIx| Some(*transition) != taken && model.is_enabled(*transition, &marking);
            let events = model.uncontrollable.iter().copied().filter(open).map(|t| (BranchKind::Event, vec![t]));
            let choices = model.controllable.iter().copied().filter(open).take(taken.map_or(0, |_| CHOICES_CLASSIFIED));
            let ends = dead_ends.iter().filter(|end| end.from == from && !end.sequence.is_empty());
            let first = branches.len();
            for (kind, sequence) in events
                .chain(choices.map(|choice| (BranchKind::Refused, vec![choice])))
                .chain(ends.map(|end| (BranchKind::DeadEnd, end.sequence.clone())))
            {
                let mut reached = marking.clone();
                sequence.iter().try_for_each(|&transition| model.fire(transition, &mut reached))?;
                let class = classifier.class(&reached);
                let is_new = branches[first..].iter().all(|known: &Branch| known.sequence != sequence);
                if is_new && (kind != BranchKind::Refused || matches!(class, Class::Forbidden(_))) {
                    branches.push(Branch { from, kind, sequence, class });
                }
            }
        }
        taken.map(|transition| model.fire(transition, &mut marking)).transpose()?;
    }
    Ok(branches)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schedule::{Options, schedule};
    use crate::testing::case;
    use crate::timed::TimedState;

    fn branches(name: &str) -> Vec<String> {
        let net = case(name).0;
        let model = Model::compile(&net).unwrap();
        let plan = schedule(&net, &model, &TimedState::initial(&model), &Options::default(), &mut |_| {}).unwrap();
        let found = find(&model, &plan.trajectory().unwrap().firings, &plan.dead_ends, 0..usize::MAX).unwrap();
        let name = |branch: &Branch| &net.transitions[branch.sequence[0]].id;
        found.iter().map(|branch| format!("{:?} {} {:?}", branch.kind, name(branch), branch.class)).collect()
    }

    #[test]
    fn events_are_shown_wherever_they_lead() {
        assert_eq!(branches("repair-by-us"), ["Event fail Robust"]);
        assert_eq!(branches("repair-by-chance"), ["Event fail Forbidden(OnlyUncontrollable)"]);
    }

    #[test]
    fn other_choices_are_shown_only_if_forbidden() {
        assert_eq!(branches("shared-machine"), Vec::<String>::new());
        let refused = ["Event jam Forbidden(DeadBranch)", "Refused load_slow Forbidden(BreaksRule(0))"];
        assert_eq!(branches("one-at-a-time")[..2], refused);
    }
}
