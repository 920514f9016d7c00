//! The R, D and F counts of the whole net, counted once a result is on screen.

use super::base::{Context, Query, QueryStatus, Revision, Tab};
use super::feature::Feature;
use super::run::Runs;
use crate::service::{ClassifyJob, FULL_LIMIT, QUICK_LIMIT};

#[derive(Default)]
pub struct MarkingCount {
    pub revision: Revision,
    pub census: Query<u32, ClassifyJob>,
    /// 0 until a result has been shown.
    limit: u32,
}

pub enum CensusMessage {
    CountUpTo(u32),
    Cancel,
}

impl Feature for MarkingCount {
    type Message = CensusMessage;

    fn update(&mut self, message: CensusMessage, _: &mut Context, _: &mut Runs) {
        match message {
            CensusMessage::CountUpTo(limit) => {
                self.limit = limit;
                self.census.try_again();
            }
            CensusMessage::Cancel => self.census.cancel(),
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        if !cx.is_current(&self.revision)
            && cx.is_shown(Tab::Result)
            && runs.search.is_none()
            && runs.current(cx).is_some()
        {
            *self = Self { revision: cx.revision(), census: Query::default(), limit: QUICK_LIMIT };
        }
        if !cx.is_current(&self.revision) && self.census.status == QueryStatus::Working {
            *self = Self::default();
        }
        if self.limit > 0 {
            self.census.follow(cx, self.limit, |&limit| ClassifyJob {
                net: self.revision.to_net(),
                limit,
                time_limit: None,
            });
        }
    }
}

impl MarkingCount {
    /// The limit to offer, if counting again could tell more.
    pub fn next_limit(&self) -> Option<u32> {
        match (&self.census.status, &self.census.answer) {
            (QueryStatus::Cancelled, _) => Some(self.limit),
            (QueryStatus::Idle, Some(census)) if self.limit == QUICK_LIMIT => {
                (census.markings >= QUICK_LIMIT && !census.is_complete()).then_some(FULL_LIMIT)
            }
            _ => None,
        }
    }
}
