//! The page. It draws the session, sends it messages, and carries out its effects.

mod best;
mod browser;
mod canvas;
mod charts;
mod effects;
mod files;
mod forms;
mod game;
mod keyboard;
mod library;
mod link;
mod look_ahead;
mod palette;
mod problems;
mod result;
mod review;
mod run;
mod shell;
mod simulation;
mod space;
mod structure;
mod supervisor;
mod teach;
mod transport;
mod widgets;
mod witness;
mod worker;

use crate::session::base::{Effect, PageMessage};

pub fn run_page() {
    if web_sys::window().is_none() {
        return crate::wire::run_starter();
    }
    worker::prepare();
    link::connect(effects::carry_out);
    effects::listen();
    keyboard::leave_composition_alone();
    keyboard::listen();
    library::prepare_for_crash();
    files::listen();
    wasm_bindgen_futures::spawn_local(async {
        library::start().await;
        show_first_net();
    });
}

fn show_first_net() {
    if let Some(id) = browser::query("example").filter(|_| !files::has_link()) {
        browser::clear_address();
        link::send(PageMessage::OpenExample(id));
    } else if !files::open_link() {
        link::send(PageMessage::Ask(Effect::Reopen));
    }
    if let Some(splash) = gloo::utils::document().get_element_by_id("loading") {
        splash.remove();
    }
    yew::Renderer::<shell::App>::new().render();
}
