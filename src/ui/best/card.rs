//! How good the result is, and the buttons that improve it.

use yew::prelude::*;

use crate::analysis::DueDates;
use crate::net::{Point, Rect, Time};
use crate::picture::{Ink, Paint, Picture, Shape};
use crate::schedule::{Method, Outcome};
use crate::session::Session;
use crate::session::base::{PageMessage, Same, Tab};
use crate::session::improve::{ImproveMessage, Improvement, Race};
use crate::session::run::{RunMessage, Solved};
use crate::ui::link::{read, send, use_session};
use crate::ui::widgets::{Term, button, picture, problems, term};

const BOUND: Term = Term("The lower bound is proven: no plan is faster. The best possible may lie above it.");

#[function_component]
pub fn Card() -> Html {
    use_session();
    read(|session| match session.runs.current(&session.cx).filter(|_| session.runs.search.is_none()) {
        Some(result) if !matches!(result.schedule.outcome, Outcome::Unreachable(_)) => view(session, &result),
        _ => Html::default(),
    })
}

fn view(Session { improvement, runs, cx, .. }: &Session, result: &Same<Solved>) -> Html {
    let Improvement { baseline, race, failure, .. } = improvement;
    let (best, bound) = match race {
        Some(race) => (race.best.as_ref(), race.bound),
        None => (result.schedule.trajectory(), result.schedule.lower_bound),
    };
    let (best, is_optimal) = (best.map(|best| best.makespan), race.is_none() && result.schedule.optimal);
    let is_about_lateness = result.schedule.lateness_bound.is_some();
    let has_table = race.is_some() || baseline.is_some() || result.options.method_used() == Method::Best && !is_optimal;
    let row = |name: Html, time: Option<Time>| {
        html! {
            <tr><th scope="row">{name}</th><td>{time.map_or("…".to_owned(), |time| result.net.show_time(time))}</td></tr>
        }
    };
    let pair = runs.pair.as_ref().filter(|_| race.is_none());
    let words = match pair {
        Some([mpc, refined]) => comparison(mpc, refined),
        None if is_about_lateness && race.is_some() => "Searching for less lateness…".into(),
        None if is_about_lateness => lateness_verdict(result),
        None => verdict(result, best, bound, race.is_some()),
    };
    let state = match race {
        Some(_) => "searching",
        None if is_optimal => "optimal",
        None => "open",
    };
    let other = pair.map(|[mpc, _]| if mpc == result { "Play the refined plan" } else { "Play MPC's own" });
    html! {
        <div class={classes!("card", is_optimal.then_some("good"))} data-testid="improvement" data-state={state}>
            <div class="row">
                if race.is_some() || improvement.is_offered(cx, runs) {
                    {match race {
                        Some(_) => button("Stop", || send(ImproveMessage::Stop)),
                        None => button("Improve", || send(ImproveMessage::Start)),
                    }}
                }
                {other.map(|label| button(label, || send(RunMessage::PlayTheOther)))}
                if !result.model.uncontrollable.is_empty() { {button(Tab::Tradeoff.title(), || send(PageMessage::Show(Tab::Tradeoff)))} }
            </div>
            <p role={race.is_none().then_some("status")}>{words}</p>
            {race.as_ref().filter(|_| !is_about_lateness).map(descent)}
            if has_table && !is_about_lateness {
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

/// What a bound or a proof speaks of.
fn among(result: &Solved) -> String {
    let plan = match (result.options.robust, result.options.max_risk) {
        (true, _) => "robust plan",
        (false, Some(_)) => "plan at this risk or less",
        (false, None) => "plan",
    };
    format!("{plan}{}", if result.has_given_firings { " after the given firings" } else { "" })
}

/// In per cent. Rounded up, so that "at most" stays true.
fn gap(best: Time, bound: Time) -> f64 {
    ((best - bound).0 as f64 * 1000.0 / bound.0 as f64).ceil() / 10.0
}

fn comparison(mpc: &Solved, refined: &Solved) -> String {
    let [first, best] = [mpc, refined].map(|result| result.schedule.trajectory().map_or(Time::ZERO, |it| it.makespan));
    let standing = match refined.schedule.lower_bound {
        Some(bound) if bound == best => format!(", which is optimal: no {} is faster", among(refined)),
        Some(bound) if bound > Time::ZERO => format!(", at most {} % above the optimum", gap(best, bound)),
        _ => String::new(),
    };
    format!("MPC {first}, refined {best}{standing}.")
}

fn verdict(result: &Solved, best: Option<Time>, bound: Option<Time>, is_racing: bool) -> String {
    let subject = if is_racing { "The best so far" } else { "This makespan" };
    match (best, bound) {
        (Some(best), Some(bound)) if best == bound => format!("{subject} is optimal: no {} is faster.", among(result)),
        (Some(best), Some(bound)) if bound > Time::ZERO => {
            format!("{subject} is at most {} % above the best possible.", gap(best, bound))
        }
        _ if is_racing => "Searching…".into(),
        (Some(_), _) => format!("A faster {} may exist.", among(result)),
        (None, _) => "Another search may find a plan.".into(),
    }
}

/// A lateness can be negative, so its gap is a time and no share.
fn lateness_verdict(result: &Solved) -> String {
    let worst =
        result.schedule.trajectory().and_then(|plan| DueDates::new(&result.net, &result.model).worst(&plan.firings));
    match worst.zip(result.schedule.lateness_bound) {
        Some(_) if result.schedule.optimal => format!("This lateness is optimal: no {} has less.", among(result)),
        Some((worst, bound)) => {
            format!("The worst lateness is at most {} above the best possible.", result.net.show_time(worst - bound))
        }
        None => "Another search may find a plan.".into(),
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
