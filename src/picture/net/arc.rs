use super::{Look, Overlay, Scene};
use crate::net::metrics::LABEL_SIZE;
use crate::net::{ArcKind, Node};
use crate::picture::{Ink, Paint, Shape, Text};

const HEAD: f64 = 10.0;
const RING: f64 = 4.5;

pub fn draw(scene: &Scene, index: usize, look: Look) -> Shape {
    let (net, mut shapes) = (scene.net(), Vec::new());
    let arc = &net.arcs[index];
    if let (Some(route), Some(ends)) = (scene.route(index), scene.ends(index)) {
        let is_by_chance = |node| matches!(node, Node::Transition(index) if !net.transitions[index].controllable);
        let dashed = is_by_chance(ends.from.node) || is_by_chance(ends.to.node);
        let (ink, width) = match look.selected {
            true => (Ink::Accent, 2.5),
            false if ends.from.min(ends.to).is_monitor(net) => (Ink::Monitor, 1.1),
            false => (Ink::Line, 1.4),
        };
        shapes.push(Shape::path(route.segments(HEAD - 2.0), Paint::stroke(ink, width).dashed(dashed)));
        let (tip, before) = route.tip(RING);
        shapes.push(match arc.kind {
            ArcKind::Normal => Shape::arrowhead(before, tip, HEAD, ink),
            ArcKind::Inhibitor => Shape::circle(before, RING, Paint::fill(Ink::Paper).outlined(ink, width)),
        });
        if arc.weight > 1 {
            let at = scene.weight_spot(index).unwrap_or_default();
            shapes.push(Text::new(at, arc.weight.to_string(), LABEL_SIZE, Ink::Text).bold().with_halo().into());
        }
    }
    Shape::group(vec![("data-from", arc.from.clone()), ("data-to", arc.to.clone())], None, shapes)
}

/// The tokens on their way through the firing transition.
pub fn travelling_tokens(scene: &Scene, overlay: &Overlay) -> Vec<Shape> {
    let Some((transition, progress)) = overlay.firing else { return Vec::new() };
    let (inputs, share) = if progress < 0.5 { (true, progress * 2.0) } else { (false, progress * 2.0 - 1.0) };
    let token = |(index, _)| {
        let (at, weight) = (scene.route(index)?.at(share.clamp(0.0, 1.0)).0, scene.net().arcs[index].weight);
        let paint = Paint::fill(Ink::Accent).outlined(Ink::Paper, 1.5);
        let mut shapes = vec![Shape::circle(at, if weight > 1 { 11.0 } else { 7.0 }, paint)];
        if weight > 1 {
            shapes.push(super::node::count(at, weight, 19.0, LABEL_SIZE, Ink::Paper));
        }
        Some(Shape::group(vec![("class", "travelling-token".into())], None, shapes))
    };
    scene.token_arcs(transition, inputs).filter_map(token).collect()
}
