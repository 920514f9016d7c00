use super::*;
use crate::editor::{Editor, Element, Selection, Spot};
use crate::net::{Net, Node, Point, validate};
use crate::picture::net::Scene;
use crate::testing::{placed, sketch};

fn select(net: &Net, ids: &[&str]) -> Selection {
    ids.iter().map(|id| net.find(id).unwrap()).collect()
}

#[test]
fn renaming_rewrites_arcs_target_and_rules() {
    let mut net = sketch("t: a -> ab; target a=1; rule a + ab <= 2");
    rename(&mut net, Node::Place(0), " raw parts ").unwrap();
    assert_eq!((net.arcs[0].from.as_str(), net.target["raw parts"]), ("raw parts", 1));
    assert_eq!(net.rules, [r#""raw parts" + ab <= 2"#]);
}

#[test]
fn a_node_with_a_label_keeps_its_id() {
    let mut net = sketch("t: a -> b");
    net.places[0].label = Some("Old".into());
    rename(&mut net, Node::Place(0), "b").unwrap();
    assert_eq!((net.places[0].id.as_str(), net.places[0].name()), ("a", "b"));
}

#[test]
fn an_empty_or_taken_name_is_refused() {
    let mut net = sketch("t: a -> b");
    assert!(rename(&mut net, Node::Place(0), "t").unwrap_err().to_string().contains("“t”"));
    assert!(rename(&mut net, Node::Place(0), "  ").is_err());
    assert_eq!(net, sketch("t: a -> b"));
}

#[test]
fn deleting_a_place_removes_its_arcs_and_target_and_names_its_rules() {
    let mut net = sketch("t: p1 -> b; target p1=1 b=1; rule p1 <= 1; rule b <= 1");
    assert_eq!(delete(&mut net, &Node::Place(0).into()), ["p1 <= 1"]);
    assert_eq!(net, sketch("t: -> b; target b=1; rule p1 <= 1; rule b <= 1"));
    assert_eq!(nodes::fresh_id(&net, "p1"), "p2", "a new place must not slip into the broken rule");
}

#[test]
fn pasted_jobs_share_a_machine_after_a_merge() {
    let mut net = placed("m=1 a=1; t1: a m -> b m; u: b ->; target b=1; rule m <= 1", &[]);
    let part = extract(&Scene::new(net.clone().into()), &select(&net, &["m", "a", "t1", "b"]));
    let added = paste(&mut net, part, Point::new(0.0, 200.0));
    assert_eq!(added, select(&net, &["m_2", "a_2", "t2", "b_2"]));
    assert_eq!((net.arcs.len(), net.target["b_2"]), (9, 1));

    assert_eq!(merge_places(&mut net, &[0, 3]), Some(Node::Place(0)));
    assert_eq!(validate(&net), Ok(()));
    assert_eq!((net.find("m_2"), net.places[0].tokens), (None, 1));
    assert_eq!(net.arcs.iter().filter(|arc| arc.from == "m" || arc.to == "m").count(), 4);
}

#[test]
fn merging_leaves_one_of_two_parallel_arcs() {
    let mut net = sketch("t: a 2*b ->; target b=1; rule b <= 3");
    merge_places(&mut net, &[0, 1]);
    assert_eq!(net, sketch("t: 2*a ->; target a=1; rule a <= 3"));
}

#[test]
fn copies_change_the_drawing_and_not_the_net() {
    let before = placed("near: m -> m; far: m -> m", &[("m", 0.0, 0.0), ("near", 100.0, 0.0), ("far", 900.0, 0.0)]);
    let mut net = before.clone();
    copy_for_each_neighbour(&mut net, 0);
    assert_eq!(net.arcs.iter().map(|arc| arc.copy).collect::<Vec<_>>(), [0, 0, 1, 1]);
    delete(&mut net, &Element::Spot(Spot { node: Node::Place(0), copy: 1 }).into());
    assert_eq!(net, before);
}

#[test]
fn nodes_are_aligned_and_spread_evenly() {
    let mut net = placed("a=0 b=0 c=0", &[("a", 0.0, 10.0), ("b", 300.0, 50.0), ("c", 20.0, 30.0)]);
    let all = select(&net, &["a", "b", "c"]);
    align(&mut net, &all, Axis::Vertical, Side::End);
    distribute(&mut net, &all, Axis::Horizontal);
    assert_eq!(net, placed("a=0 b=0 c=0", &[("a", 0.0, 50.0), ("b", 300.0, 50.0), ("c", 150.0, 50.0)]));
}

#[test]
fn an_edit_that_is_idle_or_invalid_leaves_no_step() {
    let mut editor = Editor::new(sketch("a=1/1"));
    editor.edit(|net| net.places[0].tokens = 1).unwrap();
    editor.edit(|net| net.places[0].tokens = 2).unwrap_err();
    assert_eq!((editor.can_undo(), editor.revision(), editor.net().places[0].tokens), (false, 0, 1));
}

#[test]
fn the_selection_follows_a_node_when_positions_shift() {
    let mut editor = Editor::new(sketch("a=0 b=0"));
    editor.select(Node::Place(1));
    editor.edit(|net| _ = net.places.remove(0)).unwrap();
    assert_eq!(editor.selection().nodes(), [Node::Place(0)]);
    editor.undo();
    assert_eq!(editor.selection().nodes(), [Node::Place(1)]);
}
