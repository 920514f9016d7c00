use super::{NodeKind, add_node, free_spot};
use crate::editor::{Element, Spot};
use crate::net::{Arc, ArcKind, BadInput, Net, Point};

/// Draws an arc, or raises the weight of the one that is there. Between two nodes of one kind it inserts a node of
/// the other kind. Returns the inserted node, or else the arc.
pub fn connect(net: &mut Net, from: Spot, to: Spot) -> Element {
    if from.is_place() != to.is_place() {
        return Element::Arc(join(net, from, to));
    }
    let (start, end) = (from.centre(net), to.centre(net));
    let middle = if from == to { start - Point::new(0.0, 100.0) } else { start.towards(end, 0.5) };
    let is_flat = (end - start).x.abs() >= (end - start).y.abs();
    let aside = if is_flat { Point::new(0.0, -80.0) } else { Point::new(100.0, 0.0) };
    let between = add_node(net, NodeKind::of(from.node).other(), free_spot(net, middle, aside));
    join(net, from, between.into());
    join(net, between.into(), to);
    between.into()
}

fn join(net: &mut Net, from: Spot, to: Spot) -> usize {
    let arc = Arc { copy: from.copy.max(to.copy), ..Arc::new(net.id(from.node), net.id(to.node)) };
    let is_same = |other: &Arc| other.from == arc.from && other.to == arc.to && other.kind == arc.kind;
    if let Some(index) = net.arcs.iter().position(is_same) {
        net.arcs[index].weight += 1;
        return index;
    }
    net.arcs.push(arc);
    net.arcs.len() - 1
}

/// Makes all inhibitor arcs, unless all are already.
pub fn switch_inhibitor(net: &mut Net, arcs: &[usize]) {
    let are_inhibitors = arcs.iter().all(|&index| net.arcs[index].kind == ArcKind::Inhibitor);
    for &index in arcs {
        net.arcs[index].kind = if are_inhibitors { ArcKind::Normal } else { ArcKind::Inhibitor };
    }
}

pub fn reverse_arcs(net: &mut Net, arcs: &[usize]) -> Result<(), BadInput> {
    for &index in arcs {
        let arc = &mut net.arcs[index];
        if arc.kind == ArcKind::Inhibitor {
            return Err(BadInput::new("An inhibitor arc always goes from a place to a transition."));
        }
        std::mem::swap(&mut arc.from, &mut arc.to);
        arc.bends.reverse();
    }
    Ok(())
}
