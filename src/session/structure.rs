//! The Analysis tab: verdicts, the incidence matrix, invariants, bounds, and transitions that can never fire.

use super::base::{Context, Owner, Query, Revision, Tab};
use super::feature::Feature;
use super::run::Runs;
use crate::net::{Net, Node};
use crate::service::{QUICK_LIMIT, StructureJob, VerdictsJob};

#[derive(Default)]
pub struct Analysis {
    /// `None` while the tab is not shown.
    pub revision: Option<Revision>,
    pub reader: ReaderView,
    /// The markings to explore.
    pub limit: u32,
    pub verdicts: Query<u32, VerdictsJob>,
    pub structure: Query<u32, StructureJob>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum AnalysisTopic {
    #[default]
    Verdicts,
    Matrix,
    PlaceInvariants,
    TransitionInvariants,
    Bounds,
    Dead,
}

/// What the user looks at.
#[derive(Clone, Default, PartialEq)]
pub struct ReaderView {
    pub topic: AnalysisTopic,
    /// As it was typed.
    pub search: String,
    pub more_pages: usize,
    pub lit: Vec<Node>,
}

pub enum AnalysisMessage {
    Read(AnalysisTopic),
    Search(String),
    ShowMore,
    /// Lights these nodes up on the net, or puts them out if they are lit.
    SwitchLight(Vec<Node>),
    SetLimit(u32),
    Cancel,
    TryAgain,
}

impl Feature for Analysis {
    type Message = AnalysisMessage;

    fn update(&mut self, message: AnalysisMessage, cx: &mut Context, _: &mut Runs) {
        match message {
            AnalysisMessage::Read(topic) => {
                cx.stage.leave(Owner::Witness);
                (self.reader.topic, self.reader.more_pages) = (topic, 0);
                cx.stage.relight(&mut self.reader.lit, Vec::new());
            }
            AnalysisMessage::Search(text) => self.reader.search = text,
            AnalysisMessage::ShowMore => self.reader.more_pages += 1,
            AnalysisMessage::SwitchLight(nodes) => {
                let nodes = if self.reader.lit == nodes { Vec::new() } else { nodes };
                cx.stage.relight(&mut self.reader.lit, nodes);
            }
            AnalysisMessage::SetLimit(limit) => self.limit = limit,
            AnalysisMessage::Cancel => {
                self.verdicts.cancel();
                self.structure.cancel();
            }
            AnalysisMessage::TryAgain => {
                self.verdicts.try_again();
                self.structure.try_again();
            }
        }
    }

    fn follow(&mut self, cx: &mut Context, _: &mut Runs) {
        let wanted = cx.is_shown(Tab::Analysis).then(|| cx.revision());
        if self.revision != wanted {
            cx.stage.relight(&mut self.reader.lit, Vec::new());
            let topic = if self.revision.is_some() { self.reader.topic } else { AnalysisTopic::Verdicts };
            let reader = ReaderView { topic, ..ReaderView::default() };
            *self = Self { revision: wanted.clone(), reader, limit: QUICK_LIMIT, ..Self::default() };
        }
        let Some(revision) = wanted else { return };
        if self.reader.topic == AnalysisTopic::Verdicts {
            self.verdicts.follow(cx, self.limit, |&limit| VerdictsJob {
                net: revision.to_net(),
                limit,
                time_limit: None,
            });
        } else {
            self.structure.follow(cx, self.limit, |&limit| StructureJob { net: revision.to_net(), limit });
        }
    }
}

impl ReaderView {
    pub fn finds(&self, net: &Net, node: Node) -> bool {
        let search = self.search.trim();
        search.is_empty() || net.name_of(node).to_lowercase().contains(&search.to_lowercase())
    }
}
