//! Which tabs the side panel and the dock show, and which dialog is open.

use super::workspace::Mode;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    /// Right of the canvas.
    Side,
    /// Under the canvas. Closed until there is something to show.
    Dock,
}

#[derive(PartialEq)]
enum Listed {
    Always,
    WhileShown,
}

macro_rules! tabs {
    ($($name:ident: $pane:ident, $listed:ident, $title:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Tab {
            $($name,)*
        }

        const TABS: &[(Tab, Pane, Listed, &str)] = &[$((Tab::$name, Pane::$pane, Listed::$listed, $title),)*];
    };
}

tabs! {
    Selection: Side, Always, "Selection";
    Target: Side, Always, "Target and rules";
    Game: Side, WhileShown, "Game";
    Supervisor: Side, WhileShown, "Supervisor";
    Result: Side, Always, "Result";
    Table: Dock, WhileShown, "Table";
    Trajectory: Dock, Always, "Trajectory";
    LookAhead: Dock, Always, "Look-ahead";
    StateSpace: Dock, Always, "State space";
    Analysis: Dock, WhileShown, "Analysis";
    Simulation: Dock, Always, "Simulation";
    Tradeoff: Dock, WhileShown, "Time and risk";
    Sweep: Dock, WhileShown, "Sweep";
}

impl Tab {
    pub fn pane(self) -> Pane {
        TABS[self as usize].1
    }

    pub fn is_always_listed(self) -> bool {
        TABS[self as usize].2 == Listed::Always
    }

    pub fn title(self) -> &'static str {
        TABS[self as usize].3
    }

    /// The forms are hidden in the modes that only show a net.
    fn is_offered(self, mode: Mode) -> bool {
        mode.can_edit() || !matches!(self, Self::Selection | Self::Target | Self::Table)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialog {
    MyNets,
    Routing,
    Export,
    Share,
    Examples,
    Calculation,
    Compare,
    Report,
    FindNode,
    Palette,
    Shortcuts,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Panes {
    pub side: Option<Tab>,
    pub dock: Option<Tab>,
    /// On a narrow screen the side panel is folded until a tab is chosen.
    pub side_unfolded: bool,
    pub dialog: Option<Dialog>,
}

impl Panes {
    fn chosen(&self, pane: Pane) -> Option<Tab> {
        if pane == Pane::Side { self.side } else { self.dock }
    }

    pub fn listed(&self, pane: Pane, mode: Mode) -> impl Iterator<Item = Tab> + use<> {
        let (chosen, tabs) = (self.chosen(pane), TABS.iter().map(|entry| entry.0));
        tabs.filter(move |&tab| {
            tab.pane() == pane && tab.is_offered(mode) && (tab.is_always_listed() || Some(tab) == chosen)
        })
    }

    pub fn shown(&self, pane: Pane, mode: Mode) -> Option<Tab> {
        let chosen = self.chosen(pane).filter(|tab| tab.is_offered(mode));
        chosen.or_else(|| (pane == Pane::Side).then(|| self.listed(pane, mode).next())?)
    }
}
