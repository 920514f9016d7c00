use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::imports::Module;

type Graph<'a> = BTreeMap<&'a str, BTreeSet<&'a str>>;

/// An import counts in the folder where the two paths part, between two of its entries. Its `mod.rs` is one of them.
pub fn circles(imports: &[(Module, Module)]) -> Vec<String> {
    let mut folders: BTreeMap<&[String], Graph> = BTreeMap::new();
    for (from, to) in imports.iter().filter(|(from, to)| from != to) {
        let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        let [tail, head] = [from, to].map(|module| module.get(shared).map_or("mod.rs", String::as_str));
        folders.entry(&from[..shared]).or_default().entry(tail).or_default().insert(head);
    }
    let mut found = Vec::new();
    for (folder, graph) in &folders {
        let mut told = BTreeSet::new();
        for circle in graph.keys().filter_map(|start| shortest_circle(graph, start)) {
            if told.insert(BTreeSet::from_iter(circle.clone())) {
                found.push(format!("in src/{}: {}", folder.join("/"), circle.join(" → ")));
            }
        }
    }
    found
}

fn shortest_circle<'a>(graph: &Graph<'a>, start: &'a str) -> Option<Vec<&'a str>> {
    let (mut ways, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(way) = ways.pop_front() {
        for &next in graph.get(way[way.len() - 1]).into_iter().flatten().filter(|&&next| seen.insert(next)) {
            let longer = [&way[..], &[next]].concat();
            if next == start {
                return Some(longer);
            }
            ways.push_back(longer);
        }
    }
    None
}
