//! Whatever a user does, the net stays valid, survives saving, and comes back byte for byte.

use fastrand::Rng;

use super::*;
use crate::editor::edits::{Axis, NodeKind, Side};
use crate::net::{file, validate};
use crate::picture::net::{Look, draw};
use crate::testing::random_net;

const NAMES: [&str; 7] = ["a", "p1", "two words", "say \"when\"", "and", "3", ""];

fn any_action(random: &mut Rng) -> Action {
    use Action::*;
    let direction = Direction::ALL[random.usize(..4)];
    let axis = [Axis::Horizontal, Axis::Vertical][random.usize(..2)];
    let tool = [Tool::Select, Tool::Place, Tool::Transition, Tool::Arc, Tool::Token, Tool::Note][random.usize(..6)];
    let moving = [Use(tool), Enter, Escape, Go(direction), Next, Previous, SelectAll, ZoomIn, ZoomOut, Fit];
    let adding = [Add(NodeKind::Place), AddNote, Extend(direction), Rename, Delete, Duplicate, More, Fewer];
    let placing = [Arrow { direction, is_fine: false }, Align(axis, Side::Middle), Distribute(axis), ResetLabels];
    let switching = [SwitchControllable, SwitchInhibitor, Reverse, Straighten, GripLabel, GripBend];
    let sharing = [Merge, AddCopy, CopyForEachNeighbour, GatherCopies];
    random.choice([&moving[..], &adding, &placing, &switching, &sharing].concat()).unwrap()
}

/// Mostly on or near something.
fn any_point(user: &User, random: &mut Rng) -> At {
    let scene = user.board.scene();
    let extent = random.choice(scene.elements().collect::<Vec<_>>()).and_then(|element| scene.extent(element));
    let spread = [0.0, 0.0, 80.0, 600.0][random.usize(..4)];
    let near = user.board.view.to_screen(extent.unwrap_or_default().centre());
    (near.x + (random.f64() - 0.5) * spread, near.y + (random.f64() - 0.5) * spread)
}

fn do_anything(user: &mut User, random: &mut Rng) {
    let (from, to) = (any_point(user, random), any_point(user, random));
    user.hand.shift = random.u8(..4) == 0;
    match random.u8(..16) {
        0..3 => user.click(from),
        3 => user.double_click(from),
        4..7 => user.drag(from, to),
        7 => {
            user.press(from);
            user.hover(to);
            user.act(any_action(random));
            user.release(to);
        }
        8 => _ = user.board.commit_typing(&mut user.editor, NAMES[random.usize(..NAMES.len())]),
        9 if random.bool() => user.editor.undo(),
        9 => user.editor.redo(),
        10 if user.net().places.len() < 30 => {
            let part = file::read(&file::write(&user.board.copy())).unwrap().net;
            user.board.paste(&mut user.editor, part);
        }
        _ => user.act(any_action(random)),
    }
    user.board.sync(&user.editor);
}

#[test]
fn random_edits_keep_the_net_valid_and_undo_restores_its_bytes() {
    let mut steps = 0;
    for seed in 0..60 {
        let (mut random, mut net) = (Rng::with_seed(seed), random_net(seed));
        for node in net.nodes() {
            net.set_position(node, Point::new(random.f64() * 900.0, random.f64() * 500.0));
        }
        let (first, mut user) = (file::write(&net), User::with(net));
        for _ in 0..120 {
            do_anything(&mut user, &mut random);
            assert_eq!(validate(user.net()), Ok(()), "seed {seed}");
            assert_eq!(&file::read(&file::write(user.net())).unwrap().net, user.net(), "seed {seed}");
            assert_eq!(user.board.scene().net(), user.editor.net(), "seed {seed}");
            // The editor refuses an invalid net, which would hide a faulty edit. Users can only cause duplicate arcs.
            for signal in user.board.take_signals() {
                let is_expected =
                    |text: &str| ["a duplicate;", "is full", "deleted place"].iter().any(|part| text.contains(part));
                assert!(matches!(&signal, Signal::Notice(text) if is_expected(text)), "seed {seed}: {signal:?}");
            }
            let scene = user.board.scene();
            let mut shapes = user.board.marks();
            shapes.extend(user.board.selection().elements().map(|element| draw(scene, element, Look::default())));
            assert!(!crate::picture::svg::fragment(&shapes).contains("NaN"), "seed {seed}");
        }
        let (last, undone) = (file::write(user.net()), user.undo_all());
        assert_eq!(file::write(user.net()), first, "seed {seed}");
        (0..undone).for_each(|_| user.editor.redo());
        assert_eq!(file::write(user.net()), last, "seed {seed}");
        steps += undone;
    }
    assert!(steps > 1000, "only {steps} edits were made");
}
