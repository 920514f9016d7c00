//! Each value that can be typed, once, for the forms and the table alike.

use std::rc::Rc;

use yew::prelude::*;

use crate::editor::{edits, typed};
use crate::net::words::{counted, grouped};
use crate::net::{BadInput, Net, Node};
use crate::ui::link::{self, read};
use crate::ui::widgets::{Field, parse_count};

/// A value of the items of one list of the net. An item is named by its position.
pub struct Property {
    pub label: &'static str,
    /// What an empty field means.
    empty: &'static str,
    hint: &'static str,
    input: InputKind,
    items: fn(&Net) -> usize,
    read: fn(&Net, usize) -> String,
    write: fn(&mut Net, usize, &str) -> Result<(), String>,
}

#[derive(Clone, Copy, PartialEq)]
enum InputKind {
    Line,
    Lines,
    Count,
    Date,
    Duration,
    Rate,
}

pub const PLACE_NAME: Property = Property {
    label: "Name",
    empty: "",
    hint: "",
    input: InputKind::Line,
    items: |net| net.places.len(),
    read: |net, place| net.places[place].name().to_owned(),
    write: |net, place, text| edits::rename(net, Node::Place(place), text).map_err(|error| error.to_string()),
};

pub const TOKENS: Property = Property {
    label: "Tokens",
    input: InputKind::Count,
    read: |net, place| net.places[place].tokens.to_string(),
    write: |net, place, text| {
        parse_count(text, 0).and_then(|tokens| {
            net.places[place].tokens = tokens.unwrap_or(0);
            within_capacity(net, place, tokens)
        })
    },
    ..PLACE_NAME
};

pub const CAPACITY: Property = Property {
    label: "Capacity",
    empty: "no limit",
    read: |net, place| or_empty(net.places[place].capacity),
    write: |net, place, text| {
        let place = &mut net.places[place];
        place.capacity = parse_count(text, 1)?;
        match place.capacity {
            Some(most) if most < place.tokens => {
                Err(format!("“{}” already holds {}.", place.name(), counted(place.tokens as usize, "token")))
            }
            _ => Ok(()),
        }
    },
    ..TOKENS
};

pub const TARGET: Property = Property {
    label: "Target",
    empty: "any",
    hint: "The tokens that it must hold at the end.",
    read: |net, place| or_empty(net.target.get(&net.places[place].id).copied()),
    write: |net, place, text| {
        let (id, goal) = (net.places[place].id.clone(), parse_count(text, 0)?);
        match goal {
            Some(tokens) => net.target.insert(id, tokens),
            None => net.target.remove(&id),
        };
        within_capacity(net, place, goal)
    },
    ..TOKENS
};

pub const DUE: Property = Property {
    label: "Due",
    empty: "no date",
    hint: "When its last token should have come.",
    input: InputKind::Date,
    read: |net, place| net.places[place].due.map(|due| due.to_string()).unwrap_or_default(),
    write: |net, place, text| typed::duration(text, &mut net.time_unit).map(|due| net.places[place].due = due),
    ..PLACE_NAME
};

pub const TRANSITION_NAME: Property = Property {
    items: |net| net.transitions.len(),
    read: |net, transition| net.transitions[transition].name().to_owned(),
    write: |net, index, text| edits::rename(net, Node::Transition(index), text).map_err(|error| error.to_string()),
    ..PLACE_NAME
};

pub const DELAY: Property = Property {
    label: "Delay",
    hint: "How long it must be enabled before it can fire.",
    input: InputKind::Duration,
    read: |net, transition| net.transitions[transition].delay.to_string(),
    write: |net, index, text| {
        typed::duration(text, &mut net.time_unit).map(|delay| net.transitions[index].delay = delay.unwrap_or_default())
    },
    ..TRANSITION_NAME
};

pub const RATE: Property = Property {
    label: "Rate",
    empty: "unknown",
    hint: "How often it happens while enabled. At 0.1, it takes 10 time units on average.",
    input: InputKind::Rate,
    read: |net, transition| net.transitions[transition].rate.map(|rate| rate.to_string()).unwrap_or_default(),
    write: |net, transition, text| {
        typed::rate(text, &mut net.time_unit).map(|rate| net.transitions[transition].rate = rate)
    },
    ..TRANSITION_NAME
};

pub const GROUP: Property = Property {
    label: "Group",
    empty: "none",
    hint: "Its row in the Gantt chart.",
    read: |net, transition| net.transitions[transition].group.clone().unwrap_or_default(),
    write: |net, transition, text| {
        net.transitions[transition].group = Some(text.trim().to_owned()).filter(|group| !group.is_empty());
        Ok(())
    },
    ..TRANSITION_NAME
};

