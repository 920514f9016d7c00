//! From set-up times by family and by pair, to the changes that each machine can make.

use rustc_hash::FxHashMap;

use super::names::{Directory, warn_of_near_names};
use super::numbers::Numbers;
use super::row::{Faults, TableRow};
use super::stock::Stock;
use super::units::is_among;
use crate::formats::notes::Notes;
use crate::formats::shop::model::{Change, Need, ShopResource};
use crate::formats::shop::role::Role;
use crate::formats::shop::sheet::is_blank;
use crate::net::order::Ordered;
use crate::net::{BadInput, Time};

/// The families that each resource works on.
#[derive(Default)]
pub struct Families<'a> {
    by_resource: Vec<Vec<Family<'a>>>,
    index: FxHashMap<(usize, String), usize>,
}

struct Family<'a> {
    name: String,
    /// Where the family is one order of a part, the block of pairs may name the part.
    part: &'a str,
    /// `None` while it has used the resource only beside its machine.
    setup: Option<Time>,
}

/// By the family before, if any, and the family after: whether its row names the machine, and the time.
type Pairs = FxHashMap<(Option<usize>, usize), (bool, Time)>;

impl<'a> Families<'a> {
    pub fn note(&mut self, row: &TableRow<'a>, needs: &[Need], family: &str, setup: Time, notes: &mut Notes) {
        if setup > Time::ZERO && !needs.iter().any(|need| need.is_machine) {
            notes.on_line("A set-up on a step without a machine has no effect", row.at.line);
        }
        for need in needs {
            self.by_resource.resize_with(self.by_resource.len().max(need.resource + 1), Vec::new);
            let families = &mut self.by_resource[need.resource];
            let index = *self.index.entry((need.resource, family.to_owned())).or_insert_with(|| {
                let part = if is_blank(row.cell(Role::Family)) { row.cell(Role::Job) } else { "" };
                families.push(Family { name: family.to_owned(), part, setup: None });
                families.len() - 1
            });
            let known = &mut families[index].setup;
            if need.is_machine {
                if known.is_some_and(|known| known != setup) {
                    let text = "A machine has different set-up times for one family, and the larger counts";
                    notes.on_line(text, row.at.line);
                }
                *known = Some(setup).max(*known);
            }
        }
    }

    pub fn apply(
        self,
        stock: &mut Stock,
        rows: &[TableRow],
        numbers: &Numbers,
        notes: &mut Notes,
    ) -> Result<(), BadInput> {
        let pairs = self.pairs(stock, rows, numbers, notes)?;
        let mut count = 0;
        for ((resource, families), pairs) in stock.resources.iter_mut().zip(&self.by_resource).zip(&pairs) {
            resource.changes = changes(families, pairs, &mut count)?;
            resource.changes.retain(|change| !pairs.is_empty() || change.time > Time::ZERO);
            let first = resource.changes.iter().filter(|change| change.from.is_none());
            resource.families = first.map(|change| (change.to.clone(), change.time)).collect();
            if !resource.changes.is_empty() {
                warn(resource, families, notes);
            }
        }
        Ok(())
    }

