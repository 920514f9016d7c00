//! Puts each file's hash into its name, so that no cache can mix two releases. Trunk does so only for the page's code.

use std::path::Path;
use std::{fs, io};

use crate::files::{list, read, sha256};

/// People and browsers remember these addresses.
const LASTING: [&str; 4] = ["index.html", "manual.html", "manifest.webmanifest", "net.schema.json"];

/// Only the lasting files may name the others, and only in double quotes.
pub fn add_hashes(site: &Path) -> io::Result<()> {
    for name in list(site)?.into_iter().filter(|name| !name.starts_with("page-") && !LASTING.contains(&name.as_str())) {
        let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
        let hashed = format!("{stem}-{}.{extension}", &sha256(&fs::read(site.join(&name))?)[..16]);
        fs::rename(site.join(&name), site.join(&hashed))?;
        for text in LASTING.map(|text| site.join(text)) {
            fs::write(&text, read(&text)?.replace(&format!("\"{name}\""), &format!("\"{hashed}\"")))?;
        }
    }
    Ok(())
}
