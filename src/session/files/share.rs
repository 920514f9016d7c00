//! The link that the Share dialog offers.

use crate::formats::link::Opening;
use crate::service::LinkJob;
use crate::session::base::{Context, Dialog, Query, Version};
use crate::session::feature::Feature;
use crate::session::run::Runs;

#[derive(Default)]
pub struct Sharing {
    pub opening: Opening,
    /// By the version of the net.
    pub data: Query<Version, LinkJob>,
}

pub enum ShareMessage {
    Open,
    SetOpening(Opening),
}

impl Feature for Sharing {
    type Message = ShareMessage;

    fn update(&mut self, message: ShareMessage, cx: &mut Context, runs: &mut Runs) {
        match message {
            ShareMessage::Open => {
                self.opening = Opening { run: runs.current(cx).is_some(), read_only: false };
                cx.panes.dialog = Some(Dialog::Share);
            }
            ShareMessage::SetOpening(opening) => self.opening = opening,
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        if !cx.is_open(Dialog::Share) {
            return self.data = Query::default();
        }
        let revision = cx.revision();
        self.data
            .follow(cx, cx.workspace.version(), |_| LinkJob { net: revision.to_net(), options: runs.options.clone() });
    }
}
