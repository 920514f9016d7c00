//! The open net.

use std::rc::Rc;

use super::revision::{Revision, Revisions};
use crate::editor::Editor;
use crate::editor::library::Entry;
use crate::net::Net;

#[derive(Default)]
pub struct Workspace {
    editor: Editor,
    /// Counts the nets opened so far, which tells another net from an edit.
    pub opened: u32,
    origin: Origin,
    revision: Revision,
    revisions: Revisions,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Origin {
    /// An empty canvas or a bundled example: not the user's work until it is edited.
    #[default]
    Untouched,
    /// A file or a link.
    Imported,
    /// The browser's storage.
    Stored(Entry),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Editing,
    Presenting,
    /// For a frame in another page. Nothing is stored.
    ReadOnly,
}

impl Mode {
    pub fn can_edit(self) -> bool {
        self == Self::Editing
    }
}

/// Differs after any edit, even of the drawing alone. It tells that something has happened, not whether a result holds.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Version {
    pub opened: u32,
    edits: u64,
}

impl Workspace {
    pub fn editor(&self) -> &Editor {
        &self.editor
    }

    pub fn revision(&self) -> &Revision {
        &self.revision
    }

    pub fn version(&self) -> Version {
        Version { opened: self.opened, edits: self.editor.revision() }
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The only way to change the net or the selection.
    pub fn with_editor<T>(&mut self, change: impl FnOnce(&mut Editor) -> T) -> T {
        let answer = change(&mut self.editor);
        if !Rc::ptr_eq(&self.revision.net, self.editor.net()) {
            self.revision = self.revisions.of(self.editor.net());
        }
        answer
    }

    pub(super) fn open(&mut self, net: Net, origin: Origin) {
        let (editor, mut revisions) = (Editor::new(net), Revisions::default());
        *self = Self { revision: revisions.of(editor.net()), editor, opened: self.opened + 1, origin, revisions };
    }
}
