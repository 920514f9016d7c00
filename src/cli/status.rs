/// How a command ended, unless its input was bad.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Answer = 0,
    NoTrajectory = 1,
}
