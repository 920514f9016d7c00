//! The workers' entry points, and what passes between them and the page.
//!
//! A worker does one job at a time. It gets the bytes of a request, and sends those of each reply, or a text if it
//! crashes. Its first message, `null`, says that it has started.

use js_sys::Uint8Array;
use wasm_bindgen::{JsCast, JsValue};

#[cfg(feature = "page")]
pub use page::{ToPage, has_full_worker, receive, send, start};
#[cfg(feature = "page")]
pub use worker::run_starter;
#[cfg(feature = "worker")]
pub use worker::run_worker;

/// The name of a worker that is started with no job waiting for it.
const AHEAD_OF_NEED: &str = "spare";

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
        fn start_worker(name: &str, page_code: JsValue) -> Result<Worker, JsValue>;
        #[wasm_bindgen(js_name = hasFullWorker)]
        pub fn has_full_worker() -> bool;
    }

    pub enum ToPage {
        Started,
        Reply(Reply),
        Crashed(String),
    }

    pub fn start(kind: WorkerKind, is_ahead_of_need: bool) -> Option<Worker> {
        let page_code = if kind == WorkerKind::Starter { wasm_bindgen::module() } else { JsValue::UNDEFINED };
        start_worker(if is_ahead_of_need { super::AHEAD_OF_NEED } else { "" }, page_code).ok()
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

mod worker {
    use wasm_bindgen::prelude::*;

    use crate::net::{Arc, Net, Place, Time, Transition};
    use crate::service::{Job, ScheduleJob, Serve, WorkerKind, serve};

    #[cfg(feature = "page")]
    pub fn run_starter() {
        listen(serve::<{ WorkerKind::Starter as u8 }>);
    }

    /// The entry point of the page's worker.
    #[cfg(feature = "worker")]
    pub fn run_worker() {
        listen(serve::<{ WorkerKind::Full as u8 }>);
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
        if scope().name() == super::AHEAD_OF_NEED {
            rehearse();
        }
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
