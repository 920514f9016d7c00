//! What the tabs that explore the state space share.

use yew::prelude::*;

use super::basics::{button, problems, progress};
use crate::analysis::space::Progress;
use crate::net::words::grouped;
use crate::service::{FULL_LIMIT, Job};
use crate::session::base::{Query, QueryStatus};

/// Progress with Cancel, or what went wrong; nothing once the answer is there.
pub fn exploring<Key>(query: &Query<Key, impl Job<Progress = Progress>>, cancel: fn(), try_again: fn()) -> Html {
    status(&query.status, query.progress.as_ref(), cancel, try_again)
}

fn status(status: &QueryStatus, report: Option<&Progress>, cancel: fn(), try_again: fn()) -> Html {
    let content = match status {
        QueryStatus::Idle => return Html::default(),
        QueryStatus::Working => progress(report.map_or("Exploring…".into(), Progress::to_string), None, cancel),
        QueryStatus::Cancelled => html! { <p class="row">{"Cancelled."}{button("Try again", try_again)}</p> },
        QueryStatus::Failed(failure) => problems(&failure.0),
    };
    html! { <div class="exploring">{content}</div> }
}

/// An offer to raise the limit of markings, unless it is at its highest.
pub fn offer_to_go_on(limit: u32, raise: fn(u32)) -> Html {
    let higher = limit.saturating_mul(10).min(FULL_LIMIT);
    let label = format!("Explore up to {}", grouped(higher.into()));
    if higher > limit { button(label, move || raise(higher)) } else { Html::default() }
}
