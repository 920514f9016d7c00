//! Reads bytes in the worker, opens the net, and says what was assumed.

use std::rc::Rc;

use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::{routing, share};
use crate::formats::link::Opening;
use crate::formats::{self, Format, Imported, ReadOptions};
use crate::service::OpenJob;
use crate::ui::notice::{self, Notice};
use crate::ui::store::{self, use_part};
use crate::ui::worker::{self, Ticket};
use crate::ui::workspace::{self, Origin, Workspace};
use crate::ui::{dialog, run, widgets};

/// A small file opens before a progress bar could be read.
const PATIENCE_MS: u32 = 250;

/// A button in the notice about a file.
type Offer = (&'static str, Rc<dyn Fn()>);

#[derive(Clone)]
pub enum Source {
    File(String),
    Pasted,
    Link(Opening),
}

#[derive(Default)]
struct Reading {
    work: Option<(Ticket, Timeout)>,
    is_slow: bool,
    /// The notice about the last file, which the next one replaces.
    notice: u32,
}

#[function_component]
pub fn Progress() -> Html {
    if !use_part(|reading: &Reading| reading.is_slow) {
        return Html::default();
    }
    let cancel = || {
        stop();
        share::fall_back();
    };
    html! { <div class="opening">{widgets::progress("Opening…".into(), None, cancel)}</div> }
}

fn stop() {
    let _cancelled = store::update(|reading: &mut Reading| {
        reading.is_slow = false;
        reading.work.take()
    });
}

pub fn open(source: Source, bytes: Vec<u8>) {
    read(source, bytes.into(), ReadOptions::default());
}

fn read(source: Source, bytes: Rc<[u8]>, options: ReadOptions) {
    stop();
    let ticket = worker::ask(OpenJob { bytes: bytes.to_vec(), options }, drop, move |answer| {
        stop();
        match answer {
            Ok(imported) if imported.format == Format::RoutingTable => routing::review(source, bytes, imported),
            Ok(imported) => {
                let offers_no_buffers = imported.format == Format::JobShop && !options.no_buffers;
                let origin = source.clone();
                let again = move || read(origin.clone(), bytes.clone(), ReadOptions { no_buffers: true });
                accept(&source, imported, offers_no_buffers.then(|| ("Open it with no buffers", Rc::new(again) as _)));
            }
            Err(failure) => refuse(&source, failure.0),
        }
    });
    let timer = Timeout::new(PATIENCE_MS, || store::update(|reading: &mut Reading| reading.is_slow = true));
    store::update(|reading: &mut Reading| reading.work = Some((ticket, timer)));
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

pub fn refuse(source: &Source, details: Vec<String>) {
    dialog::close();
    tell(Some(Notice {
        is_error: true,
        title: format!("Could not open {}.", source.describe()),
        details,
        actions: vec![],
    }));
    share::fall_back();
}

pub fn accept(source: &Source, imported: Imported, offer: Option<Offer>) {
    let Imported { mut net, mut warnings, exponential, options, routing, .. } = imported;
    if let (Source::File(name), true) = (source, net.name.is_empty()) {
        net.name = name.rsplit_once('.').map_or(&**name, |(stem, _)| stem).to_owned();
    }
    if net.name.is_empty() && routing.is_some() {
        net.name = "Shop".into();
    }
    dialog::close();
    workspace::open(net, Origin::Imported);
    if let Some(shared) = options {
        run::set_options(|options| *options = shared);
    }
    if matches!(source, Source::Link(Opening { run: true, .. })) {
        run::start();
    }
    if offer.is_some() {
        warnings.push("Between two steps a job waits in a buffer, and frees its machine.".into());
    }
    let actions = Vec::from_iter(offer.into_iter().chain(offer_mean_delays(exponential)));
    let title = format!("Opened {}.", source.describe());
    tell((!warnings.is_empty()).then_some(Notice { is_error: false, title, details: warnings, actions }));
}

fn offer_mean_delays(exponential: Vec<String>) -> Option<Offer> {
    let opened = || store::read(|workspace: &Workspace| workspace.opened);
    let (this_net, any) = (opened(), !exponential.is_empty());
    let apply = move || {
        if opened() == this_net {
            workspace::edit(|net| formats::use_mean_delays(net, &exponential));
        }
    };
    any.then(|| ("Make them controllable, with their mean as the delay", Rc::new(apply) as _))
}

fn tell(news: Option<Notice>) {
    notice::dismiss(store::read(|reading: &Reading| reading.notice));
    let number = news.map_or(0, notice::show);
    store::update(|reading: &mut Reading| reading.notice = number);
}
