use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::*;
use crate::net::limits;

type Sheets<'a> = [(&'a str, Vec<Vec<String>>)];

fn archive(parts: &[(String, String)], method: CompressionMethod) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        writer.start_file(name, SimpleFileOptions::default().compression_method(method)).unwrap();
        writer.write_all(content.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// A cell that starts with `<` is written as it is. Style 1 is a time of day, and style 2 a date.
pub fn xlsx(sheets: &Sheets, after_cells: &str) -> Vec<u8> {
    let each = |part: &dyn Fn(usize, &str) -> String| {
        String::from_iter(sheets.iter().enumerate().map(|(n, sheet)| part(n, sheet.0)))
    };
    let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let names = each(&|n, name| format!("<sheet name='{name}' sheetId='{n}' r:id='r{n}'/>"));
    let links = each(&|n, _| format!("<Relationship Id='r{n}' Type='{kinds}/worksheet' Target='worksheets/{n}.xml'/>"));
    let root = format!("<Relationship Id='r' Type='{kinds}/officeDocument' Target='xl/workbook.xml'/>");
    let styles = "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='20'/><xf numFmtId='14'/></cellXfs></styleSheet>";
    let mut parts = vec![
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        ("xl/workbook.xml".into(), format!("<workbook xmlns:r='{kinds}'><sheets>{names}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml".into(), styles.into()),
    ];
    let cell = |cell: &String| match cell.parse::<f64>() {
        _ if cell.starts_with('<') => cell.clone(),
        Ok(number) => format!("<c><v>{number}</v></c>"),
        Err(_) => format!("<c t='inlineStr'><is><t>{cell}</t></is></c>"),
    };
    for (n, (_, rows)) in sheets.iter().enumerate() {
        let rows =
            String::from_iter(rows.iter().map(|row| format!("<row>{}</row>", String::from_iter(row.iter().map(cell)))));
        parts.push((
            format!("xl/worksheets/{n}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData>{after_cells}</worksheet>"),
        ));
    }
    archive(&parts, CompressionMethod::Stored)
}

pub fn ods(sheets: &Sheets) -> Vec<u8> {
    let cell = |cell: &String| match cell.parse::<f64>() {
        _ if cell.starts_with('<') => cell.clone(),
        Ok(number) => format!("<t:table-cell o:value-type='float' o:value='{number}'><t:p>0</t:p></t:table-cell>"),
        Err(_) => format!("<t:table-cell o:value-type='string'><t:p>{cell}</t:p></t:table-cell>"),
    };
    let row = |row: &Vec<String>| format!("<t:table-row>{}</t:table-row>", String::from_iter(row.iter().map(cell)));
    let rest =
        "<t:table-row t:number-rows-repeated='1048000'><t:table-cell t:number-columns-repeated='1024'/></t:table-row>";
    let tables = sheets.iter().map(|(name, rows)| {
        format!("<t:table t:name='{name}'>{}{rest}</t:table>", String::from_iter(rows.iter().map(row)))
    });
    let content =
        format!("<o:spreadsheet xmlns:o='office' xmlns:t='table'>{}</o:spreadsheet>", String::from_iter(tables));
    let kind = "application/vnd.oasis.opendocument.spreadsheet";
    archive(&[("mimetype".into(), kind.into()), ("content.xml".into(), content)], CompressionMethod::Stored)
}

fn sheet<'a>(name: &'a str, text: &str) -> (&'a str, Vec<Vec<String>>) {
    (name, text.lines().map(|line| line.split(',').map(str::to_owned).collect()).collect())
}

#[test]
fn the_first_routing_is_read_with_the_blocks_of_other_sheets() {
    let sheets = [
        sheet("Cover", "Week,12"),
        sheet("Old", &table("", "A,1,M,1")),
        sheet("New", &table("", "B,1,M,2")),
        sheet("Pools", "resource,count\nM,4"),
    ];
    for bytes in [xlsx(&sheets, ""), ods(&sheets)] {
        let named = |name: &str| picked(&bytes, Picks { sheet: Some(name.into()), ..Picks::default() });
        assert_eq!(
            (routes(&bytes).as_str(), open(&bytes).routing.unwrap().summary.as_str()),
            ("A: M (1)", "1 job, 1 part, 4 machines")
        );
        assert_notes(&open(&bytes), &["--sheet: “New”", "not read: “Cover”"]);
        assert_eq!(named("new").0.unwrap().routing.unwrap().routes[0].0, "B");
        assert!(named("Next").0.unwrap_err().to_string().contains("no sheet “Next”. It has “Cover”, “Old”"));
        let (refused, outline) = named("Cover");
        assert!(refused.is_err() && outline.sheets.len() == 4);
    }
}

#[test]
fn cells_count_by_their_stored_values() {
    let plan = |rows: &str| [sheet("Plan", &table(" (min),due", rows))];
    let rows = "A,1,M,<c><f>0.1+0.2</f><v>0.30000000000000004</v></c>; A,2,,<c s='1'><v>0.0625</v></c>";
    let merged = xlsx(&plan(rows), "<mergeCells><mergeCell ref='C2:C3'/></mergeCells>");
    assert_eq!((routes(&merged).as_str(), open(&merged).warnings.len()), ("A: M (0.3 min) → M (90 min)", 0));
    assert_refused(xlsx(&plan("A,1,M,1,<c><f>D2*2</f><v></v></c>"), ""), "Sheet “Plan”, line 2: the due is a formula");
    assert_refused(xlsx(&plan("A,1,M,<c t='e'><v>#REF!</v></c>"), ""), "line 2: the time is the error “#REF!”");
    assert_refused(xlsx(&plan("A,1,M,1,<c s='2'><v>46082</v></c>"), ""), "“2026-03-01” is a calendar date");
    let rows = "A,1,<t:table-cell t:number-rows-spanned='2'><t:p>Big<t:s/>saw</t:p></t:table-cell>,0.3; \
        A,2,<t:covered-table-cell/>,<t:table-cell o:value-type='time' o:time-value='PT01H30M00S'/>";
    assert_eq!(routes(ods(&plan(rows))), "A: Big saw (0.3 min) → Big saw (90 min)");
}

#[test]
fn a_bad_workbook_says_what_it_is() {
    let plan = |rows: &str| [sheet("Plan", &table(",after", rows))];
    let whole = xlsx(&plan("A,1,M,1"), "");
    for end in 4..whole.len() {
        assert_refused(&whole[..end], "damaged or cut off");
    }
    assert_refused(xlsx(&plan("A,1,M,1; A,2,M,<c><v>1</c>"), ""), "Sheet “Plan”, from line 3 on: the sheet is damaged");
    assert_refused(xlsx(&plan("A,1,M,1,B; B,1,M,1,A"), ""), "Sheet “Plan”, line 2: “after” goes round in a circle");
    assert_refused(ods(&plan("A,1,M,1,C")), "Sheet “Plan”, line 2: “after” names “C”");
    assert_refused(xlsx(&[sheet("Notes", "Hello")], ""), "No sheet holds a routing");
    let old = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1".to_vec();
    assert_refused(&old, "old .xls workbook");
    assert_refused([old, "EncryptedPackage".bytes().flat_map(|byte| [byte, 0]).collect()].concat(), "encrypted");
    let one_part = |name: &str, content: String| archive(&[(name.into(), content)], CompressionMethod::Deflated);
    assert_refused(one_part("META-INF/manifest.xml", "<encryption-data/>".into()), "encrypted");
    assert_refused(one_part("photo.txt", "sea".into()), "no .xlsx or .ods workbook");
    assert_refused(one_part("xl/workbook.xml", " ".repeat(limits::FILE_BYTES + 1)), "limit of 32 MB");
    let long =
        format!("<t:table-cell t:number-columns-repeated='999999999'><t:p>{}</t:p></t:table-cell>", "x".repeat(999));
    assert_refused(ods(&plan(&long)), "limit of 32 MB");
}

#[test]
fn a_mutated_sheet_or_table_gives_a_valid_net_or_an_error() {
    const PIECES: [&str; 16] = [
        "-",
        "",
        "0",
        "2*",
        "+",
        "/",
        "1:30",
        " h",
        "机",
        "\n",
        ",",
        "Cart",
        "9999999999",
        "(",
        "\nfrom,to,setup\n",
        "1e",
    ];
    let random = &mut fastrand::Rng::with_seed(1);
    let wide = ["wide-pairs.csv", "wide-flow.csv", "setup-by-pair.csv", "markdown.md", "taillard.txt"];
    let texts = Vec::from_iter(
        wide.iter().map(|name| fixture(&format!("../tables/{name}"))).chain([crate::formats::ROUTING_TEMPLATE.into()]),
    );
    for round in 0..1200 {
        let mut text = texts[round % texts.len()].clone();
        for _ in 0..random.usize(1..4) {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            text.replace_range(start..text.floor_char_boundary(start + random.usize(..6)), PIECES[random.usize(..16)]);
        }
        let bytes = if round % 7 == 0 { xlsx(&[sheet("Plan", &text)], "") } else { text.clone().into_bytes() };
        if let Ok(imported) = read(&bytes, &ReadOptions { no_buffers: random.bool(), ..ReadOptions::default() }) {
            assert_eq!(validate(&imported.net), Ok(()), "{text}");
        }
    }
}
