//! Set-ups, found from structure alone: a resource moves on its own to another place, from which it is borrowed.

use crate::analysis::resources::Resource;
use crate::timed::{Model, PlaceIx};

pub struct Setups {
    /// By place: whether its tokens are resources that no job holds.
    pub is_idle: Vec<bool>,
    /// By transition: whether it only moves such a token.
    pub is_move: Vec<bool>,
}

impl Setups {
    pub fn find(model: &Model, resources: &[Resource]) -> Self {
        let places = model.initial.len();
        let (mut moves, mut is_returned_to) = (vec![Vec::new(); places], vec![false; places]);
        for &transition in &model.controllable {
            let step = model.step(transition);
            match (&step.inputs[..], &step.outputs[..]) {
                (&[(from, 1)], &[(to, 1)]) => moves[from].push((transition, to)),
                (_, outputs) => outputs.iter().for_each(|output| is_returned_to[output.0] = true),
            }
        }
        let mut found = Self { is_idle: vec![false; places], is_move: vec![false; model.steps.len()] };
        let mut is_seen = vec![false; places];
        for resource in resources {
            let (mut reached, mut next): (Vec<PlaceIx>, _) = (vec![resource.place], 0);
            (is_seen[resource.place], found.is_idle[resource.place]) = (true, true);
            while let Some(&place) = reached.get(next) {
                let onward = moves[place].iter().map(|&(_, to)| to);
                reached.extend(onward.filter(|&to| !std::mem::replace(&mut is_seen[to], true)));
                next += 1;
            }
            // A machine that makes parts out of nothing moves on its own too, but then comes back home.
            if reached[1..].iter().any(|&place| is_returned_to[place]) {
                for place in reached {
                    found.is_idle[place] = true;
                    moves[place].iter().for_each(|&(transition, _)| found.is_move[transition] = true);
                }
            }
        }
        found
    }
}
