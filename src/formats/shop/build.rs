//! Draws a shop as a net: a row for each job, a lane for each alternative, and the machine above each use of it.

use rustc_hash::FxHashMap;

use super::{Breakdown, Choice, Job, Shop, Step};
use crate::formats::ids::Ids;
use crate::net::{Arc, BadInput, Net, Place, Point, Transition};

const COLUMN: f64 = 130.0;
const LANE: f64 = 200.0;
const MACHINE_ABOVE: Point = Point::new(0.0, -80.0);
const BREAKDOWN_BELOW: f64 = 130.0;

struct Builder<'a> {
    net: Net,
    ids: Ids,
    machines: FxHashMap<&'a str, usize>,
    lane_height: f64,
    /// The first lane of the current row.
    top: f64,
}

/// A place, and which of its copies an arc is drawn to.
#[derive(Clone, Copy)]
struct Spot {
    place: usize,
    copy: usize,
}

/// Where a job rests between two steps, with the machine that it still holds there.
#[derive(Clone, Copy)]
struct Rest<'a> {
    spot: Spot,
    holds: Option<(&'a str, Spot)>,
}

impl Shop {
    pub fn net(&self, no_buffers: bool) -> Result<Net, BadInput> {
        let breaks_down = self.choices().any(|choice| choice.breakdown.is_some());
        let mut builder = Builder {
            net: Net { time_unit: self.time_unit.clone(), ..Net::default() },
            ids: Ids::default(),
            machines: FxHashMap::default(),
            lane_height: if breaks_down { LANE + BREAKDOWN_BELOW } else { LANE },
            top: LANE,
        };
        for job in &self.jobs {
            // A loop on the machine is the smallest model, but has no marking in which the machine is at work.
            if no_buffers || breaks_down {
                builder.row_of_starts_and_finishes(job, no_buffers)?;
            } else {
                builder.row_of_loops(job)?;
            }
            let lanes = job.steps.iter().map(|step| step.choices.len()).max().unwrap_or(1);
            builder.top += lanes as f64 * builder.lane_height;
        }
        Ok(builder.net)
    }
}

impl<'a> Builder<'a> {
    fn row_of_loops(&mut self, job: &'a Job) -> Result<(), BadInput> {
        let mut x = COLUMN;
        let mut before = self.first_place(job, x);
        for (index, step) in job.steps.iter().enumerate() {
            let column = column_width(step);
            let after = self.place_after(job, index, x + 2.0 * column);
            for (lane, choice) in step.choices.iter().enumerate() {
                let at = self.in_lane(lane, x + column);
                let machine = self.machine(&choice.machine, at + MACHINE_ABOVE);
                let work = work(&format!("{}.{} on {}", job.name, step.name, choice.machine), choice);
                self.transition(work, at, &[before, machine], &[after, machine])?;
            }
            (before, x) = (after, x + 2.0 * column);
        }
        Ok(())
    }

    fn row_of_starts_and_finishes(&mut self, job: &'a Job, no_buffers: bool) -> Result<(), BadInput> {
        let mut x = COLUMN;
        let mut rests = vec![Rest { spot: self.first_place(job, x), holds: None }];
        for (index, step) in job.steps.iter().enumerate() {
            let name = format!("{}.{}", job.name, step.name);
            // Each lane has one start for every place that the job can come from, side by side.
            let busy_x = x + column_width(step) + rests.len() as f64 * COLUMN;
            let after_x = busy_x + COLUMN + column_width(step);
            let releases = !no_buffers || index + 1 == job.steps.len();
            let buffer = releases.then(|| self.place_after(job, index, after_x));
            let mut next = Vec::from_iter(buffer.map(|spot| Rest { spot, holds: None }));
            for (lane, choice) in step.choices.iter().enumerate() {
                let at = self.in_lane(lane, busy_x);
                let machine = self.machine(&choice.machine, at + MACHINE_ABOVE);
                let busy = self.place(&format!("{name} in {}", choice.machine), at);
                for (order, rest) in rests.iter().enumerate() {
                    let shift = Point::new((rests.len() - order) as f64 * COLUMN, order.min(1) as f64 * 40.0);
                    // The arc that frees the machine would cross other lanes on its way back, so it gets a copy.
                    let is_far = lane > 0 || rests.len() > 1;
                    let freed = rest.holds.filter(|(held, _)| is_far && *held != choice.machine);
                    let copy = freed.map(|(held, _)| (held, self.machine(held, at - shift + MACHINE_ABOVE)));
                    let rest = Rest { holds: copy.or(rest.holds), ..*rest };
                    self.start(&name, rest, (&choice.machine, machine), busy, at - shift)?;
                }
                let outputs = buffer.map(|buffer| vec![buffer, machine]).unwrap_or_else(|| {
                    let spot = self.place(&format!("{name} holds {}", choice.machine), self.in_lane(lane, after_x));
                    next.push(Rest { spot, holds: Some((&choice.machine, machine)) });
                    vec![spot]
                });
                let work = work(&format!("{name} on {}", choice.machine), choice);
                self.transition(work, at + Point::new(COLUMN, 0.0), &[busy], &outputs)?;
                if let Some(breakdown) = choice.breakdown {
                    self.breakdown(&name, &choice.machine, breakdown, busy, at)?;
                }
            }
            (rests, x) = (next, after_x);
        }
        Ok(())
    }

