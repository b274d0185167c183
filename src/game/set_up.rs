//! Makes the world of a challenge, by playing its set-up script.

use std::path::Path;

use super::challenge::{ChallengeFile, FileError};
use super::script::{MOST_SEALED_S, Progress, Runner, ScriptError};
use super::truck::Truck;
use super::{Game, GameError};
use crate::gpu::Gpu;
use crate::world::generator::Start;
use crate::world::{Clearing, Manifest, PlayState, SavedAttempt, World, WorldError, copy_world};

#[derive(Debug, thiserror::Error)]
pub enum SetUpError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Game(#[from] GameError),
    #[error(transparent)]
    World(#[from] WorldError),
    #[error("cannot make a temporary folder to set the challenge up in: {0}")]
    Scratch(#[from] std::io::Error),
}

/// The world appears in `dir` whole, or not at all.
pub fn set_up(gpu: &Gpu, file: &ChallengeFile, seed: u64, dir: &Path) -> Result<(), SetUpError> {
    let challenge = file.parse(seed)?;
    let script = challenge.set_up().map_err(|error| FileError::Faulty(file.name.clone(), error))?;
    let place = challenge.goals[0].centre;
    let manifest = Manifest {
        format: 2,
        clearing: Some(Clearing { x: place.x, z: place.z }),
        ..Manifest::starting_at(challenge.land, Start { place, heading_deg: 0.0 })
    };
    let scratch = tempfile::tempdir()?;
    let draft = scratch.path().join("draft");
    World::create(&draft, &manifest)?;

    let mut game = Game::new(gpu, World::open(&draft, World::DEFAULT_BUDGET_BYTES)?);
    let mut runner = Runner::start(script, &mut game);
    while runner.resume(&mut game)? != Progress::Finished {
        game.take_events();
        game.take_changes();
        if game.truck.as_ref().is_some_and(Truck::is_under_way) && game.clock_s() > MOST_SEALED_S {
            let fault = format!("this drive makes the set-up last more than {MOST_SEALED_S} s");
            let error = ScriptError { line: runner.line_number(), fault };
            return Err(FileError::Faulty(file.name.clone(), error).into());
        }
    }
    game.finish()?;
    let mut world = game.into_world();
    let attempt = SavedAttempt {
        name: file.name.clone(),
        seed,
        moved_m3: 0.0,
        is_won: false,
        text: file.text.clone(),
    };
    world.set_play(PlayState { challenge: Some(attempt), ..world.manifest().play.clone() });
    world.save()?;
    drop(world);
    Ok(copy_world(&draft, dir)?)
}
