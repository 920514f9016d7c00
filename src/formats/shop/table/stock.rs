//! The machines and other resources of a table, and which of them a row needs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Directory, counted, pieces, warn_of_near_names};
use super::numbers::Numbers;
use super::row::{Faults, TableRow};
use super::units::is_among;
use crate::formats::notes::{Notes, quoted};
use crate::formats::shop::model::{Need, ShopResource};
use crate::formats::shop::role::Role;
use crate::formats::shop::sheet::{is_blank, is_dash};
use crate::net::BadInput;

const EITHER: &[&str] = &["/", " or ", " oder "];
const BOTH: &[&str] = &["+"];
/// A list in a machine's cell could mean either or both.
const LIST: &[&str] = &[",", ";", "&", " and ", " und "];
const ANY: &[&str] = &["/", " or ", " oder ", "+", ",", ";", "&", " and ", " und "];
const MOST_WAYS: usize = 100;

pub struct Stock<'a> {
    pub resources: Vec<ShopResource>,
    index: FxHashMap<&'a str, usize>,
    /// The names that stand alone somewhere in the table.
    known: FxHashSet<&'a str>,
    machines: FxHashSet<&'a str>,
    helpers: FxHashSet<&'a str>,
}

/// The alternatives of one cell, each with how many it needs of what.
type Ways<'a> = Vec<Vec<(u32, &'a str)>>;

impl<'a> Stock<'a> {
    pub fn new(routing: &[TableRow<'a>], counts: &[TableRow<'a>]) -> Self {
        let is_plain = |name: &&str| pieces(name, ANY).len() == 1 && !is_blank(name);
        let machines = FxHashSet::from_iter(routing.iter().map(|row| row.cell(Role::Machine)).filter(is_plain));
        let helpers = routing.iter().flat_map(|row| row.all(Role::With)).flat_map(|(_, cell)| pieces(cell, BOTH));
        let helpers = FxHashSet::from_iter(helpers.map(|piece| counted(piece).1).filter(is_plain));
        let listed = counts.iter().map(|row| row.cell(Role::Machine));
        let known = machines.iter().chain(&helpers).copied().chain(listed).collect();
        Self { resources: Vec::new(), index: FxHashMap::default(), known, machines, helpers }
    }

    /// For each alternative that the row holds, what it needs.
    pub fn needs(&mut self, row: &TableRow<'a>, notes: &mut Notes) -> Result<Vec<Vec<Need>>, BadInput> {
        let mut all = Vec::new();
        for way in self.machine_ways(row, notes)? {
            // In "Saw + Fitter" the part is not on the fitter.
            let is_helper = |name: &str| self.helpers.contains(name) && !self.machines.contains(name);
            let are_machines = Vec::from_iter(way.iter().map(|(_, name)| !is_helper(name)));
            let is_machine = |at: usize| are_machines[at] || (at == 0 && !are_machines.contains(&true));
            let mut needs = Vec::new();
            for machines in [true, false] {
                for (_, &piece) in way.iter().enumerate().filter(|(at, _)| is_machine(*at) == machines) {
                    self.add(&mut needs, piece, if machines { ShopResource::MACHINE } else { "other resource" });
                }
            }
            all.push(needs);
        }
        for (field, cell) in row.all(Role::With).filter(|(_, cell)| !is_nothing(cell)) {
            for piece in if self.known.contains(cell) { vec![cell] } else { pieces(cell, BOTH) } {
                let ways = self.helper_ways(piece, row, notes)?;
                if all.len() * ways.len() > MOST_WAYS {
                    return Err(row.at.fault("the row has more alternatives than the limit of 100"));
                }
                let mut product = Vec::new();
                for (needs, way) in all.iter().flat_map(|needs| ways.iter().map(move |way| (needs, way))) {
                    let mut needs = needs.clone();
                    way.iter().for_each(|&piece| self.add(&mut needs, piece, field.noun));
                    product.push(needs);
                }
                all = product;
            }
        }
        Ok(all)
    }

