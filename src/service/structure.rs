use serde::{Deserialize, Serialize};

use super::{Failure, Job};
use crate::analysis::invariants::{self, Semiflows};
use crate::analysis::space::{Bounds, Progress};
use crate::net::{Net, Node};
use crate::timed::Model;

/// What a course asks of a net: its invariants, its bounds, and the transitions that never fire.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StructureJob {
    pub net: Net,
    /// The markings to explore for the bounds.
    pub limit: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Structure {
    pub place_invariants: Invariants,
    pub transition_invariants: Invariants,
    pub bounds: Bounds,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Invariants {
    pub listed: Vec<Invariant>,
    /// If not, there may be more.
    pub complete: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Invariant {
    /// Positions among the net's places, or among its transitions.
    pub members: Vec<usize>,
    /// The weighted sum of their names; for places, with its constant value.
    pub formula: String,
}

impl Job for StructureJob {
    type Progress = Progress;
    type Answer = Structure;

    fn run(self, progress: &mut dyn FnMut(Progress)) -> Result<Structure, Failure> {
        // Rules disable nothing, so a rule that is still being typed must not hold the analysis up.
        let net = Net { rules: Vec::new(), ..self.net };
        let model = Model::compile(&net)?;
        let Semiflows { flows, complete } = invariants::of_places(&model);
        let listed = flows.iter().map(|flow| {
            let sum =
                Invariant::new(&net, flow.iter().map(|&(place, weight)| (usize::from(place), weight)), Node::Place);
            Invariant { formula: format!("{} = {}", sum.formula, invariants::tokens(flow, &model.initial)), ..sum }
        });
        let place_invariants = Invariants { listed: listed.collect(), complete };
        let bounds = Bounds::find(&net, &model, &flows, self.limit, progress);
        let Semiflows { flows, complete } = invariants::of_transitions(&model);
        let listed = flows.iter().map(|flow| {
            Invariant::new(
                &net,
                flow.iter().map(|&(transition, count)| (usize::from(transition), count)),
                Node::Transition,
            )
        });
        Ok(Structure {
            place_invariants,
            transition_invariants: Invariants { listed: listed.collect(), complete },
            bounds,
        })
    }
}

impl Invariant {
    fn new(net: &Net, flow: impl Iterator<Item = (usize, u64)>, node: fn(usize) -> Node) -> Self {
        const NAMED: usize = 40;
        let (members, weights): (Vec<usize>, Vec<u64>) = flow.unzip();
        let term = |(&member, weight): (&usize, u64)| match (weight, net.name_of(node(member))) {
            (1, name) => name.to_owned(),
            (_, name) => format!("{weight} × {name}"),
        };
        let mut terms: Vec<String> = members.iter().zip(weights).take(NAMED).map(term).collect();
        terms.extend((members.len() > NAMED).then(|| format!("… ({} more)", members.len() - NAMED)));
        Self { members, formula: terms.join(" + ") }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::sketch;

    #[test]
    fn invariants_read_as_sums_even_with_a_broken_rule() {
        let net = sketch("parts=4; pack: 2*parts -> box; open: box -> 2*parts; rule ghost > 1");
        let structure = StructureJob { net, limit: 100 }.run(&mut |_| {}).unwrap();
        let only = |formula: &str| vec![Invariant { members: vec![0, 1], formula: formula.into() }];
        assert_eq!(structure.place_invariants.listed, only("parts + 2 × box = 4"));
        assert_eq!(structure.transition_invariants.listed, only("pack + open"));
    }
}
