//! A schedule as CSV, one firing a row.

use crate::analysis::Trajectory;
use crate::net::{Net, Time};

const HEADER: &str = "step,transition,label,group,enabled_at,at,delay,class\r\n";

/// `class` is that of the marking which the firing leads to.
pub fn write(net: &Net, trajectory: &Trajectory) -> String {
    let mut text = HEADER.to_owned();
    for ((firing, class), step) in trajectory.firings.iter().zip(trajectory.classes.iter().skip(1)).zip(1..) {
        let Some(transition) = net.transitions.get(usize::from(firing.transition)) else { continue };
        let names = [&transition.id, transition.name(), transition.group.as_deref().unwrap_or_default()].map(cell);
        let delay = if transition.controllable { transition.delay } else { Time::ZERO };
        text += &format!("{step},{},{},{},{delay},{}\r\n", names.join(","), firing.enabled_at, firing.at, class.code());
    }
    // Without the mark, Excel reads the file in the computer's legacy encoding.
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

/// The apostrophe keeps a spreadsheet from running a name as a formula.
fn cell(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    let text = if is_formula { format!("'{text}") } else { text.to_owned() };
    if text.contains([',', ';', '"', '\n', '\r', '\t']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
