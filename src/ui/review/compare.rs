//! Pinning results, and seeing them side by side.

use yew::prelude::*;

use crate::net::words::counted;
use crate::net::{Net, Variant, file};
use crate::service::{CompareJob, Failure};
use crate::ui::store::{Same, use_part};
use crate::ui::widgets::{Field, Icon, button, checkbox, icon_button, problems, progress, use_size};
use crate::ui::workspace::{self, Mode, Workspace};
use crate::ui::{dialog, files, notice, run, worker};

/// More columns than this would not fit, so only the latest are ticked at first.
const TICKED_AT_FIRST: usize = 3;

/// The result on screen, unless it began with uncontrollable firings of the token game.
fn current(name: String) -> Option<Variant> {
    let solved = run::current()?;
    let fired = solved.schedule.trajectory()?.firings.iter().map(|firing| &solved.net.transitions[firing.transition]);
    let sequence =
        fired.map(|transition| transition.controllable.then(|| transition.id.clone())).collect::<Option<_>>()?;
    let net = Net { variants: Vec::new(), lesson: None, ..Net::clone(&workspace::net()) };
    Some(Variant { name, net, sequence, method: solved.label.clone() })
}

pub fn can_pin() -> bool {
    current(String::new()).is_some()
}

fn is_pinned(net: &Net, now: &Variant) -> bool {
    net.variants.iter().any(|pinned| pinned.sequence == now.sequence && pinned.net.behaves_like(&now.net))
}

pub fn pin() {
    let net = workspace::net();
    let is_free = |name: &String| net.variants.iter().all(|variant| variant.name != *name);
    let name = (net.variants.len() + 1..).map(|number| format!("Design {number}")).find(is_free).unwrap_or_default();
    match current(name) {
        Some(now) if is_pinned(&net, &now) => notice::brief("This result is pinned already."),
        Some(now) => {
            notice::brief(format!("Pinned as “{}”. Change the net, press Run, and compare.", now.name));
            workspace::edit(|net| net.variants.push(now));
        }
        None => {}
    }
}

pub fn open() {
    dialog::open("Compare designs", html! { <Comparison /> });
}

#[function_component]
pub fn Shortcuts() -> Html {
    let pinned = use_part(|workspace: &Workspace| workspace.editor.net().variants.len());
    let can_edit = use_part(|mode: &Mode| mode.can_edit());
    let _result = run::use_current();
    html! {
        <div class="row">
            if can_edit && can_pin() { {button("Pin to compare", pin)} }
            if pinned > 0 { {button(format!("Compare with {}", counted(pinned, "pin")), open)} }
        </div>
    }
}

#[function_component]
fn Comparison() -> Html {
    let net = use_part(|workspace: &Workspace| Same(workspace.editor.net().clone()));
    let element = use_node_ref();
    // In steps, so that a scroll bar that comes and goes does not start it again.
    let width = (use_size(&element).0 / 40.0).floor() * 40.0 - 12.0;
    let left_out = use_state_eq(|| (0..net.variants.len().saturating_sub(TICKED_AT_FIRST)).collect::<Vec<usize>>());
    let answer = use_state(|| None::<Result<String, Failure>>);
    use_effect_with((net.clone(), (*left_out).clone(), width), {
        let answer = answer.setter();
        move |(net, left_out, width)| {
            let ticked = net.variants.iter().enumerate().filter(|(index, _)| !left_out.contains(index));
            let now = current("Now".into()).filter(|now| !is_pinned(net, now));
            let variants = ticked.map(|(_, variant)| variant.clone()).chain(now).collect();
            let job = CompareJob { holder: Net { variants, ..Net::default() }, width: width.max(480.0) };
            answer.set(None);
            let ticket = (*width > 0.0).then(|| worker::ask(job, |()| {}, move |html| answer.set(Some(html))));
            move || drop(ticket)
        }
    });
    let advice = match (net.variants.len(), run::current()) {
        (0, _) => "Press Run and pin the result. Then change the net, press Run again, and compare here.",
        (_, None) => "Press Run to add the net as it is now.",
        _ => "",
    };
    html! {
        <div class="wide stack" ref={element}>
            if !advice.is_empty() { <p class="muted">{advice}</p> }
            <div class="row pins">{for net.variants.iter().enumerate().map(|(index, variant)| pinned(index, variant, &left_out))}</div>
            {match &*answer {
                None => progress("Comparing…".into(), None, dialog::close),
                Some(Ok(markup)) => html! { <div class="comparison stack" data-testid="comparison">{Html::from_html_unchecked(markup.clone().into())}</div> },
                Some(Err(failure)) => problems(&failure.0),
            }}
        </div>
    }
}

fn pinned(index: usize, variant: &Variant, left_out: &UseStateHandle<Vec<usize>>) -> Html {
    let set = |change: fn(usize, usize) -> Option<usize>, also: Option<usize>| {
        let left_out = left_out.clone();
        move || left_out.set(left_out.iter().filter_map(|&other| change(other, index)).chain(also).collect())
    };
    let is_ticked = !left_out.contains(&index);
    let toggle = set(|other, this| (other != this).then_some(other), is_ticked.then_some(index));
    let renumber = set(|other, this| (other != this).then(|| other - usize::from(other > this)), None);
    let rename = move |name: String| {
        workspace::edit(|net| net.variants.get_mut(index).into_iter().for_each(|pin| pin.name = name.trim().into()));
        Ok(())
    };
    let remove = move || {
        renumber();
        workspace::edit(|net| drop(net.variants.remove(index)));
    };
    let reopen = move || {
        let Variant { name, mut net, .. } = workspace::net().variants[index].clone();
        net.name = format!("{} ({name})", net.name).trim().into();
        dialog::close();
        files::open(files::Source::File(name), file::write(&net).into_bytes());
    };
    html! {
        <div class="row card" role="group" aria-label={variant.name.clone()}>
            {checkbox("Show", is_ticked, Callback::from(move |_| toggle()))}
            if Mode::current().can_edit() {
                <Field label="Name of the pin" bare=true value={variant.name.clone()} commit={rename} />
                {button("Open a copy", reopen)}
                {icon_button(Icon::CLOSE, "Unpin", remove)}
            } else {
                {&variant.name}
            }
        </div>
    }
}
