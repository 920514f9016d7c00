//! Shop files, which may hold several shops: named as in the OR-Library, or one after another as Taillard's.

use super::model::Shop;
use super::outline::{self, Outline, Picks};
use super::{taillard, text};
use crate::formats::notes::{Notes, quoted};
use crate::net::BadInput;

const MOST_INSTANCES: usize = 10_000;

struct Instance<'a> {
    name: String,
    lines_before: usize,
    text: &'a str,
}

pub fn recognises(text: &str) -> bool {
    !instances(text).is_empty()
}

pub fn read(text: &str, picks: &Picks, outline: &mut Outline, notes: &mut Notes) -> Result<Shop, BadInput> {
    let instances = instances(text);
    let names = Vec::from_iter(instances.iter().map(|instance| instance.name.clone()));
    if names.len() > 1 {
        outline.instances.clone_from(&names);
    }
    if let Some(wanted) = &picks.instance {
        outline.picked = outline::position(&names, wanted, "instance")?;
    } else if names.len() > 1 {
        notes.say(format!(
            "The file holds {} shops, and the first was read: {}. Choose another in the preview, or with --instance.",
            names.len(),
            quoted(&names[0])
        ));
    }
    let instance = instances.get(outline.picked).ok_or_else(|| BadInput::new("The file holds no shop."))?;
    // Messages count the lines of the whole file.
    let text = "\n".repeat(instance.lines_before) + instance.text;
    if taillard::recognises(&text) { taillard::read(&text, notes) } else { text::read(&text, notes) }
}

fn name_in(line: &str) -> Option<&str> {
    let mut words = line.trim_start().trim_start_matches('#').split_whitespace();
    let is_title = words.next()?.eq_ignore_ascii_case("instance");
    words.next().filter(|_| is_title && words.next().is_none())
}

fn instances(text: &str) -> Vec<Instance<'_>> {
    let (mut starts, mut offset) = (Vec::new(), 0);
    for (lines_before, line) in text.split_inclusive('\n').enumerate() {
        if starts.len() < MOST_INSTANCES && (name_in(line).is_some() || taillard::is_title(line)) {
            starts.push((name_in(line), lines_before, offset));
        }
        offset += line.len();
    }
    let is_shop = |text: &str| text::recognises(text) || taillard::recognises(text);
    let ends = starts.iter().skip(1).map(|start| start.2).chain([text.len()]);
    let (mut found, mut title) = (Vec::new(), None);
    for (&(name, lines_before, start), end) in starts.iter().zip(ends) {
        title = name.or(title);
        if is_shop(&text[start..end]) {
            let name = title.take().map_or_else(|| (found.len() + 1).to_string(), str::to_owned);
            found.push(Instance { name, lines_before, text: &text[start..end] });
        }
    }
    if found.is_empty() && is_shop(text) {
        found.push(Instance { name: "1".into(), lines_before: 0, text });
    }
    found
}
