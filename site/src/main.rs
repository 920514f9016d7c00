//! Finishes the page that Trunk has built: the manual, the workers' scripts, smaller code, the hashes in the
//! files' names, and the service worker.
//!
//! Trunk runs it after each build. Given a finished folder, it writes only the service worker again.

mod files;
mod manual;
mod names;
mod offline;
mod shrink;
mod workers;

use std::path::PathBuf;
use std::{env, io};

fn main() -> io::Result<()> {
    let folder = |variable| env::var_os(variable).map(PathBuf::from);
    let usage = || io::Error::other("Usage: cargo run --package petripilot-site FOLDER");
    let project = folder("CARGO_MANIFEST_DIR").ok_or_else(usage)?.join("..");
    if let Some(site) = env::args_os().nth(1) {
        return offline::write(&project, site.as_ref());
    }
    let site = folder("TRUNK_STAGING_DIR").ok_or_else(usage)?;
    manual::write(&project, &site)?;
    workers::write(&project, &site)?;
    if env::var("TRUNK_PROFILE").is_ok_and(|profile| profile == "release") {
        shrink::shrink_all(&site)?;
    }
    names::add_hashes(&site)?;
    offline::write(&project, &site)
}
