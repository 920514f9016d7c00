//! The drawn elements of one kind. Thousands of new ones enter the page a slice at a time, so that it stays responsive.

use std::ops::Range;

use web_sys::Element as Dom;

use crate::editor::Element;
use crate::net::Point;
use crate::picture::net::Look;
use crate::picture::{Shape, svg};

/// The browser needs several times as long to style and paint them as the page does to write them.
const SLICE: usize = 150;

pub type Sketch<'a> = &'a dyn Fn(Element) -> (Element, Look, Shape);

pub struct Layer {
    dom: Dom,
    pub drawn: Vec<Drawn>,
    /// They follow `drawn`.
    waiting: Vec<Element>,
    /// Older drawings of those that wait, which stand in for them meanwhile.
    stand_ins: Vec<Dom>,
}

pub struct Drawn {
    pub element: Element,
    pub look: Look,
    shape: Shape,
    dom: Dom,
    /// How far the drag under way had come when `shape` was made.
    drawn_at: Point,
    is_shifted: bool,
}

impl Layer {
    pub fn new(dom: Dom) -> Self {
        Self { dom, drawn: Vec::new(), waiting: Vec::new(), stand_ins: Vec::new() }
    }

    pub fn is_whole(&self) -> bool {
        self.waiting.is_empty()
    }

    pub fn clear(&mut self) {
        self.dom.set_inner_html("");
        *self = Self::new(self.dom.clone());
    }

    /// Keeps what is the same at both ends. The rest is patched one by one, or replaced if much has changed.
    pub fn show(&mut self, mut elements: Vec<Element>, sketch: Sketch, moved_by: Point) {
        self.waiting = elements.split_off(elements.len().min(self.drawn.len() + SLICE));
        let mut wanted: Vec<_> = elements.iter().map(|&element| sketch(element)).collect();
        let is_same = |(drawn, wanted): &(&Drawn, &(Element, Look, Shape))| drawn.shape == wanted.2;
        let kept = self.drawn.iter().zip(&wanted).filter(is_same).count();
        if self.drawn.len() != wanted.len() || kept < wanted.len() / 2 {
            let start = self.drawn.iter().zip(&wanted).take_while(is_same).count();
            let tail = self.drawn[start..].iter().rev().zip(wanted[start..].iter().rev()).take_while(is_same).count();
            if wanted.len() - tail - start <= SLICE {
                self.replace(start..self.drawn.len() - tail, &wanted[start..wanted.len() - tail]);
            } else {
                wanted.truncate(start);
                self.waiting = [&elements[start..], &self.waiting].concat();
                let later = std::mem::take(&mut self.stand_ins);
                self.stand_ins = self.drawn.drain(start..).map(|drawn| drawn.dom).chain(later).collect();
            }
        }
        for (drawn, (element, look, shape)) in self.drawn.iter_mut().zip(wanted) {
            (drawn.element, drawn.look) = (element, look);
            drawn.show(shape, moved_by);
        }
        self.retire(0);
    }

    /// Draws the next slice.
    pub fn go_on(&mut self, sketch: Sketch, moved_by: Point) {
        let (end, count) = (self.drawn.len(), self.waiting.len().min(SLICE));
        if count > 0 {
            let wanted: Vec<_> = self.waiting.drain(..count).map(sketch).collect();
            self.replace(end..end, &wanted);
            self.drawn[end..].iter_mut().for_each(|drawn| drawn.drawn_at = moved_by);
            self.retire(count);
        }
    }

    fn retire(&mut self, count: usize) {
        let count = if self.is_whole() { self.stand_ins.len() } else { count.min(self.stand_ins.len()) };
        self.stand_ins.drain(..count).for_each(|dom| dom.remove());
    }

    fn replace(&mut self, range: Range<usize>, wanted: &[(Element, Look, Shape)]) {
        let mut markup = String::new();
        for (.., shape) in wanted {
            markup.extend(["<g>", &svg::fragment(std::slice::from_ref(shape)), "</g>"]);
        }
        self.drawn[range.clone()].iter().for_each(|drawn| drawn.dom.remove());
        let first = match range.start.checked_sub(1).map(|before| &self.drawn[before].dom) {
            Some(before) => before.insert_adjacent_html("afterend", &markup).map(|()| before.next_element_sibling()),
            None => self.dom.insert_adjacent_html("afterbegin", &markup).map(|()| self.dom.first_element_child()),
        };
        let doms = std::iter::successors(first.ok().flatten(), Dom::next_element_sibling);
        let fresh = wanted.iter().cloned().zip(doms).map(|((element, look, shape), dom)| Drawn {
            element,
            look,
            shape,
            dom,
            drawn_at: Point::default(),
            is_shifted: false,
        });
        let tail = self.drawn.split_off(range.end);
        self.drawn.truncate(range.start);
        self.drawn.extend(fresh);
        self.drawn.extend(tail);
    }
}

impl Drawn {
    pub fn show(&mut self, shape: Shape, moved_by: Point) {
        if shape != self.shape {
            self.dom.set_inner_html(&svg::fragment(std::slice::from_ref(&shape)));
        }
        if std::mem::take(&mut self.is_shifted) {
            let _ = self.dom.remove_attribute("transform");
        }
        (self.shape, self.drawn_at) = (shape, moved_by);
    }

    pub fn shift(&mut self, moved_by: Point) {
        let Point { x, y } = moved_by - self.drawn_at;
        let _ = self.dom.set_attribute("transform", &format!("translate({} {})", x as i64, y as i64));
        self.is_shifted = true;
    }
}
