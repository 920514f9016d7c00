//! Pictures as SVG text. All user text passes through `escape`.

use std::fmt::Write;

use super::{Anchor, Figure, Ink, Paint, Picture, Segment, Shape, Text};
use crate::net::direction::is_right_to_left;
use crate::net::{Point, Rect};

/// Text is measured in Inter. An export may be opened without it, so the others are fonts that run no wider.
const FONT: &str = "Inter, Helvetica, Arial, 'Liberation Sans', Roboto, sans-serif";

/// For the page: colours follow the theme.
pub fn inline(picture: &Picture) -> String {
    let mut writer = Writer::new(true);
    writer.document(picture);
    writer.out
}

/// A file that needs nothing else, in the light theme.
pub fn standalone(picture: &Picture) -> String {
    let mut writer = Writer::new(false);
    writer.document(picture);
    writer.out + "\n"
}

/// Elements for an `<svg>` that is already in the page.
pub fn fragment(shapes: &[Shape]) -> String {
    let mut writer = Writer::new(true);
    writer.shapes(shapes);
    writer.out
}

/// Safe in the text and the quoted attributes of XML and HTML.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' | '\t' | '\n' | '\r' => escaped.push_str(&format!("&#{};", u32::from(letter))),
            // XML has no way to write these.
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(letter),
        }
    }
    escaped
}

