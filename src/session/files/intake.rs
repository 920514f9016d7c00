//! Reads bytes in a worker, opens the net, and says what was assumed.

use std::rc::Rc;

use super::restore::Restoring;
use super::routing::{RoutingMessage, RoutingReview};
use crate::formats::link::{self, Opening};
use crate::formats::{self, Format, Imported, ReadOptions};
use crate::service::OpenJob;
use crate::session::base::{Context, Dialog, Effect, Notice, Offer, Origin, Task, Timer, Topic};
use crate::session::feature::Feature;
use crate::session::run::Runs;

/// A small file opens before a progress bar could be read.
const PATIENCE_MS: u32 = 250;

#[derive(Clone, Default)]
pub enum Source {
    File(String),
    #[default]
    Pasted,
    Link(Opening),
}

#[derive(Default)]
pub struct Intake {
    /// What was last handed in, so that it can be read again in another way.
    source: Source,
    bytes: Rc<[u8]>,
    options: ReadOptions,
    reading: Task<OpenJob>,
    patience: Timer,
    restoring: Restoring,
    pub routing: RoutingReview,
}

pub enum IntakeMessage {
    Read(Source, Vec<u8>),
    /// For what the browser could not hand in.
    Refuse(Source, Vec<String>),
    Cancel,
    ReadWithNoBuffers,
    /// With the ids of the transitions.
    UseMeanDelays(Vec<String>),
    NewTable,
    Routing(RoutingMessage),
    MakeNet,
}

impl Feature for Intake {
    type Message = IntakeMessage;

    fn update(&mut self, message: IntakeMessage, cx: &mut Context, runs: &mut Runs) {
        match message {
            IntakeMessage::Read(source, bytes) => {
                (self.source, self.bytes, self.options) = (source, bytes.into(), ReadOptions::default());
                // Whoever comes by a link should not wait for the download of the full worker.
                let is_arrival = matches!(self.source, Source::Link(_)) && cx.workspace.opened == 0;
                match is_arrival.then(|| formats::read_short_link(&self.bytes)).flatten() {
                    Some(imported) => self.accept(cx, runs, imported, false),
                    None => self.read(cx),
                }
            }
            IntakeMessage::Refuse(source, details) => refuse(cx, &source, details),
            IntakeMessage::Cancel => {
                self.reading.cancel();
                cx.fall_back();
            }
            IntakeMessage::ReadWithNoBuffers => {
                self.options.no_buffers = true;
                self.read(cx);
            }
            IntakeMessage::UseMeanDelays(ids) => cx.edit(|net| formats::use_mean_delays(net, &ids)),
            IntakeMessage::NewTable => {
                (self.source, self.routing) = (Source::Pasted, RoutingReview::blank());
                cx.panes.dialog = Some(Dialog::Routing);
            }
            IntakeMessage::Routing(message) => self.routing.update(message, cx),
            IntakeMessage::MakeNet => {
                if let Some(Ok(imported)) = std::mem::take(&mut self.routing).preview {
                    self.accept(cx, runs, Rc::unwrap_or_clone(imported.0), true);
                }
            }
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        self.patience.has_rung();
        match self.reading.answer() {
            Some(Ok((outline, imported))) if !outline.columns.is_empty() || !outline.instances.is_empty() => {
                self.routing = RoutingReview::of(self.bytes.clone(), outline, imported);
                cx.panes.dialog = Some(Dialog::Routing);
            }
            Some(Ok((_, Ok(imported)))) => self.accept(cx, runs, imported, false),
            Some(Ok((_, Err(failure))) | Err(failure)) => refuse(cx, &self.source, failure.0),
            None => {}
        }
        self.routing.follow(cx);
        self.restoring.follow(cx, runs);
    }
}

impl Intake {
    pub fn is_slow(&self) -> bool {
        self.reading.is_running() && !self.patience.is_running()
    }

    fn read(&mut self, cx: &mut Context) {
        // What is still being typed belongs to the net that is about to close.
        cx.outbox.push(Effect::LeaveField);
        cx.notices.dismiss_topic(Topic::Import);
        self.reading = cx.start(OpenJob { bytes: self.bytes.to_vec(), options: self.options.clone() });
        self.patience = cx.sleep(PATIENCE_MS);
    }

    fn accept(&mut self, cx: &mut Context, runs: &mut Runs, imported: Imported, was_previewed: bool) {
        let Imported { mut net, mut warnings, exponential, options, routing, format, .. } = imported;
        if let (Source::File(name), true) = (&self.source, net.name.is_empty()) {
            net.name = name.rsplit_once('.').map_or(&**name, |(stem, _)| stem).to_owned();
        }
        if net.name.is_empty() && routing.is_some() {
            net.name = "Shop".into();
        }
        cx.close_dialog();
        cx.open(net, Origin::Imported);
        options.into_iter().for_each(|shared| runs.options = shared);
        if matches!(self.source, Source::Link(Opening { run: true, .. })) {
            match String::from_utf8_lossy(&self.bytes) {
                address if link::holds_shown(&address) => self.restoring = Restoring::start(cx, address.into()),
                _ => runs.start(cx),
            }
        }
        let mut offers = Vec::new();
        if format == Format::JobShop && !self.options.no_buffers {
            warnings.push("Between two steps a job waits in a buffer, and frees its machine.".into());
            offers.push(Offer::OpenWithNoBuffers);
        }
        offers.extend((!exponential.is_empty()).then_some(Offer::UseMeanDelays(exponential)));
        cx.notices.dismiss_topic(Topic::Import);
        // The preview has shown the warnings, and offered the choices.
        if !warnings.is_empty() && !was_previewed {
            let (opened, about) = (Notice::new(format!("Opened {}.", self.source.describe())), Some(cx.revision()));
            cx.notices.show(Notice { details: warnings, offers, topic: Some(Topic::Import), about, ..opened });
        }
    }
}

fn refuse(cx: &mut Context, source: &Source, details: Vec<String>) {
    cx.close_dialog();
    let refusal = Notice::error(format!("Could not open {}.", source.describe()), details);
    cx.notices.show(Notice { topic: Some(Topic::Import), ..refusal });
    cx.fall_back();
}

impl Source {
    fn describe(&self) -> String {
        match self {
            Self::File(name) => format!("“{name}”"),
            Self::Pasted => "the pasted text".into(),
            Self::Link(_) => "the link".into(),
        }
    }
}
