use std::cell::RefCell;
use std::rc::Rc;

use yew::prelude::*;

use crate::editor::typed;
use crate::net::Time;
use crate::session::base::Pane;
use crate::session::mistakes::{FieldName, MistakeMessage};
use crate::ui::browser;
use crate::ui::link::{self, read, send};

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
struct FieldDraft {
    /// What was typed, with the `commit` of that moment: a click elsewhere may change the properties before the blur.
    typed: Option<(String, Commit)>,
    error: Option<String>,
    /// Set once it is in the page.
    name: Option<FieldName>,
}

#[derive(Clone)]
struct FieldTyping {
    draft: Rc<RefCell<FieldDraft>>,
    redraw: UseForceUpdateHandle,
}

impl FieldTyping {
    fn set(&self, typed: Option<(String, Commit)>, error: Option<String>) {
        let name = self.draft.borrow().name.clone();
        let refused = typed.as_ref().map(|typed| typed.0.clone()).zip(error.clone());
        let old = self.draft.replace(FieldDraft { typed, error, name: name.clone() });
        self.redraw.force_update();
        match (name, refused) {
            (Some(name), Some((text, error))) => send(MistakeMessage::Refused(name, text, error)),
            (Some(name), None) if old.error.is_some() => send(MistakeMessage::Withdrawn(name)),
            _ => {}
        }
    }

    fn commit(&self) {
        let Some((text, commit)) = self.draft.borrow().typed.clone() else { return };
        self.set(None, None);
        if let Err(error) = commit.emit(text.clone()) {
            self.set(Some((text, commit)), Some(error));
        }
    }

    /// A field that comes back gets the text that it had refused.
    fn arrive(&self, input: &NodeRef, label: &str, commit: Commit) {
        let is_in =
            |pane: &str| input.cast::<web_sys::Element>().is_some_and(|it| matches!(it.closest(pane), Ok(Some(_))));
        let pane = [(".side", Pane::Side), (".dock", Pane::Dock)].into_iter().find(|pane| is_in(pane.0));
        let name = FieldName(pane.map(|pane| pane.1), label.into());
        let waiting = read(|session| session.mistakes.waiting(&session.cx, &name));
        self.draft.borrow_mut().name = Some(name);
        waiting.into_iter().for_each(|(text, error)| self.set(Some((text, commit.clone())), Some(error)));
    }

    fn leave(&self) {
        if self.draft.borrow().error.is_none() {
            self.commit();
        }
        if let FieldDraft { error: Some(_), name: Some(name), .. } = self.draft.take() {
            send(MistakeMessage::Hidden(name));
        }
    }
}

/// A text or number field that commits on Enter or on leaving. A wrong text stays until Escape takes it back.
#[function_component]
pub fn Field(props: &FieldProps) -> Html {
    let (typing, input) =
        (FieldTyping { draft: use_mut_ref(FieldDraft::default), redraw: use_force_update() }, use_node_ref());
    let [for_value, for_life, for_input, for_keys, for_blur] = [(); 5].map(|()| typing.clone());
    // The unit that stands beside the field may be typed too.
    let (unit, apply) = (props.unit.clone(), props.commit.clone());
    let commit = Commit::from(move |text: String| {
        let bare = text.trim().strip_suffix(unit.as_str()).filter(|bare| bare.trim().ends_with(char::is_numeric));
        apply.emit(bare.filter(|_| !unit.is_empty()).map_or(text.clone(), String::from))
    });
    use_effect_with(props.value.clone(), move |_| {
        if for_value.draft.borrow().error.is_some() {
            for_value.set(None, None);
        }
    });
    use_effect_with((), {
        let (input, label, commit) = (input.clone(), props.label.clone(), commit.clone());
        move |()| {
            for_life.arrive(&input, &label, commit);
            move || for_life.leave()
        }
    });
    let oninput = move |event: InputEvent| for_input.set(Some((browser::value_of(&event), commit.clone())), None);
    let (is_drafting, multiline) = (typing.draft.borrow().typed.is_some(), props.multiline);
    let onkeydown = move |event: KeyboardEvent| match event.key().as_str() {
        "Enter" if !multiline => for_keys.commit(),
        "Escape" if is_drafting => {
            event.prevent_default();
            for_keys.set(None, None);
        }
        _ => {}
    };
    let onblur = move |_| for_blur.commit();
    let FieldDraft { typed, error, .. } = &*typing.draft.borrow();
    let value = typed.as_ref().map_or_else(|| props.value.clone(), |typed| typed.0.clone().into());
    html! {
        <div class={classes!("field", props.bare.then_some("bare"))}>
            <label>
                <span class="field-label">{&props.label}</span>
                <span class="field-input">
                    <@{if props.multiline { "textarea" } else { "input" }}
                        ref={input} {value} {oninput} {onkeydown} {onblur}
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

/// A time in the open net's unit. A net that has none gets the one that was typed. An empty field is `None`.
pub fn parse_delay(text: &str) -> Result<Option<Time>, String> {
    let mut unit = link::net().time_unit.clone();
    let time = typed::duration(text, &mut unit)?;
    if unit != link::net().time_unit {
        link::edit(|net| net.time_unit.clone_from(&unit));
    }
    Ok(time)
}
