//! The jobs of a net: what hangs together without the resources, and without places that only collect tokens.

use petgraph::unionfind::UnionFind;

use super::setups::Setups;
use crate::net::Net;
use crate::timed::{Model, PlaceIx};

pub struct Jobs {
    /// By transition, the number of its job. A set-up counts with the first.
    pub of: Vec<usize>,
    pub names: Vec<String>,
}

impl Jobs {
    pub fn find(net: &Net, model: &Model, setups: &Setups) -> Self {
        let mut links: Vec<Option<usize>> =
            model.readers.iter().map(|readers| readers.first().map(|&t| t.into())).collect();
        links.iter_mut().zip(&setups.is_idle).filter(|(_, is_idle)| **is_idle).for_each(|(link, _)| *link = None);
        let mut jobs = UnionFind::new(model.steps.len());
        for (transition, step) in model.steps.iter().enumerate() {
            for other in step.inputs.iter().chain(&step.outputs).filter_map(|(place, _)| links[*place]) {
                jobs.union(transition, other);
            }
        }
        let (mut numbers, mut count) = (vec![None; model.steps.len()], 0);
        let number = |root: usize| {
            if setups.is_move[root] {
                return 0;
            }
            *numbers[root].get_or_insert_with(|| {
                count += 1;
                count - 1
            })
        };
        let of: Vec<usize> = jobs.into_labeling().into_iter().map(number).collect();

        let (mut firsts, mut lasts) = (vec![Vec::new(); count], vec![None; count]);
        for (place, link) in links.iter().enumerate().filter(|&(place, _)| model.initial[place] > 0) {
            link.iter().for_each(|&reader| firsts[of[reader]].push(net.places[place].name()));
        }
        let gains = |place: PlaceIx| net.target.get(&net.places[place].id).is_some_and(|&n| n > model.initial[place]);
        for (step, &job) in model.steps.iter().zip(&of) {
            let last = step.outputs.iter().find(|output| gains(output.0));
            lasts[job] = lasts[job].or(last.map(|output| net.places[output.0].name()));
        }
        Self { of, names: firsts.iter().zip(lasts).map(|(firsts, last)| name(firsts, last)).collect() }
    }
}

/// From the places where it begins and ends: "Shaft waiting" and "Shaft done" make "Shaft".
fn name(firsts: &[&str], last: Option<&str>) -> String {
    let shared = |first: &&str| {
        let words = first.split_inclusive([' ', '_']).zip(last?.split_inclusive([' ', '_']));
        let length = words.take_while(|(own, other)| own == other).map(|(word, _)| word.len()).sum();
        Some(first[..length].trim_end_matches([' ', '_']).to_owned()).filter(|name| !name.is_empty())
    };
    let only = if let [only] = firsts { Some(*only) } else { None };
    let fallback = || only.or(last).or(firsts.first().copied()).unwrap_or_default().to_owned();
    firsts.iter().filter_map(shared).max_by_key(String::len).unwrap_or_else(fallback)
}
