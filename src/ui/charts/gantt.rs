//! The Gantt chart with its zoom and its cursor.

use web_sys::Element;
use yew::prelude::*;

use crate::net::Time;
use crate::net::words::read_decimal;
use crate::picture::gantt::{Chart, Frame};
use crate::session::base::Same;
use crate::session::run::{PlaybackMessage, Played};
use crate::timed::Cursor;
use crate::ui::browser;
use crate::ui::link::{send, use_part};
use crate::ui::widgets::{Icon, icon_button, picture, use_size};

const CLOSEST: f64 = 1.0 / 4096.0;

/// The part of the axis in view, in shares of the whole.
#[derive(Clone, Copy, PartialEq)]
struct Window {
    start: f64,
    length: f64,
}

impl Window {
    const WHOLE: Self = Self { start: 0.0, length: 1.0 };

    fn starting(self, start: f64) -> Self {
        Self { start: start.clamp(0.0, 1.0 - self.length), ..self }
    }

    /// Keeps `fixed` where it is on the screen.
    fn zoomed(self, factor: f64, fixed: f64) -> Self {
        let length = (self.length / factor).clamp(CLOSEST, 1.0);
        Self { length, ..self }.starting(fixed - (fixed - self.start) * length / self.length)
    }

    fn contains(self, share: f64) -> bool {
        (self.start..=self.start + self.length).contains(&share)
    }
}

#[derive(Properties, PartialEq)]
pub struct GanttProps {
    pub played: Same<Played>,
}

#[function_component]
pub fn GanttView(GanttProps { played }: &GanttProps) -> Html {
    let element = use_node_ref();
    let (width, _) = use_size(&element);
    let chart = use_memo(played.clone(), |played| {
        let old_plan = played.before.as_ref().map(|old| &old.trajectory);
        Chart { moved: played.moved_steps(), ..Chart::new(&played.net, &played.model, &played.trajectory, old_plan) }
    });
    let window = use_state_eq(|| Window::WHOLE);
    let now = use_part(|session| session.runs.playback.cursor.now).as_f64();
    let (view, end) = (*window, chart.end());
    use_effect_with(played.clone(), {
        let window = window.clone();
        move |_| window.set(Window::WHOLE)
    });
    use_effect_with(now / end, {
        let window = window.clone();
        move |&share| window.set(if view.contains(share) { view } else { view.starting(share - view.length / 10.0) })
    });
    let (from, to) = (view.start * end, (view.start + view.length) * end);
    let frame = Frame {
        chart: &chart,
        net: &played.net,
        width: width.max(280.0),
        from,
        to,
        critical: played.reaches_target(),
        beside: &[],
    };
    let drawn =
        use_memo((played.clone(), view, width), |_| (picture(&frame.head()), picture(&frame.body()), frame.scale()));
    let (head, body, scale) = (*drawn).clone();
    let date_at = {
        let element = element.clone();
        move |event: &MouseEvent| {
            scale.date(element.cast::<Element>().map_or(0.0, |element| browser::point_in(event, &element).x))
        }
    };
    let onclick = {
        let (date_at, played) = (date_at.clone(), played.clone());
        move |event: MouseEvent| {
            let (date, run) = (Time::from_f64(date_at(&event)), &played.trajectory.firings);
            match browser::index_at(&event, "data-firing") {
                Some(step) => send(PlaybackMessage::MoveTo(within_firing(run, step, date))),
                None => send(PlaybackMessage::MoveTo(Cursor::at_date(run, date))),
            }
        }
    };
    let onwheel = {
        let window = window.clone();
        move |event: WheelEvent| {
            if event.ctrl_key() {
                event.prevent_default();
                window.set(view.zoomed((-event.delta_y().clamp(-50.0, 50.0) / 100.0).exp(), date_at(&event) / end));
            } else if event.delta_x() != 0.0 {
                window.set(view.starting(view.start + event.delta_x() / width * view.length));
            }
        }
    };
    let zoom = |factor: f64| {
        let (window, fixed) = (window.clone(), if view.contains(now / end) { now / end } else { view.start });
        move || window.set(view.zoomed(factor, fixed))
    };
    let pan = {
        let window = window.clone();
        move |event: InputEvent| window.set(view.starting(read_decimal(&browser::value_of(&event)).unwrap_or(0.0)))
    };
    html! {
        <div class="gantt">
            <div class="gantt-plot" data-testid="gantt" ref={element} {onclick} {onwheel}>
                <div class="gantt-head">{head}</div>
                {body}
                <span class="gantt-cursor" hidden={!view.contains(now / end)} style={format!("translate:{:.1}px", scale.x(now))} />
            </div>
            <div class="gantt-zoom">
                {icon_button(Icon::PLUS, "Zoom in on time", zoom(2.0))}
                {icon_button(Icon::MINUS, "Zoom out of time", zoom(0.5))}
            </div>
            if view.length < 1.0 {
                <input type="range" class="gantt-pan" aria-label="Part of the chart in view" min="0" step="any"
                    max={(1.0 - view.length).to_string()} value={view.start.to_string()} oninput={pan} />
            }
        </div>
    }
}

/// The moment under a click on a bar, at which its firing is still to come; for an instant, the moment after it.
fn within_firing(run: &[crate::timed::Firing], step: usize, date: Time) -> Cursor {
    match run.get(step) {
        Some(firing) if firing.enabled_at < firing.at => {
            Cursor::at_date(run, date.clamp(firing.enabled_at, firing.at - Time(1)))
        }
        _ => Cursor::after(run, step + 1),
    }
}
