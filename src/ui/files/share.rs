//! Share links: the dialog that makes one, and opening the one in the page's address.

use gloo::events::EventListener;
use gloo::utils::window;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::clipboard;
use super::open::{self, Source};
use crate::formats::link::Opening;
use crate::net::words::grouped;
use crate::picture::svg::escape;
use crate::service::{Failure, LinkJob};
use crate::ui::store::{self, use_part, use_store};
use crate::ui::widgets::{checkbox, problems, progress};
use crate::ui::worker::{self, Ticket};
use crate::ui::workspace::{self, Mode, Workspace};
use crate::ui::{browser, dialog, features, run};

/// Mail and chat programs often cut a longer link, and browsers refuse one that is far longer.
const SAFE_LENGTH: usize = 8000;
const LONGEST_LINK: usize = 1_000_000;

#[derive(Default)]
struct Share {
    opening: Opening,
    work: Option<Ticket>,
    data: Option<Result<String, Failure>>,
    status: &'static str,
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

pub fn listen() {
    // Before any other feature starts, so that none stores anything.
    if Opening::of(&fragment()).is_some_and(|opening| opening.read_only) {
        Mode::ReadOnly.enter();
    }
    let on_change = |_: &Event| match Opening::of(&fragment()) {
        Some(opening) if opening.read_only != (Mode::current() == Mode::ReadOnly) => drop(window().location().reload()),
        _ => drop(open_from_address()),
    };
    EventListener::new(&window(), "hashchange", on_change).forget();
}

pub fn open_from_address() -> bool {
    let fragment = fragment();
    let Some(opening) = Opening::of(&fragment) else { return false };
    if !opening.read_only {
        browser::clear_address();
    }
    open::open(Source::Link(opening), fragment.into_bytes());
    true
}

/// After a link that did not open, the page starts as it would have without one.
pub fn fall_back() {
    let has_net = store::read(|workspace: &Workspace| workspace.opened > 0);
    if !has_net && Mode::current() != Mode::ReadOnly && !features::ALL.iter().any(|feature| (feature.reopen)()) {
        workspace::open_first_example();
    }
}

/// From the read-only form to a copy that can be edited.
#[function_component]
pub fn WayOut() -> Html {
    use_part(|workspace: &Workspace| workspace.opened);
    if use_part(|mode: &Mode| *mode) != Mode::ReadOnly {
        return Html::default();
    }
    html! { <a href={Opening::editable(&fragment())} target="_blank" rel="noopener">{"Edit a copy"}</a> }
}

pub fn start() {
    let job = LinkJob { net: (*workspace::net()).clone(), options: run::options() };
    let ticket = worker::ask(job, drop, |data| store::update(|share: &mut Share| share.data = Some(data)));
    let opening = Opening { run: run::current().is_some(), read_only: false };
    let fresh = Share { opening, work: Some(ticket), ..Share::default() };
    let _old = store::update(|share: &mut Share| std::mem::replace(share, fresh));
    dialog::open("Share", html! { <Dialog /> });
}

fn switch(label: &'static str, on: bool, field: fn(&mut Opening) -> &mut bool) -> Html {
    let set = move |on| store::update(|share: &mut Share| (*field(&mut share.opening), share.status) = (on, ""));
    checkbox(label, on, set.into())
}

fn copyable(label: &'static str, action: &'static str, class: &'static str, text: String) -> Html {
    let value = text.clone();
    let onclick =
        move |_| clipboard::copy_text(&text, |status| store::update(|share: &mut Share| share.status = status));
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    html! {
        <div class="copyable">
            <input aria-label={label} readonly=true {value} {onfocus} />
            <button {class} {onclick}>{action}</button>
        </div>
    }
}

fn links(opening: Opening, data: &str) -> Html {
    let location = window().location();
    let page = location.origin().unwrap_or_default() + &location.pathname().unwrap_or_default();
    let link = page + &opening.fragment(data);
    if link.len() > LONGEST_LINK {
        return problems(&["This net is too large for a link. Send it as a file: File, Save as a file.".into()]);
    }
    let title = escape(&format!("PetriPilot: {}", workspace::net().name));
    let frame = format!(r#"<iframe src="{}" title="{title}" width="100%" height="640"></iframe>"#, escape(&link));
    let length = grouped(link.len() as u64);
    let caution = format!("This link has {length} letters, and mail or chat may cut it off. A file is safer.");
    html! {
        <>
            if link.len() > SAFE_LENGTH {
                <p class="card warning">{caution}</p>
            }
            {copyable("Link", "Copy link", "primary", link)}
            if opening.read_only {
                {copyable("HTML for a course page", "Copy HTML", "", frame)}
            }
        </>
    }
}

#[function_component]
fn Dialog() -> Html {
    use_store::<Share>();
    use_effect_with((), |()| || drop(store::update(|share: &mut Share| share.work.take())));
    store::read(|share: &Share| {
        let links = match &share.data {
            Some(Ok(data)) => links(share.opening, data),
            Some(Err(failure)) => problems(&failure.0),
            None => progress("Making the link…".into(), None, dialog::close),
        };
        html! {
            <div class="stack share">
                <p>{"The link holds the net as it is now, with the options of the run. No server sees it, and whoever \
                     opens it gets a copy of their own."}</p>
                <div>
                    {switch("Go straight to the result", share.opening.run, |opening| &mut opening.run)}
                    {switch("Read-only, to embed in a course page", share.opening.read_only, |opening| &mut opening.read_only)}
                </div>
                {links}
                <p role="status">{share.status}</p>
            </div>
        }
    })
}
