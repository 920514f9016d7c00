//! One figure plotted against the value that was swept.

use super::axis::ticks;
use super::{Anchor, Ink, Paint, Picture, Shape, Text};
use crate::net::metrics::{shorten, text_width};
use crate::net::{Point, Rect};

const SIZE: f64 = 12.0;
const LEFT: f64 = 62.0;
const TOP: f64 = 44.0;

pub struct Curve<'a> {
    pub title: String,
    pub swept: &'a str,
    /// All the values of the sweep, rising.
    pub values: &'a [f64],
    /// For the values done so far. `None` where there is no trajectory.
    pub figures: Vec<Option<f64>>,
    pub show: fn(f64) -> String,
    pub ink: Ink,
    pub size: (f64, f64),
}

impl Curve<'_> {
    pub fn picture(&self) -> Picture {
        let (width, height) = (self.size.0.max(220.0), self.size.1.max(160.0));
        let (right, bottom) = (width - 12.0, height - 42.0);
        let highest = self.figures.iter().flatten().fold(0.0, |highest, &figure| f64::max(highest, figure));
        let ceiling = if highest > 0.0 { highest } else { 1.0 };
        let gap = (right - LEFT) / self.values.len().max(1) as f64;
        let x = |index: usize| LEFT + (index as f64 + 0.5) * gap;
        let y = |figure: f64| bottom - (bottom - TOP) * figure / ceiling;
        let label = |x: f64, y: f64, text: String| Text::new(Point::new(x, y), text, SIZE, Ink::Muted);
        let mut shapes: Vec<Shape> = vec![
            Text { ink: Ink::Text, ..label(8.0, 14.0, self.title.clone()) }.anchored(Anchor::Start).bold().into(),
            label((LEFT + right) / 2.0, height - 10.0, shorten(self.swept, SIZE, right - LEFT)).into(),
        ];
        for tick in ticks(0.0, ceiling, ((bottom - TOP) / 32.0) as usize) {
            let ink = if tick == 0.0 { Ink::Line } else { Ink::Grid };
            shapes.push(Shape::line(&[Point::new(LEFT, y(tick)), Point::new(right, y(tick))], Paint::stroke(ink, 1.0)));
            shapes.push(label(LEFT - 8.0, y(tick), (self.show)(tick)).anchored(Anchor::End).into());
        }
        let stride = |widest: f64| ((widest + 8.0) / gap).ceil() as usize;
        let widest =
            |texts: &mut dyn Iterator<Item = String>| texts.map(|text| text_width(&text, SIZE)).fold(0.0, f64::max);
        let value_stride = stride(widest(&mut self.values.iter().map(f64::to_string)));
        let figure_stride = stride(widest(&mut self.figures.iter().flatten().copied().map(self.show)));
        for (index, value) in self.values.iter().enumerate().step_by(value_stride) {
            shapes.push(label(x(index), bottom + 14.0, value.to_string()).into());
        }
        let spot = |index: usize| Some(Point::new(x(index), y((*self.figures.get(index)?)?)));
        let links = (0..self.figures.len()).filter_map(|index| Some([spot(index)?, spot(index + 1)?]));
        shapes.extend(links.map(|ends| Shape::line(&ends, Paint::stroke(self.ink, 2.0))));
        for (index, figure) in self.figures.iter().enumerate() {
            let words = figure.map_or("no trajectory".into(), self.show);
            let mut dot = vec![match spot(index) {
                Some(centre) => Shape::circle(centre, 4.0, Paint::fill(self.ink)),
                None => Text::new(Point::new(x(index), bottom - 10.0), "×", 18.0, Ink::Forbidden).bold().into(),
            }];
            if let Some(centre) = spot(index).filter(|_| index % figure_stride == 0) {
                dot.push(Text::new(centre - Point::new(0.0, 13.0), &words, SIZE, Ink::Text).with_halo().into());
            }
            shapes.push(Shape::group(Vec::new(), Some(format!("{}: {words}", self.values[index])), dot));
        }
        Picture {
            title: format!("{} against {}", self.title, self.swept),
            bounds: Rect::new(0.0, 0.0, width, height),
            shapes,
        }
        .proofread()
    }
}
