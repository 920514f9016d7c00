//! Files as people really save them.

use super::*;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn encodings_and_line_endings_change_nothing() {
    for (name, text) in fixtures() {
        let marked = format!("\u{feff}{text}");
        let saved = [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("\n\n{text}\n\n\u{1a}").into_bytes(),
            text.trim_end().into(),
            format!("```text\n{text}```\n").into_bytes(),
        ];
        for (number, bytes) in saved.iter().enumerate() {
            assert_eq!(open(bytes).net, open(&text).net, "{name}, way {number}");
        }
    }
}

#[test]
fn windows_1252_is_assumed_and_said() {
    let imported = open(b"job;step;machine;time\nA;1;S\xe4ge \x80;2");
    assert!(imported.net.places.iter().any(|place| place.name() == "Säge €"));
    assert_notes(&imported, &["Line 2 is not UTF-8, so the file was read as Windows-1252"]);
}

#[test]
fn a_declared_encoding_is_followed() {
    let named = |encoding: &str, name: &[u8]| {
        let head = format!("<?xml version='1.0' encoding='{encoding}'?><pnml><net><name><text>");
        [head.as_bytes(), name, b"</text></name></net></pnml>"].concat()
    };
    let names: [(&str, &[u8], &str); 4] = [
        ("ISO-8859-1", b"\xe9", "é"),
        ("ISO-8859-2", b"\xb3", "ł"),
        ("GB2312", b"\xbb\xfa\xc6\xf7", "机器"),
        ("UTF-16", "é".as_bytes(), "é"),
    ];
    for (encoding, bytes, name) in names {
        assert_eq!(open(named(encoding, bytes)).net.name, name);
    }
    assert_refused(named("EBCDIC-9", b"\xe9"), "“EBCDIC-9”");
}

#[test]
fn a_net_file_may_have_comment_lines() {
    let text = fixture("../net-version-1.json");
    assert_eq!(open(format!("// Ours\n{}", text.replacen('\n', "\n  # checked\n", 1))).net, open(&text).net);
}

#[test]
fn names_that_look_alike_are_pointed_out() {
    for other in ["SÄGE", "Säge.", "Sa\u{308}ge", "Ｓäｇｅ"] {
        let table = format!("job,step,machine,time\nA,1,Säge,1\nA,2,{other},1\n");
        assert_notes(&open(table), &[&format!("of its own: “{other}”")]);
    }
}
