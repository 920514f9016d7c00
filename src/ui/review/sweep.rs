//! The Sweep tab.

use std::rc::Rc;

use yew::prelude::*;

use crate::net::Net;
use crate::net::words::{decimal, percent};
use crate::picture::Ink;
use crate::picture::sweep::Curve;
use crate::schedule::sweep::{self, Figures, Knob, Quantity, Sample};
use crate::schedule::{Method, Options};
use crate::service::SweepJob;
use crate::ui::exploring::use_behaviour;
use crate::ui::store::{self, use_store};
use crate::ui::widgets::{Field, button, checkbox, parse_number, picture, problems, progress, use_size};
use crate::ui::worker::{self, Ticket};
use crate::ui::{browser, run, workspace};

pub const TAB: &str = "Sweep";
const SECONDS_FOR_EACH_BEST: f64 = 1.0;

#[derive(Default)]
struct State {
    /// What the user chose, by name, with its first value, last value and step.
    choice: Option<(String, [f64; 3])>,
    best: bool,
    problems: Vec<String>,
    swept: Option<Swept>,
    working: Option<Ticket>,
}

struct Swept {
    net: Rc<Net>,
    name: String,
    method: String,
    values: Vec<f64>,
    samples: Vec<Sample>,
}

/// The user's choice if the net still has it, and else the tokens of the place that most arcs share.
fn choice(net: &Net, knobs: &[Knob]) -> Option<(Knob, [f64; 3])> {
    let chosen = store::read(|state: &State| state.choice.clone());
    chosen.and_then(|(name, range)| Some((*knobs.iter().find(|knob| knob.name(net) == name)?, range))).or_else(|| {
        let index = net.index();
        let mut arcs = vec![0; net.places.len()];
        for end in net.arcs.iter().flat_map(|arc| [&arc.from, &arc.to]) {
            if let Some(&crate::net::Node::Place(place)) = index.get(end.as_str()) {
                arcs[place] += 1;
            }
        }
        let place = (0..arcs.len()).rev().max_by_key(|&place| (net.places[place].tokens > 0, arcs[place]))?;
        let knob = Knob { quantity: Quantity::Tokens, index: place };
        Some((knob, usual_range(net, knob)))
    })
}

fn usual_range(net: &Net, knob: Knob) -> [f64; 3] {
    match knob.value(net).filter(|&value| value > 0.0) {
        now if knob.quantity.is_whole() => [now.map_or(1.0, |now| (now - 2.0).max(1.0)), now.unwrap_or(1.0) + 3.0, 1.0],
        Some(now) => [now / 2.0, now * 2.0, now / 4.0],
        None if knob.quantity == Quantity::Rate => [0.0, 0.1, 0.02],
        None => [0.0, 5.0, 1.0],
    }
}

fn start() {
    let net = workspace::net();
    let Some((knob, range)) = choice(&net, &Knob::all(&net)) else { return };
    let values = match sweep::values(knob.quantity, range) {
        Ok(values) => values,
        Err(problem) => return store::update(|state: &mut State| state.problems = vec![problem]),
    };
    let mut options = run::options();
    if store::read(|state: &State| state.best) {
        options = Options { method: Method::Best, time_limit: SECONDS_FOR_EACH_BEST, ..options };
    }
    let (name, method) = (knob.name(&net), options.describe());
    let ticket = worker::ask(
        SweepJob { net: Net::clone(&net), options, knob, values: values.clone() },
        |sample| {
            store::update(|state: &mut State| {
                state.swept.iter_mut().for_each(|swept| swept.samples.push(sample.clone()))
            })
        },
        |done| {
            store::update(|state: &mut State| {
                (state.working, state.problems) = (None, done.err().map_or(Vec::new(), |f| f.0))
            })
        },
    );
    let swept = Swept { net, name, method, values, samples: Vec::new() };
    store::update(|state: &mut State| {
        (state.swept, state.working, state.problems) = (Some(swept), Some(ticket), Vec::new())
    });
}

#[function_component]
pub fn Sweep() -> Html {
    use_store::<State>();
    let net = use_behaviour();
    let plots = use_node_ref();
    let (width, _) = use_size(&plots);
    let form = form(&net.0);
    store::read(|state: &State| {
        let swept = state.swept.as_ref();
        let cancel = || store::update(|state: &mut State| state.working = None);
        html! {
            <div class="sweep padded">
                <div class="stack">
                    {form}
                    if let Some(Swept { samples, values, .. }) = swept.filter(|_| state.working.is_some()) {
                        {progress(format!("{} of {} values", samples.len(), values.len()), Some(samples.len() as f64 / values.len() as f64), cancel)}
                    } else if !net.places.is_empty() {
                        {button("Start the sweep", start)}
                    }
                </div>
                <div ref={plots} data-testid="sweep" data-done={swept.is_some_and(|swept| swept.samples.len() == swept.values.len()).then_some("")}>
                    if !state.problems.is_empty() {
                        {problems(&state.problems)}
                    } else if let Some(swept) = swept {
                        if !swept.net.behaves_like(&net) { <p class="card warning">{"Out of date: the net has changed since this sweep."}</p> }
                        {results(swept, width)}
                    } else {
                        <p class="muted">{"Is a second robot worth it? Choose a number of the net and a range, and see makespan and risk for each value. The net itself stays as it is."}</p>
                    }
                </div>
            </div>
        }
    })
}

fn form(net: &Rc<Net>) -> Html {
    let knobs = Knob::all(net);
    let Some((chosen, range)) = choice(net, &knobs) else {
        return html! { <p class="muted">{"Draw a net first."}</p> };
    };
    let option = |(index, knob): (usize, &Knob)| html! { <option value={index.to_string()} selected={*knob == chosen}>{knob.name(net)}</option> };
    let options: Html = knobs.iter().enumerate().map(option).collect();
    let field = |(slot, label): (usize, &'static str)| {
        let name = chosen.name(net);
        let commit = move |text: String| {
            let mut range = range;
            range[slot] = parse_number(&text)?.ok_or("Type a number.")?;
            store::update(|state: &mut State| state.choice = Some((name.clone(), range)));
            Ok(())
        };
        html! { <Field {label} numeric=true value={range[slot].to_string()} {commit} /> }
    };
    let net = net.clone();
    let onchange = move |event: Event| {
        let knob = browser::value_of(&event).parse().ok().and_then(|index: usize| knobs.get(index));
        store::update(|state: &mut State| state.choice = knob.map(|&knob| (knob.name(&net), usual_range(&net, knob))));
    };
    let set_best = Callback::from(|best| store::update(|state: &mut State| state.best = best));
    html! {
        <>
            <select aria-label="Value to sweep" {onchange}>{options}</select>
            <div class="range">{for ["From", "To", "Step"].into_iter().enumerate().map(field)}</div>
            {checkbox("Search for the best, 1 s each", store::read(|state: &State| state.best), set_best)}
        </>
    }
}

fn results(Swept { net, name, method, values, samples }: &Swept, width: f64) -> Html {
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
