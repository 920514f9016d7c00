use rustc_hash::FxHashMap;

/// Hands out each id once.
#[derive(Default)]
pub struct Ids {
    /// With the last suffix that was tried for each.
    taken: FxHashMap<String, usize>,
}

impl Ids {
    /// Takes `id` as it is. False if it was taken before.
    pub fn reserve(&mut self, id: &str) -> bool {
        self.taken.insert(id.to_owned(), 1).is_none()
    }

    /// `wanted`, with a number added if it is taken.
    pub fn claim(&mut self, wanted: &str) -> String {
        let mut id = wanted.to_owned();
        let mut suffix = self.taken.get(wanted).copied().unwrap_or(1);
        while self.taken.contains_key(&id) {
            suffix += 1;
            id = format!("{wanted}_{suffix}");
        }
        self.taken.insert(id.clone(), 1);
        self.taken.insert(wanted.to_owned(), suffix);
        id
    }
}
