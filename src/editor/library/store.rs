//! What the library asks of the browser's storage: texts by key, shared with other tabs.

use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StoreCall {
    /// Writes only if the key still holds `expected`, in one step. The answer is what is read back afterwards.
    Swap {
        key: String,
        expected: Option<Rc<str>>,
        text: Rc<str>,
    },
    Remove {
        key: String,
    },
    /// Writes at once and with no answer, since the page may end before a swap does.
    Leave(Leftover),
    /// Removes it, unless it has changed.
    Clear(Leftover),
}

/// An entry outside the store proper: from a page that was closed during a save, or from a release without the store.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Leftover {
    /// The entry's key, and maybe `#` and more.
    pub name: String,
    pub text: Rc<str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    Full,
    Blocked,
}
