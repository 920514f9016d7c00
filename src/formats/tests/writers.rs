use super::*;
use crate::formats::link::{self, Opening};
use crate::formats::{dot, pnml, tina};
use crate::net::{Annotation, Point, Time};
use crate::schedule::{Method, Objective, Options};
use crate::testing::{random_net, sketch};

const TEXTS: [&str; 14] = [
    "<b>",
    "a & b",
    "50%_x",
    "=1+1",
    "机器",
    "{\\}",
    "\"']]>",
    " padded ",
    "tr",
    "node",
    "7",
    "two\r\nlines",
    "\u{1}\u{ffff}",
    "",
];
/// The first of `TEXTS`, which hold no control characters and are not empty.
const PRINTABLE: usize = 11;

/// A random net with every field in use, and names out of the first `texts` of `TEXTS`.
fn decorated(seed: u64, texts: usize) -> Net {
    let (mut net, mut random) = (random_net(seed), fastrand::Rng::with_seed(seed));
    let mut dice = random.fork();
    let mut maybe_text = || dice.bool().then(|| TEXTS[dice.usize(..texts)].to_owned());
    let mut point = || Point::new(random.f64() * 900.0 - 100.0, random.f64() * 1e-3);
    for old in Vec::from_iter(net.nodes().map(|node| net.id(node).to_owned())) {
        let Some(new) = maybe_text().filter(|new| !new.is_empty() && net.find(new).is_none()) else { continue };
        let nodes = net.places.iter_mut().map(|it| &mut it.id).chain(net.transitions.iter_mut().map(|it| &mut it.id));
        let ids = nodes.chain(net.arcs.iter_mut().flat_map(|arc| [&mut arc.from, &mut arc.to]));
        ids.filter(|id| **id == old).for_each(|id| id.clone_from(&new));
        let target = net.target.remove(&old);
        net.target.extend(target.map(|tokens| (new, tokens)));
    }
    for place in &mut net.places {
        (place.label, place.position, place.copies) = (maybe_text(), Some(point()), vec![point()]);
        place.due = (place.tokens == 0).then_some(Time(seed as i64 * 250_001));
    }
    for transition in &mut net.transitions {
        (transition.label, transition.group, transition.label_offset) = (maybe_text(), maybe_text(), Some(point()));
        transition.delay = Time(transition.delay.0 + [0, 500_000, 1][seed as usize % 3]);
    }
    for (index, arc) in net.arcs.iter_mut().enumerate() {
        (arc.copy, arc.bends) = (index % 2, Vec::from_iter((0..index % 3).map(|_| point())));
    }
    [net.name, net.notes, net.time_unit] = [(); 3].map(|()| maybe_text().unwrap_or_default());
    net.annotations.extend(maybe_text().map(|text| Annotation { text, position: point() }));
    net
}

#[test]
fn pnml_comes_back_unchanged() {
    let whole = open(fixture("../net-version-1.json")).net;
    for net in (0..300).map(|seed| decorated(seed, TEXTS.len())).chain([whole, Net::default()]) {
        for write in [pnml::write, pnml::write_strict] {
            let back = open(write(&net).text);
            assert_eq!((&back.net, back.warnings), (&net, vec![]));
        }
    }
}

#[test]
fn strict_pnml_uses_only_the_elements_and_ids_of_the_standard() {
    let standard =
        "pnml net page place transition arc name text graphics position initialMarking inscription toolspecific";
    for seed in 0..30 {
        let text = pnml::write_strict(&decorated(seed, TEXTS.len())).text;
        let (document, mut ids) = (roxmltree::Document::parse(&text).unwrap(), std::collections::HashSet::new());
        for element in document.descendants().filter(|node| node.is_element()) {
            let is_private = element.parent().unwrap().has_tag_name("toolspecific");
            assert!(is_private || standard.split(' ').any(|name| element.has_tag_name(name)));
            let is_name = |id: &str| id.starts_with(char::is_alphabetic) && !id.contains([' ', '<', '%', '=']);
            assert!(element.attribute("id").is_none_or(|id| is_name(id) && ids.insert(id)));
        }
    }
}

