use super::*;
use crate::schedule::best::insertion::Routes;
use crate::schedule::best::ranking::{Ranking, Tasks};
use crate::schedule::best::standings::{FrontPoint, Solver, Standings};
use crate::schedule::best::system::ResourceSystem;
use crate::schedule::best::turn::WorkTurn;
use crate::schedule::best::workload::Workload;
use crate::testing::shops::{Drawing, Shop};

#[test]
fn small_shops_have_the_exhaustive_optimum_in_each_drawing() {
    for (seed, drawing) in (0..12).flat_map(|seed| Drawing::ALL.map(|drawing| (seed, drawing))) {
        let net = Shop::random(seed, 2, 3).varied(seed).net(drawing);
        let optimum = exhaustive::optimal_makespan(&Model::compile(&net).unwrap(), false);
        for shortcuts in switches() {
            assert_eq!(proven(&solve(&net, &options(), shortcuts)), optimum, "seed {seed}, {drawing:?}, {shortcuts:?}");
        }
    }
}

#[test]
fn local_searches_alone_reach_the_proven_optimum() {
    for (seed, drawing) in (0..12).flat_map(|seed| Drawing::ALL.map(|drawing| (seed, drawing))) {
        let plain = Shop::random(seed, 4, 3);
        // On self-loops a pool or a lot lets the net be faster than any shop.
        let net = if drawing == Drawing::SelfLoops { plain } else { plain.varied(seed) }.net(drawing);
        let optimum = beam_optimum(&net);
        assert_eq!(local_makespan(&net, Local::Insertion, 10_000_000), optimum, "seed {seed}, {drawing:?}");
        let by_tabu = optimum.filter(|_| drawing != Drawing::NoBuffers);
        assert_eq!(local_makespan(&net, Local::Project, 10_000_000), by_tabu, "seed {seed}, {drawing:?}");
    }
}

#[test]
fn capacities_rules_and_weights_are_resources_to_the_local_search() {
    let line = "raw=4 m=1 n=1; first@1: raw m -> wait m; move: wait -> on; second@3: on n -> done n; target done=4";
    let weighted =
        "a=2 b=2 r=3; in_a: a 2*r -> x; out_a@4: x -> done 2*r; in_b: b r -> y; out_b@3: y -> done r; target done=4";
    for text in [&format!("{line}; wait=0/1 on=0/1"), &format!("{line}; rule wait + on <= 1"), weighted] {
        assert_eq!(
            local_makespan(&sketch(text), Local::Insertion, 1_000_000).map(Time::as_f64),
            optimum(text),
            "{text}"
        );
    }
}

#[test]
fn a_fork_before_a_shop_and_a_join_after_it_leave_it_a_shop() {
    let net = "go=1 m=1 n=1; fork@1: go -> a b; a1@3: a m -> a2 m; a3@2: a2 n -> x n; b1@4: b m -> b2 m; b3@5: b2 n -> y n; \
        join@2: x y n -> whole n; ship@1: whole -> done; target done=1";
    assert_eq!(local_makespan(&sketch(net), Local::Project, 1_000_000), Some(Time::from_f64(15.0)));
    assert_eq!(optimum(net), Some(15.0));
}

/// The bound that ranking reaches alone, if it takes the net on.
fn ranked_bound(net: &Net) -> Option<Time> {
    let model = Model::compile(net).unwrap();
    let problem = SearchProblem::new(&model, &TimedState::initial(&model), false, Deadline::NEVER);
    let system = ResourceSystem::recognise(&problem)?;
    let order = Workload::new(&problem, &system)?;
    let tasks = Tasks::new(&problem, &order, &Routes::new(&problem, &system, &order)?)?;
    let (mut ranking, mut standings) = (Ranking::new(&tasks), Standings::new(Goal::Fastest));
    standings.front.push(FrontPoint { makespan: 200, hazard: 0.0, sequence: Default::default() });
    while ranking.advance(&mut standings, &mut WorkTurn::new(10_000, Deadline::NEVER)).unwrap() {}
    Some(Time(standings.lower * problem.tick.0))
}

#[test]
fn ranking_alone_raises_the_bound_of_a_shop_to_its_optimum() {
    for (seed, drawing) in (0..seeds(200) / 16).flat_map(|seed| Drawing::ALL.map(|drawing| (seed, drawing))) {
        let mut shop = Shop::random(seed, 3 + seed as usize % 2, 3);
        shop.lots[0] += u32::from(seed % 2 == 0);
        shop.jobs[1][1][0].1 *= u32::from(seed % 3 > 0);
        shop.jobs[2][2][0].0 = shop.jobs[2][seed as usize % 3][0].0;
        let net = shop.net(drawing);
        assert_eq!(ranked_bound(&net), beam_optimum(&net), "seed {seed}, {drawing:?}");
    }
}

#[test]
fn ranking_never_passes_the_optimum_of_any_net() {
    let both = (0..10 * seeds(200)).map(random_flow).filter_map(|net| Some((ranked_bound(&net)?, beam_optimum(&net)?)));
    assert!(both.inspect(|(bound, optimum)| assert!(bound <= optimum)).count() > 50);
}

#[test]
fn a_search_that_ends_repeats_on_any_number_of_threads() {
    let net = Shop::random(3, 6, 4).net(Drawing::NoBuffers);
    let [single, several] = [1, 3].map(|threads| {
        let search = || solve(&net, &Options { threads, ..options() }, Shortcuts::ALL);
        let schedule = search();
        assert_eq!(schedule, search());
        proven(&schedule)
    });
    assert_eq!(single, several);
}

#[test]
fn full_memory_gives_the_best_so_far() {
    let net = Shop::random(3, 6, 6).net(Drawing::StartAndFinish);
    let (model, options) = (Model::compile(&net).unwrap(), options());
    let start = TimedState::initial(&model);
    let mut run = BestSearch::new(&net, &model, &start, &options, Shortcuts { local_search: false, ..Shortcuts::ALL });
    run.memory = 10_000;
    let schedule = schedule_by(&run, &mut |_| {}).unwrap();
    assert!(!schedule.optimal && schedule.lower_bound.unwrap() < schedule.trajectory().unwrap().makespan);
}

#[test]
#[ignore = "needs PETRIPILOT_SHARED"]
fn the_literature_nets_have_their_optima() {
    let answers = std::fs::read_to_string(crate::testing::shared("benchmarks/answers.tsv")).unwrap();
    let rows: Vec<&str> = answers.lines().filter(|row| row.starts_with("nets/") && !row.contains("blocking")).collect();
    assert_eq!(rows.len(), 17);
    for row in rows {
        let cells: Vec<&str> = row.split('\t').collect();
        let text = std::fs::read_to_string(crate::testing::shared(&format!("benchmarks/{}", cells[0]))).unwrap();
        let schedule = solve(&crate::net::file::read(&text).unwrap().net, &options(), Shortcuts::ALL);
        assert_eq!(proven(&schedule).unwrap().to_string(), cells[2], "{}", cells[0]);
    }
}
