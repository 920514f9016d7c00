//! What a routing table will become, read again as it is edited, before the net is made.

use std::rc::Rc;

use crate::formats::{Imported, Outline, Picks, ReadOptions, Role};
use crate::service::{Failure, OpenJob};
use crate::session::base::{Context, Same, Task, Timer};

const TYPING_PAUSE_MS: u32 = 200;

#[derive(Default)]
pub struct RoutingReview {
    bytes: Rc<[u8]>,
    /// `None` for a workbook, and for a table that is too long to edit here.
    pub text: Option<String>,
    pub options: ReadOptions,
    pub outline: Outline,
    pub preview: Option<Result<Same<Imported>, Vec<String>>>,
    pause: Timer,
    reading: Task<OpenJob>,
}

pub enum RoutingMessage {
    SetText(String),
    SetNoBuffers(bool),
    /// Of a column of the outline.
    SetRole(usize, Role),
    /// A sheet or an instance of the outline.
    Pick(usize),
}

impl RoutingReview {
    pub(super) fn blank() -> Self {
        Self { text: Some(String::new()), ..Self::default() }
    }

    /// For a table that was opened, dropped or pasted.
    pub(super) fn of(bytes: Rc<[u8]>, mut outline: Outline, imported: Result<Imported, Failure>) -> Self {
        Self { bytes, text: outline.text.take(), outline, preview: Some(preview(imported)), ..Self::default() }
    }

    pub(super) fn update(&mut self, message: RoutingMessage, cx: &mut Context) {
        let (picks, outline) = (&mut self.options.picks, &mut self.outline);
        match message {
            RoutingMessage::SetText(text) => {
                (self.bytes, self.text, picks.sheet) = (text.as_bytes().into(), Some(text), None);
                self.reading.cancel();
                return self.pause = cx.sleep(TYPING_PAUSE_MS);
            }
            RoutingMessage::SetNoBuffers(on) => self.options.no_buffers = on,
            RoutingMessage::SetRole(column, role) => {
                let Some(column) = outline.columns.get_mut(column) else { return };
                column.role = Some(role);
                picks.columns.retain(|(header, _)| *header != column.header);
                picks.columns.push((column.header.clone(), role));
                // With other roles, another sheet could look more like a routing.
                picks.sheet = outline.sheets.get(outline.picked).cloned();
            }
            RoutingMessage::Pick(index) => {
                let instance = outline.instances.get(index).cloned();
                *picks = Picks { columns: Vec::new(), sheet: outline.sheets.get(index).cloned(), instance };
                outline.picked = index;
            }
        }
        self.read(cx);
    }

    pub(super) fn follow(&mut self, cx: &mut Context) {
        if self.pause.has_rung() {
            self.read(cx);
        }
        match self.reading.answer() {
            Some(Ok((outline, imported))) => {
                let roles = &mut self.options.picks.columns;
                let count = roles.len();
                // A header that was edited away takes its role with it.
                roles.retain(|(header, _)| outline.columns.iter().any(|column| column.header == *header));
                if roles.len() < count {
                    return self.read(cx);
                }
                (self.outline, self.preview) = (outline, Some(preview(imported)));
            }
            Some(Err(failure)) => self.preview = Some(Err(failure.0)),
            None => {}
        }
    }

    pub fn is_reading(&self) -> bool {
        self.pause.is_running() || self.reading.is_running()
    }

    /// Whether the preview shows a net for the table as it is now.
    pub fn is_ready(&self) -> bool {
        !self.is_reading() && matches!(self.preview, Some(Ok(_)))
    }

    fn read(&mut self, cx: &mut Context) {
        if self.bytes.trim_ascii().is_empty() {
            (self.outline, self.preview, self.options.picks) = Default::default();
        } else {
            self.reading = cx.start(OpenJob { bytes: self.bytes.to_vec(), options: self.options.clone() });
        }
    }
}

fn preview(imported: Result<Imported, Failure>) -> Result<Same<Imported>, Vec<String>> {
    match imported {
        Ok(imported) if imported.routing.is_some() => Ok(Same::new(imported)),
        Ok(_) => Err(vec!["This is a net, not a routing table. Paste it onto the canvas to open it.".into()]),
        Err(failure) => Err(failure.0),
    }
}
