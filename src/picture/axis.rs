//! The axes of every plot, and round numbers for them.

use super::{Anchor, Ink, Paint, Picture, Shape, Text};
use crate::net::metrics::{shorten, text_width};
use crate::net::{Point, Rect};

pub const TEXT_SIZE: f64 = 12.0;

/// What a plot measures.
pub struct Measures<'a> {
    /// Above the plot, unless it is empty.
    pub heading: &'a str,
    /// Under it.
    pub caption: &'a str,
    /// From the left edge to the right.
    pub across: (f64, f64),
    /// From the bottom edge to the top.
    pub up: (f64, f64),
    pub show: fn(f64) -> String,
}

/// A plot under construction, which begins with its titles and level lines.
pub struct Axes {
    /// The part within the axes.
    pub area: Rect,
    pub shapes: Vec<Shape>,
    across: (f64, f64),
    up: (f64, f64),
    bounds: Rect,
}

impl Axes {
    pub fn new(Measures { heading, caption, across, up, show }: Measures, (width, height): (f64, f64)) -> Self {
        let (top, bottom) = (if heading.is_empty() { 10.0 } else { 44.0 }, height - 40.0);
        let levels = ticks(up.0, up.1, (((bottom - top) / 32.0) as usize).max(2));
        let left = levels.iter().map(|&level| text_width(&show(level), TEXT_SIZE)).fold(0.0, f64::max) + 14.0;
        let area = Rect::between(Point::new(left, top), Point::new(width - 14.0, bottom));
        let mut axes = Self { area, shapes: Vec::new(), across, up, bounds: Rect::new(0.0, 0.0, width, height) };
        if !heading.is_empty() {
            let heading =
                Text::new(Point::new(6.0, 14.0), shorten(heading, TEXT_SIZE, 0.9 * width), TEXT_SIZE, Ink::Text);
            axes.shapes.push(heading.anchored(Anchor::Start).bold().into());
        }
        axes.shapes.push(label(area.centre().x, height - 9.0, shorten(caption, TEXT_SIZE, area.width())).into());
        for level in levels {
            axes.level(level, Paint::stroke(if level == 0.0 { Ink::Line } else { Ink::Grid }, 1.0));
            axes.shapes.push(label(left - 8.0, axes.y(level), show(level)).anchored(Anchor::End).into());
        }
        axes
    }

    pub fn x(&self, value: f64) -> f64 {
        self.area.min.x + self.area.width() * (value - self.across.0) / (self.across.1 - self.across.0)
    }

    pub fn y(&self, value: f64) -> f64 {
        self.area.max.y - self.area.height() * (value - self.up.0) / (self.up.1 - self.up.0)
    }

    pub fn level(&mut self, value: f64, paint: Paint) {
        self.shapes.push(Shape::line(&[self.area.min.x, self.area.max.x].map(|x| Point::new(x, self.y(value))), paint));
    }

    /// Writes round values under the plot.
    pub fn number(&mut self) {
        let round = ticks(self.across.0, self.across.1, (self.area.width() / 64.0) as usize);
        self.name(&round.into_iter().map(|value| (value, value)).collect::<Vec<_>>());
    }

    /// Writes each number under its position, from left to right, where there is room.
    pub fn name(&mut self, numbers: &[(f64, f64)]) {
        let mut taken_until = f64::MIN;
        for &(position, number) in numbers {
            let text = label(self.x(position), self.area.max.y + 13.0, number.to_string());
            let text = text.kept_between(0.0, self.bounds.max.x);
            if text.extent().min.x > taken_until {
                taken_until = text.extent().max.x + 8.0;
                self.shapes.push(text.into());
            }
        }
    }

    pub fn picture(self, title: impl Into<String>) -> Picture {
        Picture { title: title.into(), bounds: self.bounds, shapes: self.shapes }.proofread()
    }
}

/// "Makespan (min)".
pub fn with_unit(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} ({})", shorten(unit, TEXT_SIZE, 60.0)) }
}

fn label(x: f64, y: f64, text: String) -> Text {
    Text::new(Point::new(x, y), text, TEXT_SIZE, Ink::Muted)
}

/// At most about `count` values from `low` to `high`, a round step (1, 2 or 5 times a power of ten) apart.
pub fn ticks(low: f64, high: f64, count: usize) -> Vec<f64> {
    let rough = (high - low) / count.max(1) as f64;
    if !rough.is_normal() || rough < 0.0 {
        return vec![low];
    }
    let power = 10f64.powf(rough.log10().floor());
    let factor = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= rough * 0.999).unwrap_or(10.0);
    let step = factor * power;
    // Dividing by a whole number gives 0.3 where multiplying gives 0.30000000000000004.
    let value = |index: i64| index as f64 * factor * power.max(1.0) / power.recip().round().max(1.0);
    ((low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64).map(value).collect()
}

#[cfg(test)]
mod tests {
    use super::ticks;

    #[test]
    fn ticks_are_round_and_within_the_range() {
        assert_eq!(ticks(0.0, 0.3, 3), [0.0, 0.1, 0.2, 0.3]);
        assert_eq!(ticks(130.0, 1000.0, 5), [200.0, 400.0, 600.0, 800.0, 1000.0]);
        assert_eq!(ticks(4.0, 4.0, 5), [4.0]);
    }
}
