//! Makespan and risk.

use yew::prelude::*;

use crate::net::order::Ordered;
use crate::net::words::percent;
use crate::schedule::closed_loop::Ending;
use crate::session::base::{Dialog, PageMessage};
use crate::session::run::Played;
use crate::ui::link::send;
use crate::ui::review::Caveats;
use crate::ui::widgets::{Term, term};

pub fn view(played: &Played) -> Html {
    let (title, why) = match &played.ending {
        Ending::Reached => return reached(played),
        Ending::Waiting { repairs } => {
            let names: Vec<&str> = repairs.iter().map(|repair| played.net.transitions[*repair].name()).collect();
            ("Waiting for a repair", &format!("The controller can do no more until {} fires.", names.join(" or ")))
        }
        Ending::Failed(why) => ("The run has failed", why),
        Ending::Undecided(why) => ("No way on was found", why),
    };
    let tone = if matches!(played.ending, Ending::Waiting { .. }) { "warning" } else { "error" };
    html! { <div class={classes!("card", tone)} role="status" data-testid="ending"><h3>{title}</h3><p>{why}</p></div> }
}

pub fn headline(played: &Played) -> Html {
    let (risk, title) = (played.risk, if played.plan_start == 0 { "Risk" } else { "Risk after the event" });
    html! {
        <div class="headline" role="status">
            <div>{term("Makespan", Term::MAKESPAN)}
                <strong data-testid="makespan">{played.net.show_time(played.trajectory.makespan)}</strong>
            </div>
            <div class={classes!("calculated", (risk.score() > 0.0).then_some("risky"))} title="Show the calculation"
                onclick={|_| send(PageMessage::OpenDialog(Dialog::Calculation))}>
                <button class="term">{title}</button>
                <strong data-testid="risk">{percent(risk.score())}</strong>
            </div>
        </div>
    }
}

fn reached(played: &Played) -> Html {
    let risk = played.risk;
    let markings = played.trajectory.firings.len() - played.plan_start;
    let dangerous = (risk.belief * markings as f64).round();
    let chance = |share: Option<f64>| share.map_or("unknown".to_owned(), percent);
    let row = |name: Html, value: String| html! { <tr><th scope="row">{name}</th><td>{value}</td></tr> };
    let plan = if played.plan_start == 0 { "this plan" } else { "the new plan" };
    let is_safe = played.model.uncontrollable.is_empty();
    let meaning = match risk.probability {
        _ if is_safe => "Nothing in this net is uncontrollable, so nothing can interrupt the plan.".to_owned(),
        Some(_) => {
            format!("Risk is RP, the approximation in Lefebvre's paper of the chance that {plan} is interrupted.")
        }
        None => format!("Risk is RB, the share of dangerous markings. For a chance, give {} a rate.", unrated(played)),
    };
    html! {
        <>
            {headline(played)}
            <Caveats />
            <p class="hint">{played.before.is_none().then(|| format!("{}. ", spelled_out(&played.label)))}{meaning}</p>
            <table class="figures" hidden={is_safe}>
                if risk.probability.is_none() { {row(term("Probability, RP", Term::PROBABILITY), chance(risk.probability))} }
                {row(term("Exact chance", Term::EXACT), chance(risk.exact))}
                {row(term("Belief, RB", Term::BELIEF), format!("{dangerous} of {markings} = {}", percent(risk.belief)))}
            </table>
        </>
    }
}

/// This is where most people first meet the method's name.
fn spelled_out(label: &str) -> String {
    match (label.strip_prefix("MPC"), label.strip_prefix("Refined")) {
        (Some(rest), _) => format!("Model predictive control (MPC){rest}"),
        (_, Some(rest)) => format!("Model predictive control (MPC), refined{rest}"),
        _ => label.into(),
    }
}

fn unrated(played: &Played) -> String {
    let mut threats: Vec<_> = played.stays().into_iter().flat_map(|stay| stay.threats).collect();
    threats.retain(|&threat| played.model.step(threat).rate.is_none());
    threats.order();
    threats.dedup();
    threats.iter().map(|threat| played.net.transitions[*threat].name()).collect::<Vec<_>>().join(" and ")
}
