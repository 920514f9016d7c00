//! Small pieces that messages are made of.

/// The start of a user's text, short enough to quote.
pub fn excerpt(text: &str) -> String {
    const LETTERS: usize = 80;
    text.char_indices().nth(LETTERS).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// The candidate that is fewest typing slips from `word`, and how many.
pub fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<(&'a str, usize)> {
    let word = excerpt(word).to_lowercase();
    let slips = |candidate: &str| strsim::osa_distance(&word, &excerpt(candidate).to_lowercase());
    candidates.map(|candidate| (candidate, slips(candidate))).min_by_key(|&(_, slips)| slips)
}

/// Such as "12,500".
pub fn grouped(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

/// Such as "1 place" or "1,200 places".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// Such as "30.6 %". A chance is never rounded to impossible or certain.
pub fn percent(share: f64) -> String {
    match (share * 1000.0).round() as i64 {
        0 if share > 0.0 => "< 0.1 %".into(),
        1000 if share < 1.0 => "> 99.9 %".into(),
        0 => "0 %".into(),
        1000 => "100 %".into(),
        tenths => format!("{:.1} %", tenths as f64 / 10.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!([counted(1, "arc"), counted(1_002_003, "arc")], ["1 arc", "1,002,003 arcs"]);
        assert_eq!([0.0, 1e-9, 0.30556, 0.99999, 1.0].map(percent), ["0 %", "< 0.1 %", "30.6 %", "> 99.9 %", "100 %"]);
    }
}
