//! The command line: arguments, and one file per subcommand.

use std::ffi::OsString;
use std::process::ExitCode;

/// Runs Loam as the `loam` binary does. The first argument is the program's name.
pub fn run(_arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    ExitCode::FAILURE
}
