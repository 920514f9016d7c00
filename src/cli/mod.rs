//! The command line: arguments in, a table or JSON out.

mod check;
mod classify;
mod convert;
mod example;
mod flags;
mod input;
mod limit;
mod output;
mod properties;
mod replay;
mod report;
mod schedule;
mod simulate;
mod status;
mod supervise;
mod sweep;
mod table;
mod tradeoff;
mod trajectory;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use output::Output;
use status::Status;

/// Schedules timed Petri nets that have uncontrollable transitions.
#[derive(Parser)]
#[command(name = "petripilot", version)]
#[command(after_help = "Exit status: 0 an answer, 1 no trajectory or supervisor, 2 bad input or usage.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object in place of text for a person
    #[arg(long, global = true, display_order = 100)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Check),
    Schedule(schedule::FindSchedule),
    Replay(replay::Replay),
    Classify(classify::Classify),
    Properties(properties::Properties),
    Supervise(supervise::Supervise),
    Sweep(sweep::SweepValues),
    Tradeoff(tradeoff::FindTradeoff),
    Simulate(simulate::Simulate),
    Convert(convert::Convert),
    Report(report::WriteReport),
    Example(example::PrintExample),
}

const BAD_INPUT: u8 = 2;

pub fn run_command_line() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    let output = Output::new(json);
    let ending: Result<Status, _> = match command {
        Command::Check(command) => command.run(&output),
        Command::Schedule(command) => command.run(&output),
        Command::Replay(command) => command.run(&output),
        Command::Classify(command) => command.run(&output),
        Command::Properties(command) => command.run(&output),
        Command::Supervise(command) => command.run(&output),
        Command::Sweep(command) => command.run(&output),
        Command::Tradeoff(command) => command.run(&output),
        Command::Simulate(command) => command.run(&output),
        Command::Convert(command) => command.run(&output),
        Command::Report(command) => command.run(&output),
        Command::Example(command) => command.run(&output),
    };
    match ending {
        Ok(status) => ExitCode::from(status as u8),
        Err(failure) => {
            failure.0.iter().for_each(|problem| output.error(problem));
            ExitCode::from(BAD_INPUT)
        }
    }
}
