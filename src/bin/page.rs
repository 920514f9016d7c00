fn main() {
    petripilot::run_page();
}