    fn pairs(
        &self,
        stock: &Stock,
        rows: &[TableRow],
        numbers: &Numbers,
        notes: &mut Notes,
    ) -> Result<Vec<Pairs>, BadInput> {
        let mut pairs = vec![Pairs::default(); self.by_resource.len()];
        let all = || {
            let on_machines = self.by_resource.iter().enumerate().filter(|_| !rows.is_empty());
            let on_machines =
                on_machines.filter(|(resource, _)| stock.resources[*resource].noun == ShopResource::MACHINE);
            on_machines.flat_map(|(resource, all)| all.iter().enumerate().map(move |(at, one)| (one, (resource, at))))
        };
        let families = Directory::new(all().flat_map(|(one, at)| [(one.name.as_str(), at), (one.part, at)]));
        let (machines, mut faults, mut count) = (stock.directory(), Faults::default(), 0);
        for row in rows {
            let [from, to, machine] = [Role::From, Role::To, Role::Machine].map(|role| row.cell(role));
            let Some(time) = faults.keep(numbers.time(row, Role::Setup, notes)) else { continue };
            let (time, line) = (time.unwrap_or_default(), row.at.line);
            let is_first =
                is_blank(from) || (families.find(from).is_empty() && is_among(&from.to_lowercase(), "none start"));
            let is_general = is_blank(machine)
                || (machines.find(machine).is_empty() && is_among(&machine.to_lowercase(), "* all any"));
            if to.is_empty() || from.is_empty() {
                faults.add(row.at.fault("a family is missing. For the first set-up of all, write “-” under “from”"));
                continue;
            } else if from == to
                && time > Time::ZERO
                && families.find(to).chunk_by(|a, b| a.0 == b.0).all(|on| on.len() == 1)
            {
                notes.about("A machine needs no set-up between two steps of one family, so this has no effect", to);
            }
            let unknown =
                [(from, is_first), (to, false)].into_iter().filter(|(name, _)| families.find(name).is_empty());
            for (name, _) in
                unknown.chain(machines.find(machine).is_empty().then_some((machine, is_general))).filter(|name| !name.1)
            {
                notes.about("No step has these names, so their set-ups have no effect. Check the spelling", name);
            }
            for &(resource, to) in families.find(to).iter().filter(|to| is_general || machines.find(machine) == [to.0])
            {
                let all = families.find(from);
                let here =
                    &all[all.partition_point(|from| from.0 < resource)..all.partition_point(|from| from.0 <= resource)];
                let before = here.iter().map(|from| Some(from.1)).chain(is_first.then_some(None));
                for from in before.filter(|from| *from != Some(to)) {
                    count += 1;
                    BadInput::check_size(count / 2, 0)?;
                    let known = pairs[resource].entry((from, to)).or_insert((!is_general, time));
                    if known.0 != is_general && known.1 != time {
                        notes.on_line("A change of set-up is listed with different times, and the larger counts", line);
                    }
                    *known = (!is_general, time).max(*known);
                }
            }
        }
        faults.check().map(|()| pairs)
    }
}

/// By way of no set-up, a machine reaches every family with two changes for each, and not one for each pair. That
/// way is left out only where it would be quicker than the table allows.
fn changes(families: &[Family], pairs: &Pairs, count: &mut usize) -> Result<Vec<Change>, BadInput> {
    let time = |from: Option<usize>, to: usize| {
        pairs.get(&(from, to)).map_or(families[to].setup.unwrap_or_default(), |listed| listed.1)
    };
    let change = |from: Option<usize>, to: usize, can_be_cleared| Change {
        from: from.map(|from| families[from].name.clone()),
        to: families[to].name.clone(),
        time: time(from, to),
        can_be_cleared,
    };
    let mut listed = vec![Vec::new(); families.len()];
    let mut listed_firsts = Vec::new();
    for &(from, to) in pairs.keys() {
        from.map_or(&mut listed_firsts, |from| &mut listed[from]).push(to);
    }
    let (mut first, mut direct) = (Vec::new(), Vec::new());
    for (from, mut others) in listed.into_iter().enumerate() {
        others.extend(listed_firsts.iter().filter(|&&to| to != from && !pairs.contains_key(&(Some(from), to))));
        let can_be_cleared = others.iter().all(|&to| time(Some(from), to) <= time(None, to));
        if can_be_cleared {
            others.retain(|&to| time(Some(from), to) < time(None, to));
            others.order();
        } else {
            others = (0..families.len()).filter(|&to| to != from).collect();
        }
        *count += others.len();
        BadInput::check_size(*count, 0)?;
        first.push(change(None, from, can_be_cleared && families.len() > 1));
        direct.extend(others.into_iter().map(|to| change(Some(from), to, false)));
    }
    first.append(&mut direct);
    Ok(first)
}

fn warn(resource: &ShopResource, families: &[Family], notes: &mut Notes) {
    warn_of_near_names(&mut families.iter().map(|family| family.name.as_str()), notes);
    if families.iter().any(|family| family.setup.is_none()) {
        notes.about("These lose their set-up when a step of another family holds them as “with”", &resource.name);
    }
    let mut orders = FxHashMap::default();
    for Family { part, name, .. } in families.iter().filter(|family| !family.part.is_empty()) {
        if *orders.entry(part).or_insert(name) != name {
            notes.about("Each order is set up anew. A column “family” would let the orders of these share", part);
        }
    }
}
