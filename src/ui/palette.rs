//! The command palette, the search for a node, and the shortcut sheet.

use gloo::utils::document;
use yew::prelude::*;

use super::commands::{self, Command, Group, show_keys};
use super::features::Feature;
use super::widgets::{choices, step_choice};
use super::workspace::{self, Mode};
use super::{browser, canvas, dialog, store};
use crate::editor::search;
use crate::net::{Net, Node};

const MOST_NODES: usize = 50;

pub const FEATURE: Feature = Feature {
    commands: &[
        Command::new(Group::Edit, "Find a node…", || open("Find a node", Vec::new())).keys(&["Mod+F"]),
        Command::new(Group::Help, "Command palette", open_palette).keys(&["Mod+K"]),
        Command::new(Group::Help, "Shortcuts", || dialog::open("Shortcuts", sheet())).keys(&["?"]),
    ],
    ..Feature::EMPTY
};

#[derive(Default)]
struct Palette {
    /// Each with whether it could be run when the palette opened, since that may depend on the focus.
    commands: Vec<(&'static Command, bool)>,
    query: String,
    chosen: usize,
}

#[derive(Clone, Copy)]
enum Hit {
    Command(&'static Command),
    Node(Node),
}

fn open_palette() {
    // An arrow key gives its command a direction, which a list cannot.
    let is_listed = |command: &&Command| !command.keys.iter().any(|keys| keys.ends_with("ArrowUp"));
    open("Command palette", commands::all().filter(is_listed).map(|command| (command, command.is_enabled())).collect());
}

fn open(title: &'static str, commands: Vec<(&'static Command, bool)>) {
    store::update(|palette: &mut Palette| *palette = Palette { commands, ..Palette::default() });
    dialog::open(title, html! { <Search /> });
    browser::focus_soon(".palette input");
}

impl Palette {
    fn matching(&self, is_enabled: bool) -> Vec<&'static Command> {
        let fit = |&(command, can_run): &(&Command, bool)| {
            let in_group = || search::fit(&self.query, &format!("{} {}", command.label, command.group.title()));
            search::fit(&self.query, command.label).or_else(in_group).filter(|_| can_run == is_enabled)
        };
        search::best(&mut self.commands.iter().map(fit), usize::MAX).into_iter().map(|at| self.commands[at].0).collect()
    }

    fn hits(&self, net: &Net) -> Vec<Hit> {
        let mut hits: Vec<Hit> = self.matching(true).into_iter().map(Hit::Command).collect();
        if self.commands.is_empty() || !self.query.trim().is_empty() {
            let nodes: Vec<Node> = net.nodes().collect();
            let found =
                search::best(&mut nodes.iter().map(|&node| search::node_fit(&self.query, net, node)), MOST_NODES);
            hits.extend(found.into_iter().map(|at| Hit::Node(nodes[at])));
        }
        hits
    }
}

fn pick(hit: Hit) {
    dialog::close();
    match hit {
        Hit::Command(command) => (command.run)(),
        Hit::Node(node) => {
            canvas::reveal(node);
            canvas::focus();
        }
    }
}

#[function_component]
fn Search() -> Html {
    store::use_store::<Palette>();
    let net = workspace::net();
    let (hits, chosen) = store::read(|palette: &Palette| (palette.hits(&net), palette.chosen));
    let (prompt, excuse) = store::read(|palette: &Palette| match palette.matching(false).first() {
        _ if palette.commands.is_empty() => ("Name of a place or transition", "No node has that name.".to_owned()),
        Some(command) => ("Command, or name of a node", format!("“{}” does not apply right now.", command.label)),
        None => ("Command, or name of a node", "No command or node has that name.".to_owned()),
    });
    use_effect(move || {
        if let Some(option) = document().get_element_by_id(&format!("matches-{chosen}")) {
            scroll_to(&option);
        }
    });
    let describe = |&hit: &Hit| match hit {
        Hit::Command(command) => {
            (command.label.to_owned(), command.keys.first().map_or_else(String::new, |keys| show_keys(keys)))
        }
        Hit::Node(node) => {
            (net.name_of(node).to_owned(), if let Node::Place(_) = node { "place" } else { "transition" }.into())
        }
    };
    let (offers, count): (Vec<(String, String)>, _) = (hits.iter().map(describe).collect(), hits.len());
    let choose = Callback::from(move |index: usize| hits.get(index).copied().into_iter().for_each(pick));
    let oninput = |event: InputEvent| {
        store::update(|palette: &mut Palette| (palette.query, palette.chosen) = (browser::value_of(&event), 0));
    };
    let onkeydown = {
        let choose = choose.clone();
        move |event: KeyboardEvent| {
            match step_choice(&event.key(), chosen, count) {
                Some(chosen) => store::update(|palette: &mut Palette| palette.chosen = chosen),
                None if event.key() == "Enter" && !event.is_composing() => choose.emit(chosen),
                None => return,
            }
            event.prevent_default();
        }
    };
    html! {
        <div class="palette stack">
            <input autofocus=true placeholder={prompt} aria-label={prompt} role="combobox" aria-autocomplete="list"
                aria-expanded={(count > 0).to_string()} aria-controls={(count > 0).then_some("matches")}
                aria-activedescendant={(count > 0).then(|| format!("matches-{chosen}"))}
                autocomplete="off" autocapitalize="off" spellcheck="false" {oninput} {onkeydown} />
            if count > 0 { {choices("matches", offers, chosen, choose)} } else { <p class="muted" role="status">{excuse}</p> }
        </div>
    }
}

/// Scrolls its list no further than it takes to show the option.
fn scroll_to(option: &web_sys::Element) {
    let Some(list) = option.parent_element() else { return };
    let (inner, outer) = (option.get_bounding_client_rect(), list.get_bounding_client_rect());
    list.scroll_by_with_x_and_y(0.0, (inner.top() - outer.top()).min(0.0) + (inner.bottom() - outer.bottom()).max(0.0));
}

fn sheet() -> Html {
    let of_group = |group: Group| {
        let is_listed =
            |c: &&Command| c.group == group && !c.keys.is_empty() && (!c.edits || Mode::current().can_edit());
        part(
            group.title(),
            commands::all().filter(is_listed).map(|command| (command.label, all_keys(command))).collect(),
        )
    };
    let gestures = canvas::GESTURES.iter().map(|&(what, how)| (what, how.to_owned())).collect();
    html! { <div class="wide shortcuts" tabindex="0">{part("Pointer and touch", gestures)}{for Group::ALL.map(of_group)}</div> }
}

fn all_keys(command: &Command) -> String {
    match command.keys.iter().find_map(|keys| keys.strip_suffix("ArrowUp")) {
        Some(held) if command.keys.len() == 4 => show_keys(&format!("{held}arrow keys")),
        _ => command.keys.iter().take(2).map(|keys| show_keys(keys)).collect::<Vec<String>>().join(" or "),
    }
}

fn part(title: &'static str, lines: Vec<(&'static str, String)>) -> Html {
    if lines.is_empty() {
        return Html::default();
    }
    let line = |(what, how): (&'static str, String)| html! { <div><dt>{what}</dt><dd><kbd>{how}</kbd></dd></div> };
    html! { <section><h3>{title}</h3><dl>{for lines.into_iter().map(line)}</dl></section> }
}
