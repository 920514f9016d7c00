//! What a column of a routing table can mean.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Job,
    Order,
    Step,
    Machine,
    Time,
    Quantity,
    With,
    Setup,
    Family,
    After,
    Release,
    Due,
    Rate,
    Mtbf,
    Repair,
    Unit,
    Ignore,
    Count,
    From,
    To,
}

/// In the order of `Role`: each with its name and its meaning.
const ROLES: [(Role, &str, &str); Role::COUNT] = [
    (Role::Job, "job", "a kind of part"),
    (Role::Order, "order", "tells jobs apart"),
    (Role::Step, "step", "place in the route"),
    (Role::Machine, "machine", "what it holds"),
    (Role::Time, "time", "for each part"),
    (Role::Quantity, "quantity", "parts in the job"),
    (Role::With, "with", "operator or tool"),
    (Role::Setup, "setup", "time to set up"),
    (Role::Family, "family", "shares a set-up"),
    (Role::After, "after", "parts used up"),
    (Role::Release, "release", "earliest start"),
    (Role::Due, "due", "due date"),
    (Role::Rate, "rate", "of breakdowns"),
    (Role::Mtbf, "mtbf", "between failures"),
    (Role::Repair, "repair", "time to repair"),
    (Role::Unit, "unit", "of the row's times"),
    (Role::Ignore, "ignore", "leave it out"),
    (Role::Count, "count", "how many there are"),
    (Role::From, "from", "the family before"),
    (Role::To, "to", "the family after"),
];

impl Role {
    pub const COUNT: usize = 20;

    pub fn all() -> impl Iterator<Item = Self> {
        ROLES.iter().map(|entry| entry.0)
    }

    /// Without those that only the blocks of counts and of set-ups have.
    pub fn of_routing() -> impl Iterator<Item = Self> {
        Self::all().take(Self::Count as usize)
    }

    pub fn name(self) -> &'static str {
        ROLES[self as usize].1
    }

    pub fn meaning(self) -> &'static str {
        ROLES[self as usize].2
    }

    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_ascii_lowercase();
        Self::all().find(|role| role.name() == name).or((name == "resource").then_some(Self::Machine))
    }

    pub fn is_duration(self) -> bool {
        matches!(self, Self::Time | Self::Setup | Self::Release | Self::Due | Self::Mtbf | Self::Repair)
    }
}
