//! A net whose makespan is the worst lateness of another, plus a constant.
//!
//! A firing that fills a place with a due date also starts a tail, which is the longer the earlier that date is. Tails
//! hold nothing, so they can all fire last. Even the shortest outlasts whatever work has no due date.

use super::ending::FinalMarkings;
use crate::analysis::DueDates;
use crate::net::order::Ordered;
use crate::net::{Arc, ArcKind, Net, Place, Time, Transition, limits};
use crate::schedule::Options;
use crate::timed::{Firing, Model, PlaceIx, TimedState, TransitionIx};

pub struct Tails {
    /// The nodes of the plain net keep their positions.
    pub net: Net,
    pub model: Model,
    /// The constant, if it is proven that a bound on the makespan less this bounds the lateness.
    pub offset: Option<Time>,
    /// By transition of the plain net, the tail that it starts.
    started: Vec<Option<TransitionIx>>,
}

/// The least tokens in a place, and the count at which it blocks.
type Window = (u32, Option<u32>);

struct Builder {
    net: Net,
    /// No id of the plain net begins with it.
    prefix: String,
}

impl Tails {
    /// `None` without due dates, or if the net would outgrow the limits.
    pub fn new(net: &Net, model: &Model, start: &TimedState, options: &Options, dates: &DueDates) -> Option<Self> {
        let ending = FinalMarkings::new(model, &start.marking);
        let due = || net.places.iter().filter_map(|place| place.due);
        let (earliest, latest) = (due().min()?, due().max()?);
        let room = Time::from_f64(limits::DELAY.into()) - (latest - earliest);
        let proven = ending.wind_down(dates, options.max_risk.is_none()).and_then(|time| match time {
            Time::ZERO => Some(time),
            _ => time.checked_add(start.now).filter(|&time| time <= room),
        });
        let guess = || model.steps.iter().fold(start.now.0, |sum, step| sum.saturating_add(step.delay.0));
        let offset = latest.checked_add(proven.unwrap_or_else(|| Time(guess()).min(room)))?;

        let mut builder = Builder::new(net);
        let (mut tails, mut started) = (vec![None; net.places.len()], vec![None; model.steps.len()]);
        for &transition in &model.controllable {
            let dated = model.step(transition).outputs.iter().filter_map(|&(p, _)| Some((net.places[p].due?, p)));
            let Some((due, place)) = dated.min() else { continue };
            let (pending, tail) = tails[place].get_or_insert_with(|| builder.tail(offset - due));
            builder.net.arcs.push(Arc::new(&net.transitions[transition].id, &*pending));
            started[transition] = Some(*tail);
        }
        if options.robust || options.max_risk.is_some() {
            for &threat in model.uncontrollable.iter().filter(|&&t| ending.may_hold(&model.step(t).inputs)) {
                builder.lift_at_target(model, threat)?;
            }
        }
        let model = Model::compile(&builder.net).ok()?;
        Some(Self { net: builder.net, model, offset: proven.map(|_| offset), started })
    }

    /// A state of the plain net with no tail under way, so that only the firings still to come count.
    pub fn state(&self, plain: &TimedState) -> TimedState {
        let mut state = plain.clone();
        state.marking.extend(&self.model.initial[plain.marking.len()..]);
        state
    }

    /// A trajectory of the plain net, and then its tails in the order in which they end.
    pub fn extend(&self, plain: &[Firing]) -> Vec<TransitionIx> {
        let mut tails: Vec<(i64, TransitionIx)> = Vec::new();
        for firing in plain {
            let ends = |tail| (firing.at.0.saturating_add(self.model.step(tail).delay.0), tail);
            tails.extend(self.started[firing.transition].map(ends));
        }
        tails.order();
        plain.iter().map(|firing| firing.transition).chain(tails.into_iter().map(|tail| tail.1)).collect()
    }

    pub fn strip(&self, mut sequence: Vec<TransitionIx>) -> Vec<TransitionIx> {
        sequence.retain(|&transition| usize::from(transition) < self.started.len());
        sequence
    }
}

impl Builder {
    fn new(net: &Net) -> Self {
        let marks = net.nodes().map(|node| net.id(node).chars().take_while(|&letter| letter == '~').count());
        let prefix = "~".repeat(marks.max().unwrap_or(0) + 1);
        Self { net: Net { variants: Vec::new(), ..net.clone() }, prefix }
    }

    fn fresh_id(&self) -> String {
        format!("{}{}", self.prefix, self.net.places.len() + self.net.transitions.len())
    }

    fn place(&mut self, tokens: u32) -> String {
        let id = self.fresh_id();
        self.net.places.push(Place { tokens, ..Place::new(&id) });
        id
    }

    /// Returns the place that feeds it, and the tail.
    fn tail(&mut self, delay: Time) -> (String, TransitionIx) {
        let (pending, id) = (self.place(0), self.fresh_id());
        self.net.target.insert(pending.clone(), 0);
        self.net.arcs.push(Arc::new(&pending, &id));
        self.net.transitions.push(Transition { delay, ..Transition::new(id) });
        (pending, TransitionIx(self.net.transitions.len() as u32 - 1))
    }

    /// The tails run out in a target marking, where risk no longer counts. So the threat gives way to one for each way
    /// in which a marking can first differ from the target.
    fn lift_at_target(&mut self, model: &Model, threat: TransitionIx) -> Option<()> {
        let (step, whole) = (model.step(threat), self.net.transitions[threat].clone());
        let never = self.place(1);
        self.net.arcs.push(Arc { kind: ArcKind::Inhibitor, ..Arc::new(never, &whole.id) });
        let mut windows = Vec::new();
        step.inputs.iter().for_each(|&(place, tokens)| narrow(&mut windows, place, (tokens, None)));
        step.blockers.iter().for_each(|&(place, tokens)| narrow(&mut windows, place, (0, Some(tokens))));
        for &(place, wanted) in &model.target {
            for window in [(0, Some(wanted)), (wanted + 1, None)] {
                let mut differing = windows.clone();
                narrow(&mut differing, place, window);
                self.threat(&whole, &differing);
            }
            narrow(&mut windows, place, (wanted, Some(wanted + 1)));
            (self.net.arcs.len() <= limits::ARCS).then_some(())?;
        }
        Some(())
    }

    fn threat(&mut self, like: &Transition, windows: &[(PlaceIx, Window)]) {
        if windows.iter().any(|&(_, (least, blocking))| blocking.is_some_and(|blocking| blocking <= least)) {
            return;
        }
        let id = self.fresh_id();
        for &(place, (weight, blocking)) in windows {
            let (place, arcs) = (&self.net.places[place].id, &mut self.net.arcs);
            if weight > 0 {
                arcs.extend([Arc { weight, ..Arc::new(place, &id) }, Arc { weight, ..Arc::new(&id, place) }]);
            }
            arcs.extend(blocking.map(|weight| Arc { weight, kind: ArcKind::Inhibitor, ..Arc::new(place, &id) }));
        }
        // Counted once, the rate is never too high, so no trajectory is lost and the bound stays true.
        self.net.transitions.push(Transition { controllable: false, rate: like.rate, ..Transition::new(id) });
    }
}

fn narrow(windows: &mut Vec<(PlaceIx, Window)>, place: PlaceIx, (least, blocking): Window) {
    let Some((_, window)) = windows.iter_mut().find(|known| known.0 == place) else {
        return windows.push((place, (least, blocking)));
    };
    *window = (window.0.max(least), window.1.into_iter().chain(blocking).min());
}
