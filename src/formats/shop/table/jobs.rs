//! From the rows of a table to its shop.

use rustc_hash::FxHashMap;

use super::assembly::{self, Listed};
use super::names::warn_of_near_names;
use super::numbers::Numbers;
use super::row::{Faults, TableRow};
use super::setups::Families;
use super::steps::{self, grouped};
use super::stock::Stock;
use crate::formats::notes::{Notes, quoted};
use crate::formats::shop::model::{Breakdown, Choice, Need, Shop, ShopJob, ShopStep};
use crate::formats::shop::role::Role;
use crate::formats::shop::sheet::is_blank;
use crate::net::{BadInput, Time};

/// With more breakdowns than this in the time of a step, fewer than one try in a hundred succeeds.
const HOPELESS: f64 = 5.0;

/// The rows of all blocks.
#[derive(Default)]
pub struct TableRows<'a> {
    pub routing: Vec<TableRow<'a>>,
    pub counts: Vec<TableRow<'a>>,
    pub changes: Vec<TableRow<'a>>,
}

struct Reader<'r, 'a> {
    numbers: &'r Numbers,
    notes: &'r mut Notes,
    faults: Faults,
    stock: Stock<'a>,
    setups: Families<'a>,
    /// To check once the counts are known.
    needs: Vec<(&'r TableRow<'a>, Need)>,
}

pub fn shop(rows: &mut TableRows, numbers: &Numbers, notes: &mut Notes) -> Result<Shop, BadInput> {
    fill_down(&mut rows.routing, notes);
    let stock = Stock::new(&rows.routing, &rows.counts);
    let mut reader =
        Reader { numbers, notes, faults: Faults::default(), stock, setups: Families::default(), needs: Vec::new() };
    let (mut jobs, mut listed, mut least_nodes) = (Vec::new(), Vec::new(), 0);
    for rows in grouped(rows.routing.iter(), |row| (row.cell(Role::Order), row.cell(Role::Job))) {
        let (job, as_listed) = reader.job(&rows)?;
        least_nodes += rows.len() + job.steps.len();
        BadInput::check_size(least_nodes, 0)?;
        jobs.push(job);
        listed.push(as_listed);
    }
    let Reader { mut faults, mut stock, setups, needs, notes, .. } = reader;
    stock.count(&rows.counts, numbers, notes, &mut faults);
    needs.iter().for_each(|(row, need)| _ = faults.keep(stock.check_enough(row, need)));
    faults.check()?;
    setups.apply(&mut stock, &rows.changes, numbers, notes)?;
    assembly::link(&mut jobs, &listed, notes)?;
    warn_of_names(&jobs, &listed, notes);
    Ok(Shop { time_unit: numbers.time_unit.clone(), jobs, resources: stock.resources })
}

fn fill_down(rows: &mut [TableRow], notes: &mut Notes) {
    for index in 1..rows.len() {
        let is_wide = rows[index].position.is_some();
        for (role, text) in [
            (Role::Job, "An empty job cell was read as the job above it"),
            (Role::Order, "An empty order cell was read as the order above it"),
        ] {
            let above = rows[index - 1].cell(role);
            let has_other = [Role::Job, Role::Order].iter().any(|&role| !rows[index].cell(role).is_empty());
            if rows[index].cell(role).is_empty() && !above.is_empty() && (!is_wide || has_other) {
                notes.on_line(text, rows[index].at.line);
                rows[index].imply(role, above);
            }
        }
    }
}

fn warn_of_names(jobs: &[ShopJob], listed: &[Listed], notes: &mut Notes) {
    warn_of_near_names(&mut jobs.iter().map(|job| job.name.as_str()), notes);
    for job in jobs.iter().filter(|job| job.name.starts_with("# ") || job.name.starts_with("//")) {
        notes.about("These fill the columns, and so are jobs and not comments", &job.name);
    }
    for orders in grouped(jobs.iter().zip(listed), |(_, listed)| listed.rows[0][0].cell(Role::Job)) {
        let part = orders[0].1.rows[0][0].cell(Role::Job);
        let steps = grouped(orders.iter().flat_map(|(job, _)| &job.steps), |step| step.name.as_str());
        if !part.is_empty() && orders.len() > 1 && steps.iter().all(|same| same.len() == 1) {
            notes.about("The column “order” splits the steps of these into jobs that do not wait for each other", part);
        }
    }
}

