mod front;
mod large;
mod projects;
mod refined;
mod shops;

use fastrand::Rng;

use super::annealing::{AnnealingSolver, Roles};
use super::bounds::{LowerBounds, Meter};
use super::insertion::{Insertion, Routes};
use super::problem::SearchProblem;
use super::project::{ProjectSolver, Recipe};
use super::standings::{Solver, Standings};
use super::submitter::Submitter;
use super::system::ResourceSystem;
use super::turn::NEVER;
use super::turn::WorkTurn;
use super::workload::Workload;
use super::*;
use crate::net::{Arc, Place, Time, Transition};
use crate::schedule::Method;
use crate::testing::{cases, exhaustive, random_net, sketch};
use crate::timed::Deadline;

fn options() -> Options {
    Options { method: Method::Best, time_limit: 600.0, ..Options::default() }
}

/// All on, all off, and each off alone.
fn switches() -> Vec<Shortcuts> {
    let from_bits = |bits: u32| {
        let [dominance, eager, bounds, deadlock, beam, local_search] = std::array::from_fn(|bit| bits >> bit & 1 == 1);
        Shortcuts { dominance, eager, bounds, deadlock, beam, local_search }
    };
    [63, 0, 62, 61, 59, 55, 47, 31].map(from_bits).to_vec()
}

fn solve(net: &Net, options: &Options, shortcuts: Shortcuts) -> Schedule {
    let model = Model::compile(net).unwrap();
    schedule_by(&BestSearch::new(net, &model, &TimedState::initial(&model), options, shortcuts), &mut |_| {}).unwrap()
}

/// The makespan, or `None` for unreachable; either must be proven.
fn proven(schedule: &Schedule) -> Option<Time> {
    assert!(schedule.optimal || matches!(schedule.outcome, Outcome::Unreachable(_)), "{:?}", schedule.outcome);
    let makespan = schedule.trajectory().map(|trajectory| trajectory.makespan);
    assert_eq!(schedule.lower_bound, makespan);
    makespan
}

