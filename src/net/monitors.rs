//! Monitor places: what they say, and whether the net is still the one that they were made for.

use rustc_hash::FxHashSet;

use super::document::{ArcKind, Monitor, Net, Node};
use super::rules::{Rule, mentions};
use super::time::Time;

/// A monitor as a person reads it.
#[derive(Clone, Debug, PartialEq)]
pub struct Interlock {
    pub place: usize,
    /// Such as "at most 2 in Lathe busy + Robot loaded".
    pub words: String,
    /// The places that its rule counts.
    pub watched: Vec<usize>,
    /// The controllable transitions that take its tokens.
    pub held_back: Vec<usize>,
}

impl Monitor {
    pub fn from_json(value: &serde_json::Value) -> Option<Self> {
        Some(Self { rule: value["rule"].as_str()?.into(), made_for: value["made_for"].as_str()?.into() })
    }
}

impl Net {
    pub fn monitor_places(&self) -> Vec<usize> {
        (0..self.places.len()).filter(|&place| self.places[place].monitor.is_some()).collect()
    }

    /// A monitor that the target or a rule speaks of has become a part of the design, and stays.
    pub fn without_monitors(&self) -> Self {
        let mut ids: FxHashSet<&str> = self.monitor_places().into_iter().map(|it| &*self.places[it].id).collect();
        let mut plant = self.clone();
        ids.retain(|&id| !self.target.contains_key(id) && !self.rules.iter().any(|it| mentions(it, id)));
        plant.places.retain(|place| !ids.contains(place.id.as_str()));
        plant.arcs.retain(|arc| !ids.contains(arc.from.as_str()) && !ids.contains(arc.to.as_str()));
        plant
    }

    /// Notes in each monitor that it was checked in the net as it is now.
    pub fn vouch_for_monitors(&mut self) {
        let digest = self.digest();
        self.places.iter_mut().flat_map(|place| &mut place.monitor).for_each(|it| it.made_for.clone_from(&digest));
    }

    pub fn has_outdated_monitors(&self) -> bool {
        let digest = std::cell::LazyCell::new(|| self.digest());
        self.places.iter().flat_map(|place| &place.monitor).any(|monitor| monitor.made_for != *digest)
    }

    pub fn interlocks(&self) -> Vec<Interlock> {
        let index = self.index();
        let monitors = self.places.iter().enumerate().filter_map(|(at, it)| Some((at, &it.id, it.monitor.as_ref()?)));
        let read = |(place, id, monitor): (usize, &String, &Monitor)| {
            let rule = Rule::parse(&monitor.rule, self).ok();
            let held_back =
                self.arcs.iter().filter(|arc| arc.from == *id).filter_map(|arc| match index.get(&*arc.to)? {
                    &Node::Transition(transition) => self.transitions[transition].controllable.then_some(transition),
                    Node::Place(_) => None,
                });
            Interlock {
                place,
                words: rule.as_ref().and_then(|rule| self.in_words(rule)).unwrap_or_else(|| monitor.rule.clone()),
                watched: rule.map(|rule| rule.places()).unwrap_or_default(),
                held_back: held_back.collect(),
            }
        };
        monitors.map(read).collect()
    }

    /// `None` unless it is an upper limit on a sum.
    fn in_words(&self, rule: &Rule) -> Option<String> {
        use std::cmp::Ordering::{Equal, Less};
        let Rule::Compare { terms, constant, accepted: [Less, Equal] } = rule else { return None };
        let (one, bound) = (Time::from_f64(1.0).0, i64::try_from(-constant).ok()?);
        let side = |sign: i64| {
            let term = |&(place, factor): &(usize, i64)| match (sign * factor, self.places[place].name()) {
                (factor, name) if factor == one => name.to_owned(),
                (factor, name) => format!("{} × {name}", Time(factor)),
            };
            terms.iter().filter(|term| term.1.signum() == sign).map(term).collect::<Vec<_>>().join(" + ")
        };
        let (more, less, size) = (side(1), side(-1), Time(bound.abs()));
        Some(match bound.signum() {
            0 if less.is_empty() => format!("nothing in {more}"),
            1 if less.is_empty() => format!("at most {size} in {more}"),
            -1 if more.is_empty() => format!("at least {size} in {less}"),
            _ if more.is_empty() || less.is_empty() => return None,
            1 => format!("at most {size} more in {more} than in {less}"),
            0 => format!("no more in {more} than in {less}"),
            _ => format!("at least {size} more in {less} than in {more}"),
        })
    }

