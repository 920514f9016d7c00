//! Pinning results, and seeing them side by side.

use super::rivals::Rival;
use crate::net::{Net, Time, Variant};
use crate::schedule::{Objective, Options, Schedule};
use crate::service::CompareJob;
use crate::session::base::{Context, Dialog, Query, Version};
use crate::session::feature::Feature;
use crate::session::run::Runs;

/// More columns than this would not fit, so only the latest are ticked at first.
const TICKED_AT_FIRST: usize = 3;
const MOST_BOUNDS: usize = 12;

#[derive(Default)]
pub struct Comparison {
    /// Positions among the pins.
    pub left_out: Vec<usize>,
    /// Of the dialog. 0 until it has been measured.
    width: f64,
    /// By the version of the net, `left_out`, `width` and `improvements`.
    pub table: Query<(Version, Vec<usize>, f64, u32), CompareJob>,
    /// The designs in the table, each with its position among the pins.
    compared: Vec<(Option<usize>, Variant)>,
    /// What was proven in this visit. A file holds no bounds, since it could not vouch for them.
    bounds: Vec<(Variant, Time)>,
    pub rivals: Vec<Rival>,
    improvements: u32,
}

pub enum CompareMessage {
    Pin,
    Open,
    SetWidth(f64),
    Tick(usize, bool),
    Rename(usize, String),
    Unpin(usize),
    /// Searches for the best schedule of each design that is not proven optimal.
    Improve,
    StopImproving,
}

impl Feature for Comparison {
    type Message = CompareMessage;

    fn update(&mut self, message: CompareMessage, cx: &mut Context, runs: &mut Runs) {
        match message {
            CompareMessage::Pin => self.pin(cx, runs),
            CompareMessage::Open => {
                self.left_out = (0..cx.net().variants.len().saturating_sub(TICKED_AT_FIRST)).collect();
                (self.width, cx.panes.dialog) = (0.0, Some(Dialog::Compare));
            }
            CompareMessage::SetWidth(width) => self.width = width,
            CompareMessage::Tick(index, true) => self.left_out.retain(|&other| other != index),
            CompareMessage::Tick(index, false) => self.left_out.push(index),
            CompareMessage::Rename(index, name) => {
                cx.edit(|net| net.variants.get_mut(index).into_iter().for_each(|pin| pin.name = name.trim().into()));
            }
            CompareMessage::Unpin(index) if index < cx.net().variants.len() => {
                self.rivals.clear();
                self.left_out.retain(|&other| other != index);
                self.left_out.iter_mut().for_each(|other| *other -= usize::from(*other > index));
                cx.edit(|net| drop(net.variants.remove(index)));
            }
            CompareMessage::Unpin(_) => {}
            CompareMessage::Improve => {
                let Some(Ok(compared)) = self.table.outcome() else { return };
                let rivals = self.compared.iter().zip(&compared.figures).filter_map(|((pin, variant), figures)| {
                    let (figure, _) = figures.filter(|&(figure, bound)| bound != Some(figure))?;
                    Some(Rival::start(cx, *pin, variant.clone(), figure, runs.options.time_limit))
                });
                self.rivals = rivals.collect();
            }
            CompareMessage::StopImproving => self.rivals.clear(),
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        if !cx.is_open(Dialog::Compare) || self.width <= 0.0 {
            return (self.table, self.rivals, self.compared) = Default::default();
        }
        let unfinished = self.rivals.iter_mut().map(Rival::follow).filter(|has_ended| !has_ended).count();
        if unfinished == 0 && !self.rivals.is_empty() {
            self.take_improvements(cx, runs);
        }
        let key = (cx.workspace.version(), self.left_out.clone(), self.width, self.improvements);
        if !self.table.has_key(&key) {
            let now = self.now(cx, runs, "Now".into()).filter(|now| !is_pinned(cx.net(), now));
            let ticked = cx.net().variants.iter().enumerate().filter(|(index, _)| !self.left_out.contains(index));
            self.compared =
                ticked.map(|(index, pin)| (Some(index), pin.clone())).chain(now.map(|now| (None, now))).collect();
        }
        let (compared, bounds) = (&self.compared, &self.bounds);
        let job = |_: &_| CompareJob {
            variants: compared.iter().map(|(_, variant)| (variant.clone(), bound_of(bounds, variant))).collect(),
            width: self.width.max(480.0),
        };
        if self.table.follow(cx, key, job) {
            let figures = self.table.answer.iter().flat_map(|answer| answer.figures.clone()).collect::<Vec<_>>();
            for ((_, variant), figures) in self.compared.clone().into_iter().zip(figures) {
                self.note(variant, figures.and_then(|figures| figures.1));
            }
        }
    }
}

impl Comparison {
    /// By pin.
    pub fn bounds(&self, net: &Net) -> Vec<Option<Time>> {
        net.variants.iter().map(|pin| bound_of(&self.bounds, pin)).collect()
    }

