//! The dialog that shows what a routing table will become, before the net is made.

use gloo::file::Blob;
use yew::prelude::*;

use super::intake;
use crate::formats::{ColumnReading, Imported, Outline, ROUTING_TEMPLATE, Role, Routing};
use crate::picture::net::{Overlay, picture};
use crate::session::base::Same;
use crate::session::files::{IntakeMessage, RoutingMessage};
use crate::ui::browser;
use crate::ui::link::{read, send, use_session};
use crate::ui::widgets::{self, button, checkbox, problems};

/// A larger net would be a blur in the preview.
const MOST_DRAWN_NODES: usize = 150;
/// Further jobs share one element, which keeps a long list quick.
const MOST_STYLED_JOBS: usize = 300;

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
    let Some(Routing { summary, routes }) = &imported.routing else { return Html::default() };
    let (first, rest) = routes.split_at(routes.len().min(MOST_STYLED_JOBS));
    let route = |(job, steps): &(String, String)| html! { <li><strong>{job}</strong>{" "}{steps}</li> };
    let more = |routes: &[(String, String)]| {
        html! { <li class="more">{String::from_iter(routes.iter().map(|(job, steps)| format!("{job}: {steps}\n")))}</li> }
    };
    html! {
        <>
            <h3>{summary}</h3>
            if !imported.warnings.is_empty() {
                <div class="card warning">{for imported.warnings.iter().map(|line| html! { <p>{line}</p> })}</div>
            }
            <ul class="routes" aria-label="Jobs">{for first.iter().map(route).chain(rest.chunks(MOST_STYLED_JOBS).map(more))}</ul>
            if imported.net.nodes().count() <= MOST_DRAWN_NODES {
                <div class="preview" inert=true>{widgets::picture(&picture(&imported.net, &Overlay::default()))}</div>
            }
        </>
    }
}

fn option(value: usize, text: &str, selected: bool) -> Html {
    html! { <option value={value.to_string()} {selected}>{text}</option> }
}

fn chosen(event: &Event) -> usize {
    browser::value_of(event).parse().unwrap_or(usize::MAX)
}

fn picker(outline: &Outline) -> Html {
    let (label, names) =
        if outline.sheets.is_empty() { ("Instance", &outline.instances) } else { ("Sheet", &outline.sheets) };
    let options = names.iter().enumerate().map(|(index, name)| option(index, name, index == outline.picked));
    html! {
        if !names.is_empty() {
            <label class="row">
                {label}
                <select aria-label={label} onchange={|event: Event| change(RoutingMessage::Pick(chosen(&event)))}>{for options}</select>
            </label>
        }
    }
}

fn column((index, column): (usize, &ColumnReading)) -> Html {
    let onchange = move |event: Event| {
        Role::of_routing()
            .nth(chosen(&event))
            .into_iter()
            .for_each(|role| change(RoutingMessage::SetRole(index, role)));
    };
    let role = |(value, role): (usize, Role)| option(value, role.name(), column.role == Some(role));
    let none = column.role.is_none().then(|| option(usize::MAX, "no role", true));
    html! {
        <label class={classes!(column.role.is_none().then_some("unread"))}>
            <strong title={column.title.clone()}>{&column.title}</strong>
            <span class="hint" title={column.values.clone()}>{if column.values.is_empty() { "empty" } else { &column.values }}</span>
            <select aria-label={format!("Role of {}", column.header)} {onchange}>
                {for Role::of_routing().enumerate().map(role).chain(none)}
            </select>
            <span class="hint">{column.role.map_or("not read", Role::meaning)}</span>
        </label>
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
            None => html! {
                <p class="muted">
                    {"One row for each step, with the columns job, step, machine and time. The example adds \
                      quantities, operators, set-ups, assembly, dates and breakdowns. The jobs and their net will show here."}
                </p>
            },
        };
        html! {
            <div class="wide routing">
                <div class="row tools">
                    {picker(&table.outline)}
                    {button("Open a file…", intake::choose_file)}
                    if table.text.is_some() {
                        {button("Fill in an example", || set_text(ROUTING_TEMPLATE.into()))}
                    }
                    {button("Download the template", download)}
                </div>
                if let Some(text) = &table.text {
                    <textarea aria-label="Routing table" autofocus=true wrap="off" spellcheck="false"
                        placeholder="Paste the cells from your spreadsheet, with their header." value={text.clone()}
                        oninput={|event: InputEvent| set_text(browser::value_of(&event))} />
                }
                <section class="stack" aria-label="Preview" tabindex="0" aria-busy={table.is_reading().to_string()}>{preview}</section>
                if !table.outline.columns.is_empty() {
                    <div class="columns" role="group" aria-label="Columns">{for table.outline.columns.iter().enumerate().map(column)}</div>
                }
                <footer class="row">
                    {checkbox("No buffers: a job holds its machine until the next is free", table.options.no_buffers, set_no_buffers)}
                    <button class="primary" disabled={!table.is_ready()} onclick={|_| send(IntakeMessage::MakeNet)}>{"Make the net"}</button>
                </footer>
            </div>
        }
    })
}
