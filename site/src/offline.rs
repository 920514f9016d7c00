//! Writes the service worker, with the hash of each file of the site.

use std::path::Path;
use std::{fs, io};

use crate::files::{list, read, sha256};

pub fn write(project: &Path, site: &Path) -> io::Result<()> {
    let mut files = String::new();
    for name in list(site)?.iter().filter(|name| *name != "sw.js") {
        files += &format!("  \"{name}\": \"{}\",\n", sha256(&fs::read(site.join(name))?));
    }
    let source = read(&project.join("static/offline/sw.js"))?;
    let is_placeholder = |line: &&str| line.starts_with("const RELEASE =") || line.starts_with("const FILES =");
    let code: String = source.split_inclusive('\n').filter(|line| !is_placeholder(line)).collect();
    let release = sha256(format!("{files}{code}").as_bytes());
    fs::write(site.join("sw.js"), format!("const RELEASE = \"{release}\";\nconst FILES = {{\n{files}}};\n{code}"))
}
