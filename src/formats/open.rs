//! Recognises a file by its content and hands it to its reader.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::draft::NetDraft;
use super::notes::{Notes, quoted};
use super::shop::preview::Routing;
use super::shop::table::{Sniffed, Sureness};
use super::shop::{self, Outline, Picks, Shop};
use super::xml::{self, XmlElement};
use super::{decode, greatspn, link, lola, pnml, tapaal, tina};
use crate::net::file::{self, Loaded};
use crate::net::{BadInput, Net, Time, validate};
use crate::schedule::Options;

const OPENS: &str = "PetriPilot opens its own nets, PNML, PIPE, TAPAAL, TINA, GreatSPN and LoLA files, job shop and \
    project files, and routing tables with the columns job, step, machine and time.";
const LONGEST_EDITED: usize = 200_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ReadOptions {
    /// In a routing table or a shop file, a job holds its machine until the next one is free.
    pub no_buffers: bool,
    pub picks: Picks,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    /// A net file, a share link, or PNML that PetriPilot wrote.
    Own,
    /// The net of another tool.
    Foreign,
    JobShop,
    Project,
    RoutingTable,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Imported {
    pub net: Net,
    pub format: Format,
    /// What was assumed and what was dropped.
    pub warnings: Vec<String>,
    /// The ids of the transitions that were exponential, and could take their mean as a delay instead.
    pub exponential: Vec<String>,
    /// Those of a share link.
    pub options: Option<Options>,
    /// The jobs of a routing table or a shop file.
    pub routing: Option<Routing>,
}

/// What a reader gives.
enum Content {
    Own(Loaded, Option<Options>),
    Drafted(NetDraft, Format),
    Shop(Shop, Format),
    Project(Net),
}

/// The net in a file of any format. Nodes may lack positions.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Imported, BadInput> {
    read_outlined(bytes, options, &mut Outline::default())
}

/// As `read`, and tells what there is to pick from, even in a table that it refuses.
pub fn read_outlined(bytes: &[u8], options: &ReadOptions, outline: &mut Outline) -> Result<Imported, BadInput> {
    BadInput::check_bytes(bytes.len())?;
    let (picks, mut notes) = (&options.picks, Notes::default());
    let content = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => workbook(bytes, picks, outline, &mut notes)?,
        _ => content(&decode::text(bytes, &mut notes)?, picks, outline, &mut notes)?,
    };
    let mut imported = match content {
        Content::Own(Loaded { net, warnings }, options) => {
            Imported { warnings, options, ..Imported::new(net, Format::Own) }
        }
        Content::Drafted(draft, format) => {
            let (net, exponential) = draft.finish(&mut notes);
            validate(&net)?;
            Imported { exponential, ..Imported::new(net, format) }
        }
        Content::Project(net) => Imported::new(net, Format::Project),
        Content::Shop(shop, format) => {
            if options.no_buffers && shop.jobs.iter().any(|job| job.used_up > 0) {
                notes.say("Even with no buffers, a finished part frees its machine while it waits to be used up.");
            }
            let net = shop.net(options.no_buffers)?;
            Imported { routing: Some(shop.routing()), ..Imported::new(net, format) }
        }
    };
    let idle = [
        (options.no_buffers && imported.routing.is_none(), "“No buffers”", "routing tables and job shop files"),
        (!picks.columns.is_empty() && imported.format != Format::RoutingTable, "A column's role", "routing tables"),
        (picks.sheet.is_some() && outline.sheets.is_empty(), "The choice of a sheet", "workbooks"),
        (picks.instance.is_some() && imported.format != Format::JobShop, "The choice of an instance", "job shop files"),
    ];
    for (_, option, kind) in idle.into_iter().filter(|idle| idle.0) {
        notes.say(format!("{option} has no effect on this file. It is for {kind}."));
    }
    imported.warnings.extend(notes.into_sentences());
    Ok(imported)
}

/// A short link as the page makes them, which is quick to read and needs neither another reader nor a layout.
pub fn read_short_link(bytes: &[u8]) -> Option<Imported> {
    const LONGEST: usize = 10_000;
    let address = std::str::from_utf8(bytes).ok().filter(|address| address.len() <= LONGEST)?;
    let (Loaded { net, warnings }, options) = link::read(address).ok()?;
    let is_placed = net.nodes().all(|node| net.position(node).is_some());
    is_placed.then(|| Imported { warnings, options: Some(options), ..Imported::new(net, Format::Own) })
}

impl Imported {
    fn new(net: Net, format: Format) -> Self {
        Self { net, format, warnings: Vec::new(), exponential: Vec::new(), options: None, routing: None }
    }
}

