//! The Analysis tab: the incidence matrix, invariants, bounds, and transitions that can never fire.

use super::base::{Context, Query, Revision, Tab};
use super::feature::Feature;
use super::run::Runs;
use crate::net::{Net, Node};
use crate::service::{QUICK_LIMIT, StructureJob};

#[derive(Default)]
pub struct Analysis {
    /// `None` while the tab is not shown.
    pub revision: Option<Revision>,
    pub reader: ReaderView,
    /// The markings to explore.
    pub limit: u32,
    pub structure: Query<u32, StructureJob>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum AnalysisTopic {
    #[default]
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
                (self.reader.topic, self.reader.more_pages) = (topic, 0);
                self.light(cx, Vec::new());
            }
            AnalysisMessage::Search(text) => self.reader.search = text,
            AnalysisMessage::ShowMore => self.reader.more_pages += 1,
            AnalysisMessage::SwitchLight(nodes) => {
                self.light(cx, if self.reader.lit == nodes { Vec::new() } else { nodes })
            }
            AnalysisMessage::SetLimit(limit) => self.limit = limit,
            AnalysisMessage::Cancel => self.structure.cancel(),
            AnalysisMessage::TryAgain => self.structure.try_again(),
        }
    }

    fn follow(&mut self, cx: &mut Context, _: &mut Runs) {
        let wanted = cx.is_shown(Tab::Analysis).then(|| cx.revision());
        if self.revision != wanted {
            self.light(cx, Vec::new());
            let reader = ReaderView { topic: self.reader.topic, ..ReaderView::default() };
            *self = Self { revision: wanted.clone(), reader, limit: QUICK_LIMIT, ..Self::default() };
        }
        if let Some(revision) = wanted {
            self.structure.follow(cx, self.limit, |&limit| StructureJob { net: revision.to_net(), limit });
        }
    }
}

impl Analysis {
    /// Lights that another feature has put on since are left alone.
    fn light(&mut self, cx: &mut Context, nodes: Vec<Node>) {
        if !nodes.is_empty() || cx.stage.overlay.lit == self.reader.lit {
            cx.stage.light(nodes.clone());
        }
        self.reader.lit = nodes;
    }
}

impl ReaderView {
    pub fn finds(&self, net: &Net, node: Node) -> bool {
        let search = self.search.trim();
        search.is_empty() || net.name_of(node).to_lowercase().contains(&search.to_lowercase())
    }
}
