//! Turning a transition that loops on a pool into a start and a finish, so that it holds its token meanwhile.

use super::Spot;
use super::edits::{free_spot, fresh_id, rename, tidy};
use crate::net::{Arc, BadInput, Net, Node, Place, Point, Time, Transition};

const STEP: f64 = 90.0;

/// The start takes the inputs at once. The finish keeps the delay and gives the outputs.
pub fn split(net: &mut Net, transition: usize) -> Result<(), BadInput> {
    let (whole, node) = (net.transitions[transition].clone(), Node::Transition(transition));
    let label = |part: &str| whole.label.as_ref().map(|label| format!("{label} {part}"));
    let id = |net: &Net, part: &str| fresh_id(net, &format!("{}_{part}", whole.id));
    let (centre, along) = (Spot::from(node).centre(net), flow(net, &whole.id));
    let beside = |net: &Net, wish: Point| Some(tidy(free_spot(net, wish, Point::new(along.y, along.x) * 0.5)));

    let position = beside(net, centre - along);
    let start =
        Transition { id: id(net, "start"), label: label("start"), delay: Time::ZERO, position, ..whole.clone() };
    let busy = Place { label: label("busy"), position: Some(centre), ..Place::new(id(net, "busy")) };
    for arc in net.arcs.iter_mut().filter(|arc| arc.to == whole.id || arc.from == whole.id) {
        arc.bends.clear();
        if arc.to == whole.id {
            arc.to.clone_from(&start.id);
        }
    }
    net.arcs.extend([Arc::new(&start.id, &busy.id), Arc::new(&busy.id, &whole.id)]);
    net.transitions[transition].position = beside(net, centre + along);
    net.transitions.push(start);
    net.places.push(busy);
    let name = label("finish").unwrap_or_else(|| id(net, "finish"));
    rename(net, node, &name)
}

/// One step in the main direction from the transition's inputs to its outputs. A loop cancels out.
fn flow(net: &Net, id: &str) -> Point {
    let at = |id: &str| net.find(id).and_then(|node| net.position(node)).unwrap_or_default();
    let touching = net.arcs.iter().filter(|arc| arc.from == id || arc.to == id);
    let sum = touching.fold(Point::default(), |sum, arc| sum + (at(&arc.to) - at(&arc.from)));
    if sum.x.abs() >= sum.y.abs() {
        Point::new(STEP.copysign(sum.x), 0.0)
    } else {
        Point::new(0.0, STEP.copysign(sum.y))
    }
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
}
