//! The token game: the user fires transitions by the timed rules. The net itself is never changed.

use std::rc::Rc;

use crate::analysis::Class;
use crate::net::{Net, Time};
use crate::timed::{Clock, FireError, Firing, Model, TimedState, TransitionIx};

pub struct Game {
    pub net: Rc<Net>,
    pub model: Rc<Model>,
    pub history: Vec<Firing>,
    /// One more than `history`.
    turns: Vec<Turn>,
}

pub struct Turn {
    pub state: TimedState,
    /// `None` until it has been classified.
    pub class: Option<Class>,
}

impl Game {
    pub fn new(net: Rc<Net>, model: Rc<Model>) -> Self {
        let turns = vec![Turn { state: TimedState::initial(&model), class: None }];
        Self { net, model, history: Vec::new(), turns }
    }

    pub fn turns(&self) -> &[Turn] {
        &self.turns
    }

    pub fn turn(&self) -> &Turn {
        &self.turns[self.history.len()]
    }

    pub fn marking(&self) -> &[u32] {
        &self.turn().state.marking
    }

    pub fn enabled(&self) -> Vec<TransitionIx> {
        self.model.transitions().filter(|&transition| self.model.is_enabled(transition, self.marking())).collect()
    }

    /// When the transition would fire if it were chosen now.
    pub fn date_of(&self, transition: TransitionIx) -> Option<Time> {
        self.turn().state.clone().fire(&self.model, transition).ok().map(|firing| firing.at)
    }

    /// For each transition with a delay, the share of it that its oldest clock has run.
    pub fn fills(&self) -> Vec<(TransitionIx, f64)> {
        let state = &self.turn().state;
        let oldest = state.clocks.chunk_by(|a, b| a.transition == b.transition).map(|clocks| clocks[0]);
        let fill = |clock: Clock| {
            let delay = self.model.step(clock.transition).delay;
            let share = ((state.now - clock.since).as_f64() / delay.as_f64()).min(1.0);
            (delay > Time::ZERO).then_some((clock.transition, share))
        };
        oldest.filter_map(fill).collect()
    }

    pub fn fire(&mut self, transition: TransitionIx) -> Result<(), FireError> {
        let mut state = self.turn().state.clone();
        self.history.push(state.fire(&self.model, transition)?);
        self.turns.push(Turn { state, class: None });
        Ok(())
    }

    /// Keeps the first `firings` moves.
    pub fn go_back_to(&mut self, firings: usize) {
        self.history.truncate(firings);
        self.turns.truncate(firings.saturating_add(1));
    }

    /// Makes the moves of a game on an earlier version of the net, as far as they can still be made.
    pub fn repeat(&mut self, earlier: &Self) {
        for firing in &earlier.history {
            let id = &earlier.net.transitions[firing.transition].id;
            let same = self.net.transitions.iter().position(|transition| transition.id == *id);
            if same.is_none_or(|index| self.fire(TransitionIx(index as u32)).is_err()) {
                break;
            }
        }
    }

    /// The markings that still lack a class, the latest first.
    pub fn unclassified(&self) -> Vec<Vec<u32>> {
        self.turns.iter().rev().filter(|turn| turn.class.is_none()).map(|turn| turn.state.marking.clone()).collect()
    }

    /// By marking, since the user may have stepped back while it was classified.
    pub fn learn(&mut self, marking: &[u32], class: Class) {
        self.turns.iter_mut().filter(|turn| turn.state.marking == marking).for_each(|turn| turn.class = Some(class));
    }

    /// The date at which the moves first met the target.
    pub fn makespan(&self) -> Option<Time> {
        self.turns.iter().find(|turn| self.model.at_target(&turn.state.marking)).map(|turn| turn.state.now)
    }

