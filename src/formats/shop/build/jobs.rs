//! A row for each job, a lane for each alternative, and above each step what it needs.

use super::floor::{COLUMN, Floor, LANE, SetupState};
use crate::formats::notes::quoted;
use crate::formats::shop::drawing::PlaceEnd;
use crate::formats::shop::model::{Breakdown, Choice, ShopJob, ShopStep};
use crate::net::{BadInput, Point, Time, Transition};

const MACHINE_ABOVE: f64 = 80.0;
const STACKED: f64 = 90.0;
const BREAKDOWN_BELOW: f64 = 130.0;

pub struct JobRows<'a, 'f> {
    floor: &'f mut Floor<'a>,
    no_buffers: bool,
    /// By job, the place of its finished parts.
    done: Vec<Option<PlaceEnd>>,
    left: f64,
    least_lane_height: f64,
    lane_height: f64,
}

/// Some units of a resource: as many as the spot's weight.
#[derive(Clone, Copy)]
struct Held<'a> {
    state: SetupState<'a>,
    spot: PlaceEnd,
}

/// Where a part rests between two steps, with the machines that it still holds there.
struct Rest<'a> {
    spot: PlaceEnd,
    holds: Vec<Held<'a>>,
    machine: String,
}

/// One alternative of a step, and the words for it.
struct Work<'a> {
    choice: &'a Choice,
    /// As in "Shaft.10".
    step: String,
    /// Empty if it needs none.
    machine: String,
    /// As in " with Ann", where only that tells it from another alternative.
    helpers: String,
    group: String,
}

impl<'a, 'f> JobRows<'a, 'f> {
    pub fn new(floor: &'f mut Floor<'a>, no_buffers: bool) -> Self {
        let shop = floor.shop;
        let breaks_down = shop.choices().any(|choice| choice.breakdown.is_some());
        let lane_height = if breaks_down { LANE + BREAKDOWN_BELOW } else { LANE };
        let left = if shop.jobs.iter().any(|job| job.release > Time::ZERO) { 3.0 * COLUMN } else { COLUMN };
        Self { floor, no_buffers, done: vec![None; shop.jobs.len()], left, least_lane_height: lane_height, lane_height }
    }

    /// The jobs whose parts it uses up must have been added.
    pub fn add(&mut self, index: usize, as_loops: bool) -> Result<(), BadInput> {
        let job = &self.floor.shop.jobs[index];
        let stack =
            |step: &ShopStep| step.choices.iter().map(|one| one.needs.len()).fold(step.components.len(), usize::max);
        let headroom = STACKED * job.steps.iter().map(stack).fold(1, usize::max).saturating_sub(1) as f64;
        self.floor.top += headroom;
        self.lane_height = self.least_lane_height + headroom;
        let first = self.first_place(job)?;
        let done = if as_loops { self.loops(job, first)? } else { self.starts_and_finishes(job, first)? };
        self.floor.drawing.aim_for(done, job.quantity - job.used_up);
        self.floor.drawing.net.places[done.place].due = job.due;
        self.done[index] = Some(done);
        let lanes = job.steps.iter().map(|step| step.choices.len()).max().unwrap_or(1);
        self.floor.top += lanes as f64 * self.lane_height - headroom;
        Ok(())
    }

    fn loops(&mut self, job: &'a ShopJob, mut before: PlaceEnd) -> Result<PlaceEnd, BadInput> {
        let mut x = self.left;
        for (index, step) in job.steps.iter().enumerate() {
            let column = column_width(step);
            let after = self.place_after(job, index, x + 2.0 * column);
            for lane in 0..step.choices.len() {
                let (at, work) = (self.in_lane(lane, x + column), self.work(job, step, lane));
                let needs = self.needs(work.choice, at);
                let with_needs =
                    |part: PlaceEnd| Vec::from_iter([part].into_iter().chain(needs.iter().map(|n| n.spot)));
                self.floor.drawing.transition(work.timed(), at, &with_needs(before), &with_needs(after))?;
            }
            (before, x) = (after, x + 2.0 * column);
        }
        Ok(before)
    }