    fn note(&mut self, variant: Variant, bound: Option<Time>) {
        let Some(bound) = bound.max(bound_of(&self.bounds, &variant)) else { return };
        self.bounds.retain(|known| !is_same_problem(&known.0, &variant));
        self.bounds.insert(0, (variant, bound));
        self.bounds.truncate(MOST_BOUNDS);
    }

    /// The plan on screen as a design. Its bound is noted, unless it holds only after firings by hand.
    fn now(&mut self, cx: &Context, runs: &Runs, name: String) -> Option<Variant> {
        let (plan, net) = (runs.plan_on_screen(cx)?, cx.net());
        let Options { robust, max_risk, objective, .. } = plan.options;
        let now = Variant {
            name,
            net: Net { variants: Vec::new(), lesson: None, ..Net::clone(net) },
            sequence: sequence(net, &plan.schedule)?,
            method: plan.label.clone(),
            robust,
            max_risk,
            minds_lateness: objective == Objective::Lateness,
        };
        self.note(now.clone(), plan.schedule.bound().filter(|_| !plan.has_given_firings));
        Some(now)
    }

    fn pin(&mut self, cx: &mut Context, runs: &Runs) {
        let net = cx.net().clone();
        let is_free = |name: &String| net.variants.iter().all(|variant| variant.name != *name);
        let name =
            (net.variants.len() + 1..).map(|number| format!("Design {number}")).find(is_free).unwrap_or_default();
        match self.now(cx, runs, name) {
            Some(now) if is_pinned(&net, &now) => cx.mention("This result is pinned already."),
            Some(now) => {
                let what = if runs.disturbed_on_screen(cx).is_some() { " the undisturbed plan" } else { "" };
                cx.mention(format!("Pinned{what} as “{}”. Change the net, press Run, and compare.", now.name));
                cx.edit(|net| net.variants.push(now));
            }
            None => {}
        }
    }

    /// All better schedules of pins are one edit.
    fn take_improvements(&mut self, cx: &mut Context, runs: &mut Runs) {
        let (rivals, mut pins) = (std::mem::take(&mut self.rivals), cx.net().variants.clone());
        for rival in rivals {
            self.note(rival.variant.clone(), rival.found.as_ref().and_then(Schedule::bound));
            let (Some(better), label) = (rival.better(), rival.options.describe()) else { continue };
            let is_on_screen = runs.plan_on_screen(cx).is_some_and(|plan| {
                cx.net().behaves_like(&rival.variant.net)
                    && sequence(cx.net(), &plan.schedule).as_ref() == Some(&rival.variant.sequence)
            });
            if is_on_screen {
                runs.present(cx, rival.options.clone(), better.clone(), label.clone());
            }
            if let Some(pin) =
                rival.pin.and_then(|index| pins.get_mut(index)).filter(|pin| is_same_problem(pin, &rival.variant))
            {
                (pin.sequence, pin.method) = (sequence(&pin.net, better).unwrap_or_default(), label);
            }
        }
        if pins != cx.net().variants {
            cx.edit(|net| net.variants = pins);
        }
        self.improvements += 1;
    }
}

/// Not if the result began with uncontrollable firings of the token game.
pub fn can_pin(cx: &Context, runs: &Runs) -> bool {
    runs.current(cx).is_some_and(|solved| {
        let run = solved.schedule.trajectory();
        run.is_some_and(|run| run.firings.iter().all(|firing| solved.model.step(firing.transition).controllable))
    })
}

fn sequence(net: &Net, schedule: &Schedule) -> Option<Vec<String>> {
    let fired = schedule.trajectory()?.firings.iter().map(|firing| &net.transitions[firing.transition]);
    fired.map(|transition| transition.controllable.then(|| transition.id.clone())).collect()
}

fn is_same_problem(a: &Variant, b: &Variant) -> bool {
    (a.robust, a.max_risk, a.minds_lateness) == (b.robust, b.max_risk, b.minds_lateness) && a.net.behaves_like(&b.net)
}

fn bound_of(bounds: &[(Variant, Time)], variant: &Variant) -> Option<Time> {
    bounds.iter().find(|known| is_same_problem(&known.0, variant)).map(|known| known.1)
}

fn is_pinned(net: &Net, now: &Variant) -> bool {
    net.variants.iter().any(|pinned| pinned.sequence == now.sequence && pinned.net.behaves_like(&now.net))
}
