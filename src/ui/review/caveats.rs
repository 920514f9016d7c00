//! What must stand beside a makespan: that a pool makes it too short, and which jobs are late.

use yew::prelude::*;

use crate::analysis::DueDates;
use crate::net::order::Ordered;
use crate::net::words::counted;
use crate::net::{Time, pools};
use crate::session::base::Same;
use crate::session::problems::ProblemsMessage;
use crate::session::run::Played;
use crate::ui::link::{send, use_part};
use crate::ui::widgets::{Term, button, term};

const MOST_LISTED: usize = 5;
const LATENESS: Term = Term("How long after its due date the latest job is complete. It is negative if all are early.");

#[function_component]
pub fn Caveats() -> Html {
    let shown = use_part(|session| (session.runs.playback.shown.clone(), session.cx.mode.can_edit()));
    let view = |(played, can_edit): &(Option<Same<Played>>, bool)| {
        played.as_ref().map(|played| html! { <>{pool_warnings(played, *can_edit)}{lateness(played)}</> })
    };
    Option::clone(&use_memo(shown, view)).unwrap_or_default()
}

fn pool_warnings(played: &Played, can_edit: bool) -> Html {
    let card = |pool: pools::Pool| {
        html! {
            <div class="card warning" data-testid="pool-warning">
                <p>{pool.warning(&played.net)}</p>
                if can_edit { {button("Split them, and run again", move || send(ProblemsMessage::SplitAndRun(pool.place)))} }
            </div>
        }
    };
    pools::overrun(&played.net).into_iter().take(MOST_LISTED).map(card).collect()
}

fn lateness(Played { net, model, trajectory, .. }: &Played) -> Html {
    let Some(lateness) = DueDates::new(net, model).of(&trajectory.firings) else { return Html::default() };
    let (count, mut late): (usize, Vec<_>) = (lateness.places.len(), lateness.late().collect());
    late.order_by_key(|late| std::cmp::Reverse(late.lateness()));
    let signed = |time: Time| format!("{} {}", time.signed(), net.time_unit);
    let summary = match late.len() {
        0 => "Every due date is kept.".to_owned(),
        missed if missed <= MOST_LISTED => format!("{missed} of {} missed:", counted(count, "due date")),
        missed => format!("{missed} of {} missed. The latest:", counted(count, "due date")),
    };
    html! {
        <div class={classes!("card", if late.is_empty() { "good" } else { "warning" })} data-testid="lateness">
            <table class="figures">
                <tr><th scope="row">{term("Worst lateness", LATENESS)}</th><td>{signed(lateness.worst)}</td></tr>
            </table>
            <p>{summary}</p>
            if !late.is_empty() {
                <ul class="late">{for late.iter().take(MOST_LISTED).map(|late| html! {
                    <li>{format!("{}: {}, due at {}", net.places[late.place].name(), signed(late.lateness()).trim_end(), late.due)}</li>
                })}</ul>
            }
        </div>
    }
}
