use super::*;

fn finger(id: i32, x: f64, y: f64) -> Pointer {
    Pointer { id, at: Point::new(x, y), is_touch: true, ..Pointer::default() }
}

#[test]
fn a_second_finger_turns_a_drag_into_a_pinch() {
    let User { mut board, mut editor, .. } = User::with_a_chain();
    board.press(&mut editor, finger(1, 100.0, 100.0));
    board.move_to(finger(1, 100.0, 120.0));
    board.press(&mut editor, finger(2, 300.0, 120.0));
    board.move_to(finger(1, 50.0, 220.0));
    board.release(&mut editor, finger(2, 450.0, 220.0));
    board.release(&mut editor, finger(1, 50.0, 220.0));
    assert!((board.view.to_screen(Point::new(300.0, 120.0)) - Point::new(450.0, 220.0)).length() < 1e-6);
    assert!((board.view.zoom - 2.0).abs() < 1e-9);
    assert!(!editor.can_undo());
}

#[test]
fn only_a_press_that_stays_asks_for_the_menu() {
    let User { mut board, mut editor, .. } = User::with_a_chain();
    let press = finger(1, 100.0, 100.0);
    for (end, signals) in [(104.0, vec![Signal::Menu(press.at)]), (160.0, vec![])] {
        board.press(&mut editor, press);
        board.move_to(finger(1, end, 100.0));
        board.hold(&mut editor, press);
        board.release(&mut editor, finger(1, end, 100.0));
        assert_eq!(board.take_signals(), signals);
    }
}

#[test]
fn a_long_press_may_still_become_a_drag() {
    let mut user = User::with_a_chain();
    user.press((100.0, 100.0));
    let press = user.pointer((100.0, 100.0));
    user.board.hold(&mut user.editor, press);
    user.release((100.0, 300.0));
    assert_eq!(user.position("a"), (100.0, 300.0));
}

#[test]
fn a_finger_may_miss_a_handle_by_twenty_pixels() {
    let mut user = User::with_a_chain();
    user.hand.is_touch = true;
    user.click((500.0, 100.0));
    user.drag((550.0, 120.0), (700.0, 100.0));
    assert_eq!(user.arcs()[2], "b t1 1");
}

#[test]
fn a_resting_hand_does_not_disturb_a_pen() {
    let mut user = User::with_a_chain();
    user.press((100.0, 100.0));
    user.board.press(&mut user.editor, finger(7, 600.0, 500.0));
    user.board.release(&mut user.editor, finger(7, 650.0, 500.0));
    user.release((100.0, 300.0));
    assert_eq!(user.position("a"), (100.0, 300.0));
}
