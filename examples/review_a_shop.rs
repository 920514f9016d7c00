//! Schedules a small shop whose lathe can break down, and asks what the breakdowns cost.
//!
//! `cargo run --no-default-features --example review_a_shop`

use petripilot::{Error, Net, Outcome, Settings};

const ROUTING: &str = "\
job,step,machine,time,rate,repair
Shaft,1,Saw,2,,
Shaft,2,Lathe,5,0.02,10
Bracket,1,Saw,3,,
Bracket,2,Mill,4,,
";

fn review(file: &str) -> Result<Vec<String>, Error> {
    let (net, settings) = (Net::read(file)?, Settings::default());
    let mut lines = net.warnings().to_vec();
    match net.schedule(&settings)? {
        Outcome::Reached { trajectory, optimal, .. } => {
            let proof = if optimal { "proven optimal" } else { "not proven" };
            lines.push(format!("Makespan {}, {proof}.", trajectory.makespan));
            let ids: Vec<&str> = trajectory.firings.iter().map(|firing| firing.transition.as_str()).collect();
            lines.push(format!("Replayed, its {} firings end at {}.", ids.len(), net.replay(&ids)?.makespan));
        }
        other => return Ok(vec![format!("No schedule: {other:?}")]),
    }
    let census = net.classify(100_000)?;
    lines.push(format!("{} markings, {} deadlocks.", census.markings, census.deadlocks));
    let simulation = net.simulate(&settings, 1_000)?;
    lines.push(format!("{} of {} runs reach the target.", simulation.reached, simulation.runs));
    lines.extend(simulation.mean.map(|mean| format!("With breakdowns the mean is {mean:.0}.")));
    Ok(lines)
}

fn main() -> Result<(), Error> {
    review(ROUTING)?.iter().for_each(|line| println!("{line}"));
    Ok(())
}

#[test]
fn the_shop_is_reviewed() {
    // Each job has five states, and the shaft a sixth while the lathe is down. They cannot both be on the saw.
    let expected = [
        "Makespan 9, proven optimal.",
        "Replayed, its 8 firings end at 9.",
        "29 markings, 0 deadlocks.",
        "1000 of 1000 runs reach the target.",
        "With breakdowns the mean is 10.",
    ];
    assert_eq!(review(ROUTING).unwrap(), expected);
}

#[test]
fn bad_input_is_an_error_that_says_where() {
    assert!(Net::read("job,step,machine,time\nA,1,Saw,soon").unwrap_err().to_string().contains("soon"));
    let net = Net::read(ROUTING).unwrap();
    assert!(net.replay(&["nothing"]).unwrap_err().to_string().contains("Step 1"));
    let mut settings = Settings::default();
    settings.max_risk = Some(5.0);
    assert!(net.schedule(&settings).is_err());
}
