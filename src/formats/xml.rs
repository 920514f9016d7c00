//! XML within the limits, and the few ways in which the readers look into it.

use roxmltree::{Document, ParsingOptions};

use super::draft::Fault;
use super::notes::{line_at, on_line, quoted};
use crate::net::{BadInput, Point, limits};

/// The parser reserves memory by the counts of `<` and `=`, and compares each attribute with those before it.
const MOST_MARKS: usize = 3_000_000;
const MOST_ATTRIBUTES: usize = 200;
const MOST_NAMESPACES: usize = 100;
const FARTHEST: f64 = 1e9;

#[derive(Clone, Copy)]
pub struct XmlElement<'a>(roxmltree::Node<'a, 'a>);

pub fn parse(text: &str) -> Result<Document<'_>, BadInput> {
    // White space before the declaration is not XML, but is what a pasted file often has.
    let text = if text.trim_start().starts_with("<?xml") { text.trim_start() } else { text };
    check_limits(text)?;
    let options = ParsingOptions { allow_dtd: true, nodes_limit: 2 * MOST_MARKS as u32, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|error| match error {
        roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode => {
            on_line(line_at(text.as_bytes(), text.len()), "the XML ends before its tags close. The file is cut off")
        }
        _ => on_line(error.pos().row as usize, &format!("the XML is damaged: {}", quoted(&error.to_string()))),
    })
}

/// Runs before the parser, which recurses into elements and expands entities.
fn check_limits(text: &str) -> Result<(), BadInput> {
    let count = |mark: u8| text.bytes().filter(|&byte| byte == mark).count();
    if count(b'<') > MOST_MARKS || count(b'=') > MOST_MARKS {
        return Err(BadInput::new("The XML has more tags or attributes than the limit of 3,000,000."));
    }
    let (mut rest, mut namespaces_by_depth) = (text, vec![0]);
    while let Some(start) = rest.find('<') {
        rest = &rest[start..];
        let refuse = |problem: &str| Err(on_line(line_at(text.as_bytes(), text.len() - rest.len()), problem));
        let past = |end: &str| rest[2..].find(end).map_or(rest.len(), |at| at + 2 + end.len());
        let length = match rest.as_bytes() {
            [_, b'!', b'-', b'-', ..] => rest[4..].find("-->").map_or(rest.len(), |at| at + 7),
            [_, b'!', b'[', ..] => past("]]>"),
            [_, b'?', ..] => past("?>"),
            [_, b'!', ..] if rest.contains("<!ENTITY") => {
                return refuse("the file declares XML entities, which are never expanded. Remove its DOCTYPE");
            }
            [_, b'!', ..] => match tag(rest) {
                (length, ..) if rest[..length].contains('[') || namespaces_by_depth.len() > 1 => {
                    return refuse("the file holds XML declarations, which are not read. Remove its DOCTYPE");
                }
                (length, ..) if rest[length..].contains("<!DOCTYPE") => return refuse("the DOCTYPE is repeated"),
                (length, ..) if rest.starts_with("<!DOCTYPE") => length,
                _ => return refuse("the XML is damaged"),
            },
            [_, b'/', ..] => {
                namespaces_by_depth.truncate(namespaces_by_depth.len().max(2) - 1);
                2
            }
            _ => {
                let (length, attributes, declared) = tag(rest);
                let namespaces = namespaces_by_depth[namespaces_by_depth.len() - 1] + declared;
                if attributes > MOST_ATTRIBUTES || namespaces > MOST_NAMESPACES {
                    return refuse("an element has more than the limit of 200 attributes or 100 namespaces");
                } else if namespaces_by_depth.len() > limits::NESTING {
                    return refuse("the nesting of the XML is over the limit of 100 deep");
                } else if !rest[..length].ends_with("/>") {
                    namespaces_by_depth.push(namespaces);
                }
                length
            }
        };
        rest = &rest[length..];
    }
    Ok(())
}

/// The length of the tag that `text` starts with, its attributes, and how many of them declare a namespace.
fn tag(text: &str) -> (usize, usize, usize) {
    let (mut quote, mut attributes, mut namespaces) = (None, 0, 0);
    for (at, byte) in text.bytes().enumerate() {
        match (quote, byte) {
            (None, b'>') => return (at + 1, attributes, namespaces),
            (None, b'"' | b'\'') => (quote, attributes) = (Some(byte), attributes + 1),
            (None, b'x') if text[at..].starts_with("xmlns") => namespaces += 1,
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
    }
    (text.len(), attributes, namespaces)
}

impl<'a> XmlElement<'a> {
    pub fn root(document: &'a Document<'a>) -> Self {
        Self(document.root_element())
    }

    /// Without its namespace, which tools leave out or vary.
    pub fn name(self) -> &'a str {
        self.0.tag_name().name()
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.0.attribute(name).map(str::trim).filter(|value| !value.is_empty())
    }

    /// Those that are not blank.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.0.attributes().map(|it| (it.name(), it.value().trim())).filter(|it| !it.1.is_empty())
    }

    pub fn required(self, name: &str) -> Result<&'a str, Fault> {
        self.attribute(name).ok_or_else(|| format!("the attribute “{name}” is missing"))
    }

    pub fn is(self, name: &str, value: &str) -> bool {
        self.attribute(name).is_some_and(|found| found.eq_ignore_ascii_case(value))
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.0.children().filter(roxmltree::Node::is_element).map(Self)
    }

    pub fn all(self, name: &'static str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.name() == name)
    }

    pub fn child(self, name: &'static str) -> Option<Self> {
        self.all(name).next()
    }

    /// The text of a label, in its `text` or `value` child or in itself. A comment may stand in its middle.
    pub fn text(self) -> String {
        let holder = self.child("text").or_else(|| self.child("value")).unwrap_or(self);
        let pieces = holder.0.children().filter(roxmltree::Node::is_text).filter_map(|piece| piece.text());
        let text = pieces.collect::<String>();
        if text.trim().is_empty() { self.attribute("value").unwrap_or_default() } else { text.trim() }.to_owned()
    }

    /// The text of the child `name`, unless it is empty.
    pub fn label(self, name: &'static str) -> Option<String> {
        self.child(name).map(Self::text).filter(|text| !text.is_empty())
    }

    pub fn point(self, x: &str, y: &str) -> Option<Point> {
        Some(Point::new(coordinate(self.attribute(x)?)?, coordinate(self.attribute(y)?)?))
    }

    /// Names the element and its line. Finding the line takes a pass over the file.
    pub fn fault(self, fault: &str) -> BadInput {
        let line = line_at(self.0.document().input_text().as_bytes(), self.0.range().start);
        let id = self.attribute("id").or_else(|| self.attribute("name")).map(|id| format!(" {}", quoted(id)));
        BadInput::new(format!("Line {line}, {}{}: {fault}.", self.name(), id.unwrap_or_default()))
    }
}

/// Some tools write coordinates in the user's locale.
pub fn coordinate(text: &str) -> Option<f64> {
    text.parse().or_else(|_| text.replace(',', ".").parse()).ok().filter(|value: &f64| value.abs() <= FARTHEST)
}

/// The points of an arc in PIPE and TAPAAL, which give both of its ends too, and place a node by its corner.
pub fn inner_path(arc: XmlElement, x: &str, y: &str, origin: Point) -> Vec<Point> {
    const CORNER_TO_CENTRE: Point = Point::new(15.0, 15.0);
    let inner = arc.all("arcpath").skip(1).filter_map(|point| point.point(x, y));
    let mut bends: Vec<Point> = inner.map(|point| point + origin - CORNER_TO_CENTRE).collect();
    bends.pop();
    bends
}