    fn starts_and_finishes(&mut self, job: &'a ShopJob, first: PlaceEnd) -> Result<PlaceEnd, BadInput> {
        let free = |spot: PlaceEnd| Rest { spot, holds: Vec::new(), machine: String::new() };
        let (mut rests, mut x) = (vec![free(first)], self.left);
        for (index, step) in job.steps.iter().enumerate() {
            // Each lane has one start for every place that the job can come from, side by side.
            let busy_x = x + column_width(step) + rests.len() as f64 * COLUMN;
            let after_x = busy_x + COLUMN + column_width(step);
            let releases = !self.no_buffers || index + 1 == job.steps.len();
            let buffer = releases.then(|| self.place_after(job, index, after_x));
            let mut next = Vec::from_iter(buffer.map(free));
            let mut has_way_on = vec![false; rests.len()];
            for lane in 0..step.choices.len() {
                let (at, work) = (self.in_lane(lane, busy_x), self.work(job, step, lane));
                let needs = self.needs(work.choice, at);
                let busy = self.floor.drawing.place(&work.label("in", "under way"), 0, at);
                let components = self.components(step, self.in_lane(lane, x));
                for (order, rest) in rests.iter().enumerate() {
                    if self.stands_in_its_own_way(rest, &needs) {
                        continue;
                    }
                    has_way_on[order] = true;
                    let at = at - Point::new((rests.len() - order) as f64 * COLUMN, order.min(1) as f64 * 40.0);
                    let mut freed = less(&rest.holds, &needs);
                    // The arc that frees a machine would cross other lanes on its way back, so it gets a copy.
                    for (order, held) in freed.iter_mut().enumerate().filter(|_| lane > 0 || rests.len() > 1) {
                        held.spot = self.floor.drawing.copy(held.spot, above(at, order));
                    }
                    let inputs = [&[rest.spot], &spots(&less(&needs, &rest.holds))[..], &components].concat();
                    let outputs = [vec![busy], spots(&freed)].concat();
                    self.floor.drawing.transition(work.start(&rest.machine), at, &inputs, &outputs)?;
                }
                let kept = work.choice.needs.iter().filter(|need| need.is_machine && !releases).count();
                let after = buffer.unwrap_or_else(|| {
                    let spot = self.floor.drawing.place(&work.label("holds", "over"), 0, self.in_lane(lane, after_x));
                    next.push(Rest { spot, holds: needs[..kept].to_vec(), machine: work.machine.clone() });
                    spot
                });
                let outputs = [vec![after], spots(&needs[kept..])].concat();
                self.floor.drawing.transition(work.timed(), at + Point::new(COLUMN, 0.0), &[busy], &outputs)?;
                if let Some(breakdown) = work.choice.breakdown {
                    self.breakdown(&work, breakdown, busy, at)?;
                }
            }
            if let Some((stuck, _)) = rests.iter().zip(has_way_on).find(|(_, has_way_on)| !has_way_on) {
                return Err(BadInput::new(format!(
                    "“No buffers” has no meaning here: {} would hold {} while that is set up anew for its step {}. \
                     Give both steps one family, or allow buffers.",
                    quoted(&job.name),
                    quoted(&stuck.machine),
                    step.name
                )));
            }
            (rests, x) = (next, after_x);
        }
        Ok(rests[0].spot)
    }

    /// Whether the part needs the machine that it holds with another set-up, and there is no second one.
    fn stands_in_its_own_way(&self, rest: &Rest, needs: &[Held]) -> bool {
        let clash = |held: &Held, need: &Held| {
            let count = self.floor.shop.resources[held.state.0].count;
            held.state.0 == need.state.0 && held.state != need.state && held.spot.weight + need.spot.weight > count
        };
        rest.holds.iter().any(|held| needs.iter().any(|need| clash(held, need)))
    }

    /// The part keeps all that it holds through the repair. Back in `busy`, its clock starts anew.
    fn breakdown(&mut self, work: &Work, how: Breakdown, busy: PlaceEnd, at: Point) -> Result<(), BadInput> {
        let below = |dx: f64| at + Point::new(dx, BREAKDOWN_BELOW);
        let (machine, step) = (&work.machine, &work.step);
        let down = self.floor.drawing.place(format!("{machine} down at {step}").trim(), 0, below(0.0));
        let fail = work.transition(format!("{machine} failure at {step}").trim());
        let fail = Transition { controllable: false, rate: Some(how.rate), per_token: true, ..fail };
        let repair = work.transition(&format!("{} at {step}", format!("repair {machine}").trim()));
        self.floor.drawing.transition(fail, below(-COLUMN), &[busy], &[down])?;
        self.floor.drawing.transition(Transition { delay: how.repair, ..repair }, below(COLUMN), &[down], &[busy])
    }

