//! The player's worlds and the built-in examples: finding, naming and picturing them.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use egui::ColorImage;

use super::chart::Chart;
use super::widgets::units;
use crate::world::generator::{Generator, Landscape};
use crate::world::{CellRect, Home, Layer, Manifest, Place, Reader, World, WorldError};

/// The first world of all is the same for everyone, chosen for the view from its start.
const FIRST_SEED: u64 = 5;
const FIRST_NAME: &str = "First World";
/// A stranger's world could claim any size for its picture.
const LARGEST_THUMBNAIL_PX: u32 = 1024;

/// A world that the binary holds.
pub struct Example {
    name: &'static str,
    pub about: &'static str,
    pub files: &'static [(&'static str, &'static [u8])],
}

pub const EXAMPLES: &[Example] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

impl Example {
    pub fn title(&self) -> String {
        units::capitalised(&self.name.replace(['-', '_'], " "))
    }

    pub fn picture(&self) -> Option<ColorImage> {
        decode_thumbnail(self.files.iter().find(|(name, _)| *name == "thumbnail.png")?.1)
    }
}

pub fn open(dir: &Path) -> Result<World, WorldError> {
    World::open(dir, World::budget_bytes()?)
}

/// The folder of the world that was played last. On a first launch, a world is made.
pub fn last_or_first(home: &Home) -> Result<PathBuf, WorldError> {
    let last = home.last_world().or_else(|| Some(home.worlds().into_iter().next()?.dir));
    last.map_or_else(|| make_first(home), Ok)
}

/// The folder of the latest world that is not a challenge's. With none, one is made.
pub fn last_sandbox(home: &Home) -> Result<PathBuf, WorldError> {
    let is_sandbox = |dir: &PathBuf| {
        Reader::open(dir).is_ok_and(|world| world.manifest().play.challenge.is_none())
    };
    let last = home.worlds().into_iter().map(|world| world.dir).find(is_sandbox);
    last.map_or_else(|| make_first(home), Ok)
}

fn make_first(home: &Home) -> Result<PathBuf, WorldError> {
    let dir = home.world_dir(free_name(&home.worlds_dir(), FIRST_NAME, ""));
    World::create(&dir, &Manifest::generated(Generator::new(Landscape::FEATURED, FIRST_SEED)))?;
    Ok(dir)
}

/// `stem` and `ending`, with a number between them if the folder has that name already.
pub fn free_name(folder: &Path, stem: &str, ending: &str) -> String {
    let numbered = (2..).map(|number| format!("{stem} {number}{ending}"));
    let mut names = std::iter::once(format!("{stem}{ending}")).chain(numbered);
    names.find(|name| folder.join(name).symlink_metadata().is_err()).unwrap_or_default()
}

pub fn random_below(bound: u64) -> u64 {
    RandomState::new().hash_one(()) % bound
}

/// A name that no world has yet, so that a pad needs no typing.
pub fn suggested_name(home: &Home) -> String {
    const MOODS: &str = "Amber Quiet Windy Misty Golden Far Hidden Old Wild Silver Long Bright \
                         Copper Lost Early High Restless Gentle Stony Evening";
    const PLACES: &str = "Reach Hollow Ridge Shore Vale Downs Heights Bluff Basin Moor Sound \
                          Fells Saddle Crossing Headland Acres Tarn Gorge Strand Uplands";
    let any = |words: &'static str| {
        let words: Vec<_> = words.split_whitespace().collect();
        words[random_below(words.len() as u64) as usize]
    };
    free_name(&home.worlds_dir(), &format!("{} {}", any(MOODS), any(PLACES)), "")
}

/// Where a world's land came from, in a few words.
pub fn origin(manifest: &Manifest) -> String {
    let Generator { terrain, seed, .. } = manifest.generator;
    match manifest.import {
        _ if manifest.play.challenge.is_some() => "A challenge".into(),
        Some(_) => "Imported terrain".into(),
        None => format!("{}, seed {seed}", terrain_title(terrain)),
    }
}

pub fn terrain_title(terrain: Landscape) -> String {
    match terrain {
        Landscape::Valleys => "River valleys".into(),
        Landscape::Default => "Mountains and coast".into(),
        other => units::capitalised(other.name()),
    }
}

/// The view that a world was left with, or for one that has never been played, a chart.
pub fn picture(world: &Reader) -> Option<ColorImage> {
    const LEVEL: u8 = 6;
    world.thumbnail().and_then(|png| decode_thumbnail(&png)).or_else(|| {
        let Manifest { play, climate, sea_level_m, .. } = world.manifest();
        let centre =
            Place::new(play.player.x, play.player.z).on_grid(Layer::Ground.cell_m(LEVEL)).0;
        let rect = CellRect::sized(centre.offset(-128, -72), 256, 144);
        let chart = Chart::untouched(world.source(), LEVEL, rect);
        Some(chart.image(*climate, *sea_level_m))
    })
}

fn decode_thumbnail(png: &[u8]) -> Option<ColorImage> {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(png));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let (width, height) = decoder.read_header_info().ok()?.size();
    if width.max(height) > LARGEST_THUMBNAIL_PX {
        return None;
    }
    let mut reader = decoder.read_info().ok()?;
    let mut bytes = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut bytes).ok()?;
    let (size, bytes) =
        ([frame.width as usize, frame.height as usize], &bytes[..frame.buffer_size()]);
    match frame.color_type {
        png::ColorType::Rgb => Some(ColorImage::from_rgb(size, bytes)),
        png::ColorType::Rgba => Some(ColorImage::from_rgba_unmultiplied(size, bytes)),
        _ => None,
    }
}
