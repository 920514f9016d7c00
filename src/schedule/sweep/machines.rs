//! More tokens in a pool mean more machines. The net must be drawn so that they behave as such.

use crate::analysis::resources;
use crate::net::order::Ordered;
use crate::net::pools::{self, Pool};
use crate::net::words::{excerpt, listed};
use crate::net::{Net, Time};
use crate::timed::{Model, PlaceIx};

/// The places in which the machines can be, free or at work. `None` if the place is no resource.
fn whereabouts(net: &Net, place: usize) -> Option<(Model, Vec<PlaceIx>)> {
    let mut model = Model::compile(net).ok()?;
    // A machine that is yet to be bought is one all the same.
    model.initial[place] = model.initial[place].max(1);
    let pool = resources::find(&model).into_iter().find(|resource| usize::from(resource.place) == place)?;
    Some((model, pool.flow.iter().map(|member| member.0).collect()))
}

/// Splits the steps that loop on the place, and those that could run on one machine's time together, as set-ups can.
/// Says so, if there are any.
pub fn split(net: &mut Net, place: usize) -> Option<String> {
    let looped = pools::looped(net).into_iter().find(|pool| pool.place == place);
    let mut steps = looped.map(|pool| pool.steps).unwrap_or_default();
    if let Some((model, places)) = whereabouts(net, place) {
        for spot in places {
            let takers = model.readers[spot].iter().filter(|&&reader| {
                let step = model.step(reader);
                step.controllable && step.delay > Time::ZERO && step.inputs.iter().any(|input| input.0 == spot)
            });
            let rivals: Vec<usize> = takers.map(|&taker| taker.into()).collect();
            steps.extend(rivals.iter().filter(|_| rivals.len() > 1));
        }
    }
    steps.order();
    steps.dedup();
    let splits = (!steps.is_empty()).then(|| pools::split(net, &Pool { place, steps }))?;
    let can_break = splits.iter().any(|split| !split.breakdowns.is_empty());
    Some(format!(
        "It ran on the split net: each step on “{}” holds one of its tokens from start to finish{}.",
        excerpt(net.places[place].name()),
        if can_break { ", and can be struck meanwhile" } else { "" }
    ))
}

/// Names the threats to the machines whose rate counts once, however many there are.
pub fn shared_rates(net: &Net, place: usize) -> Option<String> {
    let (model, places) = whereabouts(net, place)?;
    let strikes = |threat: &&_| model.step(**threat).inputs.iter().any(|input| places.contains(&input.0));
    let threats = model.uncontrollable.iter().filter(strikes).map(|&threat| &net.transitions[threat]);
    let names: Vec<&str> = threats.filter(|threat| !threat.per_token).map(|threat| threat.name()).collect();
    let advice = "however many machines are at work. For breakdowns, make the rate count for each token";
    (!names.is_empty()).then(|| format!("The rate of {} counts once, {advice}.", listed(&names)))
}
