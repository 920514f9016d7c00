use super::page::Page;
use crate::net::{Node, Point, Time};
use crate::session::base::{Effect, Owner, PageMessage, Pane, QueryStatus, Tab};
use crate::session::canvas::CanvasMessage;
use crate::session::files::{IntakeMessage, Source};
use crate::session::game::GameMessage;
use crate::session::improve::ImproveMessage;
use crate::session::mistakes::{FieldName, MistakeMessage};
use crate::session::review::CompareMessage;
use crate::session::run::{PlaybackMessage, RunMessage};
use crate::session::space::SpaceMessage;
use crate::testing::sketch;
use crate::timed::TransitionIx;

const SHOP: &str = "a=2 m=1; load: a m -> busy; work@3: busy -> done m; fail~0.1: busy -> down; \
    mend@4: down -> busy; target done=2";
const FAIL: TransitionIx = TransitionIx(2);

fn solved() -> Page {
    let mut page = Page::with_net(sketch(SHOP));
    page.run();
    assert_eq!(page.makespan(), Some(6.0));
    page
}

#[test]
fn an_edit_outdates_the_result_and_an_undo_brings_it_back() {
    let mut page = solved();
    page.edit(|net| net.places[0].position = Some(Point::new(7.0, 7.0)));
    assert_eq!(page.makespan(), Some(6.0), "the drawing does not count");
    page.edit(|net| net.transitions[1].delay = Time::from_f64(5.0));
    let session = &page.session;
    assert!(page.makespan().is_none() && session.runs.current(&session.cx).is_none());
    assert!(session.runs.playback.shown.is_some() && session.cx.stage.overlay.marking.is_none());
    page.send(CanvasMessage::Undo);
    assert_eq!(page.makespan(), Some(6.0));
    assert!(page.jobs.is_empty(), "nothing is computed again");
    page.send(CanvasMessage::Redo);
    page.run();
    assert_eq!(page.makespan(), Some(10.0));
}

#[test]
fn the_late_reply_of_a_cancelled_search_changes_nothing() {
    let mut page = Page::with_net(sketch(SHOP));
    page.send(RunMessage::Start);
    page.send(RunMessage::Cancel);
    assert_eq!(page.cancelled, [page.jobs[0].0]);
    page.work();
    assert!(page.session.runs.solved.is_none() && page.session.runs.search.is_none());
}

#[test]
fn a_result_that_comes_after_an_edit_is_out_of_date() {
    let mut page = Page::with_net(sketch(SHOP));
    page.send(RunMessage::Start);
    page.edit(|net| net.places[0].tokens = 3);
    page.work();
    assert!(page.session.runs.solved.is_some() && page.makespan().is_none());
    page.send(CanvasMessage::Undo);
    assert_eq!(page.makespan(), Some(6.0));
}

#[test]
fn opening_another_net_cancels_what_was_asked_of_the_last() {
    let mut page = solved();
    page.send(PageMessage::Show(Tab::StateSpace));
    page.send(ImproveMessage::Start);
    page.send(PlaybackMessage::Seek(1));
    page.send(PlaybackMessage::Disturb(FAIL));
    page.send(RunMessage::Start);
    let asked: Vec<_> = page.jobs.iter().map(|job| job.0).collect();
    // Even one that behaves the same.
    page.send(PageMessage::Open(sketch(SHOP).into(), Default::default()));
    assert!(asked.len() == 4 && asked.iter().all(|job| page.cancelled.contains(job)));
    page.work();
    assert!(page.session.runs.solved.is_none() && page.session.runs.playback.shown.is_none());
    assert!(page.session.space.graph.answer.is_some(), "the tab that is shown goes on with the new net");
}

#[test]
fn a_click_disturbs_the_run_and_can_be_taken_back() {
    let mut page = solved();
    let plan = page.played();
    page.send(PlaybackMessage::Seek(1));
    assert_eq!(page.session.cx.stage.overlay.fireable, [FAIL]);
    page.session.cx.stage.clicked = Some(FAIL);
    page.ask(CanvasMessage::Leave);
    assert_eq!(page.makespan(), Some(10.0));
    assert!(page.played().unwrap().before == plan && page.session.runs.playback.is_playing);
    page.send(PlaybackMessage::TakeBack);
    assert!(page.played() == plan && !page.session.runs.playback.is_playing);
    assert_eq!(page.session.runs.playback.cursor.step, 1);
}

#[test]
fn frames_play_the_run_to_its_end_and_then_stop() {
    let mut page = solved();
    let mut frames = 0;
    while page.effects.drain(..).filter(|effect| matches!(effect, Effect::Frame)).count() == 1 {
        frames += 1;
        page.send(PlaybackMessage::Frame(f64::from(frames) * 100.0));
    }
    assert_eq!(page.session.runs.playback.cursor.step, 4);
    assert!(!page.session.runs.playback.is_playing && page.jobs.is_empty());
    page.send(PageMessage::CloseDock);
    assert_eq!(page.session.runs.playback.cursor.step, 0);
}

