//! The picture of a net. Each element is drawn on its own, so that the canvas can redraw only those that changed.

mod arc;
mod badge;
mod detour;
mod element;
mod label;
mod lettering;
mod look;
mod node;
mod route;
mod scene;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use arc::travelling_tokens;
pub use element::{Element, Spot};
pub use look::{Look, Looks, Overlay};
pub use node::{bolt, describe};
pub use route::edge_of;
pub use scene::Scene;

use super::{Picture, Shape};
use crate::net::Net;

const MARGIN: f64 = 16.0;

pub fn picture(net: &Net, overlay: &Overlay) -> Picture {
    let scene = Scene::new(Rc::new(net.clone()));
    let looks = Looks::new(&scene, overlay);
    let mut shapes: Vec<Shape> = scene.elements().map(|element| draw(&scene, element, looks.of(element))).collect();
    shapes.extend(travelling_tokens(&scene, overlay));
    let name = if net.name.is_empty() { "Petri net" } else { &net.name };
    Picture {
        title: format!("{name}: {} places, {} transitions", net.places.len(), net.transitions.len()),
        bounds: scene.bounds().unwrap_or_default().grown(MARGIN),
        shapes,
    }
}

/// One element as one group.
pub fn draw(scene: &Scene, element: Element, look: Look) -> Shape {
    match element {
        Element::Arc(index) => arc::draw(scene, index, look),
        Element::Note(index) => label::draw_note(&scene.net().annotations[index], look),
        Element::Spot(spot) => node::draw(scene, spot, look),
    }
}
