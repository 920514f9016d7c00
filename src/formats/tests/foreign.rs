use super::*;
use crate::analysis::space::Survey;
use crate::formats::use_mean_delays;
use crate::net::Point;
use crate::testing::shared;
use crate::timed::Model;

fn pnml(content: &str) -> String {
    format!("<pnml><net id='n'><place id='p'/><transition id='t'/>{content}</net></pnml>")
}

#[test]
fn pnml_keeps_pages_references_and_the_final_marking() {
    let imported = open(fixture("press.pnml"));
    let net = &imported.net;
    assert_eq!(outline(net), "raw=4 pressed=0 done=0; press@3: 2*raw -> pressed; pack@0: pressed !raw -> done");
    assert_eq!((net.name.as_str(), net.places[0].name()), ("Press line", "Pièces & blanks"));
    assert_eq!(format!("{:?}", net.target), r#"{"done": 2, "pressed": 0, "raw": 0}"#);
    assert_eq!(net.arcs[0].bends, [Point::new(160.0, 40.0)]);
    assert_eq!((&net.places[1].copies[..], net.arcs[2].copy), (&[Point::new(80.0, 260.0)][..], 1));
    assert_notes(&imported, &["Upper time bounds were dropped"]);
}

#[test]
fn pnml_dialects_give_weights_and_kinds_of_arcs() {
    let dialects = [
        ("<toolspecific tool='Petri.NET'><weight>3</weight></toolspecific>", "3*p ->"),
        ("<inscription><text>1<!-- ten -->0</text></inscription>", "10*p ->"),
        ("<arctype><text>inhibitor</text></arctype>", "!p ->"),
        ("<type><text>biflow</text></type>", "p -> p"),
        ("<name><text>7</text></name><arctype><text>normal</text></arctype>", "p ->"),
    ];
    for (label, arcs) in dialects {
        let net = open(pnml(&format!("<arc source='p' target='t'>{label}</arc>"))).net;
        assert_eq!(outline(&net), format!("p=0; t@0: {arcs}"));
    }
    let parallel = open(pnml("<arc source='p' target='t'/><arc source='p' target='t'/><unheard-of/>"));
    assert_eq!(outline(&parallel.net), "p=0; t@0: 2*p ->");
    assert_notes(&parallel, &["Parallel arcs", "ignored: “unheard-of”"]);
}

#[test]
fn a_subprocess_page_stands_for_its_transition() {
    let page = "<page id='t'><net><place id='p'/><transition id='inner'/><arc source='p' target='inner'/></net></page>";
    assert_eq!(outline(&open(pnml(&format!("<arc source='p' target='t'/>{page}"))).net), "p=0; inner@0: p ->");
}

#[test]
fn pipe_rates_are_uncontrollable_until_the_user_takes_their_means() {
    let mut imported = open(fixture("pipe.xml"));
    assert_eq!(outline(&imported.net), "P0=2/3 P1=0; serve~0.25: 2*P0 -> P1; leave@0: !P0 P1 ->");
    assert_eq!(imported.net.arcs[0].bends, [Point::new(135.0, 20.0)]);
    assert_eq!(imported.net.annotations[0].text, "A queue of three");
    assert_notes(&imported, &["became uncontrollable", "Priorities and firing weights were dropped: “leave”"]);
    use_mean_delays(&mut imported.net, &imported.exponential);
    assert_eq!(outline(&imported.net), "P0=2/3 P1=0; serve@4: 2*P0 -> P1; leave@0: !P0 P1 ->");
}

#[test]
fn tapaal_joins_components_at_their_shared_places() {
    let imported = open(fixture("oven.tapn"));
    let expected = "dough=2 oven=1 bread=0 guard=0; T0@6: 2*dough oven -> 2*bread oven; T0_2~: !3*guard oven ->";
    assert_eq!(outline(&imported.net), expected);
    assert_eq!((imported.net.places[1].copies.len(), imported.net.transitions[1].name()), (1, "T0"));
    assert_notes(&imported, &["invariants", "Token ages", "Inactive components were dropped: “Spare”"]);
    let engine = open(fixture("engine.xml"));
    assert_eq!(outline(&engine.net), "start=3 end=0 count=0; carry@4: !4*count start -> 2*count end");
    assert_notes(&engine, &["Open lower bounds"]);
}

#[test]
fn tina_declarations_add_up() {
    let imported = open(fixture("lift.net"));
    let expected =
        "low=4 power=1 alarm=0 top floor=0; up@3: !1000*alarm 2*low power -> power top floor; ring@0: -> alarm";
    assert_eq!(outline(&imported.net), expected);
    assert_eq!((imported.net.transitions[0].name(), imported.net.notes.as_str()), ("go up", "Two\nlines"));
    assert_notes(&imported, &["Priorities", "Test arcs"]);
    assert_eq!(outline(&open("tr t p p?3 -> q").net), "p=0 q=0; t@0: 3*p -> 2*p q");
}

#[test]
fn a_tina_drawing_keeps_its_curves_and_labels() {
    let net = open(fixture("lift.ndr")).net;
    assert_eq!(outline(&net), "p0=2 top floor=0; up@3: 2*p0 -> top floor; t1@1: !p0 top floor ->");
    assert_eq!((net.places[0].name(), net.transitions[1].name()), ("ground floor", "down"));
    assert_eq!(Vec::from_iter(net.arcs[1].bends.iter().map(|bend| bend.y.round())), [10.0, 10.0]);
}

#[test]
fn greatspn_expressions_are_computed() {
    let imported = open(fixture("kettle.PNPRO"));
    assert_eq!(
        outline(&imported.net),
        "cold=6 hot=0; boil@1.5: 3*cold -> hot; cool~0.125: hot ->; pour@0: !cold hot ->"
    );
    assert_notes(&imported, &["Cups = 3", "Priorities"]);
}

#[test]
fn lola_keeps_the_names_of_places_and_transitions_apart() {
    let imported = open(fixture("door.lola"));
    assert_eq!(outline(&imported.net), "shut=1 open=0 key.1=2; open_2@0: 2*key.1 shut -> open; cut@0: -> key.1");
    assert_notes(&imported, &["SAFE", "Fairness"]);
}

#[test]
fn what_cannot_be_represented_is_refused_by_name() {
    let changes = [
        ("press.pnml", "grammar/ptnet", "grammar/symmetricnet", "coloured tokens"),
        ("press.pnml", "<inscription><text/></inscription>", "<hlinscription/>", "coloured tokens"),
        ("press.pnml", "\"inhibitor\"", "\"reset\"", "Line 28, arc “a5”: this net has reset arcs"),
        ("press.pnml", "\"inhibitor\"", "\"transfer\"", "arcs of the kind “transfer”"),
        ("press.pnml", "id=\"pack\"", "id=\"pack\" guard=\"x &gt; 1\"", "guards"),
        ("pipe.xml", "Default,2</value></inscription>", "Default,0,Red,1</value></inscription>", "coloured tokens"),
        ("pipe.xml", "Default,2</value></inscription>", "Default,#(P0)</value></inscription>", "not a fixed whole"),
        ("oven.tapn", "isColored=\"false\"", "isColored=\"true\"", "coloured tokens"),
        ("kettle.PNPRO", "name=\"hot\"", "name=\"hot\" domain=\"C\"", "coloured tokens"),
        ("kettle.PNPRO", "name=\"hot\"", "name=\"hot\" type=\"CONTINUOUS\"", "continuous places"),
        ("kettle.PNPRO", "mult=\"Cups\"", "mult=\"#cold\"", "depend on the marking"),
        ("kettle.PNPRO", "last-binding=\"3\"", "", "“2*Cups” is not a fixed whole number"),
        ("lift.net", "power?1", "power!1", "Line 2: this net has stopwatch arcs"),
        ("door.lola", "key.1;", "key.1 : teeth;", "coloured tokens"),
    ];
    for (name, old, new, words) in changes {
        assert_refused(fixture(name).replacen(old, new, 1), words);
    }
}

#[test]
#[ignore = "needs PETRIPILOT_SHARED"]
fn the_files_of_other_tools_give_their_true_counts() {
    let manifest = csv::ReaderBuilder::new().delimiter(b'\t').from_path(shared("foreign/MANIFEST.tsv")).unwrap();
    let rows: Vec<_> = manifest.into_records().map(Result::unwrap).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let (name, bytes) = (&row[0], std::fs::read(shared(&format!("foreign/{}", &row[0]))).unwrap());
        if name.starts_with("refuse-") {
            assert_refused(bytes, if name.contains("reset") { "reset arcs" } else { "coloured tokens" });
            continue;
        }
        let net = open(bytes).net;
        let tokens = net.places.iter().map(|place| place.tokens as usize).sum();
        let weights = net.arcs.iter().map(|arc| arc.weight as usize).sum();
        let counts = [net.places.len(), net.transitions.len(), net.arcs.len(), tokens, weights];
        assert_eq!(counts, [5, 6, 7, 8, 9].map(|column| row[column].parse::<usize>().unwrap()), "{name}");
        assert_eq!(open(crate::formats::pnml::write(&net).text).net, net, "{name}");
        if !row[10].is_empty() {
            let model = Model::compile(&net).unwrap();
            let census = Survey::new(&model, 5_000_000, None, &mut drop).unwrap().census();
            assert_eq!(census.markings.to_string(), &row[10], "{name}");
        }
    }
}
