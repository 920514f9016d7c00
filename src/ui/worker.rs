//! Runs jobs in web workers, one job to a worker, so that ending the worker cancels the job at once.

use std::cell::RefCell;

use gloo::events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;

use super::link::send;
use crate::service::{Failure, Reply, Request, WorkerKind};
use crate::session::base::{JobId, PageMessage};
use crate::wire::{self, ToPage};

/// Of each kind: enough for a result's follow-up jobs to start without waiting for a new worker.
const SPARE_WORKERS: usize = 2;
const NOT_LOADED: &str = "The part of PetriPilot that computes could not be loaded. Reload the page.";
const UPDATED: &str = "PetriPilot has been updated. Reload the page to go on.";

struct Seat {
    worker: web_sys::Worker,
    kind: WorkerKind,
    ready: bool,
    /// The number of its job.
    job: Option<u32>,
    _listeners: [EventListener; 2],
}

thread_local! {
    static SEATS: RefCell<Vec<Seat>> = RefCell::default();
}

fn deliver(number: u32, reply: Result<Reply, Failure>) {
    send(PageMessage::Reply(JobId(number), reply));
}

pub fn start(number: u32, request: Request) {
    let seated = SEATS.with_borrow_mut(|seats| {
        let kind = if wire::has_full_worker() { WorkerKind::Full } else { request.least_worker() };
        let idle = |ready: bool| seats.iter().position(|seat| seat.is_spare(kind) && seat.ready == ready);
        let index = idle(true).or_else(|| idle(false)).unwrap_or(seats.len());
        if index == seats.len() {
            seats.push(Seat::new(kind, false)?);
        }
        wire::send(&seats[index].worker, &request)?;
        seats[index].job = Some(number);
        Some(())
    });
    if seated.is_none() {
        wasm_bindgen_futures::spawn_local(async move { deliver(number, Err(Failure::new(NOT_LOADED))) });
    }
}

/// Keeps a worker ready for Run: a starter at first, and then a full one.
pub fn prepare() {
    warm_up();
    EventListener::new(&gloo::utils::window(), "workers-loaded", |_| warm_up()).forget();
}

fn warm_up() {
    let kind = if wire::has_full_worker() { WorkerKind::Full } else { WorkerKind::Starter };
    while remove(&|seat| kind == WorkerKind::Full && seat.is_spare(WorkerKind::Starter)).is_some() {}
    SEATS.with_borrow_mut(|seats| {
        if !seats.iter().any(|seat| seat.is_spare(kind)) {
            seats.extend(Seat::new(kind, true));
        }
    });
}

pub fn cancel(number: u32) {
    if remove(&|seat| seat.runs(number)).is_some() {
        warm_up();
    }
}

fn remove(which: &dyn Fn(&Seat) -> bool) -> Option<Seat> {
    let seat = SEATS.with_borrow_mut(|seats| Some(seats.remove(seats.iter().position(which)?)))?;
    seat.worker.terminate();
    Some(seat)
}

impl Seat {
    fn new(kind: WorkerKind, is_ahead_of_need: bool) -> Option<Self> {
        let worker = wire::start(kind, is_ahead_of_need)?;
        let (speaker, failed) = (worker.clone(), worker.clone());
        let listeners = [
            EventListener::new(&worker, "message", move |event| receive(&speaker, event.unchecked_ref())),
            EventListener::new_with_options(
                &worker,
                "error",
                EventListenerOptions::enable_prevent_default(),
                move |event| {
                    let has_started =
                        SEATS.with_borrow(|seats| seats.iter().any(|seat| seat.worker == failed && seat.ready));
                    match event.dyn_ref().map(web_sys::ErrorEvent::message) {
                        Some(cause) if has_started => fail(&failed, &crash(&cause)),
                        // Names carry hashes, so the host drops a file when the next release comes.
                        Some(cause) if cause == "status 404" => fail(&failed, UPDATED),
                        _ => fail(&failed, NOT_LOADED),
                    }
                    event.prevent_default();
                },
            ),
        ];
        Some(Self { worker, kind, ready: false, job: None, _listeners: listeners })
    }

    fn runs(&self, number: u32) -> bool {
        self.job == Some(number)
    }

    fn is_spare(&self, kind: WorkerKind) -> bool {
        self.kind == kind && self.job.is_none()
    }
}

fn receive(worker: &web_sys::Worker, event: &web_sys::MessageEvent) {
    let job = SEATS.with_borrow_mut(|seats| {
        let seat = seats.iter_mut().find(|seat| seat.worker == *worker)?;
        seat.ready = true;
        seat.job
    });
    match (wire::receive(event), job) {
        (ToPage::Reply(reply), Some(number)) => deliver(number, Ok(reply)),
        (ToPage::Crashed(cause), _) => fail(worker, &crash(&cause)),
        _ => {}
    }
}

/// The job is done, so its worker can take another.
pub fn release(number: u32) {
    let is_kept = SEATS.with_borrow_mut(|seats| {
        let index = seats.iter().position(|seat| seat.runs(number))?;
        let spares = seats.iter().filter(|seat| seat.is_spare(seats[index].kind)).count();
        seats[index].job.take_if(|_| spares < SPARE_WORKERS)
    });
    if is_kept.is_none() {
        remove(&|seat| seat.runs(number));
    }
}

fn crash(cause: &str) -> String {
    format!("The computation stopped on a fault or ran out of memory. Your net is unharmed. Details: {cause}")
}

fn fail(worker: &web_sys::Worker, message: &str) {
    if let Some(number) = remove(&|seat| seat.worker == *worker).and_then(|seat| seat.job) {
        deliver(number, Err(Failure::new(message)));
    }
}
