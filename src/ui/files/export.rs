//! The Export dialog: choose what and in which format, see what that loses, then download or copy.

use std::rc::Rc;

use gloo::file::{Blob, ObjectUrl};
use yew::prelude::*;

use super::{clipboard, png};
use crate::formats::Written;
use crate::service::{ExportJob, Failure, FileKind, View};
use crate::ui::store::{self, use_store};
use crate::ui::widgets::{problems, progress};
use crate::ui::worker::{self, Ticket};
use crate::ui::{browser, dialog, run, space, workspace};

/// A longer SVG would hold up the page for a picture too small to read.
const LONGEST_PREVIEW: usize = 1 << 20;
const PREVIEWED_LINES: usize = 40;

struct Subject {
    name: &'static str,
    view: View,
    needs_result: bool,
    formats: &'static [&'static Format],
}

#[derive(PartialEq)]
struct Format {
    name: &'static str,
    kind: FileKind,
    purpose: &'static str,
}

const fn format(name: &'static str, kind: FileKind, purpose: &'static str) -> Format {
    Format { name, kind, purpose }
}

const PNG: Format = format("PNG", FileKind::Svg, "A picture for slides, mail and chat.");
const SVG: Format = format("SVG", FileKind::Svg, "A picture that stays sharp at any size.");
const TIKZ: Format = format("TikZ", FileKind::Tikz, "For LaTeX: compile the file, or \\input it in a paper.");
const PNML: Format = format("PNML", FileKind::Pnml, "For other Petri net tools. PetriPilot opens it again unchanged.");
const TINA: Format = format("TINA", FileKind::Tina, "For the TINA toolbox. Each delay becomes a lower time bound.");
const DOT: Format = format("DOT", FileKind::Dot, "For Graphviz.");
const CSV: Format = format("CSV", FileKind::Csv, "For a spreadsheet: one row for each firing, with its dates.");

const SUBJECTS: [Subject; 5] = [
    Subject { name: "Net", view: View::Net, needs_result: false, formats: &[&PNG, &SVG, &TIKZ, &PNML, &TINA, &DOT] },
    Subject { name: "Gantt chart", view: View::Gantt, needs_result: true, formats: &[&PNG, &SVG, &TIKZ] },
    Subject { name: "Trajectory", view: View::Trajectory, needs_result: true, formats: &[&PNG, &SVG, &TIKZ] },
    Subject { name: "State graph", view: View::States, needs_result: false, formats: &[&PNG, &SVG, &TIKZ] },
    Subject { name: "Schedule", view: View::Net, needs_result: true, formats: &[&CSV] },
];

#[derive(Default)]
struct Export {
    subject: usize,
    format: usize,
    /// Counts the choices, so that a late PNG is not taken for the current one.
    choice: u32,
    work: Option<Ticket>,
    file: Option<Result<File, Failure>>,
    status: &'static str,
}

struct File {
    written: Written,
    /// Of the text, if it is SVG.
    address: Option<ObjectUrl>,
    png: Option<web_sys::Blob>,
}

impl Export {
    fn format(&self) -> &'static Format {
        SUBJECTS[self.subject].formats[self.format]
    }
}

pub fn start() {
    let (subject, format) = store::read(|export: &Export| (export.subject, export.format));
    if is_available(&SUBJECTS[subject]) {
        choose(subject, format)
    } else {
        choose(0, 0)
    }
    dialog::open("Export", html! { <Dialog /> });
}

fn is_available(subject: &Subject) -> bool {
    !subject.needs_result || run::current().is_some_and(|solved| solved.schedule.trajectory().is_some())
}

fn choose(subject: usize, format: usize) {
    let format = if format < SUBJECTS[subject].formats.len() { format } else { 0 };
    let (chosen, choice) = (SUBJECTS[subject].formats[format], store::read(|export: &Export| export.choice) + 1);
    let _old = store::update(|export: &mut Export| {
        std::mem::replace(export, Export { subject, format, choice, ..Export::default() })
    });
    let schedule = run::current().map(|solved| solved.schedule.clone());
    let (net, graph) = ((*workspace::net()).clone(), space::shown_graph().map(Rc::unwrap_or_clone));
    let job = ExportJob { net, kind: chosen.kind, view: SUBJECTS[subject].view, schedule, graph };
    let ticket = worker::ask(job, drop, move |answer| {
        wasm_bindgen_futures::spawn_local(async move {
            let file = File::of(answer, chosen).await;
            store::update(|export: &mut Export| {
                if export.choice == choice {
                    export.file = Some(file);
                }
            });
        });
    });
    store::update(|export: &mut Export| export.work = Some(ticket));
}

