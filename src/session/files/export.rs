//! What to export and in which format, and the text of that file.

use crate::analysis::space::StateGraph;
use crate::service::{ExportJob, ExportedRun, FileKind, PictureOf};
use crate::session::base::{Context, Dialog, Query, Same};
use crate::session::feature::Feature;
use crate::session::run::{Played, Runs};

pub struct Subject {
    pub name: &'static str,
    view: PictureOf,
    needs_result: bool,
    pub formats: &'static [&'static ExportFormat],
}

#[derive(PartialEq)]
pub struct ExportFormat {
    pub name: &'static str,
    pub kind: FileKind,
    pub purpose: &'static str,
}

const fn format(name: &'static str, kind: FileKind, purpose: &'static str) -> ExportFormat {
    ExportFormat { name, kind, purpose }
}

pub const PNG: ExportFormat = format("PNG", FileKind::Svg, "A picture for slides, mail and chat.");
const SVG: ExportFormat = format("SVG", FileKind::Svg, "A picture that stays sharp at any size.");
const TIKZ: ExportFormat = format("TikZ", FileKind::Tikz, "For LaTeX: compile the file, or \\input it in a paper.");
const STRICT_PNML: ExportFormat = format(
    "Strict PNML",
    FileKind::StrictPnml,
    "Passes the standard's grammar, which has no inhibitor arcs or target.",
);
const PNML: ExportFormat =
    format("PNML", FileKind::Pnml, "For other Petri net tools. PetriPilot opens it again unchanged.");
const TINA: ExportFormat =
    format("TINA", FileKind::Tina, "For the TINA toolbox. Each delay becomes a lower time bound.");
const DOT: ExportFormat = format("DOT", FileKind::Dot, "For Graphviz.");
const CSV: ExportFormat = format("CSV", FileKind::Csv, "For a spreadsheet: one row for each firing, with its dates.");

pub const SUBJECTS: [Subject; 5] = [
    Subject {
        name: "Net",
        view: PictureOf::Net,
        needs_result: false,
        formats: &[&PNG, &SVG, &TIKZ, &PNML, &STRICT_PNML, &TINA, &DOT],
    },
    Subject { name: "Gantt chart", view: PictureOf::Gantt, needs_result: true, formats: &[&PNG, &SVG, &TIKZ] },
    Subject { name: "Trajectory", view: PictureOf::Trajectory, needs_result: true, formats: &[&PNG, &SVG, &TIKZ] },
    Subject { name: "State graph", view: PictureOf::States, needs_result: false, formats: &[&PNG, &SVG, &TIKZ] },
    Subject { name: "Schedule", view: PictureOf::Net, needs_result: true, formats: &[&CSV] },
];

#[derive(Default)]
pub struct Export {
    /// Positions in `SUBJECTS` and in that subject's formats.
    pub subject: usize,
    pub format: usize,
    graph: Option<Same<StateGraph>>,
    pub file: Query<(usize, usize, Option<Same<Played>>), ExportJob>,
}

pub enum ExportMessage {
    /// With the part of the state graph that the user is looking at, if any.
    Open(Option<Same<StateGraph>>),
    Choose {
        subject: usize,
        format: usize,
    },
}

impl Feature for Export {
    type Message = ExportMessage;

    fn update(&mut self, message: ExportMessage, cx: &mut Context, runs: &mut Runs) {
        match message {
            ExportMessage::Open(graph) => {
                if !SUBJECTS[self.subject].is_available(cx, runs) {
                    (self.subject, self.format) = (0, 0);
                }
                (self.graph, cx.panes.dialog) = (graph, Some(Dialog::Export));
            }
            ExportMessage::Choose { subject, format } => {
                (self.subject, self.format) =
                    (subject, if format < SUBJECTS[subject].formats.len() { format } else { 0 });
            }
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        if !cx.is_open(Dialog::Export) {
            return (self.file, self.graph) = (Query::default(), None);
        }
        let (revision, played, kind) = (cx.revision(), runs.playback.played(cx), self.format().kind);
        self.file.follow(cx, (self.subject, self.format, played.clone()), |&(subject, ..)| {
            let run = played.map(|played| ExportedRun {
                trajectory: played.trajectory.clone(),
                dead_ends: played.dead_ends.clone(),
                old_plan: played.before.as_ref().map(|old| old.trajectory.clone()),
                moved: played.moved_steps(),
            });
            let graph = self.graph.as_deref().cloned();
            ExportJob { net: revision.to_net(), kind, view: SUBJECTS[subject].view, run, graph }
        });
    }
}

impl Export {
    pub fn format(&self) -> &'static ExportFormat {
        SUBJECTS[self.subject].formats[self.format]
    }
}

impl Subject {
    pub fn is_available(&self, cx: &Context, runs: &Runs) -> bool {
        !self.needs_result || runs.playback.played(cx).is_some()
    }
}
