//! Checks that a workbook is whole and within the limit, before any of it is parsed.

use std::io::{Cursor, Read};

use zip::ZipArchive;
use zip::result::ZipError;

use crate::net::{BadInput, limits};

pub enum WorkbookKind {
    Xlsx,
    /// With the XML of its sheets.
    Ods(String),
}

pub fn damaged() -> BadInput {
    BadInput::new("The workbook is damaged or cut off. Save it again from the spreadsheet program, or paste its cells.")
}

pub fn too_large() -> BadInput {
    BadInput::new("Once unpacked, the workbook is larger than the limit of 32 MB. Save the routing as one of its own.")
}

fn encrypted() -> BadInput {
    BadInput::new("The workbook is encrypted. Save a copy without a password, or paste its cells.")
}

fn holds(bytes: &[u8], piece: &[u8]) -> bool {
    bytes.windows(piece.len()).any(|window| window == piece)
}

pub fn inspect(bytes: &[u8]) -> Result<WorkbookKind, BadInput> {
    // An encrypted workbook is wrapped in the container of the old format.
    if !bytes.starts_with(b"PK") {
        let is_encrypted = holds(bytes, &Vec::from_iter("EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes)));
        let old =
            || BadInput::new("This is an old .xls workbook, or another old Office file. Save it as .xlsx or CSV.");
        return Err(if is_encrypted { encrypted() } else { old() });
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| damaged())?;
    let (mut left, mut kind, mut content) = (limits::FILE_BYTES as u64, None, Vec::new());
    let mut is_xlsx = false;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(|error| match error {
            ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => encrypted(),
            _ => damaged(),
        })?;
        // The size that a part states need not be true, so its bytes are counted too.
        if part.size() > left {
            return Err(too_large());
        }
        let mut unpacked = Vec::new();
        let length = part.by_ref().take(left + 1).read_to_end(&mut unpacked).map_err(|_| damaged())?;
        left = left.checked_sub(length as u64).ok_or_else(too_large)?;
        match part.name_raw().to_ascii_lowercase().as_slice() {
            b"mimetype" => kind = Some(unpacked),
            b"content.xml" => content = unpacked,
            b"meta-inf/manifest.xml" if holds(&unpacked, b"encryption-data") => return Err(encrypted()),
            name => is_xlsx |= name.starts_with(b"xl") && name.ends_with(b".xml") && holds(name, b"workbook"),
        }
    }
    if is_xlsx {
        Ok(WorkbookKind::Xlsx)
    } else if kind.is_some_and(|kind| holds(&kind, b"opendocument.spreadsheet")) {
        String::from_utf8(content).map(WorkbookKind::Ods).map_err(|_| damaged())
    } else {
        Err(BadInput::new("This is an archive, but no .xlsx or .ods workbook. Unpack it, or save it as one of those."))
    }
}
