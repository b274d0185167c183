//! Challenges: a file that sets a world up, and the goals that win it. `docs/challenges.md` has the format.

mod attempt;
mod catalogue;
mod file;
mod goal;

pub use attempt::Attempt;
pub use catalogue::{ChallengeFile, FileError, Listed, catalogue};
pub use file::Challenge;
pub use goal::{Goal, Movers, MovingBody};
