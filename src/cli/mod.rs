//! The command line: arguments, and one file per subcommand.

mod bench;
mod check;
mod export;
mod import;
mod info;
mod list;
mod names;
mod new;
mod play;
mod progress_bar;
mod run;
mod size;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::console;

const EXAMPLES: &str = "\
WORLD is a folder if it contains a path separator, and otherwise a name in your data folder,
which LOAM_HOME moves.

Examples:
  loam                                    Continue the last world, or make a first one
  loam new atoll --terrain islands        Make a world, then play it with: loam atoll
  loam run atoll volcano.loam             Play a script with no window
  loam import N44W072.hgt washington      Make a world from real elevation
  loam export atoll atoll.png             Take the edited area to another tool
  loam help import                        The flags of one command, with examples";

/// A sandbox game on endless ground that remembers every mark.
#[derive(Parser)]
#[command(name = "loam", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    task: Option<Task>,
    #[command(flatten)]
    play: play::Args,
}

#[derive(Subcommand)]
enum Task {
    New(new::Args),
    Run(run::Args),
    Import(import::Args),
    Export(export::Args),
    List(list::Args),
    Info(info::Args),
    Check(check::Args),
    Bench(bench::Args),
}

/// Why a subcommand stopped, which decides the exit status.
enum Failure {
    /// The arguments make no sense together: status 2.
    Usage(String),
    /// The work could not be done: status 1.
    Failed(String),
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Failed(error.to_string())
    }
}

type Outcome = Result<(), Failure>;

/// Prints a result. Unlike `println!`, it takes a closed pipe calmly.
fn print(text: &str) -> Outcome {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// Runs Loam as the `loam` binary does. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let words = Vec::from_iter(arguments);
    let outcome = match (
        names::check_command(&words, &Arguments::command()),
        Arguments::try_parse_from(&words),
    ) {
        (Err(mistyped), _) => Err(mistyped),
        (Ok(()), Ok(arguments)) => dispatch(arguments),
        (Ok(()), Err(error)) => {
            // A closed pipe leaves nobody to tell.
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
    };
    let (message, status) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Failed(message)) => (message, 1),
        Err(Failure::Usage(message)) => (message, 2),
    };
    console::tell(format!("error: {message}"));
    ExitCode::from(status)
}

fn dispatch(arguments: Arguments) -> Outcome {
    match arguments.task {
        None => play::run(arguments.play),
        Some(Task::New(args)) => new::run(args),
        Some(Task::Run(args)) => run::run(args),
        Some(Task::Import(args)) => import::run(args),
        Some(Task::Export(args)) => export::run(args),
        Some(Task::List(args)) => list::run(args),
        Some(Task::Info(args)) => info::run(args),
        Some(Task::Check(args)) => check::run(args),
        Some(Task::Bench(args)) => bench::run(args),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_has_examples_that_parse() {
        let grammar = Arguments::command();
        for command in grammar.get_subcommands().chain([&grammar]) {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            let examples = Vec::from_iter(help.lines().filter(|line| line.starts_with("  loam")));
            assert!(!examples.is_empty(), "{} has no examples", command.get_name());
            for example in examples {
                let typed = example.trim().split("  ").next().unwrap();
                let error = Arguments::try_parse_from(typed.split(' ')).err();
                assert!(error.is_none_or(|error| !error.use_stderr()), "{typed}");
            }
        }
    }
}
