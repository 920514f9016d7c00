//! The graph on a sheet that pans and zooms, and keeps the marking of the moment in view.

use yew::prelude::*;

use super::gestures::{self, Camera, Lens, middle};
use crate::analysis::space::{COLUMN_WIDTH, ROW_HEIGHT, StateGraph};
use crate::editor::board::View;
use crate::net::{Net, Point, Rect};
use crate::picture::Picture;
use crate::picture::states::{Drawing, legend};
use crate::session::base::Same;
use crate::ui::widgets::{Icon, icon_button, picture, use_size};

/// A graph that would be smaller than this is shown in part.
const LEAST_FITTED_ZOOM: f64 = 0.6;
const READING_ZOOM: f64 = 0.9;
const ZOOM_STEP: f64 = 1.3;

#[derive(Properties, PartialEq)]
pub struct SheetProps {
    pub net: Same<Net>,
    pub graph: Same<StateGraph>,
    pub step: usize,
    pub selected: Option<usize>,
}

#[function_component]
pub fn Sheet(SheetProps { net, graph, step, selected }: &SheetProps) -> Html {
    let (window, lens) = (use_node_ref(), Lens(use_mut_ref(Camera::default), use_force_update()));
    let [aimed, moved, fitted] = [(); 3].map(|()| lens.clone());
    let (width, height) = use_size(&window);
    let still = use_memo(graph.clone(), |graph| {
        let drawn = Drawing::new(net, graph).picture();
        (picture(&drawn), drawn.bounds)
    });
    let bounds = still.1;
    let moving = use_memo((graph.clone(), *step, *selected), |(graph, step, selected)| {
        let drawing = Drawing::new(net, graph);
        let mut shapes = drawing.progress(*step);
        shapes.extend(selected.iter().flat_map(|&state| drawing.selection(state)));
        picture(&Picture { title: "The current marking".into(), bounds, shapes })
    });
    let anchor = selected.or_else(|| graph.run.get(*step).copied().flatten());
    let last_graph = use_mut_ref(|| None::<Same<StateGraph>>);
    use_effect_with((graph.clone(), anchor, Point::new(width, height)), move |(graph, anchor, size)| {
        if size.x > 0.0 {
            let last = last_graph.replace(Some(graph.clone()));
            aimed.update(|camera| aim(&mut camera.view, *size, graph, bounds, *anchor, last.as_deref()));
        }
    });
    use_effect_with((window.clone(), graph.clone()), move |(window, graph)| {
        let listeners = window.cast().map(|window| gestures::listen(&window, &moved, graph));
        move || drop(listeners)
    });
    let view = lens.0.borrow().view;
    let corner = view.to_screen(bounds.min);
    let zoom = |factor: f64| {
        let lens = lens.clone();
        move || lens.update(|camera| camera.view.zoom_by(factor, middle(camera.view)))
    };
    // Until it is measured, the legend must not wrap and take the room that the graph is fitted to.
    let room = if width > 0.0 { width + 20.0 } else { f64::INFINITY };
    let key = use_memo((graph.clone(), room), |(graph, room)| picture(&legend(graph, Point::default(), *room)));
    html! {
        <>
            <div class="state-window" ref={window} tabindex="0" role="application"
                aria-label="State graph. The arrow keys go from marking to marking, and Enter shows what follows one.">
                <div class="state-sheet" style={format!("transform:translate({}px,{}px) scale({})", corner.x, corner.y, view.zoom)}>
                    <div>{still.0.clone()}</div>
                    <div class="moving">{Html::clone(&moving)}</div>
                </div>
            </div>
            <div class="state-zoom">
                {icon_button(Icon::PLUS, "Enlarge the graph", zoom(ZOOM_STEP))}
                {icon_button(Icon::MINUS, "Shrink the graph", zoom(1.0 / ZOOM_STEP))}
                {icon_button(Icon::FIT, "Fit the graph", move || fitted.update(|camera| fit(&mut camera.view, bounds)))}
            </div>
            <div class="state-legend">{Html::clone(&key)}</div>
        </>
    }
}

fn fit(view: &mut View, bounds: Rect) {
    let zoom = (view.size.x / bounds.width()).min(view.size.y / bounds.height());
    view.zoom = zoom.min(view.most_fitted_zoom);
    view.pan(middle(*view) - view.to_screen(bounds.centre()));
    view.is_fitted = true;
}

/// Fits a new graph if it can still be read. After that, the anchor keeps its spot on the screen and stays in view.
fn aim(
    view: &mut View,
    size: Point,
    graph: &StateGraph,
    bounds: Rect,
    anchor: Option<usize>,
    last: Option<&StateGraph>,
) {
    let state = &graph.states[anchor.unwrap_or(0)];
    let is_resized = std::mem::replace(&mut view.size, size) != size;
    if last.is_none() || view.is_fitted && (is_resized || !graph.is_whole()) {
        fit(view, bounds);
        if view.zoom < LEAST_FITTED_ZOOM {
            view.zoom = READING_ZOOM;
            view.pan(Point::new(0.2 * size.x, 0.5 * size.y) - view.to_screen(state.position));
        }
        return;
    }
    let before = last.and_then(|last| last.states.iter().find(|other| other.tokens == state.tokens));
    if let Some(before) = before.filter(|before| before.position != state.position) {
        view.pan((before.position - state.position) * view.zoom);
    }
    if anchor.is_some() && !view.is_fitted {
        let ahead = state.position + Point::new(0.4 * COLUMN_WIDTH, 0.0);
        let room = size * (0.6 / view.zoom.max(READING_ZOOM));
        view.reveal(Rect::centred(ahead, room.x.min(2.4 * COLUMN_WIDTH), room.y.min(2.0 * ROW_HEIGHT)));
    }
}
