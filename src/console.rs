//! Lines for standard error.
//!
//! `eprintln!` panics if a pipe has closed or a log's disk is full, and would take the changes that
//! are not yet saved with it. These go on without the line.

use std::fmt::Display;
use std::io::{self, Write};

pub fn tell(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

pub fn warn(text: impl Display) {
    tell(format_args!("warning: {text}"));
}
