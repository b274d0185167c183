//! Scripts: a list of commands, checked whole and then played as fast as the machine can.

mod check;
mod parse;
mod run;
mod words;

use std::path::{Path, PathBuf};

pub use run::{Progress, Runner};

use super::{Command, StampLibrary};
use crate::world::{Place, text};
use parse::Parser;

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("line {line}: {fault}")]
pub struct ScriptError {
    pub line: usize,
    pub fault: String,
}

/// Where a stamp's file is looked for, after the working folder.
#[derive(Clone, Copy)]
pub struct Folders<'a> {
    pub script: &'a Path,
    pub stamps: &'a Path,
}

#[derive(Clone, Debug, PartialEq)]
enum Action {
    /// Applies a command, and lets the time pass that it takes.
    Play(Command),
    Wait {
        ticks: u64,
    },
    Save,
    Probe(Place),
    Status,
    Screenshot(PathBuf),
}

#[derive(Clone, Debug, PartialEq)]
struct Line {
    number: usize,
    action: Action,
}

pub struct Script {
    lines: Vec<Line>,
    /// With the files that the script names, read during the check.
    stamps: StampLibrary,
}

impl Script {
    pub fn parse(bytes: &[u8], folders: Folders) -> Result<Self, ScriptError> {
        let (stamps, check) = Default::default();
        let mut parser = Parser { folders, stamps, check, opposite: false };
        let mut lines = Vec::new();
        for (number, text) in (1..).zip(text::decode_lossy(bytes).lines()) {
            let action = parser.line(text).map_err(|fault| ScriptError { line: number, fault })?;
            if let Some(Action::Play(command)) = action {
                parser.check.follow(number, command, &parser.stamps)?;
            }
            lines.extend(action.map(|action| Line { number, action }));
        }
        parser.check.end()?;
        Ok(Self { lines, stamps: parser.stamps })
    }
}

#[cfg(test)]
mod tests;
