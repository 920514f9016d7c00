use super::page::Page;
use crate::analysis::properties::Quality;
use crate::net::{Node, Point};
use crate::session::base::{PageMessage, Tab};
use crate::session::canvas::CanvasMessage;
use crate::session::supervisor::{MonitorStatus, SupervisorMessage};
use crate::session::teach::TeachMessage;
use crate::session::witness::WitnessMessage;

fn lit(page: &Page) -> Vec<&str> {
    let cx = &page.session.cx;
    cx.stage.overlay.lit.iter().map(|&node| cx.net().id(node)).collect()
}

fn supervised() -> Page {
    let mut page = Page::with_example("interlock");
    page.ask(PageMessage::Show(Tab::Supervisor));
    page.ask(SupervisorMessage::Apply);
    page
}

#[test]
fn a_witness_plays_to_its_end_lights_the_siphon_and_goes_with_its_tab() {
    let mut page = Page::with_example("deadlock");
    page.ask(PageMessage::Show(Tab::Analysis));
    let verdicts = page.session.analysis.verdicts.answer.clone().unwrap();
    let witness = verdicts.all[Quality::DeadlockFree as usize].ruling.counterexample().unwrap();
    page.send(WitnessMessage::Play(Tab::Analysis, "Deadlock", witness.clone()));
    assert!(lit(&page).is_empty());
    (0..40).for_each(|_| page.wait());
    assert_eq!(page.session.cx.stage.overlay.marking, Some(vec![0, 1, 0, 0, 1, 0, 0, 0]));
    assert_eq!(lit(&page), ["ladder", "lamp"]);
    page.send(PageMessage::CloseDock);
    assert_eq!(page.session.cx.stage.overlay, Default::default());
}

#[test]
fn the_preview_changes_nothing_and_applying_it_is_one_edit_that_keeps_the_drawing() {
    let mut page = Page::with_example("interlock");
    page.ask(PageMessage::Show(Tab::Supervisor));
    assert_eq!(lit(&page), ["shaft on lathe", "gear gripped", "clamp shaft", "pick gear"]);
    assert!(!page.session.cx.workspace.editor().can_undo());
    assert!(page.session.supervising.impact.answer.as_ref().unwrap()[1][2].starts_with("12 min"));
    page.edit(|net| net.set_position(Node::Place(0), Point::new(0.0, 120.0)));
    let before = page.session.cx.net().clone();
    page.ask(SupervisorMessage::Apply);
    let net = page.session.cx.net();
    assert_eq!((&net.places[..10], net.places[10].position.is_some()), (&before.places[..], true));
    assert_eq!(page.session.supervising.monitors, MonitorStatus::InForce);
    page.send(CanvasMessage::Undo);
    assert_eq!(*page.session.cx.net(), before);
}

#[test]
fn an_edit_outdates_the_supervisor_until_it_is_replaced() {
    let mut page = supervised();
    page.edit(|net| crate::editor::edits::rename(net, Node::Place(1), "turning").unwrap());
    assert_eq!(page.session.supervising.interlocks[0].words, "at most 2 in turning + gear gripped");
    assert!(page.notices().is_empty());
    page.edit(|net| net.places[8].tokens = 1);
    assert_eq!(page.notices(), ["The supervisor may be out of date."]);
    page.work();
    page.ask(SupervisorMessage::Apply);
    let rules: Vec<_> = page.session.cx.net().interlocks().into_iter().map(|interlock| interlock.words).collect();
    assert_eq!((rules, page.notices()), (vec!["at most 1 in turning + gear gripped".into()], Vec::new()));
}

#[test]
fn a_cancelled_search_can_be_tried_again() {
    let mut page = Page::with_example("interlock");
    page.send(PageMessage::Show(Tab::Supervisor));
    page.ask(SupervisorMessage::Cancel);
    assert!(page.session.supervising.proposal().is_none());
    page.ask(SupervisorMessage::TryAgain);
    assert_eq!(page.session.supervising.proposal().unwrap().kept, 61);
}

#[test]
fn folded_monitors_leave_the_canvas_but_not_the_net() {
    let mut page = supervised();
    let drawn = |page: &Page| page.session.canvas.board.scene().elements().count();
    let unfolded = drawn(&page);
    page.send(CanvasMessage::FoldOrUnfoldMonitors);
    assert_eq!((drawn(&page), page.session.cx.net().places.len()), (unfolded - 5, 11));
}

#[test]
fn a_lesson_adds_its_supervisor_and_takes_it_away() {
    let mut page = Page::with_example("interlock");
    for (step, places) in [(3, 11), (1, 10)] {
        page.ask(TeachMessage::Begin(step));
        assert_eq!(page.session.cx.net().places.len(), places);
        assert!(matches!(page.session.teaching.attempt.status, crate::session::teach::StepStatus::Ready(_)));
    }
}
