fn main() {
    petripilot::run_tools_worker();
}