fn beam_optimum(net: &Net) -> Option<Time> {
    proven(&solve(net, &options(), Shortcuts { local_search: false, ..Shortcuts::ALL }))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Local {
    Project,
    Insertion,
    Annealing,
}

/// The makespan that one local search reaches alone, if it takes the net on. The net must accept its every schedule.
fn local_makespan(net: &Net, local: Local, work: i64) -> Option<Time> {
    let model = Model::compile(net).unwrap();
    let start = TimedState::initial(&model);
    let problem = &SearchProblem::new(&model, &start, false, Deadline::NEVER);
    let (recipe, workload, routes, roles);
    let mut standings = Standings::new(Goal::Fastest);
    let mut solver: Box<dyn Solver> = match local {
        Local::Project => {
            recipe = Recipe::new(&problem.model)?;
            Box::new(ProjectSolver::new(problem, &recipe, 1))
        }
        Local::Insertion => {
            let system = ResourceSystem::recognise(problem)?;
            workload = Workload::new(problem, &system)?;
            routes = Routes::new(problem, &system, &workload)?;
            Box::new(Insertion::new(&routes, &workload, Submitter::new(problem), 1))
        }
        Local::Annealing => {
            roles = Roles::new(&problem.model);
            Box::new(AnnealingSolver::new(problem, &roles, 1))
        }
    };
    for _ in 0..50 {
        let goes_on = solver.advance(&mut standings, &mut WorkTurn::new(work / 50, Deadline::NEVER)).unwrap();
        if !goes_on {
            assert_eq!(standings.answer()?.makespan, 0);
        }
    }
    Some(Trajectory::replay(&model, &start, &standings.answer()?.sequence).unwrap().makespan)
}

fn solve_by_mpc(net: &Net) -> Schedule {
    let (model, options) = (Model::compile(net).unwrap(), Options { horizon: Some(1), ..options() });
    crate::schedule::mpc::schedule(net, &model, &TimedState::initial(&model), &options, &mut { u64::MAX }, &mut drop)
        .unwrap()
}

fn optimum(text: &str) -> Option<f64> {
    proven(&solve(&sketch(text), &options(), Shortcuts::ALL)).map(Time::as_f64)
}

/// Tokens flow forward to a last place, through shared places, joins and borrowed resources: the nets on which the
/// bounds and the eager firings have most to say.
fn random_flow(seed: u64) -> Net {
    let mut rng = Rng::with_seed(seed);
    let stages = rng.usize(3..=5);
    let mut net = sketch(&format!("p0={} p1={} r0={} r1=1", rng.u32(1..=3), rng.u32(0..=1), rng.u32(1..=2)));
    net.places.extend((2..=stages).map(|stage| Place {
        capacity: rng.choice([None, None, None, Some(2)]).flatten().filter(|_| stage < stages),
        ..Place::new(format!("p{stage}"))
    }));
    let holds: Vec<u32> = (0..=stages).map(|stage| u32::from((2..stages).contains(&stage) && rng.bool())).collect();
    for index in 0..stages + rng.usize(0..=3) {
        let from = if index < stages { index } else { rng.usize(..stages) };
        let to = if rng.u8(0..12) == 0 { rng.usize(..=stages) } else { (from + rng.usize(1..=2)).min(stages) };
        let (id, loops) = (format!("t{index}"), rng.u8(0..3) == 0);
        net.arcs.extend([Arc::new(format!("p{from}"), &id), Arc::new(&id, format!("p{to}"))]);
        net.arcs.extend((holds[to] > holds[from]).then(|| Arc::new("r0", &id)));
        net.arcs.extend((holds[to] < holds[from]).then(|| Arc::new(&id, "r0")));
        net.arcs.extend([Arc::new("r1", &id), Arc::new(&id, "r1")].into_iter().filter(|_| loops));
        net.transitions.push(Transition {
            delay: Time::from_f64(rng.choice([0.0, 0.0, 1.0, 2.0, 3.0, 5.0]).unwrap()),
            ..Transition::new(id)
        });
    }
    for index in 0..rng.usize(0..=2) {
        let (id, rate) = (format!("u{index}"), Some(f64::from(rng.u8(1..=4)) / 10.0));
        net.arcs.push(Arc::new(format!("p{}", rng.usize(2..stages)), &id));
        net.transitions.push(Transition {
            controllable: false,
            rate,
            per_token: index % 2 == 0,
            ..Transition::new(id)
        });
    }
    if rng.u8(0..6) == 0 {
        net.rules.push(format!("p2 + p{} <= {}", rng.usize(1..stages), rng.u32(1..=2)));
    }
    let parts = net.places[0].tokens + net.places[1].tokens;
    net.target.insert(format!("p{stages}"), if rng.u8(0..4) == 0 { rng.u32(1..=parts) } else { parts });
    net
}

/// PETRIPILOT_SEEDS asks for a longer test.
fn seeds(usual: u64) -> u64 {
    std::env::var("PETRIPILOT_SEEDS").map_or(usual, |seeds| seeds.parse().unwrap())
}

fn random_nets() -> impl Iterator<Item = (u64, Net)> {
    (0..seeds(200)).flat_map(|seed| [(seed, random_net(seed)), (seed, random_flow(seed))])
}

#[test]
fn the_cases_have_their_optima() {
    for (net, expected) in cases() {
        for (key, robust) in [("optimal_makespan", false), ("optimal_robust_makespan", true)] {
            let schedule = solve(&net, &Options { robust, ..options() }, Shortcuts::ALL);
            assert_eq!(proven(&schedule).map(Time::as_f64), expected[key].as_f64(), "{}", net.name);
            assert_eq!(schedule.estimate.map(Time::as_f64), expected["estimate"].as_f64(), "{}", net.name);
        }
    }
}

#[test]
fn random_nets_have_the_exhaustive_optimum_with_each_shortcut_on_and_off() {
    for (seed, net) in random_nets() {
        for robust in [false, true] {
            let optimum = exhaustive::optimal_makespan(&Model::compile(&net).unwrap(), robust);
            for shortcuts in switches() {
                let found = proven(&solve(&net, &Options { robust, ..options() }, shortcuts));
                assert_eq!(found, optimum, "seed {seed}, robust {robust}, {shortcuts:?}");
            }
        }
    }
}

/// Along a random run, so that clocks are running and resources are held.
#[test]
fn no_bound_exceeds_the_optimum_from_any_state() {
    for (seed, net) in random_nets() {
        let (model, mut rng) = (Model::compile(&net).unwrap(), Rng::with_seed(seed));
        let mut state = TimedState::initial(&model);
        for _ in 0..6 {
            let search =
                |shortcuts| schedule_by(&BestSearch::new(&net, &model, &state, &options(), shortcuts), &mut |_| {});
            let optimum = proven(&search(switches()[1]).unwrap());
            assert_eq!(proven(&search(Shortcuts::ALL).unwrap()), optimum, "seed {seed}");
            let problem = SearchProblem::new(&model, &state, false, Deadline::NEVER);
            let bound = Meter::new(&problem, &LowerBounds::new(&problem, Deadline::NEVER).unwrap())
                .outlook(&problem.start)
                .makespan;
            assert!(bound <= optimum.map_or(NEVER, |end| (end - state.now).0 / problem.tick.0), "seed {seed}");
            let enabled: Vec<TransitionIx> =
                model.transitions().filter(|&t| model.is_enabled(t, &state.marking)).collect();
            let Some(transition) = rng.choice(enabled) else { break };
            state.fire(&model, transition).unwrap();
        }
    }
}

#[test]
fn a_token_may_inherit_the_clock_of_an_earlier_one() {
    let net = "a=1 p=1; late@4: a -> p; x@5: p -> left; y@5: p -> right; target left=1 right=1";
    assert_eq!(optimum(net), Some(5.0));
}

#[test]
fn unbounded_nets_are_solved() {
    assert_eq!(optimum("m=1; make@1: -> raw; work@3: raw m -> done m; target done=40"), Some(121.0));
    assert_eq!(optimum("a=1; spill: -> junk; work@3: a -> done; target done=1"), Some(3.0));
}

#[test]
fn large_lots_are_shared_among_unequal_machines() {
    let line = |name: &str, time: u32| {
        format!("{name}=1; in_{name}: raw {name} -> on_{name}; out_{name}@{time}: on_{name} -> done {name}")
    };
    let net = format!("raw=700; {}; {}; target done=700", line("fast", 2), line("slow", 5));
    assert_eq!(optimum(&net), Some(1000.0));
    assert_eq!(optimum(&net.replace("raw=700", "raw=1000000000")), Some(1000.0));
}

#[test]
fn dates_past_the_last_are_an_error() {
    let net = sketch("a=100000 m=1; t@1000000000: a m -> b m; target b=100000");
    let model = Model::compile(&net).unwrap();
    assert_eq!(schedule(&net, &model, &TimedState::initial(&model), &options(), &mut |_| {}), Err(Overflow::Date));
}
