//! Offers a new release, once `static/offline/register.js` says that it has been downloaded whole.

use std::rc::Rc;

use gloo::events::EventListener;
use gloo::utils::{document_element, window};
use web_sys::Event;

use crate::ui::notice::{self, Notice};
use crate::ui::workspace::Mode;

pub fn listen() {
    EventListener::new(&window(), "release-ready", |_| offer()).forget();
    offer();
}

fn offer() {
    if document_element().has_attribute("data-release-ready") && Mode::current().can_edit() {
        let take = || drop(Event::new("release-wanted").map(|event| window().dispatch_event(&event)));
        let title = "A new version of PetriPilot is ready.".into();
        notice::show(Notice { title, actions: vec![("Reload", Rc::new(take))], ..Notice::default() });
    }
}
