//! Joins the pages in the README's table into manual.html. rustdoc does the Markdown, since it comes with Rust.

use std::path::Path;
use std::process::Command;
use std::{fs, io};

use crate::files::read;

pub fn write(project: &Path, site: &Path) -> io::Result<()> {
    let mut text = String::from("% PetriPilot manual\n");
    for page in read(&project.join("README.md"))?.lines().filter_map(listed_page) {
        let body = read(&project.join(format!("docs/{page}.md")))?;
        text += &format!("\n<span id=\"page-{page}\"></span>\n\n{}", with_inner_links(&body));
    }
    let style = read(&project.join("static/css/theme.css"))? + &read(&project.join("static/css/manual.css"))?;
    let (source, head) = (site.join("manual.md"), site.join("head.html"));
    fs::write(&source, text)?;
    fs::write(&head, format!("<style>{style}</style><link rel=\"icon\" href=\"icon.svg\">"))?;
    let status =
        Command::new("rustdoc").arg(&source).arg("--html-in-header").arg(&head).arg("--out-dir").arg(site).status()?;
    fs::remove_file(source)?;
    fs::remove_file(head)?;
    if status.success() { Ok(()) } else { Err(io::Error::other("rustdoc could not write the manual")) }
}

fn listed_page(line: &str) -> Option<&str> {
    Some(line.strip_prefix("| [")?.split_once("](docs/")?.1.split_once(".md)")?.0)
}

/// A link to another page becomes one to its part of the manual, and `static/` is the manual's own folder.
fn with_inner_links(page: &str) -> String {
    let is_page = |name: &str| name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-');
    let link = |rest: &str| match rest.split_once(".md").filter(|(name, _)| is_page(name)) {
        Some((_, after)) if after.starts_with('#') => after.to_owned(),
        Some((name, after)) => format!("#page-{name}{after}"),
        None => rest.strip_prefix("../static/").unwrap_or(rest).to_owned(),
    };
    let mut parts = page.split("](");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, rest| text + "](" + &link(rest))
}
