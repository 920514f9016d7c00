//! Shares the border among as few inequalities as can be found.
//!
//! A few hard markings stand for the whole border. They are coloured, one colour for each inequality. A colour that
//! no inequality serves teaches a clash, and a border marking that slips through joins the hard ones. When the
//! clashes need more colours, and each is proven, so is the count.

use rustc_hash::FxHashSet;

use super::colouring::{Colouring, Colours};
use super::convex::Fence;
use super::hull::Hull;
use super::inequality::Inequality;
use super::overlap::overlap;
use crate::analysis::space::{MarkingIx, OutOfTime, Pace, Progress, Space};
use crate::net::order::Ordered;

/// In the units of `Pace`, some seconds each: for merging, for colouring, and for small weights.
const BUDGET: u64 = 100_000_000;
/// The colouring recurses once for each.
const MOST_HARD: usize = 1000;

pub struct Cover<'a> {
    hull: Hull<'a>,
    border: Vec<MarkingIx>,
    /// They forbid the whole border at every moment.
    pub best: Vec<Inequality>,
    /// No fewer inequalities keep the region and forbid its border.
    pub is_fewest: bool,
    /// Every inequality found, since one may serve again.
    known: Vec<Inequality>,
    hard: Vec<MarkingIx>,
    /// Positions in `hard` that no one inequality was found for.
    clashes: Vec<Vec<usize>>,
    tested_pairs: FxHashSet<[usize; 2]>,
}

impl<'a> Cover<'a> {
    pub fn new(space: &'a Space<'a>, Fence { region, inequalities, corners, border }: Fence) -> Self {
        let (hull, known) = (Hull::new(space, &region, &corners), inequalities.clone());
        let (hard, clashes, tested_pairs) = Default::default();
        Self { hull, border, best: inequalities, is_fewest: false, known, hard, clashes, tested_pairs }
    }

    pub fn improve(&mut self, pace: &mut Pace) -> Result<(), OutOfTime> {
        self.adopt(self.best.clone());
        self.merge(pace)?;
        let end = pace.spent + BUDGET;
        while !self.is_fewest && self.save_one(end, pace)? {}
        let end = pace.spent + BUDGET;
        for monitor in 0..self.best.len() {
            let own = self.forbidden_only_by(monitor);
            if pace.spent < end && !own.is_empty() {
                self.hull.simplify(&mut self.best[monitor], &own, pace)?;
            }
        }
        self.adopt(self.best.clone());
        Ok(())
    }

    /// Takes inequalities that forbid the whole border, without those that it can spare.
    fn adopt(&mut self, mut inequalities: Vec<Inequality>) {
        let space = self.hull.space;
        let count = |&marking: &MarkingIx| inequalities.iter().filter(|it| it.forbids(space, marking)).count();
        let mut guards: Vec<usize> = self.border.iter().map(count).collect();
        inequalities.retain(|inequality| {
            let own = || self.border.iter().enumerate().filter(|it| inequality.forbids(space, *it.1)).map(|it| it.0);
            let needed = own().any(|marking| guards[marking] == 1);
            own().filter(|_| !needed).for_each(|marking| guards[marking] -= 1);
            needed
        });
        if inequalities.len() <= self.best.len() {
            self.is_fewest |= inequalities.len() <= 1;
            self.hull.progress = Progress::Separating(Some(inequalities.len() as u32));
            self.best = inequalities;
        }
    }

    fn forbidden_only_by(&self, monitor: usize) -> Vec<MarkingIx> {
        let others = || self.best.iter().enumerate().filter(|it| it.0 != monitor);
        self.border
            .iter()
            .copied()
            .filter(|&marking| !others().any(|it| it.1.forbids(self.hull.space, marking)))
            .collect()
    }

    /// Makes the first border marking that none of them forbids a hard one, and gives its position.
    fn slip(&mut self, inequalities: &[Inequality], pace: &mut Pace) -> Result<Option<usize>, OutOfTime> {
        let space = self.hull.space;
        let found = self.border.iter().position(|&marking| !inequalities.iter().any(|it| it.forbids(space, marking)));
        pace.spend(found.unwrap_or(self.border.len()) * inequalities.len() / 2, self.hull.progress)?;
        self.hard.extend(found.map(|found| self.border[found]));
        Ok(found.map(|_| self.hard.len() - 1))
    }

