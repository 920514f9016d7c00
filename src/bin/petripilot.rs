fn main() -> std::process::ExitCode {
    petripilot::run_command_line()
}
