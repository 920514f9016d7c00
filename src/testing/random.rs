use fastrand::Rng;

use crate::net::{Arc, ArcKind, Net, Place, Time, Transition};
use crate::timed::{Model, TransitionIx};

/// A small bounded net with a target, which is mostly reachable. It may have weights, inhibitor arcs, capacities,
/// self-loops, cycles, a rule and uncontrollable transitions, each with a rate.
pub fn random_net(seed: u64) -> Net {
    let mut rng = Rng::with_seed(seed);
    let mut net = Net::default();
    let places = rng.usize(3..=6);
    for index in 0..places {
        let tokens = if index == 0 { rng.u32(1..=3) } else { rng.u32(0..=2) * rng.u32(0..=1) };
        let capacity = (rng.u8(0..6) == 0).then(|| tokens.max(1) + rng.u32(0..=1));
        net.places.push(Place { tokens, capacity, ..Place::new(format!("p{index}")) });
    }
    for index in 0..rng.usize(3..=7) {
        add_transition(&mut net, &mut rng, format!("t{index}"));
    }
    if rng.u8(0..4) == 0 {
        net.rules.push(format!("p{} + p{} <= {}", rng.usize(1..places), rng.usize(1..places), rng.u32(2..=3)));
    }
    set_target(&mut net, &mut rng);
    net
}

fn add_transition(net: &mut Net, rng: &mut Rng, id: String) {
    let controllable = rng.u8(0..5) > 0;
    let rate = (!controllable).then(|| f64::from(rng.u8(1..=5)) / 20.0);
    let delay = Time::from_f64(if controllable { f64::from(rng.u8(0..=8)) / 2.0 } else { 0.0 });
    let side = |rng: &mut Rng| -> Vec<(usize, u32)> {
        let mut places: Vec<usize> = (0..net.places.len()).collect();
        rng.shuffle(&mut places);
        places[..1 + usize::from(rng.u8(0..3) == 0)].iter().map(|&p| (p, 1 + u32::from(rng.u8(0..6) == 0))).collect()
    };
    let (inputs, outputs) = (side(rng), side(rng));
    // No transition makes more tokens than it takes, which keeps the net bounded.
    let mut taken: u32 = inputs.iter().map(|input| input.1).sum();
    for (place, weight) in inputs {
        net.arcs.push(Arc { weight, ..Arc::new(format!("p{place}"), &id) });
    }
    for (place, weight) in outputs {
        let weight = weight.min(taken);
        taken -= weight;
        net.arcs.extend((weight > 0).then(|| Arc { weight, ..Arc::new(&id, format!("p{place}")) }));
    }
    if rng.u8(0..7) == 0 {
        let place = format!("p{}", rng.usize(..net.places.len()));
        net.arcs.push(Arc { weight: rng.u32(1..=2), kind: ArcKind::Inhibitor, ..Arc::new(place, &id) });
    }
    let per_token = !controllable && net.transitions.len().is_multiple_of(2);
    net.transitions.push(Transition { controllable, rate, per_token, delay, ..Transition::new(id) });
}

/// Takes the target from the end of a random walk, which may use uncontrollable transitions.
fn set_target(net: &mut Net, rng: &mut Rng) {
    let model = Model::compile(net).unwrap();
    let mut marking = model.initial.clone();
    for _ in 0..rng.usize(3..=9) {
        let enabled: Vec<TransitionIx> = model.transitions().filter(|&t| model.is_enabled(t, &marking)).collect();
        if let Some(transition) = rng.choice(enabled) {
            model.fire(transition, &mut marking).unwrap();
        }
    }
    for (place, &tokens) in net.places.iter().zip(&marking) {
        if rng.u8(0..3) < 1 + u8::from(tokens != place.tokens) {
            net.target.insert(place.id.clone(), tokens);
        }
    }
    if net.target.iter().all(|(id, &tokens)| net.places.iter().any(|p| p.id == *id && p.tokens == tokens)) {
        let place = (0..marking.len()).rfind(|&p| marking[p] != model.initial[p]);
        net.target.insert(format!("p{}", place.unwrap_or(1)), place.map_or(1, |p| marking[p]));
    }
}
