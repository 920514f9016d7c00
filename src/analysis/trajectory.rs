use serde::{Deserialize, Serialize};

use super::{Class, Exposure, Risk};
use crate::net::{Net, Time};
use crate::timed::{Dating, FireError, Firing, Model, Overflow, TimedState, TransitionIx};

/// Dated firings with the class of each marking. Only a disturbed run holds uncontrollable firings or F markings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trajectory {
    pub firings: Vec<Firing>,
    /// One more than `firings`.
    pub classes: Vec<Class>,
    /// The date of the last firing.
    pub makespan: Time,
    pub risk: Risk,
}

/// Why a sequence is no legal trajectory. Steps count from 1; step 0 is the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReplayError {
    NotEnabled { step: usize, transition: TransitionIx },
    Uncontrollable { step: usize, transition: TransitionIx },
    PastTarget { step: usize, transition: TransitionIx },
    BreaksRule { step: usize, rule: usize },
    EndsShort { step: usize },
    Overflow(Overflow),
}

impl Trajectory {
    /// Checks and dates a sequence. Every schedule passes through here before it is shown.
    pub fn replay(model: &Model, start: &TimedState, sequence: &[TransitionIx]) -> Result<Self, ReplayError> {
        let allowed = |state: &Dating, step: usize| match model.broken_rule(state.marking()) {
            Some(rule) => Err(ReplayError::BreaksRule { step, rule }),
            None if state.threats().is_empty() => Ok(Class::Robust),
            None => Ok(Class::Dangerous),
        };
        let mut state = Dating::new(model, start);
        let (mut firings, mut stays) = (Vec::new(), Vec::new());
        let mut classes = vec![allowed(&state, 0)?];
        for (&transition, step) in sequence.iter().zip(1..) {
            if state.at_target() {
                return Err(ReplayError::PastTarget { step, transition });
            }
            if !model.step(transition).controllable {
                return Err(ReplayError::Uncontrollable { step, transition });
            }
            let (entered, stay) =
                (state.now(), Exposure::to(state.threats().to_vec(), model, state.marking(), Time::ZERO));
            firings.push(state.fire(transition).map_err(|error| match error {
                FireError::NotEnabled => ReplayError::NotEnabled { step, transition },
                FireError::Overflow(overflow) => ReplayError::Overflow(overflow),
            })?);
            stays.push(Exposure { duration: state.now() - entered, ..stay });
            classes.push(allowed(&state, step)?);
        }
        if !state.at_target() {
            return Err(ReplayError::EndsShort { step: sequence.len() });
        }
        Ok(Self { firings, classes, makespan: state.now(), risk: Risk::of(&stays) })
    }

    /// The stay in each marking but the last, for a trajectory that begins at the net's start.
    pub fn exposures(&self, model: &Model) -> Vec<Exposure> {
        let (mut marking, mut entered) = (model.initial.clone(), Time::ZERO);
        let stay = |firing: &Firing| {
            let stay = Exposure::new(model, &marking, firing.at - entered);
            entered = firing.at;
            model.fire(firing.transition, &mut marking).ok().map(|()| stay)
        };
        self.firings.iter().map_while(stay).collect()
    }

    /// How many firings the two have in common before they part.
    pub fn shared_firings(&self, other: &Self) -> usize {
        self.firings.iter().zip(&other.firings).take_while(|(own, theirs)| own == theirs).count()
    }

    pub fn sequence(&self) -> Vec<TransitionIx> {
        self.firings.iter().map(|firing| firing.transition).collect()
    }
}

impl ReplayError {
    pub fn explain(self, net: &Net) -> String {
        let at = |step: usize, t: TransitionIx| format!("Step {step}, “{}”,", net.transitions[t].id);
        match self {
            Self::NotEnabled { step, transition } => format!("{} is not enabled.", at(step, transition)),
            Self::Uncontrollable { step, transition } => format!("{} is uncontrollable.", at(step, transition)),
            Self::PastTarget { step, transition } => format!("{} comes after the target.", at(step, transition)),
            Self::BreaksRule { step: 0, rule } => format!("The start (step 0) breaks the rule “{}”.", net.rules[rule]),
            Self::BreaksRule { step, rule } => format!("Step {step} breaks the rule “{}”.", net.rules[rule]),
            Self::EndsShort { step } => format!("The sequence ends after step {step}, short of the target."),
            Self::Overflow(overflow) => overflow.to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::Node;
    use crate::testing::{cases, sketch};

    fn replay<'a>(net: &Net, ids: impl Iterator<Item = &'a str>) -> Result<Trajectory, String> {
        let model = Model::compile(net).unwrap();
        let index = |id| match net.find(id) {
            Some(Node::Transition(index)) => TransitionIx(index as u32),
            _ => panic!("no transition {id}"),
        };
        let sequence: Vec<TransitionIx> = ids.map(index).collect();
        Trajectory::replay(&model, &TimedState::initial(&model), &sequence).map_err(|error| error.explain(net))
    }

    #[test]
    fn replay_gives_the_dates_classes_and_risks_of_the_cases() {
        for (net, expected) in cases() {
            let expected = &expected["replay"];
            let Some(firings) = expected["firings"].as_array() else { continue };
            let trajectory = replay(&net, firings.iter().map(|f| f["transition"].as_str().unwrap())).unwrap();
            for (firing, expected) in trajectory.firings.iter().zip(firings) {
                assert_eq!(expected["enabled_at"], firing.enabled_at.as_f64());
                assert_eq!(expected["at"], firing.at.as_f64());
            }
            assert_eq!(expected["makespan"], trajectory.makespan.as_f64());
            assert_eq!(expected["classes"], trajectory.classes.iter().map(|c| c.code()).collect::<serde_json::Value>());
            let Risk { belief, probability, exact } = trajectory.risk;
            for (key, value) in [("belief", Some(belief)), ("probability", probability), ("exact", exact)] {
                let rounded = |risk: f64| (risk * 1e12).round();
                assert_eq!(value.map(rounded), expected["risk"][key].as_f64().map(rounded), "{} {key}", net.name);
            }
        }
    }

    #[test]
    fn a_rate_per_token_counts_for_each_part_at_work() {
        for (mark, hazard) in [("", 0.3), ("*", 0.6)] {
            let net = sketch(&format!("a=2; work@3: a -> b; fail~0.1{mark}: a -> c; target b=2"));
            let exact = replay(&net, "work,work".split(',')).unwrap().risk.exact.unwrap();
            assert!((exact - (1.0 - f64::exp(-hazard))).abs() < 1e-12);
        }
    }

    #[test]
    fn an_illegal_sequence_names_its_step() {
        let net = sketch("a=2; go: a -> b; end: b -> c; slip~: a -> c; target c=1; rule b <= 1");
        let refusal = |ids: &str| replay(&net, ids.split(',')).unwrap_err();
        assert_eq!(refusal("end"), "Step 1, “end”, is not enabled.");
        assert_eq!(refusal("go,slip"), "Step 2, “slip”, is uncontrollable.");
        assert_eq!(refusal("go,go"), "Step 2 breaks the rule “b <= 1”.");
        assert_eq!(refusal("go,end,go"), "Step 3, “go”, comes after the target.");
        assert_eq!(refusal("go"), "The sequence ends after step 1, short of the target.");
    }
}