impl<'r, 'a> Reader<'r, 'a> {
    fn job(&mut self, rows: &[&'r TableRow<'a>]) -> Result<(ShopJob, Listed<'r, 'a>), BadInput> {
        let name = format!("{} {}", rows[0].cell(Role::Order), rows[0].cell(Role::Job)).trim().to_owned();
        if name.is_empty() {
            rows.iter().for_each(|row| self.faults.add(row.missing(Role::Job)));
        } else if let Some(again) = rows.iter().find(|row| row.position.is_some() && row.at.line != rows[0].at.line) {
            self.faults.add(again.at.fault(&format!(
                "{} is on line {} too. With a row for each step, add a column “step”. For two orders, add a column \
                 “order” or “quantity”",
                quoted(&name),
                rows[0].at.line
            )));
        }
        let numbers = self.numbers;
        let quantity = self.agreed(rows, Role::Quantity, &|row, _| numbers.count(row, Role::Quantity));
        let [release, due] = [Role::Release, Role::Due]
            .map(|role| self.agreed(rows, role, &|row, notes| numbers.time(row, role, notes)).map(|given| given.0));
        let rows = steps::steps(&name, rows, self.notes);
        let mut families = rows.iter().flatten().filter(|row| !is_blank(row.cell(Role::Setup)));
        let has_family = rows.iter().flatten().any(|row| !is_blank(row.cell(Role::Family)));
        if let Some(row) = families.find(|row| has_family && is_blank(row.cell(Role::Family))) {
            self.notes.on_line("An empty family cell was read as the job, not as the family above it", row.at.line);
        }
        let steps = rows.iter().map(|rows| self.step(&name, rows)).collect::<Result<_, _>>()?;
        let job =
            ShopJob { name: name.clone(), release: release.unwrap_or_default(), due, steps, ..ShopJob::default() };
        Ok((job, Listed { name, rows, quantity }))
    }

    /// What the rows of a job say of it as a whole, with the first that says so.
    fn agreed<T: PartialEq + Copy + std::fmt::Display>(
        &mut self,
        rows: &[&'r TableRow<'a>],
        role: Role,
        read: &Read<T>,
    ) -> Option<(T, &'r TableRow<'a>)> {
        let mut known = None;
        for &row in rows {
            let Some(value) = self.faults.keep(read(row, self.notes))? else { continue };
            let (first, source) = *known.get_or_insert((value, row));
            if first != value {
                let (name, line) = (role.name(), source.at.line);
                self.faults
                    .add(row.at.fault(&format!("the {name} is {value}, but line {line} gives this job {first}")));
                break;
            }
        }
        known
    }

    fn step(&mut self, job: &str, rows: &[&'r TableRow<'a>]) -> Result<ShopStep, BadInput> {
        let (mut choices, mut lines) = (Vec::new(), FxHashMap::default());
        for &row in rows {
            let read = self.choices(job, row);
            for choice in self.faults.keep(read).unwrap_or_default() {
                let machines = choice.needs.iter().filter(|need| need.is_machine).map(|need| need.resource);
                let line = *lines.entry(std::collections::BTreeSet::from_iter(machines)).or_insert(row.at.line);
                if line != row.at.line {
                    self.faults.add(row.at.fault(&format!(
                        "this job, step and machine are on line {line} too. For two orders, add a column “order” or \
                         “quantity”. For two such machines, add a block with the headers “resource” and “count”"
                    )));
                }
                self.needs.extend(choice.needs.iter().map(|&need| (row, need)));
                choices.push(choice);
            }
            BadInput::check_size(0, self.needs.len())?;
        }
        Ok(ShopStep { name: steps::name(rows[0]), choices, ..ShopStep::default() })
    }

    fn choices(&mut self, job: &str, row: &TableRow<'a>) -> Result<Vec<Choice>, BadInput> {
        if row.position.is_none() && row.cell(Role::Step).is_empty() {
            return Err(row.missing(Role::Step));
        }
        let ways = self.stock.needs(row, self.notes)?;
        let time = self.numbers.time(row, Role::Time, self.notes)?.ok_or_else(|| row.missing(Role::Time))?;
        let setup = self.numbers.time(row, Role::Setup, self.notes)?.unwrap_or_default();
        let breakdown = self.breakdown(row, time)?;
        if time == Time::ZERO && ways[0].iter().any(|need| need.is_machine) {
            let text = "A step of time 0 still waits for its machine. Write “-” as the machine to skip it";
            self.notes.about(text, &format!("{job}.{} on {}", steps::name(row), row.cell(Role::Machine)));
        }
        let family = Some(row.cell(Role::Family)).filter(|family| !is_blank(family)).unwrap_or(job);
        ways.iter().for_each(|needs| self.setups.note(row, needs, family, setup, self.notes));
        Ok(ways.into_iter().map(|needs| Choice { needs, family: family.to_owned(), time, breakdown }).collect())
    }

    fn breakdown(&mut self, row: &TableRow, time: Time) -> Result<Option<Breakdown>, BadInput> {
        let repair = self.numbers.time(row, Role::Repair, self.notes)?;
        let rate = self.numbers.rate(row, self.notes)?;
        let mut warn = |text: &str| self.notes.on_line(text, row.at.line);
        match rate {
            Some(rate) if rate * time.as_f64() > HOPELESS => {
                warn("At this rate of breakdowns a step would hardly ever end. If it is a cost, ignore its column");
            }
            None if repair > Some(Time::ZERO) => warn("A repair time without a rate adds no breakdown"),
            _ => {}
        }
        let rate = rate.filter(|&rate| rate > 0.0);
        if rate.is_some() && repair.is_none() {
            warn("A breakdown without a repair time is repaired at once");
        }
        Ok(rate.map(|rate| Breakdown { rate, repair: repair.unwrap_or_default() }))
    }
}

type Read<'f, T> = dyn Fn(&TableRow, &mut Notes) -> Result<Option<T>, BadInput> + 'f;
