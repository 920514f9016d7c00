use super::*;
use crate::net::layout::room::cuts;
use crate::net::{Node, Point, file};
use crate::picture::svg;
use crate::testing::{placed, random_net};
use crate::timed::TransitionIx;

fn scene(text: &str, positions: &[(&str, f64, f64)]) -> Scene {
    Scene::new(Rc::new(placed(text, positions)))
}

#[test]
fn arcs_between_the_same_nodes_never_lie_on_each_other() {
    let mut net = placed("t: p !p -> p", &[("p", 0.0, 0.0), ("t", 160.0, 40.0)]);
    for bends in [vec![], vec![Point::new(60.0, -90.0)]] {
        net.arcs.iter_mut().for_each(|arc| arc.bends.clone_from(&bends));
        let scene = Scene::new(Rc::new(net.clone()));
        let routes: Vec<_> = (0..3).map(|arc| scene.route(arc).unwrap()).collect();
        for (a, b) in [(0, 1), (0, 2), (1, 2)] {
            assert!(routes[a].nearest_leg(routes[b].at(0.7).0).1 > 5.0, "arcs {a} and {b} with bends {bends:?}");
        }
    }
}

#[test]
fn a_label_steps_out_of_the_way_of_its_own_arc() {
    let scene = scene("t: machine ->", &[("machine", 0.0, 0.0), ("t", 0.0, 150.0)]);
    assert!(scene.label_box(Node::Place(0).into()).max.y < 0.0);
    assert!(scene.label_box(Node::Transition(0).into()).min.y > 150.0);
}

#[test]
fn a_long_name_wraps_and_is_whole_in_the_tooltip() {
    let mut net = placed("p=0", &[("p", 0.0, 0.0)]);
    let name = "parts that wait for the second inspection ".repeat(6);
    net.places[0].label = Some(name.clone());
    let picture = picture(&net, &Overlay::default());
    assert!(picture.bounds.width() < 160.0 && picture.bounds.height() < 160.0);
    assert!(svg::inline(&picture).contains(&format!("<title>Place {name}")));
}

#[test]
fn tokens_that_travel_have_left_their_place() {
    let scene = scene("a=3; t: 2*a !c -> b", &[("a", 0.0, 0.0), ("t", 100.0, 0.0), ("b", 200.0, 0.0)]);
    let at = |progress| Overlay { firing: Some((TransitionIx(0), progress)), ..Overlay::default() };
    assert_eq!(Looks::new(&scene, &at(0.25)).of(Node::Place(0).into()).tokens, 1);
    assert!(svg::fragment(&travelling_tokens(&scene, &at(0.25))).contains(r#"cx="54.5""#));
    assert!(svg::fragment(&travelling_tokens(&scene, &at(0.75))).contains(r#"cx="145.5""#));
    assert_eq!(travelling_tokens(&scene, &at(0.25)).len(), 1, "nothing travels along an inhibitor arc");
}

#[test]
fn an_overlay_of_another_net_is_ignored() {
    let net = placed("a=1; t: a ->", &[("t", 100.0, 0.0)]);
    let stale = Overlay {
        marking: Some(vec![7, 7]),
        fills: vec![(TransitionIx(4), 0.5)],
        firing: Some((TransitionIx(4), 0.2)),
        fireable: vec![TransitionIx(4)],
        lit: vec![Node::Place(9)],
    };
    assert_eq!(picture(&net, &stale), picture(&net, &Overlay::default()));
}

/// The arcs that run through a node that they do not touch, each with that node.
fn trespasses(scene: &Scene) -> Vec<(usize, Spot)> {
    let (net, mut found) = (scene.net(), Vec::new());
    for arc in 0..net.arcs.len() {
        let (ends, route) = (scene.ends(arc).unwrap(), scene.route(arc).unwrap());
        let is_crossed = |spot: &Spot| match spot.node {
            Node::Place(_) => route.nearest_leg(spot.centre(net)).1 < spot.body(net).width() / 2.0 - 2.0,
            Node::Transition(_) => route.legs().any(|(from, to)| cuts(from, to, spot.body(net).grown(-2.0))),
        };
        let others = Spot::all(net).filter(|&spot| spot != ends.from && spot != ends.to);
        found.extend(others.filter(is_crossed).map(|spot| (arc, spot)));
    }
    found
}

#[test]
fn an_arc_goes_round_a_row_of_nodes_and_back_to_straight_when_they_leave() {
    let row =
        ["a", "s", "b", "t", "c", "back"].into_iter().zip(0..).map(|(id, step)| (id, f64::from(step) * 90.0, 0.0));
    let mut scene = scene("s: a -> b; t: b -> c; back: c -> a", &row.collect::<Vec<_>>());
    assert_eq!(trespasses(&scene), []);
    let points = scene.route(5).unwrap().points;
    assert!(points.len() <= 4 && points.iter().all(|point| point.y < 0.0), "{points:?}");
    scene.draft().set_position(Node::Transition(2), Point::new(450.0, 400.0));
    scene.reroute(&[Element::Arc(5)]);
    assert!(scene.is_straight(5));
}

#[test]
fn wherever_nodes_stand_on_a_grid_no_arc_runs_through_one() {
    let mut detours = 0;
    for seed in 0..200 {
        let (mut net, mut cells) = (random_net(seed), Vec::from_iter(0..36));
        fastrand::Rng::with_seed(seed).shuffle(&mut cells);
        for (node, cell) in net.nodes().zip(cells) {
            net.set_position(node, Point::new(f64::from(cell % 6) * 110.0, f64::from(cell / 6) * 100.0));
        }
        let scene = Scene::new(Rc::new(net));
        assert_eq!(trespasses(&scene), [], "seed {seed}");
        detours += (0..scene.net().arcs.len()).filter(|&arc| !scene.is_straight(arc)).count();
    }
    assert!(detours > 200, "only {detours} arcs had a node in their way");
}

#[test]
fn no_example_has_a_misprint_or_an_arc_through_a_node() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/static/examples")).unwrap() {
        let net = file::read(&std::fs::read_to_string(entry.unwrap().path()).unwrap()).unwrap().net;
        assert_eq!(picture(&net, &Overlay::default()).misprints(), [""; 0], "{}", net.name);
        assert_eq!(trespasses(&Scene::new(Rc::new(net))), []);
    }
}

#[test]
fn labels_badges_and_weights_of_close_nodes_keep_apart() {
    let text = "waiting_parts=0 finished_parts=0; t: 12*waiting_parts -> 34*finished_parts; target waiting_parts=0 \
        finished_parts=34; rule waiting_parts < 99";
    let net = placed(text, &[("waiting_parts", 0.0, 0.0), ("finished_parts", 70.0, 0.0), ("t", 30.0, 130.0)]);
    assert_eq!(picture(&net, &Overlay::default()).misprints(), [""; 0]);
}

#[test]
fn a_rule_marks_each_of_its_places() {
    let scene = scene("a=0 b=0 c=0; rule a + b + a <= 1; rule b < 2", &[("b", 200.0, 0.0), ("c", 400.0, 0.0)]);
    let [a, b, c] = [0, 1, 2].map(|place| svg::fragment(&[draw(&scene, Node::Place(place).into(), Look::default())]));
    assert!(a.contains(">rule 1<") && b.contains(">rules 1, 2<") && b.contains("Rule 2: b &lt; 2"));
    assert!(!c.contains("rule"));
}
