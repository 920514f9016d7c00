use yew::prelude::*;

use crate::net::{Time, limits};
use crate::ui::browser;

/// Applies the text, or says what is wrong with it and changes nothing.
type Commit = Callback<String, Result<(), String>>;

#[derive(Properties, PartialEq)]
pub struct FieldProps {
    pub label: AttrValue,
    pub value: AttrValue,
    pub commit: Commit,
    #[prop_or_default]
    pub placeholder: AttrValue,
    /// Shown after the input.
    #[prop_or_default]
    pub unit: AttrValue,
    #[prop_or_default]
    pub hint: AttrValue,
    #[prop_or_default]
    pub numeric: bool,
    #[prop_or_default]
    pub multiline: bool,
    /// The label is for screen readers only, as in a table.
    #[prop_or_default]
    pub bare: bool,
}

#[derive(Default)]
struct Draft {
    /// What was typed, with the `commit` of that moment: a click elsewhere may change the properties before the blur.
    typed: Option<(String, Commit)>,
    error: Option<String>,
}

/// A text or number field that commits on Enter or on leaving. Escape takes the typing back.
#[function_component]
pub fn Field(props: &FieldProps) -> Html {
    let draft = use_mut_ref(Draft::default);
    let redraw = use_force_update();
    let finish = use_callback((), {
        let (draft, redraw) = (draft.clone(), redraw.clone());
        move |keep: bool, ()| {
            let Some((text, commit)) = draft.take().typed else { return };
            if keep && let Err(error) = commit.emit(text.clone()) {
                draft.replace(Draft { typed: Some((text, commit)), error: Some(error) });
            }
            redraw.force_update();
        }
    });
    use_effect_with(finish.clone(), |finish| {
        let finish = finish.clone();
        move || finish.emit(true)
    });
    use_effect_with(props.value.clone(), {
        let (draft, finish) = (draft.clone(), finish.clone());
        move |_| {
            if draft.borrow().error.is_some() {
                finish.emit(false);
            }
        }
    });
    let oninput = {
        let (draft, commit) = (draft.clone(), props.commit.clone());
        move |event: InputEvent| {
            draft.replace(Draft { typed: Some((browser::value_of(&event), commit.clone())), error: None });
            redraw.force_update();
        }
    };
    let is_drafting = draft.borrow().typed.is_some();
    let onkeydown = {
        let (finish, multiline) = (finish.clone(), props.multiline);
        move |event: KeyboardEvent| match event.key().as_str() {
            "Enter" if !multiline => finish.emit(true),
            "Escape" if is_drafting => {
                event.prevent_default();
                finish.emit(false);
            }
            _ => {}
        }
    };
    let onblur = finish.reform(|_| true);
    let Draft { typed, error } = &*draft.borrow();
    let value = typed.as_ref().map_or_else(|| props.value.clone(), |typed| typed.0.clone().into());
    html! {
        <div class={classes!("field", props.bare.then_some("bare"))}>
            <label>
                <span class="field-label">{&props.label}</span>
                <span class="field-input">
                    <@{if props.multiline { "textarea" } else { "input" }}
                        {value} {oninput} {onkeydown} {onblur}
                        aria-label={&props.label} placeholder={&props.placeholder} autocomplete="off" spellcheck="false"
                        inputmode={props.numeric.then_some("decimal")} aria-invalid={error.as_ref().map(|_| "true")} />
                    if !props.unit.is_empty() { <span class="muted">{&props.unit}</span> }
                </span>
            </label>
            if let Some(error) = error {
                <p class="field-error" role="alert">{error}</p>
            } else if !props.hint.is_empty() {
                <p class="hint">{&props.hint}</p>
            }
        </div>
    }
}

/// 0 or more, with a decimal point or comma. An empty field is `None`.
pub fn parse_number(text: &str) -> Result<Option<f64>, String> {
    match text.trim().replace(',', ".").parse::<f64>() {
        _ if text.trim().is_empty() => Ok(None),
        Ok(number) if number < 0.0 => Err("It must be 0 or more.".into()),
        Ok(number) if number.is_finite() => Ok(Some(number.abs())),
        _ => Err("Type a number, such as 2.5 or 2,5.".into()),
    }
}

/// A whole number from `least` to the limit of tokens. An empty field is `None`.
pub fn parse_count(text: &str, least: u32) -> Result<Option<u32>, String> {
    // "1,000" must not pass as 1.
    let digits_only = text.trim().bytes().all(|byte| byte.is_ascii_digit());
    match parse_number(text) {
        Ok(None) => Ok(None),
        Ok(Some(number)) if number > f64::from(limits::TOKENS) => Err("The limit is 1,000,000,000.".into()),
        Ok(Some(number)) if digits_only && number >= f64::from(least) => Ok(Some(number as u32)),
        _ => Err(format!("Type a whole number, {least} or more.")),
    }
}

/// An empty field is `None`.
pub fn parse_delay(text: &str) -> Result<Option<Time>, String> {
    parse_number(text)?.map(|number| Time::delay(number).map_err(|reason| format!("It {reason}."))).transpose()
}