    fn markings(&self, group: &[usize]) -> Vec<MarkingIx> {
        group.iter().map(|&item| self.hard[item]).collect()
    }

    /// One inequality for these hard markings.
    fn serve(&mut self, group: &[usize], pace: &mut Pace) -> Result<Option<Inequality>, OutOfTime> {
        let (space, bad) = (self.hull.space, self.markings(group));
        pace.spend(self.known.len(), self.hull.progress)?;
        if let Some(known) = self.known.iter().rev().find(|it| bad.iter().all(|&marking| it.forbids(space, marking))) {
            return Ok(Some(known.clone()));
        }
        let found = self.hull.separate(&bad, pace)?;
        self.known.extend(found.clone());
        Ok(found)
    }

    /// Gives each marking that slips through to the first group that can take it, those that nearly forbid it first.
    fn merge(&mut self, pace: &mut Pace) -> Result<(), OutOfTime> {
        const TRIED: usize = 12;
        let (space, end) = (self.hull.space, pace.spent + BUDGET);
        let (mut groups, mut inequalities) = (Vec::<Vec<usize>>::new(), Vec::<Inequality>::new());
        while !self.is_fewest && pace.spent < end {
            let Some(item) = self.slip(&inequalities, pace)? else { break };
            let mut order: Vec<usize> = (0..groups.len()).collect();
            order.order_by_key(|&it| inequalities[it].bound - inequalities[it].sum(space, self.hard[item]));
            order.truncate(TRIED);
            groups.push(Vec::new());
            for group in order.into_iter().chain([groups.len() - 1]) {
                if let Some(inequality) = self.serve(&[&[item], &groups[group][..]].concat(), pace)? {
                    groups[group].push(item);
                    inequalities.push(inequality);
                    if group + 1 < inequalities.len() {
                        inequalities.swap_remove(group);
                    }
                    break;
                }
            }
            groups.truncate(inequalities.len());
        }
        self.adopt([self.best.clone(), inequalities].concat());
        Ok(())
    }

    /// Whether it found a cover with an inequality less.
    fn save_one(&mut self, end: u64, pace: &mut Pace) -> Result<bool, OutOfTime> {
        let (space, count) = (self.hull.space, self.best.len() - 1);
        let wish = |&marking: &MarkingIx| self.best.iter().position(|it| it.forbids(space, marking)).unwrap_or(0);
        let mut wishes: Vec<usize> = self.hard.iter().map(wish).collect();
        while self.hard.len() < MOST_HARD {
            wishes.resize(self.hard.len(), 0);
            wishes = match Colouring::new(&self.clashes, &wishes, count).search(end, self.hull.progress, pace)? {
                Colours::ByItem(colours) => colours,
                Colours::GaveUp => break,
                Colours::TooFew => {
                    self.is_fewest = self.clashes_are_proven(pace)?;
                    break;
                }
            };
            let mut inequalities = Vec::new();
            for colour in 0..count {
                let group: Vec<usize> = (0..wishes.len()).rev().filter(|&item| wishes[item] == colour).collect();
                match self.serve(&group, pace)? {
                    Some(inequality) => inequalities.push(inequality),
                    None => self.learn(group, pace)?,
                }
            }
            if inequalities.len() == count && self.slip(&inequalities, pace)?.is_none() {
                self.adopt(inequalities);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Notes clashes within a group that no inequality serves: pairs if there are any, or else a minimal part.
    fn learn(&mut self, mut group: Vec<usize>, pace: &mut Pace) -> Result<(), OutOfTime> {
        let known = self.clashes.len();
        for (position, &item) in group.iter().enumerate() {
            for pair in group[position + 1..].iter().map(|&other| [item, other]) {
                if self.tested_pairs.insert(pair) && self.serve(&pair, pace)?.is_none() {
                    self.clashes.push(pair.into());
                    break;
                }
            }
        }
        if self.clashes.len() == known {
            for position in (0..group.len()).rev() {
                let item = group.remove(position);
                if self.serve(&group, pace)?.is_some() {
                    group.insert(position, item);
                }
            }
            self.clashes.push(group);
        }
        Ok(())
    }

    fn clashes_are_proven(&self, pace: &mut Pace) -> Result<bool, OutOfTime> {
        for clash in &self.clashes {
            if overlap(&self.hull, &self.markings(clash), pace)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
