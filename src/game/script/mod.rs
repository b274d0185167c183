//! Scripts: a list of commands, checked whole and then played as fast as the machine can.

mod check;
mod error;
mod parse;
mod run;
#[cfg(test)]
mod tests;
pub(super) mod words;

pub use error::ScriptError;
pub use parse::{Folders, MOST_SEALED_S, Script};
pub use run::{Progress, Runner};
