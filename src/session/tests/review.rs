use super::page::Page;
use crate::formats::link::Opening;
use crate::net::{Net, Time, layout};
use crate::schedule::{Objective, Options};
use crate::session::base::{Effect, Offer, PageMessage};
use crate::session::files::{ExportMessage, IntakeMessage, ShareMessage, Source};
use crate::session::problems::ProblemsMessage;
use crate::session::review::{CompareMessage, ReportMessage};
use crate::session::run::{PlaybackMessage, RunMessage};
use crate::testing::sketch;
use crate::timed::{Cursor, TransitionIx};

fn page_with(text: &str) -> Page {
    let mut net = sketch(text);
    layout::complete(&mut net);
    Page::with_net(net)
}

fn compare(page: &mut Page) -> (String, bool) {
    page.send(CompareMessage::Open);
    page.ask(CompareMessage::SetWidth(800.0));
    comparison(page)
}

fn comparison(page: &Page) -> (String, bool) {
    let compared = page.session.comparison.table.outcome().unwrap().unwrap();
    (compared.html.replace('\n', ""), compared.is_open)
}

/// The link that the Share dialog offers.
fn link(page: &mut Page) -> String {
    page.ask(ShareMessage::Open);
    page.session.share.opening.fragment(page.session.share.data.outcome().unwrap().unwrap())
}

fn open_link(link: &str) -> Page {
    let mut page = page_with("a=1");
    page.ask(IntakeMessage::Read(Source::Link(Opening::of(link).unwrap()), link.into()));
    page
}

fn disturbed_page() -> Page {
    let mut page = page_with("a=1; work@5: a -> b; fail~0.1: a -> down; mend@2: down -> a; target b=1");
    page.run();
    page.send(PlaybackMessage::MoveTo(Cursor { now: Time::from_f64(3.0), ..Cursor::default() }));
    page.ask(PlaybackMessage::Disturb(TransitionIx(1)));
    assert_eq!(page.makespan(), Some(10.0));
    page
}

#[test]
fn a_token_added_by_hand_offers_the_split_which_compare_lists_as_one_change() {
    let mut page = page_with("m=1 a=2 b=1; s@4: a m -> done m; t@4: b m -> done m; target done=3");
    page.run();
    page.send(CompareMessage::Pin);
    page.edit(|net| net.places[0].tokens = 2);
    let offers = |page: &Page| page.session.cx.notices.shown().flat_map(|it| it.1.offers.clone()).collect::<Vec<_>>();
    assert_eq!(offers(&page), [Offer::SplitPool(0)]);
    page.ask(ProblemsMessage::SplitAndRun(0));
    assert_eq!((page.makespan(), offers(&page)), (Some(8.0), Vec::new()));
    let (html, is_open) = compare(&mut page);
    assert!(html.contains("A second “m”: 12 to 8.") && html.matches("<li>").count() == 2 && !is_open, "{html:.900}");
}

#[test]
fn improving_both_settles_a_comparison_and_keeps_the_better_pin() {
    let mut page = page_with("a=2; slow@9: a -> b; fast@4: a -> b; target b=2");
    page.run();
    page.send(CompareMessage::Pin);
    page.edit(|net| (net.variants[0].sequence, net.transitions[1].delay) = (vec!["slow".into(); 2], Time(5_000_000)));
    page.run();
    let (html, is_open) = compare(&mut page);
    assert!(is_open && html.contains("9 to 5.") && html.contains("may yet reach 4"), "{html:.900}");
    page.ask(CompareMessage::Improve);
    let (html, is_open) = comparison(&page);
    assert!(!is_open && html.contains("4 to 5.") && html.contains("Both are proven optimal."), "{html:.900}");
    assert_eq!(page.session.cx.net().variants[0].method, "Best found");
}

#[test]
fn after_a_breakdown_the_export_the_report_and_the_link_show_it() {
    let mut page = disturbed_page();
    page.send(ExportMessage::Open(None));
    page.ask(ExportMessage::Choose { subject: 1, format: 1 });
    let chart = &page.session.export.file.outcome().unwrap().unwrap().text;
    assert!(chart.contains("fail happened at 3") && chart.contains("old plan"));
    page.send(PageMessage::CloseDialog);

    page.ask(ReportMessage::Write(None, Vec::new()));
    let is_report = |effect: &Effect| matches!(effect, Effect::Download { text, .. } if text.contains("disturbed (fail at 3), and reaches the target at 10."));
    assert!(page.effects.iter().any(is_report));

    let link = link(&mut page);
    let mut other = open_link(&link);
    assert_eq!(other.played().unwrap().trajectory, page.played().unwrap().trajectory);
    other.send(PlaybackMessage::TakeBack);
    assert_eq!(other.makespan(), Some(5.0));
}

#[test]
fn a_stored_link_with_a_run_opens_and_a_damaged_run_leaves_the_net() {
    let link = include_str!("../../../tests/fixtures/formats/link-version-1-with-run.txt");
    assert_eq!(open_link(link).makespan(), Some(10.0));
    let damaged = open_link(&link.replace("&shown=eJ", "&shown=eK"));
    assert_eq!(
        (damaged.notices(), damaged.session.cx.net().places.len()),
        (vec!["The run in the link cannot be shown."], 3)
    );
}

#[test]
fn a_link_holds_firings_only_where_a_run_would_not_repeat_them() {
    let mut page = disturbed_page();
    page.send(PlaybackMessage::TakeBack);
    assert!(!link(&mut page).contains("&shown="));
}

#[test]
fn the_objective_lapses_with_the_last_due_date() {
    let mut page = page_with("a=1; t@1: a -> b; target b=1; due b=1");
    page.send(RunMessage::SetOptions(Options { objective: Objective::Lateness, ..Options::default() }));
    assert_eq!(page.session.runs.options.objective, Objective::Lateness);
    page.edit(|net: &mut Net| net.places[1].due = None);
    assert_eq!(page.session.runs.options.objective, Objective::Makespan);
}
