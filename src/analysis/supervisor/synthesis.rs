//! From a net to its checked supervisor, within the limits of markings and time.

use super::admissible::{Arena, Destination, Region, size};
use super::check::check;
use super::convex::fence;
use super::fewest::Cover;
use super::places::with_monitors;
use super::supervision::{Supervision, Supervisor, Synthesis};
use crate::analysis::space::{Census, Coverage, Cutoff, Limits, MarkingIx, OutOfTime, Pace, Progress, Space};
use crate::net::Net;
use crate::timed::{Deadline, Model, Overflow};

const OUT_OF_TIME: &str = "The time limit ended the search.";

/// Explores up to `limit` markings. `time_limit` is in seconds.
pub fn supervise(
    net: &Net,
    model: &Model,
    limit: u32,
    time_limit: Option<f64>,
    report: &mut dyn FnMut(Progress),
) -> Result<Supervision, Overflow> {
    // The check has no deadline, and takes about as long as exploring.
    let after = |share: f64| time_limit.map_or(Deadline::NEVER, |seconds| Deadline::after(seconds * share));
    let (search_end, mut pace) = (after(0.75), Pace::new(after(0.25), report));
    // What lies past a broken rule is of no account, so a rule can tame an unbounded net.
    let space = Space::explore(model, Limits { past_broken_rules: false, ..Limits::of(limit) }, &mut pace)?;
    let (census, mut fired) = count(&space, limit, &mut pace);
    pace.deadline = search_end;
    let mut supervision = Supervision {
        markings: census.is_complete().then_some(census.markings),
        admissible: None,
        synthesis: Synthesis::Undecided(OUT_OF_TIME.into()),
        cut_off: census.explain_cut_off(net),
        growing: census.growth.map(|growth| growth.place),
        out_of_time: space.cutoff == Some(Cutoff::Time) && census.growth.is_none(),
    };
    fired.iter_mut().zip(&space.fires).for_each(|(fired, also)| *fired |= also);
    let destination = Destination::of(net, model);
    let commission = Commission { net, arena: Arena::new(&space, &destination), destination, fired };
    match commission.run(&mut supervision, &mut pace) {
        Ok(synthesis) => supervision.synthesis = synthesis,
        Err(OutOfTime) => supervision.out_of_time = true,
    }
    Ok(supervision)
}

/// The markings of the net, also past broken rules, and which transitions were seen to fire.
fn count(allowed: &Space, limit: u32, pace: &mut Pace) -> (Census, Vec<bool>) {
    /// Enough to name the place that grows.
    const SAMPLE: u32 = 1000;
    let model = allowed.model;
    let mut whole = None;
    if allowed.cutoff.is_none() && allowed.traits.iter().any(|traits| traits.breaks_rule) {
        let coverage = Coverage::of(model);
        let endless = (0..model.initial.len()).any(|place| coverage.most(place).is_none());
        let explore = |limit, pace: &mut Pace| Space::explore(model, Limits::of(limit), pace).ok();
        whole = explore(if endless { limit.min(SAMPLE) } else { limit }, pace).or_else(|| explore(1, pace));
    }
    let space = whole.as_ref().unwrap_or(allowed);
    (Census::of(space), space.fires.clone())
}

struct Commission<'a> {
    net: &'a Net,
    arena: Arena<'a>,
    destination: Destination,
    /// By transition, whether it can fire without a supervisor.
    fired: Vec<bool>,
}

impl Commission<'_> {
    /// Fills in the size of the admissible set, once that is known.
    fn run(&self, supervision: &mut Supervision, pace: &mut Pace) -> Result<Synthesis, OutOfTime> {
        let (arena, space) = (&self.arena, self.arena.space);
        let mut region = arena.admissible_within(arena.allowed(), pace)?;
        if !region[MarkingIx::START] {
            supervision.admissible = Some(0);
            return Ok(Synthesis::Impossible(arena.escape(self.net, &self.destination, pace)?));
        }
        if !space.store.indices().any(|marking| region[marking] && arena.open[marking]) {
            supervision.admissible = Some(size(&region));
            return self.build(region, supervision, pace);
        }
        space.store.indices().for_each(|marking| region[marking] &= !arena.open[marking]);
        region = arena.admissible_within(region, pace)?;
        let is_empty = !region[MarkingIx::START];
        // A monitor that stops a growing place at the edge of what was explored would be right, and of no use.
        if supervision.growing.is_some() && (is_empty || arena.border(&region, pace)?.iter().any(|&it| arena.open[it]))
        {
            return Ok(Synthesis::Undecided("Give the place that grows a capacity, or limit it by a rule.".into()));
        } else if is_empty {
            return Ok(Synthesis::Undecided("The markings that were explored hold no safe way to the goal.".into()));
        }
        self.build(region, supervision, pace)
    }

    fn build(&self, region: Region, supervision: &mut Supervision, pace: &mut Pace) -> Result<Synthesis, OutOfTime> {
        let (space, model, mut best) = (self.arena.space, self.arena.space.model, None);
        let searched = fence(&self.arena, region, &mut best, pace);
        let Some(best) = best else {
            let reason = "A monitor limits a sum of tokens, and no sums were found that tell the admissible markings, \
                or a part of them that will do, from the rest.";
            return searched.map(|()| Synthesis::Undecided(reason.into()));
        };
        let (kept, mut cover) = (size(&best.region), Cover::new(space, best));
        // Out of time, the best cover so far stands.
        supervision.out_of_time |= cover.improve(pace).and(searched).is_err();
        let admissible = supervision.admissible;
        pace.deadline = Deadline::NEVER;
        let checked = with_monitors(self.net, model, &cover.best).and_then(|net| {
            let fires = check(model, &net, &self.destination, kept, pace)?;
            let silenced = model.transitions().filter(|&it| self.fired[it] && !fires[it]).collect();
            // Another part of the admissible set might need fewer.
            let fewest = cover.is_fewest && admissible.is_some_and(|all| all == kept || cover.best.len() == 1);
            Some(Synthesis::Found(Box::new(Supervisor { net, monitors: cover.best.len(), kept, fewest, silenced })))
        });
        let reason = "The monitors that were found do not fit the limits of a net, or failed their check.";
        Ok(checked.unwrap_or_else(|| Synthesis::Undecided(reason.into())))
    }
}
