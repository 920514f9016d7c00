use yew::prelude::*;

use crate::session::base::PageMessage;
use crate::ui::link::{send, use_part};
use crate::ui::widgets::progress;

#[function_component]
pub fn ReportDialog() -> Html {
    progress(use_part(|session| session.report.doing.clone()), None, || send(PageMessage::CloseDialog))
}
