//! What the tabs that explore the state space share: the net to explore, and one job at a time per kind of answer.

use std::rc::Rc;

use yew::prelude::*;

use super::store::{self, Same, use_part, use_store};
use super::widgets::{button, problems, progress};
use super::worker::{self, Ticket};
use super::workspace::Workspace;
use crate::analysis::space::Progress;
use crate::net::Net;
use crate::service::{FULL_LIMIT, Failure, Remote};

/// The open net. It stays the same while only its drawing changes.
#[hook]
pub fn use_behaviour() -> Same<Net> {
    let open = use_part(|workspace: &Workspace| Same(workspace.editor.net().clone()));
    let kept = use_mut_ref(|| open.clone());
    let mut kept = kept.borrow_mut();
    if *kept != open && !kept.behaves_like(&open) {
        *kept = open;
    }
    kept.clone()
}

#[derive(Default)]
enum Status {
    #[default]
    Idle,
    Working {
        _ticket: Ticket,
        doing: String,
    },
    Cancelled,
    Failed(Failure),
}

/// A store. An answer stays while the next one for the same net is on its way.
pub struct Asked<Answer> {
    answer: Option<(Same<Net>, Rc<Answer>)>,
    status: Status,
}

impl<Answer> Default for Asked<Answer> {
    fn default() -> Self {
        Self { answer: None, status: Status::Idle }
    }
}

impl<Answer: 'static> Asked<Answer> {
    pub fn ask(net: Same<Net>, job: impl Remote<Progress = Progress, Answer = Answer>) {
        let report = |progress: Progress| {
            store::update(|asked: &mut Self| {
                if let Status::Working { doing, .. } = &mut asked.status {
                    *doing = progress.to_string();
                }
            });
        };
        let _ticket = worker::ask(job, report, move |answer| {
            store::update(|asked: &mut Self| match answer {
                Ok(answer) => *asked = Self { answer: Some((net, Rc::new(answer))), status: Status::Idle },
                Err(failure) => asked.status = Status::Failed(failure),
            });
        });
        store::update(|asked: &mut Self| asked.status = Status::Working { _ticket, doing: "Exploring…".into() });
    }

    pub fn answer(net: &Same<Net>) -> Option<Same<Answer>> {
        store::read(|asked: &Self| Some(Same(asked.answer.as_ref().filter(|answer| answer.0 == *net)?.1.clone())))
    }

    /// Puts `better` in the place of `old`, if that is still the answer.
    pub fn improve(old: &Same<Answer>, better: Answer) {
        store::update(|asked: &mut Self| {
            if let Some((_, answer)) = asked.answer.as_mut().filter(|(_, answer)| Rc::ptr_eq(answer, &old.0)) {
                *answer = Rc::new(better);
            }
        });
    }

    pub fn is_idle() -> bool {
        store::read(|asked: &Self| matches!(asked.status, Status::Idle))
    }

    /// Progress with Cancel, or what went wrong; nothing once the answer is there.
    pub fn status(try_again: Callback<()>) -> Html {
        let cancel = || store::update(|asked: &mut Self| asked.status = Status::Cancelled);
        store::read(|asked: &Self| asked.status.view(cancel, try_again))
    }
}

impl Status {
    fn view(&self, cancel: fn(), try_again: Callback<()>) -> Html {
        let content = match self {
            Self::Idle => return Html::default(),
            Self::Working { doing, .. } => progress(doing.clone(), None, cancel),
            Self::Cancelled => {
                html! { <p class="row">{"Cancelled."}{button("Try again", move || try_again.emit(()))}</p> }
            }
            Self::Failed(failure) => problems(&failure.0),
        };
        html! { <div class="exploring">{content}</div> }
    }
}

/// The answer for this net, if it has come. When the component goes, so do the job and its answer.
#[hook]
pub fn use_answer<Answer: 'static>(net: &Same<Net>) -> Option<Same<Answer>> {
    use_store::<Asked<Answer>>();
    use_effect_with((), |()| || store::update(|asked: &mut Asked<Answer>| *asked = Asked::default()));
    Asked::answer(net)
}

/// An offer to raise the limit of markings, unless it is at its highest.
pub fn offer_to_go_on(limit: u32, raise: impl Fn(u32) + 'static) -> Html {
    let higher = limit.saturating_mul(10).min(FULL_LIMIT);
    let label = format!("Explore up to {}", crate::net::words::grouped(higher.into()));
    if higher > limit { button(label, move || raise(higher)) } else { Html::default() }
}
