//! A system with fixed routes, as what every trajectory of its net must do: events in chains, a least time apart, and
//! tasks that each keep a one-unit resource from one event to a later one.

use std::ops::Range;

use crate::schedule::best::insertion::{END, Routes};
use crate::schedule::best::problem::SearchProblem;
use crate::schedule::best::turn::Ticks;
use crate::schedule::best::workload::Workload;

/// The tasks of a machine are the bits of a word.
const MOST_TASKS: usize = 64;
const MOST_EVENTS: usize = 4_000;

#[derive(Clone, Copy)]
pub struct MachineTask {
    /// The events at which it begins and ends.
    pub ends: [usize; 2],
    pub length: Ticks,
    /// Tasks that are alike are the same step of parts of one lot.
    pub kind: (usize, usize),
}

pub struct Milestone {
    /// The least time to the next event of the part, and since the one before.
    pub lags: [Option<Ticks>; 2],
    /// Of the tasks that begin or end here.
    pub machines: Vec<usize>,
}

pub struct Tasks {
    pub events: Vec<Milestone>,
    /// Machine by machine.
    pub tasks: Vec<MachineTask>,
    pub machines: Vec<Range<usize>>,
    is_all_there_is: bool,
}

impl Tasks {
    /// `None` unless the net has no other way. Pools, capacities and rules are left out, which only lowers the bound.
    pub fn new(problem: &SearchProblem, order: &Workload, routes: &Routes) -> Option<Self> {
        let model = &problem.model;
        let is_fresh =
            order.lead_in.is_empty() && problem.start.clocks.iter().all(|c| c.left == problem.delay(c.transition));
        let is_home = |place| problem.resources.iter().any(|resource| resource.place == place);
        let is_single = |resource: usize| problem.resources.get(resource).is_some_and(|r| problem.most[r.place] == 1);
        (is_fresh && routes.starts.len() * routes.room.0 <= MOST_EVENTS).then_some(())?;
        let (mut events, mut by_resource) = (Vec::<Milestone>::new(), vec![Vec::new(); routes.units.len()]);
        for &start in &routes.starts {
            let (mut stop, mut date, mut held, first) = (start, 0, Vec::new(), events.len());
            events.push(Milestone { lags: [None; 2], machines: Vec::new() });
            while stop != END {
                let [hop] = &routes.hops[routes.exits[stop].clone()] else { return None };
                let fired = hop.passed.iter().map(|passed| passed.0).chain(hop.firing);
                let mut inputs = fired.flat_map(|transition| &model.step(transition).inputs);
                inputs.all(|&(place, _)| problem.takers[place].len() == 1 || is_home(place)).then_some(())?;
                let event = events.len();
                events[event - 1].lags[0] = Some(hop.lag);
                events.push(Milestone { lags: [None, Some(hop.lag)], machines: Vec::new() });
                (stop, date) = (hop.to, date + hop.lag);
                held.extend(hop.takes.iter().filter(|&&resource| is_single(resource)).map(|&r| (r, event, date)));
                for (resource, from, since) in held.extract_if(.., |held| hop.gives.contains(&held.0)) {
                    by_resource[resource].push(MachineTask {
                        ends: [from, event],
                        length: date - since,
                        kind: (start, from - first),
                    });
                }
            }
        }
        let is_all_there_is = (0..routes.units.len()).all(is_single) && routes.starts.windows(2).all(|p| p[0] != p[1]);
        let (mut tasks, mut machines) = (Vec::new(), Vec::new());
        for own in by_resource.into_iter().filter(|own| own.len() > 1) {
            (own.len() <= MOST_TASKS).then_some(())?;
            own.iter().flat_map(|task| task.ends).for_each(|event| events[event].machines.push(machines.len()));
            machines.push(tasks.len()..tasks.len() + own.len());
            tasks.extend(own);
        }
        (!machines.is_empty()).then_some(Self { events, tasks, machines, is_all_there_is })
    }

    /// Whether no resource was left out and no two parts are alike, which is where ranking does best.
    pub fn is_all_there_is(&self) -> bool {
        self.is_all_there_is
    }
}
