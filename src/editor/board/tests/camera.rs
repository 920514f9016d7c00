use super::*;
use crate::net::Node;
use crate::picture::net::Overlay;

fn on_a_phone() -> User {
    let spots = [("a", 0.0, 0.0), ("s", 400.0, 0.0), ("b", 800.0, 0.0), ("t", 1200.0, 300.0), ("c", 1300.0, 600.0)];
    let mut user = User::with(placed("a=1; s: a -> b; t: b -> c", &spots));
    user.board.resize(Point::new(390.0, 300.0), 0.0);
    user.board.fit();
    user
}

fn sees(user: &User, id: &str) -> bool {
    user.board.view.shows(user.board.scene().extent(user.net().find(id).unwrap().into()).unwrap())
}

fn marked(marking: [u32; 3]) -> Overlay {
    Overlay { marking: Some(marking.into()), ..Overlay::default() }
}

#[test]
fn a_net_that_cannot_fit_stays_readable_and_the_view_follows_its_tokens() {
    let mut user = on_a_phone();
    user.board.keep_readable(10.0);
    for (marking, id) in [([1, 0, 0], "a"), ([0, 1, 0], "b"), ([0, 0, 1], "c"), ([1, 0, 0], "a")] {
        user.board.follow(&marked(marking));
        assert!(sees(&user, id) && user.board.view.zoom * 14.0 >= 10.0, "{id}");
    }
    for frame in 0..20 {
        user.board.follow(&Overlay { firing: Some((TransitionIx(1), f64::from(frame) / 20.0)), ..marked([1, 0, 0]) });
        assert!(frame > 0 || !sees(&user, "t"), "it glides");
    }
    user.board.resize(Point::new(300.0, 200.0), 0.0);
    assert!(sees(&user, "t") && user.board.view.zoom * 14.0 >= 10.0);
    user.board.follow(&Overlay { lit: vec![Node::Place(9), Node::Transition(0)], ..marked([1, 0, 0]) });
    assert!(sees(&user, "s"));
}

#[test]
fn the_user_takes_the_view_over_by_panning_or_fitting() {
    let take_over: [fn(&mut Board); 2] = [|board| board.view.pan(Point::new(1.0, 0.0)), Board::fit];
    for take_over in take_over {
        let mut user = on_a_phone();
        user.board.keep_readable(10.0);
        take_over(&mut user.board);
        let view = user.board.view;
        user.board.follow(&marked([0, 0, 1]));
        assert_eq!(user.board.view, view);
    }
}

#[test]
fn a_net_that_fits_stays_whole_and_still() {
    let mut user = on_a_phone();
    user.board.resize(Point::new(1400.0, 800.0), 0.0);
    let origin = user.board.view.origin;
    user.board.keep_readable(10.0);
    user.board.follow(&marked([0, 0, 1]));
    assert!(user.board.view.origin == origin && sees(&user, "a") && sees(&user, "c"));
}

#[test]
fn a_drag_to_the_edge_scrolls_and_carries_the_node_along() {
    let mut user = User::with_a_chain();
    user.press((500.0, 100.0));
    user.hover((900.0, 100.0));
    assert!(!user.board.is_at_edge());
    user.hover((1000.0, 100.0));
    (0..10).for_each(|_| user.board.scroll_at_edge(0.1));
    user.release((1000.0, 100.0));
    let (x, y) = user.position("b");
    assert!(x > 1300.0 && y == 100.0 && (user.board.view.to_screen(Point::new(x, y)).x - 1000.0).abs() < 10.0);
    assert!(!user.board.is_at_edge() && user.undo_all() == 1);
}

#[test]
fn with_space_held_a_press_only_pans() {
    let mut user = User::with_a_chain();
    user.board.fireable = vec![TransitionIx(0)];
    user.hand.pans = true;
    user.click((300.0, 100.0));
    user.drag((100.0, 100.0), (150.0, 100.0));
    assert_eq!((user.board.take_signals(), user.selected().len()), (Vec::new(), 0));
    assert_eq!((user.board.view.origin, user.undo_all()), (Point::new(50.0, 0.0), 0));
}

#[test]
fn a_large_net_seen_from_near_is_drawn_around_the_view_with_every_arc_that_crosses_it() {
    let mut net = placed("a=1; t: a -> b", &[("a", 100.0, 100.0), ("t", 90_000.0, 100.0), ("b", 90_200.0, 100.0)]);
    let far = |index: u32| crate::net::Place {
        position: Some(Point::new(f64::from(index) * 80.0, 50_000.0)),
        ..crate::net::Place::new(format!("far{index}"))
    };
    net.places.extend((0..5_000).map(far));
    let mut user = User::with(net);
    user.board.view = View::default();
    let (area, scene) = (user.board.drawn_area().unwrap(), user.board.scene());
    let drawn: Vec<Element> = scene.elements().filter(|&element| scene.is_within(element, area)).collect();
    assert_eq!(drawn, [Element::Arc(0), user.net().find("a").unwrap().into()]);
    user.board.view.zoom = 0.3;
    assert_eq!(user.board.drawn_area(), None);
}
