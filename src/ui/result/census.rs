//! The R, D and F counts of the whole net, counted once a result is on screen.

use yew::prelude::*;

use crate::analysis::space::{Census, ClassCounts};
use crate::net::Net;
use crate::net::words::{counted, grouped};
use crate::session::Session;
use crate::session::base::QueryStatus;
use crate::session::census::CensusMessage;
use crate::ui::link::{read, send, use_session};
use crate::ui::supervisor::offer;
use crate::ui::widgets::{Term, button, problems, progress, term};

#[function_component]
pub fn Counts() -> Html {
    use_session();
    read(|session @ Session { count, cx, .. }| {
        if !cx.is_current(&count.revision) {
            return Html::default();
        }
        let doing = count.census.progress.as_ref().map_or("Counting the markings…".into(), ToString::to_string);
        html! {
            <section class="census" data-testid="census">
                {count.census.answer.as_ref().map(|census| view(census, &count.revision.net))}
                if count.census.answer.as_ref().is_some_and(|census| census.has_trouble()) { {offer(session)} }
                if let QueryStatus::Failed(failure) = &count.census.status {
                    {problems(&failure.0)}
                } else if count.census.status == QueryStatus::Working {
                    {progress(doing, None, || send(CensusMessage::Cancel))}
                } else if let Some(limit) = count.next_limit() {
                    {button(format!("Count up to {} markings", grouped(limit.into())), move || send(CensusMessage::CountUpTo(limit)))}
                }
            </section>
        }
    })
}

fn view(census: &Census, net: &Net) -> Html {
    let ClassCounts { robust, dangerous, forbidden, unknown, strongly_robust } = census.classes.unwrap_or_default();
    let parts = [
        (robust, "R", "robust", Term::ROBUST),
        (dangerous, "D", "dangerous", Term::DANGEROUS),
        (forbidden, "F", "forbidden", Term::FORBIDDEN),
        (unknown, "unknown", "unknown", Term("The count stopped before the class of these markings was proven.")),
    ];
    let part = |(count, letter, class, meaning): (u32, &'static str, &'static str, Term)| {
        html! { <span {class} style={format!("flex-grow:{count}")}>{grouped(count.into())}{" "}{term(letter, meaning)}</span> }
    };
    let markings = counted(census.markings as usize, "marking");
    let details = format!(
        "{} strongly robust, {}.",
        grouped(strongly_robust.into()),
        counted(census.deadlocks as usize, "deadlock")
    );
    html! {
        <>
            <h3>{if census.is_complete() { format!("The whole net: {markings}") } else { format!("The first {markings}") }}</h3>
            <div class="shares">{for parts.into_iter().filter(|part| part.0 > 0 || census.is_complete() && part.1 != "unknown").map(part)}</div>
            <p class="hint">{census.explain_cut_off(net).map_or(details, |why| format!("{why} Only proven classes are counted."))}</p>
        </>
    }
}
