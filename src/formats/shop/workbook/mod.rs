//! The sheets of an `.xlsx` or `.ods` workbook.

mod archive;
mod grid;
mod ods;
mod xlsx;

use archive::Kind;

use super::sheet::Sheet;
use crate::net::BadInput;

pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, BadInput> {
    match archive::inspect(bytes)? {
        Kind::Xlsx => xlsx::sheets(bytes),
        Kind::Ods(content) => ods::sheets(&content),
    }
}
