//! Ways out of an F marking that need uncontrollable transitions to fire.

use crate::net::{Time, limits};
use crate::timed::{Model, TransitionIx};

/// How many firings `split` may replay in all.
const EFFORT: usize = 200_000;

/// The net as if uncontrollable transitions obeyed, after their mean delay. The delay only orders a repair.
pub fn obedient(model: &Model) -> Model {
    let mut obedient = Model { controllable: model.transitions().collect(), uncontrollable: vec![], ..model.clone() };
    for step in obedient.steps.iter_mut().filter(|step| !step.controllable) {
        step.controllable = true;
        step.delay = Time::from_f64(step.rate.map_or(0.0, f64::recip).min(f64::from(limits::DELAY)));
    }
    obedient
}

/// Splits a way to the target into the controllable firings that need not wait, and the uncontrollable transitions
/// of the rest that are enabled after them. So machines that still work go on while another is repaired.
pub fn split(model: &Model, marking: &[u32], way: &[TransitionIx]) -> (Vec<TransitionIx>, Vec<TransitionIx>) {
    let (mut marking, mut effort) = (marking.to_vec(), EFFORT);
    let (mut now, mut later) = (Vec::new(), Vec::new());
    for &transition in way {
        let may_go = model.step(transition).controllable && model.is_enabled(transition, &marking);
        if may_go
            && let Some(left) = effort.checked_sub(later.len())
            && let Some(next) = after(model, &marking, &[transition])
        {
            effort = left;
            if after(model, &next, &later).is_some() {
                marking = next;
                now.push(transition);
                continue;
            }
        }
        later.push(transition);
    }
    (now, model.threats(&marking).filter(|threat| later.contains(threat)).collect())
}

/// The marking after a sequence, if each firing is enabled and breaks no rule.
fn after(model: &Model, marking: &[u32], sequence: &[TransitionIx]) -> Option<Vec<u32>> {
    let mut marking = marking.to_vec();
    let mut fires = |&transition: &TransitionIx| {
        model.is_enabled(transition, &marking)
            && model.fire(transition, &mut marking).is_ok()
            && model.broken_rule(&marking).is_none()
    };
    sequence.iter().all(&mut fires).then_some(marking)
}
