//! Finding commands and nodes by a few typed letters.

use crate::net::{Net, Node};

/// How well a name answers a query. The best is the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NameMatch {
    Whole,
    Start,
    /// The name holds every word of the query.
    Within,
}

/// Case does not count.
pub fn fit(query: &str, name: &str) -> Option<NameMatch> {
    let (query, name) = (query.trim().to_lowercase(), name.to_lowercase());
    match name.strip_prefix(&query) {
        Some("") => Some(NameMatch::Whole),
        Some(_) => Some(NameMatch::Start),
        None => query.split_whitespace().all(|word| name.contains(word)).then_some(NameMatch::Within),
    }
}

/// The positions of the best fits. Equals keep their order.
pub fn best(fits: &mut dyn Iterator<Item = Option<NameMatch>>, most: usize) -> Vec<usize> {
    let mut by_fit = [const { Vec::new() }; 3];
    for (position, fit) in fits.enumerate() {
        if let Some(fit) = fit {
            by_fit[fit as usize].push(position);
        }
    }
    by_fit.into_iter().flatten().take(most).collect()
}

/// By its name or its id.
pub fn node_fit(query: &str, net: &Net, node: Node) -> Option<NameMatch> {
    [net.name_of(node), net.id(node)].into_iter().filter_map(|name| fit(query, name)).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_whole_name_comes_first_then_a_start_then_loose_words() {
        let names = ["Zoom to fit", "Fit the net", "Undo", "fit"];
        let found = |query: &str, most| best(&mut names.iter().map(|name| fit(query, name)), most);
        assert_eq!(found(" FIT", 9), [3, 1, 0]);
        assert_eq!(found("fit zoom", 9), [0]);
        assert_eq!(found("", 3), [0, 1, 2]);
    }
}