#[test]
fn the_game_takes_the_stage_and_hands_its_moves_to_the_scheduler() {
    let mut page = solved();
    page.ask(GameMessage::BeginOrEnd);
    assert!(page.session.cx.stage.is_held_by(Owner::Game) && !page.session.runs.playback.is_playing);
    page.ask(GameMessage::Fire(TransitionIx(0)));
    page.ask(GameMessage::Fire(FAIL));
    assert!(page.session.game.game.as_ref().unwrap().turn().class.is_some());
    page.ask(GameMessage::LetSchedulerFinish);
    assert!(page.makespan() == Some(10.0) && page.session.cx.stage.is_held_by(Owner::Playback));
}

#[test]
fn an_exploration_can_be_cancelled_and_tried_again_and_ends_with_its_tab() {
    let mut page = Page::with_net(sketch(SHOP));
    page.send(PageMessage::Show(Tab::StateSpace));
    page.ask(SpaceMessage::CancelGraph);
    assert!(page.session.space.graph.status == QueryStatus::Cancelled && page.session.space.graph.answer.is_none());
    page.ask(SpaceMessage::TryAgain);
    page.send(SpaceMessage::Pick(1));
    assert!(page.session.cx.stage.is_held_by(Owner::StateSpace));
    page.send(PageMessage::CloseDock);
    assert!(page.session.cx.stage.overlay.marking.is_none() && page.session.space.graph.answer.is_none());
}

#[test]
fn a_pin_is_an_edit_that_leaves_the_result_standing() {
    let mut page = solved();
    page.send(CompareMessage::Pin);
    page.send(CompareMessage::Pin);
    assert_eq!((page.session.cx.net().variants.len(), page.makespan()), (1, Some(6.0)));
    assert_eq!(page.notices().last(), Some(&"This result is pinned already."));
    page.wait();
    assert!(page.notices().is_empty());
}

/// A job shop on which MPC is beaten.
fn refining() -> (Page, Vec<PageMessage>) {
    let mut page = Page::with_example("fast-or-safe");
    let shop = "4 3\n0 9 1 2 2 7\n1 8 2 3 0 6\n2 5 0 9 1 4\n0 1 2 8 1 9\n";
    page.ask(IntakeMessage::Read(Source::Pasted, shop.into()));
    page.session.runs.options.horizon = Some(1);
    page.send(RunMessage::Start);
    let ((job, request), mut replies) = (page.jobs.remove(0), Vec::new());
    request.serve(&mut |reply| replies.push(PageMessage::Reply(job, Ok(reply))));
    let last = replies.split_off(replies.len() - 1);
    replies.into_iter().for_each(|reply| page.send(reply));
    page.wait();
    (page, last)
}

#[test]
fn mpcs_trajectory_waits_on_screen_until_the_refined_one_plays() {
    let (mut page, answer) = refining();
    let first = page.makespan().unwrap();
    assert!(page.session.runs.search.is_some() && !page.session.runs.playback.is_playing);
    answer.into_iter().for_each(|reply| page.send(reply));
    let refined = page.makespan().unwrap();
    assert!(refined < first && page.session.runs.playback.is_playing);
    assert!(!page.session.improvement.is_offered(&page.session.cx, &page.session.runs), "it is proven");
    page.send(RunMessage::PlayTheOther);
    assert!(page.makespan() == Some(first) && page.played().unwrap().options.uses_mpc());
    page.send(RunMessage::PlayTheOther);
    assert_eq!(page.makespan(), Some(refined));
}

#[test]
fn a_trajectory_that_is_being_played_is_not_replaced() {
    let (mut page, answer) = refining();
    let first = page.played();
    page.send(PlaybackMessage::Next);
    answer.into_iter().for_each(|reply| page.send(reply));
    assert!(page.played() == first && page.session.runs.playback.cursor.step == 1);
    page.send(RunMessage::PlayTheOther);
    assert!(page.makespan().unwrap() < first.unwrap().trajectory.makespan.as_f64());
}

#[test]
fn cancelling_the_refinement_keeps_mpcs_trajectory() {
    let (mut page, answer) = refining();
    let first = page.makespan();
    page.send(RunMessage::Cancel);
    answer.into_iter().for_each(|reply| page.send(reply));
    assert!(page.makespan() == first && page.session.improvement.is_offered(&page.session.cx, &page.session.runs));
}

#[test]
fn a_refused_value_holds_run_up_once_if_its_field_never_comes_back() {
    let mut page = Page::with_net(sketch(SHOP));
    let delay = FieldName(Some(Pane::Side), "Delay".into());
    page.send(CanvasMessage::Reveal(vec![Node::Transition(1)]));
    page.send(MistakeMessage::Refused(delay.clone(), "x".into(), "Type a number.".into()));
    page.send(CanvasMessage::Reveal(vec![Node::Transition(0)]));
    page.send(MistakeMessage::Hidden(delay.clone()));
    assert!(page.session.mistakes.waiting(&page.session.cx, &delay).is_none(), "that is another node's field");
    page.run();
    assert!(page.makespan().is_none() && page.session.mistakes.waiting(&page.session.cx, &delay).is_some());
    page.run();
    assert_eq!((page.makespan(), page.notices()), (Some(6.0), vec!["“x” was not taken for Delay."]));
}
