//! Place names offered while a rule is typed.

use std::ops::Range;

use super::search;
use crate::net::{Net, Node, rules};

const MOST: usize = 6;

/// The word at the caret, and the places that it may mean.
#[derive(Debug, Default, PartialEq)]
pub struct Suggestions {
    word: Range<usize>,
    /// Positions in `Net::places`, the likeliest first.
    pub places: Vec<usize>,
}

impl Suggestions {
    /// `caret` counts bytes.
    pub fn at(net: &Net, text: &str, caret: usize) -> Self {
        let Some(word) = rules::name_at(text, caret) else { return Self::default() };
        let typed = text[word.clone()].trim_matches('"');
        let mut fits = (0..net.places.len()).map(|place| search::node_fit(typed, net, Node::Place(place)));
        let mut places = search::best(&mut fits, MOST);
        // Enter takes the first, and must not turn a finished `b` into `B`.
        if let Some(exact) = net.places.iter().position(|place| place.id == typed) {
            places.retain(|&place| place != exact);
            places.insert(0, exact);
        }
        Self { word, places }
    }

    /// The text with the place written in, and the caret after it.
    pub fn apply(&self, text: &str, id: &str) -> (String, usize) {
        let head = format!("{}{}", &text[..self.word.start], rules::quote(id));
        (format!("{head}{}", &text[self.word.end..]), head.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::Place;

    /// `|` is the caret.
    fn offers(typed: &str) -> Vec<String> {
        let mut places = ["on_fast", "fast", "Öl tank", "p7", "anvil", "P7"].map(Place::new).to_vec();
        places[3].label = Some("Buffer".into());
        let (net, text) = (Net { places, ..Net::default() }, typed.replace('|', ""));
        let completion = Suggestions::at(&net, &text, typed.find('|').unwrap());
        completion.places.iter().map(|&place| completion.apply(&text, &net.places[place].id).0).collect()
    }

    #[test]
    fn a_start_comes_before_a_middle() {
        assert_eq!(offers("2*fa| <= 1"), ["2*fast <= 1", "2*on_fast <= 1"]);
    }

    #[test]
    fn the_id_as_it_was_typed_comes_first() {
        assert_eq!(offers("P7|"), ["P7", "p7"]);
    }

    #[test]
    fn ids_are_quoted_and_labels_lead_to_ids() {
        assert_eq!(offers("fast + öl|"), ["fast + \"Öl tank\""]);
        assert_eq!(offers("\"Öl t|"), ["\"Öl tank\""]);
        assert_eq!(offers("buf| > 0"), ["p7 > 0"]);
    }

    #[test]
    fn nothing_is_offered_where_no_place_can_stand() {
        for typed in ["|", "fast > 0 an|", "fast > 7|", "fast |"] {
            assert_eq!(offers(typed), [""; 0], "{typed}");
        }
    }
}
