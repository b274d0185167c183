//! Writes an engine's files into a folder.
//!
//! Each is written under a temporary name, and none takes its real name until all are whole. So a
//! failed export leaves the files of an earlier one as they were.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::instructions::{EngineReport, INSTRUCTIONS_FILE, ListedFile};
use super::pixels::{self, Weights};
use super::target::{Engine, MaskLayout};
use crate::formats::export::area::ExportGrid;
use crate::formats::export::error::ExportError;
use crate::formats::export::options::ExportOptions;
use crate::formats::export::report::ExportReport;
use crate::formats::export::rules::LandRules;
use crate::formats::export::surface::{Surface, srgb_of_linear};
use crate::formats::export::{mesh, sample, trees, write};
use crate::formats::grid::{Grid, GridSize};
use crate::formats::progress::{OnProgress, ProgressStage, StepCounter};
use crate::world::files::Replacement;
use crate::world::{Layer, Material, Reader};

/// Godot takes one channel of an OpenEXR file only under this name. The other engines take any.
const EXR_CHANNEL: &str = "R";
/// Godot has no terrain of its own, so it also gets a mesh, with at most this many vertices a side.
const MESH_SIDE: usize = 513;
const TREES_FILE: &str = "trees.csv";
/// Water this deep is white in the mask, so that the shore has a soft edge.
const OPAQUE_DEPTH_M: f32 = 0.1;

/// Makes `folder` if need be, and replaces any files of an earlier export in it.
pub fn export_for_engine(
    world: &Reader,
    folder: &Path,
    engine: Engine,
    options: &ExportOptions,
    rules: LandRules,
    progress: OnProgress,
) -> Result<EngineReport, ExportError> {
    options.check().map_err(ExportError::Usage)?;
    let grid = engine.grid(world, options)?;
    let is_new = !folder.exists();
    fs::create_dir_all(folder)
        .map_err(|cause| ExportError::Write { path: folder.to_owned(), cause })?;
    let set = FileSet { world, folder, engine, rules, progress, files: Vec::new() };
    let outcome = set.write_all(grid, options);
    if outcome.is_err() && is_new {
        // This removes only an empty folder, and the export's own error is the one to report.
        let _ = fs::remove_dir(folder);
    }
    outcome
}

struct FileSet<'a> {
    world: &'a Reader,
    folder: &'a Path,
    engine: Engine,
    rules: LandRules,
    progress: OnProgress<'a>,
    files: Vec<WrittenFile>,
}

/// A file that is whole, and still has its temporary name.
struct WrittenFile {
    listed: ListedFile,
    path: PathBuf,
    replacement: Replacement,
}

