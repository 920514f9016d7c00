use super::Ink;
use crate::net::metrics::{bold_width, text_width};
use crate::net::{Point, Rect};

/// A drawing that can be written as SVG or TikZ.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Picture {
    /// For screen readers.
    pub title: String,
    pub bounds: Rect,
    pub shapes: Vec<Shape>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Figure(Figure, Paint),
    Text(Text),
    /// `attributes` (class, `data-*`, ARIA) and `tooltip` matter to SVG alone.
    Group {
        attributes: Vec<(&'static str, String)>,
        tooltip: Option<String>,
        shapes: Vec<Shape>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Figure {
    Circle { centre: Point, radius: f64 },
    Box { rect: Rect, rounding: f64 },
    Path(Vec<Segment>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    Move(Point),
    Line(Point),
    /// A cubic curve: two control points, then its end.
    Curve(Point, Point, Point),
    Close,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Paint {
    pub fill: Option<Ink>,
    /// Ink and width.
    pub stroke: Option<(Ink, f64)>,
    pub dashed: bool,
    /// Diagonal lines in place of a solid fill.
    pub hatched: bool,
}

/// `Start` is the left end and `End` the right, whichever way the text runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Anchor {
    Start,
    #[default]
    Middle,
    End,
}

/// One line of text, centred vertically on `at`.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub at: Point,
    pub text: String,
    pub size: f64,
    pub ink: Ink,
    pub anchor: Anchor,
    pub bold: bool,
    /// An outline of paper, to stay readable over lines.
    pub halo: bool,
}

impl Shape {
    pub fn circle(centre: Point, radius: f64, paint: Paint) -> Self {
        Self::Figure(Figure::Circle { centre, radius }, paint)
    }

    pub fn rect(rect: Rect, rounding: f64, paint: Paint) -> Self {
        Self::Figure(Figure::Box { rect, rounding }, paint)
    }

    pub fn path(segments: Vec<Segment>, paint: Paint) -> Self {
        Self::Figure(Figure::Path(segments), paint)
    }

    pub fn line(points: &[Point], paint: Paint) -> Self {
        Self::path(through(points).collect(), paint)
    }

    pub fn polygon(points: &[Point], paint: Paint) -> Self {
        Self::path(through(points).chain([Segment::Close]).collect(), paint)
    }

    /// The head of an arrow that comes from `from` and ends at `tip`.
    pub fn arrowhead(from: Point, tip: Point, length: f64, ink: Ink) -> Self {
        let back = (from - tip) * (length / (from - tip).length().max(f64::EPSILON));
        let side = Point::new(-back.y, back.x) * 0.4;
        Self::polygon(&[tip, tip + back + side, tip + back - side], Paint::fill(ink))
    }

    pub fn group(attributes: Vec<(&'static str, String)>, tooltip: Option<String>, shapes: Vec<Self>) -> Self {
        Self::Group { attributes, tooltip, shapes }
    }
}

fn through(points: &[Point]) -> impl Iterator<Item = Segment> {
    points
        .iter()
        .enumerate()
        .map(|(index, &point)| if index == 0 { Segment::Move(point) } else { Segment::Line(point) })
}

impl Paint {
    pub fn fill(ink: Ink) -> Self {
        Self { fill: Some(ink), ..Self::default() }
    }

    pub fn stroke(ink: Ink, width: f64) -> Self {
        Self::default().outlined(ink, width)
    }

    pub fn outlined(self, ink: Ink, width: f64) -> Self {
        Self { stroke: Some((ink, width)), ..self }
    }

    pub fn dashed(self, dashed: bool) -> Self {
        Self { dashed, ..self }
    }

    pub fn hatched(self) -> Self {
        Self { hatched: true, ..self }
    }
}

impl Text {
    pub fn new(at: Point, text: impl Into<String>, size: f64, ink: Ink) -> Self {
        Self { at, text: text.into(), size, ink, anchor: Anchor::Middle, bold: false, halo: false }
    }

    pub fn anchored(self, anchor: Anchor) -> Self {
        Self { anchor, ..self }
    }

    pub fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub fn with_halo(self) -> Self {
        Self { halo: true, ..self }
    }

    /// The box that its letters cover.
    pub fn extent(&self) -> Rect {
        let width = if self.bold { bold_width(&self.text, self.size) } else { text_width(&self.text, self.size) };
        let share_before = match self.anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => 0.5,
            Anchor::End => 1.0,
        };
        Rect::new(self.at.x - share_before * width, self.at.y - self.size / 2.0, width, self.size)
    }

    /// Moved sideways as far as it takes to lie between `left` and `right`.
    pub fn kept_between(self, left: f64, right: f64) -> Self {
        let Rect { min, max } = self.extent();
        Self { at: self.at + Point::new((right - max.x).min(0.0).max(left - min.x), 0.0), ..self }
    }
}

impl From<Text> for Shape {
    fn from(text: Text) -> Self {
        Self::Text(text)
    }
}
