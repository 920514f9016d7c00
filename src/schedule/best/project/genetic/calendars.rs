//! When the resources are in use, and where a task fits in.

use super::fleet::Fleet;
use super::profile::Profile;
use crate::schedule::best::project::recipe::{Loan, TaskMode};
use crate::schedule::best::turn::Ticks;

/// Tokens of the pools of one profile that are given back together.
#[derive(Clone, Copy)]
struct Claim {
    profile: usize,
    time: Ticks,
    tokens: u64,
    /// With those that are kept longer.
    need: u64,
}

/// A mode's loans last at least a tick here, since even a task of no time needs its resources to be free.
pub struct ModeNeeds {
    claims: Vec<Claim>,
    visits: Vec<Loan>,
    pub time: Ticks,
    /// Until all of it is over that the makespan waits for, and until all of it is.
    pub span: Ticks,
    pub length: Ticks,
}

pub struct Calendars<'a> {
    pub profiles: Vec<Profile>,
    pub fleets: Vec<Fleet<'a>>,
    pub work: usize,
}

/// Backward, a task's loans end where it starts.
#[inline(always)]
fn offset<const BACK: bool>(time: Ticks) -> Ticks {
    if BACK { time } else { 0 }
}

impl Calendars<'_> {
    pub fn reset(&mut self, empty: &[Profile]) {
        self.profiles.iter_mut().zip(empty).for_each(|(own, empty)| own.copy(empty));
        self.fleets.iter_mut().for_each(Fleet::clear);
    }

    /// Takes what the last `fit` found, and tells which unit each visit got.
    #[inline(always)]
    pub fn book<const BACK: bool>(&mut self, demand: &ModeNeeds, start: Ticks, mut note: impl FnMut(u32)) {
        for claim in &demand.claims {
            self.profiles[claim.profile].take(start - offset::<BACK>(claim.time), claim.time, claim.tokens);
        }
        for loan in &demand.visits {
            note(self.fleets[loan.pool as usize].take::<BACK>(start - offset::<BACK>(loan.time), loan));
        }
    }

    #[inline(always)]
    pub fn fit<const BACK: bool>(&mut self, demand: &ModeNeeds, mut start: Ticks) -> Ticks {
        loop {
            let tried = start;
            for claim in &demand.claims {
                let (profile, offset) = (&mut self.profiles[claim.profile], offset::<BACK>(claim.time));
                start = offset + profile.earliest(start - offset, claim.time, claim.need, &mut self.work);
            }
            for loan in &demand.visits {
                let (fleet, offset) = (&mut self.fleets[loan.pool as usize], offset::<BACK>(loan.time));
                start = offset + fleet.earliest::<BACK>(start - offset, loan, &mut self.work);
            }
            if start == tried || demand.claims.len() + demand.visits.len() == 1 {
                return start;
            }
            self.work += 15;
        }
    }
}

impl ModeNeeds {
    pub fn new(mode: &TaskMode, fields: &[Option<(usize, u32)>]) -> Self {
        let (mut claims, mut visits) = (Vec::<Claim>::new(), Vec::new());
        for loan in &mode.loans {
            let time = loan.time.max(1);
            let Some((profile, bit)) = fields[loan.pool as usize] else {
                visits.push(Loan { time, ..*loan });
                continue;
            };
            let tokens = u64::from(loan.tokens) << bit;
            match claims.iter_mut().find(|claim| (claim.profile, claim.time) == (profile, time)) {
                Some(claim) => claim.tokens = claim.tokens.wrapping_add(tokens),
                None => claims.push(Claim { profile, time, tokens, need: 0 }),
            }
        }
        for index in 0..claims.len() {
            let Claim { profile, time, .. } = claims[index];
            let longer = claims.iter().filter(|claim| claim.profile == profile && claim.time >= time);
            claims[index].need = longer.fold(0, |need: u64, claim| need.wrapping_add(claim.tokens));
        }
        let span = mode.chain.span.max(mode.time);
        let length = mode.loans.iter().fold(span, |length, loan| length.max(loan.time.max(1)));
        Self { claims, visits, time: mode.time, span, length }
    }
}
