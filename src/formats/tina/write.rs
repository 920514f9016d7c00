use rustc_hash::FxHashMap;

use super::syntax::TIME_SCALE;
use super::text::KEYWORDS;
use crate::formats::losses::{NetFeature, Written};
use crate::net::{ArcKind, Net, Time};

/// A delay becomes the lower bound of an interval with no upper one: a scheduler may always wait.
pub fn write(net: &Net) -> Written {
    let unit = Time::from_f64(1.0).0;
    let is_whole = |scale: &i64| net.transitions.iter().all(|transition| transition.delay.0 % (unit / scale) == 0);
    let scale = (0..6).map(|digits| 10_i64.pow(digits)).find(is_whole).unwrap_or(unit);
    let mut text = if scale > 1 { format!("{TIME_SCALE}{scale}\n") } else { String::new() };
    text += &format!("net {}\n", name(&net.name));
    for place in &net.places {
        text += &format!("pl {} ({})\n", labelled(&place.id, place.label.as_deref()), place.tokens);
    }
    let mut sides: FxHashMap<&str, [String; 2]> = net.transitions.iter().map(|it| (&*it.id, <_>::default())).collect();
    for arc in &net.arcs {
        let is_output = sides.contains_key(arc.from.as_str());
        let (transition, place) = if is_output { (&arc.from, &arc.to) } else { (&arc.to, &arc.from) };
        let weight = match (arc.kind, arc.weight) {
            (ArcKind::Inhibitor, weight) => format!("?-{weight}"),
            (ArcKind::Normal, 1) => String::new(),
            (ArcKind::Normal, weight) => format!("*{weight}"),
        };
        sides.entry(transition).or_default()[usize::from(is_output)] += &format!(" {}{weight}", name(place));
    }
    for transition in &net.transitions {
        let [inputs, outputs] = sides.remove(transition.id.as_str()).unwrap_or_default();
        let (head, lower) =
            (labelled(&transition.id, transition.label.as_deref()), transition.delay.0 / (unit / scale));
        text += &format!("tr {head} [{lower},w[{inputs} ->{outputs}\n");
    }
    let mut written = Written::new(text).losing(net, &LOST, "TINA's format loses", "");
    if scale > 1 {
        written.losses.push(format!("TINA knows whole times only, so all delays were multiplied by {scale}."));
    }
    written
}

const LOST: [NetFeature; 10] = {
    use NetFeature::*;
    [Control, Capacities, DueDates, Target, Rules, Groups, Layout, Notes, Lesson, Variants]
};

fn labelled(id: &str, label: Option<&str>) -> String {
    label.map_or_else(|| name(id), |label| format!("{} : {}", name(id), name(label)))
}

fn name(text: &str) -> String {
    let is_plain = text.chars().all(|letter| letter.is_ascii_alphanumeric() || matches!(letter, '_' | '\''));
    if is_plain && !text.is_empty() && !KEYWORDS.contains(&text) {
        return text.to_owned();
    }
    let escaped = text.replace('\\', "\\\\").replace('{', "\\{").replace('}', "\\}");
    format!("{{{}}}", escaped.replace(char::is_control, " "))
}
