//! A trajectory as JSON and as a table, for every command that prints one.

use serde::Serialize;

use super::output::Exact;
use super::table::Align::{Left, Right};
use super::table::Table;
use crate::analysis::{Lateness, Risk, Trajectory};
use crate::net::words::percent;
use crate::net::{Net, Time, pools};

/// Meant for `#[serde(flatten)]`. The default stands for no trajectory: nulls and empty lists.
#[derive(Default, Serialize)]
pub struct TrajectoryJson<'a> {
    makespan: Option<Exact>,
    firings: Vec<FiringJson<'a>>,
    classes: Vec<&'static str>,
    risk: Option<Risk>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lateness: Option<LatenessJson<'a>>,
}

#[derive(Serialize)]
struct LatenessJson<'a> {
    worst: Exact,
    /// Only where lateness was the objective.
    #[serde(skip_serializing_if = "Option::is_none")]
    lower_bound: Option<Exact>,
    places: Vec<CompletionJson<'a>>,
}

#[derive(Serialize)]
struct CompletionJson<'a> {
    place: &'a str,
    due: Exact,
    completion: Exact,
}

#[derive(Serialize)]
struct FiringJson<'a> {
    transition: &'a str,
    enabled_at: Exact,
    at: Exact,
}

impl<'a> TrajectoryJson<'a> {
    pub fn new(net: &'a Net, trajectory: &Trajectory) -> Self {
        let firings = trajectory.firings.iter().map(|firing| FiringJson {
            transition: &net.transitions[firing.transition].id,
            enabled_at: Exact(firing.enabled_at),
            at: Exact(firing.at),
        });
        Self {
            makespan: Some(Exact(trajectory.makespan)),
            firings: firings.collect(),
            classes: trajectory.classes.iter().map(|class| class.code()).collect(),
            risk: Some(trajectory.risk),
            lateness: Lateness::of(net, &trajectory.firings).map(|lateness| LatenessJson::new(net, &lateness)),
        }
    }

    pub fn with_lateness_bound(mut self, bound: Option<Time>) -> Self {
        self.lateness.iter_mut().for_each(|lateness| lateness.lower_bound = bound.map(Exact));
        self
    }
}

impl<'a> LatenessJson<'a> {
    fn new(net: &'a Net, lateness: &Lateness) -> Self {
        let places = lateness.places.iter().map(|completion| CompletionJson {
            place: &net.places[completion.place].id,
            due: Exact(completion.due),
            completion: Exact(completion.at),
        });
        Self { worst: Exact(lateness.worst), lower_bound: None, places: places.collect() }
    }
}

/// One row per firing, with the class of the marking that it leads to.
pub fn firings_table(net: &Net, trajectory: &Trajectory) -> Table<5> {
    let mut table = Table::new([Right, Left, Right, Right, Left]);
    table.row([&"Step", &"Transition", &"Enabled at", &"Fires at", &"Marking"]);
    for (step, class) in trajectory.classes.iter().enumerate() {
        let class = format!("{} {}", class.code(), class.word().to_lowercase());
        match step.checked_sub(1).map(|index| trajectory.firings[index]) {
            None => table.row([&step, &"(start)", &"", &"", &class]),
            Some(firing) => {
                let transition = &net.transitions[firing.transition];
                let name = match &transition.label {
                    Some(label) if *label != transition.id => format!("{} ({label})", transition.id),
                    _ => transition.id.clone(),
                };
                table.row([&step, &name, &firing.enabled_at, &firing.at, &class])
            }
        };
    }
    table
}

/// Makespan and risk, each with what it means. A command may add rows of its own.
pub fn figures_table(net: &Net, trajectory: &Trajectory) -> Table<3> {
    let Risk { belief, probability, exact } = trajectory.risk;
    let mut table = Table::new([Left, Right, Left]);
    table.row([&"Makespan", &net.show_time(trajectory.makespan), &"the date of the last firing"]);
    pools::warnings(net).iter().for_each(|warning| _ = table.row([&"  Warning", &"", warning]));
    if let Some(lateness) = Lateness::of(net, &trajectory.firings) {
        table.row([&"Worst lateness", &net.show_time(lateness.worst), &"completion less due date; early is negative"]);
        for late in lateness.late() {
            let dates = format!("{}: due at {}, complete at {}", net.places[late.place].name(), late.due, late.at);
            table.row([&"  Late by", &net.show_time(late.lateness()), &dates]);
        }
    }
    for (name, chance, meaning) in [
        ("Risk, exact", exact, "the chance of being interrupted"),
        ("Risk, RP", probability, "the paper's approximation of that chance"),
    ] {
        match chance {
            Some(chance) => table.row([&name, &percent(chance), &meaning]),
            None => table.row([&name, &"unknown", &"an uncontrollable transition on the way has no rate"]),
        };
    }
    table.row([&"Risk, RB", &percent(belief), &"the share of markings that are dangerous"]);
    table
}
