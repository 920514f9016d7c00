/// What may be switched off, so that tests can show that it changes no answer.
#[derive(Clone, Copy, Debug)]
pub struct Shortcuts {
    pub dominance: bool,
    pub eager: bool,
    pub bounds: bool,
    pub deadlock: bool,
    pub beam: bool,
    pub local_search: bool,
}

impl Shortcuts {
    pub const ALL: Self =
        Self { dominance: true, eager: true, bounds: true, deadlock: true, beam: true, local_search: true };
}
