//! The command palette, the search for a node, and the shortcut sheet.

use gloo::utils::document;
use yew::prelude::*;

use super::keyboard::{self, show_keys};
use super::link::{self, read, send};
use super::widgets::{choices, step_choice};
use super::{browser, canvas};
use crate::editor::search;
use crate::net::{Net, Node};
use crate::session::base::PageMessage;
use crate::session::canvas::CanvasMessage;
use crate::session::commands::{self, Command, Group};

const MOST_NODES: usize = 50;

struct PaletteSearch<'a> {
    /// Each with whether it could be run when the palette opened, since that may depend on the focus.
    commands: &'a [(&'static Command, bool)],
    query: &'a str,
}

#[derive(Clone, Copy)]
enum Match {
    Command(&'static Command),
    Node(Node),
}

fn listed() -> Vec<(&'static Command, bool)> {
    // An arrow key gives its command a direction, which a list cannot.
    let is_listed = |command: &&Command| !command.keys.iter().any(|keys| keys.ends_with("ArrowUp"));
    commands::ALL.iter().filter(is_listed).map(|command| (command, keyboard::is_enabled(command))).collect()
}

impl PaletteSearch<'_> {
    fn matching(&self, is_enabled: bool) -> Vec<&'static Command> {
        let fit = |&(command, can_run): &(&Command, bool)| {
            let in_group = || search::fit(self.query, &format!("{} {}", command.label, command.group.title()));
            search::fit(self.query, command.label).or_else(in_group).filter(|_| can_run == is_enabled)
        };
        search::best(&mut self.commands.iter().map(fit), usize::MAX).into_iter().map(|at| self.commands[at].0).collect()
    }

    fn hits(&self, net: &Net) -> Vec<Match> {
        let mut hits: Vec<Match> = self.matching(true).into_iter().map(Match::Command).collect();
        if self.commands.is_empty() || !self.query.trim().is_empty() {
            let nodes: Vec<Node> = net.nodes().collect();
            let found =
                search::best(&mut nodes.iter().map(|&node| search::node_fit(self.query, net, node)), MOST_NODES);
            hits.extend(found.into_iter().map(|at| Match::Node(nodes[at])));
        }
        hits
    }
}

fn pick(hit: Match) {
    send(PageMessage::CloseDialog);
    match hit {
        Match::Command(command) => keyboard::run(command),
        Match::Node(node) => {
            send(CanvasMessage::Reveal(vec![node]));
            canvas::focus();
        }
    }
}

#[derive(Properties, PartialEq)]
pub struct PaletteProps {
    pub with_commands: bool,
}

#[function_component]
pub fn Palette(props: &PaletteProps) -> Html {
    let commands = use_memo(props.with_commands, |&wanted| if wanted { listed() } else { Vec::new() });
    use_effect_with((), |()| browser::focus_soon(".palette input"));
    let typed = use_state(<(String, usize)>::default);
    let (net, (query, chosen)) = (link::net(), (*typed).clone());
    let palette = PaletteSearch { commands: &commands, query: &query };
    let hits = palette.hits(&net);
    let (prompt, excuse) = match palette.matching(false).first() {
        _ if palette.commands.is_empty() => ("Name of a place or transition", "No node has that name.".to_owned()),
        Some(command) => ("Command, or name of a node", format!("“{}” does not apply right now.", command.label)),
        None => ("Command, or name of a node", "No command or node has that name.".to_owned()),
    };
    use_effect(move || {
        if let Some(option) = document().get_element_by_id(&format!("matches-{chosen}")) {
            scroll_to(&option);
        }
    });
    let describe = |&hit: &Match| match hit {
        Match::Command(command) => {
            (command.label.to_owned(), command.keys.first().map_or_else(String::new, |keys| show_keys(keys)))
        }
        Match::Node(node) => {
            (net.name_of(node).to_owned(), if let Node::Place(_) = node { "place" } else { "transition" }.into())
        }
    };
    let (offers, count): (Vec<(String, String)>, _) = (hits.iter().map(describe).collect(), hits.len());
    let choose = Callback::from(move |index: usize| hits.get(index).copied().into_iter().for_each(pick));
    let set_typed = typed.setter();
    let oninput = move |event: InputEvent| set_typed.set((browser::value_of(&event), 0));
    let onkeydown = {
        let choose = choose.clone();
        move |event: KeyboardEvent| {
            match step_choice(&event.key(), chosen, count) {
                Some(chosen) => typed.set((query.clone(), chosen)),
                None if event.key() == "Enter" => choose.emit(chosen),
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

#[function_component]
pub fn ShortcutSheet() -> Html {
    let of_group = |group: Group| {
        let is_listed = |c: &&Command| c.group == group && !c.keys.is_empty() && read(|session| c.is_offered(session));
        part(
            group.title(),
            commands::ALL.iter().filter(is_listed).map(|command| (command.label, all_keys(command))).collect(),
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