    /// Of all that a supervisor depends on: not of names, drawing or time. Files hold it, so it must never change.
    fn digest(&self) -> String {
        let index = self.index();
        let position = |id: &str| match index.get(id) {
            Some(&Node::Place(place)) => 2 * place as u64,
            Some(&Node::Transition(transition)) => 2 * transition as u64 + 1,
            None => u64::MAX,
        };
        let optional = |count: Option<u32>| count.map_or(0, |count| u64::from(count) + 1);
        let places = (self.places.iter())
            .map(|it| mix(&[it.tokens.into(), optional(it.capacity), optional(self.target.get(&it.id).copied())]));
        let transitions = self.transitions.iter().map(|transition| transition.controllable.into());
        let arcs = (self.arcs.iter()).map(|it| {
            mix(&[position(&it.from), position(&it.to), it.weight.into(), (it.kind == ArcKind::Inhibitor).into()])
        });
        let rules = self.rules.iter().map(|text| Rule::parse(text, self).map_or(0, |rule| digest_of_rule(&rule)));
        let unordered = [arcs.fold(0, u64::wrapping_add), rules.fold(0, u64::wrapping_add)];
        format!("{:016x}", mix(&places.chain(transitions).chain(unordered).collect::<Vec<_>>()))
    }
}

fn digest_of_rule(rule: &Rule) -> u64 {
    let of_all = |kind: u64, rules: &[Rule]| rules.iter().fold(kind, |all, rule| mix(&[all, digest_of_rule(rule)]));
    match rule {
        Rule::Compare { terms, constant, accepted } => {
            let start = accepted.iter().fold(*constant as u64, |all, &it| mix(&[all, (it as i64 + 1) as u64]));
            terms.iter().fold(start, |all, &(place, factor)| mix(&[all, place as u64, factor as u64]))
        }
        Rule::Not(rule) => mix(&[1, digest_of_rule(rule)]),
        Rule::All(rules) => of_all(2, rules),
        Rule::Any(rules) => of_all(3, rules),
    }
}

fn mix(numbers: &[u64]) -> u64 {
    numbers.iter().fold(1, |state: u64, number| {
        let product = (state ^ number).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        product ^ (product >> 29)
    })
}

#[cfg(test)]
mod tests {
    use crate::net::{Monitor, Net, Point, Time, file};
    use crate::testing::sketch;

    fn guarded(rule: &str) -> Net {
        let mut net = sketch("a=2 b=0 guard=1; go@1: a guard -> b; back~: b -> a guard; rule b <= 1");
        net.places[0].label = Some("Raw parts".into());
        net.places[2].monitor = Some(Monitor { rule: rule.into(), made_for: String::new() });
        net.vouch_for_monitors();
        net
    }

    #[test]
    fn a_rule_reads_in_the_names_of_the_net() {
        for (rule, words) in [
            ("a + 2*b <= 3", "at most 3 in Raw parts + 2 × b"),
            ("b <= 0", "nothing in b"),
            ("-a <= -1", "at least 1 in Raw parts"),
            ("b - a <= 0", "no more in b than in Raw parts"),
            ("b - a <= 2", "at most 2 more in b than in Raw parts"),
            ("b - a <= -2", "at least 2 more in Raw parts than in b"),
            ("gone <= 1", "gone <= 1"),
        ] {
            let interlock = &guarded(rule).interlocks()[0];
            assert_eq!((interlock.words.as_str(), &interlock.held_back[..]), (words, &[0][..]));
        }
    }

    #[test]
    fn only_what_can_fire_or_is_wanted_outdates_a_monitor() {
        let outdates = |change: fn(&mut Net)| {
            let mut net = file::read(&file::write(&guarded("b <= 1"))).unwrap().net;
            change(&mut net);
            net.has_outdated_monitors()
        };
        assert!(!outdates(|net| net.places[0].position = Some(Point::new(1.0, 2.0))));
        assert!(!outdates(|net| net.transitions[0].delay = Time(7)));
        assert!(!outdates(|net| net.arcs.reverse()));
        assert!(outdates(|net| net.places[2].tokens += 1));
        assert!(outdates(|net| net.transitions[1].controllable = true));
        assert!(outdates(|net| net.arcs[0].weight = 2));
        assert!(outdates(|net| net.rules[0] = "b < 1".into()));
        assert!(outdates(|net| _ = net.target.insert("b".into(), 0)));
    }
}
