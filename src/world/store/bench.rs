//! The store's part of `loam bench`. Every time is a median, in milliseconds.

use std::collections::BTreeMap;
use std::fs;
use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use serde::Serialize;

use super::folder::{Folder, INDEX};
use super::index::{self, Shard};
use super::{Entry, ShardId, ShardSet, WorldFile};
use crate::world::error::Doing;
use crate::world::generator::{Generator, Landscape};
use crate::world::{
    Cell, CellRect, DetailBits, Layer, Manifest, Patch, Tile, TileKey, TilePos, World, WorldError,
    codec, manage,
};

const ROUNDS: usize = 21;

/// What a world of some size costs.
#[derive(Debug, Serialize)]
pub struct WorldTimes {
    pub stored_tiles: usize,
    /// Opening the world and loading one of its stored tiles.
    pub open_ms: f64,
    /// Saving one changed footprint, on every level, until it is durable.
    pub checkpoint_ms: f64,
}

/// What one tile of mountain ground costs.
#[derive(Debug, Serialize)]
pub struct TileTimes {
    pub generate_ms: f64,
    pub encode_ms: f64,
    pub decode_ms: f64,
    /// Reading, decoding and verifying a stored tile whose file the system has cached.
    pub load_ms: f64,
    /// Writing 40 × 40 changed samples to a world in memory, on every level.
    pub write_ms: f64,
    pub file_bytes: usize,
}

/// Times a world of 100 stored tiles and one of 100,000, in turns so that both meet the same load.
pub fn world_times() -> Result<[WorldTimes; 2], WorldError> {
    let scratch = scratch()?;
    let sizes = [100, 100_000];
    let dirs = sizes.map(|tiles: usize| scratch.path().join(tiles.to_string()));
    dirs.iter().zip(sizes).try_for_each(|(dir, tiles)| lay_trail(dir, tiles))?;
    let (mut opens, mut checkpoints) = ([const { Vec::new() }; 2], [const { Vec::new() }; 2]);
    for round in 0..ROUNDS {
        for (which, dir) in dirs.iter().enumerate() {
            let started = Instant::now();
            let mut world = World::open(dir, World::DEFAULT_BUDGET_BYTES)?;
            let mut print = world.read_waiting(Layer::Detail, 0, footprint());
            opens[which].push(elapsed_ms(started));

            print.codes.fill(-100 * round as i32);
            world.write(Layer::Detail, &print);
            // The index loads in idle moments, and would otherwise be timed with the checkpoint.
            world.store.entries();
            let started = Instant::now();
            world.save()?;
            checkpoints[which].push(elapsed_ms(started));
        }
    }
    Ok([0, 1].map(|which| WorldTimes {
        stored_tiles: sizes[which],
        open_ms: median(&mut opens[which]),
        checkpoint_ms: median(&mut checkpoints[which]),
    }))
}

pub fn tile_times() -> Result<TileTimes, WorldError> {
    let scratch = scratch()?;
    let dir = scratch.path().join("world");
    World::create(&dir, &Manifest::generated(Generator::new(Landscape::DEFAULT, 1)))?;
    let mut world = World::open(&dir, World::DEFAULT_BUDGET_BYTES)?;
    let mut patch = world.read_waiting(Layer::Ground, 0, footprint());
    let write_ms = time(|| {
        patch.codes.iter_mut().for_each(|code| *code += 1);
        world.write(Layer::Ground, &patch);
    });
    world.save()?;

    let (store, bits) = (&world.store, DetailBits::default());
    let key = TileKey::new(Layer::Ground, 0, TilePos::new(0, 0));
    let tile = store.untouched(key);
    let file = codec::encode(key.layer, bits, &tile);
    Ok(TileTimes {
        generate_ms: time(|| store.untouched(key)),
        encode_ms: time(|| codec::encode(key.layer, bits, &tile)),
        decode_ms: time(|| codec::decode(key.layer, bits, &file)),
        load_ms: time(|| store.load(key)),
        write_ms,
        file_bytes: file.len(),
    })
}

fn footprint() -> CellRect {
    CellRect::sized(Cell::new(100, 100), 40, 40)
}

/// Makes a world whose detail layer holds a trail of prints, two tiles wide.
///
/// The files are hard links to a few originals, which spares 400 MB of disk.
fn lay_trail(dir: &Path, tiles: usize) -> Result<(), WorldError> {
    let mut tile = Tile::zeroed(Layer::Detail);
    Patch { rect: footprint(), codes: vec![900; footprint().area()] }
        .copy_to(TilePos::new(0, 0), &mut tile);
    let png = codec::encode(Layer::Detail, DetailBits::default(), &tile);
    let entry = Entry::new(&tile, &png);
    for folder in ["detail/0", INDEX] {
        fs::create_dir_all(dir.join(folder)).doing("write in", dir)?;
    }

    let (folder, mut original) = (Folder::at(dir), dir.to_owned());
    let mut shards = BTreeMap::<_, Shard>::new();
    for number in 0..tiles as i32 {
        let key = TileKey::new(Layer::Detail, 0, TilePos::new(number / 2, number % 2));
        let path = folder.path(WorldFile::Tile(key));
        if fs::hard_link(&original, &path).is_err() {
            fs::write(&path, &png).doing("write", &path)?;
            original = path;
        }
        shards.entry(ShardId::of(key)).or_default().insert(key, entry);
    }
    let mut listed = ShardSet::default();
    for (id, shard) in shards {
        fs::write(folder.path(WorldFile::Shard(id)), index::encode(&shard))
            .doing("write in", dir)?;
        listed.set(id, true);
    }
    manage::write_manifest(dir, &Manifest::generated(Generator::new(Landscape::Flat, 0)), listed)
}

fn scratch() -> Result<tempfile::TempDir, WorldError> {
    tempfile::tempdir().doing("write in", &std::env::temp_dir())
}

fn time<T>(mut work: impl FnMut() -> T) -> f64 {
    median(&mut [(); ROUNDS].map(|()| {
        let started = Instant::now();
        black_box(work());
        elapsed_ms(started)
    }))
}

fn elapsed_ms(since: Instant) -> f64 {
    since.elapsed().as_secs_f64() * 1000.0
}

fn median(times: &mut [f64]) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}
