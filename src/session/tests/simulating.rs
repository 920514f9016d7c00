use super::page::Page;
use crate::net::{Net, Time};
use crate::schedule::closed_loop::{PolicyReport, Response};
use crate::schedule::{Method, Options};
use crate::service::Request;
use crate::session::base::{Device, PageMessage};
use crate::session::run::{PlaybackMessage, RunMessage};
use crate::session::simulation::{Contender, SimulationMessage, Study};
use crate::testing::placed;
use crate::timed::{Cursor, TransitionIx};

const FAIL: TransitionIx = TransitionIx(0);

/// Job a should go first on the mill, unless the saw breaks down.
fn two_jobs() -> Net {
    placed(
        "fail~0.3: sawing -> down; mend@9: down -> sawing; sawing=1 b=1 mill=1; target a3=1 b1=1
        saw@2: sawing -> a1; a_on: a1 mill -> milling; a_mill@3: milling -> a2 mill; paint@9: a2 -> a3
        b_on: b mill -> boring; b_mill@10: boring -> b1 mill",
        &[],
    )
}

fn start(cores: u64) -> Page {
    let mut page = Page::with_net(two_jobs());
    page.send(PageMessage::RunsOn(Device { cores, ..Device::default() }));
    page.work();
    page.send(SimulationMessage::SetRuns(Some(60)));
    page.send(SimulationMessage::Start);
    page
}

fn study(page: &Page) -> &Study {
    page.session.simulation.study.as_ref().unwrap()
}

#[test]
fn the_figures_are_the_same_for_any_number_of_workers() {
    let [one, five] = [1, 5].map(|cores| {
        let mut page = start(cores);
        page.work();
        assert!(!study(&page).is_running());
        (
            study(&page).lanes().map(|lane| lane.report.clone()).collect::<Vec<PolicyReport>>(),
            study(&page).verdict.clone(),
        )
    });
    assert_eq!(one, five);
    assert_eq!(one.0.iter().map(|report| report.tally.runs()).collect::<Vec<_>>(), [60, 60, 60, 0]);
    assert!(one.0[3].refusal.is_some() && one.0[0].tally.mean() < one.0[1].tally.mean());
}

#[test]
fn a_policy_that_never_answers_holds_up_no_other() {
    let mut page = start(1);
    let is_mpc = |request: &Request| matches!(request, Request::Simulate(job) if job.trial.options.uses_mpc());
    page.jobs.retain(|job| !is_mpc(&job.1));
    page.work();
    assert!(study(&page).is_running() && study(&page).progress() == (120, 180));
    assert!(study(&page).verdict.as_ref().unwrap().starts_with("Refined is better than keeping the order"));
    page.send(SimulationMessage::Cancel);
    assert!(!study(&page).is_running() && study(&page).progress().0 == 120);
}

#[test]
fn the_worst_run_of_each_policy_plays_again() {
    let mut page = start(2);
    page.work();
    for contender in [Contender::Refined, Contender::KeepOrder, Contender::Mpc] {
        let (makespan, number) = study(&page).lane(contender).report.tally.percentile(100).unwrap();
        page.send(SimulationMessage::Choose(contender));
        page.ask(SimulationMessage::Play { number, title: "The slowest run" });
        assert_eq!(page.makespan(), Some(makespan.as_f64()));
    }
}

#[test]
fn an_edit_ends_the_study_and_late_replies_change_nothing() {
    let mut page = start(2);
    page.edit(|net| net.transitions[1].delay = Time(1));
    page.work();
    assert!(!study(&page).is_running() && study(&page).progress().0 == 0);
}

#[test]
fn a_click_starts_from_the_plan_on_screen_and_a_second_click_from_the_new_one() {
    let mut page = Page::with_net(two_jobs());
    page.send(RunMessage::SetOptions(Options { method: Method::Refined, ..Options::default() }));
    page.run();
    let mut strike = |date: f64| {
        let cursor = Cursor::at_date(&page.played().unwrap().trajectory.firings, Time::from_f64(date));
        page.send(PlaybackMessage::MoveTo(cursor));
        page.ask(PlaybackMessage::Disturb(FAIL));
        page.played().unwrap()
    };
    assert_eq!(strike(1.0).responses(), ["The controller moved 1 step, 1 sooner than waiting."]);
    let twice = strike(11.0);
    assert_eq!((twice.replans.len(), &twice.replans[2].response), (3, &Response::KeptOrder));
    assert_eq!(twice.responses(), ["The controller kept the order."]);
}
