//! A rule's text, checked as it is typed. Unlike a number, a wrong one is kept.

use std::cell::RefCell;
use std::rc::Rc;

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::properties::while_positions_hold;
use crate::editor::completion::Suggestions;
use crate::net::Net;
use crate::net::rules::{self, Rule};
use crate::session::base::Same;
use crate::ui::widgets::{Icon, choices, icon_button, step_choice};
use crate::ui::{browser, link};

#[derive(Properties, PartialEq)]
pub struct RuleProps {
    pub net: Same<Net>,
    /// One past the last rule for the field that adds one.
    pub index: usize,
}

struct RuleDraft {
    text: String,
    completion: Suggestions,
    chosen: usize,
    is_current: Box<dyn Fn() -> bool>,
}

#[derive(Clone)]
struct RuleTyping {
    net: Same<Net>,
    index: usize,
    draft: Rc<RefCell<Option<RuleDraft>>>,
    input: NodeRef,
    redraw: UseForceUpdateHandle,
}

impl RuleTyping {
    fn set(&self, text: String, completion: Suggestions) {
        let is_current = Box::new(while_positions_hold(&self.net, |net| net.rules.len()));
        self.draft.replace(Some(RuleDraft { text, completion, chosen: 0, is_current }));
        self.redraw.force_update();
    }

    fn read_input(&self) {
        let Some(input) = self.input.cast::<HtmlInputElement>() else { return };
        let text = input.value();
        // The browser counts in UTF-16.
        let caret = input.selection_start().ok().flatten().unwrap_or(0) as usize;
        let caret = String::from_utf16_lossy(&text.encode_utf16().take(caret).collect::<Vec<u16>>()).len();
        let completion = Suggestions::at(&self.net, &text, caret);
        self.set(text, completion);
    }

    /// Says whether the text changed.
    fn complete(&self, choice: Option<usize>) -> bool {
        let completed = self.draft.borrow().as_ref().and_then(|draft| {
            let place = self.net.places.get(*draft.completion.places.get(choice.unwrap_or(draft.chosen))?)?;
            Some(draft.completion.apply(&draft.text, &place.id))
        });
        let Some(((text, caret), input)) = completed.zip(self.input.cast::<HtmlInputElement>()) else { return false };
        let (has_changed, caret) = (input.value() != text, text[..caret].encode_utf16().count() as u32);
        input.set_value(&text);
        let _ = input.set_selection_range(caret, caret);
        self.set(text, Suggestions::default());
        has_changed
    }

    fn commit(&self) {
        if let Some(draft) = self.draft.take().filter(|draft| (draft.is_current)()) {
            write(self.index, draft.text.trim());
        }
        self.redraw.force_update();
    }

    fn press(&self, event: &KeyboardEvent) {
        let offered = self.draft.borrow().as_ref().map(|draft| draft.completion.places.len());
        match (event.key().as_str(), offered) {
            ("Enter" | "Tab", _) if !event.shift_key() && !event.ctrl_key() && self.complete(None) => {}
            ("Enter", _) => return self.commit(),
            ("Escape", Some(0)) => _ = self.draft.take(),
            (key, Some(offered @ 1..)) => {
                let mut draft = self.draft.borrow_mut();
                let Some(draft) = draft.as_mut() else { return };
                match step_choice(key, draft.chosen, offered) {
                    Some(chosen) => draft.chosen = chosen,
                    None if key == "Escape" => draft.completion = Suggestions::default(),
                    None => return,
                }
            }
            _ => return,
        }
        event.prevent_default();
        self.redraw.force_update();
    }
}

/// An empty text removes the rule.
fn write(index: usize, text: &str) {
    link::edit(|net| {
        let old = index.min(net.rules.len())..(index + 1).min(net.rules.len());
        net.rules.splice(old, (!text.is_empty()).then(|| text.to_owned()));
    });
}

/// The class of the remark on a rule, and its words.
fn verdict(net: &Net, text: &str, is_typing: bool) -> Option<(&'static str, String)> {
    let start: Vec<u32> = net.places.iter().map(|place| place.tokens).collect();
    match Rule::parse(text, net) {
        Err(error) if is_typing && error.at == text.len() => Some(("hint", format!("Not finished: {error}"))),
        Err(error) => Some(("field-error", format!("Broken rule: {error}"))),
        Ok(rule) if !rule.holds(&start) => Some(("field-warning", "The start already breaks this rule.".into())),
        Ok(_) => is_typing.then(|| ("hint", "✓ Understood.".into())),
    }
}

#[function_component]
pub fn RuleField(&RuleProps { ref net, index }: &RuleProps) -> Html {
    let (draft, input, redraw) = (use_mut_ref(|| None), use_node_ref(), use_force_update());
    let typing = RuleTyping { net: net.clone(), index, draft, input, redraw };
    use_effect_with((), {
        let typing = typing.clone();
        move |()| move || typing.commit()
    });
    let [for_input, for_keys, for_blur, for_choice] = [(); 4].map(|()| typing.clone());

    let (saved, draft) = (net.rules.get(index), typing.draft.borrow());
    let text = draft.as_ref().map(|draft| &draft.text).or(saved).cloned().unwrap_or_default();
    let (places, chosen) = draft.as_ref().map_or((&[][..], 0), |draft| (&draft.completion.places[..], draft.chosen));
    let offer = |&place: &usize| {
        let place = net.places.get(place)?;
        Some((rules::quote(&place.id), place.label.clone().unwrap_or_default()))
    };
    let offers: Vec<(String, String)> = places.iter().filter_map(offer).collect();
    let is_blank = text.is_empty() && (saved.is_none() || draft.is_some());
    let remark = if is_blank || !offers.is_empty() { None } else { verdict(net, &text, draft.is_some()) };
    let is_broken = remark.as_ref().is_some_and(|remark| remark.0 == "field-error");
    let label = if saved.is_some() { format!("Rule {}", index + 1) } else { "New rule".into() };
    let example = net.places.first().map_or_else(|| "buffer".into(), |place| rules::quote(&place.id));
    let is_open = !offers.is_empty();
    let remove = move || {
        write(index, "");
        browser::focus_soon(format!("[data-rule='{index}']"));
    };
    html! {
        <div class="field rule">
            <div class="field-input">
                <input ref={typing.input.clone()} value={text} aria-label={label} data-rule={index.to_string()}
                    placeholder={format!("Add a rule, such as {example} <= 3")} role="combobox" aria-autocomplete="list"
                    aria-expanded={is_open.to_string()} aria-controls={is_open.then_some("places")}
                    aria-activedescendant={is_open.then(|| format!("places-{chosen}"))}
                    aria-invalid={is_broken.then_some("true")} autocomplete="off" autocapitalize="off" spellcheck="false"
                    oninput={move |_| for_input.read_input()} onkeydown={move |event| for_keys.press(&event)}
                    onblur={move |_| for_blur.commit()} />
                if saved.is_some() { {icon_button(Icon::CLOSE, "Remove the rule", remove)} }
            </div>
            if is_open {
                {choices("places", offers, chosen, Callback::from(move |choice| _ = for_choice.complete(Some(choice))))}
            }
            <div role="status">if let Some((class, words)) = remark { <p {class}>{words}</p> }</div>
        </div>
    }
}
