use gloo::file::Blob;
use yew::prelude::*;

use crate::net::Net;
use crate::service::ReportJob;
use crate::ui::widgets::progress;
use crate::ui::{browser, dialog, notice, run, worker, workspace};

pub fn open() {
    dialog::open("Report", html! { <Writing /> });
}

/// Closing the dialog cancels the work.
#[function_component]
fn Writing() -> Html {
    let doing = use_state(|| "Writing the report…".to_owned());
    let set_doing = doing.setter();
    use_effect_with((), move |()| {
        let ticket = run::current().map(|solved| {
            let (options, schedule, method) = (solved.options.clone(), solved.schedule.clone(), solved.label.clone());
            let net = workspace::net();
            let job = ReportJob { net: Net::clone(&net), options, schedule, method };
            worker::ask(
                job,
                move |doing| set_doing.set(doing),
                move |answer| {
                    dialog::close();
                    match answer {
                        Ok(html) => browser::download(
                            &format!("{} report", net.name),
                            "html",
                            Blob::new_with_options(html.as_str(), Some("text/html")),
                        ),
                        Err(failure) => notice::error("The report could not be written.", failure.0),
                    }
                },
            )
        });
        move || drop(ticket)
    });
    progress((*doing).clone(), None, dialog::close)
}
