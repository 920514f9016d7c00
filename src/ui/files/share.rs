//! Share links: the dialog that makes one, and opening the one in the page's address.

use gloo::events::EventListener;
use gloo::utils::window;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::clipboard;
use crate::formats::link::{Opening, Packed};
use crate::net::words::grouped;
use crate::picture::svg::escape;
use crate::session::base::{Mode, PageMessage};
use crate::session::files::{IntakeMessage, ShareMessage, Source};
use crate::ui::browser;
use crate::ui::link::{self, read, send, use_part, use_session};
use crate::ui::widgets::{checkbox, problems, progress};

/// Chat programs cut a link of this length, and browsers refuse one that is far longer.
const RISKY_LENGTH: usize = 2000;
const LONGEST_LINK: usize = 1_000_000;

/// Shows how copying went.
type Tell = Callback<&'static str>;

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

pub fn listen() {
    // Before any net is opened, so that none is stored.
    if Opening::of(&fragment()).is_some_and(|opening| opening.read_only) {
        send(PageMessage::Enter(Mode::ReadOnly));
    }
    let on_change = |_: &Event| match Opening::of(&fragment()) {
        Some(opening) if opening.read_only != read(|session| session.cx.mode == Mode::ReadOnly) => {
            drop(window().location().reload())
        }
        _ => drop(open_link()),
    };
    EventListener::new(&window(), "hashchange", on_change).forget();
}

pub fn has_link() -> bool {
    Opening::of(&fragment()).is_some()
}

/// Opens the net in the page's address, and says whether there is one.
pub fn open_link() -> bool {
    let fragment = fragment();
    let Some(opening) = Opening::of(&fragment) else { return false };
    if !opening.read_only {
        browser::clear_address();
    }
    send(IntakeMessage::Read(Source::Link(opening), fragment.into_bytes()));
    true
}

/// From the read-only form to a copy that can be edited.
#[function_component]
pub fn WayOut() -> Html {
    if use_part(|session| (session.cx.mode, session.cx.workspace.opened)).0 != Mode::ReadOnly {
        return Html::default();
    }
    html! { <a href={Opening::editable(&fragment())} target="_blank" rel="noopener">{"Edit a copy"}</a> }
}

fn copyable(label: &'static str, action: &'static str, class: &'static str, text: String, tell: &Tell) -> Html {
    let (value, tell) = (text.clone(), tell.clone());
    let onclick = move |_| clipboard::copy_text(&text, tell.clone());
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    html! {
        <div class="copyable">
            <input aria-label={label} readonly=true {value} {onfocus} />
            <button {class} {onclick}>{action}</button>
        </div>
    }
}

fn links(opening: Opening, data: &Packed, tell: &Tell) -> Html {
    let location = window().location();
    let page = location.origin().unwrap_or_default() + &location.pathname().unwrap_or_default();
    let link = page + &opening.fragment(data);
    if link.len() > LONGEST_LINK {
        return problems(&["This net is too large for a link. Send it as a file: File, Save as a file.".into()]);
    }
    let title = escape(&format!("PetriPilot: {}", link::net().name));
    let frame = format!(
        r#"<iframe src="{}" title="{title}" width="100%" height="640" allow="clipboard-write; fullscreen"></iframe>"#,
        escape(&link)
    );
    let length = grouped(link.len() as u64);
    let caution = format!("This link has {length} characters, and mail or chat may cut it off. A file is safer.");
    html! {
        <>
            if link.len() >= RISKY_LENGTH {
                <p class="card warning">{caution}</p>
            }
            {copyable("Link", "Copy link", "primary", link, tell)}
            if opening.read_only {
                {copyable("HTML for a course page", "Copy HTML", "", frame, tell)}
            }
        </>
    }
}

#[function_component]
pub fn ShareDialog() -> Html {
    use_session();
    let status = use_state(|| "");
    let tell = status.setter().to_callback();
    read(|session| {
        let opening = session.share.opening;
        let links = match session.share.data.outcome() {
            Some(Ok(data)) => links(opening, data, &tell),
            Some(Err(failure)) => problems(&failure.0),
            None => progress("Making the link…".into(), None, || send(PageMessage::CloseDialog)),
        };
        let switch = |label: &'static str, field: fn(&mut Opening) -> &mut bool| {
            let (mut switched, tell) = (opening, tell.clone());
            let is_on = *field(&mut switched);
            *field(&mut switched) = !is_on;
            let set = move |_| {
                tell.emit("");
                send(ShareMessage::SetOpening(switched));
            };
            checkbox(label, is_on, set.into())
        };
        html! {
            <div class="stack share">
                <p>{"The link holds the net as it is now, with the run on screen and its options. No server sees it, and whoever \
                     opens it gets a copy of their own."}</p>
                <div>
                    {switch("Go straight to the result", |opening| &mut opening.run)}
                    {switch("Read-only, to embed in a course page", |opening| &mut opening.read_only)}
                </div>
                {links}
                <p role="status">{*status}</p>
            </div>
        }
    })
}
