use std::rc::Rc;

use yew::prelude::*;

use crate::analysis::Class;
use crate::picture::{Picture, svg};
use crate::ui::browser;

/// The outline of a symbol, as path data on a grid of 24 by 24.
#[derive(Clone, Copy, PartialEq)]
pub struct Icon(pub &'static str);

impl Icon {
    pub const CLOSE: Self = Self("M6 6l12 12M18 6L6 18");
    pub const DOWN: Self = Self("M7 10l5 5 5-5");
    pub const PLUS: Self = Self("M12 5v14M5 12h14");
    pub const MINUS: Self = Self("M5 12h14");

    pub fn view(self) -> Html {
        raw(format!(r#"<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d="{}"/></svg>"#, self.0))
    }
}

fn raw(markup: String) -> Html {
    Html::from_html_unchecked(markup.into())
}

/// Clicks are caught on an enclosing element, and told apart by the picture's `data-*` attributes.
pub fn picture(picture: &Picture) -> Html {
    raw(svg::inline(picture))
}

pub fn button(label: impl Into<AttrValue>, act: impl Fn() + 'static) -> Html {
    any_button("", None, Html::from(label.into()), Rc::new(act))
}

pub fn icon_button(icon: Icon, label: &'static str, act: impl Fn() + 'static) -> Html {
    any_button("quiet square", Some(label), icon.view(), Rc::new(act))
}

fn any_button(class: &'static str, label: Option<&'static str>, content: Html, act: Rc<dyn Fn()>) -> Html {
    html! { <button type="button" {class} aria-label={label} title={label} onclick={move |_| act()}>{content}</button> }
}

pub fn checkbox(label: impl Into<AttrValue>, checked: bool, set: Callback<bool>) -> Html {
    let onchange = move |event: Event| set.emit(browser::is_checked(&event));
    html! { <label class="check"><input type="checkbox" {checked} {onchange} />{label.into()}</label> }
}

/// Long work: what is going on, how far it is if that is known, and a way out.
pub fn progress(text: String, share: Option<f64>, cancel: fn()) -> Html {
    html! {
        <div class="working" role="status">
            <span>{text}</span>
            <progress aria-label="Progress" value={share.map(|share| share.to_string())} />
            {button("Cancel", cancel)}
        </div>
    }
}

pub fn problems(lines: &[String]) -> Html {
    html! { <div class="card error" role="alert">{for lines.iter().map(|line| html! { <p>{line}</p> })}</div> }
}

/// A class by shape, letter and colour.
pub fn class_badge(class: Class) -> Html {
    picture(&crate::picture::mark::badge(class))
}

/// The CSS class that colours a card about a marking.
pub fn class_tone(class: Class) -> &'static str {
    match class {
        Class::Robust => "good",
        Class::Dangerous => "warning",
        Class::Forbidden(_) => "error",
        Class::Unknown => "",
    }
}
