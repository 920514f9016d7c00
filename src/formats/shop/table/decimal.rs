//! Numbers as spreadsheets write them, with a decimal point or a decimal comma.

const GROUPING_SPACES: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// Which decimal marks the numbers of one table are known to use.
#[derive(Clone, Copy)]
pub struct Marks {
    point: bool,
    comma: bool,
}

impl Marks {
    /// Where no cell tells, the separator does: spreadsheets write semicolons when the comma is their decimal mark.
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, separator: u8) -> Self {
        let (mut point, mut comma) = (false, false);
        for mark in cells.filter_map(sure_mark) {
            *(if mark == '.' { &mut point } else { &mut comma }) = true;
        }
        Self { point: point || (!comma && separator != b';'), comma: comma || (!point && separator == b';') }
    }

    /// The error completes a sentence that starts with the cell.
    pub fn parse(self, cell: &str) -> Result<f64, &'static str> {
        const NO_NUMBER: &str = "is not a number";
        let mark = match sure_mark(cell) {
            Some(mark) => mark,
            None if cell.matches(['.', ',']).count() != 1 => '\0',
            None if cell.contains('.') && self.point && !self.comma => '.',
            None if cell.contains(',') && self.comma && !self.point => ',',
            None => return Err("could hold decimals or thousands. Leave out the mark, or add a fourth decimal"),
        };
        let (whole, fraction) = cell.split_once(mark).unwrap_or((cell, ""));
        let mut groups = whole.split(|letter| matches!(letter, '.' | ',') || GROUPING_SPACES.contains(&letter));
        let mut digits = groups.next().unwrap_or_default().to_owned();
        for group in groups {
            digits += Some(group).filter(|group| group.len() == 3).ok_or(NO_NUMBER)?;
        }
        if !fraction.is_empty() {
            digits = format!("{digits}.{fraction}");
        }
        digits.parse().ok().filter(|value: &f64| value.is_finite()).ok_or(NO_NUMBER)
    }
}

/// The cell's last mark, if it cannot be one that groups thousands.
fn sure_mark(cell: &str) -> Option<char> {
    let at = cell.rfind(['.', ','])?;
    let (whole, mark, fraction) = (&cell[..at], char::from(cell.as_bytes()[at]), &cell[at + 1..]);
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let groups = (1..=3).contains(&whole.len()) && digits(whole) && !whole.starts_with('0');
    let could_group = whole.contains(mark) || (groups && fraction.len() == 3 && digits(fraction));
    (!could_group).then_some(mark)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(cells: &[&str], separator: u8) -> Option<f64> {
        Marks::of(cells.iter().copied(), separator).parse(cells[0]).ok()
    }

    #[test]
    fn reads_both_marks_and_grouped_thousands() {
        let cells = ["2,5", "2.5", "0,125", "1.234,5", "1,234.5", "1 234", "1,234,567", "1e-3", "1,5E2"];
        let values = [2.5, 2.5, 0.125, 1234.5, 1234.5, 1234.0, 1_234_567.0, 0.001, 150.0];
        assert_eq!(cells.map(|cell| parse(&[cell], b'\t')), values.map(Some));
    }

    #[test]
    fn three_decimals_need_other_evidence() {
        assert_eq!(parse(&["1,250"], b'\t'), None);
        assert_eq!(parse(&["1,250", "2,5"], b'\t'), Some(1.25));
        assert_eq!(parse(&["1,250"], b';'), Some(1.25));
        assert_eq!(parse(&["1.250"], b';'), None);
        assert_eq!(parse(&["1.250"], b','), Some(1.25));
    }

    #[test]
    fn refuses_what_is_no_number() {
        assert_eq!(["1 2", "1.2.3", "0:30", "inf", "5%", ""].map(|cell| parse(&[cell], b';')), [None; 6]);
    }
}
