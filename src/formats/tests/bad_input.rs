use base64::Engine;

use super::*;
use crate::net::{limits, validate};

#[test]
fn empty_binary_and_wrong_kind_files_say_what_they_are() {
    assert_refused(" \n", "empty");
    assert_refused(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary");
    assert_refused(b"PK\x03\x04\x14\0", "workbook is damaged");
    assert_refused("<svg><g/></svg>", "“svg”, not a Petri net");
    assert_refused("{\"name\": \"left-pad\"}", "not a PetriPilot net");
    assert_refused("Dear all,\nthe meeting is at 10.\n", "not recognised");
}

#[test]
fn a_file_that_is_cut_off_is_refused() {
    // In these formats, any first lines are a whole net too.
    let open_ended = ["lift.net", "door.lola", "routing.csv"];
    for (name, text) in fixtures().iter().filter(|(name, _)| !open_ended.contains(&name.as_str())) {
        let last_word = text.trim_end().rfind([' ', '<', '}']).unwrap_or(text.len() / 2);
        for end in 0..last_word.min(text.trim_end().len() - 6) {
            assert!(read(&text.as_bytes()[..end], &ReadOptions::default()).is_err(), "{name} up to {end}");
        }
    }
    assert_refused("tr t1 p1 p", "cut off");
    assert_refused("PLACE a; MARKING a; TRANSITION t CONSUME a", "cut off");
    assert_refused(&fixture("press.pnml")[..400], "cut off");
}

#[test]
fn broken_structure_names_its_element() {
    let pnml = |content: &str| format!("<pnml><net>\n<place id='p'/><transition id='t'/>\n{content}</net></pnml>");
    assert_refused(pnml("<arc id='a' source='p' target='x'/>"), "Line 3, arc “a”: there is no node “x”");
    assert_refused(pnml("<arc source='p' target='p'/>"), "joins two places");
    assert_refused(pnml("<place id='t'/>"), "duplicate id");
    assert_refused(pnml("<referencePlace id='a' ref='b'/><referencePlace id='b' ref='a'/>"), "circle");
    assert_refused(pnml("<place id='q'><initialMarking><text>1.5</text></initialMarking></place>"), "“1.5”");
    assert_refused(pnml("<place id='q'><initialMarking><text>-1</text></initialMarking></place>"), "“-1”");
}

#[test]
fn entities_are_never_expanded_or_fetched() {
    for entity in ["'many' ", "SYSTEM 'other.txt'"] {
        assert_refused(format!("<!DOCTYPE pnml [<!ENTITY e {entity}>]><pnml><net id='&e;'/></pnml>"), "entities");
    }
    assert!(open("<!DOCTYPE pnml SYSTEM 'pnml.dtd'><pnml><net/></pnml>").net.places.is_empty());
}

#[test]
fn the_limits_hold_in_every_format() {
    let nodes = |each: &dyn Fn(usize) -> String| (0..=limits::NODES).map(each).collect::<String>();
    let too_many_nodes = [
        format!("<pnml><net>{}</net></pnml>", nodes(&|n| format!("<place id='p{n}'/>"))),
        format!("<pnml><net>{}</net></pnml>", nodes(&|n| format!("<place id='p{n}' initialMarking='0'/>"))),
        format!("<project><gspn><nodes>{}</nodes></gspn></project>", nodes(&|n| format!("<place name='p{n}'/>"))),
        nodes(&|n| format!("pl p{n}\n")),
        nodes(&|n| format!("p 0 0 p{n} 0 n\n")),
        format!("PLACE {};", nodes(&|n| format!("p{n},"))),
        format!("job,step,machine,time\n{}", nodes(&|n| format!("J,{n},M,1\n"))),
        format!("1 1\n{}\n", "0 1 ".repeat(limits::NODES)),
    ];
    too_many_nodes.iter().for_each(|text| assert_refused(text, "limit of 50,000"));
    assert_refused(format!("tr t {} ->", "p ".repeat(limits::ARCS + 1)), "limit of 500,000");
    assert_refused(format!("tr {} {} ->", "t".repeat(100_000), "p ".repeat(400)), "limit of 32 MB");
    assert_refused(vec![b' '; limits::FILE_BYTES + 1], "limit of 32 MB");
    assert_refused(format!("<pnml>{}", "<page>".repeat(100_000)), "limit of 100");
    for text in ["pl p (1001M)", "tr t [1000000001,w[", "tr t p*1G p ->", "1 1\n0 1000000001\n"] {
        assert_refused(text, "limit of 1,000,000,000");
    }
    let bomb = miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; limits::FILE_BYTES + 1], 1);
    let link = format!("#petripilot=1&net={}", base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(bomb));
    assert_refused(link, "limit of 32 MB");
}

#[test]
fn a_mutated_file_gives_a_valid_net_or_an_error() {
    const PIECES: [&str; 16] = [
        "-1",
        "1e999",
        "NaN",
        "99999999999",
        "0",
        "机",
        "\"",
        "<",
        "{",
        "}",
        "\\",
        ",",
        "\n",
        "[",
        "<!--",
        "<!DOCTYPE ",
    ];
    let own = crate::formats::pnml::write(&open(fixture("../net-version-1.json")).net).text;
    for (text, seed) in fixtures().into_iter().map(|fixture| fixture.1).chain([own]).zip(0..) {
        let mut random = fastrand::Rng::with_seed(seed);
        for _ in 0..800 {
            let mut bytes = text.clone().into_bytes();
            for _ in 0..random.usize(1..4) {
                let start = random.usize(..=bytes.len());
                let end = (start + random.usize(..12)).min(bytes.len());
                let elsewhere = text.bytes().skip(random.usize(..text.len())).take(random.usize(..80)).collect();
                let ways = [Vec::new(), vec![random.u8(..)], PIECES[random.usize(..PIECES.len())].into(), elsewhere];
                bytes.splice(start..end, ways[random.usize(..ways.len())].clone());
            }
            if let Ok(imported) = read(&bytes, &ReadOptions { no_buffers: random.bool(), ..ReadOptions::default() }) {
                assert_eq!(validate(&imported.net), Ok(()), "{}", String::from_utf8_lossy(&bytes));
            }
        }
    }
}
