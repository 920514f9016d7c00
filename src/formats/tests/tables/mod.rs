//! Routing tables: what their columns mean, the shapes they come in, and what is never misread.

mod meaning;
mod misreadings;
mod shapes;
mod workbooks;

use super::*;
use crate::formats::{Outline, Picks, Role, read_outlined};
use crate::net::{BadInput, validate};
use crate::testing::exhaustive::optimal_makespan;
use crate::timed::Model;

fn picked(bytes: impl AsRef<[u8]>, picks: Picks) -> (Result<Imported, BadInput>, Outline) {
    let mut outline = Outline::default();
    (read_outlined(bytes.as_ref(), &ReadOptions { no_buffers: false, picks }, &mut outline), outline)
}

fn roles(roles: &[(&str, Role)]) -> Picks {
    Picks { columns: roles.iter().map(|&(header, role)| (header.into(), role)).collect(), ..Picks::default() }
}

#[track_caller]
pub fn net(text: &str, no_buffers: bool) -> Net {
    let net = read(text.as_bytes(), &ReadOptions { no_buffers, ..ReadOptions::default() })
        .unwrap_or_else(|fault| panic!("{fault}\n{text}"))
        .net;
    validate(&net).unwrap();
    net
}

#[track_caller]
pub fn optimum(text: &str, no_buffers: bool) -> String {
    optimal_makespan(&Model::compile(&net(text, no_buffers)).unwrap(), false).unwrap().to_string()
}

#[track_caller]
pub fn routes(bytes: impl AsRef<[u8]>) -> String {
    let routes = open(bytes).routing.unwrap().routes;
    Vec::from_iter(routes.iter().map(|(job, steps)| format!("{job}: {steps}"))).join("; ")
}

/// A table with the four columns that all have, and `more`.
fn table(more: &str, rows: &str) -> String {
    format!("job,step,machine,time{more}\n{}\n", rows.replace("; ", "\n"))
}
