fn main() {
    petripilot::run_worker();
}
