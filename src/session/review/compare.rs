//! Pinning results, and seeing them side by side.

use crate::net::{Net, Variant};
use crate::service::CompareJob;
use crate::session::base::{Context, Dialog, Query, Version};
use crate::session::feature::Feature;
use crate::session::run::{Runs, Solved};

/// More columns than this would not fit, so only the latest are ticked at first.
const TICKED_AT_FIRST: usize = 3;

#[derive(Default)]
pub struct Comparison {
    /// Positions among the pins.
    pub left_out: Vec<usize>,
    /// Of the dialog. 0 until it has been measured.
    width: f64,
    /// By the version of the net, `left_out` and `width`.
    pub table: Query<(Version, Vec<usize>, f64), CompareJob>,
}

pub enum CompareMessage {
    Pin,
    Open,
    SetWidth(f64),
    Tick(usize, bool),
    Rename(usize, String),
    Unpin(usize),
}

impl Feature for Comparison {
    type Message = CompareMessage;

    fn update(&mut self, message: CompareMessage, cx: &mut Context, runs: &mut Runs) {
        match message {
            CompareMessage::Pin => pin(cx, runs),
            CompareMessage::Open => {
                let left_out = (0..cx.net().variants.len().saturating_sub(TICKED_AT_FIRST)).collect();
                (*self, cx.panes.dialog) = (Self { left_out, ..Self::default() }, Some(Dialog::Compare));
            }
            CompareMessage::SetWidth(width) => self.width = width,
            CompareMessage::Tick(index, true) => self.left_out.retain(|&other| other != index),
            CompareMessage::Tick(index, false) => self.left_out.push(index),
            CompareMessage::Rename(index, name) => {
                cx.edit(|net| net.variants.get_mut(index).into_iter().for_each(|pin| pin.name = name.trim().into()));
            }
            CompareMessage::Unpin(index) if index < cx.net().variants.len() => {
                self.left_out.retain(|&other| other != index);
                self.left_out.iter_mut().for_each(|other| *other -= usize::from(*other > index));
                cx.edit(|net| drop(net.variants.remove(index)));
            }
            CompareMessage::Unpin(_) => {}
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        if !cx.is_open(Dialog::Compare) || self.width <= 0.0 {
            return self.table = Query::default();
        }
        let (net, now) = (cx.net().clone(), runs.current(cx));
        self.table.follow(cx, (cx.workspace.version(), self.left_out.clone(), self.width), |(_, left_out, width)| {
            let ticked = net.variants.iter().enumerate().filter(|(index, _)| !left_out.contains(index));
            let now = now.and_then(|now| variant(&net, &now, "Now".into())).filter(|now| !is_pinned(&net, now));
            let variants = ticked.map(|(_, variant)| variant.clone()).chain(now).collect();
            CompareJob { holder: Net { variants, ..Net::default() }, width: width.max(480.0) }
        });
    }
}

/// Not if the result began with uncontrollable firings of the token game.
pub fn can_pin(cx: &Context, runs: &Runs) -> bool {
    runs.current(cx).is_some_and(|solved| {
        let run = solved.schedule.trajectory();
        run.is_some_and(|run| run.firings.iter().all(|firing| solved.model.step(firing.transition).controllable))
    })
}

fn variant(net: &Net, solved: &Solved, name: String) -> Option<Variant> {
    let fired = solved.schedule.trajectory()?.firings.iter().map(|firing| &net.transitions[firing.transition]);
    let sequence =
        fired.map(|transition| transition.controllable.then(|| transition.id.clone())).collect::<Option<_>>()?;
    let net = Net { variants: Vec::new(), lesson: None, ..net.clone() };
    Some(Variant { name, net, sequence, method: solved.label.clone() })
}

fn is_pinned(net: &Net, now: &Variant) -> bool {
    net.variants.iter().any(|pinned| pinned.sequence == now.sequence && pinned.net.behaves_like(&now.net))
}

fn pin(cx: &mut Context, runs: &Runs) {
    let net = cx.net().clone();
    let is_free = |name: &String| net.variants.iter().all(|variant| variant.name != *name);
    let name = (net.variants.len() + 1..).map(|number| format!("Design {number}")).find(is_free).unwrap_or_default();
    match runs.current(cx).and_then(|solved| variant(&net, &solved, name)) {
        Some(now) if is_pinned(&net, &now) => cx.mention("This result is pinned already."),
        Some(now) => {
            cx.mention(format!("Pinned as “{}”. Change the net, press Run, and compare.", now.name));
            cx.edit(|net| net.variants.push(now));
        }
        None => {}
    }
}
