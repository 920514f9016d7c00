use super::*;

#[test]
fn a_chain_takes_one_gesture_a_node() {
    let mut user = User::default();
    user.double_click((100.0, 100.0));
    for (step, from) in (2..).zip(["p1", "t1", "p2", "t2", "p3", "t3", "p4", "t4"]) {
        user.pull(from, (f64::from(step) * 100.0, 102.0));
    }
    assert_eq!((user.net().places.len(), user.net().transitions.len(), user.net().arcs.len()), (5, 4, 8));
    assert_eq!(user.position("p5"), (900.0, 100.0));
    assert_eq!(user.undo_all(), 9);
}

#[test]
fn a_new_node_takes_a_name_and_asks_again_for_a_taken_one() {
    let mut user = User::with_a_chain();
    user.pull("b", (700.0, 100.0));
    user.board.commit_typing(&mut user.editor, "a").unwrap_err();
    user.type_in("ship");
    assert_eq!(user.arcs()[2], "b ship 1");
    assert_eq!((user.board.field(), user.undo_all()), (None, 1));
}

#[test]
fn a_stroke_with_the_place_tool_adds_a_place() {
    let mut user = User::default();
    user.act(Action::Use(Tool::Place));
    user.drag((100.0, 100.0), (130.0, 120.0));
    assert_eq!(user.position("p1"), (100.0, 100.0));
}

#[test]
fn an_arc_between_two_places_gets_a_transition_on_a_free_spot() {
    let mut user = User::with_a_chain();
    user.pull("b", (100.0, 100.0));
    assert_eq!(user.arcs()[2..], ["b t1 1", "t1 a 1"]);
    assert_eq!(user.position("t1"), (300.0, 20.0));
}

#[test]
fn drawing_an_arc_again_raises_its_weight() {
    let mut user = User::with_a_chain();
    user.pull("a", (300.0, 100.0));
    user.act(Action::Use(Tool::Arc));
    user.drag((100.0, 100.0), (300.0, 100.0));
    user.click((100.0, 100.0));
    user.click((300.0, 100.0));
    assert_eq!(user.arcs(), ["a t 4", "t b 1"]);
}

#[test]
fn escape_aborts_every_kind_of_drag() {
    for from in [(100.0, 100.0), (200.0, 100.0), (138.0, 100.0), (20.0, 20.0)] {
        let mut user = User::with_a_chain();
        user.press(from);
        user.hover((400.0, 400.0));
        user.act(Action::Escape);
        user.release((400.0, 400.0));
        assert!(!user.editor.can_undo(), "from {from:?}");
        assert_eq!(user.board.scene().net(), user.editor.net());
        assert_eq!(user.board.selection(), user.editor.selection());
    }
}

#[test]
fn a_frame_and_shift_select_and_the_selection_moves_with_its_bends() {
    let mut user = User::with_a_chain();
    user.drag((200.0, 100.0), (200.0, 200.0));
    user.drag((20.0, 20.0), (150.0, 150.0));
    user.hand.shift = true;
    user.click((300.0, 100.0));
    user.hand.shift = false;
    assert_eq!(user.selected(), ["a", "t"]);
    user.drag((100.0, 100.0), (100.0, 300.0));
    assert_eq!([user.position("t"), user.position("b")], [(300.0, 300.0), (500.0, 100.0)]);
    assert_eq!(user.net().arcs[0].bends, [Point::new(200.0, 400.0)]);
    assert_eq!(user.undo_all(), 2);
}

#[test]
fn a_drag_reports_only_the_node_and_its_arcs() {
    let mut user = User::with_a_chain();
    let number = user.board.scene_number();
    user.press((100.0, 100.0));
    user.hover((100.0, 200.0));
    let Motion { shifted, by, reshaped } = user.board.motion().unwrap();
    assert_eq!((shifted.len(), *by, &reshaped[..]), (1, Point::new(0.0, 100.0), &[Element::Arc(0)][..]));
    assert_eq!((user.board.scene_number(), user.editor.revision()), (number, 0));
}

