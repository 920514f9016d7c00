use super::geometry::*;
use super::graph::Graph;
use super::room::Footprint;
use super::*;
use crate::net::{Arc, Net, Node, Place, Point, Rect, Transition, file, validate};
use crate::testing::{cases, random_net, shared, sketch};

const TWO_JOBS: &str = "a0=2 b0=2 m=1 n=1
    ta1: a0 m -> a1; ta2@3: a1 -> a2; ta3: a2 n -> a3 m; ta4@2: a3 -> a4 n
    tb1: b0 n -> b1; tb2@3: b1 -> b2; tb3: b2 m -> b3 n; tb4@2: b3 -> b4 m";

fn laid_out(mut net: Net) -> Net {
    complete(&mut net);
    net
}

fn at(net: &Net, id: &str) -> Point {
    net.position(net.find(id).unwrap()).unwrap()
}

fn assert_in_a_row(net: &Net, ids: &str) {
    let points: Vec<Point> = ids.split(' ').map(|id| at(net, id)).collect();
    assert!(points.windows(2).all(|pair| pair[0].y == pair[1].y && pair[0].x < pair[1].x), "{ids}: {points:?}");
}

fn assert_tidy(net: &Net) {
    validate(net).unwrap();
    assert!(net.nodes().all(|node| net.position(node).is_some()));
    let mut all: Vec<(Rect, &str)> = Vec::new();
    for node in net.nodes() {
        let Footprint { body, label } = Footprint::of(net, node);
        all.extend(
            spots_of(net, node).flat_map(|at| [body, label].map(|rect| (room::shifted(rect, at), net.id(node)))),
        );
    }
    for (index, (rect, id)) in all.iter().enumerate() {
        assert_eq!(all[..index].iter().find(|other| other.0.overlaps(*rect)), None, "{id} in {}", net.name);
    }
}

fn arcs_through_nodes(net: &Net) -> usize {
    let graph = Graph::of(net);
    let bodies = |node| spots_of(net, node).map(move |at| room::shifted(Footprint::of(net, node).body.grown(-4.0), at));
    let bodies: Vec<Rect> = net.nodes().flat_map(bodies).collect();
    let is_blocked = |edge: &&graph::LayoutEdge| {
        let (arc, (place, transition)) = (&net.arcs[edge.arc], graph.ends(edge));
        let mut ends = [spots_of(net, place).nth(arc.copy).unwrap(), net.position(transition).unwrap()];
        ends.rotate_left(usize::from(edge.to == edge.place()));
        let path = [&ends[..1], &arc.bends, &ends[1..]].concat();
        let mut others = bodies.iter().filter(|body| !ends.contains(&body.centre()));
        others.any(|&body| path.windows(2).any(|leg| room::cuts(leg[0], leg[1], body)))
    };
    graph.edges.iter().filter(is_blocked).count()
}

#[test]
fn each_job_gets_a_row_and_each_resource_is_near_its_steps() {
    let net = laid_out(sketch(TWO_JOBS));
    assert_in_a_row(&net, "a0 ta1 a1 ta2 a2 ta3 a3 ta4 a4");
    assert_in_a_row(&net, "b0 tb1 b1 tb2 b2 tb3 b3 tb4 b4");
    for arc in net.arcs.iter().filter(|arc| ["m", "n"].contains(&arc.from.as_str())) {
        let spot = spots_of(&net, net.find(&arc.from).unwrap()).nth(arc.copy).unwrap();
        assert!((spot - at(&net, &arc.to)).length() < 350.0);
    }
    assert_tidy(&net);
    assert_eq!(arcs_through_nodes(&net), 0);
}

#[test]
fn a_cyclic_job_starts_at_its_idle_place_and_returns_around_its_row() {
    let net = laid_out(sketch("m=1 idle=3; t3: b -> idle m; t2: a -> b; t1: idle m -> a"));
    assert_in_a_row(&net, "idle t1 a t2 b t3");
    assert_eq!(arcs_through_nodes(&net), 0);
}

#[test]
fn a_repair_runs_backwards_above_the_main_line() {
    let net = laid_out(sketch("a=1; fail~1: busy -> down; mend@2: down -> a; start: a -> busy; end@1: busy -> done"));
    assert_in_a_row(&net, "a start busy end done");
    assert_in_a_row(&net, "mend down fail");
    assert!(at(&net, "down").y < at(&net, "busy").y);
}

#[test]
fn nothing_overlaps_and_only_geometry_changes() {
    let nets = cases().into_iter().map(|(net, _)| net).chain((0..300).map(random_net)).chain([Net::default()]);
    for mut net in nets {
        net.places.iter_mut().step_by(3).for_each(|place| place.label = Some("a name that takes several lines".into()));
        forget_geometry(&mut net);
        let mut drawn = laid_out(net.clone());
        assert_tidy(&drawn);
        assert_eq!(drawn, laid_out(net.clone()));
        forget_geometry(&mut drawn);
        assert_eq!(drawn, net);
    }
}

#[test]
fn a_selection_or_a_missing_node_is_placed_without_moving_the_rest() {
    for seed in 0..200 {
        let before = laid_out(random_net(seed));
        let mut random = fastrand::Rng::with_seed(seed);
        let (chosen, others): (Vec<Node>, Vec<Node>) = before.nodes().partition(|_| random.bool());
        let (mut arranged, mut completed) = (before.clone(), before.clone());
        arrange(&mut arranged, &chosen);
        chosen.iter().for_each(|&node| unplace(&mut completed, node));
        for net in [arranged, laid_out(completed)] {
            assert_tidy(&net);
            assert!(others.iter().all(|&node| net.position(node) == before.position(node)));
        }
    }
}

#[test]
fn a_cramped_drawing_is_spread_and_keeps_its_shape() {
    let roomy = laid_out(sketch(TWO_JOBS));
    assert!(!make_room(&mut roomy.clone()));
    for factor in [0.0, 0.01, 0.3] {
        let mut net = roomy.clone();
        transform(&mut net, &|point| point * factor);
        assert!(make_room(&mut net));
        assert_in_a_row(&net, "a0 ta1 a1 ta2 a2 ta3 a3 ta4 a4");
        assert!(at(&net, "ta1").x - at(&net, "a0").x >= 45.0);
    }
}

#[test]
fn a_very_long_route_is_folded_without_recursion() {
    let steps = 10_000;
    let link = |step: usize| [(format!("p{step}"), format!("t{step}")), (format!("t{step}"), format!("p{}", step + 1))];
    let net = laid_out(Net {
        places: (0..=steps).map(|step| Place::new(format!("p{step}"))).collect(),
        transitions: (0..steps).map(|step| Transition::new(format!("t{step}"))).collect(),
        arcs: (0..steps).flat_map(link).map(|(from, to)| Arc::new(from, to)).collect(),
        ..Net::default()
    });
    let size = hull(net.nodes().flat_map(|node| boxes(&net, node))).unwrap();
    assert!(size.width() < 4.0 * size.height());
}

#[test]
#[ignore = "needs PETRIPILOT_SHARED"]
fn the_literature_nets_have_no_arc_through_a_node() {
    for entry in std::fs::read_dir(shared("benchmarks/nets")).unwrap() {
        let net = laid_out(file::read(&std::fs::read_to_string(entry.unwrap().path()).unwrap()).unwrap().net);
        assert_tidy(&net);
        assert_eq!(arcs_through_nodes(&net), 0, "{}", net.name);
    }
}
