//! What every pass of the beam search is given, and how one differs from the next.

use crate::schedule::best::bounds::LowerBounds;
use crate::schedule::best::problem::SearchProblem;
use crate::schedule::best::shortcuts::Shortcuts;
use crate::schedule::best::standings::Standings;
use crate::schedule::best::system::ResourceSystem;
use crate::schedule::best::turn::{NEVER, Ticks};

/// The weight of the guide beside the bound, pass by pass. Nets differ in which of the two tells more.
const GUIDANCE: [f64; 2] = [0.02, 2.0];
/// The weight of hazard beside time, pass by pass, so that a narrow beam finds points all along the front.
const CAUTION: [f64; 5] = [1.0, 100.0, 0.2, 4.0, 0.01];

pub struct BeamSetup<'a> {
    pub problem: &'a SearchProblem,
    pub bounds: &'a LowerBounds,
    pub system: Option<&'a ResourceSystem>,
    pub shortcuts: Shortcuts,
    pub memory: usize,
}

#[derive(Default)]
pub struct Pass {
    number: usize,
    pub width: usize,
    pub layers_left: usize,
    pub guidance: f64,
    /// Ticks per unit of hazard.
    pub caution: f64,
    /// The least bound of a state that was left out.
    pub dropped: Ticks,
}

impl Pass {
    pub fn next(&self, setup: &BeamSetup, heeds_risk: bool, seed: u64, standings: &Standings) -> Self {
        let (Pass { number, width, .. }, BeamSetup { problem, bounds, shortcuts, .. }) = (self, setup);
        let growth = if heeds_risk { width.div_ceil(2) } else { width * 2 };
        let width = if shortcuts.beam { (width + growth).clamp(1, 1 << 24) } else { 1 << 24 };
        let turn = number + (seed % 10) as usize;
        let riskiest =
            standings.front.iter().map(|point| point.hazard).find(|hazard| hazard.is_normal()).unwrap_or(1.0);
        let scale = standings.front.first().map_or(standings.lower, |point| point.makespan).max(1) as f64 / riskiest;
        // Only a limit on its depth ends a pass through an unbounded net.
        let depth = 256 + 4 * (width + bounds.firings.min(1e8) as usize);
        Self {
            number: number + 1,
            width,
            layers_left: if problem.terminates { usize::MAX } else { depth },
            guidance: GUIDANCE[turn % GUIDANCE.len()] * (1.0 + (seed % 7) as f64 / 4.0),
            caution: CAUTION[turn % CAUTION.len()] * scale,
            dropped: NEVER,
        }
    }
}
