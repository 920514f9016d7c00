//! Offers a new release, once `static/offline/register.js` says that it has been downloaded whole.

use gloo::events::EventListener;
use gloo::utils::{document_element, window};
use web_sys::Event;

use crate::session::base::{Notice, Offer, PageMessage};
use crate::ui::link::{read, send};

pub fn listen() {
    EventListener::new(&window(), "release-ready", |_| offer()).forget();
    offer();
}

fn offer() {
    if document_element().has_attribute("data-release-ready") && read(|session| session.cx.mode.can_edit()) {
        let news = Notice::new("A new version of PetriPilot is ready.");
        send(PageMessage::Notify(Notice { offers: vec![Offer::Reload], ..news }));
    }
}

pub fn reload() {
    let _ = Event::new("release-wanted").map(|event| window().dispatch_event(&event));
}
