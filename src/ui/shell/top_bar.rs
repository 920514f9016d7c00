use yew::prelude::*;

use crate::session::commands::{self, Command, Group};
use crate::ui::link::use_part;
use crate::ui::widgets::{Popover, command_list};
use crate::ui::{files, keyboard, library, problems, run, teach};

const MENUS: [(&str, &[Group]); 4] = [
    ("File", &[Group::File]),
    ("Edit", &[Group::Edit, Group::Arrange]),
    ("View", &[Group::View, Group::Teach]),
    ("Analyse", &[Group::Analyse]),
];

#[function_component]
pub fn TopBar() -> Html {
    let name = use_part(|session| session.cx.net().title().to_owned());
    use_effect_with(name.clone(), |name| gloo::utils::document().set_title(&format!("{name} · PetriPilot")));
    let direct = |command: &'static Command| {
        html! { <button class="quiet" onclick={move |_| keyboard::run(command)}>{command.label}</button> }
    };
    html! {
        <header class="top-bar">
            <h1>{"PetriPilot"}</h1>
            <span class="net-name" title={name.clone()}>{name}</span>
            <span class="status"><library::SavedSign /><files::WayOut /><problems::ProblemSign /><teach::LessonOffer /></span>
            <nav class="menus" aria-label="Menus">
                {for MENUS.map(|(title, groups)| menu(title, groups))}
                {for commands::ALL.iter().filter(|command| command.group == Group::Bar).map(direct)}
                {menu("Help", &[Group::Help])}
            </nav>
            <nav class="one-menu" aria-label="Menu">
                {menu("Menu", &[Group::Bar, Group::Teach, Group::File, Group::Analyse, Group::Edit, Group::Arrange, Group::View, Group::Help])}
            </nav>
            <run::RunControls />
        </header>
    }
}

fn menu(title: &'static str, groups: &'static [Group]) -> Html {
    let content = move |close: Callback<()>| {
        let of_group =
            |&group: &Group| commands::ALL.iter().filter(move |command| command.group == group && command.in_menu);
        command_list(&groups.iter().flat_map(of_group).collect::<Vec<_>>(), &close)
    };
    html! { <Popover class="quiet" label={Html::from(title)} {content} /> }
}