fn round(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

struct Writer {
    out: String,
    themed: bool,
}

/// Writing to a `String` cannot fail.
macro_rules! put {
    ($writer:ident, $($format:tt)*) => {{ let _ = write!($writer.out, $($format)*); }};
}

impl Writer {
    fn new(themed: bool) -> Self {
        Self { out: String::new(), themed }
    }

    fn document(&mut self, picture: &Picture) {
        let Picture { title, bounds, shapes } = picture;
        let [x, y, width, height] = [bounds.min.x, bounds.min.y, bounds.width(), bounds.height()].map(round);
        put!(self, r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="{x} {y} {width} {height}" "#);
        put!(self, r#"width="{width}" height="{height}" font-family="{FONT}" role="group" "#);
        // Without this, small letters are widened to whole pixels.
        put!(self, r#"text-rendering="geometricPrecision" aria-label="{}">"#, escape(title));
        if !self.themed {
            put!(self, "<title>{}</title>", escape(title));
            self.shapes(&[Shape::rect(*bounds, 0.0, Paint::fill(Ink::Paper))]);
        }
        self.shapes(shapes);
        put!(self, "</svg>");
    }

    fn shapes(&mut self, shapes: &[Shape]) {
        for shape in shapes {
            match shape {
                Shape::Figure(Figure::Box { rect, rounding }, paint) if paint.hatched => {
                    self.shapes(&[Shape::path(hatching(*rect), Paint::stroke(paint.fill.unwrap_or(Ink::Line), 1.5))]);
                    self.shapes(&[Shape::rect(*rect, *rounding, Paint { fill: None, hatched: false, ..*paint })]);
                }
                Shape::Figure(figure, paint) => {
                    self.figure(figure);
                    self.paint(*paint);
                }
                Shape::Text(text) => self.text(text),
                Shape::Group { attributes, tooltip, shapes } => {
                    put!(self, "<g");
                    for (name, value) in attributes {
                        put!(self, r#" {name}="{}""#, escape(value));
                    }
                    put!(self, ">");
                    if let Some(tooltip) = tooltip {
                        put!(self, "<title>{}</title>", escape(tooltip));
                    }
                    self.shapes(shapes);
                    put!(self, "</g>");
                }
            }
        }
    }

    fn figure(&mut self, figure: &Figure) {
        match figure {
            Figure::Circle { centre, radius } => {
                put!(self, r#"<circle cx="{}" cy="{}" r="{}""#, round(centre.x), round(centre.y), round(*radius));
            }
            Figure::Box { rect, rounding } => {
                let [x, y, width, height] = [rect.min.x, rect.min.y, rect.width(), rect.height()].map(round);
                put!(self, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{rounding}""#);
            }
            Figure::Path(segments) => {
                put!(self, r#"<path stroke-linejoin="round" d=""#);
                for segment in segments {
                    match *segment {
                        Segment::Move(to) => self.command('M', &[to]),
                        Segment::Line(to) => self.command('L', &[to]),
                        Segment::Curve(first, second, to) => self.command('C', &[first, second, to]),
                        Segment::Close => self.command('Z', &[]),
                    }
                }
                put!(self, "\"");
            }
        }
    }

    fn command(&mut self, letter: char, points: &[Point]) {
        self.out.push(letter);
        for point in points {
            put!(self, "{} {} ", round(point.x), round(point.y));
        }
    }

    fn paint(&mut self, paint: Paint) {
        self.ink("fill", paint.fill);
        if let Some((ink, width)) = paint.stroke {
            self.ink("stroke", Some(ink));
            put!(self, r#" stroke-width="{}""#, round(width));
        }
        put!(self, "{}/>", if paint.dashed { r#" stroke-dasharray="5 4""# } else { "" });
    }

    fn ink(&mut self, attribute: &str, ink: Option<Ink>) {
        match ink.map(Ink::swatch) {
            None => put!(self, r#" {attribute}="none""#),
            Some((name, _)) if self.themed => put!(self, r#" {attribute}="var(--{name})""#),
            Some((_, colour)) => put!(self, r##" {attribute}="#{colour:06x}""##),
        }
    }

    fn text(&mut self, text: &Text) {
        // Not every program that shows SVG knows `dominant-baseline`.
        let baseline = text.at.y + 0.35 * text.size;
        put!(self, r#"<text x="{}" y="{}" font-size="{}""#, round(text.at.x), round(baseline), round(text.size));
        self.ink("fill", Some(text.ink));
        let is_right_to_left = is_right_to_left(&text.text);
        if is_right_to_left {
            put!(self, r#" direction="rtl" unicode-bidi="embed""#);
        }
        // In SVG, a text starts where it is first read.
        match (text.anchor, is_right_to_left) {
            (Anchor::Start, false) | (Anchor::End, true) => {}
            (Anchor::Middle, _) => put!(self, r#" text-anchor="middle""#),
            (Anchor::End, false) | (Anchor::Start, true) => put!(self, r#" text-anchor="end""#),
        }
        if text.bold {
            put!(self, r#" font-weight="600""#);
        }
        if text.halo {
            self.ink("stroke", Some(Ink::Paper));
            put!(self, r#" stroke-width="3" stroke-linejoin="round" paint-order="stroke""#);
        }
        put!(self, ">{}</text>", escape(&text.text));
    }
}

/// Plain lines need no `<pattern>`, whose id would clash when several pictures share a page.
fn hatching(rect: Rect) -> Vec<Segment> {
    const GAP: f64 = 6.0;
    let (width, height) = (rect.width(), rect.height());
    let line = |step: usize| {
        let reach = step as f64 * GAP;
        let top = Point::new(reach.min(width), (reach - width).max(0.0));
        let bottom = Point::new((reach - height).max(0.0), reach.min(height));
        [Segment::Move(rect.min + top), Segment::Line(rect.min + bottom)]
    };
    (1..((width + height) / GAP).ceil() as usize).flat_map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_keeps_its_direction_and_its_side() {
        let drawn =
            |name| fragment(&[Text::new(Point::default(), name, 12.0, Ink::Text).anchored(Anchor::Start).into()]);
        assert!(drawn("2 מכונה (CNC)").contains(r#"direction="rtl" unicode-bidi="embed" text-anchor="end""#));
        assert!(!drawn("CNC آلة").contains("rtl") && !drawn("CNC آلة").contains("text-anchor"));
    }

    #[test]
    fn user_text_stays_text() {
        let hostile = "</text><b a=\"1\" c='2'> & 机器\n";
        let label = Text::new(Point::default(), hostile, 12.0, Ink::Text).into();
        let group = Shape::group(vec![("data-node", hostile.into())], Some(hostile.into()), vec![label]);
        let svg = standalone(&Picture { title: "\u{1}".into(), shapes: vec![group], ..Picture::default() });
        let document = roxmltree::Document::parse(&svg).unwrap();
        let element = |name| document.descendants().find(|node| node.has_tag_name(name)).unwrap();
        assert_eq!(element("text").text(), Some(hostile));
        assert_eq!(element("g").attribute("data-node"), Some(hostile));
    }
}
