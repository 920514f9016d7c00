//! Which row a bar goes in, and how busy each row is.

use rustc_hash::FxHashMap;

use super::bars::{Bar, BarKind};
use crate::analysis::resources::Resource;
use crate::net::order::Ordered;
use crate::net::{Net, Time};
use crate::timed::{Model, TransitionIx};

/// Bars that overlap more deeply than this share the last lane.
const MOST_LANES: usize = 24;

pub struct Row {
    pub name: String,
    pub bars: Vec<Bar>,
    pub lanes: usize,
    /// How many machines it stands for. `None` for a row that is no machine's.
    pub units: Option<u64>,
    /// The share of the makespan that they work.
    pub utilisation: Option<f64>,
}

/// The rows of single transitions come last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum RowKey {
    /// By the first transition in the group, with the pool that all of its work holds.
    Group(usize, Option<usize>),
    Resource(usize),
    /// A group that holds nothing, in a net whose other groups are its machines.
    Unheld(usize),
    Own(usize),
}

pub fn rows(net: &Net, model: &Model, resources: &[Resource], bars: Vec<Bar>, makespan: Time) -> Vec<Row> {
    let homes = homes(net, model, resources);
    let mut housed: Vec<(RowKey, Bar)> = Vec::new();
    for bar in bars {
        housed.extend(homes[bar.transition].iter().map(|&(key, units)| (key, Bar { units, ..bar })));
    }
    housed.order_by_key(|bar| bar.0);
    let bars_by_row = || housed.chunk_by(|a, b| a.0 == b.0);
    let row = |bars: &[(RowKey, Bar)]| {
        let (name, units) = match bars[0].0 {
            RowKey::Group(first, pool) => (
                net.transitions[first].group.as_deref().unwrap_or_default(),
                Some(pool.map_or(1, |r| resources[r].units)),
            ),
            RowKey::Resource(r) => (net.places[resources[r].place].name(), Some(resources[r].units)),
            RowKey::Unheld(first) => (net.transitions[first].group.as_deref().unwrap_or_default(), None),
            RowKey::Own(transition) => (net.transitions[transition].name(), None),
        };
        Row::new(name, bars.iter().map(|bar| bar.1).collect(), units, makespan)
    };
    let shared_rows = bars_by_row().filter(|bars| !matches!(bars[0].0, RowKey::Unheld(_) | RowKey::Own(_))).count();
    let mut rows: Vec<Row> = bars_by_row().map(row).collect();
    rows[..shared_rows].order_by(|a, b| natural(&a.name).cmp(&natural(&b.name)));
    rows
}

/// For each transition: the row of its group, else of each resource that it holds, else its own. A group with the name
/// of a resource is that resource's row, and leaves the others their bars.
fn homes(net: &Net, model: &Model, resources: &[Resource]) -> Vec<Vec<(RowKey, u64)>> {
    let group_of = |transition: TransitionIx| net.transitions[transition].group.as_deref().filter(|it| !it.is_empty());
    let held =
        |transition: TransitionIx| (0..resources.len()).filter(move |&r| resources[r].is_held_by(model, transition));
    let units = |r: usize, transition: TransitionIx| resources[r].units_held_by(model, transition).max(1);
    let named: FxHashMap<&str, usize> = resources.iter().map(|it| net.places[it.place].name()).zip(0..).collect();
    let mut groups: FxHashMap<&str, (usize, Option<Vec<usize>>)> = FxHashMap::default();
    for transition in model.transitions() {
        let Some(group) = group_of(transition) else { continue };
        let (_, common) = groups.entry(group).or_insert((transition.into(), None));
        if model.step(transition).controllable && model.step(transition).delay > Time::ZERO {
            let common = common.get_or_insert_with(|| held(transition).collect());
            common.retain(|&r| resources[r].is_held_by(model, transition));
        }
    }
    let are_machines = groups.keys().any(|group| named.contains_key(group));
    let rows_of = |transition: TransitionIx| {
        let machine = group_of(transition).and_then(|group| named.get(group).copied());
        if let (Some(group), None) = (group_of(transition), machine) {
            let (first, common) = &groups[group];
            if are_machines && common.iter().all(Vec::is_empty) && held(transition).next().is_none() {
                return vec![(RowKey::Unheld(*first), 1)];
            }
            let pool = common.iter().flatten().copied().min_by_key(|&r| resources[r].units);
            return vec![(RowKey::Group(*first, pool), pool.map_or(1, |r| units(r, transition)))];
        }
        let all = machine.into_iter().chain(held(transition).filter(|&r| Some(r) != machine));
        let rows: Vec<_> = all.map(|r| (RowKey::Resource(r), units(r, transition))).collect();
        if rows.is_empty() { vec![(RowKey::Own(transition.into()), 1)] } else { rows }
    };
    model.transitions().map(rows_of).collect()
}

/// Puts "M2" before "M10".
fn natural(name: &str) -> (&str, usize, &str) {
    (name.trim_end_matches(|letter: char| letter.is_ascii_digit()), name.len(), name)
}

impl Row {
    /// Its name, and for a pool the number of machines.
    pub fn heading(&self) -> String {
        self.units
            .filter(|&units| units > 1)
            .map_or_else(|| self.name.clone(), |units| format!("{} ×{units}", self.name))
    }

    fn new(name: &str, mut bars: Vec<Bar>, units: Option<u64>, makespan: Time) -> Self {
        bars.order_by_key(|bar| (bar.kind == BarKind::Ghost, bar.start, bar.start == bar.worked));
        let (real, ghosts) = {
            let first_ghost = bars.partition_point(|bar| bar.kind != BarKind::Ghost);
            bars.split_at_mut(first_ghost)
        };
        let utilisation = units.filter(|_| makespan > Time::ZERO).map(|units| busy(real, units) / makespan.0 as f64);
        let lanes = stack(real, 0).max(1);
        let lanes = lanes + stack(ghosts, lanes);
        Self { name: name.to_owned(), bars, lanes, units, utilisation }
    }
}

/// Gives each bar the first free lane from `first` on, and returns the number used. An instant takes no room.
fn stack(bars: &mut [Bar], first: usize) -> usize {
    let mut free_from: Vec<Time> = Vec::new();
    for bar in bars.iter_mut().filter(|bar| bar.start < bar.end) {
        let lane = free_from.iter().position(|&free| free <= bar.start).unwrap_or(free_from.len().min(MOST_LANES - 1));
        free_from.resize(free_from.len().max(lane + 1), Time::ZERO);
        free_from[lane] = free_from[lane].max(bar.end);
        bar.lane = first + lane;
    }
    free_from.len()
}

/// The time that the row works, in ticks, where work on part of its units counts for that part.
fn busy(bars: &[Bar], units: u64) -> f64 {
    let edges = |bar: &Bar| [(bar.start, i128::from(bar.units)), (bar.worked, -i128::from(bar.units))];
    let mut changes: Vec<(Time, i128)> = bars.iter().flat_map(edges).collect();
    changes.order();
    let (mut in_use, mut total) = (0, 0.0);
    for pair in changes.windows(2) {
        in_use += pair[0].1;
        total += (pair[1].0 - pair[0].0).0 as f64 * (in_use as f64 / units as f64).min(1.0);
    }
    total
}
