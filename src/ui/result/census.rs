//! The R, D and F counts of the whole net, counted once a result is on screen.

use std::rc::Rc;

use yew::prelude::*;

use crate::analysis::space::{Census, ClassCounts};
use crate::net::Net;
use crate::net::words::{counted, grouped};
use crate::service::{ClassifyJob, FULL_LIMIT, Failure, QUICK_LIMIT};
use crate::ui::run::use_current;
use crate::ui::store::{self, Same, use_store};
use crate::ui::widgets::{Term, button, problems, progress, term};
use crate::ui::worker::{self, Ticket};

#[derive(Default)]
struct Count {
    of: Option<Rc<Net>>,
    counting: Option<(Ticket, String)>,
    /// With the limit that it ran under.
    answer: Option<(Result<Census, Failure>, u32)>,
}

fn count(limit: u32) {
    let Some(net) = store::read(|count: &Count| count.of.clone()) else { return };
    let ticket = worker::ask(
        ClassifyJob { net: Net::clone(&net), limit, time_limit: None },
        |report| {
            store::update(|count: &mut Count| count.counting.iter_mut().for_each(|job| job.1 = report.to_string()))
        },
        move |census| store::update(|count: &mut Count| (count.counting, count.answer) = (None, Some((census, limit)))),
    );
    store::update(|count: &mut Count| count.counting = Some((ticket, "Counting the markings…".into())));
}

#[function_component]
pub fn Counts() -> Html {
    use_store::<Count>();
    let net = use_current().map(|solved| Same(solved.net.clone()));
    let is_known =
        store::read(|count: &Count| count.of.as_ref().zip(net.as_ref()).is_some_and(|(a, b)| a.behaves_like(b)));
    use_effect_with(net.clone(), move |net| {
        if !is_known {
            store::update(|count: &mut Count| *count = Count { of: net.clone().map(|net| net.0), ..Count::default() });
            count(QUICK_LIMIT);
        }
    });
    let Some(net) = net.filter(|_| is_known) else { return Html::default() };
    let (counting, answer) =
        store::read(|count: &Count| (count.counting.as_ref().map(|job| job.1.clone()), count.answer.clone()));
    let next_limit = match &answer {
        None => Some(QUICK_LIMIT),
        Some((Ok(census), QUICK_LIMIT)) if census.markings >= QUICK_LIMIT && !census.is_complete() => Some(FULL_LIMIT),
        Some(_) => None,
    };
    html! {
        <section class="census" data-testid="census">
            {answer.map(|(census, _)| census.map_or_else(|failure| problems(&failure.0), |census| view(&census, &net)))}
            if let Some(text) = counting {
                {progress(text, None, || store::update(|count: &mut Count| count.counting = None))}
            } else if let Some(limit) = next_limit {
                {button(format!("Count up to {} markings", grouped(limit.into())), move || count(limit))}
            }
        </section>
    }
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
