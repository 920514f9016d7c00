//! The Sweep tab.

use yew::prelude::*;

use crate::net::{Net, Time};
use crate::picture::sweep::pictures;
use crate::schedule::sweep::{Knob, Quantity, Sweep};
use crate::session::Session;
use crate::session::review::{RUNS, SweepMessage, Sweeping};
use crate::ui::browser;
use crate::ui::link::{read, send, use_session};
use crate::ui::widgets::{Field, button, checkbox, parse_delay, parse_number, picture, problems, progress, use_size};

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
                    if state.working.is_running() {
                        {swept.map_or_else(|| progress("Starting…".into(), None, cancel), |swept| how_far(swept, cancel))}
                    } else if !net.places.is_empty() {
                        {button("Start the sweep", || send(SweepMessage::Start))}
                    }
                </div>
                <div ref={plots} data-testid="sweep" data-done={state.is_done.then_some("")}>
                    if !state.problems.is_empty() {
                        {problems(&state.problems)}
                    } else if let Some(swept) = swept {
                        if !cx.is_current(&state.revision) { <p class="card warning">{"Out of date: the net has changed since this sweep."}</p> }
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
            let typed = match chosen.quantity {
                Quantity::Delay => parse_delay(&text)?.map(Time::as_f64),
                _ => parse_number(&text)?,
            };
            range[slot] = typed.ok_or("Type a number.")?;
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
            if net.transitions.iter().any(|transition| !transition.controllable) {
                {checkbox(format!("Simulate {RUNS} runs of each"), state.simulates, Callback::from(|on| send(SweepMessage::SetSimulates(on))))}
            }
        </>
    }
}

fn how_far(sweep: &Sweep, cancel: fn()) -> Html {
    let (count, simulated) = (sweep.values.len(), sweep.found().filter(|figures| figures.simulated.is_some()).count());
    let (doing, done) =
        if sweep.samples.len() < count { ("scheduled", sweep.samples.len()) } else { ("simulated", simulated) };
    progress(format!("{done} of {count} values {doing}"), Some(done as f64 / count as f64), cancel)
}

fn results(sweep: &Sweep, width: f64) -> Html {
    let size = (if width < 620.0 { width } else { (width / 2.0).floor() - 8.0 }, 200.0);
    let (table, misses) = (sweep.table(), sweep.misses());
    let cells = |row: &Vec<String>| html! { <tr>{for row.iter().map(|cell| html! { <td>{cell}</td> })}</tr> };
    html! {
        <>
            {for sweep.warnings.iter().map(|warning| html! { <p class="card warning">{warning}</p> })}
            <p class="hint">{sweep.remarks()}</p>
            <div class="plots">
                {for pictures(sweep, size).iter().map(picture)}
                if table.len() > 1 {
                    <table class="figures">
                        <thead><tr>{for table[0].iter().map(|heading| html! { <th scope="col">{heading}</th> })}</tr></thead>
                        <tbody>{for table[1..].iter().map(cells)}</tbody>
                    </table>
                }
            </div>
            <ul>{for misses.iter().map(|miss| html! { <li>{miss}</li> })}</ul>
        </>
    }
}
