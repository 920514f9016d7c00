use super::page::Page;
use crate::session::base::Mode;
use crate::session::teach::{Panel, StepStatus, TeachMessage};

#[test]
fn a_clicker_walks_a_lesson_and_no_result_shows_while_a_question_is_open() {
    let mut page = Page::with_example("fast-or-safe");
    page.run();
    page.ask(TeachMessage::Begin(0));
    page.send(TeachMessage::Present);
    let (mut questions, mut runs) = (0, 0);
    while page.session.teaching.panel == Panel::Lesson {
        let attempt = &page.session.teaching.attempt;
        assert!(matches!(attempt.status, StepStatus::Ready(_)) && !(attempt.is_asking() && page.played().is_some()));
        questions += usize::from(attempt.is_asking());
        runs += usize::from(page.played().is_some());
        page.ask(TeachMessage::Forward);
    }
    assert!(questions > 0 && runs > 0 && page.session.cx.mode == Mode::Presenting);
}

#[test]
fn an_edit_voids_the_step() {
    let mut page = Page::with_example("fast-or-safe");
    page.send(TeachMessage::Begin(0));
    page.edit(|net| net.places[0].tokens += 1);
    page.work();
    assert!(matches!(page.session.teaching.attempt.status, StepStatus::Outdated));
}
