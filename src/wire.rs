//! The messages between the page and its worker, and the worker's entry point.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

use crate::service::{Reply, Request};

/// Worker files carry no hash in their names, so a cached worker can meet a newer page. `scripts/build` sets this.
pub const BUILD: &str = match option_env!("PETRIPILOT_BUILD") {
    Some(build) => build,
    None => env!("CARGO_PKG_VERSION"),
};

#[derive(Serialize, Deserialize)]
pub struct ToWorker {
    pub number: u32,
    pub request: Request,
}

#[derive(Serialize, Deserialize)]
pub enum ToPage {
    Ready { build: String },
    Reply { number: u32, reply: Reply },
    Crashed(String),
}

pub fn encode(message: &impl Serialize) -> Result<JsValue, serde_wasm_bindgen::Error> {
    // Dates can pass 2^53, where a JavaScript number is no longer exact.
    message.serialize(&serde_wasm_bindgen::Serializer::new().serialize_large_number_types_as_bigints(true))
}

pub fn decode<T: DeserializeOwned>(event: &web_sys::MessageEvent) -> Result<T, serde_wasm_bindgen::Error> {
    serde_wasm_bindgen::from_value(event.data())
}

#[cfg(feature = "worker")]
pub fn run_worker() {
    use wasm_bindgen::JsCast;
    use wasm_bindgen::closure::Closure;

    fn scope() -> web_sys::DedicatedWorkerGlobalScope {
        js_sys::global().unchecked_into()
    }

    fn post(message: &ToPage) {
        if let Ok(value) = encode(message).or_else(|error| encode(&ToPage::Crashed(error.to_string()))) {
            let _ = scope().post_message(&value);
        }
    }

    std::panic::set_hook(Box::new(|panic| post(&ToPage::Crashed(panic.to_string()))));
    let serve = Closure::<dyn Fn(web_sys::MessageEvent)>::new(|event| match decode(&event) {
        Ok(ToWorker { number, request }) => request.serve(&mut |reply| post(&ToPage::Reply { number, reply })),
        Err(error) => post(&ToPage::Crashed(error.to_string())),
    });
    scope().set_onmessage(Some(serve.into_js_value().unchecked_ref()));
    post(&ToPage::Ready { build: BUILD.into() });
    rehearse();
}

/// Browsers compile each function at its first call. A tiny search now spares the first Run that wait.
#[cfg(feature = "worker")]
fn rehearse() {
    use crate::service::{Remote, ScheduleJob};

    const CHOICE: &str = r#"{"places": [{"id": "a", "tokens": 2}, {"id": "b"}], "target": {"b": 2},
        "transitions": [{"id": "s", "delay": 1}, {"id": "t", "delay": 2}],
        "arcs": [{"from": "a", "to": "s"}, {"from": "s", "to": "b"}, {"from": "a", "to": "t"}, {"from": "t", "to": "b"}]}"#;
    if let Ok(loaded) = crate::net::file::read(CHOICE) {
        let job = ScheduleJob { net: loaded.net, options: Default::default(), history: Vec::new() };
        job.into_request().serve(&mut |reply| drop(encode(&ToPage::Reply { number: 0, reply })));
    }
}
