//! What a routing table will become, read again as it is edited, before the net is made.

use std::rc::Rc;

use crate::formats::{Imported, ReadOptions};
use crate::service::OpenJob;
use crate::session::base::{Context, Same, Task, Timer};

const TYPING_PAUSE_MS: u32 = 200;

#[derive(Default)]
pub struct RoutingReview {
    bytes: Rc<[u8]>,
    /// `None` for a table that is too long to edit here.
    pub text: Option<String>,
    pub options: ReadOptions,
    pub preview: Option<Result<Same<Imported>, Vec<String>>>,
    pause: Timer,
    reading: Task<OpenJob>,
}

pub enum RoutingMessage {
    SetText(String),
    SetNoBuffers(bool),
}

impl RoutingReview {
    pub(super) fn blank() -> Self {
        Self { text: Some(String::new()), ..Self::default() }
    }

    /// For a table that was opened, dropped or pasted.
    pub(super) fn of(bytes: Rc<[u8]>, imported: Imported) -> Self {
        let text = imported.routing.as_ref().and_then(|routing| routing.text.clone());
        Self { bytes, text, preview: Some(preview(imported)), ..Self::default() }
    }

    pub(super) fn update(&mut self, message: RoutingMessage, cx: &mut Context) {
        match message {
            RoutingMessage::SetText(text) => (self.bytes, self.text) = (text.as_bytes().into(), Some(text)),
            RoutingMessage::SetNoBuffers(on) => self.options.no_buffers = on,
        }
        self.reading.cancel();
        self.pause = cx.sleep(TYPING_PAUSE_MS);
    }

    pub(super) fn follow(&mut self, cx: &mut Context) {
        if self.pause.has_rung() {
            if self.bytes.trim_ascii().is_empty() {
                return self.preview = None;
            }
            self.reading = cx.start(OpenJob { bytes: self.bytes.to_vec(), options: self.options });
        }
        if let Some(answer) = self.reading.answer() {
            self.preview = Some(answer.map_err(|failure| failure.0).and_then(preview));
        }
    }

    /// Whether the preview shows a net for the table as it is now.
    pub fn is_ready(&self) -> bool {
        !self.pause.is_running() && !self.reading.is_running() && matches!(self.preview, Some(Ok(_)))
    }
}

fn preview(imported: Imported) -> Result<Same<Imported>, Vec<String>> {
    match imported.routing {
        Some(_) => Ok(Same::new(imported)),
        None => Err(vec!["This is a net, not a routing table. Paste it onto the canvas to open it.".into()]),
    }
}
