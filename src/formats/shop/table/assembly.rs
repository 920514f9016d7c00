//! Steps that use up the finished parts of other jobs.

use petgraph::algo::{kosaraju_scc, toposort};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;

use super::names::{Directory, counted, pieces};
use super::row::{Faults, TableRow};
use crate::formats::notes::{Notes, quoted};
use crate::formats::shop::model::ShopJob;
use crate::formats::shop::role::Role;
use crate::formats::shop::sheet::is_blank;
use crate::net::order::Ordered;
use crate::net::words::nearest;
use crate::net::{BadInput, limits};

/// A job as the table names it.
pub struct Listed<'r, 'a> {
    pub name: String,
    /// By step.
    pub rows: Vec<Vec<&'r TableRow<'a>>>,
    /// With the row that gives it.
    pub quantity: Option<(u32, &'r TableRow<'a>)>,
}

impl<'a> Listed<'_, 'a> {
    fn cell(&self, role: Role) -> &'a str {
        self.rows[0][0].cell(role)
    }
}

/// Sets each step's components, and each job's quantity and level.
pub fn link(jobs: &mut [ShopJob], listed: &[Listed], notes: &mut Notes) -> Result<(), BadInput> {
    jobs.iter_mut().zip(listed).for_each(|(job, listed)| job.quantity = listed.quantity.map_or(1, |given| given.0));
    let has_components = |row: &&&TableRow| !is_blank(row.cell(Role::After));
    if !listed.iter().flat_map(|job| &job.rows).flatten().any(|row| has_components(&row)) {
        return Ok(());
    }
    let names = listed.iter().zip(0..).flat_map(|(job, index)| {
        [job.name.as_str(), job.cell(Role::Job), job.cell(Role::Order)].map(|name| (name, index))
    });
    let (directory, mut faults) = (Directory::new(names), Faults::default());
    let mut graph = DiGraph::<(), &TableRow, usize>::default();
    listed.iter().for_each(|_| _ = graph.add_node(()));
    for (index, job) in jobs.iter_mut().enumerate() {
        let mut used = FxHashSet::default();
        for (step, rows) in job.steps.iter_mut().zip(&listed[index].rows) {
            let mut first = None;
            for &row in rows.iter().filter(has_components) {
                let Some(components) = faults.keep(components(row, &directory, listed)) else { continue };
                if *first.get_or_insert(row.at.line) == row.at.line {
                    components
                        .iter()
                        .for_each(|&(part, _)| _ = graph.add_edge(NodeIndex::new(index), NodeIndex::new(part), row));
                    step.components = components;
                } else if components != step.components {
                    faults.add(
                        row.at.fault(&format!("line {} gives this step other parts to use up", first.unwrap_or(0))),
                    );
                }
            }
            BadInput::check_size(0, graph.edge_count())?;
            if step.components.iter().filter(|(part, _)| !used.insert(*part)).count() > 0 {
                notes.about(
                    "Several steps each use up the same parts anew. To use them once, name them once, in",
                    &job.name,
                );
            }
        }
    }
    faults.check()?;
    let order = toposort(&graph, None).map_err(|_| circle(&graph, listed))?;
    let mut needed = vec![None::<u64>; jobs.len()];
    for index in order.iter().map(|node| node.index()) {
        if let Some(needed) = needed[index] {
            jobs[index].used_up = enough(&listed[index], needed)?;
            jobs[index].quantity = listed[index].quantity.map_or(jobs[index].used_up, |given| given.0);
        }
        for &(part, each) in jobs[index].steps.iter().flat_map(|step| &step.components) {
            let more = u64::from(each) * u64::from(jobs[index].quantity);
            needed[part] = Some(needed[part].unwrap_or(0).saturating_add(more));
        }
    }
    for &node in order.iter().rev() {
        jobs[node.index()].level = graph.neighbors(node).map(|part| jobs[part.index()].level + 1).max().unwrap_or(0);
    }
    Ok(())
}

fn components(row: &TableRow, directory: &Directory<usize>, listed: &[Listed]) -> Result<Vec<(usize, u32)>, BadInput> {
    let is_job = |name: &str| !directory.find(name).is_empty();
    let split = |text, marks| if is_job(text) || is_job(counted(text).1) { vec![text] } else { pieces(text, marks) };
    let mut components = Vec::<(usize, u32)>::new();
    for piece in split(row.cell(Role::After), &["+"]).into_iter().flat_map(|piece| split(piece, &[",", ";"])) {
        let (parts, name) = if is_job(piece) { (1, piece) } else { counted(piece) };
        if !(1..=limits::TOKENS).contains(&parts) {
            return Err(row.at.fault(&format!("the count in {} must be from 1 to 1,000,000,000", quoted(piece))));
        }
        let job = named_job(name, row, directory.find(name), listed)?;
        match components.iter_mut().find(|known| known.0 == job) {
            Some(known) if known.1 + parts > limits::TOKENS => {
                return Err(row.refusal(Role::After, "is over the limit"));
            }
            Some(known) => known.1 += parts,
            None => components.push((job, parts)),
        }
    }
    components.order();
    Ok(components)
}

/// Of several orders of a part, a step uses that of its own order.
fn named_job(name: &str, row: &TableRow, found: &[usize], listed: &[Listed]) -> Result<usize, BadInput> {
    let is_own = |job: &&usize| {
        listed[**job].cell(Role::Order) == row.cell(Role::Order) && listed[**job].cell(Role::Order) != name
    };
    match (found, found.iter().find(is_own)) {
        (&[job], _) | (_, Some(&job)) => Ok(job),
        ([], _) => {
            let near = nearest(name, listed.iter().take(200).map(|job| job.name.as_str())).filter(|near| near.1 <= 2);
            let hint = near.map_or("Write it as “Frame + 2*Wheel”".into(), |near| {
                format!("The nearest is {}", quoted(near.0))
            });
            Err(row.at.fault(&format!("“after” names {}, which is no job of this table. {hint}", quoted(name))))
        }
        (&[first, ..], None) => Err(row.at.fault(&format!(
            "{} could be several jobs. Name one in full, as in {}",
            quoted(name),
            quoted(&listed[first].name)
        ))),
    }
}

fn enough(job: &Listed, needed: u64) -> Result<u32, BadInput> {
    let name = quoted(&job.name);
    match job.quantity {
        Some((quantity, row)) if u64::from(quantity) < needed => Err(row.at.fault(&format!(
            "{name} has too few parts: {quantity}, where other jobs use up {needed}. Leave its quantity empty to make \
             just enough"
        ))),
        _ if needed > limits::TOKENS.into() => {
            Err(job.rows[0][0].at.fault(&format!("other jobs need more of {name} than the limit of 1,000,000,000")))
        }
        _ => Ok(needed as u32),
    }
}

fn circle(graph: &DiGraph<(), &TableRow, usize>, listed: &[Listed]) -> BadInput {
    let mut group = vec![0; listed.len()];
    for (number, nodes) in kosaraju_scc(graph).into_iter().enumerate() {
        nodes.into_iter().for_each(|node| group[node.index()] = number);
    }
    let closing = graph.raw_edges().iter().filter(|edge| group[edge.source().index()] == group[edge.target().index()]);
    let sentence = |edge: &petgraph::graph::Edge<&TableRow, usize>| {
        let [job, part] = [edge.source(), edge.target()].map(|node| quoted(&listed[node.index()].name));
        edge.weight
            .at
            .fault(&format!("“after” goes round in a circle: {job} needs {part}, which cannot be made before it"))
            .0
    };
    BadInput(closing.take(10).flat_map(sentence).collect())
}
