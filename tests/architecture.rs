//! Keeps the code to the order of layers that docs/architecture.md states.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

#[test]
fn imports_point_down_the_table_of_layers() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let layers: Vec<&str> = page.lines().filter_map(|line| line.strip_prefix("| `src/")?.split('`').next()).collect();
    for entry in fs::read_dir(root.join("src")).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if name == "lib.rs" || name == "testing" {
            continue;
        }
        let level = layers.iter().position(|layer| *layer == name).unwrap_or_else(|| panic!("{name} is not listed"));
        for file in sources(&entry.path()) {
            let text = fs::read_to_string(&file).unwrap();
            for above in &layers[..level] {
                let import = format!("crate::{}", above.trim_end_matches(".rs"));
                assert!(!text.contains(&import), "{} uses {import}", file.display());
            }
        }
    }
}
