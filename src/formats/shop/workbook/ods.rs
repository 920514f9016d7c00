//! OpenDocument sheets. calamine tells nothing of their merged cells, and expands repeated ones past our limit.

use roxmltree::Node;

use super::archive::damaged;
use super::grid::{self, CellGrid};
use crate::formats::shop::sheet::{NO_STORED_VALUE, Sheet};
use crate::formats::xml;
use crate::net::BadInput;

pub fn sheets(content: &str) -> Result<Vec<Sheet>, BadInput> {
    let document = xml::parse(content).map_err(|fault| BadInput([damaged().0, fault.0].concat()))?;
    let tables = document.descendants().filter(|node| node.has_tag_name("spreadsheet")).take(1);
    let mut grid = CellGrid::new();
    let tables = tables.flat_map(|sheets| sheets.children()).filter(|node| node.has_tag_name("table"));
    tables.map(|table| sheet(table, &mut grid)).collect()
}

fn sheet(table: Node, grid: &mut CellGrid) -> Result<Sheet, BadInput> {
    let (mut row, mut merges) = (0_u32, Vec::new());
    for line in table.descendants().filter(|node| node.has_tag_name("table-row")) {
        let (rows, mut column) = (count(line, "number-rows-repeated"), 0_u32);
        for cell in line.children().filter(Node::is_element) {
            let columns = count(cell, "number-columns-repeated");
            let text = if cell.has_tag_name("table-cell") { text(cell) } else { String::new() };
            if !text.is_empty() {
                for row in row..row.saturating_add(rows) {
                    (column..column.saturating_add(columns))
                        .try_for_each(|column| grid.set(row, column, text.clone()))?;
                }
                let below = count(cell, "number-rows-spanned") - 1;
                merges.extend((below > 0).then_some((row..=row.saturating_add(below), column)));
            }
            column = column.checked_add(columns).ok_or_else(damaged)?;
        }
        row = row.checked_add(rows).ok_or_else(damaged)?;
    }
    merges.into_iter().try_for_each(|(rows, column)| grid.merge(rows, column))?;
    grid.take_sheet(attribute(table, "name").unwrap_or_default())
}

fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
}

fn count(node: Node, name: &str) -> u32 {
    attribute(node, name).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
}

fn text(cell: Node) -> String {
    let kind = attribute(cell, "value-type");
    let stored = match kind {
        Some("float" | "percentage") => attribute(cell, "value").and_then(|value| value.parse().ok()).map(grid::number),
        Some("time") => attribute(cell, "time-value").and_then(days).map(grid::clock),
        Some("date") => attribute(cell, "date-value").map(str::to_owned),
        _ => None,
    };
    stored.unwrap_or_else(|| {
        let mut shown = String::new();
        for piece in cell.children().filter(|node| node.has_tag_name("p")).flat_map(|line| line.descendants()) {
            match piece.tag_name().name() {
                "p" | "s" | "tab" | "line-break" if !shown.is_empty() => shown.push(' '),
                _ => shown.extend(piece.text().filter(|_| piece.is_text())),
            }
        }
        let is_uncomputed = kind.is_none() && attribute(cell, "formula").is_some() && !cell.has_children();
        if is_uncomputed { NO_STORED_VALUE.into() } else { shown }
    })
}

/// From "PT01H30M00S".
fn days(duration: &str) -> Option<f64> {
    let (days, time) = duration.strip_prefix('P')?.split_once('T')?;
    let share = |field: &str| {
        let (mark, per_day) = [('D', 1.0), ('H', 24.0), ('M', 1440.0), ('S', 86_400.0)]
            .into_iter()
            .find(|unit| field.ends_with(unit.0))?;
        Some(field.strip_suffix(mark)?.parse::<f64>().ok()? / per_day)
    };
    days.split_inclusive('D').chain(time.split_inclusive(['H', 'M', 'S'])).map(share).sum()
}
