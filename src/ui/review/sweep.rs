//! The Sweep tab.

use yew::prelude::*;

use crate::net::Net;
use crate::net::words::{decimal, percent};
use crate::picture::Ink;
use crate::picture::sweep::Curve;
use crate::schedule::sweep::{Figures, Knob, Sample};
use crate::session::Session;
use crate::session::review::{SweepMessage, Sweeping, Swept};
use crate::ui::browser;
use crate::ui::link::{read, send, use_session};
use crate::ui::widgets::{Field, button, checkbox, parse_number, picture, problems, progress, use_size};

#[function_component]
pub fn SweepTab() -> Html {
    use_session();
    let plots = use_node_ref();
    let (width, _) = use_size(&plots);
    read(|Session { sweep: state, cx, .. }| {
        let (net, swept, cancel) = (cx.net(), state.swept.as_ref(), || send(SweepMessage::Cancel));
        html! {
            <div class="sweep padded">
                <div class="stack">
                    {form(state, net)}
                    if let Some(Swept { samples, values, .. }) = swept.filter(|_| state.working.is_running()) {
                        {progress(format!("{} of {} values", samples.len(), values.len()), Some(samples.len() as f64 / values.len() as f64), cancel)}
                    } else if !net.places.is_empty() {
                        {button("Start the sweep", || send(SweepMessage::Start))}
                    }
                </div>
                <div ref={plots} data-testid="sweep" data-done={swept.is_some_and(|swept| swept.samples.len() == swept.values.len()).then_some("")}>
                    if !state.problems.is_empty() {
                        {problems(&state.problems)}
                    } else if let Some(swept) = swept {
                        if !cx.is_current(&swept.revision) { <p class="card warning">{"Out of date: the net has changed since this sweep."}</p> }
                        {results(swept, width)}
                    } else {
                        <p class="muted">{"Is a second robot worth it? Choose a number of the net and a range, and see makespan and risk for each value. The net itself stays as it is."}</p>
                    }
                </div>
            </div>
        }
    })
}

fn form(state: &Sweeping, net: &Net) -> Html {
    let knobs = Knob::all(net);
    let Some((chosen, range)) = state.choice(net, &knobs) else {
        return html! { <p class="muted">{"Draw a net first."}</p> };
    };
    let option = |(index, knob): (usize, &Knob)| html! { <option value={index.to_string()} selected={*knob == chosen}>{knob.name(net)}</option> };
    let options: Html = knobs.iter().enumerate().map(option).collect();
    let field = |(slot, label): (usize, &'static str)| {
        let commit = move |text: String| {
            let mut range = range;
            range[slot] = parse_number(&text)?.ok_or("Type a number.")?;
            send(SweepMessage::Choose(chosen, Some(range)));
            Ok(())
        };
        html! { <Field {label} numeric=true value={range[slot].to_string()} {commit} /> }
    };
    let onchange = move |event: Event| {
        let knob = browser::value_of(&event).parse().ok().and_then(|index: usize| knobs.get(index));
        knob.into_iter().for_each(|&knob| send(SweepMessage::Choose(knob, None)));
    };
    let set_best = Callback::from(|best| send(SweepMessage::SetBest(best)));
    html! {
        <>
            <select aria-label="Value to sweep" {onchange}>{options}</select>
            <div class="range">{for ["From", "To", "Step"].into_iter().enumerate().map(field)}</div>
            {checkbox("Search for the best, 1 s each", state.best, set_best)}
        </>
    }
}

fn results(Swept { revision, name, method, values, samples }: &Swept, width: f64) -> Html {
    let net = &revision.net;
    let found = || samples.iter().filter_map(|sample| sample.figures.as_ref().ok());
    let has_rates = found().all(|figures| figures.risk.probability.is_some());
    let risk: fn(&Figures) -> f64 =
        if has_rates { |figures| figures.risk.score() } else { |figures| figures.risk.belief };
    let size = (if width < 520.0 { width } else { (width / 2.0).floor() - 8.0 }, 215.0);
    let curve = |title: String, figure: fn(&Figures) -> f64, show: fn(f64) -> String, ink: Ink| {
        let figures = samples.iter().map(|sample| sample.figures.as_ref().ok().map(figure)).collect();
        picture(&Curve { title, swept: name, values, figures, show, ink, size }.picture())
    };
    let unit = if net.time_unit.is_empty() { String::new() } else { format!(" ({})", net.time_unit) };
    let proof = if found().all(|figures| figures.optimal) {
        "Each makespan is proven optimal."
    } else {
        "Faster schedules may exist."
    };
    let line = |Sample { value, figures }: &Sample| match figures {
        Ok(figures) => {
            html! { <li>{format!("{value}: {}, risk {}", net.show_time(figures.makespan), percent(risk(figures)))}</li> }
        }
        Err(why) => html! { <li>{format!("{value}: {why}")}</li> },
    };
    html! {
        <>
            <div class="row">
                {curve(format!("Makespan{unit}"), |figures| figures.makespan.as_f64(), decimal, Ink::Accent)}
                {curve(if has_rates { "Risk (RP)" } else { "Risk (RB, for lack of rates)" }.into(), risk, percent, Ink::Dangerous)}
            </div>
            if !samples.is_empty() {
                <p class="hint">{format!("{method}. {}", if found().count() > 0 { proof } else { "" })}</p>
                <details open={found().count() < samples.len()}>
                    <summary>{"Each value"}</summary>
                    <ul>{for samples.iter().map(line)}</ul>
                </details>
            }
        </>
    }
}
