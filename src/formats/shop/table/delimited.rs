//! Splits text into cells: CSV, what a spreadsheet copies, or Markdown.

use crate::formats::notes::{Notes, on_line};
use crate::formats::shop::sheet::{Line, Sheet};
use crate::net::{BadInput, limits};

pub const SEPARATORS: [u8; 4] = *b"\t;,|";
const MOST_COLUMNS: usize = 20_000;
const MOST_LINES: usize = 4 * limits::NODES;

/// The lines of `text` but the first `skipped`.
pub fn sheet(text: &str, separator: u8, skipped: usize, notes: &mut Notes) -> Result<Sheet, BadInput> {
    let text = &text[text.split_inclusive('\n').take(skipped).map(str::len).sum()..];
    let too_wide = |line: &str| line.bytes().filter(|&byte| byte == separator).count() > MOST_COLUMNS;
    if let Some(index) = text.lines().position(too_wide) {
        return Err(on_line(skipped + index + 1, "the row has more cells than the limit of 20,000"));
    }
    let mut lines = Vec::new();
    let mut add = |line: Option<Line>| {
        lines.extend(line);
        if lines.len() > MOST_LINES { BadInput::check_size(lines.len(), 0) } else { Ok(()) }
    };
    if separator == b'|'
        && text
            .lines()
            .any(|line| line.contains('|') && line.contains('-') && line.bytes().all(|b| b"|-:+ ".contains(&b)))
    {
        text.lines().zip(skipped + 1..).try_for_each(|(content, number)| add(markdown_line(content, number)))?;
        return Ok(Sheet { name: None, separator, lines });
    }
    let mut reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    while reader.read_record(&mut record).map_err(|error| BadInput::new(error.to_string()))? {
        // The reader dates a row from the end of the one before, and so before the blank lines that it skips.
        let (start, lines_before) = record.position().map_or((0, 0), |at| (at.byte() as usize, at.line() as usize));
        let source = &text.as_bytes()[start..reader.position().byte() as usize];
        let number = skipped + lines_before + source.iter().take_while(|&&byte| byte == b'\n').count();
        let is_like_a_row = |line: &str| line.bytes().filter(|&byte| byte == separator).count() >= 3;
        if record.iter().any(|cell| cell.lines().skip(1).any(is_like_a_row)) {
            if source.iter().filter(|&&byte| byte == b'"').count() % 2 == 1 {
                return Err(on_line(number, "a quote is left open, and takes in the rows after it"));
            }
            notes.on_line("A quoted cell takes in what looks like further rows. Check its quotes", number);
        }
        add(Line::new(number, &mut record.iter()))?;
    }
    Ok(Sheet { name: None, separator, lines })
}

fn markdown_line(content: &str, number: usize) -> Option<Line> {
    // No text that reaches a reader holds a zero byte.
    let content = content.trim().replace("\\|", "\0");
    if !content.contains('|') {
        let prose = format!("# {content}");
        return Line::new(number, &mut [prose.as_str()].into_iter()).filter(|_| !content.is_empty());
    }
    let inner = content.strip_prefix('|').unwrap_or(&content);
    let plain = |cell: &str| {
        let mut cell = cell.trim();
        for mark in ["**", "__", "*", "`"] {
            cell = cell.strip_prefix(mark).and_then(|cell| cell.strip_suffix(mark)).unwrap_or(cell);
        }
        cell.replace('\0', "|").replace("<br>", " ").replace("\\*", "*").replace("\\_", "_").replace("\\#", "#")
    };
    let cells = Vec::from_iter(inner.strip_suffix('|').unwrap_or(inner).split('|').map(plain));
    Line::new(number, &mut cells.iter().map(String::as_str))
}
