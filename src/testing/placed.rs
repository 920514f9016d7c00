use crate::net::{Net, Point};

/// A `sketch` with positions. Nodes that are not listed lie at the origin.
pub fn placed(text: &str, positions: &[(&str, f64, f64)]) -> Net {
    let mut net = super::sketch(text);
    for node in net.nodes() {
        let listed = positions.iter().find(|(id, ..)| *id == net.id(node));
        net.set_position(node, listed.map_or(Point::default(), |&(_, x, y)| Point::new(x, y)));
    }
    net
}
