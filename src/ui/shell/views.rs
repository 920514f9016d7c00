//! Which component draws each tab and each dialog.

use yew::prelude::*;

use crate::session::base::{Dialog, Tab};
use crate::ui::{
    best, charts, files, forms, game, library, look_ahead, palette, result, review, simulation, space, structure,
    supervisor, teach,
};

pub fn tab(tab: Tab) -> Html {
    match tab {
        Tab::Selection => html! { <forms::SelectionForm /> },
        Tab::Target => html! { <forms::TargetForm /> },
        Tab::Game => html! { <game::GameTab /> },
        Tab::Supervisor => html! { <supervisor::SupervisorTab /> },
        Tab::Result => html! { <result::ResultTab /> },
        Tab::Table => html! { <forms::Tables /> },
        Tab::Trajectory => html! { <charts::Charts /> },
        Tab::LookAhead => html! { <look_ahead::LookAheadTab /> },
        Tab::StateSpace => html! { <space::StateSpaceTab /> },
        Tab::Analysis => html! { <structure::AnalysisTab /> },
        Tab::Simulation => html! { <simulation::SimulationTab /> },
        Tab::Tradeoff => html! { <best::TradeoffTab /> },
        Tab::Sweep => html! { <review::SweepTab /> },
    }
}

/// The title and the body. That can take the class `wide`, and an element in it with `autofocus` gets the focus.
pub fn dialog(dialog: Dialog) -> (&'static str, Html) {
    match dialog {
        Dialog::MyNets => ("My nets", html! { <library::MyNets /> }),
        Dialog::Routing => ("New from a routing table", html! { <files::RoutingDialog /> }),
        Dialog::Export => ("Export", html! { <files::ExportDialog /> }),
        Dialog::Share => ("Share", html! { <files::ShareDialog /> }),
        Dialog::Examples => ("Examples", html! { <teach::Gallery /> }),
        Dialog::Calculation => ("How the risk is calculated", html! { <result::Calculation /> }),
        Dialog::Compare => ("Compare designs", html! { <review::CompareDialog /> }),
        Dialog::Report => ("Report", html! { <review::ReportDialog /> }),
        Dialog::FindNode => ("Find a node", html! { <palette::Palette with_commands=false /> }),
        Dialog::Palette => ("Command palette", html! { <palette::Palette with_commands=true /> }),
        Dialog::Shortcuts => ("Shortcuts", html! { <palette::ShortcutSheet /> }),
    }
}
