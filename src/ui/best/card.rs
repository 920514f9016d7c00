//! How good the result is, and the buttons that improve it.

use yew::prelude::*;

use crate::net::{Point, Rect, Time};
use crate::picture::{Ink, Paint, Picture, Shape};
use crate::schedule::{Method, Outcome};
use crate::session::base::{PageMessage, Tab};
use crate::session::improve::{ImproveMessage, Improvement, Race};
use crate::session::run::Solved;
use crate::ui::link::{read, send, use_session};
use crate::ui::widgets::{Term, button, picture, problems, term};

const BOUND: Term = Term("The lower bound is proven: no plan is faster. The best possible may lie above it.");

#[function_component]
pub fn Card() -> Html {
    use_session();
    read(|session| match session.runs.current(&session.cx) {
        Some(result) if !matches!(result.schedule.outcome, Outcome::Unreachable(_)) => {
            view(&session.improvement, &result)
        }
        _ => Html::default(),
    })
}

fn view(Improvement { baseline, race, failure, .. }: &Improvement, result: &Solved) -> Html {
    let (best, bound) = match race {
        Some(race) => (race.best.as_ref(), race.bound),
        None => (result.schedule.trajectory(), result.schedule.lower_bound),
    };
    let best = best.map(|best| best.makespan);
    let is_optimal = best.is_some() && best == bound;
    let is_searched = race.is_some() || result.options.method == Method::Best || result.options.max_risk.is_some();
    let row = |name: Html, time: Option<Time>| {
        html! {
            <tr><th scope="row">{name}</th><td>{time.map_or("…".to_owned(), |time| result.net.show_time(time))}</td></tr>
        }
    };
    let state = if race.is_some() {
        "searching"
    } else if is_optimal {
        "optimal"
    } else {
        "open"
    };
    let (label, message) =
        if race.is_some() { ("Stop", ImproveMessage::Stop) } else { ("Improve", ImproveMessage::Start) };
    html! {
        <div class={classes!("card", is_optimal.then_some("good"))} data-testid="improvement" data-state={state}>
            <div class="row">
                if race.is_some() || !(is_searched && is_optimal) { {button(label, move || send(message))} }
                if !result.model.uncontrollable.is_empty() { {button(Tab::Tradeoff.title(), || send(PageMessage::Show(Tab::Tradeoff)))} }
            </div>
            <p role={race.is_none().then_some("status")}>{verdict(result, best, bound, race.is_some())}</p>
            {race.as_ref().map(descent)}
            if is_searched && (baseline.is_some() || !is_optimal) {
                <table class="figures">
                    {baseline.as_ref().map(|(label, makespan)| row(label.into(), Some(*makespan)))}
                    {row(if race.is_some() { "Best so far" } else { "Best found" }.into(), best)}
                    {row(term("Lower bound", BOUND), bound)}
                </table>
            }
            {failure.as_ref().map(|failure| problems(&failure.0))}
        </div>
    }
}

fn verdict(result: &Solved, best: Option<Time>, bound: Option<Time>, is_racing: bool) -> String {
    let among = match (result.options.robust, result.options.max_risk) {
        (true, _) => "robust plan",
        (false, Some(_)) => "plan at this risk or less",
        (false, None) => "plan",
    };
    let subject = if is_racing { "The best so far" } else { "This makespan" };
    match (best, bound) {
        (Some(best), Some(bound)) if best == bound => format!("{subject} is optimal: no {among} is faster."),
        (Some(best), Some(bound)) if bound > Time::ZERO => {
            // Rounded up, so that "at most" stays true.
            let gap = ((best - bound).0 as f64 * 1000.0 / bound.0 as f64).ceil() / 10.0;
            format!("{subject} is at most {gap} % above the best possible.")
        }
        _ if is_racing => "Searching…".into(),
        (Some(_), _) => format!("A faster {among} may exist."),
        (None, _) => "Another search may find a plan.".into(),
    }
}

/// The makespan over the time limit, falling toward the dashed bound.
fn descent(race: &Race) -> Html {
    let (width, height) = (280.0, 56.0);
    let top = race.history.first().map_or(0, |first| first.1.0);
    let floor = race.bound.map_or(0, |bound| bound.0);
    let spot = |share: f64, time: i64| {
        Point::new(
            5.0 + (width - 10.0) * share,
            5.0 + (height - 10.0) * (top - time) as f64 / (top - floor).max(1) as f64,
        )
    };
    let steps = race.history.windows(2).flat_map(|pair| [spot(pair[0].0, pair[0].1.0), spot(pair[1].0, pair[0].1.0)]);
    let now = race.history.last().map(|last| spot(last.0, last.1.0));
    let bound = [Point::new(5.0, height - 5.0), Point::new(width - 5.0, height - 5.0)];
    let mut shapes = vec![Shape::line(&bound, Paint::stroke(Ink::Muted, 1.0).dashed(true))];
    shapes.push(Shape::line(&steps.chain(now).collect::<Vec<_>>(), Paint::stroke(Ink::Accent, 2.0)));
    shapes.extend(now.map(|now| Shape::circle(now, 4.0, Paint::fill(Ink::Accent))));
    let title = "The makespan falling toward the lower bound".into();
    html! { <div class="descent">{picture(&Picture { title, bounds: Rect::new(0.0, 0.0, width, height), shapes })}</div> }
}
