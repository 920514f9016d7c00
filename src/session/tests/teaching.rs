use super::page::Page;
use crate::net::Point;
use crate::net::metrics::LABEL_SIZE;
use crate::session::base::Mode;
use crate::session::canvas::CanvasMessage;
use crate::session::run::PlaybackMessage;
use crate::session::teach::presenting::failures;
use crate::session::teach::{Panel, StepStatus, TeachMessage, Teaching, next_lesson};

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

fn presenting(example: &str) -> Page {
    let mut page = Page::with_example(example);
    page.send(TeachMessage::Present);
    while failures(&page.session.cx).is_empty() {
        page.ask(TeachMessage::Forward);
    }
    page
}

#[test]
fn a_failure_pauses_on_the_broken_state_and_the_next_key_plays_the_recovery() {
    let mut page = presenting("breakdown");
    let plan = page.makespan();
    page.ask(TeachMessage::Fail);
    page.ask(TeachMessage::Back);
    assert_eq!(page.makespan(), plan, "the key for back takes the failure back");
    page.ask(TeachMessage::Fail);
    let jammed = page.session.cx.net().places.iter().position(|place| place.id == "jammed").unwrap();
    assert_eq!(page.session.cx.stage.overlay.marking.as_ref().unwrap()[jammed], 1);
    assert!(!page.session.runs.playback.is_playing);
    page.ask(TeachMessage::Forward);
    assert!(page.session.runs.playback.is_playing && page.makespan() > plan);
}

#[test]
fn the_next_key_lets_a_repair_come_by_chance() {
    let mut page = presenting("breakdown");
    page.ask(PlaybackMessage::Disturb(failures(&page.session.cx)[1]));
    assert!(!page.played().unwrap().reaches_target());
    page.ask(TeachMessage::Forward);
    assert!(page.played().unwrap().reaches_target() && page.session.runs.playback.is_playing);
}

#[test]
fn the_charts_come_one_by_one() {
    let mut page = presenting("fast-or-safe");
    let titles = [(); 5].map(|()| {
        page.send(TeachMessage::NextChart);
        page.session.teaching.chart.title(&page.session.cx)
    });
    assert_eq!(titles, ["Trajectory", "State space", "Look-ahead", "No chart", "Gantt chart"]);
}

#[test]
fn a_finished_lesson_offers_the_next() {
    let mut page = Page::with_example("shared-machine");
    page.ask(TeachMessage::Begin(usize::MAX));
    page.send(TeachMessage::Next);
    let next = next_lesson(page.session.cx.net()).unwrap();
    assert!(page.notices()[0].contains(&next.name) && next.find("ladder").is_some());
    page.ask(TeachMessage::NextLesson);
    let Teaching { panel, attempt, .. } = &page.session.teaching;
    assert!(*panel == Panel::Lesson && attempt.position == 0 && matches!(attempt.status, StepStatus::Ready(_)));
    assert_eq!((&page.session.cx.net().name, page.notices().len()), (&next.name, 0));
}

#[test]
fn run_and_presenting_keep_the_words_readable_on_a_phone() {
    let mut page = Page::with_example("cell");
    let (size, none) = (Point::new(390.0, 300.0), Point::default());
    page.send(CanvasMessage::Resize { size, tool_bar: none, view_bar: none });
    let pixels = |page: &Page| (page.session.canvas.board.view.zoom * LABEL_SIZE) as u32;
    assert!(pixels(&page) < 6);
    page.run();
    assert_eq!(pixels(&page), 10);
    page.send(TeachMessage::Present);
    assert_eq!(pixels(&page), 14);
    page.send(TeachMessage::StopPresenting);
    assert_eq!(pixels(&page), 10);
}

#[test]
fn a_move_makes_and_mends_the_problem_of_two_nodes_on_one_spot() {
    let mut page = Page::with_example("fast-or-safe");
    page.edit(|net| net.places[0].position = net.places[1].position);
    assert_eq!(page.session.problems.list.len(), 1);
    page.send(CanvasMessage::Undo);
    assert_eq!(page.session.problems.list, []);
}
