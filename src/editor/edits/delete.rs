use rustc_hash::FxHashSet;

use super::shared::remove_spot;
use crate::editor::{Element, Selection, Spot};
use crate::net::{Net, Node, rules};

/// Deletes the selection, with the arcs and the targets of its nodes. A place that is drawn in several spots loses
/// only the selected ones, and stays while one is left.
///
/// Returns the rules that name a deleted place. They stay, broken, since dropping one would silently allow more.
pub fn delete(net: &mut Net, selection: &Selection) -> Vec<String> {
    retain_by_index(&mut net.arcs, &|index| !selection.contains(Element::Arc(index)));
    retain_by_index(&mut net.annotations, &|index| !selection.contains(Element::Note(index)));
    let mut gone = FxHashSet::default();
    for node in selection.nodes() {
        let spots: Vec<Spot> = Spot::all_of(net, node).collect();
        let is_selected = |spot: &&Spot| selection.contains(Element::Spot(**spot));
        match node {
            Node::Place(place) if !spots.iter().all(|spot| is_selected(&spot)) => {
                spots.iter().rev().filter(is_selected).for_each(|spot| remove_spot(net, place, spot.copy));
            }
            _ => _ = gone.insert(net.id(node).to_owned()),
        }
    }
    let places: Vec<&str> = net.places.iter().map(|place| place.id.as_str()).filter(|&id| gone.contains(id)).collect();
    let touched = net.rules.iter().filter(|rule| places.iter().any(|id| rules::mentions(rule, id))).cloned().collect();
    net.places.retain(|place| !gone.contains(&place.id));
    net.transitions.retain(|transition| !gone.contains(&transition.id));
    net.arcs.retain(|arc| !gone.contains(&arc.from) && !gone.contains(&arc.to));
    net.target.retain(|id, _| !gone.contains(id));
    touched
}

/// What to tell the user after `delete`, if anything.
pub fn describe_touched_rules(rules: &[String]) -> Option<String> {
    let listed = rules.join("”, “");
    match rules {
        [] => None,
        [_] => Some(format!("The rule “{listed}” names a deleted place. Mend or remove it before you run, or undo.")),
        _ => Some(format!("The rules “{listed}” name a deleted place. Mend or remove them before you run, or undo.")),
    }
}

fn retain_by_index<T>(items: &mut Vec<T>, keep: &dyn Fn(usize) -> bool) {
    let mut indices = 0..;
    items.retain(|_| indices.next().is_some_and(keep));
}
