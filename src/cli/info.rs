//! `loam info`: one world's source, size and format version.

use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};

use super::{CliResult, Failure, count, names, print};
use crate::console;
use crate::game::challenge::Challenge;
use crate::world::{CellRect, Home, Layer, Manifest, Place, Reader, world_bytes, world_name};

const EXAMPLES: &str = "\
Examples:
  loam info atoll             Also where each layer has been edited
  loam info ./beach --json    The same, for a program to read";

/// Show a world's source, size and format version
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A name in your data folder, or a folder's path
    world: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print a script that wins the world's challenge
    #[arg(long, conflicts_with = "json")]
    solution: bool,
}

/// What has been changed on one layer.
struct Edits {
    layer: Layer,
    tiles: usize,
    /// The north-west and south-east corners of the edited tiles.
    corners: Option<[Place; 2]>,
}

pub fn run(args: Args) -> CliResult {
    let dir = names::world(&Home::find()?, &args.world)?;
    let reader = Reader::open(&dir)?;
    if args.solution {
        return print_solution(reader.manifest());
    }
    let edits = Layer::ALL.map(|layer| {
        let stored = reader.stored(layer);
        let area = stored.iter().map(|pos| pos.cells()).reduce(CellRect::union);
        let corners = area.map(|area| [area.min, area.end].map(|cell| cell.place(layer.cell_m(0))));
        Edits { layer, tiles: stored.len(), corners }
    });
    reader.take_warnings().iter().for_each(console::warn);
    print(&if args.json { as_json(&dir, &reader, &edits) } else { as_text(&dir, &reader, &edits) })
}

fn print_solution(manifest: &Manifest) -> CliResult {
    let Some(saved) = &manifest.play.challenge else {
        return Err(Failure::Failed("this world is not a challenge".into()));
    };
    let challenge = Challenge::parse(&saved.text, saved.seed)?;
    if challenge.solution().is_empty() {
        return Err(Failure::Failed("this challenge has no solution written down".into()));
    }
    print(challenge.solution())
}

fn as_json(dir: &Path, reader: &Reader, edits: &[Edits]) -> String {
    let manifest = reader.manifest();
    let layer = |Edits { layer, tiles, corners }: &Edits| {
        let [north_west, south_east] = [0, 1].map(|which| corners.map(|corners| corners[which]));
        let edits = json!({"tiles": tiles, "north_west": north_west, "south_east": south_east});
        (layer.name().to_owned(), edits)
    };
    let import = manifest.import.as_ref().map(|spec| {
        json!({
            "columns": spec.columns,
            "rows": spec.rows,
            "cell_x_m": spec.cell_x_m,
            "cell_z_m": spec.cell_z_m,
        })
    });
    let info: Value = json!({
        "name": world_name(dir),
        "path": dir.to_string_lossy(),
        "format": manifest.format,
        "source": if import.is_some() { "imported" } else { "generated" },
        "generator": manifest.generator,
        "import": import,
        "sea_level_m": manifest.sea_level_m,
        "detail_bits": manifest.detail_bits,
        "size_bytes": world_bytes(dir),
        "edited": Map::from_iter(edits.iter().map(layer)),
        "edited_ground_m": edited_heights_m(reader),
        "player": manifest.play.player,
    });
    info.to_string()
}

fn as_text(dir: &Path, reader: &Reader, edits: &[Edits]) -> String {
    let manifest = reader.manifest();
    let player = manifest.play.player;
    let mut rows = vec![
        ("name", world_name(dir)),
        ("folder", dir.display().to_string()),
        (
            "format",
            format!("{}, with {}-bit detail", manifest.format, i64::from(manifest.detail_bits)),
        ),
        ("source", describe_source(manifest)),
        ("sea", manifest.sea_level_m.map_or("none".into(), |level_m| format!("at {level_m} m"))),
        ("size", describe_bytes(world_bytes(dir))),
        ("player", format!("at ({:.1}, {:.1})", player.x, player.z)),
    ];
    for Edits { layer, tiles, corners } in edits {
        let mut text = corners.map_or("untouched".into(), |[from, to]| {
            let tiles = count(*tiles, "edited tile");
            format!("{tiles} from ({}, {}) to ({}, {})", from.x, from.z, to.x, to.z)
        });
        if let (Layer::Ground, Some([lowest, highest])) = (layer, edited_heights_m(reader)) {
            text += &format!(", {lowest:.1} to {highest:.1} m high");
        }
        rows.push((layer.name(), text));
    }
    Vec::from_iter(rows.iter().map(|(label, text)| format!("{label:8}{text}"))).join("\n")
}

fn edited_heights_m(reader: &Reader) -> Option<[f64; 2]> {
    let (lowest, highest) = reader.stored_codes(Layer::Ground)?.into_inner();
    Some([lowest, highest].map(|code| f64::from(code) * Layer::Ground.step()))
}

pub fn describe_source(manifest: &Manifest) -> String {
    let generator = manifest.generator;
    let (terrain, seed) = (generator.terrain.name(), generator.seed);
    match &manifest.import {
        Some(spec) => format!(
            "imported, {} × {} samples, {:.2} × {:.2} m apart",
            spec.columns, spec.rows, spec.cell_x_m, spec.cell_z_m
        ),
        None if generator.relief == 1.0 => format!("{terrain} terrain, seed {seed}"),
        None => format!("{terrain} terrain, seed {seed}, relief {}", generator.relief),
    }
}

pub fn describe_bytes(bytes: u64) -> String {
    match bytes as f64 {
        bytes @ ..1e6 => format!("{:.1} kB", bytes / 1e3),
        bytes @ ..1e9 => format!("{:.1} MB", bytes / 1e6),
        bytes => format!("{:.1} GB", bytes / 1e9),
    }
}
