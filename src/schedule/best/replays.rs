use web_time::{Duration, Instant};

use super::standings::{FrontPoint, Goal, Standings};
use crate::analysis::{ReplayError, Trajectory};
use crate::timed::{Model, TimedState};

/// Replays the points that answer the goal, each only once.
#[derive(Default)]
pub struct Replays {
    checked: Vec<(FrontPoint, Trajectory)>,
    /// How long the last replay took.
    pub cost: Duration,
    pub failure: Option<ReplayError>,
}

impl Replays {
    /// Returns whether the answer has changed.
    pub fn update(&mut self, model: &Model, start: &TimedState, standings: &Standings) -> bool {
        let points: Vec<&FrontPoint> = match standings.goal {
            Goal::Front => standings.front.iter().filter(|point| point.hazard.is_finite()).collect(),
            _ => standings.answer().into_iter().collect(),
        };
        let (began, mut old, mut has_changed) = (Instant::now(), std::mem::take(&mut self.checked), false);
        for point in points {
            if let Some(known) = old.iter().position(|known| known.0.sequence == point.sequence) {
                self.checked.push(old.swap_remove(known));
                continue;
            }
            has_changed = true;
            match Trajectory::replay(model, start, &point.sequence) {
                Ok(trajectory) => self.checked.push((point.clone(), trajectory)),
                Err(error) => self.failure = Some(error),
            }
        }
        if has_changed {
            self.cost = began.elapsed();
        }
        has_changed
    }

    pub fn trajectories(&self) -> Vec<Trajectory> {
        self.checked.iter().map(|checked| checked.1.clone()).collect()
    }
}
