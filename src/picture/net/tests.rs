use super::*;
use crate::net::{Node, Point};
use crate::picture::svg;
use crate::testing::placed;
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