/// Makes these transitions controllable, with the mean of their exponential law as the delay.
pub fn use_mean_delays(net: &mut Net, ids: &[String]) {
    let ids: FxHashSet<&str> = ids.iter().map(String::as_str).collect();
    for transition in net.transitions.iter_mut().filter(|transition| ids.contains(transition.id.as_str())) {
        if let Some(Ok(mean)) = transition.rate.map(|rate| Time::delay(1.0 / rate)) {
            (transition.controllable, transition.delay, transition.rate) = (true, mean, None);
            transition.per_token = false;
        }
    }
}

/// The surest signs come first. A table's title could start like any of the text formats, and so its header wins.
fn content(text: &str, picks: &Picks, outline: &mut Outline, notes: &mut Notes) -> Result<Content, BadInput> {
    let start = text.trim_start();
    let foreign = |draft| Content::Drafted(draft, Format::Foreign);
    let is_json = start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}']));
    if is_json && !lola::recognises(text) {
        return net_file(text);
    } else if start.starts_with('<') && (start.starts_with("<?") || text.trim_end().ends_with('>')) {
        return xml_content(text);
    } else if link::recognises(text) {
        return link::read(text).map(|(loaded, options)| Content::Own(loaded, Some(options)));
    } else if shop::project::recognises(text) {
        return shop::project::read(text).map(Content::Project);
    }
    let table = Sniffed::of(text, &picks.columns);
    let is = |sureness| table.as_ref().is_some_and(|table| table.sureness >= sureness && !table.is_in_comment);
    let is_quoted = table.as_ref().is_some_and(|table| table.sureness == Sureness::Sure);
    match () {
        _ if is(Sureness::Sure) => {}
        _ if lola::recognises(text) => return lola::read(text).map(foreign),
        _ if tina::text::recognises(text) => return tina::text::read(text).map(foreign),
        _ if tina::drawing::recognises(text) => return tina::drawing::read(text).map(foreign),
        _ if is_quoted || is(Sureness::Likely) => {}
        _ if start.starts_with('<') => return xml_content(text),
        _ if start.starts_with(['{', '[']) || text.contains("\"places\"") => return net_file(text),
        _ if shop::instances::recognises(text) => {
            return Ok(Content::Shop(shop::instances::read(text, picks, outline, notes)?, Format::JobShop));
        }
        _ => {}
    }
    let table = table.ok_or_else(|| BadInput::new(format!("The format of this file is not recognised. {OPENS}")))?;
    outline.text = (text.len() <= LONGEST_EDITED).then(|| text.to_owned());
    let shop = shop::table::read(&[table.sheet(text, notes)?], picks, outline, notes)?;
    Ok(Content::Shop(shop, Format::RoutingTable))
}

#[cfg(feature = "workbooks")]
fn workbook(bytes: &[u8], picks: &Picks, outline: &mut Outline, notes: &mut Notes) -> Result<Content, BadInput> {
    let shop = shop::table::read(&shop::workbook::sheets(bytes)?, picks, outline, notes)?;
    Ok(Content::Shop(shop, Format::RoutingTable))
}

#[cfg(not(feature = "workbooks"))]
fn workbook(_: &[u8], _: &Picks, _: &mut Outline, _: &mut Notes) -> Result<Content, BadInput> {
    Err(BadInput::new("This program was built without the reader of workbooks."))
}

/// JSON has no comments, but people add them. No line starts inside a string, so a whole line is safe to blank.
fn net_file(text: &str) -> Result<Content, BadInput> {
    let is_comment = |line: &str| line.trim_start().starts_with("//") || line.trim_start().starts_with('#');
    let blanked = || text.split_inclusive('\n').map(|line| if is_comment(line) { "\n" } else { line }).collect();
    let text: Cow<str> = if text.lines().any(is_comment) { blanked() } else { text.into() };
    Ok(Content::Own(file::read(&text)?, None))
}

fn xml_content(text: &str) -> Result<Content, BadInput> {
    let document = xml::parse(text)?;
    let root = XmlElement::root(&document);
    let (draft, is_ours) = match root.name() {
        "pnml" if tapaal::recognises(root) => (tapaal::read(root)?, false),
        "pnml" | "net" => pnml::read(root)?,
        "project" if root.child("gspn").is_some() => (greatspn::read(root)?, false),
        "workspaceElements" => return Err(root.fault(&super::draft::colours())),
        other => return Err(BadInput::new(format!("This XML holds {}, not a Petri net. {OPENS}", quoted(other)))),
    };
    Ok(Content::Drafted(draft, if is_ours { Format::Own } else { Format::Foreign }))
}
