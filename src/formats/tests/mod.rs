mod bad_input;
mod foreign;
mod misread;
mod ordinary;
mod shops;
mod tables;
mod writers;

use std::path::{Path, PathBuf};

use super::{Imported, ReadOptions, read};
use crate::net::{ArcKind, Net};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/formats")
}

fn fixture(name: &str) -> String {
    std::fs::read_to_string(folder().join(name)).unwrap()
}

/// One or more of each format, by name.
fn fixtures() -> Vec<(String, String)> {
    let mut names: Vec<_> = folder().read_dir().unwrap().map(|file| file.unwrap().file_name()).collect();
    names.sort();
    let mut all: Vec<_> =
        names.iter().flat_map(|name| name.to_str()).map(|name| (name.into(), fixture(name))).collect();
    all.push(("net.json".into(), fixture("../net-version-1.json")));
    all
}

#[track_caller]
fn open(bytes: impl AsRef<[u8]>) -> Imported {
    read(bytes.as_ref(), &ReadOptions::default()).unwrap()
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, words: &str) {
    match read(bytes.as_ref(), &ReadOptions::default()) {
        Ok(imported) => panic!("not refused with “{words}”: {}", outline(&imported.net)),
        Err(refusal) => assert!(refusal.to_string().contains(words), "no “{words}” in: {refusal}"),
    }
}

#[track_caller]
fn assert_notes(imported: &Imported, pieces: &[&str]) {
    for piece in pieces {
        assert!(imported.warnings.iter().any(|note| note.contains(piece)), "no “{piece}” in {:?}", imported.warnings);
    }
}

/// The places and transitions in the notation of `testing::sketch`, with the arcs of each side in order of name.
fn outline(net: &Net) -> String {
    let capacity = |capacity: Option<u32>| capacity.map(|capacity| format!("/{capacity}")).unwrap_or_default();
    let places = net.places.iter().map(|place| format!("{}={}{}", place.id, place.tokens, capacity(place.capacity)));
    let mut parts = vec![Vec::from_iter(places).join(" ")];
    for transition in &net.transitions {
        let side = |is_input: bool| {
            let arcs = net.arcs.iter().filter(|arc| *if is_input { &arc.to } else { &arc.from } == transition.id);
            let mut arcs = Vec::from_iter(arcs.map(|arc| (if is_input { &arc.from } else { &arc.to }, arc)));
            arcs.sort_by_key(|(place, arc)| (*place, arc.kind == ArcKind::Inhibitor));
            let arc = |(place, arc): &(&String, &crate::net::Arc)| {
                let weight = if arc.weight == 1 { String::new() } else { format!("{}*", arc.weight) };
                format!(" {}{weight}{place}", if arc.kind == ArcKind::Inhibitor { "!" } else { "" })
            };
            arcs.iter().map(arc).collect::<String>()
        };
        let timing = match transition.controllable {
            true => format!("@{}", transition.delay),
            false => format!("~{}", transition.rate.map(|rate| rate.to_string()).unwrap_or_default()),
        };
        parts.push(format!("{}{timing}:{} ->{}", transition.id, side(true), side(false)));
    }
    parts.join("; ")
}
