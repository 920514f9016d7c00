//! Turning a transition that loops on a pool into a start and a finish, so that it holds its token meanwhile.

use super::edits::{free_spot, fresh_id, rename, shift, tidy};
use super::{Element, Selection, Spot};
use crate::net::{Arc, BadInput, Net, Node, Place, Point, Time, Transition};

const STEP: f64 = 110.0;

/// The start takes the inputs at once, and the old spot. The finish keeps the delay and gives the outputs.
pub fn split(net: &mut Net, transition: usize) -> Result<(), BadInput> {
    let (whole, node) = (net.transitions[transition].clone(), Node::Transition(transition));
    let label = |part: &str| whole.label.as_ref().map(|label| format!("{label} {part}"));
    let id = |net: &Net, part: &str| fresh_id(net, &format!("{}_{part}", whole.id));
    let centre = Spot::from(node).centre(net);
    let along = make_room(net, &whole.id, centre);
    let onward = |net: &Net, steps: f64| {
        Some(tidy(free_spot(net, centre + along * (steps * STEP), Point::new(along.y, along.x) * (STEP / 2.0))))
    };

    let start = Transition { id: id(net, "start"), label: label("start"), delay: Time::ZERO, ..whole.clone() };
    let busy = Place { label: label("busy"), position: onward(net, 1.0), ..Place::new(id(net, "busy")) };
    for arc in &mut net.arcs {
        if arc.to == whole.id {
            arc.to.clone_from(&start.id);
        } else if arc.from == whole.id {
            arc.bends.clear();
        }
    }
    net.arcs.extend([Arc::new(&start.id, &busy.id), Arc::new(&busy.id, &whole.id)]);
    net.transitions[transition].position = onward(net, 2.0);
    net.transitions.push(start);
    net.places.push(busy);
    let name = label("finish").unwrap_or_else(|| id(net, "finish"));
    rename(net, node, &name)
}

/// Returns the direction of flow through the transition, across unless it is plainly up or down.
/// If its outputs are too near for two more nodes, all that lies ahead moves on.
fn make_room(net: &mut Net, id: &str, centre: Point) -> Point {
    let loops = |place: &str| net.arcs.iter().any(|arc| arc.from == place && arc.to == id);
    let outputs = net.arcs.iter().filter(|arc| arc.from == id && !loops(&arc.to));
    let Some(way) = outputs.filter_map(|arc| Some(net.position(net.find(&arc.to)?)? - centre)).next() else {
        return Point::new(1.0, 0.0);
    };
    let is_upright = way.x.abs() < STEP / 2.0 && way.y.abs() > way.x.abs();
    let along = if is_upright { Point::new(0.0, way.y.signum()) } else { Point::new(way.x.signum(), 0.0) };
    let lead = |point: Point| (point.x - centre.x) * along.x + (point.y - centre.y) * along.y;
    let is_ahead = |point: Point| lead(point) >= STEP / 2.0;
    let lack = 3.0 * STEP - lead(centre + way);
    if lack > 0.0 && is_ahead(centre + way) {
        let spots: Selection = Spot::all(net).filter(|spot| is_ahead(spot.centre(net))).map(Element::Spot).collect();
        shift(net, &spots, &[], along * lack);
        let bends = net.arcs.iter_mut().flat_map(|arc| &mut arc.bends);
        bends.filter(|bend| is_ahead(**bend)).for_each(|bend| *bend = tidy(*bend + along * lack));
    }
    along
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::problems::at_a_glance;
    use crate::schedule::{Options, schedule};
    use crate::testing::sketch;
    use crate::timed::{Model, TimedState};

    fn makespan(net: &Net) -> f64 {
        let model = Model::compile(net).unwrap();
        let result = schedule(net, &model, &TimedState::initial(&model), &Options::default(), &mut |_| {}).unwrap();
        result.trajectory().unwrap().makespan.as_f64()
    }

    #[test]
    fn split_transitions_share_their_pool() {
        let mut net = sketch("m=2 a=2 b=1 s_busy=0; s@4: a m !s_busy -> done m; t@4: b m -> done m; target done=3");
        assert_eq!(makespan(&net), 4.0, "three jobs at once on two machines");
        split(&mut net, 0).unwrap();
        split(&mut net, 1).unwrap();
        assert_eq!(makespan(&net), 8.0);
        assert_eq!(at_a_glance(&net), []);
        let ids: Vec<&str> = net.transitions.iter().map(|transition| transition.id.as_str()).collect();
        assert_eq!(ids, ["s_finish", "t_finish", "s_start", "t_start"]);
    }

    #[test]
    fn what_lies_ahead_makes_room_once() {
        let mut net = sketch("m=2; s@4: a m -> done m; t@4: a m -> done m");
        let spots = [("m", 100, 50), ("a", 0, 50), ("s", 100, -50), ("t", 100, 150), ("done", 200, 50)];
        for (id, x, y) in spots {
            net.set_position(net.find(id).unwrap(), Point::new(x.into(), y.into()));
        }
        split(&mut net, 0).unwrap();
        split(&mut net, 1).unwrap();
        let x = |id| net.position(net.find(id).unwrap()).unwrap().x;
        assert_eq!(
            ["a", "m", "t_start", "t_busy", "t_finish", "done"].map(x),
            [0.0, 100.0, 100.0, 210.0, 320.0, 430.0]
        );
    }
}
