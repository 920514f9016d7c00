//! Messages that appear over the canvas without taking the focus.

use gloo::file::Blob;
use yew::prelude::*;

use crate::session::base::{Dialog, Notice, NoticeId, Offer, PageMessage, Tab};
use crate::session::files::IntakeMessage;
use crate::session::problems::ProblemsMessage;
use crate::session::teach::TeachMessage;
use crate::ui::link::{read, send, use_part};
use crate::ui::widgets::{Icon, icon_button};
use crate::ui::{browser, files};

#[function_component]
pub fn NoticeHost() -> Html {
    use_part(|session| session.cx.notices.shown().map(|shown| shown.0).collect::<Vec<_>>());
    read(|session| html! { <div class="notices" aria-live="polite">{for session.cx.notices.shown().map(view)}</div> })
}

fn take_up(offer: Offer) {
    match offer {
        Offer::OpenWithNoBuffers => send(IntakeMessage::ReadWithNoBuffers),
        Offer::UseMeanDelays(ids) => send(IntakeMessage::UseMeanDelays(ids)),
        Offer::SplitPool(place) => send(ProblemsMessage::Split(place)),
        Offer::MyNets => send(PageMessage::OpenDialog(Dialog::MyNets)),
        Offer::DownloadNet => send(PageMessage::DownloadNet),
        Offer::DownloadDamaged(text) => {
            browser::download("damaged net", "json", Blob::new_with_options(text.as_str(), Some("application/json")));
        }
        Offer::ReplaceSupervisor => send(PageMessage::Show(Tab::Supervisor)),
        Offer::NextLesson => send(TeachMessage::NextLesson),
        Offer::Reload => files::reload(),
    }
}

fn view((id, notice): (NoticeId, &Notice)) -> Html {
    let button = |offer: &Offer| {
        let taken = offer.clone();
        let onclick = move |_| {
            send(PageMessage::Dismiss(id));
            take_up(taken.clone());
        };
        html! { <button {onclick}>{offer.label()}</button> }
    };
    let role = if notice.is_error { "alert" } else { "status" };
    html! {
        <div key={id.0} class={classes!("notice", notice.is_error.then_some("error"))} {role}>
            <div>
                <strong>{&notice.title}</strong>
                if !notice.details.is_empty() {
                    <ul tabindex="0">{for notice.details.iter().map(|line| html! { <li>{line}</li> })}</ul>
                }
                if !notice.offers.is_empty() {
                    <div class="row">{for notice.offers.iter().map(button)}</div>
                }
            </div>
            {icon_button(Icon::CLOSE, "Dismiss", move || send(PageMessage::Dismiss(id)))}
        </div>
    }
}
