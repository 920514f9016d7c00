//! Lower bounds for systems with fixed routes, by branch and bound: shows that a trial makespan cannot be met, by
//! branching on which of two tasks of a machine goes first. Tasks that were to blame for earlier dead ends are ranked
//! first (Grimes, Hebrard and Malapert, 2009).

mod tasks;
mod windows;

use super::standings::{Solver, Standings};
use super::turn::{NEVER, Ticks, WorkTurn};
use crate::timed::Overflow;
pub use tasks::Tasks;
use windows::{Clash, Windows, bits};

const FIRST_ALLOWANCE: usize = 100_000;

#[derive(Clone, Copy)]
struct Branching {
    machine: usize,
    first: usize,
    second: usize,
    mark: usize,
}

pub struct Ranking<'a> {
    tasks: &'a Tasks,
    windows: Windows<'a>,
    /// The choices whose other branch is still to try.
    choices: Vec<Branching>,
    /// By task.
    blame: Vec<f64>,
    /// The work left for the current trial, if there is one.
    trial: Option<usize>,
    /// Trials take turns: one just under the best schedule, for a proof, then some a stride above the bound.
    is_for_proof: bool,
    allowance: usize,
    stride: Ticks,
    /// A makespan that the tasks can meet.
    met: Ticks,
}

enum TrialResult {
    Open,
    Met,
    Refuted,
}

impl<'a> Ranking<'a> {
    pub fn new(tasks: &'a Tasks) -> Self {
        Self {
            tasks,
            windows: Windows::new(tasks),
            choices: Vec::new(),
            blame: vec![1.0; tasks.tasks.len()],
            trial: None,
            is_for_proof: false,
            allowance: FIRST_ALLOWANCE,
            stride: NEVER,
            met: NEVER,
        }
    }

    fn begin(&mut self, lower: Ticks, upper: Ticks) -> TrialResult {
        self.stride = self.stride.min((upper - lower) / 2);
        self.trial = Some(if self.is_for_proof { self.allowance } else { self.allowance / 8 });
        self.choices.clear();
        match self.windows.begin(if self.is_for_proof { upper - 1 } else { lower + self.stride }) {
            Ok(()) => TrialResult::Open,
            Err(_) => TrialResult::Refuted,
        }
    }

    fn branch(&mut self) -> TrialResult {
        let Some(choice @ Branching { machine, first, second, .. }) = self.choose() else { return TrialResult::Met };
        self.choices.push(choice);
        let mut outcome = self.windows.order(machine, first, second).and_then(|()| self.windows.narrow());
        while let Err(Clash(one, other)) = outcome {
            self.blame[one] += 1.0;
            self.blame[other] += 1.0;
            let Some(Branching { machine, first, second, mark }) = self.choices.pop() else {
                return TrialResult::Refuted;
            };
            self.windows.undo(mark);
            outcome = self.windows.order(machine, second, first).and_then(|()| self.windows.narrow());
        }
        TrialResult::Open
    }

    /// The open pair with least time to spare either way, for its blame.
    fn choose(&mut self) -> Option<Branching> {
        let (windows, mut best, mut pairs) = (&self.windows, (f64::INFINITY, None), 0);
        for (machine, own) in self.tasks.machines.iter().enumerate() {
            for task in own.clone() {
                for other in bits(windows.unranked(machine, task)).map(|bit| own.start + bit) {
                    let (ahead, behind) = (windows.slack(task, other), windows.slack(other, task));
                    let score = (ahead + behind + 1) as f64 / (self.blame[task] + self.blame[other]);
                    if score < best.0 {
                        let (first, second) = if ahead >= behind { (task, other) } else { (other, task) };
                        best = (score, Some(Branching { machine, first, second, mark: windows.mark() }));
                    }
                    pairs += 1;
                }
            }
        }
        self.windows.work += 6 * pairs + 4 * self.tasks.tasks.len();
        best.1
    }
}

impl Solver for Ranking<'_> {
    fn advance(&mut self, standings: &mut Standings, turn: &mut WorkTurn) -> Result<bool, Overflow> {
        while !turn.is_over() && standings.fastest() < NEVER {
            let upper = standings.fastest().min(self.met);
            if standings.lower >= upper {
                return Ok(false);
            }
            let is_moot = !(standings.lower..upper).contains(&self.windows.makespan);
            let verdict =
                if self.trial.is_none() || is_moot { self.begin(standings.lower, upper) } else { self.branch() };
            let work = std::mem::take(&mut self.windows.work);
            turn.spend(work);
            standings.states += 1;
            self.trial =
                self.trial.and_then(|left| left.checked_sub(work)).filter(|_| matches!(verdict, TrialResult::Open));
            match verdict {
                TrialResult::Refuted => standings.lower = standings.lower.max(self.windows.makespan + 1),
                TrialResult::Met => self.met = self.windows.makespan,
                TrialResult::Open if self.trial.is_some() => {}
                TrialResult::Open if self.is_for_proof => {
                    (self.is_for_proof, self.allowance) = (false, self.allowance.min(1 << 30) * 2)
                }
                TrialResult::Open => {
                    (self.is_for_proof, self.stride) = (true, (self.stride / 2).max((upper - standings.lower) / 8))
                }
            }
        }
        Ok(true)
    }
}
