//! What can go wrong in the net whatever the plan, and the supervisor that prevents it.

use super::html::Html;
use crate::analysis::properties::Verdicts;
use crate::analysis::supervisor::{Supervision, Synthesis};
use crate::net::Net;
use crate::net::words::{excerpt, listed};
use crate::timed::TransitionIx;

const MOST_FIRINGS: usize = 50;

pub struct Safeguards {
    pub verdicts: Verdicts,
    /// What the net needs beyond the monitors that it has.
    pub supervision: Supervision,
    /// Makespan and risk without and with those, under a row of headings.
    pub impact: Vec<[String; 3]>,
}

impl Safeguards {
    pub(super) fn write(&self, html: &mut Html, net: &Net) {
        html.element("h2", "Verdicts");
        let rows = self.verdicts.all.iter().map(|verdict| {
            let mut sentences = vec![verdict.sentence.clone()];
            if let Some(witness) = verdict.ruling.counterexample() {
                sentences.extend(witness_in_words(net, &witness.firings).into_iter().chain(witness.remarks.clone()));
            }
            vec![verdict.quality.title().into(), verdict.ruling.word().into(), sentences.join(" ")]
        });
        html.listing(&["Property", "Verdict", "Why"], 3, rows.collect());
        self.verdicts.cut_off.iter().for_each(|reason| html.element("p", reason));

        html.element("h2", "Supervisor");
        if !net.monitor_places().is_empty() {
            html.element("p", "The net has these monitors, and every figure in this report counts them in.");
            monitors(html, net, 0);
            if net.has_outdated_monitors() {
                html.warning("The net has changed since its monitors were made, so they may be out of date.");
            }
            html.element("h3", "Beyond those");
        }
        let mut sentences = self.supervision.sentences();
        sentences.extend(self.supervision.cut_off.clone().filter(|it| Some(it) != self.verdicts.cut_off.as_ref()));
        if let Synthesis::Impossible(escape) = &self.supervision.synthesis {
            sentences.extend(witness_in_words(net, &escape.firings));
        }
        html.element("p", &sentences.join(" "));
        if let Some(supervisor) = self.supervision.supervisor().filter(|supervisor| supervisor.monitors > 0) {
            html.element("p", "These monitors are a proposal. The rest of this report is about the net without them.");
            monitors(html, &supervisor.net, net.places.len());
            if !self.impact.is_empty() {
                html.table(&self.impact.iter().map(|row| row.to_vec()).collect::<Vec<_>>());
            }
        }
    }
}

fn witness_in_words(net: &Net, firings: &[TransitionIx]) -> Option<String> {
    let mut names: Vec<String> =
        firings.iter().take(MOST_FIRINGS).map(|&it| excerpt(net.transitions[it].name())).collect();
    names.extend((firings.len() > MOST_FIRINGS).then(|| format!("and {} more", firings.len() - MOST_FIRINGS)));
    (!names.is_empty()).then(|| format!("The firings: {}.", names.join(", ")))
}

/// Those from a position among the places on.
fn monitors(html: &mut Html, net: &Net, from: usize) {
    let rows = net.interlocks().into_iter().filter(|interlock| interlock.place >= from).map(|interlock| {
        let held_back: Vec<&str> = interlock.held_back.iter().map(|&it| net.transitions[it].name()).collect();
        vec![net.places[interlock.place].name().into(), interlock.words, listed(&held_back)]
    });
    html.listing(&["Monitor", "Rule", "Holds back"], 3, rows.collect());
}
