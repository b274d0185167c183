//! `loam export`.

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> super::Outcome {
    Err(super::Failure::Usage("this command is not built yet".into()))
}
