use std::path::Path;
use std::{fs, io};

pub fn read(path: &Path) -> io::Result<String> {
    fs::read_to_string(path).map_err(|error| io::Error::other(format!("{}: {error}", path.display())))
}

/// The files under a folder as relative addresses, in order, without the hidden ones.
pub fn list(folder: &Path) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        match entry.file_name().to_string_lossy().into_owned() {
            name if name.starts_with('.') => {}
            name if entry.path().is_dir() => names.extend(list(&entry.path())?.iter().map(|it| format!("{name}/{it}"))),
            name => names.push(name),
        }
    }
    names.sort();
    Ok(names)
}

pub fn sha256(bytes: &[u8]) -> String {
    hmac_sha256::Hash::hash(bytes).map(|byte| format!("{byte:02x}")).concat()
}
