//! Draws a shop as a net: a row for each job, and under them the set-ups of each machine.

mod floor;
mod jobs;
mod setups;

use floor::Floor;

use super::model::{Shop, ShopJob};
use crate::net::order::Ordered;
use crate::net::{BadInput, Net};

impl Shop {
    pub fn net(&self, no_buffers: bool) -> Result<Net, BadInput> {
        let mut floor = Floor::new(self);
        let mut order = Vec::from_iter(0..self.jobs.len());
        order.order_by_key(|&job| self.jobs[job].level);
        let mut rows = jobs::JobRows::new(&mut floor, no_buffers);
        let as_loops = !no_buffers && self.suits_loops();
        for job in order {
            rows.add(job, as_loops)?;
        }
        setups::draw(&mut floor)?;
        Ok(Net { time_unit: self.time_unit.clone(), ..floor.drawing.net })
    }

    /// A loop on the machine is the smallest model, but has no marking in which the machine is at work. Its clock also
    /// reserves no tokens, so that two alternatives would both count the time of the first part of a lot to arrive.
    fn suits_loops(&self) -> bool {
        let splits_a_lot =
            |job: &ShopJob| job.quantity > 1 && job.steps.iter().skip(1).any(|step| step.choices.len() > 1);
        self.resources.iter().all(|resource| resource.count == 1 && resource.changes.is_empty())
            && self.choices().all(|choice| choice.breakdown.is_none() && choice.needs.len() <= 1)
            && self.steps().all(|step| step.components.is_empty())
            && !self.jobs.iter().any(splits_a_lot)
    }
}
