//! Splitting the steps of a pool as one edit, with room made for the new nodes.

use super::edits::{free_spot, shift, tidy};
use super::{Element, Selection, Spot};
use crate::net::pools::{self, Pool, Split};
use crate::net::{Net, Node, Point};

const STEP: f64 = 120.0;

/// Each step's busy place takes the old spot, under its machine, between the start and the finish.
pub fn split(net: &mut Net, pool: &Pool) {
    let ways: Vec<Point> = pool.steps.iter().map(|&step| make_room(net, step)).collect();
    let splits = pools::split(net, pool);
    let centre = |net: &Net, split: &Split| Spot::from(Node::Transition(split.finish)).centre(net);
    let centres: Vec<Point> = splits.iter().map(|split| centre(net, split)).collect();
    for (split, &at) in splits.iter().zip(&centres) {
        let added = split.breakdowns.iter().chain([&split.start]).map(|&index| Node::Transition(index));
        added.chain([Node::Place(split.busy)]).for_each(|node| net.set_position(node, at));
    }
    for ((split, &at), along) in splits.iter().zip(&centres).zip(ways) {
        let aside = Point::new(along.y.abs(), along.x.abs()) * STEP;
        let ends = [(split.start, at - along * STEP), (split.finish, at + along * STEP)];
        for (transition, wish) in ends.into_iter().chain(split.breakdowns.iter().map(|&index| (index, at + aside))) {
            net.set_position(Node::Transition(transition), tidy(free_spot(net, wish, aside * 0.5)));
        }
    }
}

/// Returns the direction of flow through the step, across unless it is plainly up or down. Where the places before and
/// after it are too near for another node, the drawing is stretched there, so steps of one column stay in line.
fn make_room(net: &mut Net, step: usize) -> Point {
    let (id, centre) = (&net.transitions[step].id, Spot::from(Node::Transition(step)).centre(net));
    let ends = |inputs: bool| {
        let arcs = net.arcs.iter().map(move |arc| if inputs { (&arc.from, &arc.to) } else { (&arc.to, &arc.from) });
        arcs.filter(|(_, own)| *own == id).map(|(place, _)| place)
    };
    let neighbour = |inputs: bool| {
        let mut passed = ends(inputs).filter(|place| !ends(!inputs).any(|other| other == *place));
        passed.find_map(|place| Some(net.position(net.find(place)?)? - centre))
    };
    let (before, after) = (neighbour(true), neighbour(false));
    let Some(way) = after.or(before.map(|way| way * -1.0)) else { return Point::new(1.0, 0.0) };
    let is_upright = way.x.abs() < STEP / 2.0 && way.y.abs() > way.x.abs();
    let along = if is_upright { Point::new(0.0, way.y.signum()) } else { Point::new(way.x.signum(), 0.0) };
    let lead = |way: Point| way.x * along.x + way.y * along.y;
    let lack = |gap: Option<f64>| gap.filter(|&gap| gap >= STEP / 2.0).map_or(0.0, |gap| (2.0 * STEP - gap).max(0.0));
    for (from, lack) in [(STEP / 2.0, lack(after.map(lead))), (-STEP / 2.0, lack(before.map(|way| -lead(way))))] {
        let moves = |point: Point| lack > 0.0 && lead(point - centre) >= from;
        let spots: Selection = Spot::all(net).filter(|spot| moves(spot.centre(net))).map(Element::Spot).collect();
        shift(net, &spots, &[], along * lack);
        let bends = net.arcs.iter_mut().flat_map(|arc| &mut arc.bends);
        bends.filter(|bend| moves(**bend)).for_each(|bend| *bend = tidy(*bend + along * lack));
    }
    along
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::sketch;

    #[test]
    fn a_column_makes_room_once_and_stays_in_line() {
        let mut net = sketch("m=2; s@4: a m -> done m; t@4: a m -> done m");
        let spots = [("m", 100, 50), ("a", 0, 50), ("s", 100, -50), ("t", 100, 150), ("done", 200, 50)];
        for (id, x, y) in spots {
            net.set_position(net.find(id).unwrap(), Point::new(x.into(), y.into()));
        }
        let pool = pools::overrun(&net).remove(0);
        split(&mut net, &pool);
        let x = |id| net.position(net.find(id).unwrap()).unwrap().x;
        assert_eq!(["a", "s_start", "s_busy", "s", "done"].map(x), [0.0, 120.0, 240.0, 360.0, 480.0]);
        assert_eq!(["t_start", "m", "t_busy", "t"].map(x), [120.0, 240.0, 240.0, 360.0]);
    }
}
