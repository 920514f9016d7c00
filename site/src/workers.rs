//! Writes the two workers' scripts: each is the bindings of its code, and then `worker-start.js`.

use std::path::Path;
use std::{fs, io};

use crate::files::{list, read};

pub fn write(project: &Path, site: &Path) -> io::Result<()> {
    let start = read(&project.join("static/browser/worker-start.js"))?;
    let page = list(site)?.into_iter().find(|name| name.starts_with("page") && name.ends_with(".js"));
    let page = page.ok_or_else(|| io::Error::other("Trunk has written no script for the page"))?;
    fs::write(site.join("starter.js"), format!("import * as wasm_bindgen from \"./{page}\";\n{start}"))?;
    fs::write(site.join("worker.js"), read(&site.join("worker.js"))? + "\n" + &start)
}
