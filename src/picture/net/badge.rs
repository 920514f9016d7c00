//! The marks that the target and the rules leave on their places.

use rustc_hash::FxHashMap;

use crate::net::metrics::{LABEL_SIZE, text_width};
use crate::net::words::excerpt;
use crate::net::{Net, Point, Rect, rules};
use crate::picture::{Ink, Paint, Shape, Text};

/// A target that lists more places than this would bury the net under zeros, so only the others get a badge.
const MOST_ZEROS: usize = 8;
const MOST_NAMED_RULES: usize = 3;
const HEIGHT: f64 = 19.0;
const PITCH: f64 = HEIGHT + 2.0;

/// Those of one place, one above the other.
#[derive(Clone, Debug, Default)]
pub struct Badges {
    target: Option<u32>,
    /// Positions in `Net::rules`.
    rules: Vec<usize>,
}

impl Badges {
    /// For each place that has any, with its position.
    pub fn all(net: &Net) -> Vec<(usize, Self)> {
        let mut rules_of: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (rule, text) in net.rules.iter().enumerate() {
            rules::names(text).for_each(|id| rules_of.entry(id).or_default().push(rule));
        }
        let badges = net.places.iter().map(|place| {
            let mut rules = rules_of.remove(&place.id).unwrap_or_default();
            rules.dedup();
            let is_telling = |&target: &u32| target > 0 || net.target.len() <= MOST_ZEROS;
            Self { target: net.target.get(&place.id).copied().filter(is_telling), rules }
        });
        badges.enumerate().filter(|(_, badges)| badges.target.is_some() || !badges.rules.is_empty()).collect()
    }

    fn target_words(&self) -> Option<String> {
        self.target.map(|tokens| format!("target {tokens}"))
    }

    fn rule_words(&self) -> Option<String> {
        let numbers = || Vec::from_iter(self.rules.iter().map(|rule| (rule + 1).to_string())).join(", ");
        match self.rules.len() {
            0 => None,
            1 => Some(format!("rule {}", numbers())),
            2..=MOST_NAMED_RULES => Some(format!("rules {}", numbers())),
            count => Some(format!("{count} rules")),
        }
    }

    pub fn size(&self) -> Point {
        let widths = [self.target_words(), self.rule_words()].into_iter().flatten().map(|words| width(&words));
        let size = widths.fold(Point::default(), |size, width| Point::new(size.x.max(width), size.y + PITCH));
        size - Point::new(0.0, PITCH - HEIGHT)
    }

    pub fn draw(&self, net: &Net, rect: Rect) -> Shape {
        let pill = |words: String, y: f64, paint: Paint, ink: Ink| {
            let pill = Rect::centred(Point::new(rect.centre().x, y), width(&words), HEIGHT);
            vec![Shape::rect(pill, HEIGHT / 2.0, paint), Text::new(pill.centre(), words, LABEL_SIZE, ink).into()]
        };
        let target = self.target_words().map(|words| {
            let shapes = pill(words, rect.min.y + HEIGHT / 2.0, Paint::fill(Ink::AccentSoft), Ink::Accent);
            Shape::group(vec![("data-badge", "target".into())], None, shapes)
        });
        let rules = self.rule_words().map(|words| {
            let shapes =
                pill(words, rect.max.y - HEIGHT / 2.0, Paint::fill(Ink::Paper).outlined(Ink::Line, 1.0), Ink::Text);
            let texts =
                self.rules.iter().take(10).map(|&rule| format!("Rule {}: {}", rule + 1, excerpt(&net.rules[rule])));
            Shape::group(vec![("data-badge", "rule".into())], Some(Vec::from_iter(texts).join("\n")), shapes)
        });
        Shape::group(vec![("class", "node-label".into())], None, target.into_iter().chain(rules).collect())
    }
}

fn width(words: &str) -> f64 {
    text_width(words, LABEL_SIZE) + 12.0
}
