//! The Export dialog: choose what and in which format, see what that loses, then download or copy.

use std::cell::Cell;
use std::rc::Rc;

use gloo::file::{Blob, ObjectUrl};
use yew::prelude::*;

use super::{clipboard, png};
use crate::formats::Written;
use crate::service::FileKind;
use crate::session::base::{PageMessage, Same};
use crate::session::files::ExportMessage;
use crate::session::files::export::{ExportFormat, PNG, SUBJECTS};
use crate::ui::browser;
use crate::ui::link::{self, read, send, use_session};
use crate::ui::widgets::{problems, progress};

/// A longer SVG would hold up the page for a picture too small to read.
const LONGEST_PREVIEW: usize = 1 << 20;
const PREVIEWED_LINES: usize = 40;
const NO_PNG: &str = "The browser could not make a PNG of this picture. Choose SVG.";

/// What the browser has made of the job's text.
struct File {
    written: Same<Written>,
    format: &'static ExportFormat,
    /// Of the text, if it is SVG.
    address: Option<ObjectUrl>,
    /// With whether it had to be made smaller.
    png: Option<(web_sys::Blob, bool)>,
}

impl File {
    async fn of(written: Same<Written>, format: &'static ExportFormat) -> Self {
        let mut file = Self { written, format, address: None, png: None };
        file.address = (format.kind == FileKind::Svg).then(|| file.blob().into());
        if let Some(address) = file.address.as_ref().filter(|_| *format == PNG) {
            file.png = png::of_svg(address).await;
        }
        file
    }

    fn is_whole(&self) -> bool {
        *self.format != PNG || self.png.is_some()
    }

    fn blob(&self) -> Blob {
        let mime = if self.format.kind == FileKind::Svg { "image/svg+xml" } else { "application/octet-stream" };
        let text = || Blob::new_with_options(self.written.text.as_str(), Some(mime));
        self.png.clone().map_or_else(text, |png| png.0.into())
    }

    fn download(&self, subject: usize) {
        let subject = if subject == 0 { "" } else { SUBJECTS[subject].name };
        let extension = if *self.format == PNG { "png" } else { self.format.kind.extension() };
        browser::download(&format!("{} {subject}", link::net().name), extension, self.blob());
    }

    fn copy(&self, tell: Callback<&'static str>) {
        match &self.png {
            Some((png, _)) => clipboard::copy_png(png, tell),
            None => clipboard::copy_text(&self.written.text, tell),
        }
    }

    fn view(&self) -> Html {
        let text = &self.written.text;
        let shrunk = self.png.iter().filter(|png| png.1).map(|_| "It had to be made smaller. SVG keeps every detail.");
        let losses: Vec<&str> = self.written.losses.iter().map(String::as_str).chain(shrunk).collect();
        let first_lines = || Vec::from_iter(text.lines().take(PREVIEWED_LINES)).join("\n");
        html! {
            <>
                <div class="preview">
                    if text.len() > LONGEST_PREVIEW {
                        <p class="muted">{"Too large for a preview."}</p>
                    } else if let Some(address) = &self.address {
                        <img src={address.to_string()} alt="Preview" />
                    } else {
                        <pre tabindex="0">{first_lines()}</pre>
                    }
                </div>
                if !losses.is_empty() {
                    <div class="card warning">{for losses.into_iter().map(|loss| html! { <p>{loss}</p> })}</div>
                }
            </>
        }
    }
}

fn option(group: &'static str, name: &'static str, checked: bool, enabled: bool, to: (usize, usize)) -> Html {
    let onchange = move |_| send(ExportMessage::Choose { subject: to.0, format: to.1 });
    html! { <label><input type="radio" name={group} {checked} disabled={!enabled} {onchange} />{name}</label> }
}

fn options(title: &'static str, options: Html) -> Html {
    html! { <fieldset class="choices"><legend>{title}</legend>{options}</fieldset> }
}

#[function_component]
pub fn ExportDialog() -> Html {
    use_session();
    let (subject, chosen, format) =
        read(|session| (session.export.subject, session.export.format, session.export.format()));
    let outcome = read(|session| session.export.file.outcome().map(|outcome| outcome.cloned().map_err(Clone::clone)));
    let available = read(|session| SUBJECTS.each_ref().map(|subject| subject.is_available(&session.cx, &session.runs)));
    let (made, status) = (use_state(|| None::<Rc<File>>), use_state(|| ""));
    let (written, set_made, tell) =
        (outcome.clone().and_then(Result::ok), made.setter(), status.setter().to_callback());
    use_effect_with(written.clone(), {
        let tell = tell.clone();
        move |written| {
            tell.emit("");
            // A PNG that is finished late must not replace a later file.
            let wanted = Rc::new(Cell::new(true));
            if let Some((written, wanted)) = written.clone().zip(Some(wanted.clone())) {
                wasm_bindgen_futures::spawn_local(async move {
                    let file = File::of(written, format).await;
                    if wanted.get() {
                        set_made.set(Some(file.into()));
                    }
                });
            }
            move || wanted.set(false)
        }
    });
    let file = (*made).clone().filter(|file| Some(&file.written) == written.as_ref());
    let subjects = SUBJECTS.iter().enumerate();
    let subjects = subjects.map(|(at, it)| option("subject", it.name, at == subject, available[at], (at, chosen)));
    let formats = SUBJECTS[subject].formats.iter().enumerate();
    let formats = formats.map(|(at, it)| option("format", it.name, at == chosen, true, (subject, at)));
    let preview = match (&outcome, &file) {
        (Some(Err(failure)), _) => problems(&failure.0),
        (_, Some(file)) if file.is_whole() => file.view(),
        (_, Some(_)) => problems(&[NO_PNG.into()]),
        _ => {
            html! { <div class="preview">{progress("Preparing…".into(), None, || send(PageMessage::CloseDialog))}</div> }
        }
    };
    let file = file.filter(|file| file.is_whole());
    let (disabled, copied) = (file.is_none(), file.clone());
    html! {
        <div class="stack export">
            {options("What", subjects.collect())}
            if available.contains(&false) {
                <p class="hint">{"Press Run first to export the Gantt chart, the trajectory or the schedule."}</p>
            }
            {options("Format", formats.collect())}
            <p class="hint">{format.purpose}</p>
            {preview}
            <footer class="row">
                <span role="status">{*status}</span>
                <button {disabled} onclick={move |_| copied.iter().for_each(|file| file.copy(tell.clone()))}>{"Copy"}</button>
                <button class="primary" {disabled} onclick={move |_| file.iter().for_each(|file| file.download(subject))}>{"Download"}</button>
            </footer>
        </div>
    }
}
