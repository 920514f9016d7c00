//! Numbers as people type them. An empty text is `None`, and an error is a sentence for the field.

use crate::formats::Unit;
use crate::net::words::read_decimal;
use crate::net::{Time, limits};

/// The digit zero of each script whose keyboards type their own digits.
const ZEROS: [char; 6] = ['0', '٠', '۰', '०', '০', '０'];
const GROUPING_SPACES: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\''];

/// 0 or more, with a decimal point or comma.
pub fn number(text: &str) -> Result<Option<f64>, String> {
    match quantity(text)? {
        Some((number, unit)) if unit.is_empty() => Ok(Some(number)),
        Some((_, unit)) => Err(format!("Type the number alone, without “{unit}”.")),
        None => Ok(None),
    }
}

/// A whole number from `least` to the limit of tokens.
pub fn count(text: &str, least: u32) -> Result<Option<u32>, String> {
    let not_whole = || format!("Type a whole number, {least} or more.");
    // “1.000” must not pass as 1.
    let has_decimals = text.matches(['.', ',', '٫']).count() == 1;
    match quantity(text).map_err(|error| if is_ambiguous(&plain(text)) { error } else { not_whole() })? {
        None => Ok(None),
        Some((number, _)) if number > f64::from(limits::TOKENS) => Err("The limit is 1,000,000,000.".into()),
        Some((number, _)) if has_decimals || number.fract() != 0.0 || number < f64::from(least) => Err(not_whole()),
        Some(_) => Ok(number(text)?.map(|number| number as u32)),
    }
}

/// In `unit`, from whichever unit was typed. If `unit` is empty, it becomes the one that was typed.
pub fn duration(text: &str, unit: &mut String) -> Result<Option<Time>, String> {
    let Some((number, typed)) = quantity(text)? else { return Ok(None) };
    let factor = if typed.is_empty() { 1.0 } else { factor(Unit::of_duration(&typed), &typed, unit)? };
    Time::delay(number * factor).map(Some).map_err(|reason| format!("It {reason}."))
}

/// As `duration`, for such as “2 per hour” or “0.1/h”.
pub fn rate(text: &str, unit: &mut String) -> Result<Option<f64>, String> {
    let Some((number, typed)) = quantity(text)? else { return Ok(None) };
    if typed.is_empty() {
        return Ok(Some(number));
    }
    let per = Unit::of_rate(&typed).ok_or("Type a rate, such as 0.1 or 2 per hour.")?;
    let rate = number / factor(Some(per), &typed, unit)?;
    // Twelve digits, so that the division leaves no trail of its own.
    Ok(read_decimal(&format!("{rate:.11e}")))
}

/// How many of `unit` make one of what was typed.
fn factor(read: Option<Unit>, typed: &str, unit: &mut String) -> Result<f64, String> {
    let unknown = || format!("“{typed}” is no unit of time. Type such as 2.5, 90 s or 2 h.");
    let read = read.ok_or_else(unknown)?;
    if unit.is_empty() {
        // A stray letter is a slip, not a unit of the user's own.
        let is_word = read.label.chars().all(char::is_alphabetic) && read.label.chars().count() >= 3;
        *unit = Some(read.label).filter(|_| is_word || read.seconds.is_some()).ok_or_else(unknown)?;
        return Ok(1.0);
    }
    let converted = Unit::of_duration(unit).and_then(|own| read.in_units_of(&own));
    converted.ok_or_else(|| format!("“{typed}” cannot be converted to {unit}. Type the number in {unit}."))
}

/// With Latin digits and signs.
fn plain(text: &str) -> String {
    let digit =
        |letter: char| ZEROS.iter().find_map(|&zero| char::from_digit((letter as u32).checked_sub(zero as u32)?, 10));
    let sign = |letter| match letter {
        '٫' | '．' | '。' => '.',
        '，' => ',',
        '−' => '-',
        letter => letter,
    };
    text.trim().chars().map(|letter| digit(letter).unwrap_or(sign(letter))).collect()
}

/// The digits without their marks, if `whole` is in groups of three.
fn ungrouped(whole: &str, marks: &[char]) -> Option<String> {
    let groups: Vec<&str> = whole.split(marks).collect();
    let is_first = |group: &str| (1..=3).contains(&group.len()) && !group.starts_with('0');
    let is_grouped = groups.len() > 1 && is_first(groups[0]) && groups[1..].iter().all(|group| group.len() == 3);
    Some(groups.concat()).filter(|digits| is_grouped && digits.bytes().all(|byte| byte.is_ascii_digit()))
}

