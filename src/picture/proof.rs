//! Keeps the words of a chart whole and apart, whatever its size and its numbers.

use super::{Picture, Shape};
use crate::net::Rect;
use crate::net::metrics::{shorten, text_width};

impl Picture {
    /// Moves each text into the bounds, and leaves out one that would then be printed over an earlier text.
    pub fn proofread(mut self) -> Self {
        proofread(&mut self.shapes, self.bounds, &mut Vec::new());
        self
    }
}

fn proofread(shapes: &mut Vec<Shape>, bounds: Rect, taken: &mut Vec<Rect>) {
    shapes.retain_mut(|shape| match shape {
        Shape::Figure(..) => true,
        Shape::Group { shapes, .. } => {
            proofread(shapes, bounds, taken);
            true
        }
        Shape::Text(text) => {
            if text.extent().width() > bounds.width() {
                let room = 0.95 * text_width(&text.text, text.size) * bounds.width() / text.extent().width();
                text.text = shorten(&text.text, text.size, room);
            }
            *text = text.clone().kept_between(bounds.min.x, bounds.max.x);
            let is_free = !taken.iter().any(|other| other.overlaps(text.extent()));
            taken.extend(is_free.then(|| text.extent()));
            is_free
        }
    });
}

#[cfg(test)]
impl Picture {
    /// Each text that is clipped by the bounds, or printed over another.
    pub fn misprints(&self) -> Vec<String> {
        let (mut open, mut texts, mut misprints) =
            (Vec::from_iter(&self.shapes), Vec::<(&str, Rect)>::new(), Vec::new());
        while let Some(shape) = open.pop() {
            match shape {
                Shape::Group { shapes, .. } => open.extend(shapes),
                Shape::Text(text) if !text.text.is_empty() => {
                    let (words, extent) = (text.text.as_str(), text.extent().grown(-0.1));
                    if !self.bounds.contains(extent.min) || !self.bounds.contains(extent.max) {
                        misprints.push(format!("“{words}” is clipped"));
                    }
                    let covered = texts.iter().filter(|other| other.1.overlaps(extent));
                    misprints.extend(covered.map(|other| format!("“{words}” is printed over “{}”", other.0)));
                    texts.push((words, extent));
                }
                _ => {}
            }
        }
        misprints
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::Point;
    use crate::picture::{Ink, Text};

    #[test]
    fn a_proofread_picture_has_no_misprint() {
        let long = "a title that is much wider than the whole picture";
        let texts = [(0.0, 10.0, "1000000"), (20.0, 14.0, "2000000"), (95.0, 10.0, "30"), (50.0, 40.0, long)];
        let shapes = texts.map(|(x, y, words)| Text::new(Point::new(x, y), words, 12.0, Ink::Text).bold().into());
        let picture = Picture { bounds: Rect::new(0.0, 0.0, 100.0, 50.0), shapes: shapes.into(), ..Picture::default() };
        assert_eq!(picture.misprints().len(), 5, "four are clipped, and two overlap");
        let picture = picture.proofread();
        assert_eq!((picture.shapes.len(), picture.misprints()), (3, Vec::new()));
    }
}
