//! A net with its arcs resolved, so that the geometry of one element costs the same in a net of any size.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::badge::Badges;
use super::detour::Obstacles;
use super::element::{Element, Ends, Spot};
use super::lettering::{Lettering, is_vast, usual_box, weight_box};
use super::route::Route;
use crate::net::layout::room::shifted;
use crate::net::{ArcKind, Net, Node, Point, Rect};
use crate::timed::TransitionIx;

/// A drag that stretches more arcs than this shows them straight until it ends.
const MOST_REROUTED: usize = 40;
/// Of more arcs than this, too many might cross an area to draw them all.
const MOST_CROSSING: usize = 20_000;
/// More than any label and detour reach beyond their node.
const AROUND_A_NODE: f64 = 150.0;

#[derive(Clone, Debug, Default)]
pub struct Scene {
    net: Rc<Net>,
    ends: Vec<Option<Ends>>,
    /// How many steps to the side each arc goes, to keep off others between the same two spots.
    lanes: Vec<f64>,
    arcs_at: FxHashMap<Spot, Vec<usize>>,
    obstacles: Obstacles,
    /// The corners, bends included, of each arc that goes round a node. They count from the arc's start, so that an
    /// arc that is dragged as a whole keeps them.
    detours: FxHashMap<usize, Vec<Point>>,
    lettering: Lettering,
    hides_monitors: bool,
}

impl Scene {
    pub fn new(net: Rc<Net>) -> Self {
        Self::folded(net, false)
    }

    /// Perhaps without the monitors and their arcs.
    pub fn folded(net: Rc<Net>, hides_monitors: bool) -> Self {
        let index = net.index();
        let spot = |id: &str, copy: usize| {
            let spot = Spot { node: *index.get(id)?, copy };
            let is_drawn = !(hides_monitors && spot.is_monitor(&net));
            is_drawn.then(|| if Element::Spot(spot).is_in(&net) { spot } else { spot.node.into() })
        };
        let ends: Vec<Option<Ends>> = (net.arcs.iter())
            .map(|arc| Some(Ends { from: spot(&arc.from, arc.copy)?, to: spot(&arc.to, arc.copy)? }))
            .collect();
        let mut arcs_at: FxHashMap<Spot, Vec<usize>> = FxHashMap::default();
        for (index, ends) in ends.iter().enumerate() {
            for spot in ends.iter().flat_map(|ends| [ends.from, ends.to]) {
                arcs_at.entry(spot).or_default().push(index);
            }
        }
        let lanes = lanes(&net, &ends);
        let mut scene =
            Self { obstacles: Obstacles::of(&net), net, ends, lanes, arcs_at, hides_monitors, ..Self::default() };
        (0..scene.ends.len()).for_each(|arc| scene.find_detour(arc));
        let in_the_way = if is_vast(&scene.net) { 0 } else { scene.ends.len() };
        let routes: Vec<Option<Route>> = (0..in_the_way).map(|arc| scene.route(arc)).collect();
        scene.lettering = Lettering::place(&scene.net, &routes);
        for (&spot, arcs) in scene.arcs_at.iter().filter(|_| is_vast(&scene.net)) {
            let ends = arcs.iter().filter_map(|&arc| scene.ends[arc]);
            scene.lettering.lift(
                &scene.net,
                spot,
                ends.map(|ends| if ends.from == spot { ends.to } else { ends.from }),
            );
        }
        scene
    }

    fn find_detour(&mut self, arc: usize) {
        let Some(ends) = self.ends[arc] else { return };
        if let Some(corners) = self.obstacles.detour(&self.net, ends, &self.net.arcs[arc].bends, self.lanes[arc]) {
            self.detours.insert(arc, corners.iter().map(|&corner| corner - ends.from.centre(&self.net)).collect());
        }
    }

    /// For the arcs whose ends or bends were moved in the draft.
    pub fn reroute(&mut self, elements: &[Element]) {
        self.obstacles.allow_one_frame();
        for element in elements {
            if let Element::Arc(arc) = *element {
                self.detours.remove(&arc);
                if elements.len() <= MOST_REROUTED {
                    self.find_detour(arc);
                }
            }
        }
    }

    pub fn net(&self) -> &Rc<Net> {
        &self.net
    }

    /// The scene's own copy of the net, to show a drag. Only positions and bends may be changed.
    pub fn draft(&mut self) -> &mut Net {
        Rc::make_mut(&mut self.net)
    }

    pub fn elements(&self) -> impl Iterator<Item = Element> {
        let arcs = (0..self.net.arcs.len()).filter(|&arc| self.ends[arc].is_some()).map(Element::Arc);
        let notes = (0..self.net.annotations.len()).map(Element::Note);
        arcs.chain(notes).chain(self.spots().map(Element::Spot))
    }

    pub fn spots(&self) -> impl Iterator<Item = Spot> {
        Spot::all(&self.net).filter(|spot| !(self.hides_monitors && spot.is_monitor(&self.net)))
    }

    /// Whether it is anchored in `area`. An arc goes with its transition, since a place may have thousands.
    pub fn is_within(&self, element: Element, area: Rect) -> bool {
        match element {
            Element::Arc(arc) => self.ends[arc].is_some_and(|ends| {
                if self.ends.len() > MOST_CROSSING {
                    return area.contains(ends.from.max(ends.to).centre(&self.net));
                }
                let straight = Rect::between(ends.from.centre(&self.net), ends.to.centre(&self.net));
                let bends = self.net.arcs[arc].bends.iter().map(|&bend| Rect::between(bend, bend));
                area.overlaps(bends.fold(straight, Rect::union).grown(0.5))
            }),
            Element::Note(index) => area.contains(self.net.annotations[index].position),
            Element::Spot(spot) => area.contains(spot.centre(&self.net)),
        }
    }

