use super::base::Context;
use super::run::Runs;

/// A part of the page with a state and messages of its own. It may change itself, the context and the runs.
pub trait Feature: Default {
    type Message;

    fn update(&mut self, message: Self::Message, cx: &mut Context, runs: &mut Runs);

    /// Takes in the replies of its jobs, and catches up with the net, the panes and the playback.
    /// It runs after every message, each frame included, so it must cost nothing when nothing has changed.
    fn follow(&mut self, cx: &mut Context, runs: &mut Runs);
}
