//! Runs jobs in web workers, one job to a worker, so that ending the worker cancels the job at once.

use std::cell::RefCell;

use gloo::events::{EventListener, EventListenerOptions};
use wasm_bindgen::{JsCast, JsValue};

use super::link::send;
use crate::service::{Failure, Reply, Request};
use crate::session::base::{JobId, PageMessage};
use crate::wire::{self, ToPage, ToWorker};

/// Enough for a result's follow-up jobs to start without waiting for a new worker.
const SPARE_WORKERS: usize = 2;
const NOT_LOADED: &str = "The part of PetriPilot that computes could not be loaded. Reload the page.";

struct Task {
    number: u32,
    /// Held back until the worker is ready.
    unsent: Option<JsValue>,
}

struct Seat {
    worker: web_sys::Worker,
    ready: bool,
    task: Option<Task>,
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
        let message = wire::encode(&ToWorker { number, request }).ok()?;
        let idle = |ready: bool| seats.iter().position(|seat| seat.task.is_none() && seat.ready == ready);
        let index = idle(true).or_else(|| idle(false)).unwrap_or(seats.len());
        if index == seats.len() {
            seats.push(Seat::new()?);
        }
        seats[index].task = Some(Task { number, unsent: Some(message) });
        seats[index].send();
        Some(())
    });
    if seated.is_none() {
        wasm_bindgen_futures::spawn_local(async move { deliver(number, Err(Failure::new(NOT_LOADED))) });
    }
}

/// Starts a worker ahead of need.
pub fn warm_up() {
    SEATS.with_borrow_mut(|seats| {
        if seats.iter().all(|seat| seat.task.is_some()) {
            seats.extend(Seat::new());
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
    fn new() -> Option<Self> {
        let worker = web_sys::Worker::new("./worker_loader.js").ok()?;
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
                    match event.dyn_ref::<web_sys::ErrorEvent>().filter(|_| has_started) {
                        Some(error) => fail(&failed, &crash(&error.message())),
                        None => fail(&failed, NOT_LOADED),
                    }
                    event.prevent_default();
                },
            ),
        ];
        Some(Self { worker, ready: false, task: None, _listeners: listeners })
    }

    fn runs(&self, number: u32) -> bool {
        self.task.as_ref().is_some_and(|task| task.number == number)
    }

    fn send(&mut self) {
        if self.ready
            && let Some(message) = self.task.as_mut().and_then(|task| task.unsent.take())
        {
            let _ = self.worker.post_message(&message);
        }
    }
}

fn receive(worker: &web_sys::Worker, event: &web_sys::MessageEvent) {
    match wire::decode(event) {
        Ok(ToPage::Ready { build }) if build == wire::BUILD => SEATS.with_borrow_mut(|seats| {
            for seat in seats.iter_mut().filter(|seat| seat.worker == *worker) {
                seat.ready = true;
                seat.send();
            }
        }),
        Ok(ToPage::Ready { .. }) => fail(worker, "PetriPilot has been updated. Reload the page to go on."),
        Ok(ToPage::Reply { number, reply }) => deliver(number, Ok(reply)),
        Ok(ToPage::Crashed(cause)) => fail(worker, &crash(&cause)),
        Err(error) => fail(worker, &crash(&error.to_string())),
    }
}

/// The job is done, so its worker can take another.
pub fn release(number: u32) {
    if SEATS.with_borrow(|seats| seats.iter().filter(|seat| seat.task.is_none()).count()) >= SPARE_WORKERS {
        remove(&|seat| seat.runs(number));
    } else {
        SEATS.with_borrow_mut(|seats| seats.iter_mut().find(|seat| seat.runs(number))?.task.take());
    }
}

fn crash(cause: &str) -> String {
    format!("The computation stopped on a fault or ran out of memory. Your net is unharmed. Details: {cause}")
}

fn fail(worker: &web_sys::Worker, message: &str) {
    if let Some(task) = remove(&|seat| seat.worker == *worker).and_then(|seat| seat.task) {
        deliver(task.number, Err(Failure::new(message)));
    }
}
