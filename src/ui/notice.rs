//! Messages that appear over the canvas without taking the focus.

use std::rc::Rc;

use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::store::{self, use_store};
use super::widgets::{Icon, icon_button};

const BRIEF_MS: u32 = 6000;
const MOST_SHOWN: usize = 3;

/// A button's label, and what it does.
pub type Action = (&'static str, Rc<dyn Fn()>);

#[derive(Clone, Default)]
pub struct Notice {
    pub is_error: bool,
    pub title: String,
    pub details: Vec<String>,
    /// Buttons. Each also dismisses the notice.
    pub actions: Vec<Action>,
}

#[derive(Default)]
struct Notices {
    shown: Vec<(u32, Notice)>,
    count: u32,
}

/// Goes away by itself.
pub fn brief(title: impl Into<String>) {
    let number = show(Notice { title: title.into(), ..Notice::default() });
    Timeout::new(BRIEF_MS, move || dismiss(number)).forget();
}

pub fn error(title: impl Into<String>, details: Vec<String>) {
    show(Notice { is_error: true, title: title.into(), details, actions: Vec::new() });
}

/// Stays until it is dismissed, or replaced by one with the same title. Returns its number.
pub fn show(notice: Notice) -> u32 {
    store::update(|notices: &mut Notices| {
        notices.count += 1;
        notices.shown.retain(|(_, shown)| shown.title != notice.title);
        if notices.shown.len() == MOST_SHOWN {
            notices.shown.remove(0);
        }
        notices.shown.push((notices.count, notice));
        notices.count
    })
}

pub fn dismiss(number: u32) {
    store::update(|notices: &mut Notices| notices.shown.retain(|shown| shown.0 != number));
}

/// The user has moved on, so what only informs should no longer cover the net.
pub fn dismiss_all_but_errors() {
    store::update(|notices: &mut Notices| notices.shown.retain(|shown| shown.1.is_error));
}

#[function_component]
pub fn NoticeHost() -> Html {
    use_store::<Notices>();
    let shown = store::read(|notices: &Notices| notices.shown.clone());
    html! { <div class="notices" aria-live="polite">{for shown.into_iter().map(view)}</div> }
}

fn view((number, notice): (u32, Notice)) -> Html {
    let button = |(label, act): Action| {
        let onclick = move |_| {
            dismiss(number);
            act();
        };
        html! { <button {onclick}>{label}</button> }
    };
    let role = if notice.is_error { "alert" } else { "status" };
    html! {
        <div key={number} class={classes!("notice", notice.is_error.then_some("error"))} {role}>
            <div>
                <strong>{notice.title}</strong>
                if !notice.details.is_empty() {
                    <ul tabindex="0">{for notice.details.into_iter().map(|line| html! { <li>{line}</li> })}</ul>
                }
                if !notice.actions.is_empty() {
                    <div class="row">{for notice.actions.into_iter().map(button)}</div>
                }
            </div>
            {icon_button(Icon::CLOSE, "Dismiss", move || dismiss(number))}
        </div>
    }
}
