//! A share link: `#petripilot=1&run&view&net=DATA`, which a browser never sends to a server.
//!
//! DATA is base64url of zlib of the run's options as one line of JSON, and then the net file. It comes last, so that a
//! link that was cut off still says what it is. Before it, `&shown=` may hold the firings of the run on screen, packed
//! in the same way, where the options alone would not give them again.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::net::file::{self, Loaded};
use crate::net::words::excerpt;
use crate::net::{BadInput, Net, Time, limits};
use crate::schedule::{Method, Objective, Options};
use crate::timed::{Firing, TransitionIx};

const SHOWN: &str = "&shown=";
const MARK: &str = "#petripilot=";
const VERSION: &str = "1";
/// Parsed JSON takes many times the room of its text.
const LONGEST_SHOWN: usize = 4 << 20;
const LONGEST_OPTIONS: usize = 10_000;
/// A link must not be able to occupy the computer that opens it.
const LONGEST_SEARCH: f64 = 3600.0;
const MOST_THREADS: f64 = 16.0;

/// How the page opens a link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Opening {
    pub run: bool,
    pub read_only: bool,
}

/// The parts of a link that take work to make.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Packed {
    net: String,
    shown: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shown {
    pub plan: Option<Recording>,
    /// What became of the plan.
    pub disturbed: Option<Recording>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recording {
    /// How it came about, in words.
    pub label: String,
    /// A link keeps no `enabled_at`, which a replay gives.
    pub firings: Vec<Firing>,
}

impl Opening {
    /// `None` if the address is no share link.
    pub fn of(address: &str) -> Option<Self> {
        let has = |flag| address.split('&').any(|part| part == flag);
        address.contains(MARK).then(|| Self { run: has("run"), read_only: has("view") })
    }

    /// The same link, but not read-only.
    pub fn editable(address: &str) -> String {
        address.replacen("&view&", "&", 1)
    }

    /// The part of the link from its `#` on.
    pub fn fragment(self, Packed { net, shown }: &Packed) -> String {
        let (run, view) = (if self.run { "&run" } else { "" }, if self.read_only { "&view" } else { "" });
        let shown = shown.as_ref().filter(|_| self.run).map(|shown| format!("{SHOWN}{shown}")).unwrap_or_default();
        format!("{MARK}{VERSION}{run}{view}{shown}&net={net}")
    }
}

pub fn recognises(text: &str) -> bool {
    text.split_whitespace().next().is_some_and(|word| word.contains(MARK) && !word.starts_with(['{', '<']))
}

pub fn pack(net: &Net, options: &Options, shown: Option<&Shown>) -> Packed {
    let Options { method, objective, horizon, time_horizon, robust, max_risk, time_limit, seed, threads } = *options;
    let options = json!({
        "method": method.name(),
        "objective": if objective == Objective::Lateness { "lateness" } else { "makespan" },
        "horizon": horizon,
        "time_horizon": time_horizon.map(Time::as_f64),
        "robust": robust,
        "max_risk": max_risk,
        "time_limit": time_limit,
        "seed": seed,
        "threads": threads,
    });
    let recording = |Recording { label, firings }: &Recording| {
        let firings: Vec<Value> = firings.iter().map(|it| json!([it.transition.0, it.at.0, it.hit])).collect();
        json!({"label": label, "firings": firings})
    };
    let shown = shown
        .map(|it| json!({"plan": it.plan.as_ref().map(recording), "disturbed": it.disturbed.as_ref().map(recording)}));
    Packed {
        net: squeeze(&format!("{options}\n{}", file::write(net))),
        shown: shown.map(|it| squeeze(&it.to_string())),
    }
}

fn squeeze(text: &str) -> String {
    URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(text.as_bytes(), 8))
}

fn cut_off() -> BadInput {
    BadInput::new("This link is cut off or damaged. Ask for the whole link, or for the net as a file.")
}