pub const WEIGHT: Property = Property {
    label: "Weight",
    items: |net| net.arcs.len(),
    read: |net, arc| net.arcs[arc].weight.to_string(),
    write: |net, arc, text| parse_count(text, 1).map(|weight| net.arcs[arc].weight = weight.unwrap_or(1)),
    ..TOKENS
};

pub const NOTE_TEXT: Property = Property {
    label: "Text",
    input: InputKind::Lines,
    items: |net| net.annotations.len(),
    read: |net, note| net.annotations[note].text.clone(),
    write: |net, note, text| match text.trim() {
        "" => Err("Type some text, or delete the note.".into()),
        text => set(&mut net.annotations[note].text, text),
    },
    ..PLACE_NAME
};

pub const NET_NAME: Property = Property {
    label: "Name of the net",
    empty: Net::UNTITLED,
    items: |_| 1,
    read: |net, _| net.name.clone(),
    write: |net, _, text| set(&mut net.name, text),
    ..PLACE_NAME
};

pub const TIME_UNIT: Property = Property {
    label: "Time unit",
    empty: "such as min",
    read: |net, _| net.time_unit.clone(),
    write: |net, _, text| set(&mut net.time_unit, text),
    ..NET_NAME
};

pub const NET_NOTES: Property = Property {
    label: "Notes",
    empty: "What the net stands for, and what it assumes",
    input: InputKind::Lines,
    read: |net, _| net.notes.clone(),
    write: |net, _, text| set(&mut net.notes, text),
    ..NET_NAME
};

fn set(value: &mut String, text: &str) -> Result<(), String> {
    text.trim().clone_into(value);
    Ok(())
}

fn or_empty(count: Option<u32>) -> String {
    count.map(|count| count.to_string()).unwrap_or_default()
}

fn within_capacity(net: &Net, place: usize, tokens: Option<u32>) -> Result<(), String> {
    let place = &net.places[place];
    match place.capacity.zip(tokens) {
        Some((most, tokens)) if tokens > most => {
            Err(format!("The capacity of “{}” is {}.", place.name(), grouped(most.into())))
        }
        _ => Ok(()),
    }
}

impl Property {
    /// A transition has either a delay or a rate.
    pub fn applies(&self, net: &Net, item: usize) -> bool {
        match self.input {
            InputKind::Duration => net.transitions[item].controllable,
            InputKind::Rate => !net.transitions[item].controllable,
            _ => true,
        }
    }

    /// One field for all of these items that have the value.
    pub fn field(&'static self, net: &Net, items: &[usize]) -> Html {
        let items: Vec<usize> = items.iter().copied().filter(|&item| self.applies(net, item)).collect();
        if items.is_empty() { Html::default() } else { self.view(net, &items, None) }
    }

    /// A field whose label only screen readers get.
    pub fn cell(&'static self, net: &Net, item: usize, owner: &str) -> Html {
        self.view(net, &[item], Some(format!("{} of {owner}", self.label)))
    }

    fn view(&'static self, net: &Net, items: &[usize], unseen_label: Option<String>) -> Html {
        let mut values = items.iter().map(|&item| (self.read)(net, item));
        let first = values.next().unwrap_or_default();
        let (value, placeholder) =
            if values.all(|value| value == first) { (first, self.empty) } else { (String::new(), "mixed") };
        let bare = unseen_label.is_some();
        let unit = match self.input {
            InputKind::Date | InputKind::Duration if !bare => net.time_unit.clone(),
            InputKind::Rate if !bare && !net.time_unit.is_empty() => format!("per {}", net.time_unit),
            _ => String::new(),
        };
        html! {
            <Field key={self.label} label={unseen_label.unwrap_or_else(|| self.label.into())} {value} {placeholder} {unit}
                {bare} hint={if bare { "" } else { self.hint }} commit={self.commit(net, items.into())}
                numeric={!matches!(self.input, InputKind::Line | InputKind::Lines)} multiline={self.input == InputKind::Lines} />
        }
    }

    fn commit(&'static self, net: &Net, items: Rc<[usize]>) -> Callback<String, Result<(), String>> {
        let is_current = while_positions_hold(net, self.items);
        Callback::from(move |text: String| {
            let write = |net: &mut Net| items.iter().try_for_each(|&item| (self.write)(net, item, &text));
            if is_current() { try_edit(&write) } else { Ok(()) }
        })
    }
}

/// A field may commit late: after another net was opened, or after a deletion gave its position to another item.
pub fn while_positions_hold(net: &Net, items: fn(&Net) -> usize) -> impl Fn() -> bool + use<> {
    let opened = || read(|session| session.cx.workspace.opened);
    let (then, count) = (opened(), items(net));
    move || opened() == then && items(&link::net()) >= count
}

/// One undo step, or the reason why nothing changed.
fn try_edit(change: &dyn Fn(&mut Net) -> Result<(), String>) -> Result<(), String> {
    link::try_edit(&mut |net| change(net).map_err(BadInput::new)).map_err(|error| error.to_string())
}
