use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use crate::analysis::resources::{self, Resource};
use crate::analysis::{Class, Trajectory, critical_path};
use crate::net::order::Ordered;
use crate::net::{Net, Time};
use crate::timed::{Clock, Firing, Model, TimedState, TransitionIx};

/// Bars that overlap more deeply than this share the last lane.
const MOST_LANES: usize = 24;

pub struct Chart {
    pub rows: Vec<Row>,
    pub stretches: Vec<Stretch>,
    /// The uncontrollable firings of a disturbed run, with their positions in it.
    pub events: Vec<(usize, Firing)>,
    pub makespan: Time,
    /// The makespan of the plan that a disturbance overturned.
    pub old_makespan: Option<Time>,
    /// The busiest shared row.
    pub bottleneck: Option<usize>,
    /// By transition, the number of its job. `None` if the net is all one job.
    pub jobs: Option<Vec<usize>>,
}

pub struct Row {
    pub name: String,
    pub bars: Vec<Bar>,
    pub lanes: usize,
    /// The share of the makespan that it works. `None` for a transition's own row.
    pub utilisation: Option<f64>,
}

/// Solid from `start` to `worked`, then waiting until `end`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bar {
    pub transition: TransitionIx,
    pub start: Time,
    pub worked: Time,
    pub end: Time,
    pub kind: BarKind,
    pub lane: usize,
    /// The units of the row's resource that it holds.
    units: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BarKind {
    /// With its position in the run.
    Fired { step: usize, critical: bool },
    /// A clock that an uncontrollable firing stopped.
    CutShort,
    /// From the plan that a disturbance overturned.
    Ghost,
}

/// A span of time with one class and the same threats.
#[derive(Debug, PartialEq)]
pub struct Stretch {
    pub start: Time,
    pub end: Time,
    pub class: Class,
    pub threats: Vec<TransitionIx>,
}

/// The rows of single transitions come last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum RowKey {
    /// By the first transition in the group.
    Group(usize),
    Resource(usize),
    Own(usize),
}

impl Chart {
    /// Both trajectories begin at the net's start.
    pub fn new(net: &Net, model: &Model, run: &Trajectory, old_plan: Option<&Trajectory>) -> Self {
        let resources = resources::find(model);
        let homes = homes(net, model, &resources);
        let ghosts = old_plan.map_or(&[][..], |old| &old.firings[old.shared_firings(run)..]);
        let mut bars_by_row: BTreeMap<RowKey, Vec<Bar>> = BTreeMap::new();
        for bar in bars(model, run, ghosts) {
            for &(key, units) in &homes[bar.transition] {
                bars_by_row.entry(key).or_default().push(Bar { units, ..bar });
            }
        }
        let row = |(key, bars): (RowKey, Vec<Bar>)| {
            let (name, units) = match key {
                RowKey::Group(first) => (net.transitions[first].group.as_deref().unwrap_or_default(), Some(1)),
                RowKey::Resource(r) => (net.places[resources[r].place].name(), Some(resources[r].units)),
                RowKey::Own(transition) => (net.transitions[transition].name(), None),
            };
            Row::new(name, bars, units, run.makespan)
        };
        let shared_rows = bars_by_row.keys().filter(|key| !matches!(key, RowKey::Own(_))).count();
        let mut rows: Vec<Row> = bars_by_row.into_iter().map(row).collect();
        rows[..shared_rows].order_by(|a, b| natural(&a.name).cmp(&natural(&b.name)));
        let shared = || rows.iter().enumerate().filter_map(|(index, row)| Some((index, row.utilisation?)));
        let bottleneck = shared().rev().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| shared().count() > 1);
        let is_event = |(_, firing): &(usize, Firing)| !model.step(firing.transition).controllable;
        Self {
            bottleneck: bottleneck.filter(|busiest| busiest.1 > 0.0).map(|busiest| busiest.0),
            rows,
            jobs: jobs(model, &resources),
            stretches: stretches(model, run),
            events: run.firings.iter().copied().enumerate().filter(is_event).collect(),
            makespan: run.makespan,
            old_makespan: old_plan.map(|old| old.makespan),
        }
    }

    /// Where the axis ends. Never 0, so that a run that takes no time can be drawn too.
    pub fn end(&self) -> f64 {
        let end = self.makespan.max(self.old_makespan.unwrap_or_default());
        if end == Time::ZERO { 1.0 } else { end.as_f64() }
    }
}

/// For each transition: the row of its group, else of each resource that it holds, else its own.
fn homes(net: &Net, model: &Model, resources: &[Resource]) -> Vec<Vec<(RowKey, u64)>> {
    let mut groups: BTreeMap<&str, usize> = BTreeMap::new();
    let rows_of = |transition: TransitionIx| {
        if let Some(group) = net.transitions[transition].group.as_deref().filter(|group| !group.is_empty()) {
            return vec![(RowKey::Group(*groups.entry(group).or_insert(usize::from(transition))), 1)];
        }
        let held = resources.iter().enumerate().filter(|(_, resource)| resource.is_held_by(model, transition));
        let rows: Vec<_> =
            held.map(|(r, resource)| (RowKey::Resource(r), resource.units_held_by(model, transition))).collect();
        if rows.is_empty() { vec![(RowKey::Own(usize::from(transition)), 1)] } else { rows }
    };
    model.transitions().map(rows_of).collect()
}

