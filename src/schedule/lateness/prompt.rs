use crate::analysis::Trajectory;
use crate::net::order::Ordered;
use crate::schedule::Options;
use crate::timed::{Firing, Model, TimedState};

const MOST_PASSES: usize = 4;

/// Fires each transition when its clock is due, where only the order of the sequence made it wait. Such a wait costs no
/// makespan, so the searches let it pass, but it makes a job look later than it is.
pub fn prompt(model: &Model, start: &TimedState, options: &Options, mut plan: Trajectory) -> Trajectory {
    let ready = |firing: &Firing| firing.enabled_at.0.saturating_add(model.step(firing.transition).delay.0);
    for _ in 0..MOST_PASSES {
        if plan.firings.is_sorted_by_key(ready) {
            break;
        }
        let mut old = plan.firings.clone();
        old.order_by_key(ready);
        let sequence: Vec<_> = old.iter().map(|firing| firing.transition).collect();
        let is_no_worse = |new: &Trajectory| {
            new.risk.exact <= plan.risk.exact && new.firings.iter().zip(&old).all(|(new, old)| new.at <= old.at)
        };
        match options.admit(model, start, &sequence).filter(is_no_worse) {
            Some(sooner) => plan = sooner,
            None => break,
        }
    }
    plan
}
