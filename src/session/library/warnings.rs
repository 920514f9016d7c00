//! What the user is told about storage.

use crate::editor::library::{Entry, Refusal};
use crate::net::BadInput;
use crate::session::base::{Notice, Offer, Topic};

pub fn refused(refusal: Refusal) -> Notice {
    let (title, advice) = match refusal {
        Refusal::Full => ("Not saved: this browser's storage is full.", "or make room by deleting nets under My nets"),
        Refusal::Blocked => ("Not saved: this browser blocks storage.", "or allow this site to keep data"),
    };
    let warning = Notice::error(title, vec![format!("Download the net to keep it, {advice}.")]);
    Notice { offers: vec![Offer::DownloadNet, Offer::MyNets], topic: Some(Topic::Storage), ..warning }
}

pub fn closed_unsaved() -> Notice {
    let advice = "Until you leave this page, you can open or download it under File, My nets.";
    let warning = Notice::error("The net that you closed is not saved.", vec![advice.into()]);
    Notice { offers: vec![Offer::MyNets], topic: Some(Topic::Storage), ..warning }
}

pub fn both_kept() -> Notice {
    let news = Notice::new("This net was also changed in another tab. Both versions are kept.");
    Notice { offers: vec![Offer::MyNets], ..news }
}

pub fn unreadable(entry: &Entry, error: BadInput) -> Notice {
    let warning = Notice::error("A saved net cannot be read. It is kept under File, My nets.", error.0);
    Notice { offers: vec![Offer::DownloadDamaged(entry.file().into())], ..warning }
}
