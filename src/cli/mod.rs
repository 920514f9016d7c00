//! The command line: arguments in, a table or JSON out.

pub fn run_command_line() -> std::process::ExitCode {
    std::process::ExitCode::from(2)
}
