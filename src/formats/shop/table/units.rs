//! Units of time, as headers and cells write them.

use crate::net::words::read_decimal;

const HOUR: f64 = 3600.0;
const UNITS: [(f64, &str); 6] = [
    (0.001, "ms msec millisecond milliseconds"),
    (1.0, "s sec secs second seconds sek sekunde sekunden"),
    (60.0, "m min mins minute minutes minuten"),
    (HOUR, "h hr hrs hour hours std stunde stunden"),
    (24.0 * HOUR, "d day days tag tage tagen"),
    (168.0 * HOUR, "w wk wks week weeks woche wochen"),
];
const PARTS: &str = "pc pcs piece pieces part parts unit item ea each st stk stück teil";
const MONEY: &str = "eur euro euros usd dollar dollars gbp chf jpy cny rmb inr cad aud pln czk cost costs kosten";

#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    pub label: String,
    /// `None` for a unit of the user's own, such as shifts.
    pub seconds: Option<f64>,
    /// Whether "1:30" is one and a half of it.
    pub is_clock: bool,
}

pub fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

impl Unit {
    /// From "min", "in minutes", "min/pc" or "h:mm". `None` if the text names no unit at all.
    pub fn of_duration(text: &str) -> Option<Self> {
        let text = text.trim();
        let text = text.strip_prefix("in ").unwrap_or(text);
        let label = split_at_per(text).filter(|(_, per)| is_parts(per)).map_or(text, |(label, _)| label);
        let clock = |label: &str, is_clock| Some(Self { is_clock, ..Self::known(label)? });
        match word(label).replace(['[', ']'], "").as_str() {
            "" | "optional" | "each" => None,
            "h:mm" | "hh:mm" | "h:m" | "h:min" | "std:min" => clock("h", true),
            "m:ss" | "mm:ss" | "m:s" | "min:s" | "min:sec" | "min:sek" => clock("min", true),
            "h:mm:ss" | "hh:mm:ss" | "h:m:s" => clock("h", false),
            _ => Self::known(label).or_else(|| Some(Self { label: label.to_owned(), seconds: None, is_clock: false })),
        }
    }

    pub fn seconds() -> Self {
        Self { label: "s".into(), seconds: Some(1.0), is_clock: false }
    }

    pub fn known(label: &str) -> Option<Self> {
        let word = word(label);
        let (seconds, _) = UNITS.iter().find(|(_, words)| is_among(&word, words))?;
        Some(Self { label: label.trim().to_owned(), seconds: Some(*seconds), is_clock: false })
    }

    /// The time that a rate counts over, from "per hour", "1/h", "failures per 1000 h" or "h^-1".
    pub fn of_rate(text: &str) -> Option<Self> {
        let text = text.trim();
        if let Some(label) = ["^-1", "-1", "⁻¹"].iter().find_map(|power| text.strip_suffix(power)) {
            return Self::known(label);
        }
        let (what, per) = split_at_per(text)?;
        if !what.is_empty() && !is_among(&word(what), "1 failure failures breakdown breakdowns faults ausfälle") {
            return None;
        }
        let label = per.trim_start_matches(|letter: char| letter.is_ascii_digit());
        match (read_decimal(&per[..per.len() - label.len()]), Self::of_duration(label)?) {
            (None, unit) => (label == per).then_some(unit),
            (Some(amount), unit) => {
                let seconds = unit.seconds.map(|seconds| seconds * amount).filter(|&seconds| seconds > 0.0);
                Some(Self { label: per.to_owned(), seconds, ..unit })
            }
        }
    }

    /// How many of `other` make one of it.
    pub fn in_units_of(&self, other: &Self) -> Option<f64> {
        let singular = |unit: &Self| word(&unit.label).trim_end_matches('s').to_owned();
        match (self.seconds, other.seconds) {
            (Some(this), Some(that)) => Some(this / that),
            _ => (singular(self) == singular(other)).then_some(1.0),
        }
    }

    pub fn is_days_or_more(&self) -> bool {
        self.seconds.is_some_and(|seconds| seconds == 24.0 * HOUR || seconds == 168.0 * HOUR)
    }

    /// As "h/100 pcs" and "min per lot" are.
    pub fn is_per_something(&self) -> bool {
        split_at_per(&self.label).is_some()
    }
}

pub fn is_parts(text: &str) -> bool {
    is_among(&word(text), PARTS)
}

pub fn is_money(text: &str) -> bool {
    let mut words = text.split(|letter: char| !letter.is_alphabetic());
    text.contains(['€', '$', '£', '¥', '₹', '%']) || words.any(|piece| is_among(&word(piece), MONEY))
}

fn word(text: &str) -> String {
    text.trim().trim_end_matches('.').to_lowercase()
}

fn split_at_per(text: &str) -> Option<(&str, &str)> {
    let lower = format!(" {}", text.to_ascii_lowercase());
    let (at, mark) = ["/", " per ", " pro ", " je "].iter().find_map(|mark| Some((lower.find(mark)?, mark)))?;
    Some((text[..at.saturating_sub(1)].trim(), text[at + mark.len() - 1..].trim()))
}
