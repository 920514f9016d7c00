//! A net, or a picture of it or of its schedule, as the text of a file.

use serde::{Deserialize, Serialize};

use super::{BranchesJob, Failure, Job, QUICK_LIMIT, StateGraphJob};
use crate::analysis::Trajectory;
use crate::analysis::space::{Focus, StateGraph};
use crate::formats::{Written, dot, link, pnml, schedule_table, tina};
use crate::net::metrics::{LABEL_SIZE, text_width};
use crate::net::{Net, Time, file, layout, pools};
use crate::picture::gantt::Chart;
use crate::picture::net::Overlay;
use crate::picture::{self, Picture, svg, tikz};
use crate::schedule::{DeadEnd, Options};
use crate::timed::Model;

/// Past about this much TikZ, pdfLaTeX runs out of memory.
const LONGEST_FOR_PDFLATEX: usize = 2 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FileKind {
    NetFile,
    Pnml,
    /// With nothing outside the standard's grammar.
    StrictPnml,
    Tina,
    Dot,
    Svg,
    Tikz,
    Csv,
}

/// What a picture shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum PictureOf {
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
    pub view: PictureOf,
    pub run: Option<ExportedRun>,
    /// The part of the state graph that the user is looking at, if any.
    pub graph: Option<StateGraph>,
}

/// A plan, or what became of it after disturbances.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ExportedRun {
    pub trajectory: Trajectory,
    pub dead_ends: Vec<DeadEnd>,
    /// The plan that the last disturbance overturned.
    pub old_plan: Option<Trajectory>,
    /// The positions of the steps that the controller moved.
    pub moved: Vec<usize>,
}

/// Packs a net and the options of its run into the data of a share link.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LinkJob {
    pub net: Net,
    pub options: Options,
    /// For a run that the options alone would not give again.
    pub shown: Option<link::Shown>,
}

impl FileKind {
    pub fn extension(self) -> &'static str {
        match self {
            Self::NetFile => "json",
            Self::Pnml | Self::StrictPnml => "pnml",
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
        let is_timed = self.kind == FileKind::Csv
            || self.kind.is_picture() && matches!(self.view, PictureOf::Trajectory | PictureOf::Gantt);
        let mut written = match self.kind {
            FileKind::NetFile => Written::new(file::write(&self.net)),
            FileKind::Pnml => pnml::write(&self.net),
            FileKind::StrictPnml => pnml::write_strict(&self.net),
            FileKind::Tina => tina::write(&self.net),
            FileKind::Dot => dot::write(&self.net),
            FileKind::Csv => Written::new(schedule_table::write(&self.net, self.trajectory()?)),
            FileKind::Svg => Written::new(svg::standalone(&self.picture()?)),
            FileKind::Tikz => with_tex_limits(tikz::document(&self.picture()?)),
        };
        written.losses.extend(is_timed.then(|| pools::warnings(&self.net)).into_iter().flatten());
        Ok(written)
    }
}

impl ExportJob {
    fn shown(&self) -> Result<&ExportedRun, Failure> {
        self.run.as_ref().ok_or_else(|| Failure::new("There is no schedule to show."))
    }

    fn trajectory(&self) -> Result<&Trajectory, Failure> {
        Ok(&self.shown()?.trajectory)
    }

    fn picture(&mut self) -> Result<Picture, Failure> {
        match self.view {
            PictureOf::Net => {
                layout::complete(&mut self.net);
                Ok(picture::net::picture(&self.net, &Overlay::default()))
            }
            PictureOf::Trajectory => {
                let (net, trajectory) = (self.net.clone(), self.trajectory()?);
                let dead_ends = self.shown()?.dead_ends.clone();
                let (run, to) = (trajectory.firings.clone(), trajectory.classes.len());
                let branches = BranchesJob { net, run, dead_ends, from: 0, to }.run(&mut drop)?;
                Ok(picture::trajectory::picture(&self.net, trajectory, &branches))
            }
            PictureOf::Gantt => {
                let ExportedRun { trajectory, old_plan, moved, .. } = self.shown()?;
                let chart = Chart::new(&self.net, &Model::compile(&self.net)?, trajectory, old_plan.as_ref());
                let chart = Chart { moved: moved.clone(), ..chart };
                Ok(picture::gantt::picture(&self.net, &chart, gantt_width(&self.net, trajectory)))
            }
            PictureOf::States => {
                let run = self.trajectory().map(Trajectory::sequence).unwrap_or_default();
                let job = StateGraphJob { net: self.net.clone(), limit: QUICK_LIMIT, run, focus: Focus::default() };
                let graph = self.graph.take().map_or_else(|| job.run(&mut drop), Ok)?;
                Ok(picture::states::picture(&self.net, &graph))
            }
        }
    }
}

/// Wide enough for each bar to hold its name, as far as the chart still fits a slide or has many firings.
fn gantt_width(net: &Net, trajectory: &Trajectory) -> f64 {
    const MARGINS: f64 = 300.0;
    let fired = trajectory.firings.iter().filter_map(|firing| net.transitions.get(usize::from(firing.transition)));
    let needed = fired.filter(|transition| transition.delay > Time::ZERO).map(|transition| {
        (text_width(transition.name(), LABEL_SIZE) + 12.0) * trajectory.makespan.as_f64() / transition.delay.as_f64()
    });
    let widest = (trajectory.firings.len() as f64 * 24.0).clamp(2400.0, 12_000.0);
    (needed.fold(0.0, f64::max) + MARGINS).clamp(1000.0, widest)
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
    type Answer = link::Packed;

    fn run(self, _: &mut dyn FnMut(())) -> Result<link::Packed, Failure> {
        Ok(link::pack(&self.net, &self.options, self.shown.as_ref()))
    }
}
