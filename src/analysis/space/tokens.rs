use crate::net::Net;
use crate::timed::PlaceIx;

/// Marked places in words, such as "2 × raw, robot". A long list is cut short.
pub fn describe_tokens(net: &Net, tokens: &[(PlaceIx, u32)]) -> String {
    const SHOWN: usize = 30;
    let term = |&(place, count): &(PlaceIx, u32)| match (count, net.places[place].name()) {
        (1, name) => name.to_owned(),
        (_, name) => format!("{count} × {name}"),
    };
    let mut terms: Vec<String> = tokens.iter().take(SHOWN).map(term).collect();
    terms.extend((tokens.len() > SHOWN).then(|| format!("{} more places", tokens.len() - SHOWN)));
    if terms.is_empty() { "no tokens".into() } else { terms.join(", ") }
}

/// A marking without its empty places.
pub fn marked_places(marking: &[u32]) -> Vec<(PlaceIx, u32)> {
    (0..).map(PlaceIx).zip(marking.iter().copied()).filter(|&(_, tokens)| tokens > 0).collect()
}
