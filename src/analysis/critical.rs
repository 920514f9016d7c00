use std::collections::VecDeque;

use super::Trajectory;
use crate::timed::{Model, TransitionIx};

/// The chain of firings that sets the makespan, as rising positions in `firings`, for a run from the net's start.
///
/// A firing that came as soon as its delay was over waits for the firing that started its clock. Any other was held
/// back by the order of the sequence, and waits for the firing before it.
pub fn critical_path(model: &Model, trajectory: &Trajectory) -> Vec<usize> {
    let starters = clock_starters(model, trajectory);
    let awaited = |&position: &usize| {
        let firing = trajectory.firings[position];
        let step = model.step(firing.transition);
        let is_prompt = step.controllable && firing.at - firing.enabled_at == step.delay;
        if is_prompt { starters[position] } else { position.checked_sub(1) }
    };
    let mut path: Vec<usize> = std::iter::successors(starters.len().checked_sub(1), awaited).collect();
    path.reverse();
    path
}

/// The clocks of one transition, oldest first: how many, and the firing that started them.
type Clocks = VecDeque<(u32, Option<usize>)>;

/// By firing, the firing that started its clock; `None` if that ran from the start.
fn clock_starters(model: &Model, trajectory: &Trajectory) -> Vec<Option<usize>> {
    let mut marking = model.initial.clone();
    let mut clocks = vec![Clocks::new(); model.steps.len()];
    for (step, clocks) in model.steps.iter().zip(&mut clocks) {
        renew(clocks, 0, step.degree(&marking), None);
    }
    let mut starters = Vec::new();
    for (position, firing) in trajectory.firings.iter().enumerate() {
        let Some(step) = model.steps.get(usize::from(firing.transition)) else { break };
        let Some(oldest) = clocks[firing.transition].front_mut() else { break };
        starters.push(oldest.1);
        oldest.0 -= 1;
        let readers = step.inputs.iter().chain(&step.outputs).flat_map(|arc| &model.readers[arc.0]);
        step.inputs.iter().for_each(|&(place, weight)| marking[place] -= weight);
        let supplies: Vec<(TransitionIx, u32)> =
            readers.chain([&firing.transition]).map(|&t| (t, model.step(t).supply(&marking))).collect();
        for &(place, weight) in &step.outputs {
            marking[place] = marking[place].saturating_add(weight);
        }
        for (reader, supply) in supplies {
            renew(&mut clocks[reader], supply, model.step(reader).degree(&marking), Some(position));
        }
    }
    starters
}

fn renew(clocks: &mut Clocks, supply: u32, degree: u32, starter: Option<usize>) {
    let mut kept = 0;
    clocks.retain_mut(|(count, _)| {
        *count = (*count).min(supply.min(degree) - kept);
        kept += *count;
        *count > 0
    });
    if degree > kept {
        clocks.push_back((degree - kept, starter));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::sketch;
    use crate::timed::TimedState;

    fn path(net: &str, sequence: &[u32]) -> Vec<usize> {
        let model = Model::compile(&sketch(net)).unwrap();
        let sequence: Vec<TransitionIx> = sequence.iter().copied().map(TransitionIx).collect();
        critical_path(&model, &Trajectory::replay(&model, &TimedState::initial(&model), &sequence).unwrap())
    }

    #[test]
    fn follows_the_job_or_the_machine_that_was_awaited() {
        let net = "a=1 b=1 m=1 n=1; a1@2: a n -> a2 n; b1@5: b m -> done m; a3@1: a2 m -> done m; target done=2";
        assert_eq!(path(net, &[0, 1, 2]), [1, 2]);
        assert_eq!(path(net, &[0, 2, 1]), [0, 1, 2]);
    }

    #[test]
    fn a_firing_at_the_same_date_that_started_another_clock_is_passed_over() {
        let net = "a=1 b=1; x@2: a -> p; y@2: b -> p; z@1: p -> done; target done=1";
        assert_eq!(path(net, &[0, 1, 2]), [0, 2]);
    }
}
