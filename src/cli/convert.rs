use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;

use super::Status;
use super::flags::ScheduleFlags;
use super::input::Input;
use super::output::Output;
use crate::net::Net;
use crate::schedule::{Outcome, Schedule};
use crate::service::{ExportJob, ExportedRun, Failure, FileKind, Job, PictureOf, make_drawable};

const KINDS: [FileKind; 7] = {
    use FileKind::*;
    [NetFile, Pnml, Tina, Dot, Svg, Tikz, Csv]
};

/// Write a net in another format, or a picture of it, or its schedule
#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    input: Input,
    /// The file to write: a net as .json, .pnml, .net or .dot; a picture as .svg or .tex; the schedule as .csv
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// What a picture shows
    #[arg(long, value_enum, default_value = "net")]
    view: PictureOf,
    /// Write PNML that passes the standard's grammar, though other tools then miss inhibitor arcs and the target
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    flags: ScheduleFlags,
}

impl Convert {
    pub fn run(self, output: &Output) -> Result<Status, Failure> {
        let kind = self.kind()?;
        let mut imported = self.input.load()?;
        if self.view == PictureOf::Net && kind != FileKind::Tina && kind != FileKind::Csv {
            make_drawable(&mut imported);
        }
        imported.warnings.iter().for_each(|warning| output.warn(warning));
        let schedule = self.schedule(&imported.net, kind, output)?;
        if let Some(Outcome::Unreachable(reason) | Outcome::Undecided(reason)) = schedule.as_ref().map(|it| &it.outcome)
            && self.view != PictureOf::States
        {
            output.error(reason);
            let answer = json!({"output": null, "reason": reason});
            output.answer(&answer, || "There is no trajectory, so nothing was written.".into())?;
            return Ok(Status::NoTrajectory);
        }
        let run = schedule.and_then(|schedule| {
            Some(ExportedRun {
                trajectory: schedule.trajectory()?.clone(),
                dead_ends: schedule.dead_ends,
                old_plan: None,
                moved: Vec::new(),
            })
        });
        let written = ExportJob { net: imported.net, kind, view: self.view, run, graph: None }.run(&mut drop)?;
        let path = self.output.display().to_string();
        replace_file(&self.output, &written.text)
            .map_err(|error| Failure::new(format!("“{path}” cannot be written: {error}.")))?;
        written.losses.iter().for_each(|loss| output.warn(loss));
        let answer = json!({"output": path, "warnings": imported.warnings, "losses": written.losses});
        output.answer(&answer, || format!("Wrote {path}."))?;
        Ok(Status::Answer)
    }

    fn kind(&self) -> Result<FileKind, Failure> {
        match file_kind(&self.output)? {
            FileKind::Pnml if self.strict && self.view == PictureOf::Net => Ok(FileKind::StrictPnml),
            _ if self.strict => Err(Failure::new("--strict is for a net written as .pnml.")),
            kind if kind.is_picture() || kind == FileKind::Csv || self.view == PictureOf::Net => Ok(kind),
            _ => Err(Failure::new("That view is a picture. Write it as .svg or .tex.")),
        }
    }

    /// The state graph shows the trajectory where there is one.
    fn schedule(&self, net: &Net, kind: FileKind, output: &Output) -> Result<Option<Schedule>, Failure> {
        let wanted = match self.view {
            _ if kind == FileKind::Csv => true,
            PictureOf::Net => false,
            PictureOf::States => !net.target.is_empty(),
            PictureOf::Trajectory | PictureOf::Gantt => true,
        };
        wanted.then(|| super::schedule::search(net, self.flags.options(), output)).transpose()
    }
}

/// The format that the extension names.
pub fn file_kind(path: &Path) -> Result<FileKind, Failure> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let extension = match extension.as_str() {
        "tikz" => "tex",
        "gv" => "dot",
        "xml" => "pnml",
        "png" => return Err(Failure::new("Only the page exports PNG. Write .svg here.")),
        other => other,
    };
    KINDS.into_iter().find(|kind| kind.extension() == extension).ok_or_else(|| {
        let known = KINDS.map(FileKind::extension).join(", .");
        Failure::new(format!("The extension of “{}” names no format. Use one of .{known}.", path.display()))
    })
}

/// Writes beside the file and renames, so that a failure leaves the old content whole.
pub fn replace_file(path: &Path, text: &str) -> io::Result<()> {
    // Through a symbolic link, it is the file behind it that is replaced.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, text);
    } else if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let draft = path.with_file_name(format!(".petripilot-{}.tmp", std::process::id()));
    let mut file = fs::File::create_new(&draft)?;
    let written = old.map_or(Ok(()), |old| file.set_permissions(old.permissions()));
    let written = written.and_then(|()| file.write_all(text.as_bytes())).and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(&draft, &path)).inspect_err(|_| drop(fs::remove_file(&draft)))
}
