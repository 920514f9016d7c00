//! The Run button and its options.

use yew::prelude::*;

use super::link::{self, read, send, use_part};
use super::widgets::{Field, Icon, Popover, Term, button, checkbox, parse_count, parse_delay};
use crate::editor::typed;
use crate::net::Time;
use crate::schedule::{Method, Objective, Options};
use crate::session::run::RunMessage;

#[function_component]
pub fn RunControls() -> Html {
    let options = use_part(|session| session.runs.options.clone());
    let summary = options.describe();
    let label = html! {
        <><span class="unseen">{"Options: "}</span><span class="summary">{summary}</span>{Icon::DOWN.view()}</>
    };
    html! {
        <>
            <Popover class="options-button" {label} content={move |_| form(&options)} />
            <button class="primary run-button" onclick={|_| send(RunMessage::Start)}>{"Run"}</button>
        </>
    }
}

fn set_options(change: impl FnOnce(&mut Options)) {
    let mut options = read(|session| session.runs.options.clone());
    change(&mut options);
    send(RunMessage::SetOptions(options));
}

fn set_objective(minds_lateness: bool) {
    set_options(|options| options.objective = if minds_lateness { Objective::Lateness } else { Objective::Makespan });
}

fn form(options: &Options) -> Html {
    let alone = |on| set_options(|options| options.method = if on { Method::Mpc } else { Method::Refined });
    let horizon = |text: String| parse_count(&text, 1).map(|count| set_options(|options| options.horizon = count));
    let time_horizon = |text: String| parse_delay(&text).map(|time| set_options(|options| options.time_horizon = time));
    let time_limit = |text: String| match typed::duration(&text, &mut "s".into())?
        .map(Time::as_f64)
        .unwrap_or(Options::default().time_limit)
    {
        0.0 => Err("It must be more than 0.".to_owned()),
        seconds => {
            set_options(|options| options.time_limit = seconds);
            Ok(())
        }
    };
    html! {
        <div class="stack padded options">
            <div>
                {checkbox("MPC alone", options.method == Method::Mpc, Callback::from(alone))}
                <p class="hint">{"Model predictive control as in Lefebvre's paper, not refined. A horizon turns it on."}</p>
            </div>
            <Field label="Horizon H" numeric=true placeholder="automatic" unit="firings" hint={Term::HORIZON.0}
                value={options.horizon.map(|count| count.to_string()).unwrap_or_default()} commit={horizon} />
            <Field label="Time horizon Hτ" numeric=true placeholder="none" unit={link::net().time_unit.clone()}
                hint="It looks no further ahead in time than this."
                value={options.time_horizon.map(|time| time.to_string()).unwrap_or_default()} commit={time_horizon} />
            <div>
                {checkbox("Robust mode", options.robust, Callback::from(|on| set_options(|options| options.robust = on)))}
                <p class="hint">{"Never enter a marking in which something uncontrollable can fire."}</p>
            </div>
            if link::net().has_due_dates() {
                <div>
                    {checkbox("Minimise lateness", options.objective == Objective::Lateness, Callback::from(set_objective))}
                    <p class="hint">{"Make the latest job as little late as it can be, even if all of them take longer."}</p>
                </div>
            }
            if options.max_risk.is_some() {
                {button("Remove the limit on risk", || set_options(|options| options.max_risk = None))}
            }
            <Field label="Give up after" numeric=true unit="seconds" value={options.time_limit.to_string()} commit={time_limit} />
        </div>
    }
}