impl File {
    async fn of(answer: Result<Written, Failure>, format: &Format) -> Result<Self, Failure> {
        let mut file = Self { written: answer?, address: None, png: None };
        file.address = (format.kind == FileKind::Svg).then(|| file.blob(format).into());
        if let Some(address) = file.address.as_ref().filter(|_| *format == PNG) {
            let too_large = || Failure::new("The browser could not make a PNG of this picture. Choose SVG.");
            let (png, is_shrunk) = png::of_svg(address).await.ok_or_else(too_large)?;
            file.png = Some(png);
            file.written.losses.extend(is_shrunk.then(|| "It had to be made smaller. SVG keeps every detail.".into()));
        }
        Ok(file)
    }

    fn blob(&self, format: &Format) -> Blob {
        let mime = if format.kind == FileKind::Svg { "image/svg+xml" } else { "application/octet-stream" };
        self.png.clone().map_or_else(|| Blob::new_with_options(self.written.text.as_str(), Some(mime)), Blob::from)
    }

    fn view(&self) -> Html {
        let Written { text, losses } = &self.written;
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
                    <div class="card warning">{for losses.iter().map(|loss| html! { <p>{loss}</p> })}</div>
                }
            </>
        }
    }
}

fn download() {
    store::read(|export: &Export| {
        let (Some(Ok(file)), format) = (&export.file, export.format()) else { return };
        let subject = if export.subject == 0 { "" } else { SUBJECTS[export.subject].name };
        let extension = if *format == PNG { "png" } else { format.kind.extension() };
        browser::download(&format!("{} {subject}", workspace::net().name), extension, file.blob(format));
    });
}

fn copy() {
    let tell = |status| store::update(|export: &mut Export| export.status = status);
    let content =
        |export: &Export| export.file.as_ref()?.as_ref().ok().map(|it| (it.png.clone(), it.written.text.clone()));
    match store::read(content) {
        Some((Some(png), _)) => clipboard::copy_png(&png, tell),
        Some((None, text)) => clipboard::copy_text(&text, tell),
        None => {}
    }
}

fn option(group: &'static str, name: &'static str, checked: bool, enabled: bool, to: (usize, usize)) -> Html {
    let onchange = move |_| choose(to.0, to.1);
    html! { <label><input type="radio" name={group} {checked} disabled={!enabled} {onchange} />{name}</label> }
}

fn options(title: &'static str, options: Html) -> Html {
    html! { <fieldset class="choices"><legend>{title}</legend>{options}</fieldset> }
}

#[function_component]
fn Dialog() -> Html {
    use_store::<Export>();
    use_effect_with((), |()| || drop(store::update(|export: &mut Export| (export.work.take(), export.file.take()))));
    store::read(|export: &Export| {
        let subjects = SUBJECTS.iter().enumerate().map(|(index, subject)| {
            option("subject", subject.name, index == export.subject, is_available(subject), (index, export.format))
        });
        let formats = SUBJECTS[export.subject].formats.iter().enumerate().map(|(index, format)| {
            option("format", format.name, index == export.format, true, (export.subject, index))
        });
        let file = match &export.file {
            Some(Ok(file)) => file.view(),
            Some(Err(failure)) => problems(&failure.0),
            None => html! { <div class="preview">{progress("Preparing…".into(), None, dialog::close)}</div> },
        };
        let disabled = !matches!(export.file, Some(Ok(_)));
        html! {
            <div class="stack export">
                {options("What", subjects.collect())}
                if !SUBJECTS.iter().all(is_available) {
                    <p class="hint">{"Press Run first to export the Gantt chart, the trajectory or the schedule."}</p>
                }
                {options("Format", formats.collect())}
                <p class="hint">{export.format().purpose}</p>
                {file}
                <footer class="row">
                    <span role="status">{export.status}</span>
                    <button {disabled} onclick={|_| copy()}>{"Copy"}</button>
                    <button class="primary" {disabled} onclick={|_| download()}>{"Download"}</button>
                </footer>
            </div>
        }
    })
}
