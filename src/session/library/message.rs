use std::rc::Rc;

use crate::editor::library::{Entry, Leftover, Refusal};

pub enum LibraryMessage {
    /// Nothing is stored without it. The clock gives milliseconds since 1970, and the seed differs from tab to tab.
    Start {
        clock: fn() -> u64,
        seed: u64,
    },
    /// What the store holds under a key.
    Stored(String, Option<Rc<str>>),
    Found(Leftover),
    /// The answer to `StoreCall::Swap`.
    Swapped(Result<Option<Rc<str>>, Refusal>),
    /// Whether the browser promises not to erase the store.
    IsLasting(bool),
    /// With the text of the last `Effect::RememberOpen`.
    Reopen(String),
    /// The page may end at any moment now.
    Leave,
    SaveNow,
    ExplainRefusal,
    Open(Entry),
    Download(Entry),
    Duplicate(Entry),
    Delete(Entry),
    Restore(Entry),
    Rename(Entry, String),
    DownloadAll,
    /// With the bytes of a file of all nets.
    RestoreAll(Vec<u8>),
}
