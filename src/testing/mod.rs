//! Nets and reference answers for tests.

mod cells;
pub mod exhaustive;
pub mod graph;
mod placed;
pub mod projects;
mod random;
pub mod shops;

use std::path::{Path, PathBuf};

pub use cells::random_cell;
pub use placed::placed;
pub use random::random_net;
use serde_json::Value;

use crate::net::{Arc, ArcKind, Net, Place, Time, Transition, file};

fn cases_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")
}

/// A net of `tests/cases` and its expected answers.
pub fn case(name: &str) -> (Net, Value) {
    let text = |ending: &str| std::fs::read_to_string(cases_folder().join(format!("{name}{ending}"))).unwrap();
    (file::read(&text(".json")).unwrap().net, serde_json::from_str(&text(".expected.json")).unwrap())
}

pub fn cases() -> Vec<(Net, Value)> {
    let files = std::fs::read_dir(cases_folder()).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<String> =
        files.filter_map(|name| Some(name.to_str()?.strip_suffix(".expected.json")?.to_owned())).collect();
    names.sort();
    assert!(!names.is_empty());
    names.iter().map(|name| case(name)).collect()
}

/// A path in the folder of other people's benchmarks and files.
pub fn shared(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("PETRIPILOT_SHARED").expect("PETRIPILOT_SHARED names the shared folder")).join(path)
}

/// A net from statements split by `;` or line ends. Places are made on first mention.
///
/// ```text
/// raw=3 buffer=0/2               tokens, and a capacity
/// press@2.5: 2*raw !stop -> done a delay, a weight, an inhibitor arc
/// jam~0.1: raw -> scrap          uncontrollable with a rate; `jam~:` has none, `jam~0.1*:` one per token
/// target done=3
/// due done=7.5
/// rule raw + scrap <= 3
/// ```
pub fn sketch(text: &str) -> Net {
    let mut net = Net::default();
    for statement in text.split([';', '\n']).map(str::trim) {
        if let Some(rule) = statement.strip_prefix("rule ") {
            net.rules.push(rule.to_owned());
        } else if let Some(dates) = statement.strip_prefix("due ") {
            for (id, date) in dates.split_whitespace().map(|word| word.split_once('=').unwrap()) {
                place(&mut net, id).due = Some(Time::from_f64(date.parse().unwrap()));
            }
        } else if let Some((head, arcs)) = statement.split_once(':') {
            sketch_transition(&mut net, head, arcs);
        } else {
            let target = statement.strip_prefix("target ");
            for (id, count) in target.unwrap_or(statement).split_whitespace().map(|word| word.split_once('=').unwrap())
            {
                let (tokens, capacity) =
                    count.split_once('/').map_or((count, None), |(n, most)| (n, most.parse().ok()));
                let place = place(&mut net, id);
                if target.is_some() {
                    net.target.insert(id.to_owned(), tokens.parse().unwrap());
                } else {
                    (place.tokens, place.capacity) = (tokens.parse().unwrap(), capacity);
                }
            }
        }
    }
    net
}

fn sketch_transition(net: &mut Net, head: &str, arcs: &str) {
    let transition = match (head.split_once('@'), head.split_once('~')) {
        (Some((id, delay)), _) => Transition { delay: Time::from_f64(delay.parse().unwrap()), ..Transition::new(id) },
        (_, Some((id, rate))) => {
            let (per_token, rate) = (rate.ends_with('*'), rate.trim_end_matches('*').parse().ok());
            Transition { controllable: false, rate, per_token, ..Transition::new(id) }
        }
        _ => Transition::new(head),
    };
    let (inputs, outputs) = arcs.split_once("->").unwrap();
    for (words, is_input) in [(inputs, true), (outputs, false)] {
        for word in words.split_whitespace() {
            let kind = if word.starts_with('!') { ArcKind::Inhibitor } else { ArcKind::Normal };
            let word = word.trim_start_matches('!');
            let (weight, id) = word.split_once('*').map_or((1, word), |(weight, id)| (weight.parse().unwrap(), id));
            place(net, id);
            let arc = if is_input { Arc::new(id, &transition.id) } else { Arc::new(&transition.id, id) };
            net.arcs.push(Arc { weight, kind, ..arc });
        }
    }
    net.transitions.push(transition);
}

fn place<'a>(net: &'a mut Net, id: &str) -> &'a mut Place {
    let index = net.places.iter().position(|place| place.id == id).unwrap_or_else(|| {
        net.places.push(Place::new(id));
        net.places.len() - 1
    });
    &mut net.places[index]
}
