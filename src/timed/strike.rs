//! Firings by chance, which may hit one unit of several.

use super::{FireError, Firing, Model, TimedState, TransitionIx};
use crate::net::Time;

impl Firing {
    /// Of an uncontrollable transition. It hits the youngest unit, as a controllable firing does.
    pub fn by_chance(transition: TransitionIx, at: Time) -> Self {
        Self { transition, enabled_at: at, at, hit: 0 }
    }
}

impl TimedState {
    /// Fires as a run recorded it: no sooner than its date, and on the unit that it hit.
    pub fn replay(&mut self, model: &Model, firing: &Firing) -> Result<Firing, FireError> {
        if firing.hit > 0 {
            self.stop_clocks_of_unit(model, firing)?;
        }
        Ok(Firing { hit: firing.hit, ..self.fire_from(model, firing.transition, firing.at)? })
    }

    /// A transition that has one clock for each unit, and is about to lose one, loses that of the unit hit.
    fn stop_clocks_of_unit(&mut self, model: &Model, firing: &Firing) -> Result<(), FireError> {
        let can_hit = |step: &&super::Step| {
            !step.controllable && step.degree(&self.marking) > 0 && firing.hit < step.units(&self.marking)
        };
        let event = model.steps.get(usize::from(firing.transition)).filter(can_hit).ok_or(FireError::NotEnabled)?;
        let (mut intermediate, mut after) = (self.marking.clone(), self.marking.clone());
        event.inputs.iter().for_each(|&(place, weight)| intermediate[place] -= weight);
        model.fire(firing.transition, &mut after)?;
        let units = event.units(&self.marking);
        for clocks in self.clocks.chunk_by_mut(|a, b| a.transition == b.transition) {
            let step = model.step(clocks[0].transition);
            let kept = step.supply(&intermediate).min(step.degree(&after));
            if step.degree(&self.marking) != units || kept != units - 1 {
                continue;
            }
            let mut younger = firing.hit;
            for clock in clocks.iter_mut().rev() {
                if younger < clock.count {
                    clock.count -= 1;
                    break;
                }
                younger -= clock.count;
            }
        }
        self.clocks.retain(|clock| clock.count > 0);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::sketch;

    #[test]
    fn the_unit_that_is_hit_loses_its_clock() {
        let net = sketch("a=3 m=1; load@1: a m -> busy m; work@9: busy -> done; fail~1*: busy -> down");
        let model = Model::compile(&net).unwrap();
        let mut loaded = TimedState::initial(&model);
        (0..3).for_each(|_| _ = loaded.fire(&model, TransitionIx(0)).unwrap());
        let survivors = |hit| {
            let mut state = loaded.clone();
            state.replay(&model, &Firing { hit, ..Firing::by_chance(TransitionIx(2), Time::from_f64(4.0)) })?;
            Ok(state.clocks.iter().map(|clock| clock.since.as_f64()).collect::<Vec<_>>())
        };
        let expected = [Ok(vec![1.0, 2.0]), Ok(vec![1.0, 3.0]), Ok(vec![2.0, 3.0]), Err(FireError::NotEnabled)];
        assert_eq!([0, 1, 2, 3].map(survivors), expected);
    }
}
