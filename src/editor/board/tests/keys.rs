use super::*;

#[test]
fn a_loop_is_drawn_by_keys_alone() {
    let mut user = User::default();
    user.act(Action::Use(Tool::Place));
    user.act(Action::Enter);
    user.type_in("idle");
    user.act(Action::More);
    user.act(Action::Extend(Direction::Right));
    user.type_in("work");
    for action in [Action::Use(Tool::Arc), Action::Enter, Action::Go(Direction::Left), Action::Enter, Action::More] {
        user.act(action);
    }
    assert_eq!(user.arcs(), ["idle work 1", "work idle 2"]);
    assert_eq!(user.net().places[0].tokens, 1);
}

#[test]
fn stepping_visits_and_names_every_element() {
    let mut user = User::with_a_chain();
    let heard = [(); 6].map(|()| {
        user.act(Action::Next);
        user.board.describe_selection(0)
    });
    let starts = ["Place a", "Arc from a to t", "Place b", "Transition t", "Arc from t to b", "Place a"];
    assert!(heard.iter().zip(starts).all(|(words, start)| words.starts_with(start)), "{heard:?}");
}

#[test]
fn a_run_of_nudges_is_one_step() {
    let mut user = User::with_a_chain();
    user.click((100.0, 100.0));
    for is_fine in [false, false, true] {
        user.act(Action::Arrow { direction: Direction::Down, is_fine });
    }
    assert_eq!(user.position("a"), (100.0, 121.0));
    assert_eq!((user.undo_all(), user.position("a")), (1, (100.0, 100.0)));
}

#[test]
fn a_duplicate_lands_clear_of_the_original() {
    let mut user = User::with_a_chain();
    user.act(Action::SelectAll);
    user.act(Action::Duplicate);
    assert_eq!(user.selected(), ["a_2", "b_2", "t_2"]);
    assert_eq!(user.position("a_2"), (100.0, 180.0));
}

#[test]
fn deleting_says_which_rules_it_touches() {
    let mut user = User::with(placed("a=1; rule a <= 1", &[]));
    user.act(Action::SelectAll);
    user.act(Action::Delete);
    assert!(matches!(&user.board.take_signals()[..], [Signal::Notice(text)] if text.contains("a <= 1")));
}

#[test]
fn a_label_moves_by_keys_and_its_node_stays() {
    let mut user = User::with_a_chain();
    user.click((100.0, 100.0));
    let up = Action::Arrow { direction: Direction::Up, is_fine: false };
    [Action::GripLabel, up, up].into_iter().for_each(|action| user.act(action));
    assert_eq!((user.net().places[0].label_offset, user.position("a")), (Some(Point::new(0.0, -20.0)), (100.0, 100.0)));
    [Action::Enter, up].into_iter().for_each(|action| user.act(action));
    assert_eq!(user.position("a"), (100.0, 90.0));
    [Action::GripLabel, Action::Delete].into_iter().for_each(|action| user.act(action));
    assert_eq!((user.net().places[0].label_offset, user.undo_all()), (None, 3));
}

#[test]
fn bends_are_made_moved_and_removed_by_keys() {
    let mut user = User::with_a_chain();
    user.click((200.0, 100.0));
    let down = Action::Arrow { direction: Direction::Down, is_fine: false };
    [Action::GripBend, down, down, Action::GripBend, Action::GripBend, down].into_iter().for_each(|key| user.act(key));
    let bends = user.net().arcs[0].bends.clone();
    assert!(bends.len() == 2 && bends[0].y == 120.0 && bends[1].x > bends[0].x, "{bends:?}");
    [Action::Escape, Action::GripBend, Action::Delete].into_iter().for_each(|action| user.act(action));
    assert_eq!(user.net().arcs[0].bends, bends[1..]);
}

#[test]
fn a_duplicate_of_a_labelled_node_gets_a_suffix() {
    let mut net = placed("a=1", &[]);
    net.places[0].label = Some("Press 1".into());
    let mut user = User::with(net);
    [Action::SelectAll, Action::Duplicate, Action::Duplicate].into_iter().for_each(|action| user.act(action));
    assert_eq!(
        Vec::from_iter(user.net().places.iter().map(|place| place.name())),
        ["Press 1", "Press 1 (2)", "Press 1 (3)"]
    );
}
