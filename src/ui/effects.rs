//! Does in the browser what the session asks for, and tells it of the device.

use gloo::events::EventListener;
use gloo::file::Blob;
use gloo::timers::callback::Timeout;
use gloo::utils::{document, document_element, window};
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;

use super::link::send;
use super::{browser, canvas, files, library, worker};
use crate::session::base::{Control, Device, Effect, PageMessage};
use crate::session::run::PlaybackMessage;

pub fn carry_out(effect: Effect) {
    match effect {
        Effect::Start(job, request) => worker::start(job.0, request),
        Effect::Cancel(job) => worker::cancel(job.0),
        Effect::Release(job) => worker::release(job.0),
        Effect::Sleep(timer, milliseconds) => {
            Timeout::new(milliseconds, move || send(PageMessage::Wake(timer))).forget();
        }
        Effect::Frame => {
            let advance = Closure::once_into_js(|time: f64| send(PlaybackMessage::Frame(time)));
            let _ = window().request_animation_frame(advance.unchecked_ref());
        }
        Effect::Store(call) => library::perform(call),
        Effect::AskToKeepStorage => library::ask_to_keep(),
        Effect::RememberOpen(key_or_file) => library::remember_as_open(&key_or_file),
        Effect::Reopen => library::reopen(),
        Effect::Download { title, extension, media_type, text } => {
            browser::download(&title, extension, Blob::new_with_options(text.as_str(), Some(media_type)));
        }
        Effect::ChooseFile => files::choose_file(),
        Effect::Copy(text) => files::copy_text(&text, Default::default()),
        Effect::Paste => canvas::read_clipboard(),
        Effect::LeaveField => browser::leave_field(),
        Effect::Focus(control) => focus(control),
        Effect::CloseDialog => {
            if let Ok(Some(dialog)) = document().query_selector("dialog[open]") {
                dialog.unchecked_into::<web_sys::HtmlDialogElement>().close();
            }
        }
        // Where the browser has no full screen, as on a phone, the window will do.
        Effect::FullScreen(true) if document().fullscreen_enabled() => drop(document_element().request_fullscreen()),
        Effect::FullScreen(false) if document().fullscreen_element().is_some() => document().exit_fullscreen(),
        Effect::FullScreen(_) => {}
        Effect::OpenManual => drop(window().open_with_url_and_target("./manual.html", "_blank")),
    }
}

fn focus(control: Control) {
    match control {
        Control::Canvas => canvas::focus(),
        Control::Mistake => browser::focus_soon(":is(.field:not(.rule), .in-place) [aria-invalid=true]"),
        Control::Rule(rule) => browser::focus_soon(format!("[data-rule='{rule}']")),
        Control::TargetChooser => browser::focus_soon(".form select"),
        Control::LessonTitle => browser::focus_soon(".lesson h3"),
        Control::LessonVerdict => browser::focus_soon(".lesson .verdict"),
        Control::Exercise => browser::focus_soon(".exercise"),
        Control::ExerciseNext => browser::focus_soon(".exercise .primary"),
    }
}

pub fn listen() {
    let stillness = window().match_media("(prefers-reduced-motion: reduce)").ok().flatten();
    let (cores, seed) = (window().navigator().hardware_concurrency() as u64, (js_sys::Math::random() * 1e9) as u64);
    let tell = move |wants_stillness| send(PageMessage::RunsOn(Device { cores, wants_stillness, seed }));
    tell(stillness.as_ref().is_some_and(|list| list.matches()));
    if let Some(list) = stillness {
        EventListener::new(&list.clone(), "change", move |_| tell(list.matches())).forget();
    }
}