#[test]
fn pnml_tells_other_tools_of_inhibitors_and_a_whole_target() {
    let as_others_read = |net: &Net| {
        let written = pnml::write(net);
        assert!(!written.text.contains("<text></text>"), "an empty name");
        (open(written.text.replace("tool=\"PetriPilot\"", "tool=\"unknown\"")).net, written)
    };
    let mut net = sketch("a=2; go: a !b -> b; target a=1 b=1");
    net.places[0].label = Some(" ".into());
    let (back, written) = as_others_read(&net);
    assert_eq!((outline(&back), &back.target, written.losses), (outline(&net), &net.target, vec![]));
    assert!(written.text.contains(r#" type="inhibitor"><arctype><text>inhibitor</text></arctype>"#));
    net.target.remove("a");
    let (back, written) = as_others_read(&net);
    assert!(back.target.is_empty() && written.losses.concat().contains("will miss the target"));
}

#[test]
fn tina_comes_back_with_all_that_it_does_not_say_it_loses() {
    for mut net in (0..300).map(|seed| decorated(seed, PRINTABLE)) {
        let written = tina::write(&net);
        let back = open(&written.text).net;
        let said = |words| written.losses.concat().contains(words);
        assert_eq!(said("capacities"), net.places.iter().any(|place| place.capacity.is_some()));
        assert_eq!(said("uncontrollable"), net.transitions.iter().any(|transition| !transition.controllable));
        assert!(!written.text.contains('.'), "TINA knows whole numbers only");
        net.places.iter_mut().for_each(|place| place.capacity = None);
        net.transitions.iter_mut().for_each(|transition| transition.controllable = true);
        assert_eq!(outline(&back), outline(&net));
        assert!(net.nodes().all(|node| back.name_of(node) == net.name_of(node)));
    }
}

#[test]
fn dot_quotes_every_name() {
    let mut net = sketch("a=2; go@1.5: 2*a !b -> b");
    net.places[0].label = Some("<b> \"x\" & \\N".into());
    let text = dot::write(&net).text;
    assert!(text.contains(r#""a" [shape=ellipse, label="<b> \"x\" &amp; \\N\n● 2"];"#), "{text}");
    assert!(text.contains(r#""a" -> "go" [label="2"];"#) && text.contains(r#""b" -> "go" [arrowhead=odot];"#));
}

fn shared_options() -> Options {
    let time_horizon = Some(Time::from_f64(2.5));
    let (method, horizon, max_risk) = (Method::Best, Some(5), Some(0.25));
    Options {
        method,
        objective: Objective::Makespan,
        horizon,
        time_horizon,
        robust: true,
        max_risk,
        time_limit: 3.0,
        seed: u64::MAX,
        threads: 2,
    }
}

#[test]
fn a_link_carries_the_net_and_the_options() {
    for seed in 0..50 {
        let (net, opening) = (decorated(seed, TEXTS.len()), Opening { run: seed % 2 == 0, read_only: seed % 3 == 0 });
        let options = Options { objective: Objective::Lateness, ..shared_options() };
        let address = format!("https://example.org/page/{}", opening.fragment(&link::pack(&net, &options, None)));
        let back = open(&address);
        assert_eq!((back.net, back.options, Opening::of(&address)), (net, Some(options), Some(opening)));
    }
}

#[test]
fn a_link_of_version_1_opens_and_says_when_it_is_cut_off() {
    let link = fixture("link-version-1.txt");
    let opened = open(&link);
    assert_eq!(outline(&opened.net), "raw=2 done=0; press@2.5: raw -> done");
    assert_eq!(opened.options, Some(shared_options()));
    for end in link.find('=').unwrap() + 1..link.trim_end().len() {
        assert_refused(&link[..end], "cut off");
    }
    assert_refused(link.replace("petripilot=1", "petripilot=2"), "version 2");
}
