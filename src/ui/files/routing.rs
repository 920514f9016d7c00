//! The dialog that shows what a routing table will become, before the net is made.

use gloo::file::Blob;
use yew::prelude::*;

use super::intake;
use crate::formats::{Imported, ROUTING_TEMPLATE, Routing};
use crate::picture::net::{Overlay, picture};
use crate::session::base::Same;
use crate::session::files::{IntakeMessage, RoutingMessage};
use crate::ui::browser;
use crate::ui::link::{read, send, use_session};
use crate::ui::widgets::{self, button, checkbox, problems};

/// A larger net would be a blur in the preview.
const MOST_DRAWN_NODES: usize = 150;

fn change(message: RoutingMessage) {
    send(IntakeMessage::Routing(message));
}

fn set_text(text: String) {
    change(RoutingMessage::SetText(text));
}

#[derive(Properties, PartialEq)]
struct PreviewProps {
    imported: Same<Imported>,
}

#[function_component]
fn Preview(PreviewProps { imported }: &PreviewProps) -> Html {
    let Some(Routing { summary, routes, .. }) = &imported.routing else { return Html::default() };
    let route = |(job, steps): &(String, String)| html! { <li><strong>{job}</strong>{" "}{steps}</li> };
    let drawn = imported.net.nodes().count() <= MOST_DRAWN_NODES;
    html! {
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
    }
}

#[function_component]
pub fn RoutingDialog() -> Html {
    use_session();
    let download = || browser::download("routing", "csv", Blob::new_with_options(ROUTING_TEMPLATE, Some("text/csv")));
    let set_no_buffers = Callback::from(|on: bool| change(RoutingMessage::SetNoBuffers(on)));
    read(|session| {
        let table = &session.intake.routing;
        let preview = match &table.preview {
            Some(Ok(imported)) => html! { <Preview imported={imported.clone()} /> },
            Some(Err(lines)) => problems(lines),
            None => html! { <p class="muted">{"The jobs and their net will show here."}</p> },
        };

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
                    {checkbox("No buffers: a job holds its machine until the next is free", table.options.no_buffers, set_no_buffers)}
                    <button class="primary" disabled={!table.is_ready()} onclick={|_| send(IntakeMessage::MakeNet)}>{"Make the net"}</button>
                </footer>
            </div>
        }
    })
}
