use std::rc::Rc;

use super::entry::{Entry, Stamp};
use crate::net::Net;

/// A net that is open in this tab, and where it belongs in the library.
#[derive(Clone, Default)]
pub struct Draft {
    pub net: Rc<Net>,
    /// The version that needs no saving.
    pub(super) settled: Option<Rc<Net>>,
    /// The entry that was opened, or last handed to the library.
    pub(super) entry: Option<Entry>,
    /// It only shows `entry`, and an edit leaves that alone.
    pub(super) is_twin: bool,
    /// 0 until its first save.
    pub(super) writer: u64,
    pub(super) base: Option<Stamp>,
}

impl Draft {
    /// Needs no saving until it is edited. Without an `entry`, it then gets a new one.
    pub fn settled(net: Rc<Net>, entry: Option<Entry>) -> Self {
        Self { settled: Some(net.clone()), net, base: entry.as_ref().and_then(Entry::stamp), entry, ..Self::default() }
    }

    /// Is yet to get its entry, unless one holds just this net: a file that is opened twice is not listed twice.
    pub fn new(net: Rc<Net>) -> Self {
        Self { net, ..Self::default() }
    }

    pub fn needs_saving(&self) -> bool {
        self.settled.as_ref().is_none_or(|settled| !Rc::ptr_eq(settled, &self.net))
    }
}
