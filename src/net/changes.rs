//! What differs between two designs, in words. Drawing, labels and notes do not count.

use std::collections::BTreeMap;

use super::order::Ordered;
use super::{ArcKind, Net, pools};

/// By element, its properties and their values.
type Facts = BTreeMap<(u8, String), Vec<(&'static str, String)>>;

/// The split of a pool's steps is one change.
pub fn between(old: &Net, new: &Net) -> Vec<String> {
    let (splits, others) = sorted(old, new);
    [splits, others].concat()
}

pub fn besides_splits(old: &Net, new: &Net) -> Vec<String> {
    sorted(old, new).1
}

fn sorted(old: &Net, new: &Net) -> (Vec<String>, Vec<String>) {
    let (old, split) = split_like(old, new, "are split into start and finish");
    let (new, joined) = split_like(new, &old, "loop on it again");
    ([split, joined].concat(), each(&old, &new))
}

/// The net with those pools split that are split in `other`, and a line for each.
fn split_like(net: &Net, other: &Net, words: &str) -> (Net, Vec<String>) {
    let (mut net, mut lines) = (net.clone(), Vec::new());
    let still_looped: Vec<&str> = pools::looped(other).iter().map(|pool| &*other.places[pool.place].id).collect();
    let mut places: Vec<usize> = pools::looped(&net).iter().map(|pool| pool.place).collect();
    places.retain(|&place| !still_looped.contains(&&*net.places[place].id));
    // A step may loop on a pool and on a single machine, and it was split for the pool's sake.
    let is_single = |id: &str| other.places.iter().chain(&net.places).all(|place| place.id != id || place.tokens < 2);
    places.order_by_key(|&place| is_single(&net.places[place].id));
    for place in places {
        let Some(pool) = pools::looped(&net).into_iter().find(|pool| pool.place == place) else { continue };
        let mut split = net.clone();
        pools::split(&mut split, &pool);
        if each(&split, other).len() < each(&net, other).len() {
            lines.push(format!("Pool “{}”: its {} steps {words}", net.places[place].id, pool.steps.len()));
            net = split;
        }
    }
    (net, lines)
}

fn each(old: &Net, new: &Net) -> Vec<String> {
    let (old, new) = (facts(old), facts(new));
    let mut changes = Vec::new();
    for (key @ (_, element), properties) in &new {
        let Some(before) = old.get(key) else {
            let set = properties.iter().filter(|(_, value)| !["0", "none"].contains(&value.as_str()));
            changes
                .push(set.fold(format!("{element}: added"), |line, (name, value)| format!("{line}, {name} {value}")));
            continue;
        };
        let changed = before.iter().zip(properties).filter(|(was, is)| was != is);
        changes.extend(changed.map(|((name, was), (_, is))| format!("{element}: {name} {was} → {is}")));
    }
    changes.extend(old.keys().filter(|key| !new.contains_key(key)).map(|(_, element)| format!("{element}: removed")));
    changes
}

fn facts(net: &Net) -> Facts {
    fn or_none(value: Option<impl ToString>) -> String {
        value.map_or("none".into(), |value| value.to_string())
    }
    let mut facts = Facts::new();
    facts.insert((0, "Time".into()), vec![("unit", or_none(Some(&net.time_unit).filter(|unit| !unit.is_empty())))]);
    for place in &net.places {
        let (capacity, target) = (or_none(place.capacity), or_none(net.target.get(&place.id)));
        let (tokens, due) = (place.tokens.to_string(), or_none(place.due));
        let properties = vec![("tokens", tokens), ("capacity", capacity), ("target", target), ("due", due)];
        facts.insert((1, format!("Place “{}”", place.id)), properties);
    }
    for transition in &net.transitions {
        let kind = if transition.controllable { "controllable" } else { "uncontrollable" };
        let rate = or_none(transition.rate) + if transition.per_token { " per token" } else { "" };
        let properties = vec![("kind", kind.into()), ("delay", transition.delay.to_string()), ("rate", rate)];
        facts.insert((2, format!("Transition “{}”", transition.id)), properties);
    }
    for arc in &net.arcs {
        let kind = if arc.kind == ArcKind::Inhibitor { "Inhibitor arc" } else { "Arc" };
        facts.insert(
            (3, format!("{kind} from “{}” to “{}”", arc.from, arc.to)),
            vec![("weight", arc.weight.to_string())],
        );
    }
    for rule in &net.rules {
        facts.insert((4, format!("Rule “{rule}”")), Vec::new());
    }
    facts
}

#[cfg(test)]
mod tests {
    use super::between;
    use crate::testing::sketch;

    #[test]
    fn lists_what_was_changed_added_and_removed() {
        let old = sketch("a=2 m=1; t@3: a m -> b m; target b=2; rule a <= 2");
        let new = sketch("m=2 a=2; t@2.5: a m -> b m; jam~0.1: a ->; target b=2");
        let expected = [
            "Place “m”: tokens 1 → 2",
            "Transition “jam”: added, kind uncontrollable, rate 0.1",
            "Transition “t”: delay 3 → 2.5",
            "Arc from “a” to “jam”: added, weight 1",
            "Rule “a <= 2”: removed",
        ];
        assert_eq!(between(&old, &new), expected);
        assert!(between(&old, &old).is_empty());
        let each = between(&sketch("jam~0.1: a ->"), &sketch("jam~0.1*: a ->"));
        assert_eq!(each, ["Transition “jam”: rate 0.1 → 0.1 per token"]);
    }
}
