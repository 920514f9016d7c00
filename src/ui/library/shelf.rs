//! The browser's storage, which may be missing, blocked or full.

use gloo::utils::window;
use web_sys::Storage;

use crate::editor::library::{Refusal, Shelf};

pub enum Browser {
    /// Shared by all tabs, and kept.
    Lasting,
    /// Of this tab alone; outlives a reload.
    Tab,
}

impl Browser {
    fn storage(&self) -> Option<Storage> {
        match self {
            Self::Lasting => window().local_storage().ok()?,
            Self::Tab => window().session_storage().ok()?,
        }
    }
}

impl Shelf for Browser {
    fn keys(&self) -> Vec<String> {
        let Some(storage) = self.storage() else { return Vec::new() };
        (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?).collect()
    }

    fn get(&self, key: &str) -> Option<String> {
        self.storage()?.get_item(key).ok()?
    }

    fn set(&self, key: &str, text: &str) -> Result<(), Refusal> {
        self.storage().ok_or(Refusal::Blocked)?.set_item(key, text).map_err(|error| {
            let name = js_sys::Reflect::get(&error, &"name".into()).unwrap_or_default();
            if name == "QuotaExceededError" { Refusal::Full } else { Refusal::Blocked }
        })
    }

    fn remove(&self, key: &str) {
        let _ = self.storage().map(|storage| storage.remove_item(key));
    }
}
