//! Improving the designs of a comparison, each in a worker of its own.

use crate::analysis::DueDates;
use crate::net::{Time, Variant};
use crate::schedule::{Method, Options, Schedule};
use crate::service::ScheduleJob;
use crate::session::base::{Context, Task};
use crate::timed::Model;

pub struct Rival {
    /// Its position among the pins. `None` for the result on screen.
    pub pin: Option<usize>,
    pub variant: Variant,
    pub options: Options,
    /// What its objective came to before.
    figure: Time,
    task: Task<ScheduleJob>,
    pub found: Option<Schedule>,
}

impl Rival {
    pub fn start(cx: &mut Context, pin: Option<usize>, variant: Variant, figure: Time, time_limit: f64) -> Self {
        let options = Options { method: Method::Best, time_limit, ..Options::of_pin(&variant) };
        let task = cx.start(ScheduleJob { net: variant.net.clone(), options: options.clone(), history: Vec::new() });
        Self { pin, variant, options, figure, task, found: None }
    }

    /// Says whether its search has ended.
    pub fn follow(&mut self) -> bool {
        self.task.progress();
        self.found = self.task.answer().and_then(Result::ok).or(self.found.take());
        !self.task.is_running()
    }

    /// What was found, if that beats the design's own schedule.
    pub fn better(&self) -> Option<&Schedule> {
        let (found, net) = (self.found.as_ref()?, &self.variant.net);
        let plan = found.trajectory()?;
        let lateness = || DueDates::new(net, &Model::compile(net).ok()?).worst(&plan.firings);
        let figure = if found.lateness_bound.is_some() { lateness()? } else { plan.makespan };
        (figure < self.figure).then_some(found)
    }
}
