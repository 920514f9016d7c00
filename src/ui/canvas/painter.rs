//! Keeps the canvas's SVG equal to the board, touching only the elements that changed.

use web_sys::{Element as Dom, HtmlElement};

use super::layer::{Drawn, Layer};
use crate::editor::board::{Board, Motion, View};
use crate::editor::{Element, Selection};
use crate::net::{Point, Rect};
use crate::picture::net::{Look, Looks, Overlay, Scene, draw, travelling_tokens};
use crate::picture::{Shape, svg};

const SKELETON: &str =
    r#"<svg role="none"><g class="world"><g></g><g></g><g></g><g></g><g></g></g><g class="marks"></g></svg>"#;
/// Below this zoom, names are too small to read and only slow the browser down.
const LEAST_ZOOM_FOR_LABELS: f64 = 0.25;

pub struct Painter {
    surface: HtmlElement,
    world: Dom,
    /// Arcs, notes, places, transitions: adding one of a kind leaves the other layers alone.
    layers: Vec<Layer>,
    tokens: Sheet,
    marks: Sheet,
    /// The number of the scene, and the area of it that is drawn.
    scene: Option<(u64, Option<Rect>)>,
    overlay: Overlay,
    selection: Selection,
    view: Option<View>,
    moved_by: Point,
    cursor: &'static str,
}

/// A few shapes that are replaced together.
struct Sheet {
    dom: Dom,
    shapes: Vec<Shape>,
}

fn layer_of(element: Element) -> usize {
    match element {
        Element::Arc(_) => 0,
        Element::Note(_) => 1,
        Element::Spot(spot) => 3 - usize::from(spot.is_place()),
    }
}

fn set(dom: &Dom, name: &str, value: &str) {
    if dom.get_attribute(name).as_deref() != Some(value) {
        let _ = dom.set_attribute(name, value);
    }
}

impl Painter {
    pub fn new(surface: HtmlElement) -> Option<Self> {
        surface.set_inner_html(SKELETON);
        let world = surface.first_element_child()?.first_element_child()?;
        let groups = std::iter::successors(world.first_element_child(), Dom::next_element_sibling);
        Some(Self {
            layers: groups.take(4).map(Layer::new).collect(),
            tokens: Sheet { dom: world.last_element_child()?, shapes: Vec::new() },
            marks: Sheet { dom: world.next_element_sibling()?, shapes: Vec::new() },
            surface,
            world,
            scene: None,
            overlay: Overlay::default(),
            selection: Selection::default(),
            view: None,
            moved_by: Point::default(),
            cursor: "",
        })
    }

    /// Before another net, which has nothing in common with this one.
    pub fn clear(&mut self) {
        self.layers.iter_mut().for_each(Layer::clear);
        self.scene = None;
    }

    pub fn is_whole(&self) -> bool {
        self.layers.iter().all(Layer::is_whole)
    }

    /// Draws some more of a large net.
    pub fn go_on(&mut self, board: &Board) {
        let (scene, looks) = (board.scene(), Looks::new(board.scene(), &self.overlay));
        let sketch = |element| {
            let look = Look { selected: self.selection.contains(element), ..looks.of(element) };
            (element, look, draw(scene, element, look))
        };
        self.layers.iter_mut().for_each(|layer| layer.go_on(&sketch, self.moved_by));
        self.tell_whether_whole();
    }

    fn tell_whether_whole(&self) {
        set(&self.surface, "aria-busy", if self.is_whole() { "false" } else { "true" });
    }

    pub fn paint(&mut self, board: &Board, overlay: &Overlay) {
        let is_new_scene = self.scene.replace((board.scene_number(), board.drawn_area())) != self.scene;
        let moved_by = board.motion().map(|motion| motion.by).unwrap_or_default();
        if is_new_scene || self.overlay != *overlay || self.selection != *board.selection() {
            self.overlay.clone_from(overlay);
            self.selection.clone_from(board.selection());
            self.paint_elements(board.scene(), is_new_scene, moved_by);
            self.tell_whether_whole();
            self.tokens.show(travelling_tokens(board.scene(), overlay));
        }
        if let Some(motion) = board.motion() {
            self.paint_motion(board.scene(), motion);
        }
        self.moved_by = moved_by;
        self.marks.show(board.marks());
        if self.view.replace(board.view) != Some(board.view) {
            self.paint_view(board.view);
        }
        if std::mem::replace(&mut self.cursor, board.cursor_name()) != self.cursor {
            let _ = self.surface.style().set_property("cursor", self.cursor);
        }
        set(&self.world, "data-tool", board.tool().name());
    }

    fn paint_elements(&mut self, scene: &Scene, is_new_scene: bool, moved_by: Point) {
        let looks = Looks::new(scene, &self.overlay);
        let look_of = |element| Look { selected: self.selection.contains(element), ..looks.of(element) };
        let area = self.scene.and_then(|(_, area)| area);
        let is_drawn = |element| area.is_none_or(|area| scene.is_within(element, area));
        for (number, layer) in self.layers.iter_mut().enumerate() {
            if is_new_scene {
                let elements = scene.elements().filter(|&element| layer_of(element) == number && is_drawn(element));
                let sketch = |element| (element, look_of(element), draw(scene, element, look_of(element)));
                layer.show(elements.collect(), &sketch, moved_by);
                continue;
            }
            for drawn in &mut layer.drawn {
                if std::mem::replace(&mut drawn.look, look_of(drawn.element)) != drawn.look {
                    drawn.show(draw(scene, drawn.element, drawn.look), moved_by);
                }
            }
        }
    }

    fn paint_motion(&mut self, scene: &Scene, motion: &Motion) {
        let has_moved = motion.by != self.moved_by;
        for &element in motion.shifted.iter().filter(|_| has_moved) {
            self.find(element).into_iter().for_each(|drawn| drawn.shift(motion.by));
        }
        for &element in &motion.reshaped {
            self.find(element).into_iter().for_each(|drawn| drawn.show(draw(scene, element, drawn.look), motion.by));
        }
    }

    fn find(&mut self, element: Element) -> Option<&mut Drawn> {
        let drawn = &mut self.layers[layer_of(element)].drawn;
        drawn.binary_search_by_key(&element, |drawn| drawn.element).ok().map(|index| &mut drawn[index])
    }

    fn paint_view(&self, view @ View { origin: Point { x, y }, zoom, .. }: View) {
        let _ = self.surface.toggle_attribute_with_force("data-following", view.is_close_up());
        set(&self.world, "transform", &format!("translate({x} {y}) scale({zoom})"));
        set(&self.world, "class", if zoom < LEAST_ZOOM_FOR_LABELS { "world far" } else { "world" });
        // Far out, every second dot is left out, and so on.
        let pitch = 20.0 * zoom * (0.7 / zoom).log2().ceil().max(0.0).exp2();
        let style = self.surface.style();
        let _ = style.set_property("background-size", &format!("{pitch}px {pitch}px"));
        let _ = style.set_property("background-position", &format!("{}px {}px", x - pitch / 2.0, y - pitch / 2.0));
    }
}

impl Sheet {
    fn show(&mut self, shapes: Vec<Shape>) {
        if shapes != self.shapes {
            self.dom.set_inner_html(&svg::fragment(&shapes));
            self.shapes = shapes;
        }
    }
}
