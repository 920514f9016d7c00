//! The open net.

use std::rc::Rc;

use super::features::Feature;
use super::{browser, notice, store};
use crate::editor::Editor;
use crate::net::{Net, file};
use crate::service::examples;

pub const FEATURE: Feature = Feature { open_from_address: open_named_example, ..Feature::EMPTY };

#[derive(Default)]
pub struct Workspace {
    pub editor: Editor,
    /// Counts the nets opened so far, so that followers can tell another net from an edit.
    pub opened: u32,
    pub origin: Origin,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Origin {
    /// An empty canvas or a bundled example: not the user's work until it is edited.
    #[default]
    Untouched,
    /// A file or a link.
    Imported,
    /// The browser's storage, with the entry's key.
    Stored(String),
}

/// A store of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Editing,
    Presenting,
    /// For a frame in another page. Nothing is stored.
    ReadOnly,
}

impl Mode {
    pub fn current() -> Self {
        store::read(|mode: &Self| *mode)
    }

    pub fn enter(self) {
        store::update(|mode: &mut Self| *mode = self);
    }

    pub fn can_edit(self) -> bool {
        self == Self::Editing
    }
}

/// What must happen while the old net is still open, such as saving it. A store of its own.
#[derive(Default)]
pub struct BeforeClosing(pub Vec<fn()>);

pub fn net() -> Rc<Net> {
    store::read(|workspace: &Workspace| workspace.editor.net().clone())
}

/// One undo step. A change that would leave the net invalid is refused with a notice.
pub fn edit(change: impl FnOnce(&mut Net)) {
    if let Err(refusal) = store::update(|workspace: &mut Workspace| workspace.editor.edit(change)) {
        notice::error("The net was left as it is.", refusal.0);
    }
}

/// Replaces the open net. All its nodes must have positions.
pub fn open(net: Net, origin: Origin) {
    store::read(|hooks: &BeforeClosing| hooks.0.clone()).iter().for_each(|hook| hook());
    store::update(|workspace: &mut Workspace| {
        *workspace = Workspace { editor: Editor::new(net), opened: workspace.opened + 1, origin };
    });
}

/// Says whether there is such an example.
pub fn open_example(id: &str) -> bool {
    let loaded = examples::find(id).and_then(|example| file::read(example.text).ok());
    loaded.map(|loaded| open(loaded.net, Origin::Untouched)).is_some()
}

pub fn open_first_example() {
    open_example(examples::FIRST_VISIT);
}

fn open_named_example() -> bool {
    let Some(id) = browser::query("example") else { return false };
    browser::clear_address();
    let found = open_example(&id);
    if !found {
        notice::error(format!("There is no example “{id}”."), vec!["Choose one under Examples.".into()]);
    }
    found
}
