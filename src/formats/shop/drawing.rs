//! Adds nodes to a net at given spots, and names them.

use crate::net::ids::Ids;
use crate::net::{Arc, BadInput, Net, Place, Point, Transition};

#[derive(Default)]
pub struct ShopDrawing {
    pub net: Net,
    ids: Ids,
}

/// A place, with the copy of it that an arc is drawn to and that arc's weight.
#[derive(Clone, Copy)]
pub struct PlaceEnd {
    pub place: usize,
    copy: usize,
    pub weight: u32,
}

impl PlaceEnd {
    pub fn times(self, weight: u32) -> Self {
        Self { weight, ..self }
    }
}

impl ShopDrawing {
    pub fn place(&mut self, name: &str, tokens: u32, at: Point) -> PlaceEnd {
        let (id, label) = self.id_and_label(name);
        self.net.places.push(Place { label, tokens, position: Some(at), ..Place::new(id) });
        PlaceEnd { place: self.net.places.len() - 1, copy: 0, weight: 1 }
    }

    /// The same place, drawn once more.
    pub fn copy(&mut self, spot: PlaceEnd, at: Point) -> PlaceEnd {
        let copies = &mut self.net.places[spot.place].copies;
        copies.push(at);
        PlaceEnd { copy: copies.len(), ..spot }
    }

    pub fn aim_for(&mut self, spot: PlaceEnd, tokens: u32) {
        self.net.target.insert(self.net.places[spot.place].id.clone(), tokens);
    }

    /// `named` has its label for an id.
    pub fn transition(
        &mut self,
        named: Transition,
        at: Point,
        from: &[PlaceEnd],
        to: &[PlaceEnd],
    ) -> Result<(), BadInput> {
        let (id, label) = self.id_and_label(&named.id);
        let Net { places, transitions, arcs, .. } = &mut self.net;
        let arc = |spot: &PlaceEnd, plain: Arc| Arc { copy: spot.copy, weight: spot.weight, ..plain };
        arcs.extend(from.iter().map(|spot| arc(spot, Arc::new(&places[spot.place].id, &id))));
        arcs.extend(to.iter().map(|spot| arc(spot, Arc::new(&id, &places[spot.place].id))));
        transitions.push(Transition { id, label, position: Some(at), ..named });
        BadInput::check_size(places.len() + transitions.len(), arcs.len())
    }

    /// The id is a plain word, so that it needs no quotes in a rule or on the command line.
    fn id_and_label(&mut self, name: &str) -> (String, Option<String>) {
        let id = self.ids.claim(&name.replace(|letter: char| !letter.is_alphanumeric(), "_"));
        let label = (id != name).then(|| name.to_owned());
        (id, label)
    }
}
