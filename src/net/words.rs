//! Numbers as they are written in a sentence.

/// With commas between the thousands: "26,750".
pub fn grouped(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

/// "1 marking", "1,200 markings". For nouns whose plural adds an s.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// A share from 0 to 1, as "30.6 %". What is neither impossible nor certain never rounds to 0 or 100.
pub fn percent(share: f64) -> String {
    match 100.0 * share {
        0.0 => "0 %".into(),
        100.0 => "100 %".into(),
        0.0..0.001 => "< 0.001 %".into(),
        small @ 0.001..0.1 => format!("{small:.3} %"),
        99.9..100.0 => "> 99.9 %".into(),
        other => format!("{other:.1} %"),
    }
}

/// With six decimals at most: "0.3" for 0.1 + 0.2.
pub fn decimal(value: f64) -> String {
    ((value * 1e6).round() / 1e6 + 0.0).to_string()
}

/// As `str::parse` reads a finite number. The JSON reader does the work, since a second routine would add its tables
/// to the download.
pub fn read_decimal(text: &str) -> Option<f64> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (sign, digits) = mantissa.split_at(usize::from(mantissa.starts_with(['+', '-'])));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let is_number = text.trim() == text && whole.len() + fraction.len() > 0;
    let whole = Some(whole.trim_start_matches('0')).filter(|whole| !whole.is_empty()).unwrap_or("0");
    (is_number && whole.starts_with(|first: char| first.is_ascii_digit())).then_some(())?;
    let json = format!("{}{whole}.{fraction}0e{exponent}", sign.trim_start_matches('+'));
    json.parse::<serde_json::Value>().ok()?.as_f64()
}

/// The start of a user's text, short enough to quote.
pub fn excerpt(text: &str) -> String {
    const LETTERS: usize = 80;
    text.char_indices().nth(LETTERS).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// Names in quotes: “a”, “b” and “c”. A long list is cut short.
pub fn listed(names: &[&str]) -> String {
    const SHOWN: usize = 8;
    let mut items: Vec<String> = names.iter().take(SHOWN).map(|name| format!("“{}”", excerpt(name))).collect();
    items.extend((names.len() > SHOWN).then(|| format!("{} more", grouped((names.len() - SHOWN) as u64))));
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// The candidate that is fewest typing slips from `word`, and how many.
pub fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<(&'a str, usize)> {
    let word = excerpt(word).to_lowercase();
    let slips = |candidate: &str| strsim::osa_distance(&word, &excerpt(candidate).to_lowercase());
    candidates.map(|candidate| (candidate, slips(candidate))).min_by_key(|&(_, slips)| slips)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_is_read_as_the_standard_library_reads_it() {
        let (mut rng, mut numbers) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..100_000 {
            let text: String = (0..rng.usize(..9))
                .map(|_| rng.choice(b"0001234567899..eE+- x").map_or('0', |&it| it.into()))
                .collect();
            let expected = text.parse().ok().filter(|value: &f64| value.is_finite());
            assert_eq!(read_decimal(&text).map(f64::to_bits), expected.map(f64::to_bits), "{text:?}");
            numbers += usize::from(expected.is_some());
            let value = rng.f64() * 1e6;
            assert_eq!(read_decimal(&value.to_string()), Some(value));
        }
        assert!(numbers > 10_000);
    }

    #[test]
    fn counts_are_grouped_by_thousands() {
        assert_eq!([0, 999, 1000, 2_046_032].map(grouped), ["0", "999", "1,000", "2,046,032"]);
        assert_eq!([0, 1, 1200].map(|count| counted(count, "arc")), ["0 arcs", "1 arc", "1,200 arcs"]);
    }

    #[test]
    fn a_small_chance_is_not_shown_as_none() {
        let shown = [0.0, 1e-9, 0.00042, 0.30555, 0.99999, 1.0].map(percent);
        assert_eq!(shown, ["0 %", "< 0.001 %", "0.042 %", "30.6 %", "> 99.9 %", "100 %"]);
    }
}
