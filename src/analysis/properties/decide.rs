//! Reads the verdicts from the state space. Where that was cut off, the net's structure may still prove some.

use super::liveness::first_loss;
use super::pump::Pump;
use super::standstill::Standstill;
use super::verdict::{Counterexample, Quality, Ruling, Verdict, Verdicts};
use crate::analysis::space::{
    Census, Coverage, FiringDirection, Limits, MarkingIx, Moves, Pace, Progress, Space, ceilings,
};
use crate::analysis::{invariants, workflow};
use crate::net::Net;
use crate::net::words::{counted, listed};
use crate::timed::{Deadline, Model, Overflow, PlaceIx, TransitionIx};

/// In arcs handled, for proofs from structure at the markings nearest to the start.
const BUDGET: usize = 10_000_000;

/// A ruling, with the sentence of a "no".
type Finding = (Ruling, String);

const YES: Finding = (Ruling::Yes, String::new());
const UNKNOWN: Finding = (Ruling::Unknown, String::new());

/// Explores up to `limit` markings. `time_limit` is in seconds.
pub fn decide(
    net: &Net,
    model: &Model,
    limit: u32,
    time_limit: Option<f64>,
    report: &mut dyn FnMut(Progress),
) -> Result<Verdicts, Overflow> {
    let after = |share: f64| time_limit.map_or(Deadline::NEVER, |seconds| Deadline::after(seconds * share));
    let (end, mut pace) = (after(0.9), Pace::new(after(0.45), report));
    let space = Space::explore(model, Limits::of(limit), &mut pace)?;
    pace.deadline = end;
    let evidence = Evidence::new(net, &space);
    let pump = (!evidence.is_bounded()).then(|| Pump::find(&space)).flatten();
    let hopeful = evidence.may_reach(&model.initial, &mut pace);
    let findings = [
        (Quality::Bounded, evidence.bounded(pump.as_ref())),
        (Quality::Safe, evidence.safe(pump.as_ref())),
        (Quality::DeadlockFree, evidence.deadlock_free()),
        (Quality::Live, evidence.live(hopeful.as_deref(), &mut pace)),
        (Quality::Reversible, evidence.reversible(hopeful.as_deref())),
        (Quality::Sound, evidence.sound(&mut pace)),
    ];
    let all: Vec<Verdict> = findings.into_iter().map(|(quality, finding)| verdict(quality, finding)).collect();
    let undecided = all.iter().any(|verdict| verdict.ruling == Ruling::Unknown);
    let cut_off =
        Census::of(&space).explain_cut_off(net).or(undecided.then(|| "The time limit ended the search.".into()));
    Ok(Verdicts { all, markings: space.store.len() as u32, cut_off })
}

fn verdict(quality: Quality, (ruling, sentence): Finding) -> Verdict {
    let meaning = quality.meaning();
    let sentence = match ruling {
        Ruling::No(_) => sentence,
        Ruling::Yes => format!("{}{}.", meaning[..1].to_uppercase(), &meaning[1..]),
        Ruling::Unknown => format!("There is no proof either way. It would mean that {meaning}."),
        Ruling::NotAsked => "Only for a workflow net, in which one token goes from one source to one sink.".into(),
    };
    Verdict { quality, ruling, sentence }
}

/// What the verdicts are read from.
struct Evidence<'a> {
    net: &'a Net,
    model: &'a Model,
    space: &'a Space<'a>,
    backwards: Moves,
    /// `None` if the space is complete.
    beyond: Option<Beyond>,
}

/// What is proven of the markings that were not explored.
struct Beyond {
    coverage: Coverage,
    ceilings: Vec<Option<u32>>,
    may_fire: Vec<bool>,
}

impl<'a> Evidence<'a> {
    fn new(net: &'a Net, space: &'a Space<'a>) -> Self {
        let model = space.model;
        let beyond = space.cutoff.map(|_| {
            let (mut ceilings, mut may_fire) =
                ceilings(net, model, &invariants::of_places(model).flows, &model.initial);
            let coverage = Coverage::of(model);
            if coverage.complete {
                ceilings = (0..ceilings.len()).map(|place| coverage.most(place)).collect();
                may_fire.clone_from(&coverage.fires);
            }
            Beyond { coverage, ceilings, may_fire }
        });
        Self { net, model, space, backwards: space.all_moves(FiringDirection::Backwards), beyond }
    }