    fn work(&self, job: &ShopJob, step: &'a ShopStep, lane: usize) -> Work<'a> {
        let (shop, choice) = (self.floor.shop, &step.choices[lane]);
        let (machine, helpers) = (shop.names(choice, true), shop.names(choice, false));
        let mut beside = [lane.wrapping_sub(1), lane + 1].into_iter().filter_map(|other| step.choices.get(other));
        let is_twin = !helpers.is_empty() && beside.any(|other| shop.names(other, true) == machine);
        Work {
            choice,
            step: format!("{}.{}", job.name, step.name),
            helpers: if is_twin { format!(" with {helpers}") } else { String::new() },
            group: choice.needs.first().map_or("No machine", |need| &shop.resources[need.resource].name).to_owned(),
            machine,
        }
    }

    fn needs(&mut self, choice: &'a Choice, at: Point) -> Vec<Held<'a>> {
        let mut held = Vec::new();
        for need in &choice.needs {
            let state = (need.resource, self.floor.shop.resources[need.resource].state(&choice.family));
            held.push(Held { state, spot: self.floor.resource(state, above(at, held.len())).times(need.units) });
        }
        held
    }

    fn components(&mut self, step: &ShopStep, at: Point) -> Vec<PlaceEnd> {
        let done = step.components.iter().filter_map(|&(job, parts)| Some(self.done[job]?.times(parts)));
        done.enumerate().map(|(order, spot)| self.floor.drawing.copy(spot, above(at, order))).collect()
    }

    fn in_lane(&self, lane: usize, x: f64) -> Point {
        Point::new(x, self.floor.top + lane as f64 * self.lane_height)
    }

    fn first_place(&mut self, job: &ShopJob) -> Result<PlaceEnd, BadInput> {
        let [early, release, at] = [2.0, 1.0, 0.0].map(|columns| self.in_lane(0, self.left - columns * COLUMN));
        let (drawing, name) = (&mut self.floor.drawing, &job.name);
        if job.release == Time::ZERO {
            return Ok(drawing.place(&format!("{name} waiting"), job.quantity, at));
        }
        let early = drawing.place(&format!("{name} not released"), job.quantity, early);
        let waiting = drawing.place(&format!("{name} waiting"), 0, at);
        let group = Some("Not released".to_owned());
        let wait = Transition { delay: job.release, group, ..Transition::new(format!("release {name}")) };
        drawing.transition(wait, release, &[early], &[waiting]).map(|()| waiting)
    }

    fn place_after(&mut self, job: &ShopJob, step: usize, x: f64) -> PlaceEnd {
        let state = if step + 1 < job.steps.len() { format!("after {}", job.steps[step].name) } else { "done".into() };
        self.floor.drawing.place(&format!("{} {state}", job.name), 0, self.in_lane(0, x))
    }
}

impl Work<'_> {
    fn label(&self, before_machine: &str, without_machine: &str) -> String {
        let Self { step, machine, helpers, .. } = self;
        match machine.as_str() {
            "" => format!("{step} {without_machine}").trim_end().to_owned() + helpers,
            _ => format!("{step} {before_machine} {machine}{helpers}"),
        }
    }

    fn transition(&self, label: &str) -> Transition {
        Transition { group: Some(self.group.clone()), ..Transition::new(label) }
    }

    fn timed(&self) -> Transition {
        Transition { delay: self.choice.time, ..self.transition(&self.label("on", "")) }
    }

    fn start(&self, held: &str) -> Transition {
        self.transition(&match held {
            "" => self.label("to", "starts"),
            _ if held == self.machine => self.label("stays in", ""),
            _ => self.label(&format!("{held} to"), &format!("leaves {held}")),
        })
    }
}

fn above(at: Point, order: usize) -> Point {
    at - Point::new(0.0, MACHINE_ABOVE + STACKED * order as f64)
}

fn spots(held: &[Held]) -> Vec<PlaceEnd> {
    held.iter().map(|held| held.spot).collect()
}

/// The units of `these` that are not among `those`.
fn less<'a>(these: &[Held<'a>], those: &[Held<'a>]) -> Vec<Held<'a>> {
    let left = |held: &Held<'a>| {
        let shared = those.iter().find(|other| other.state == held.state).map_or(0, |other| other.spot.weight);
        (held.spot.weight > shared).then(|| Held { spot: held.spot.times(held.spot.weight - shared), ..*held })
    };
    these.iter().filter_map(left).collect()
}

/// Arcs fan out to the lanes, and need room to pass the nodes of the lanes between.
fn column_width(step: &ShopStep) -> f64 {
    COLUMN + 40.0 * (step.choices.len() - 1) as f64
}
