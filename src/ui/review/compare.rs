//! Pinning results, and seeing them side by side.

use yew::prelude::*;

use crate::net::words::counted;
use crate::net::{Variant, file};
use crate::session::Session;
use crate::session::base::PageMessage;
use crate::session::files::{IntakeMessage, Source};
use crate::session::review::CompareMessage;
use crate::session::review::compare::can_pin;
use crate::ui::link::{self, read, send, use_session};
use crate::ui::widgets::{Field, Icon, button, checkbox, icon_button, problems, progress, use_size};

#[function_component]
pub fn Pins() -> Html {
    use_session();
    let (pinned, can_pin) =
        read(|Session { cx, runs, .. }| (cx.net().variants.len(), cx.mode.can_edit() && can_pin(cx, runs)));
    html! {
        <div class="row">
            if can_pin { {button("Pin to compare", || send(CompareMessage::Pin))} }
            if pinned > 0 { {button(format!("Compare with {}", counted(pinned, "pin")), || send(CompareMessage::Open))} }
        </div>
    }
}

#[function_component]
pub fn CompareDialog() -> Html {
    use_session();
    let element = use_node_ref();
    // In steps, so that a scroll bar that comes and goes does not start it again.
    let width = (use_size(&element).0 / 40.0).floor() * 40.0 - 12.0;
    use_effect_with(width, |&width| send(CompareMessage::SetWidth(width)));
    read(|Session { cx, runs, comparison, .. }| {
        let advice = match (cx.net().variants.len(), runs.current(cx)) {
            (0, _) => "Press Run and pin the result. Then change the net, press Run again, and compare here.",
            (_, None) => "Press Run to add the net as it is now.",
            _ if runs.disturbed_on_screen(cx).is_some() => {
                "This compares plans, and leaves out the disturbance on screen."
            }
            _ => "",
        };
        let pin = |(index, variant)| pinned(index, variant, !comparison.left_out.contains(&index), cx.mode.can_edit());
        html! {
            <div class="wide stack" ref={element}>
                if !advice.is_empty() { <p class="muted">{advice}</p> }
                <div class="row pins">{for cx.net().variants.iter().enumerate().map(pin)}</div>
                {match comparison.table.outcome() {
                    None => progress("Comparing…".into(), None, || send(PageMessage::CloseDialog)),
                    Some(Ok(compared)) => html! {
                        <>
                            if compared.is_open && cx.mode.can_edit() { {improve(compared.figures.len(), !comparison.rivals.is_empty(), runs.options.time_limit)} }
                            <div class="comparison stack" data-testid="comparison">{Html::from_html_unchecked(compared.html.clone().into())}</div>
                        </>
                    },
                    Some(Err(failure)) => problems(&failure.0),
                }}
            </div>
        }
    })
}

fn improve(designs: usize, is_improving: bool, seconds: f64) -> Html {
    if is_improving {
        return progress(format!("Improving, for up to {seconds} s…"), None, || send(CompareMessage::StopImproving));
    }
    html! {
        <div class="row card warning">
            <p>{"Better schedules could change this outcome."}</p>
            {button(if designs == 2 { "Improve both" } else { "Improve all" }, || send(CompareMessage::Improve))}
        </div>
    }
}

fn pinned(index: usize, variant: &Variant, is_ticked: bool, can_edit: bool) -> Html {
    let rename = move |name: String| {
        send(CompareMessage::Rename(index, name));
        Ok(())
    };
    let reopen = move || {
        let Variant { name, mut net, .. } = link::net().variants[index].clone();
        net.name = format!("{} ({name})", net.name).trim().into();
        send(PageMessage::CloseDialog);
        send(IntakeMessage::Read(Source::File(name), file::write(&net).into_bytes()));
    };
    html! {
        <div class="row card" role="group" aria-label={variant.name.clone()}>
            {checkbox("Show", is_ticked, Callback::from(move |on| send(CompareMessage::Tick(index, on))))}
            if can_edit {
                <Field label="Name of the pin" bare=true value={variant.name.clone()} commit={rename} />
                {button("Open a copy", reopen)}
                {icon_button(Icon::CLOSE, "Unpin", move || send(CompareMessage::Unpin(index)))}
            } else {
                {&variant.name}
            }
        </div>
    }
}
