//! Inequalities as places, after Giua, DiCesare and Silva: a monitor holds what is left of its bound.

use super::inequality::Inequality;
use crate::net::rules::quote;
use crate::net::{Arc, Monitor, Net, Place};
use crate::timed::Model;

/// `None` if a count is too large for a net.
pub fn with_monitors(net: &Net, model: &Model, inequalities: &[Inequality]) -> Option<Net> {
    let (mut supervised, taken) = (net.clone(), net.index());
    let ids = (1..).map(|number| format!("monitor_{number}")).filter(|id| !taken.contains_key(id.as_str()));
    for (inequality, id) in inequalities.iter().zip(ids) {
        for (transition, change) in net.transitions.iter().zip(inequality.changes(model)).filter(|it| it.1 != 0) {
            let arc = if change > 0 { Arc::new(&id, &transition.id) } else { Arc::new(&transition.id, &id) };
            supervised.arcs.push(Arc { weight: change.unsigned_abs().try_into().ok()?, ..arc });
        }
        let at_start: i64 = inequality.weights.iter().map(|&(it, weight)| weight * i64::from(model.initial[it])).sum();
        let tokens = (inequality.bound - at_start).try_into().ok()?;
        let monitor = Some(Monitor { rule: rule(net, inequality), made_for: String::new() });
        supervised.places.push(Place { tokens, monitor, ..Place::new(id) });
    }
    supervised.vouch_for_monitors();
    Some(supervised)
}

fn rule(net: &Net, Inequality { weights, bound }: &Inequality) -> String {
    let mut text = String::new();
    for &(place, weight) in weights.iter().filter(|it| it.1 > 0).chain(weights.iter().filter(|it| it.1 < 0)) {
        text += match (text.is_empty(), weight > 0) {
            (true, true) => "",
            (true, false) => "-",
            (false, true) => " + ",
            (false, false) => " - ",
        };
        let factor = if weight.abs() == 1 { String::new() } else { format!("{}*", weight.abs()) };
        text += &format!("{factor}{}", quote(&net.places[place].id));
    }
    format!("{text} <= {bound}")
}
