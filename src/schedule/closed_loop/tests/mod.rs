mod plans;
mod runs;

use super::random_run::RunError;
use super::tally::Mean;
use super::*;
use crate::net::{Arc, Net, Place, Time, Transition};
use crate::schedule::{Method, Options};
use crate::testing::shops::{Drawing, Shop};
use crate::testing::sketch;
use crate::timed::{Firing, Model, TimedState, TransitionIx};

type Setting = (Method, Policy);

const MPC: Setting = (Method::Mpc, Policy::Replan);
const REFINED: Setting = (Method::Refined, Policy::Replan);
const KEEP: Setting = (Method::Refined, Policy::KeepOrder);
const POLICIES: [Setting; 3] = [MPC, REFINED, KEEP];

fn options(method: Method) -> Options {
    Options { method, time_limit: f64::INFINITY, ..Options::default() }
}

fn trial((method, policy): Setting, runs: u32) -> Trial {
    Trial { options: options(method), policy, runs: 0..runs, ..Trial::default() }
}

fn whole(net: &Net, trial: &Trial) -> Result<PolicyReport, RunError> {
    let (model, mut whole) = (Model::compile(net).unwrap(), PolicyReport::default());
    simulate(&ControlledNet::new(net, &model), trial, &mut |report| whole.absorb(report))?;
    whole.tally.sort();
    Ok(whole)
}

fn simulated(net: &Net, setting: Setting, runs: u32) -> Result<PolicyReport, RunError> {
    whole(net, &trial(setting, runs))
}

fn controller<'a>(controlled: &'a ControlledNet, (method, policy): Setting) -> Controller<'a> {
    Controller::new(controlled, &options(method), policy)
}

fn drawn(controlled: &ControlledNet, setting: Setting, seed: u64) -> Run {
    random_run(controller(controlled, setting), &[], &[], seed).unwrap()
}

fn index(net: &Net, id: &str) -> TransitionIx {
    TransitionIx(net.transitions.iter().position(|transition| transition.id == id).unwrap() as u32)
}

/// The run after some firings, each given as an id and its earliest date, with the ids that were planned next.
fn recovered_from(net: &Net, setting: Setting, history: &[(&str, f64)], agenda: &str) -> Run {
    let model = Model::compile(net).unwrap();
    let mut state = TimedState::initial(&model);
    let fire = |&(id, date): &(&str, f64)| state.fire_from(&model, index(net, id), Time::from_f64(date)).unwrap();
    let history: Vec<Firing> = history.iter().map(fire).collect();
    let agenda: Vec<TransitionIx> = agenda.split_whitespace().map(|id| index(net, id)).collect();
    controller(&ControlledNet::new(net, &model), setting).recover(&history, &agenda).unwrap()
}

fn recovered(net: &Net, setting: Setting, history: &[(&str, f64)]) -> Run {
    recovered_from(net, setting, history, "")
}

fn dates<'a>(net: &'a Net, run: &Run) -> Vec<(&'a str, f64)> {
    run.trajectory.firings.iter().map(|f| (net.transitions[f.transition].id.as_str(), f.at.as_f64())).collect()
}

/// Within four standard errors.
fn is_near(share: Share, chance: f64) -> bool {
    (share.value() - chance).abs() <= 4.0 * (chance * (1.0 - chance) / f64::from(share.of)).sqrt()
}

/// A shop in which each step can break down, and then begins again after a repair.
fn fragile_shop(seed: u64, drawing: Drawing) -> Net {
    let mut net = Shop::random(seed, 4, 4).net(drawing);
    let busy: Vec<String> = net.places.iter().map(|place| place.id.clone()).filter(|id| id.contains("_on")).collect();
    for busy in busy {
        let [down, fail, mend] = ["down", "fail", "mend"].map(|word| format!("{word}_{busy}"));
        let arcs = [(&busy, &fail), (&fail, &down), (&down, &mend), (&mend, &busy)];
        net.arcs.extend(arcs.map(|(from, to)| Arc::new(from, to)));
        net.places.push(Place::new(down));
        net.transitions.push(Transition { controllable: false, rate: Some(0.03), ..Transition::new(fail) });
        net.transitions.push(Transition { delay: Time::from_f64(12.0), ..Transition::new(mend) });
    }
    net
}