    pub fn ends(&self, arc: usize) -> Option<Ends> {
        self.ends[arc]
    }

    pub fn arcs_at(&self, spot: Spot) -> &[usize] {
        self.arcs_at.get(&spot).map_or(&[], Vec::as_slice)
    }

    /// The arcs along which tokens go into a transition, or out of it.
    pub fn token_arcs(&self, transition: TransitionIx, inputs: bool) -> impl Iterator<Item = (usize, Ends)> {
        let arcs = self.arcs_at(Node::from(transition).into()).iter();
        arcs.filter_map(|&index| Some((index, self.ends[index]?))).filter(move |(index, ends)| {
            ends.from.is_place() == inputs && self.net.arcs[*index].kind == ArcKind::Normal
        })
    }

    /// The line as it is drawn: through the arc's bends, and round the nodes in its way.
    pub fn route(&self, arc: usize) -> Option<Route> {
        let (Some(Ends { from, to }), Some(detour)) = (self.ends[arc], self.detours.get(&arc)) else {
            return self.direct_route(arc);
        };
        let corners: Vec<Point> = detour.iter().map(|&corner| corner + from.centre(&self.net)).collect();
        Some(Route::new(&self.net, from, &corners, to, self.lanes[arc]))
    }

    pub fn is_straight(&self, arc: usize) -> bool {
        self.net.arcs[arc].bends.is_empty() && !self.detours.contains_key(&arc)
    }

    /// Through the arc's bends alone.
    pub fn direct_route(&self, arc: usize) -> Option<Route> {
        let Ends { from, to } = self.ends[arc]?;
        Some(Route::new(&self.net, from, &self.net.arcs[arc].bends, to, self.lanes[arc]))
    }

    /// How far a label is from its usual spot under the node.
    pub fn label_offset(&self, spot: Spot) -> Point {
        spot.moved_label(&self.net).or_else(|| self.lettering.labels.get(&spot).copied()).unwrap_or_default()
    }

    pub fn label_box(&self, spot: Spot) -> Rect {
        shifted(usual_box(&self.net, spot), self.label_offset(spot))
    }

    /// With the box that they fill.
    pub fn badges(&self, spot: Spot) -> Option<(&Badges, Rect)> {
        let (badges, rect) = self.lettering.badges.get(&spot)?;
        Some((badges, shifted(*rect, spot.centre(&self.net))))
    }

    pub fn weight_spot(&self, arc: usize) -> Option<Point> {
        Some(self.route(arc)?.at(self.lettering.share_of_weight(arc)).0)
    }

    /// The room that an element takes, with its label.
    pub fn extent(&self, element: Element) -> Option<Rect> {
        match element {
            Element::Arc(index) => {
                let line = self.route(index)?.bounds();
                let weight = self.net.arcs[index].weight;
                Some(if weight > 1 { line.union(weight_box(weight, self.weight_spot(index)?)) } else { line })
            }
            Element::Note(index) => Some(self.net.annotations[index].rect()),
            Element::Spot(spot) => {
                let extent = spot.body(&self.net).union(self.label_box(spot));
                Some(self.badges(spot).map_or(extent, |(_, badges)| extent.union(badges)))
            }
        }
    }

    /// None for an empty net.
    pub fn bounds(&self) -> Option<Rect> {
        self.extents().reduce(Rect::union)
    }

    /// Together they cover all that is drawn: closely, unless the net is vast.
    pub fn extents(&self) -> impl Iterator<Item = Rect> {
        self.elements().filter_map(|element| match element {
            _ if !is_vast(&self.net) => self.extent(element),
            Element::Arc(arc) if self.net.arcs[arc].bends.is_empty() => None,
            Element::Spot(spot) if spot.moved_label(&self.net).is_none() && self.badges(spot).is_none() => {
                Some(spot.body(&self.net).grown(AROUND_A_NODE))
            }
            _ => self.extent(element),
        })
    }
}

/// Spreads the arcs that join the same two spots through the same bends.
fn lanes(net: &Net, ends: &[Option<Ends>]) -> Vec<f64> {
    let mut pairs: FxHashMap<(Spot, Spot), Vec<usize>> = FxHashMap::default();
    for (index, ends) in ends.iter().enumerate() {
        if let Some(Ends { from, to }) = *ends {
            pairs.entry((from.min(to), from.max(to))).or_default().push(index);
        }
    }
    let mut lanes = vec![0.0; ends.len()];
    for arcs in pairs.values().filter(|arcs| arcs.len() > 1) {
        let is_input = |index: usize| ends[index].is_some_and(|ends| ends.from.is_place());
        for &index in arcs {
            let bends = &net.arcs[index].bends;
            let coincides = |other: &&usize| match &net.arcs[**other].bends {
                others if is_input(**other) == is_input(index) => others == bends,
                others => others.iter().rev().eq(bends),
            };
            let count = arcs.iter().filter(coincides).count();
            let rank = arcs.iter().filter(coincides).take_while(|&&other| other != index).count();
            let lane = 2.0 * rank as f64 + 1.0 - count as f64;
            lanes[index] = if is_input(index) { lane } else { -lane };
        }
    }
    lanes
}
