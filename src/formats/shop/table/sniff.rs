//! Tells whether a text is a table, and how its cells are separated.

use super::delimited::{self, SEPARATORS};
use super::header::{Header, SEARCHED_LINES, Sureness};
use crate::formats::notes::Notes;
use crate::formats::shop::role::Role;
use crate::formats::shop::sheet::Sheet;
use crate::net::BadInput;

const SEARCHED_BYTES: usize = 200_000;

pub struct Sniffed {
    pub sureness: Sureness,
    /// Another format may quote a table in its comments.
    pub is_in_comment: bool,
    separator: u8,
    skipped: usize,
}

impl Sniffed {
    pub fn of(text: &str, chosen: &[(String, Role)]) -> Option<Self> {
        let lengths = text.split_inclusive('\n').take(SEARCHED_LINES + 10).map(str::len);
        let start = &text[..text.floor_char_boundary(lengths.sum::<usize>().min(SEARCHED_BYTES))];
        // A quote that is left open takes in the lines after it: the header if it is in a title, or else the rows.
        let open_quote = start.lines().position(|line| line.matches('"').count() % 2 == 1);
        let up_to_quote = open_quote.map(|line| &start[..start.split_inclusive('\n').take(line).map(str::len).sum()]);
        let tries = [Some((start, 0)), up_to_quote.map(|text| (text, 0)), open_quote.map(|line| (start, line + 1))];
        let mut best = None::<Self>;
        for (text, skipped) in tries.into_iter().flatten() {
            for separator in SEPARATORS.into_iter().filter(|&separator| text.as_bytes().contains(&separator)) {
                let Ok(sheet) = delimited::sheet(text, separator, skipped, &mut Notes::default()) else { continue };
                let Some((header, sureness)) = Header::find(&sheet, chosen) else { continue };
                let is_in_comment = sheet.lines[header.index].cell(0).starts_with(['#', '{', '/']);
                let found = Self { sureness, is_in_comment, separator, skipped };
                if sureness == Sureness::Sure {
                    return Some(found);
                } else if best.as_ref().is_none_or(|best| sureness > best.sureness) {
                    best = Some(found);
                }
            }
        }
        best
    }

    pub fn sheet(&self, text: &str, notes: &mut Notes) -> Result<Sheet, BadInput> {
        delimited::sheet(text, self.separator, self.skipped, notes)
    }
}