    fn machine_ways(&self, row: &TableRow<'a>, notes: &mut Notes) -> Result<Ways<'a>, BadInput> {
        let cell = row.cell(Role::Machine);
        if cell.is_empty() {
            return Err(row.missing(Role::Machine));
        } else if is_dash(cell) {
            return Ok(vec![Vec::new()]);
        } else if self.known.contains(cell) {
            let (units, name) = counted(cell);
            return Ok(vec![vec![if units > 0 && self.known.contains(name) { (units, name) } else { (1, cell) }]]);
        } else if let Some(names) = self.known_pieces(cell, EITHER) {
            return Ok(names.into_iter().map(|name| vec![name]).collect());
        } else if let Some(names) = self.known_pieces(cell, BOTH) {
            return Ok(vec![names]);
        } else if self.known_pieces(cell, &[EITHER, BOTH].concat()).is_some() {
            return Err(row.refusal(Role::Machine, "mixes “or” with “+”. Give each alternative a row of its own"));
        } else if pieces(cell, &[EITHER, BOTH].concat()).len() > 1 {
            warn_of_one_name(cell, notes);
        } else if self.known_pieces(cell, LIST).is_some() {
            notes.about("Each of these is read as one machine. Write “M1/M2” for either, and “M1+M2” for both", cell);
        }
        Ok(vec![vec![(1, cell)]])
    }

    fn helper_ways(&self, piece: &'a str, row: &TableRow, notes: &mut Notes) -> Result<Ways<'a>, BadInput> {
        let (units, name) = if self.known.contains(piece) { (1, piece) } else { counted(piece) };
        if name.is_empty() || units == 0 {
            return Err(row.refusal(Role::With, "is no list of resources, such as “Fitter + 2*Crane”"));
        } else if name.parse::<f64>().is_ok() || is_among(&name.to_lowercase(), "x y yes ja true") {
            notes.about("These were read as the names of resources. For two operators, write “2*Operator”", name);
        } else if !self.known.contains(name) {
            match (self.known_pieces(piece, EITHER), self.known_pieces(piece, LIST)) {
                (Some(names), _) => return Ok(names.into_iter().map(|name| vec![name]).collect()),
                (_, Some(names)) => return Ok(vec![names]),
                _ => warn_of_one_name(piece, notes),
            }
        }
        Ok(vec![vec![(units, name)]])
    }

    fn known_pieces(&self, cell: &'a str, marks: &[&str]) -> Option<Vec<(u32, &'a str)>> {
        let known = |piece: &'a str| {
            [counted(piece), (1, piece)].into_iter().find(|(units, name)| *units > 0 && self.known.contains(name))
        };
        Some(pieces(cell, marks)).filter(|pieces| pieces.len() > 1)?.into_iter().map(known).collect()
    }

    fn add(&mut self, needs: &mut Vec<Need>, (units, name): (u32, &'a str), noun: &'static str) {
        let resource = *self.index.entry(name).or_insert_with(|| {
            self.resources.push(ShopResource::new(name, noun));
            self.resources.len() - 1
        });
        let is_machine = noun == ShopResource::MACHINE;
        if is_machine {
            self.resources[resource].noun = noun;
        }
        match needs.iter_mut().find(|need| need.resource == resource) {
            Some(need) => need.units = need.units.saturating_add(units),
            None => needs.push(Need { resource, units, is_machine }),
        }
    }

    /// Once every row has said what it needs.
    pub fn count(&mut self, counts: &[TableRow], numbers: &Numbers, notes: &mut Notes, faults: &mut Faults) {
        warn_of_near_names(&mut self.resources.iter().map(|resource| resource.name.as_str()), notes);
        let directory = self.directory();
        let mut lines = vec![None; self.resources.len()];
        for row in counts {
            let (name, count) = (row.cell(Role::Machine), faults.keep(numbers.count(row, Role::Count)).flatten());
            match *directory.find(name) {
                _ if name.is_empty() => faults.add(row.at.fault("the resource is missing")),
                [resource] => match lines[resource].replace(row.at.line) {
                    Some(line) => faults.add(row.at.fault(&format!("{} has a count on line {line} too", quoted(name)))),
                    None => self.resources[resource].count = count.unwrap_or(1),
                },
                _ => notes.about("No step uses these, so their counts have no effect. Check the spelling", name),
            }
        }
    }

    pub fn directory(&self) -> Directory<usize> {
        Directory::new(self.resources.iter().map(|resource| resource.name.as_str()).zip(0..))
    }

    pub fn check_enough(&self, row: &TableRow, need: &Need) -> Result<(), BadInput> {
        let ShopResource { name, count, .. } = &self.resources[need.resource];
        if need.units <= *count {
            return Ok(());
        }
        Err(row.at.fault(&format!(
            "the step needs {} of {}, but the table has {count}. A block with the headers “resource” and “count” says \
             how many there are",
            need.units,
            quoted(name)
        )))
    }
}

fn is_nothing(cell: &str) -> bool {
    is_blank(cell) || is_among(&cell.to_lowercase(), "0 no none n/a false nein kein keiner")
}

fn warn_of_one_name(cell: &str, notes: &mut Notes) {
    notes.about(
        "Each of these is read as one name, since not all its pieces are resources elsewhere in the table",
        cell,
    );
}
