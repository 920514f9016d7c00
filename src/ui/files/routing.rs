//! The dialog that shows what a routing table will become, before the net is made.

use std::rc::Rc;

use gloo::file::Blob;
use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::intake;
use super::open::{self, Source};
use crate::formats::{Imported, ROUTING_TEMPLATE, ReadOptions, Routing};
use crate::picture::net::{Overlay, picture};
use crate::service::OpenJob;
use crate::ui::store::{self, use_store};
use crate::ui::widgets::{self, button, checkbox, problems};
use crate::ui::worker::{self, Ticket};
use crate::ui::{browser, dialog};

const TYPING_PAUSE_MS: u32 = 200;
/// A larger net would be a blur in the preview.
const MOST_DRAWN_NODES: usize = 150;

#[derive(Default)]
struct Table {
    /// `None` for a table that is typed here.
    source: Option<Source>,
    bytes: Rc<[u8]>,
    /// `None` for a table that is too long to edit here.
    text: Option<String>,
    no_buffers: bool,
    preview: Option<Result<Preview, Vec<String>>>,
    pause: Option<Timeout>,
    reading: Option<Ticket>,
}

struct Preview {
    imported: Imported,
    view: Html,
}

pub fn start() {
    show(Table { text: Some(String::new()), ..Table::default() });
}

/// For a table that was opened, dropped or pasted.
pub fn review(source: Source, bytes: Rc<[u8]>, imported: Imported) {
    let text = imported.routing.as_ref().and_then(|routing| routing.text.clone());
    show(Table { source: Some(source), bytes, text, preview: Some(Preview::of(imported)), ..Table::default() });
}

fn show(fresh: Table) {
    let _old = store::update(|table: &mut Table| std::mem::replace(table, fresh));
    dialog::open("New from a routing table", html! { <Dialog /> });
}

fn set_text(text: String) {
    change(&|table| (table.bytes, table.text) = (text.as_bytes().into(), Some(text.clone())));
}

fn change(how: &dyn Fn(&mut Table)) {
    let _cancelled = store::update(|table: &mut Table| {
        how(table);
        table.pause = Some(Timeout::new(TYPING_PAUSE_MS, read_again));
        table.reading.take()
    });
}

fn read_again() {
    let job = store::read(|table: &Table| OpenJob {
        bytes: table.bytes.to_vec(),
        options: ReadOptions { no_buffers: table.no_buffers },
    });
    let is_blank = job.bytes.trim_ascii().is_empty();
    let ticket = worker::ask(job, drop, move |answer| {
        let preview = (!is_blank).then(|| answer.map_err(|failure| failure.0).and_then(Preview::of));
        store::update(|table: &mut Table| (table.preview, table.pause) = (preview, None));
    });
    store::update(|table: &mut Table| table.reading = Some(ticket));
}

fn make_net() {
    let table = store::update(|table: &mut Table| std::mem::take(table));
    if let Some(Ok(Preview { imported, .. })) = table.preview {
        // The preview has shown the warnings.
        open::accept(&table.source.unwrap_or(Source::Pasted), Imported { warnings: Vec::new(), ..imported }, None);
    }
}

impl Preview {
    fn of(imported: Imported) -> Result<Self, Vec<String>> {
        let Some(Routing { summary, routes, .. }) = &imported.routing else {
            return Err(vec!["This is a net, not a routing table. Paste it onto the canvas to open it.".into()]);
        };
        let route = |(job, steps): &(String, String)| html! { <li><strong>{job}</strong>{" "}{steps}</li> };
        let drawn = imported.net.nodes().count() <= MOST_DRAWN_NODES;
        let view = html! {
            <>
                <h3>{summary}</h3>
                <ul class="routes" tabindex="0">{for routes.iter().map(route)}</ul>
                if !imported.warnings.is_empty() {
                    <div class="card warning">{for imported.warnings.iter().map(|line| html! { <p>{line}</p> })}</div>
                }
                if drawn {
                    <div class="preview" inert=true>{widgets::picture(&picture(&imported.net, &Overlay::default()))}</div>
                }
            </>
        };
        Ok(Self { imported, view })
    }
}

#[function_component]
fn Dialog() -> Html {
    use_store::<Table>();
    let download = || browser::download("routing", "csv", Blob::new_with_options(ROUTING_TEMPLATE, Some("text/csv")));
    let set_no_buffers = Callback::from(|on: bool| change(&|table| table.no_buffers = on));
    store::read(|table: &Table| {
        let preview = match &table.preview {
            Some(Ok(preview)) => preview.view.clone(),
            Some(Err(lines)) => problems(lines),
            None => html! { <p class="muted">{"The jobs and their net will show here."}</p> },
        };
        let is_ready = table.pause.is_none() && matches!(table.preview, Some(Ok(_)));
        html! {
            <div class="wide routing">
                <div class="stack">
                    if let Some(text) = &table.text {
                        <textarea aria-label="Routing table" autofocus=true wrap="off" spellcheck="false"
                            placeholder="Paste the cells from your spreadsheet, with their header." value={text.clone()}
                            oninput={|event: InputEvent| set_text(browser::value_of(&event))} />
                    } else {
                        <p class="card">{"This table is too long to edit here."}</p>
                    }
                    <p class="hint">
                        {"Columns: job, step, machine and time. Rows with the same job and step are alternatives. \
                          Optional: quantity; rate and repair for breakdowns."}
                    </p>
                    <div class="row">
                        {button("Fill in an example", || set_text(ROUTING_TEMPLATE.into()))}
                        {button("Download the template", download)}
                        {button("Open a CSV file…", intake::choose_file)}
                    </div>
                </div>
                <section class="stack" aria-label="Preview">{preview}</section>
                <footer class="row">
                    {checkbox("No buffers: a job holds its machine until the next is free", table.no_buffers, set_no_buffers)}
                    <button class="primary" disabled={!is_ready} onclick={|_| make_net()}>{"Make the net"}</button>
                </footer>
            </div>
        }
    })
}
