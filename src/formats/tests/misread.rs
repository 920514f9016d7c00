//! Dialects that look like something else, and what must never pass as a default.

use super::*;
use crate::analysis::space::Survey;
use crate::timed::Model;

fn dialect(name: &str) -> String {
    fixture(&format!("../misread/{name}"))
}

fn pnml(place: &str, arc: &str) -> String {
    format!(
        "<pnml><net><page><place id='p'{place}</place><transition id='t'/>\n<arc source='p' target='t'{arc}</arc></page></net></pnml>"
    )
}

#[test]
fn each_dialect_gives_its_counts_markings_and_rates() {
    let expected: serde_json::Map<_, _> = serde_json::from_str(&dialect("expected.json")).unwrap();
    assert_eq!(expected.len(), 10);
    for (name, expected) in expected {
        let net = open(dialect(&name)).net;
        let counts = serde_json::json!({
            "places": net.places.len(), "transitions": net.transitions.len(), "arcs": net.arcs.len(),
            "tokens": net.places.iter().map(|place| place.tokens).sum::<u32>(),
            "uncontrollable": net.transitions.iter().filter(|it| !it.controllable).count(),
        });
        assert_eq!(counts, expected["check"], "{name}");
        let model = Model::compile(&net).unwrap();
        assert_eq!(
            expected["markings"],
            Survey::new(&model, 1000, None, &mut drop).unwrap().census().markings,
            "{name}"
        );
        for (label, rate) in expected["rates"].as_object().into_iter().flatten() {
            assert_eq!(net.transitions.iter().find(|it| it.name() == label).unwrap().rate, rate.as_f64(), "{label}");
        }
    }
    assert_eq!(open(dialect("module-saw.pnml")).net.target["shelves"], 2);
}

#[test]
fn without_proms_own_block_a_parameter_is_a_rate_and_that_is_said() {
    let prom = dialect("prom-mean-kiln.pnml");
    assert_eq!(open(&prom).net.time_unit, "minutes");
    let pm4py = open(prom.replacen("StochasticPetriNet", "ProM", 1));
    assert_eq!(pm4py.net.transitions[1].rate, Some(20.0));
    assert_notes(&pm4py, &["assumed to be rates"]);
}

#[test]
fn infinite_servers_have_a_rate_for_each_token() {
    let per_token = |text: String| open(text).net.transitions[0].per_token;
    let greatspn = |servers| dialect("greatspn-110-crates.PNPRO").replacen("nservers=\"1\"", servers, 1);
    let found = ["nservers='1'", "nservers='3'", "nservers='Infinite'", ""].map(|servers| per_token(greatspn(servers)));
    assert_eq!(found, [false, false, true, true]);
    let pipe = |servers: bool| {
        let labels =
            format!("<timed><value>true</value></timed><infiniteServer><value>{servers}</value></infiniteServer>");
        format!("<pnml><net><transition id='t'>{labels}</transition></net></pnml>")
    };
    assert_eq!([false, true].map(|servers| per_token(pipe(servers))), [false, true]);
}

#[test]
fn markings_weights_and_kinds_are_read_under_any_of_their_names() {
    let ways = [
        (" initialMarking='3'>", " weight='2'>", "p=3; t@0: 2*p ->"),
        ("><marking><value>3</value></marking>", "><annotation><value>2</value></annotation>", "p=3; t@0: 2*p ->"),
        ("><initialMarking><graphics/><text/></initialMarking>", " kind='INHIBITOR'>", "p=0; t@0: !p ->"),
        (">", " inhibitor='true' inscription='4'>", "p=0; t@0: !4*p ->"),
        (">", "><inscription><test><variable>x</variable></test></inscription>", "p=0; t@0: p -> p"),
    ];
    for (place, arc, expected) in ways {
        assert_eq!(outline(&open(pnml(place, arc)).net), expected);
    }
}

#[test]
fn what_is_present_and_not_understood_is_an_error() {
    for (place, arc, words) in [
        ("><initialMarking><count>3</count></initialMarking>", ">", "the marking is written with “count”"),
        ("><initialMarking count='3'/>", ">", "the marking is written with “count”"),
        ("><initialMarking><token><value>3</value></token></initialMarking>", ">", "written with “token”"),
        (" tokens='2'><initialMarking><text>3</text></initialMarking>", ">", "given twice"),
        (">", "><inscription><amount>2</amount></inscription>", "Line 2, arc: the weight is written with “amount”"),
        (">", "><inscription><flush>x</flush></inscription>", "reset arcs"),
        (">", "><type><blocking/></type>", "the kind of arc is written with “blocking”"),
        (">", "></arc><drainArc source='p' target='t'/><arc source='t' target='p'>", "the kind “drainArc”"),
    ] {
        assert_refused(pnml(place, arc), words);
    }
    let guard = "<transition id='lift'><guard><expression>x != y</expression></guard></transition>";
    for (name, old, new, words) in [
        ("snakes-marking-dock.pnml", "<token/>", "<object type='int'>1</object>", "coloured tokens"),
        ("snakes-marking-dock.pnml", "<transition id=\"lift\"/>", guard, "guards"),
        ("snakes-inhibitor-booth.pnml", "True", "x &gt; 1", "with a condition"),
        ("tapaal-player-press.pnml", "<value>1", "<value>2", "the player “2”"),
        ("module-saw.pnml", "</ports>", "<port><input id='order'/></port></ports>", "interface to other modules"),
        ("greatspn-100-oven.PNPRO", "multiplicity=\"2\"", "multiplicity=\"two\"", "the weight “two”"),
        ("../formats/engine.xml", "<inhibitorArc", "<resetArc", "reset arcs"),
    ] {
        assert_refused(dialect(name).replacen(old, new, 1), words);
    }
}

#[test]
fn two_lola_comments_on_one_line_are_one_unless_the_net_needs_what_is_between() {
    let needed = open("PLACE a, {first} b, {second} c; \nMARKING b: 2;");
    assert_eq!((outline(&needed.net).as_str(), needed.warnings.len()), ("a=0 b=2 c=0", 0));
    let swallowed = open("PLACE a, b;\nMARKING a, {first} b: 2 {second};");
    assert_eq!(outline(&swallowed.net), "a=1 b=0");
    assert_notes(&swallowed, &["between two comments"]);
}