#[test]
fn a_node_snaps_to_a_neighbour_before_the_grid_and_alt_frees_it() {
    let mut user = User::with(placed("a=0 b=0", &[("a", 100.0, 103.0), ("b", 300.0, 300.0)]));
    user.drag((300.0, 300.0), (333.0, 108.0));
    assert_eq!(user.position("b"), (330.0, 103.0));
    user.hand.alt = true;
    user.drag((330.0, 103.0), (343.0, 106.0));
    assert_eq!(user.position("b"), (343.0, 106.0));
}

#[test]
fn zoom_and_pan_leave_no_trace_in_positions() {
    let mut user = User::with_a_chain();
    user.board.view.zoom_by(1.37, Point::new(100.0, 100.0));
    user.hand.pans = true;
    user.drag((600.0, 400.0), (650.0, 400.0));
    assert!(!user.editor.can_undo());
    user.hand = Pointer { alt: true, ..Pointer::default() };
    user.drag((150.0, 100.0), (150.0, 238.0));
    assert_eq!(user.position("a"), (100.0, 201.0));
}

#[test]
fn a_bend_goes_when_it_is_pulled_straight_or_double_clicked() {
    let mut user = User::with_a_chain();
    user.drag((200.0, 100.0), (200.0, 200.0));
    user.drag((400.0, 100.0), (400.0, 200.0));
    assert!(user.net().arcs.iter().all(|arc| arc.bends.len() == 1));
    user.drag((200.0, 200.0), (210.0, 103.0));
    user.double_click((400.0, 200.0));
    assert_eq!(user.net(), User::with_a_chain().net());
}

#[test]
fn the_label_of_the_selected_node_moves_alone() {
    let mut user = User::with_a_chain();
    user.click((100.0, 100.0));
    user.drag((100.0, 134.0), (60.0, 144.0));
    assert_eq!(
        (user.position("a"), user.net().places[0].label_offset),
        ((100.0, 100.0), Some(Point::new(-40.0, 10.0)))
    );
}

#[test]
fn a_note_exists_while_it_has_text() {
    let mut user = User::default();
    user.act(Action::Use(Tool::Note));
    user.click((50.0, 50.0));
    user.type_in("Line 1\nLine 2");
    assert_eq!(user.net().annotations[0].text, "Line 1\nLine 2");
    user.double_click((60.0, 60.0));
    user.type_in(" ");
    assert_eq!(user.net().annotations, []);
}

#[test]
fn one_click_switches_a_transition_and_the_token_tool_adds_and_takes() {
    let mut user = User::with_a_chain();
    user.click((300.0, 100.0));
    let button = user.board.switch_button().unwrap();
    user.click((button.x, button.y));
    assert!(!user.net().transitions[0].controllable);
    user.act(Action::Use(Tool::Token));
    user.double_click((500.0, 100.0));
    user.hand.shift = true;
    user.click((100.0, 100.0));
    assert_eq!((user.net().places[0].tokens, user.net().places[1].tokens), (0, 2));
}

#[test]
fn a_view_only_board_pans_and_fires_but_never_edits() {
    let mut user = User::with_a_chain();
    (user.board.is_view_only, user.board.fireable) = (true, vec![TransitionIx(0)]);
    user.click((300.0, 100.0));
    assert_eq!(user.board.take_signals(), [Signal::Fire(TransitionIx(0))]);
    user.double_click((700.0, 400.0));
    user.drag((100.0, 100.0), (100.0, 300.0));
    user.act(Action::Delete);
    assert_eq!((user.editor.can_undo(), user.board.view.origin), (false, Point::new(0.0, 200.0)));
}

#[test]
fn a_net_in_view_stays_in_view_when_the_canvas_shrinks() {
    let mut user = User::with_a_chain();
    user.board.resize(Point::new(300.0, 200.0), 80.0);
    assert!(user.board.view.shows(user.board.scene().bounds().unwrap()));
}
