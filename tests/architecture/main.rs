//! Keeps the code to what docs/architecture.md states.

mod circles;
mod imports;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use circles::circles;
use imports::Crate;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Each with its path from `src`, and its text.
fn sources(folder: &Path) -> Vec<(String, String)> {
    let Ok(entries) = fs::read_dir(Path::new(ROOT).join("src").join(folder)) else {
        let text = fs::read_to_string(Path::new(ROOT).join("src").join(folder)).unwrap();
        return vec![(folder.to_str().unwrap().replace('\\', "/"), text)];
    };
    entries.flat_map(|entry| sources(&folder.join(entry.unwrap().file_name()))).collect()
}

fn library() -> Crate {
    let is_part = |path: &str| path.ends_with(".rs") && !path.starts_with("bin/") && !path.starts_with("testing/");
    let files: Vec<_> = sources(Path::new("")).into_iter().filter(|file| is_part(&file.0)).collect();
    Crate::read(files.iter().map(|(path, text)| (path.as_str(), text.as_str())))
}

#[test]
fn imports_point_down_the_table_of_layers() {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let layers: Vec<&str> =
        page.lines().filter_map(|line| line.strip_prefix("| `src/")?.split(['`', '.']).next()).collect();
    let level =
        |name: &String| layers.iter().position(|layer| layer == name).unwrap_or_else(|| panic!("{name} is not listed"));
    let imports = library().imports();
    assert!(imports.len() > 500);
    for (from, to) in imports.iter().filter(|(from, to)| !from.is_empty() && !to.is_empty()) {
        assert!(level(&from[0]) <= level(&to[0]), "{} uses {}", from.join("::"), to.join("::"));
    }
}

#[test]
fn imports_have_no_circle_at_any_level_of_folders() {
    let found = circles(&library().imports());
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn only_the_edge_knows_of_the_browser_and_the_file_system() {
    let may_use = |path: &str, layers: &[&str]| layers.iter().any(|layer| path.starts_with(layer));
    for (path, text) in sources(Path::new("")).iter().filter(|file| !file.0.contains("test")) {
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let uses_browser =
            ["yew::", "web_sys::", "js_sys::", "gloo::", "wasm_bindgen"].iter().any(|name| code.contains(name));
        assert!(
            !uses_browser || may_use(path, &["ui/", "wire", "bin/", "formats/decode.rs"]),
            "{path} uses the browser"
        );
        assert!(!code.contains("std::fs") || may_use(path, &["cli/", "bin/"]), "{path} uses files");
    }
}

/// The library's own types mirror the engine's on purpose.
#[test]
fn a_type_that_leaves_its_file_has_a_name_of_its_own() {
    let mut homes = BTreeMap::new();
    for (path, text) in
        sources(Path::new("")).iter().filter(|file| !file.0.contains("test") && !file.0.starts_with("api/"))
    {
        for line in text.lines().filter(|line| line.starts_with("pub")) {
            let mut words =
                line.split([' ', '<', '(', ';', ':']).skip_while(|word| *word == "pub" || word.ends_with(')'));
            if let (Some("struct" | "enum" | "trait" | "type"), Some(name)) = (words.next(), words.next()) {
                assert_eq!(homes.insert(name.to_owned(), path.clone()), None, "{name} in {path}");
            }
        }
    }
    assert!(homes.len() > 300);
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let found = |files: &[(&str, &str)]| circles(&Crate::read(files.iter().copied()).imports());
    let with = |first: &str| {
        found(&[
            ("lib.rs", "mod top;"),
            ("top/mod.rs", "mod a; mod b; pub use b::{deep::B as Renamed}; pub struct Own(a::A);"),
            ("top/a.rs", first),
            ("top/b/mod.rs", "pub mod deep;"),
            ("top/b/deep.rs", "use super::super::a::A;"),
        ])
    };
    for back in [
        "use super::b::deep::B;",
        "use crate::{other, top::{b::{self, deep}}};",
        "use super::Renamed;",
        "fn f<'a>(x: &'a char) { html! { <crate::top::b::C c={'\"'} /> } }",
        "mod inner { use super::super::b::*; }",
    ] {
        assert_eq!(with(back), ["in src/top: a → b → a"], "{back}");
    }
    assert!(with("use super::Own;").contains(&"in src/top: a → mod.rs → a".into()));
    for harmless in [
        "// use super::b;\nconst T: &str = r#\"\" super::b::B \"#; const U: &str = \"\\\" super::b::B\";",
        "#[cfg(test)] mod tests { use super::super::b::deep; } pub(super) struct A;",
    ] {
        assert_eq!(with(harmless), [""; 0], "{harmless}");
    }
}
