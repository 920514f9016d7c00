use std::fmt;

use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Right,
}

/// Text in columns. A heading is a row like any other.
pub struct Table<const COLUMNS: usize> {
    alignments: [Align; COLUMNS],
    rows: Vec<Vec<String>>,
}

impl<const COLUMNS: usize> Table<COLUMNS> {
    pub fn new(alignments: [Align; COLUMNS]) -> Self {
        Self { alignments, rows: Vec::new() }
    }

    pub fn row(&mut self, cells: [&dyn fmt::Display; COLUMNS]) -> &mut Self {
        self.rows.push(cells.map(|cell| cell.to_string().replace(char::is_control, " ")).into());
        self
    }
}

impl<const COLUMNS: usize> fmt::Display for Table<COLUMNS> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&columns(&self.alignments, &self.rows))
    }
}

/// Every column to the right.
pub fn of_figures(rows: &[Vec<String>]) -> String {
    columns(&vec![Align::Right; rows.first().map_or(0, Vec::len)], rows)
}

fn columns(alignments: &[Align], rows: &[Vec<String>]) -> String {
    // One very long name must not widen every row.
    const WIDEST: usize = 60;
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0).min(WIDEST);
    let widths: Vec<usize> = (0..alignments.len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).zip(alignments).map(|((cell, width), alignment)| {
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            match alignment {
                Align::Left => format!("{cell}{padding}"),
                Align::Right => format!("{padding}{cell}"),
            }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_line_up_by_printed_width() {
        let mut table = Table::new([Align::Left, Align::Right]);
        table.row([&"机器", &7]).row([&"a\nb", &120]);
        assert_eq!(table.to_string(), "机器    7\na b   120\n");
    }
}