    fn start(&mut self, step: &str, from: Rest, to: (&str, Spot), busy: Spot, at: Point) -> Result<(), BadInput> {
        let (name, machine) = to;
        let (label, inputs, outputs) = match from.holds {
            None => (format!("{step} to {name}"), vec![from.spot, machine], vec![busy]),
            Some((held, _)) if held == name => (format!("{step} stays in {name}"), vec![from.spot], vec![busy]),
            Some((held, freed)) => (format!("{step} {held} to {name}"), vec![from.spot, machine], vec![busy, freed]),
        };
        self.transition(Transition { group: Some(name.to_owned()), ..Transition::new(label) }, at, &inputs, &outputs)
    }

    /// The job keeps the machine through the repair. Back in `busy`, its clock starts anew.
    fn breakdown(&mut self, step: &str, machine: &str, how: Breakdown, busy: Spot, at: Point) -> Result<(), BadInput> {
        let below = |dx: f64| at + Point::new(dx, BREAKDOWN_BELOW);
        let named = |label: String| Transition { group: Some(machine.to_owned()), ..Transition::new(label) };
        let down = self.place(&format!("{machine} down at {step}"), below(0.0));
        let fail = named(format!("{machine} failure at {step}"));
        let repair = Transition { delay: how.repair, ..named(format!("repair {machine} at {step}")) };
        let fail = Transition { controllable: false, rate: Some(how.rate), ..fail };
        self.transition(fail, below(-COLUMN), &[busy], &[down])?;
        self.transition(repair, below(COLUMN), &[down], &[busy])
    }

    fn in_lane(&self, lane: usize, x: f64) -> Point {
        Point::new(x, self.top + lane as f64 * self.lane_height)
    }

    fn first_place(&mut self, job: &Job, x: f64) -> Spot {
        let spot = self.place(&format!("{} waiting", job.name), self.in_lane(0, x));
        self.net.places[spot.place].tokens = job.quantity;
        spot
    }

    fn place_after(&mut self, job: &Job, step: usize, x: f64) -> Spot {
        if step + 1 < job.steps.len() {
            return self.place(&format!("{} after {}", job.name, job.steps[step].name), self.in_lane(0, x));
        }
        let spot = self.place(&format!("{} done", job.name), self.in_lane(0, x));
        self.net.target.insert(self.net.places[spot.place].id.clone(), job.quantity);
        spot
    }

    fn machine(&mut self, name: &'a str, at: Point) -> Spot {
        if let Some(&place) = self.machines.get(name) {
            let copies = &mut self.net.places[place].copies;
            copies.push(at);
            return Spot { place, copy: copies.len() };
        }
        let spot = self.place(name, at);
        self.net.places[spot.place].tokens = 1;
        self.machines.insert(name, spot.place);
        spot
    }

    fn place(&mut self, name: &str, at: Point) -> Spot {
        let (id, label) = self.id_and_label(name);
        self.net.places.push(Place { label, position: Some(at), ..Place::new(id) });
        Spot { place: self.net.places.len() - 1, copy: 0 }
    }

    /// `named` has its label for an id.
    fn transition(&mut self, named: Transition, at: Point, inputs: &[Spot], outputs: &[Spot]) -> Result<(), BadInput> {
        let (id, label) = self.id_and_label(&named.id);
        let Net { places, transitions, arcs, .. } = &mut self.net;
        arcs.extend(inputs.iter().map(|spot| Arc { copy: spot.copy, ..Arc::new(&places[spot.place].id, &id) }));
        arcs.extend(outputs.iter().map(|spot| Arc { copy: spot.copy, ..Arc::new(&id, &places[spot.place].id) }));
        transitions.push(Transition { id, label, position: Some(at), ..named });
        BadInput::check_size(places.len() + transitions.len(), arcs.len())
    }

    /// The id is a plain word, so that it needs no quotes in a rule or on the command line.
    fn id_and_label(&mut self, name: &str) -> (String, Option<String>) {
        let id = self.ids.claim(&name.replace(|letter: char| !letter.is_alphanumeric(), "_"));
        let label = (id != name).then(|| name.to_owned());
        (id, label)
    }
}

fn work(label: &str, choice: &Choice) -> Transition {
    Transition { delay: choice.time, group: Some(choice.machine.clone()), ..Transition::new(label) }
}

/// Arcs fan out to the lanes, and need room to pass the nodes of the lanes between.
fn column_width(step: &Step) -> f64 {
    COLUMN + 40.0 * (step.choices.len() - 1) as f64
}