fn is_ambiguous(digits: &str) -> bool {
    digits.matches(',').count() == 1 && ungrouped(digits, &[',']).is_some()
}

/// The number, and what follows it.
fn quantity(text: &str) -> Result<Option<(f64, String)>, String> {
    let text = plain(text);
    let is_numeric = |&(at, letter): &(usize, char)| {
        let is_power = matches!(letter, 'e' | 'E') && text[at + 1..].starts_with(|next| "+-0123456789".contains(next));
        "+-.,0123456789".contains(letter) || GROUPING_SPACES.contains(&letter) || is_power
    };
    let end = text.char_indices().find(|letter| !is_numeric(letter)).map_or(text.len(), |(at, _)| at);
    let digits = text[..end].trim();
    if is_ambiguous(digits) {
        let (small, large) = (digits.replace(',', "."), digits.replace(',', ""));
        return Err(format!(
            "“{digits}” is ambiguous. Type {large} or {}.",
            small.trim_end_matches('0').trim_end_matches('.')
        ));
    }
    let grouped = |point: char, marks: &[char]| {
        let (whole, decimals) = digits.split_once(point).unwrap_or((digits, "0"));
        Some(format!("{}.{decimals}", ungrouped(whole, marks)?))
    };
    let written = read_decimal(&digits.replace(',', ".")).or_else(|| {
        let ways: [(char, &[char]); 4] =
            [('.', &[',']), (',', &['.']), ('.', &GROUPING_SPACES), (',', &GROUPING_SPACES)];
        ways.into_iter().find_map(|(point, marks)| read_decimal(&grouped(point, marks)?))
    });
    match written {
        _ if text.is_empty() => Ok(None),
        Some(number) if number < 0.0 => Err("It must be 0 or more.".into()),
        Some(number) => Ok(Some((number.abs(), text[end..].to_owned()))),
        None => Err("Type a number, such as 2.5 or 2,5.".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_in_any_common_spelling() {
        let spellings = ["1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1.2345e3", "١٢٣٤٫٥", "１２３４．５"];
        spellings.into_iter().for_each(|text| assert_eq!(number(text), Ok(Some(1234.5)), "{text}"));
        assert_eq!([number("0,125"), number("1.125"), number(" ")], [Ok(Some(0.125)), Ok(Some(1.125)), Ok(None)]);
        assert_eq!([count("1,000,000", 0), count("12 000", 0)], [Ok(Some(1_000_000)), Ok(Some(12_000))]);
    }

    #[test]
    fn nothing_is_guessed() {
        let ambiguous = "“1,000” is ambiguous. Type 1000 or 1.";
        assert_eq!([number("1,000").unwrap_err(), count("1,000", 0).unwrap_err()], [ambiguous; 2]);
        for text in ["1 2", "1,2,3", "x", "-1", "1e999", "nan", "5 min", "1-2", "."] {
            assert!(number(text).is_err() && count(text, 0).is_err(), "{text}");
        }
        assert!(count("1.000", 0).is_err() && count("0", 1).is_err());
        for text in ["1,500 s", "5 kg", "1 h 30 min", "1:30", "5 min/lot"] {
            assert!(duration(text, &mut "min".into()).is_err(), "{text}");
        }
    }

    #[test]
    fn a_unit_is_converted_or_becomes_the_nets_own() {
        let read = |text: &str, unit: &str| {
            let mut unit = unit.to_owned();
            duration(text, &mut unit).map(|time| format!("{} {unit}", time.unwrap())).ok()
        };
        assert_eq!(read("90 s", "min").unwrap(), "1.5 min");
        assert_eq!(read("1,5H", "Minutes").unwrap(), "90 Minutes");
        assert_eq!(read("5 min", "").unwrap(), "5 min");
        assert_eq!(read("1 shift", "shifts").unwrap(), "1 shifts");
        assert_eq!([read("5 min", "shifts"), read("5x", "")], [None, None]);
        assert_eq!(["6 per hour", "0.1/min"].map(|text| rate(text, &mut "min".into())), [Ok(Some(0.1)), Ok(Some(0.1))]);
    }
}
