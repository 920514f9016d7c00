mod bounds;
mod census;
mod graph;

use super::Survey;
use crate::net::Net;
use crate::testing::{random_net, sketch};
use crate::timed::{Model, TransitionIx};

fn survey(model: &Model, limit: u32) -> Survey<'_> {
    Survey::new(model, limit, None, &mut |_| {}).unwrap()
}

fn compiled(text: &str) -> (Net, Model) {
    let net = sketch(text);
    let model = Model::compile(&net).unwrap();
    (net, model)
}

/// Seeded bounded nets. Every other one has more tokens, for state spaces of some hundred markings.
fn random_models(count: u64) -> impl Iterator<Item = (u64, Model)> {
    (0..count).map(|seed| {
        let mut net = random_net(seed);
        for place in net.places.iter_mut().filter(|place| seed % 2 == 1 && place.capacity.is_none()).take(3) {
            place.tokens += 2;
        }
        (seed, Model::compile(&net).unwrap())
    })
}

/// The marking after a sequence, by the plain rules.
fn after(model: &Model, sequence: &[TransitionIx]) -> Vec<u32> {
    sequence.iter().fold(model.initial.clone(), |marking, &transition| fired(model, transition, &marking).unwrap())
}

fn fired(model: &Model, transition: TransitionIx, marking: &[u32]) -> Option<Vec<u32>> {
    let mut next = marking.to_vec();
    model.is_enabled(transition, marking).then(|| model.fire(transition, &mut next).unwrap())?;
    Some(next)
}
