pub fn run_page() {}
