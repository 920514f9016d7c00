//! The trajectory, scrolling along with the cursor.

use web_sys::Element;
use yew::prelude::*;

use super::ChartProps;
use super::branches::{self, Branches};
use crate::picture::trajectory::{self, Strip};
use crate::ui::playback::{self, use_step};
use crate::ui::store::{Same, use_part};
use crate::ui::widgets::{button, picture, use_size};
use crate::ui::{browser, panes, result};

/// A longer run is shown a part at a time.
const MARKINGS_PER_PART: usize = 1000;
const WIDEST_PITCH: f64 = 150.0;

#[function_component]
pub fn StripView(ChartProps { played }: &ChartProps) -> Html {
    let scroller = use_node_ref();
    let (width, _) = use_size(&scroller);
    let step = use_step();
    let found = use_part(|branches: &Branches| Same(branches.found.clone()));
    let markings = played.trajectory.classes.len();
    let first = step / MARKINGS_PER_PART * MARKINGS_PER_PART;
    let span = first..markings.min(first + MARKINGS_PER_PART);
    let pitch =
        *use_memo((played.clone(), width), |_| trajectory::pitch(&played.net, &played.trajectory, width, WIDEST_PITCH));
    let strip = Strip {
        net: &played.net,
        trajectory: &played.trajectory,
        branches: &found,
        span: span.clone(),
        pitch,
        branch_rows: 2,
    };
    let drawn = use_memo((played.clone(), found.clone(), first, pitch), |_| picture(&strip.picture()));
    let spot = strip.spot(step);
    use_effect_with((scroller.clone(), spot.x), |(scroller, x)| {
        if let Some(scroller) = scroller.cast::<Element>() {
            let (left, width) = (f64::from(scroller.scroll_left()), f64::from(scroller.client_width()));
            if !(left + 24.0..left + width * 0.85).contains(x) {
                scroller.set_scroll_left((x - width / 4.0) as i32);
            }
        }
    });
    let onscroll = move |event: Event| {
        let left = f64::from(event.target_unchecked_into::<Element>().scroll_left());
        branches::look_at(first + ((left + width / 2.0) / pitch) as usize);
    };
    let (played, found) = (played.clone(), found.clone());
    let onclick = move |event: MouseEvent| {
        if let Some(branch) = browser::index_at(&event, "data-branch").and_then(|index| found.get(index)) {
            branches::inspect(&played, branch);
        } else if let Some(step) = browser::index_at(&event, "data-step") {
            playback::seek(step);
            panes::show(result::TAB);
        }
    };
    let end = span.end;
    html! {
        <div class="strip" data-testid="trajectory" ref={scroller} tabindex="0" role="group" aria-label="Trajectory" {onclick} {onscroll}>
            {(*drawn).clone()}
            <span class="here" style={format!("translate:{}px {}px", spot.x, spot.y)} />
            if end < markings { {button("Later markings", move || playback::seek(end))} }
        </div>
    }
}
