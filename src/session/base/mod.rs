//! What every feature works with: the open net, jobs, panes, notices and the stage.

mod context;
mod effect;
mod jobs;
mod notices;
mod panes;
mod query;
mod revision;
mod same;
mod stage;
mod workspace;

pub use context::{Context, Device, PageMessage};
pub use effect::{Control, Effect, JobId};
pub use jobs::{Task, Timer};
pub use notices::{Notice, NoticeId, Offer, Topic};
pub use panes::{Dialog, Pane, Panes, Tab};
pub use query::{Query, QueryStatus};
pub use revision::Revision;
pub use same::Same;
pub use stage::Owner;
pub use workspace::{Mode, Origin, Version};
