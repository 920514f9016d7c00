//! The difference between two nets, which is all that an undo step keeps.

use std::collections::BTreeMap;

use crate::net::{Annotation, Arc, Net, Place, Transition, Variant};

#[derive(Debug)]
pub struct Patch {
    places: Vec<Change<Place>>,
    transitions: Vec<Change<Transition>>,
    arcs: Vec<Change<Arc>>,
    annotations: Vec<Change<Annotation>>,
    variants: Vec<Change<Variant>>,
    rules: Vec<Change<String>>,
    name: Option<String>,
    notes: Option<String>,
    time_unit: Option<String>,
    target: Option<BTreeMap<String, u32>>,
    lesson: Option<Option<String>>,
}

/// At a position in the old list: its item goes, a new one comes, or both.
#[derive(Debug)]
struct Change<T> {
    at: usize,
    removes: bool,
    inserts: Option<T>,
}

impl Patch {
    pub fn between(old: &Net, new: &Net) -> Self {
        // Listed in full, so that a new field of the net cannot be left out of undo.
        let Net { name, notes, time_unit, places, transitions, arcs, target, rules, annotations, lesson, variants } =
            new;
        Self {
            places: changes(&old.places, places),
            transitions: changes(&old.transitions, transitions),
            arcs: changes(&old.arcs, arcs),
            annotations: changes(&old.annotations, annotations),
            variants: changes(&old.variants, variants),
            rules: changes(&old.rules, rules),
            name: changed(&old.name, name),
            notes: changed(&old.notes, notes),
            time_unit: changed(&old.time_unit, time_unit),
            target: changed(&old.target, target),
            lesson: changed(&old.lesson, lesson),
        }
    }

    pub fn apply(&self, old: &Net) -> Net {
        Net {
            places: apply(&old.places, &self.places),
            transitions: apply(&old.transitions, &self.transitions),
            arcs: apply(&old.arcs, &self.arcs),
            annotations: apply(&old.annotations, &self.annotations),
            variants: apply(&old.variants, &self.variants),
            rules: apply(&old.rules, &self.rules),
            name: self.name.as_ref().unwrap_or(&old.name).clone(),
            notes: self.notes.as_ref().unwrap_or(&old.notes).clone(),
            time_unit: self.time_unit.as_ref().unwrap_or(&old.time_unit).clone(),
            target: self.target.as_ref().unwrap_or(&old.target).clone(),
            lesson: self.lesson.as_ref().unwrap_or(&old.lesson).clone(),
        }
    }
}

fn changed<T: Clone + PartialEq>(old: &T, new: &T) -> Option<T> {
    (old != new).then(|| new.clone())
}

/// One pass. It is right for any two lists, and shortest when items were only added, only removed or only changed.
fn changes<T: Clone + PartialEq>(old: &[T], new: &[T]) -> Vec<Change<T>> {
    let (mut changes, mut at, mut next) = (Vec::new(), 0, 0);
    while at < old.len() || next < new.len() {
        let (old_left, new_left) = (old.len() - at, new.len() - next);
        if old.get(at) == new.get(next) {
            (at, next) = (at + 1, next + 1);
            continue;
        }
        let (removes, inserts) = (old_left >= new_left, new_left >= old_left);
        changes.push(Change { at, removes, inserts: inserts.then(|| new[next].clone()) });
        (at, next) = (at + usize::from(removes), next + usize::from(inserts));
    }
    changes
}

fn apply<T: Clone>(old: &[T], changes: &[Change<T>]) -> Vec<T> {
    let (mut new, mut done) = (Vec::with_capacity(old.len()), 0);
    for change in changes {
        new.extend_from_slice(&old[done..change.at]);
        new.extend(change.inserts.clone());
        done = change.at + usize::from(change.removes);
    }
    new.extend_from_slice(&old[done..]);
    new
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_list_can_be_turned_into_any_other() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let [old, new] = [(); 2].map(|()| (0..random.usize(0..8)).map(|_| random.u8(0..4)).collect::<Vec<_>>());
            assert_eq!(apply(&old, &changes(&old, &new)), new);
        }
    }

    #[test]
    fn scattered_removals_keep_only_what_was_removed() {
        let all: Vec<u32> = (0..1000).collect();
        let fewer: Vec<u32> = all.iter().copied().filter(|item| item % 400 != 7).collect();
        assert_eq!((changes(&all, &fewer).len(), changes(&fewer, &all).len()), (3, 3));
    }
}
