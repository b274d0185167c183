//! The sizes and layouts that each engine takes.

use std::fmt;

use crate::formats::export::area::ExportGrid;
use crate::formats::export::error::ExportError;
use crate::formats::export::format::ExportFormat;
use crate::formats::export::layer::ExportLayer;
use crate::formats::export::options::ExportOptions;
use crate::formats::grid::GridSize;
use crate::world::Reader;

/// A side serves if it has this much of the samples that the area needs. Unreal's sides fall just
/// short of the powers of two, which is no reason to take one twice as large.
const LEAST_SIDE_PERCENT: usize = 98;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Engine {
    Unity,
    Unreal,
    Godot,
}

/// How the materials' weights are spread over images.
#[derive(Clone, Copy, PartialEq)]
pub enum MaskLayout {
    /// Four materials to an image, in red, green, blue and alpha.
    Splat,
    /// One grey image for each material.
    Separate,
}

/// Which way the green of a normal map points on the land.
#[derive(Clone, Copy, PartialEq)]
pub enum Green {
    /// Up the image, as in OpenGL.
    North,
    /// Down the image, as in DirectX.
    South,
}

impl Engine {
    pub const ALL: [Self; 3] = [Self::Unity, Self::Unreal, Self::Godot];

    /// The grid of the heights that an export with these options would have. Reads no tiles.
    ///
    /// It covers exactly the area that a single file would, so its cells need not be square.
    pub fn grid(self, world: &Reader, options: &ExportOptions) -> Result<ExportGrid, ExportError> {
        let fit = options.samples.is_some() && options.origin.is_none() && options.cell_m.is_none();
        let options = ExportOptions { layer: ExportLayer::Ground, fit, ..*options };
        let area = ExportGrid::choose(world, &options)?;
        if options.samples.is_some_and(|size| self.takes(size)) {
            return Ok(area);
        }
        let sides = self.usual_sides();

        let needed = area.size.columns.max(area.size.rows) * LEAST_SIDE_PERCENT / 100;
        let side = sides.into_iter().find(|&side| side >= needed).unwrap_or(sides[sides.len() - 1]);
        area.fitted_to(GridSize::new(side, side))
    }

    /// The sides from which one is chosen, in ascending order.
    fn usual_sides(self) -> [usize; 4] {
        match self {
            Self::Unity | Self::Godot => [513, 1025, 2049, 4097],
            Self::Unreal => [505, 1009, 2017, 4033],
        }
    }

    fn takes(self, GridSize { columns, rows }: GridSize) -> bool {
        match self {
            Self::Unity => {
                columns == rows && (33..=4097).contains(&columns) && (columns - 1).is_power_of_two()
            }
            // A landscape is at most 32 square components a side, of one section or of 2 × 2.
            Self::Unreal => {
                [7, 15, 31, 63, 127, 255].into_iter().flat_map(|q| [q, 2 * q]).any(|quads| {
                    let fits =
                        |side: usize| side % quads == 1 && (1..=32).contains(&(side / quads));
                    fits(columns) && fits(rows)
                })
            }
            Self::Godot => columns >= 2 && rows >= 2,
        }
    }

    /// Unity's textures are a power of two, and their outermost texels lie on the terrain's edges.
    pub(super) fn texture_size(self, heights: GridSize) -> GridSize {
        match self {
            Self::Unity => GridSize::new(heights.columns - 1, heights.rows - 1),
            Self::Unreal | Self::Godot => heights,
        }
    }

    pub(super) fn heights_format(self) -> ExportFormat {
        match self {
            Self::Unity => ExportFormat::Raw16,
            Self::Unreal => ExportFormat::Png,
            Self::Godot => ExportFormat::Exr,
        }
    }

    pub(super) fn mask_layout(self) -> MaskLayout {
        match self {
            Self::Unity | Self::Godot => MaskLayout::Splat,
            Self::Unreal => MaskLayout::Separate,
        }
    }

    pub(super) fn normal_green(self) -> Green {
        match self {
            Self::Unity | Self::Godot => Green::North,
            Self::Unreal => Green::South,
        }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Unity => "Unity",
            Self::Unreal => "Unreal",
            Self::Godot => "Godot",
        })
    }
}
