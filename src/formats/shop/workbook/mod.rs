//! The sheets of an `.xlsx` or `.ods` workbook.

mod archive;
mod grid;
mod ods;
mod xlsx;

use archive::WorkbookKind;

use super::sheet::Sheet;
use crate::net::BadInput;

pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, BadInput> {
    match archive::inspect(bytes)? {
        WorkbookKind::Xlsx => xlsx::sheets(bytes),
        WorkbookKind::Ods(content) => ods::sheets(&content),
    }
}