    /// Why the scheduler could not have made these moves, if so. It completes "You …".
    pub fn liberty(&self) -> Option<&'static str> {
        let before_target = self.turns.iter().take_while(|turn| !self.model.at_target(&turn.state.marking)).count();
        if self.turns.iter().take(before_target + 1).any(|turn| self.model.broken_rule(&turn.state.marking).is_some()) {
            return Some("broke a rule on the way");
        }
        let mut moves = self.history.iter().take(before_target);
        moves
            .any(|firing| !self.model.step(firing.transition).controllable)
            .then_some("fired an uncontrollable transition")
    }
}

pub fn take_as_start(net: &mut Net, marking: &[u32]) {
    net.places.iter_mut().zip(marking).for_each(|(place, &tokens)| place.tokens = tokens);
}

/// Lists every place: the paper's reference marking.
pub fn take_as_target(net: &mut Net, marking: &[u32]) {
    net.target.extend(net.places.iter().zip(marking).map(|(place, &tokens)| (place.id.clone(), tokens)));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::sketch;

    const NET: &str = "a=1 b=1; slow@5: a -> done; quick@2: b -> done; slip~: a -> done; target done=2";
    const SLOW: TransitionIx = TransitionIx(0);
    const QUICK: TransitionIx = TransitionIx(1);
    const SLIP: TransitionIx = TransitionIx(2);

    fn play(net: Net, moves: &[TransitionIx]) -> Game {
        let model = Rc::new(Model::compile(&net).unwrap());
        let mut game = Game::new(Rc::new(net), model);
        moves.iter().for_each(|&transition| game.fire(transition).unwrap());
        game
    }

    #[test]
    fn clocks_run_side_by_side_and_a_step_back_restores_them() {
        let mut game = play(sketch(NET), &[QUICK]);
        assert_eq!((game.enabled(), game.fills()), (vec![SLOW, SLIP], vec![(SLOW, 0.4)]));
        assert_eq!([SLOW, SLIP].map(|t| game.date_of(t).unwrap().as_f64()), [5.0, 2.0]);
        assert_eq!(game.fire(QUICK), Err(FireError::NotEnabled));
        game.fire(SLOW).unwrap();
        assert_eq!((game.makespan(), game.liberty()), (Some(Time::from_f64(5.0)), None));
        game.go_back_to(1);
        assert_eq!(game.turn().state, play(sketch(NET), &[QUICK]).turn().state);
        assert_eq!(game.makespan(), None);
    }

    #[test]
    fn moves_that_the_scheduler_may_not_make_are_pointed_out() {
        assert_eq!(play(sketch(NET), &[QUICK, SLIP]).liberty(), Some("fired an uncontrollable transition"));
        let ruled = sketch(&format!("{NET}; rule a >= b"));
        assert_eq!(play(ruled, &[SLOW, QUICK]).liberty(), Some("broke a rule on the way"));
    }

    #[test]
    fn a_late_class_goes_to_its_own_marking() {
        let mut game = play(sketch(NET), &[QUICK]);
        let asked = game.unclassified();
        game.go_back_to(0);
        game.fire(SLOW).unwrap();
        asked.iter().for_each(|marking| game.learn(marking, Class::Dangerous));
        assert_eq!(game.unclassified(), [game.marking()]);
    }

    #[test]
    fn an_edit_keeps_the_moves_that_can_still_be_made() {
        let earlier = play(sketch(NET), &[QUICK, SLOW]);
        let mut game = play(sketch("b=1; quick@3: b -> done; slow@5: a -> done"), &[]);
        game.repeat(&earlier);
        assert_eq!((game.history.len(), game.turn().state.now.as_f64()), (1, 3.0));
    }

    #[test]
    fn a_marking_becomes_the_start_or_the_target() {
        let (game, mut net) = (play(sketch(NET), &[QUICK]), sketch(NET));
        take_as_target(&mut net, game.marking());
        assert_eq!(play(net.clone(), &[QUICK]).makespan(), Some(Time::from_f64(2.0)));
        take_as_start(&mut net, game.marking());
        assert_eq!(play(net, &[]).marking(), game.marking());
    }
}
