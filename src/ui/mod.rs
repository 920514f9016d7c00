//! The page. Each feature keeps its state in a store, and plugs into the shell through `features`.

mod best;
mod browser;
mod canvas;
mod charts;
mod commands;
mod dialog;
mod exploring;
mod features;
mod files;
mod forms;
mod game;
mod library;
mod look_ahead;
mod notice;
mod palette;
mod panes;
mod playback;
mod problems;
mod result;
mod review;
mod run;
mod shell;
mod simulation;
mod space;
mod stage;
mod store;
mod structure;
mod teach;
mod widgets;
mod worker;
mod workspace;

pub fn run_page() {
    worker::warm_up();
    commands::listen_for_shortcuts();
    for feature in features::ALL {
        (feature.start)();
    }
    if !features::ALL.iter().any(|feature| (feature.open_from_address)())
        && !features::ALL.iter().any(|feature| (feature.reopen)())
    {
        workspace::open_first_example();
    }
    if let Some(splash) = gloo::utils::document().get_element_by_id("loading") {
        splash.remove();
    }
    yew::Renderer::<shell::App>::new().render();
}
