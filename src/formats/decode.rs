//! From the bytes of any file to text with `\n` line ends.

use std::borrow::Cow;

use super::notes::{Notes, line_at, quoted};
use crate::net::BadInput;

pub fn text<'a>(bytes: &'a [u8], notes: &mut Notes) -> Result<Cow<'a, str>, BadInput> {
    let mut text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(BadInput::new("The file is in UTF-32. Save it as UTF-8."));
        }
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => utf16(bytes, "utf-16le")?.into(),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => utf16(bytes, "utf-16be")?.into(),
        _ => eight_bit(bytes, notes)?,
    };
    // Old DOS programs end a file with Ctrl-Z, and a file that was converted twice has two byte order marks.
    if text.starts_with('\u{feff}') || text.ends_with('\u{1a}') {
        text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').to_owned().into();
    }
    if text.contains('\0') || text.bytes().take(4096).filter(|byte| matches!(byte, 1..=8 | 14..=26)).count() > 8 {
        return Err(binary());
    }
    if text.trim().is_empty() {
        return Err(BadInput::new("The file is empty."));
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    Ok(unfenced(&text).map(str::to_owned).map_or(text, Cow::from))
}

/// Text that was copied from a chat or a wiki keeps the fence of its code block.
fn unfenced(text: &str) -> Option<&str> {
    let inside = text.trim().strip_prefix("```")?.strip_suffix("```")?;
    Some(&inside[inside.find('\n')?..])
}

fn binary() -> BadInput {
    BadInput::new("This is a binary file, not a net or a routing table.")
}

fn utf16(bytes: &[u8], label: &str) -> Result<String, BadInput> {
    by_label(label, bytes).ok_or_else(|| BadInput::new("The file starts as UTF-16 text, but is cut off or binary."))
}

/// Valid UTF-8 wins over a declaration: editors save in UTF-8 and leave the declaration as it was.
fn eight_bit<'a>(bytes: &'a [u8], notes: &mut Notes) -> Result<Cow<'a, str>, BadInput> {
    let line = match std::str::from_utf8(bytes) {
        Ok(text) => return Ok(text.into()),
        Err(_) if bytes.contains(&0) => return Err(binary()),
        Err(error) => line_at(bytes, error.valid_up_to()),
    };
    if bytes.starts_with("\u{feff}".as_bytes()) {
        return Err(BadInput::new(format!("Line {line} is not valid UTF-8, though the file is marked as UTF-8.")));
    }
    let label = declared_encoding(bytes).unwrap_or_else(|| {
        notes.say(format!(
            "Line {line} is not UTF-8, so the file was read as Windows-1252. If names look wrong, save it as UTF-8."
        ));
        "windows-1252"
    });
    let unreadable = || format!("The file cannot be read in its encoding, {}. Save it as UTF-8.", quoted(label));
    by_label(label, bytes).map(Cow::from).ok_or_else(|| BadInput::new(unreadable()))
}

/// The legacy encoding that an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Option<&str> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let label = std::str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    (!label.to_ascii_lowercase().starts_with("utf")).then_some(label)
}

#[cfg(not(target_arch = "wasm32"))]
fn by_label(label: &str, bytes: &[u8]) -> Option<String> {
    let encoding = encoding_rs::Encoding::for_label(label.as_bytes())?;
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Cow::into_owned)
}

/// The browser implements the same standard as `encoding_rs`, which spares the download its tables.
#[cfg(target_arch = "wasm32")]
fn by_label(label: &str, bytes: &[u8]) -> Option<String> {
    let options = web_sys::TextDecoderOptions::new();
    options.set_fatal(true);
    web_sys::TextDecoder::new_with_label_and_options(label, &options).ok()?.decode_with_u8_array(bytes).ok()
}
