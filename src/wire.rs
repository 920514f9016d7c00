pub fn run_worker() {}