fn unpack(fragment: &str, key: &str, most_bytes: usize) -> Result<String, BadInput> {
    let data = fragment.split('&').find_map(|part| part.strip_prefix(key)).ok_or_else(cut_off)?;
    // Mail programs wrap a link, and take the punctuation after it for a part of it.
    let data = data.replace(char::is_whitespace, "");
    let packed = URL_SAFE_NO_PAD.decode(data.trim_end_matches(['.', ',', ')', '>', '='])).map_err(|_| cut_off())?;
    let bytes = decompress_to_vec_zlib_with_limit(&packed, most_bytes).map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => {
            BadInput::new(format!("What this link holds is larger than the limit of {} MB.", most_bytes >> 20))
        }
        _ => cut_off(),
    })?;
    String::from_utf8(bytes).map_err(|_| cut_off())
}

pub fn holds_shown(address: &str) -> bool {
    address.contains(SHOWN)
}

pub fn read_shown(address: &str) -> Result<Shown, BadInput> {
    let json: Value = unpack(address, &SHOWN[1..], LONGEST_SHOWN)?.parse().map_err(|_| cut_off())?;
    let firing = |it: &Value| {
        let (transition, at) = (TransitionIx(it[0].as_u64()?.try_into().ok()?), Time(it[1].as_i64()?));
        Some(Firing { hit: it[2].as_u64()?.try_into().ok()?, ..Firing::by_chance(transition, at) })
    };
    let recording = |it: &Value| {
        let firings = it["firings"].as_array()?.iter().map(firing).collect::<Option<_>>()?;
        Some(Recording { label: excerpt(it["label"].as_str()?), firings })
    };
    let read = |it: &Value| (!it.is_null()).then(|| recording(it).ok_or_else(cut_off)).transpose();
    Ok(Shown { plan: read(&json["plan"])?, disturbed: read(&json["disturbed"])? })
}

pub fn read(address: &str) -> Result<(Loaded, Options), BadInput> {
    let fragment = address.split_once(MARK).unwrap_or_default().1;
    let (version, rest) = fragment.split_once('&').ok_or_else(cut_off)?;
    if version != VERSION {
        let version = excerpt(version);
        return Err(BadInput::new(format!(
            "This link has version {version}, and this PetriPilot reads version {VERSION}. Open it with a newer one."
        )));
    }
    let text = unpack(rest, "net=", limits::FILE_BYTES)?;
    let (options, net) = text.split_once('\n').ok_or_else(cut_off)?;
    let options = Some(options).filter(|line| line.len() <= LONGEST_OPTIONS).and_then(|line| line.parse().ok());
    Ok((file::read(net)?, read_options(&options.ok_or_else(cut_off)?)))
}

/// What is missing or out of range takes its default, so that links outlive changes to the options.
fn read_options(json: &Value) -> Options {
    let default = Options::default();
    let within = |key: &str, low: f64, high: f64| json[key].as_f64().filter(|value| (low..=high).contains(value));
    let has_horizon = json["horizon"].is_number() || json["time_horizon"].is_number();
    let unnamed = if has_horizon { Method::Mpc } else { Method::Refined };
    Options {
        method: json["method"].as_str().and_then(Method::from_name).unwrap_or(unnamed),
        objective: if json["objective"] == "lateness" { Objective::Lateness } else { Objective::Makespan },
        horizon: within("horizon", 1.0, u32::MAX.into()).map(|horizon| horizon as u32),
        time_horizon: within("time_horizon", 0.0, f64::MAX).map(Time::from_f64),
        robust: json["robust"] == true,
        max_risk: within("max_risk", 0.0, 1.0),
        time_limit: within("time_limit", f64::MIN_POSITIVE, LONGEST_SEARCH).unwrap_or(default.time_limit),
        seed: json["seed"].as_u64().unwrap_or(default.seed),
        threads: within("threads", 1.0, MOST_THREADS).map_or(default.threads, |threads| threads as usize),
    }
}