impl FileSet<'_> {
    fn write_all(
        mut self,
        grid: ExportGrid,
        options: &ExportOptions,
    ) -> Result<EngineReport, ExportError> {
        let mut surface = self.surface(grid)?;
        let mut heights = self.write_heights(&surface, options)?;
        if let Some(asked) = options.samples.filter(|&asked| asked != grid.size) {
            let (engine, size) = (self.engine, grid.size);
            let warning = format!("{engine} does not take {asked} samples, so there are {size}");
            heights.warnings.push(warning);
        }
        if let Some(warning) = grid.misfit_warning(self.world, options) {
            heights.warnings.push(warning);
        }
        let texture_size = self.engine.texture_size(grid.size);
        if texture_size != grid.size {
            surface = self.surface(grid.fitted_to(texture_size)?)?;
        }
        self.write_masks(&surface)?;
        self.write_colours_and_normals(&surface)?;
        self.write_water(surface.grid)?;
        let plants = |column, row| [(255.0 * surface.plant_share(column, row)).round() as u8];
        self.write_image("plants.png", "the share that plants cover", surface.grid.size, plants)?;
        drop(surface);
        if trees::has_room_for_trees(grid) {
            let found = trees::trees_in(self.world, grid, self.rules, self.progress)?;
            let holds = "each tree's foot in Loam's metres, its species and its height";
            self.write(TREES_FILE, holds, 1, |out, _| trees::write(out, &found))?;
        } else {
            let most = trees::MOST_TREE_KM2;
            let mut warning = format!("the area is over {most} km², so its trees are not listed");
            if self.folder.join(TREES_FILE).exists() {
                warning += &format!(", and the {TREES_FILE} in the folder is an earlier export's");
            }
            heights.warnings.push(warning);
        }
        if self.engine == Engine::Godot {
            self.write_mesh(grid)?;
        }

        let report = EngineReport {
            engine: self.engine,
            heights,
            sea_level_m: self.world.manifest().sea_level_m,
            files: self.files.iter().map(|file| file.listed.clone()).collect(),
        };
        self.write(INSTRUCTIONS_FILE, "", 1, |out, _| writeln!(out, "{report}"))?;
        for WrittenFile { path, replacement, .. } in self.files {
            replacement.commit().map_err(|cause| ExportError::Write { path, cause })?;
        }
        Ok(report)
    }

    fn surface(&self, grid: ExportGrid) -> Result<Surface, ExportError> {
        Ok(Surface::sample(self.world, grid, self.rules, self.progress)?.with_drape(self.world))
    }

    /// Adds one file of `rows` rows, which `holds` describes to the user.
    fn write(
        &mut self,
        name: &str,
        holds: &str,
        rows: usize,
        write: impl FnOnce(&mut BufWriter<File>, &StepCounter) -> io::Result<()>,
    ) -> Result<(), ExportError> {
        let path = self.folder.join(name);
        let steps = StepCounter::new(self.progress, ProgressStage::Writing, rows);
        let written = Replacement::begin(&path).and_then(|mut replacement| {
            write(&mut replacement.writer, &steps)?;
            replacement.writer.flush()?;
            Ok(replacement)
        });
        let replacement =
            written.map_err(|cause| ExportError::Write { path: path.clone(), cause })?;
        let listed = ListedFile { name: name.to_owned(), holds: holds.to_owned() };
        self.files.push(WrittenFile { listed, path, replacement });
        Ok(())
    }

    /// Adds an 8-bit PNG with one, three or four channels.
    fn write_image<const CHANNELS: usize>(
        &mut self,
        name: &str,
        holds: &str,
        size: GridSize,
        pixel: impl Fn(usize, usize) -> [u8; CHANNELS] + Sync,
    ) -> Result<(), ExportError> {
        self.write(name, holds, size.rows, |out, steps| write::image(out, size, pixel, steps))
    }

    fn write_exr(&mut self, name: &str, holds: &str, values: &Grid) -> Result<(), ExportError> {
        let progress = self.progress;
        self.write(name, holds, 1, |out, _| write::exr(out, values, EXR_CHANNEL, progress))
    }

    fn write_heights(
        &mut self,
        Surface { grid, heights, .. }: &Surface,
        options: &ExportOptions,
    ) -> Result<ExportReport, ExportError> {
        let report = ExportReport::new(self.engine.heights_format(), options, *grid, heights);
        let (range, rows) = (report.range(), grid.size.rows);
        match self.engine {
            Engine::Unity => self.write("heights.raw", "the ground", rows, |out, steps| {
                write::raw16(out, heights, range, steps)
            })?,
            Engine::Unreal => self.write("heights.png", "the ground", rows, |out, steps| {
                write::png(out, heights, grid, range, steps)
            })?,
            Engine::Godot => self.write_exr("heights.exr", "the ground, in metres", heights)?,
        }
        Ok(report)
    }

    fn write_masks(&mut self, surface: &Surface) -> Result<(), ExportError> {
        let size = surface.grid.size;
        let mut all: Vec<Weights> = size.reserve()?;
        let weights_of = |index: usize| surface.shares(index % size.columns, index / size.columns);
        all.par_extend((0..size.count()).into_par_iter().map(weights_of).map(pixels::weights));
        let weight = |material: Material, column: usize, row: usize| {
            all[row * size.columns + column][material as usize]
        };
        match self.engine.mask_layout() {
            MaskLayout::Separate => {
                for material in Material::ALL {
                    let name = format!("{}.png", material.name());
                    let holds = format!("the weight of {}", material.name());
                    self.write_image(&name, &holds, size, |x, z| [weight(material, x, z)])?;
                }
            }
            MaskLayout::Splat => {
                for (number, materials) in Material::ALL.chunks(4).enumerate() {
                    let channels = materials.iter().zip(["R", "G", "B", "A"]);
                    let channels: Vec<String> = channels
                        .map(|(material, channel)| format!("{} in {channel}", material.name()))
                        .collect();
                    let holds = format!("weights: {}", channels.join(", "));
                    let pixel = |x, z| {
                        [0, 1, 2, 3]
                            .map(|channel| materials.get(channel).map_or(0, |&m| weight(m, x, z)))
                    };
                    self.write_image(&format!("splat_{number}.png"), &holds, size, pixel)?;
                }
            }
        }
        Ok(())
    }

    fn write_colours_and_normals(&mut self, surface: &Surface) -> Result<(), ExportError> {
        let (size, green) = (surface.grid.size, self.engine.normal_green());
        let colour = |column, row| surface.colour(column, row).to_array().map(srgb_of_linear);
        self.write_image("colour.png", "the ground's colour, unlit, in sRGB", size, colour)?;
        let normal = |column, row| pixels::normal(surface.normal(column, row), green);
        let holds = format!("the ground's normals, with green as {} takes it", self.engine);
        self.write_image("normal.png", &holds, size, normal)
    }

    fn write_water(&mut self, grid: ExportGrid) -> Result<(), ExportError> {
        let depths = sample::layer(self.world, Layer::Water, &grid, self.progress)?;
        let wetness = |column, row| [(255.0 * depths.at(column, row) / OPAQUE_DEPTH_M) as u8];
        self.write_image("water.png", "white where there is water", grid.size, wetness)?;
        self.write_exr("water_depth.exr", "the water's depth, in metres", &depths)
    }

    fn write_mesh(&mut self, grid: ExportGrid) -> Result<(), ExportError> {
        let size = GridSize::new(grid.size.columns.min(MESH_SIDE), grid.size.rows.min(MESH_SIDE));
        let surface = self.surface(grid.fitted_to(size)?)?;
        let holds = format!("the ground as a coloured mesh of {size} vertices");
        self.write("terrain.glb", &holds, 2 * size.rows, |out, steps| {
            let colour = |column, row| surface.colour(column, row);
            mesh::write(out, &surface.heights, surface.grid.cell_m, colour, steps)
        })
    }
}
