//! The Supervisor tab: the preview of a new supervisor, or the monitors that are in force.

use super::base::{Context, Notice, Offer, Query, Revision, Tab, Topic};
use super::feature::Feature;
use super::run::Runs;
use crate::analysis::supervisor::Supervisor;
use crate::net::{Interlock, Net, Node, Place, layout};
use crate::schedule::Options;
use crate::service::{FULL_LIMIT, ImpactJob, SuperviseJob};

/// In seconds. Past these, the best supervisor so far is shown, and the best schedules so far are compared.
const FIRST_TIME_LIMIT: u32 = 20;
const SCHEDULING_TIME: f64 = 3.0;

#[derive(Default)]
pub struct Supervising {
    pub monitors: MonitorStatus,
    /// By the net and the time limit.
    pub search: Query<(Revision, u32), SuperviseJob>,
    pub impact: Query<(), ImpactJob>,
    /// The rules to list, as they stand in `listed_net`.
    pub interlocks: Vec<Interlock>,
    /// The position among them of the one that is lit.
    pub chosen: Option<usize>,
    /// How often the time limit was raised.
    extensions: u32,
    /// The net that all this has caught up with.
    seen: Revision,
    was_shown: bool,
    lit: Vec<Node>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MonitorStatus {
    #[default]
    Absent,
    InForce,
    Outdated,
}

pub enum SupervisorMessage {
    /// Lights up what that rule watches and holds back, or puts it out.
    Choose(usize),
    Apply,
    Remove,
    SearchLonger,
    Cancel,
    TryAgain,
}

impl Feature for Supervising {
    type Message = SupervisorMessage;

    fn update(&mut self, message: SupervisorMessage, cx: &mut Context, _: &mut Runs) {
        match message {
            SupervisorMessage::Choose(rule) => self.choose(cx, Some(rule).filter(|_| self.chosen != Some(rule))),
            SupervisorMessage::Apply => self.proposal().into_iter().for_each(|it| cx.edit(|net| install(net, it))),
            SupervisorMessage::Remove => cx.edit(|net| *net = net.without_monitors()),
            SupervisorMessage::SearchLonger => self.extensions += 1,
            SupervisorMessage::Cancel => {
                self.search.cancel();
                self.impact.cancel();
            }
            SupervisorMessage::TryAgain => self.search.try_again(),
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        let is_shown = cx.is_shown(Tab::Supervisor);
        let has_changed = !cx.is_current(&self.seen);
        if has_changed {
            self.seen = cx.revision();
            self.check_monitors(cx);
        }
        if std::mem::replace(&mut self.was_shown, is_shown) != is_shown || has_changed {
            self.choose(cx, None);
            let interlocks = if self.monitors == MonitorStatus::InForce { cx.net().interlocks() } else { Vec::new() };
            *self = Self {
                interlocks,
                monitors: self.monitors,
                seen: cx.revision(),
                was_shown: is_shown,
                ..Self::default()
            };
        }
        if is_shown && self.monitors != MonitorStatus::InForce {
            self.preview(cx, &runs.options);
        }
    }
}

impl Supervising {
    pub fn time_limit(&self) -> u32 {
        FIRST_TIME_LIMIT << (2 * self.extensions.min(4))
    }

    pub fn proposal(&self) -> Option<&Supervisor> {
        self.search.outcome()?.ok()?.supervisor()
    }

    /// The net whose monitors are listed.
    pub fn listed_net(&self) -> &Net {
        self.proposal().map_or(&self.seen.net, |supervisor| &supervisor.net)
    }

    fn preview(&mut self, cx: &mut Context, options: &Options) {
        let is_new =
            self.search.follow(cx, (self.seen.clone(), self.time_limit()), |(revision, seconds)| SuperviseJob {
                net: revision.net.without_monitors(),
                limit: FULL_LIMIT,
                time_limit: Some((*seconds).into()),
            });
        if is_new {
            self.interlocks = self.proposal().map(|supervisor| supervisor.net.interlocks()).unwrap_or_default();
            self.impact = Query::default();
            self.choose(cx, (!self.interlocks.is_empty()).then_some(0));
        }
        if let Some(supervisor) =
            self.search.answer.as_ref().and_then(|it| it.supervisor()).filter(|it| it.monitors > 0)
        {
            self.impact.follow(cx, (), |()| ImpactJob {
                before: self.seen.net.without_monitors(),
                after: supervisor.net.clone(),
                options: Options { time_limit: options.time_limit.min(SCHEDULING_TIME), ..options.clone() },
            });
        }
    }

    fn check_monitors(&mut self, cx: &mut Context) {
        let now = match cx.net() {
            net if net.monitor_places().is_empty() => MonitorStatus::Absent,
            net if net.has_outdated_monitors() => MonitorStatus::Outdated,
            _ => MonitorStatus::InForce,
        };
        if now != MonitorStatus::Outdated {
            cx.notices.dismiss_topic(Topic::Supervisor);
        } else if self.monitors != now {
            cx.notices.show(Notice {
                details: vec!["The net has changed since its monitors were checked.".into()],
                offers: vec![Offer::ReplaceSupervisor],
                topic: Some(Topic::Supervisor),
                ..Notice::new("The supervisor may be out of date.")
            });
        }
        self.monitors = now;
    }

    fn choose(&mut self, cx: &mut Context, rule: Option<usize>) {
        self.chosen = rule;
        let ids = rule.and_then(|rule| self.interlocks.get(rule)).into_iter().flat_map(|interlock| {
            let (net, held_back) = (self.listed_net(), interlock.held_back.iter().map(|&it| Node::Transition(it)));
            interlock.watched.iter().map(|&it| Node::Place(it)).chain(held_back).map(|node| net.id(node))
        });
        // A preview's net lacks the old monitors, so its places have other positions.
        let nodes = ids.filter_map(|id| cx.net().find(id)).collect();
        cx.stage.relight(&mut self.lit, nodes);
    }
}

/// Replaces the monitors. The drawing may have changed since the supervisor was computed, so they are placed anew.
fn install(net: &mut Net, Supervisor { net: supervised, .. }: &Supervisor) {
    *net = net.without_monitors();
    let (places, arcs) = (&supervised.places[net.places.len()..], &supervised.arcs[net.arcs.len()..]);
    net.places.extend(places.iter().map(|place| Place { position: None, ..place.clone() }));
    net.arcs.extend_from_slice(arcs);
    net.vouch_for_monitors();
    layout::place_monitors(net);
}