/// Puts "M2" before "M10".
fn natural(name: &str) -> (&str, usize, &str) {
    (name.trim_end_matches(|letter: char| letter.is_ascii_digit()), name.len(), name)
}

/// A job is what hangs together without the resources, and without places that only collect tokens.
fn jobs(model: &Model, resources: &[Resource]) -> Option<Vec<usize>> {
    let mut links: Vec<Option<usize>> =
        model.readers.iter().map(|readers| readers.first().map(|&t| t.into())).collect();
    resources.iter().for_each(|resource| links[resource.place] = None);
    let mut jobs = UnionFind::new(model.steps.len());
    for (transition, step) in model.steps.iter().enumerate() {
        for other in step.inputs.iter().chain(&step.outputs).filter_map(|(place, _)| links[*place]) {
            jobs.union(transition, other);
        }
    }
    let (mut numbers, mut count) = (vec![None; model.steps.len()], 0);
    let number = |root: usize| {
        *numbers[root].get_or_insert_with(|| {
            count += 1;
            count - 1
        })
    };
    let jobs: Vec<usize> = jobs.into_labeling().into_iter().map(number).collect();
    (count > 1).then_some(jobs)
}

fn bars(model: &Model, run: &Trajectory, ghosts: &[Firing]) -> Vec<Bar> {
    let bar = |firing: &Firing, kind: BarKind| {
        let worked = Time(firing.enabled_at.0.saturating_add(model.step(firing.transition).delay.0)).min(firing.at);
        Bar { transition: firing.transition, start: firing.enabled_at, worked, end: firing.at, kind, lane: 0, units: 1 }
    };
    let ordered = |firing: &Firing| model.step(firing.transition).controllable;
    let critical = critical_path(model, run);
    let fired = run.firings.iter().enumerate().filter(|(_, firing)| ordered(firing));
    let fired = fired
        .map(|(step, firing)| bar(firing, BarKind::Fired { step, critical: critical.binary_search(&step).is_ok() }));
    let cut = cut_short(model, run, ghosts);
    let moved = ghosts.iter().filter(|ghost| ordered(ghost) && !run.firings.contains(ghost));
    let moved = moved.map(|ghost| bar(ghost, BarKind::Ghost)).filter(|bar| bar.start < bar.worked);
    fired.chain(cut.iter().map(|work| bar(work, BarKind::CutShort))).chain(moved).collect()
}

/// The running clocks that uncontrollable firings stopped, each as a firing at the date of its event.
fn cut_short(model: &Model, run: &Trajectory, ghosts: &[Firing]) -> Vec<Firing> {
    let last_event = run.firings.iter().rposition(|firing| !model.step(firing.transition).controllable);
    let mut state = TimedState::initial(model);
    let mut cut = Vec::new();
    for firing in &run.firings[..last_event.map_or(0, |last| last + 1)] {
        let before = if model.step(firing.transition).controllable { Vec::new() } else { state.clocks.clone() };
        if state.replay(model, firing).is_err() {
            break;
        }
        let kept = |old: &Clock| {
            state.clocks.iter().any(|new| Clock { count: old.count, ..*new } == *old && new.count >= old.count)
        };
        let had_run = |clock: &Clock| clock.since < firing.at && model.step(clock.transition).delay > Time::ZERO;
        let mut lost: Vec<Clock> = before.into_iter().filter(|clock| had_run(clock) && !kept(clock)).collect();
        // Every job that waits for a machine on a self-loop has a clock, but the plan worked on one of them.
        let planned =
            |clock: &Clock| ghosts.iter().any(|g| (g.transition, g.enabled_at) == (clock.transition, clock.since));
        if lost.iter().any(planned) {
            lost.retain(planned);
        }
        cut.extend(lost.iter().map(|clock| Firing {
            transition: clock.transition,
            enabled_at: clock.since,
            at: firing.at,
            hit: 0,
        }));
    }
    cut
}

fn stretches(model: &Model, run: &Trajectory) -> Vec<Stretch> {
    let mut stretches: Vec<Stretch> = Vec::new();
    for ((stay, firing), &class) in run.exposures(model).into_iter().zip(&run.firings).zip(&run.classes) {
        match stretches.last_mut() {
            _ if stay.duration == Time::ZERO => {}
            Some(last) if last.class.code() == class.code() && last.threats == stay.threats => last.end = firing.at,
            _ => stretches.push(Stretch {
                start: firing.at - stay.duration,
                end: firing.at,
                class,
                threats: stay.threats,
            }),
        }
    }
    stretches
}

impl Row {
    fn new(name: &str, mut bars: Vec<Bar>, units: Option<u64>, makespan: Time) -> Self {
        bars.order_by_key(|bar| (bar.kind == BarKind::Ghost, bar.start, bar.start == bar.worked));
        let (real, ghosts) = {
            let first_ghost = bars.partition_point(|bar| bar.kind != BarKind::Ghost);
            bars.split_at_mut(first_ghost)
        };
        let utilisation = units.filter(|_| makespan > Time::ZERO).map(|units| busy(real, units) / makespan.0 as f64);
        let lanes = stack(real, 0).max(1);
        let lanes = lanes + stack(ghosts, lanes);
        Self { name: name.to_owned(), bars, lanes, utilisation }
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
