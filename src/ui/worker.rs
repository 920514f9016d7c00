//! Runs jobs in web workers, one job to a worker, so that ending the worker cancels the job at once.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions};
use wasm_bindgen::{JsCast, JsValue};

use crate::service::{Failure, Remote, Reply, Request, Update};
use crate::wire::{self, ToPage, ToWorker};

/// Enough for a result's follow-up jobs to start without waiting for a new worker.
const SPARE_WORKERS: usize = 2;
const NOT_LOADED: &str = "The part of PetriPilot that computes could not be loaded. Reload the page.";

/// Dropping it cancels the job.
#[must_use]
pub struct Ticket(u32);

struct Task {
    number: u32,
    /// Held back until the worker is ready.
    unsent: Option<JsValue>,
    handle: Handler,
}

/// Gets each reply, and calls its second argument before it acts on the last one.
type Handler = Rc<dyn Fn(Result<Reply, Failure>, &dyn Fn())>;

struct Seat {
    worker: web_sys::Worker,
    ready: bool,
    task: Option<Task>,
    _listeners: [EventListener; 2],
}

thread_local! {
    static SEATS: RefCell<Vec<Seat>> = RefCell::default();
    static LAST_NUMBER: Cell<u32> = const { Cell::new(0) };
}

/// The callbacks are never called before this returns, nor after the ticket is dropped.
pub fn ask<J: Remote>(
    job: J,
    on_progress: impl Fn(J::Progress) + 'static,
    on_done: impl FnOnce(Result<J::Answer, Failure>) + 'static,
) -> Ticket {
    let on_done = Cell::new(Some(on_done));
    let handle = move |reply: Result<Reply, Failure>, release: &dyn Fn()| match reply
        .map_or_else(|failure| Some(Update::Done(Err(failure))), J::from_reply)
    {
        Some(Update::Progress(progress)) => on_progress(progress),
        Some(Update::Done(answer)) => {
            release();
            if let Some(on_done) = on_done.take() {
                on_done(answer);
            }
        }
        None => {}
    };
    submit(job.into_request(), Rc::new(handle))
}

fn submit(request: Request, handle: Handler) -> Ticket {
    let number = LAST_NUMBER.get() + 1;
    LAST_NUMBER.set(number);
    let seated = SEATS.with_borrow_mut(|seats| {
        let message = wire::encode(&ToWorker { number, request }).ok()?;
        let idle = |ready: bool| seats.iter().position(|seat| seat.task.is_none() && seat.ready == ready);
        let index = idle(true).or_else(|| idle(false)).unwrap_or(seats.len());
        if index == seats.len() {
            seats.push(Seat::new()?);
        }
        seats[index].task = Some(Task { number, unsent: Some(message), handle: handle.clone() });
        seats[index].send();
        Some(())
    });
    if seated.is_none() {
        wasm_bindgen_futures::spawn_local(async move { handle(Err(Failure::new(NOT_LOADED)), &|| {}) });
    }
    Ticket(number)
}

/// Starts a worker ahead of need.
pub fn warm_up() {
    SEATS.with_borrow_mut(|seats| {
        if seats.iter().all(|seat| seat.task.is_some()) {
            seats.extend(Seat::new());
        }
    });
}

impl Drop for Ticket {
    fn drop(&mut self) {
        if remove(&|seat| seat.runs(self.0)).is_some() {
            warm_up();
        }
    }
}

/// Hands the seat out, since dropping its task may drop further tickets.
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
        Ok(ToPage::Reply { number, reply }) => {
            let handler = |seat: &Seat| Some(seat.task.as_ref().filter(|task| task.number == number)?.handle.clone());
            if let Some(handle) = SEATS.with_borrow(|seats| seats.iter().find_map(handler)) {
                handle(Ok(reply), &|| release(number));
            }
        }
        Ok(ToPage::Crashed(cause)) => fail(worker, &crash(&cause)),
        Err(error) => fail(worker, &crash(&error.to_string())),
    }
}

fn release(number: u32) {
    if SEATS.with_borrow(|seats| seats.iter().filter(|seat| seat.task.is_none()).count()) >= SPARE_WORKERS {
        remove(&|seat| seat.runs(number));
    } else {
        let _task = SEATS.with_borrow_mut(|seats| seats.iter_mut().find(|seat| seat.runs(number))?.task.take());
    }
}

fn crash(cause: &str) -> String {
    format!("The computation stopped on a fault or ran out of memory. Your net is unharmed. Details: {cause}")
}

fn fail(worker: &web_sys::Worker, message: &str) {
    if let Some(task) = remove(&|seat| seat.worker == *worker).and_then(|seat| seat.task) {
        (task.handle)(Err(Failure::new(message)), &|| {});
    }
}