    /// Yes, if the space is complete or `proof` holds for the rest.
    fn unless_cut_off(&self, proof: impl Fn(&Beyond) -> bool) -> Finding {
        if self.beyond.as_ref().is_none_or(proof) { YES } else { UNKNOWN }
    }

    /// The counterexample that ends in the marking, and the beginning of a sentence about it.
    fn reaching(&self, marking: MarkingIx) -> (Counterexample, String) {
        let firings = self.space.way_to(marking, &self.backwards);
        let when = when(&firings);
        (Counterexample { firings, ..Counterexample::default() }, when)
    }

    fn is_bounded(&self) -> bool {
        self.beyond.as_ref().is_none_or(|beyond| beyond.ceilings.iter().all(Option::is_some))
    }

    fn bounded(&self, pump: Option<&Pump>) -> Finding {
        let Some(Pump { firings, repeats_from, growing }) = pump else {
            return self.unless_cut_off(|_| self.is_bounded());
        };
        let part = &firings[*repeats_from..];
        let places: Vec<&str> = growing.iter().map(|&place| self.net.places[place].name()).collect();
        let steps: Vec<&str> = part.iter().map(|&transition| self.net.transitions[transition].name()).collect();
        let sentence = format!(
            "{}, {} can fire again and again, and each round adds to {}.",
            when(&firings[..*repeats_from]),
            listed(&steps),
            listed(&places)
        );
        let (firings, places, transitions) = (firings.clone(), growing.clone(), part.to_vec());
        (Ruling::No(Counterexample { firings, places, transitions, remarks: Vec::new() }), sentence)
    }

    fn safe(&self, pump: Option<&Pump>) -> Finding {
        let Space { store, packing, .. } = self.space;
        let places = (0..self.model.initial.len() as u32).map(PlaceIx);
        let wide: Vec<PlaceIx> = places.filter(|&place| packing.field(place).room() > 1).collect();
        let crowded = |marking| Some((marking, *wide.iter().find(|&&it| self.space.tokens(marking, it) > 1)?));
        let (firings, place) = match (store.indices().find_map(crowded), pump) {
            (Some((marking, place)), _) => (self.space.way_to(marking, &self.backwards), place),
            (None, Some(pump)) => ([&pump.firings, &pump.firings[pump.repeats_from..]].concat(), pump.growing[0]),
            (None, None) => {
                return self.unless_cut_off(|it| it.ceilings.iter().all(|most| most.is_some_and(|most| most <= 1)));
            }
        };
        let sentence = format!("{}, “{}” holds more than one token.", when(&firings), self.net.places[place].name());
        (Ruling::No(Counterexample { firings, places: vec![place], ..Counterexample::default() }), sentence)
    }

    fn deadlock_free(&self) -> Finding {
        let Some(deadlock) = self.space.store.indices().find(|&it| self.space.traits[it].is_deadlock()) else {
            return self.unless_cut_off(|beyond| beyond.coverage.complete && !beyond.coverage.may_deadlock);
        };
        let is_final = |sink| workflow::final_marking(self.net, sink) == self.space.marking(deadlock);
        if self.model.target.is_empty() && workflow::sink(self.net).is_some_and(is_final) {
            let (reached, when) = self.reaching(deadlock);
            let sentence =
                format!("{when}, the case has ended and nothing can fire. As the target, that end would not count.");
            return (Ruling::No(reached), sentence);
        }
        let standstill = Standstill { net: self.net, model: self.model, marking: &self.space.marking(deadlock) };
        let ((reached, when), places) = (self.reaching(deadlock), standstill.siphon());
        let away = if self.model.target.is_empty() { "" } else { ", and the target is not reached" };
        let counterexample = Counterexample { remarks: standstill.explain(&places), places, ..reached };
        (Ruling::No(counterexample), format!("{when}, nothing can fire{away}."))
    }

    /// A "no" with no firings, if some transition is proven never to fire.
    fn dead_from_the_start(&self) -> Option<Finding> {
        let may_fire = self.beyond.as_ref().map_or(&self.space.fires, |beyond| &beyond.may_fire);
        let transitions: Vec<TransitionIx> = self.model.transitions().filter(|&it| !may_fire[it]).collect();
        let names: Vec<&str> = transitions.iter().map(|&it| self.net.transitions[it].name()).collect();
        let sentence = format!("{} can never fire.", listed(&names));
        (!names.is_empty()).then(|| (Ruling::No(Counterexample { transitions, ..Counterexample::default() }), sentence))
    }

