//! A net, or a picture of it or of its schedule, as the text of a file.

use serde::{Deserialize, Serialize};

use super::{BranchesJob, Failure, Job, QUICK_LIMIT, StateGraphJob};
use crate::analysis::Trajectory;
use crate::analysis::space::Focus;
use crate::formats::{Written, dot, link, pnml, schedule_table, tina};
use crate::net::{Net, file, layout};
use crate::picture::net::Overlay;
use crate::picture::{self, Picture, svg, tikz};
use crate::schedule::{Options, Schedule};
use crate::timed::Model;

/// A Gantt chart grows with its firings, so that their bars keep room for their names.
const GANTT_WIDTH: std::ops::RangeInclusive<f64> = 1000.0..=12_000.0;
const GANTT_WIDTH_PER_FIRING: f64 = 24.0;
/// Past about this much TikZ, pdfLaTeX runs out of memory.
const LONGEST_FOR_PDFLATEX: usize = 2 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FileKind {
    NetFile,
    Pnml,
    Tina,
    Dot,
    Svg,
    Tikz,
    Csv,
}

/// What a picture shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum View {
    #[default]
    Net,
    Trajectory,
    Gantt,
    States,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ExportJob {
    pub net: Net,
    pub kind: FileKind,
    pub view: View,
    pub schedule: Option<Schedule>,
}

/// Packs a net and the options of its run into the data of a share link.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LinkJob {
    pub net: Net,
    pub options: Options,
}

impl FileKind {
    pub fn extension(self) -> &'static str {
        match self {
            Self::NetFile => "json",
            Self::Pnml => "pnml",
            Self::Tina => "net",
            Self::Dot => "dot",
            Self::Svg => "svg",
            Self::Tikz => "tex",
            Self::Csv => "csv",
        }
    }

    pub fn is_picture(self) -> bool {
        matches!(self, Self::Svg | Self::Tikz)
    }
}

impl Job for ExportJob {
    type Progress = ();
    type Answer = Written;

    fn run(mut self, _: &mut dyn FnMut(())) -> Result<Written, Failure> {
        Ok(match self.kind {
            FileKind::NetFile => Written::new(file::write(&self.net)),
            FileKind::Pnml => pnml::write(&self.net),
            FileKind::Tina => tina::write(&self.net),
            FileKind::Dot => dot::write(&self.net),
            FileKind::Csv => Written::new(schedule_table::write(&self.net, self.trajectory()?)),
            FileKind::Svg => Written::new(svg::standalone(&self.picture()?)),
            FileKind::Tikz => with_tex_limits(tikz::document(&self.picture()?)),
        })
    }
}

impl ExportJob {
    fn trajectory(&self) -> Result<&Trajectory, Failure> {
        self.schedule
            .as_ref()
            .and_then(Schedule::trajectory)
            .ok_or_else(|| Failure::new("There is no schedule to show."))
    }

    fn picture(&mut self) -> Result<Picture, Failure> {
        match self.view {
            View::Net => {
                layout::complete(&mut self.net);
                Ok(picture::net::picture(&self.net, &Overlay::default()))
            }
            View::Trajectory => {
                let (net, trajectory) = (self.net.clone(), self.trajectory()?);
                let dead_ends = self.schedule.iter().flat_map(|schedule| schedule.dead_ends.clone()).collect();
                let (run, to) = (trajectory.firings.clone(), trajectory.classes.len());
                let branches = BranchesJob { net, run, dead_ends, from: 0, to }.run(&mut drop)?;
                Ok(picture::trajectory::picture(&self.net, trajectory, &branches))
            }
            View::Gantt => {
                let trajectory = self.trajectory()?;
                let width = trajectory.firings.len() as f64 * GANTT_WIDTH_PER_FIRING;
                let width = width.clamp(*GANTT_WIDTH.start(), *GANTT_WIDTH.end());
                Ok(picture::gantt::picture(&self.net, &Model::compile(&self.net)?, trajectory, width))
            }
            View::States => {
                let run = self.trajectory().map(Trajectory::sequence).unwrap_or_default();
                let job = StateGraphJob { net: self.net.clone(), limit: QUICK_LIMIT, run, focus: Focus::default() };
                Ok(picture::states::picture(&self.net, &job.run(&mut drop)?))
            }
        }
    }
}

fn with_tex_limits(text: String) -> Written {
    let losses = [
        (
            text.contains("\\ppletter{"),
            "pdfLaTeX lacks some letters of the labels, and shows their Unicode numbers instead.",
        ),
        (text.len() > LONGEST_FOR_PDFLATEX, "This picture may be too large for pdfLaTeX. Use LuaLaTeX, or export SVG."),
    ];
    Written { text, losses: losses.iter().filter(|loss| loss.0).map(|loss| loss.1.to_owned()).collect() }
}

impl Job for LinkJob {
    type Progress = ();
    type Answer = String;

    fn run(self, _: &mut dyn FnMut(())) -> Result<String, Failure> {
        Ok(link::data(&self.net, &self.options))
    }
}
