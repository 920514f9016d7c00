//! A machine is a token that moves between a place for each family, and one for no set-up.

use super::floor::{Floor, LANE};
use crate::formats::shop::model::Change;
use crate::net::{Annotation, BadInput, Point, Transition};

const COLUMN: f64 = 180.0;
const CLEAR_BELOW: f64 = 90.0;
const NARROWEST: f64 = 1700.0;

pub fn draw(floor: &mut Floor) -> Result<(), BadInput> {
    let places = floor.drawing.net.places.iter().filter_map(|place| place.position);
    let width = places.fold(NARROWEST, |width, position| width.max(position.x));
    let shop = floor.shop;
    for (index, resource) in shop.resources.iter().enumerate().filter(|(_, resource)| !resource.changes.is_empty()) {
        let position = Point::new(COLUMN / 2.0, floor.top - LANE / 2.0);
        floor.drawing.net.annotations.push(Annotation { text: format!("Set-ups of {}", resource.name), position });
        let tile = COLUMN * if resource.count > 1 { 5.0 } else { 3.0 };
        for row in resource.changes.chunks((width / tile) as usize) {
            for (column, change) in row.iter().enumerate() {
                draw_change(floor, index, change, Point::new(super::floor::COLUMN + column as f64 * tile, floor.top))?;
            }
            floor.top += LANE;
        }
        floor.top += LANE / 4.0;
    }
    Ok(())
}

fn draw_change<'a>(floor: &mut Floor<'a>, index: usize, change: &'a Change, left: Point) -> Result<(), BadInput> {
    let resource = &floor.shop.resources[index];
    let (machine, to) = (&resource.name, &change.to);
    let column = |number: f64| left + Point::new(number * COLUMN, 0.0);
    let named = |label: String| Transition { group: Some(machine.clone()), ..Transition::new(label) };
    let (action, state) = match &change.from {
        None => (format!("set up {machine} for {to}"), format!("{machine} setting up for {to}")),
        Some(from) => (format!("change {machine} from {from} to {to}"), format!("{machine} between {from} and {to}")),
    };
    let before = floor.resource((index, change.from.as_deref()), left);
    let (mut last, mut at) = (before, 1.0);
    // A clock reserves no token. In a pool, it would count the time that another machine has spent waiting.
    if resource.count > 1 {
        (last, at) = (floor.drawing.place(&state, 0, column(2.0)), 3.0);
        floor.drawing.transition(named(format!("begin to {action}")), column(1.0), &[before], &[last])?;
    }
    let after = floor.resource((index, Some(to)), column(at + 1.0));
    floor.drawing.transition(Transition { delay: change.time, ..named(action) }, column(at), &[last], &[after])?;
    if change.can_be_cleared {
        let below = column((at + 1.0) / 2.0) + Point::new(0.0, CLEAR_BELOW);
        floor.drawing.transition(named(format!("clear {machine} after {to}")), below, &[after], &[before])?;
    }
    Ok(())
}
