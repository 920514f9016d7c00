//! The workers' entry points, and what passes between them and the page.
//!
//! A worker does one job at a time. It gets the bytes of a request, and sends those of each reply, or a text if it
//! crashes. Its first message, `null`, says that it has started.

use js_sys::Uint8Array;
use wasm_bindgen::{JsCast, JsValue};

#[cfg(feature = "page")]
pub use page::{ToPage, receive, send, start};
#[cfg(feature = "worker")]
pub use worker::{run_tools_worker, run_worker};

fn to_message(bytes: &[u8]) -> JsValue {
    Uint8Array::from(bytes).into()
}

fn bytes_of(event: &web_sys::MessageEvent) -> Option<Vec<u8>> {
    event.data().dyn_ref().map(Uint8Array::to_vec)
}

#[cfg(feature = "page")]
mod page {
    use wasm_bindgen::prelude::*;
    use web_sys::{MessageEvent, Worker};

    use crate::service::{Reply, Request, WorkerKind};

    #[wasm_bindgen]
    extern "C" {
        /// From `static/browser/workers.js`.
        #[wasm_bindgen(catch, js_name = startWorker)]
        fn start_worker(kind: u8) -> Result<Worker, JsValue>;
    }

    pub enum ToPage {
        Started,
        Reply(Reply),
        Crashed(String),
    }

    pub fn start(kind: WorkerKind) -> Option<Worker> {
        start_worker(kind as u8).ok()
    }

    /// The worker need not have started yet.
    pub fn send(worker: &Worker, request: &Request) -> Option<()> {
        worker.post_message(&super::to_message(&request.encode())).ok()
    }

    pub fn receive(event: &MessageEvent) -> ToPage {
        match super::bytes_of(event) {
            Some(bytes) => Reply::decode(&bytes).map_or_else(|error| ToPage::Crashed(error.to_string()), ToPage::Reply),
            None => event.data().as_string().map_or(ToPage::Started, ToPage::Crashed),
        }
    }
}

#[cfg(feature = "worker")]
mod worker {
    use wasm_bindgen::prelude::*;

    use crate::net::{Arc, Net, Place, Time, Transition};
    use crate::service::{Job, ScheduleJob, Serve, WorkerKind, serve};

    /// The worker for what Run needs.
    pub fn run_worker() {
        listen(serve::<{ WorkerKind::Run as u8 }>);
        rehearse();
    }

    #[doc(hidden)]
    pub fn run_tools_worker() {
        listen(serve::<{ WorkerKind::Tools as u8 }>);
    }

    fn scope() -> web_sys::DedicatedWorkerGlobalScope {
        js_sys::global().unchecked_into()
    }

    fn post(message: JsValue) {
        let _ = scope().post_message(&message);
    }

    fn listen(serve: Serve) {
        std::panic::set_hook(Box::new(|panic| post(panic.to_string().into())));
        let on_message = Closure::<dyn Fn(web_sys::MessageEvent)>::new(move |event| {
            let request = super::bytes_of(&event).unwrap_or_default();
            if let Err(error) = serve(&request, &mut |reply| post(super::to_message(reply))) {
                post(error.to_string().into());
            }
        });
        scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
        post(JsValue::NULL);
    }

    /// Browsers compile each function at its first call. A tiny search now spares the first Run that wait.
    fn rehearse() {
        let timed = |id, delay| Transition { delay: Time::from_f64(delay), ..Transition::new(id) };
        let mut net = Net {
            places: vec![Place { tokens: 2, ..Place::new("a") }, Place::new("b")],
            transitions: vec![timed("s", 1.0), timed("t", 2.0)],
            arcs: vec![Arc::new("a", "s"), Arc::new("s", "b"), Arc::new("a", "t"), Arc::new("t", "b")],
            ..Net::default()
        };
        net.target.insert("b".into(), 2);
        let _ = ScheduleJob { net, options: Default::default(), history: Vec::new() }.run(&mut drop);
    }
}
