use super::page::Page;
use crate::formats::Role;
use crate::session::base::{Dialog, PageMessage};
use crate::session::files::{IntakeMessage, RoutingMessage, Source};

fn read(text: &str) -> IntakeMessage {
    IntakeMessage::Read(Source::File("shop.txt".into()), text.into())
}

const JOB_SHOP: &str = "2 2\n0 3 1 2\n1 4 0 1\n";

#[test]
fn the_notice_of_an_import_goes_with_its_net() {
    let mut page = Page::with_example("fast-or-safe");
    page.ask(read(JOB_SHOP));
    page.edit(|net| net.notes.push('!'));
    assert_eq!(page.notices(), ["Opened “shop.txt”."]);
    page.send(PageMessage::OpenExample("deadlock".into()));
    assert!(page.notices().is_empty());
}

#[test]
fn of_two_files_the_later_one_opens_and_a_bad_one_harms_nothing() {
    let mut page = Page::with_example("fast-or-safe");
    let example = page.session.cx.revision();
    page.send(read(JOB_SHOP));
    page.ask(read("<pnml"));
    assert!(page.session.cx.is_current(&example));
    assert_eq!(page.notices(), ["Could not open “shop.txt”."]);
}

#[test]
fn a_table_becomes_a_net_only_as_it_was_last_typed() {
    let mut page = Page::with_example("fast-or-safe");
    page.ask(read("job,step,machine,time\nA,1,Mill,3\n"));
    assert!(page.session.cx.is_open(Dialog::Routing) && page.session.intake.routing.is_ready());
    page.send(IntakeMessage::Routing(RoutingMessage::SetText("job,step,machine,time\nA,1,Mill,7\n".into())));
    assert!(!page.session.intake.routing.is_ready());
    page.wait();
    page.send(IntakeMessage::MakeNet);
    page.run();
    assert_eq!((page.makespan(), page.session.cx.panes.dialog), (Some(7.0), None));
}

#[test]
fn a_table_that_was_refused_is_put_right_in_its_preview() {
    let mut page = Page::with_example("fast-or-safe");
    page.ask(read("job,step,machine,Tijd\nA,1,Mill,3\n"));
    assert!(page.session.cx.is_open(Dialog::Routing) && !page.session.intake.routing.is_ready());
    page.ask(IntakeMessage::Routing(RoutingMessage::SetRole(3, Role::Time)));
    assert!(page.session.intake.routing.is_ready());
    page.send(IntakeMessage::Routing(RoutingMessage::SetText("job,step,machine,time\nA,1,Mill,7\n".into())));
    page.wait();
    assert!(page.session.intake.routing.is_ready(), "the role of a header that is gone is forgotten");
}

#[test]
fn one_of_several_shops_is_picked_in_the_preview() {
    let mut page = Page::with_example("fast-or-safe");
    page.ask(read(&format!("instance a\n1 1\n0 2\ninstance b\n{JOB_SHOP}")));
    page.ask(IntakeMessage::Routing(RoutingMessage::Pick(1)));
    page.send(IntakeMessage::MakeNet);
    page.run();
    assert_eq!((page.makespan(), page.notices().len()), (Some(6.0), 0));
}