    fn live(&self, hopeful: Option<&[bool]>, pace: &mut Pace) -> Finding {
        if let Some(finding) = self.dead_from_the_start() {
            return finding;
        }
        let searched = hopeful.and_then(|hopeful| first_loss(self.space, hopeful, pace).ok());
        let by_structure = self.by_structure(|_, may_fire| self.model.transitions().find(|&it| !may_fire[it]));
        let Some((marking, transition)) = searched.flatten().into_iter().chain(by_structure).min() else {
            return searched.map_or(UNKNOWN, |_| self.unless_cut_off(|_| false));
        };
        let (reached, when) = self.reaching(marking);
        let sentence = format!("{when}, “{}” can never fire again.", self.net.transitions[transition].name());
        (Ruling::No(Counterexample { transitions: vec![transition], ..reached }), sentence)
    }

    fn reversible(&self, hopeful: Option<&[bool]>) -> Finding {
        self.always_reaches(&self.model.initial, hopeful, None, "there is no way back to the first marking")
    }

    fn sound(&self, pace: &mut Pace) -> Finding {
        let Some(sink) = workflow::sink(self.net) else { return (Ruling::NotAsked, String::new()) };
        self.dead_from_the_start().unwrap_or_else(|| {
            let (space, end) = (self.space, workflow::final_marking(self.net, sink));
            // Every transition has an output place, so the tokens beside one in the sink can never all go.
            let littered = space.store.indices().find(|&it| space.tokens(it, sink) > 0 && space.marking(it) != end);
            let loss = format!("the case can no longer end with one token in “{}” alone", self.net.places[sink].name());
            self.always_reaches(&end, self.may_reach(&end, pace).as_deref(), littered, &loss)
        })
    }

    /// By marking, whether it leads to `end` or out of what was explored. `None` if time ran out.
    fn may_reach(&self, end: &[u32], pace: &mut Pace) -> Option<Vec<bool>> {
        let (space, end) = (self.space, self.space.find(end));
        space.closure(&self.backwards, &|marking| Some(marking) == end || space.is_open(marking), &|_| true, pace).ok()
    }

    /// `known` is a marking that is known not to reach the end.
    fn always_reaches(&self, end: &[u32], hopeful: Option<&[bool]>, known: Option<MarkingIx>, loss: &str) -> Finding {
        let searched = hopeful.and_then(|hopeful| self.space.store.indices().find(|&marking| !hopeful[marking]));
        let by_structure = self.by_structure(|marking, may_fire| {
            let mut mends: Vec<bool> = marking.iter().zip(end).map(|(now, wanted)| now == wanted).collect();
            for &(place, change) in
                self.model.transitions().filter(|&it| may_fire[it]).flat_map(|it| &self.model.step(it).effect)
            {
                mends[place] |= (change > 0) == (marking[place] < end[place]);
            }
            mends.contains(&false).then_some(())
        });
        match searched.into_iter().chain(known).chain(by_structure.map(|found| found.0)).min() {
            Some(marking) => {
                let (reached, when) = self.reaching(marking);
                (Ruling::No(reached), format!("{when}, {loss}."))
            }
            None => hopeful.map_or(UNKNOWN, |_| self.unless_cut_off(|_| false)),
        }
    }

    /// In a space that was cut off, the first marking at which `proof` finds something. It is told which
    /// transitions could fire from there even if no token were ever consumed.
    fn by_structure<T>(&self, proof: impl Fn(&[u32], &[bool]) -> Option<T>) -> Option<(MarkingIx, T)> {
        self.beyond.as_ref()?;
        let (space, size) = (self.space, self.net.arcs.len() + self.net.places.len() + 50);
        let stuck = space.store.indices().find(|&marking| space.traits[marking].is_stuck());
        space.store.indices().take(BUDGET / size).chain(stuck).find_map(|index| {
            let marking = space.marking(index);
            Some((index, proof(&marking, &ceilings(self.net, self.model, &[], &marking).1)?))
        })
    }
}

fn when(firings: &[TransitionIx]) -> String {
    if firings.is_empty() { "At the start".into() } else { format!("After {}", counted(firings.len(), "firing")) }
}
