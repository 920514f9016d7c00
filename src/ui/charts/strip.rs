//! The trajectory, scrolling along with the cursor.

use web_sys::Element;
use yew::prelude::*;

use crate::picture::trajectory::{self, Strip};
use crate::session::base::{PageMessage, Same, Tab};
use crate::session::branches::BranchesMessage;
use crate::session::run::{PlaybackMessage, Played};
use crate::ui::browser;
use crate::ui::link::{send, use_part, use_step};
use crate::ui::widgets::{button, picture, use_size};

/// A longer run is shown a part at a time.
const MARKINGS_PER_PART: usize = 1000;
const WIDEST_PITCH: f64 = 150.0;

#[derive(Properties, PartialEq)]
pub struct StripProps {
    pub played: Same<Played>,
}

#[function_component]
pub fn StripView(StripProps { played }: &StripProps) -> Html {
    let scroller = use_node_ref();
    let (width, _) = use_size(&scroller);
    let step = use_step();
    let found = use_part(|session| session.branches.found.clone());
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
    // Asking the element would make the browser lay out the whole page in the middle of a frame.
    let scrolled = use_mut_ref(|| 0.0);
    let left = *scrolled.borrow();
    use_effect_with((scroller.clone(), spot.x, width), move |(scroller, x, width)| {
        let is_in_view = (left + 24.0..left + width * 0.85).contains(x);
        if let Some(scroller) = scroller.cast::<Element>().filter(|_| *width > 0.0 && !is_in_view) {
            scroller.set_scroll_left((x - width / 4.0) as i32);
        }
    });
    let onscroll = move |event: Event| {
        let left = f64::from(event.target_unchecked_into::<Element>().scroll_left());
        scrolled.replace(left);
        send(BranchesMessage::LookAt(first + ((left + width / 2.0) / pitch) as usize));
    };
    let found = found.clone();
    let onclick = move |event: MouseEvent| {
        if let Some(branch) = browser::index_at(&event, "data-branch").and_then(|index| found.get(index)) {
            send(BranchesMessage::Inspect(branch.clone()));
        } else if let Some(step) = browser::index_at(&event, "data-step") {
            send(PlaybackMessage::Seek(step));
            send(PageMessage::Show(Tab::Result));
        }
    };
    let end = span.end;
    html! {
        <div class="strip" data-testid="trajectory" ref={scroller} tabindex="0" role="group" aria-label="Trajectory" {onclick} {onscroll}>
            {(*drawn).clone()}
            <span class="here" style={format!("translate:{}px {}px", spot.x, spot.y)} />
            if end < markings { {button("Later markings", move || send(PlaybackMessage::Seek(end)))} }
        </div>
    }
}
