//! Gives items colours, so that no clash is all of one colour. The item with the fewest colours left goes first.

use crate::analysis::space::{OutOfTime, Pace, Progress};

pub enum Colours {
    ByItem(Vec<usize>),
    /// Proven.
    TooFew,
    GaveUp,
}

pub struct Colouring<'a> {
    clashes: &'a [Vec<usize>],
    clashes_of: Vec<Vec<usize>>,
    /// By item, the colour to try first.
    wishes: &'a [usize],
    given: Vec<Option<usize>>,
    /// By colour, the items that have it.
    uses: Vec<usize>,
}

impl<'a> Colouring<'a> {
    pub fn new(clashes: &'a [Vec<usize>], wishes: &'a [usize], colours: usize) -> Self {
        let mut clashes_of = vec![Vec::new(); wishes.len()];
        for (clash, items) in clashes.iter().enumerate() {
            items.iter().for_each(|&item| clashes_of[item].push(clash));
        }
        Self { clashes, clashes_of, wishes, given: vec![None; wishes.len()], uses: vec![0; colours] }
    }

    /// Gives up when `pace` has spent `end`.
    pub fn search(&mut self, end: u64, progress: Progress, pace: &mut Pace) -> Result<Colours, OutOfTime> {
        pace.spend(self.clashes.len() / 2 + self.given.len(), progress)?;
        if pace.spent > end {
            return Ok(Colours::GaveUp);
        }
        let open = (0..self.given.len()).filter(|&item| self.given[item].is_none()).map(|it| (it, self.choices(it)));
        let urgency =
            |(item, choices): &(usize, Vec<usize>)| (choices.len(), usize::MAX - self.clashes_of[*item].len());
        let Some((item, choices)) = open.min_by_key(urgency) else {
            return Ok(Colours::ByItem(self.given.iter().flatten().copied().collect()));
        };
        for colour in choices {
            self.given[item] = Some(colour);
            self.uses[colour] += 1;
            match self.search(end, progress, pace)? {
                Colours::TooFew => self.uses[colour] -= 1,
                found => return Ok(found),
            }
        }
        self.given[item] = None;
        Ok(Colours::TooFew)
    }

    /// Unused colours are all alike, so only one of them is a choice.
    fn choices(&self, item: usize) -> Vec<usize> {
        let count = self.uses.len();
        let mut choices: Vec<usize> = (0..count).map(|step| (self.wishes[item] + step) % count).collect();
        let fresh = choices.iter().copied().find(|&colour| self.uses[colour] == 0);
        choices.retain(|&colour| self.uses[colour] > 0 || Some(colour) == fresh);
        for &clash in &self.clashes_of[item] {
            let mut others = self.clashes[clash].iter().filter(|&&other| other != item).map(|&other| self.given[other]);
            if let Some(Some(shared)) = others.next()
                && others.all(|colour| colour == Some(shared))
            {
                choices.retain(|&colour| colour != shared);
            }
        }
        choices
    }
}
