use super::page::Page;
use crate::net::Node;
use crate::session::canvas::CanvasMessage;
use crate::session::commands::{self, CommandId};
use crate::session::teach::TeachMessage;

fn id(page: &Page, chord: &str, on_canvas: bool) -> Option<CommandId> {
    commands::for_keys(&page.session, chord, on_canvas).map(|command| command.id)
}

#[test]
fn a_key_means_what_the_mode_and_the_focus_allow() {
    let mut page = Page::with_example("fast-or-safe");
    assert_eq!(id(&page, "Delete", true), None);
    page.send(CanvasMessage::Reveal(vec![Node::Place(0)]));
    assert_eq!(id(&page, "Delete", true), Some(CommandId::Delete));
    assert_eq!([true, false].map(|focus| id(&page, "ArrowUp", focus)), [Some(CommandId::Nudge), None]);
    let before = page.session.cx.net().places[0].position.unwrap();
    page.send(CommandId::Nudge.row().message_for(&page.session, "ArrowUp"));
    assert!(page.session.cx.net().places[0].position.unwrap().y < before.y);
    page.send(TeachMessage::Present);
    assert_eq!([id(&page, "Delete", true), id(&page, "ArrowUp", true)], [None, Some(CommandId::PresentBack)]);
}

#[test]
fn any_commands_in_any_order_leave_the_stage_fit_for_the_net() {
    // These take long, and have stories of their own.
    let is_quick = |id| !matches!(id, CommandId::Report | CommandId::Improve | CommandId::Tradeoff);
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..6 {
        let mut page = Page::with_example("fast-or-safe");
        for _ in 0..80 {
            let enabled = commands::ALL.iter().filter(|it| is_quick(it.id) && it.is_enabled(&page.session, true));
            let command = random.choice(enabled.collect::<Vec<_>>()).unwrap();
            page.send((command.message)(&page.session));
            page.jobs.retain(|job| !page.cancelled.contains(&job.0));
            if random.bool() {
                page.work();
            }
            let cx = &page.session.cx;
            let (overlay, net) = (&cx.stage.overlay, cx.net());
            assert!(overlay.marking.iter().all(|marking| marking.len() == net.places.len()), "{}", command.label);
            assert!(overlay.lit.iter().all(|lit| net.nodes().any(|node| node == *lit)), "{}", command.label);
        }
    }
}
