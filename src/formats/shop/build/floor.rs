use rustc_hash::FxHashMap;

use crate::formats::shop::drawing::{PlaceEnd, ShopDrawing};
use crate::formats::shop::model::Shop;
use crate::net::Point;

pub const COLUMN: f64 = 130.0;
pub const LANE: f64 = 200.0;

/// A resource, and the family that it is set up for.
pub type SetupState<'a> = (usize, Option<&'a str>);

/// The net so far. A resource is drawn wherever it is used, so that no arc runs across the net.
pub struct Floor<'a> {
    pub shop: &'a Shop,
    pub drawing: ShopDrawing,
    /// Where the next row goes.
    pub top: f64,
    states: FxHashMap<SetupState<'a>, PlaceEnd>,
}

impl<'a> Floor<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        Self { shop, drawing: ShopDrawing::default(), top: LANE, states: FxHashMap::default() }
    }

    pub fn resource(&mut self, state: SetupState<'a>, at: Point) -> PlaceEnd {
        if let Some(&first) = self.states.get(&state) {
            return self.drawing.copy(first, at);
        }
        let resource = &self.shop.resources[state.0];
        let spot = match state.1 {
            None => self.drawing.place(&resource.name, resource.count, at),
            Some(family) => self.drawing.place(&format!("{} for {family}", resource.name), 0, at),
        };
        self.states.insert(state, spot);
        spot
    }
}
