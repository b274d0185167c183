//! What an import tells the user of its assumptions and its doubts.

use std::fmt;
use std::path::PathBuf;

use super::options::{ByteOrder, Encoding};
use crate::formats::grid::{GridSize, rounded};

/// Something that an import decided for itself. Where a flag decides otherwise, it is named.
#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    Encoding(Encoding),
    ByteOrder(ByteOrder),
    /// The data does not settle the byte order, so it is the format's usual one.
    UsualByteOrder(ByteOrder),
    Size(GridSize),
    Channel(String),
    FirstBand {
        of: usize,
    },
    DecimalComma,
    DegreesFromNumbers,
    Degrees {
        latitude_deg: f64,
    },
    CorrectedScale {
        latitude_deg: f64,
    },
    WebTile {
        zoom: u32,
        x: u32,
        y: u32,
    },
    NoLatitude,
    MapInMetres,
    Flipped,
    Turned,
    /// North is this far clockwise from the top of the grid.
    Askew {
        degrees: f64,
    },
    Sidecar {
        extension: String,
    },
    SidecarUnused {
        path: PathBuf,
        reason: String,
    },
    NoHeader,
    UnreadBytes {
        bytes: u64,
    },
    /// A member of an archive whose name says that it holds something else.
    NotHeights(PathBuf),
    NamedTiles {
        share_edges: bool,
        rows_run_north: bool,
    },
    Resampled {
        files: usize,
    },
    DoubtfulMapbox {
        lowest_m: f64,
    },
    Lossy,
    Depths,
    Cell {
        metres: f64,
    },
    Relief {
        top_code: f32,
        metres: f64,
    },
    HeightUnit {
        metres: f64,
        offset_m: f64,
    },
    /// A map whose heights all lie between 0 and 1.
    SmallMetres,
    MetresOnAMapInFeet,
    UnknownUnit(String),
    /// A file whose whole area the earlier ones had filled.
    Covered(PathBuf),
    Nodata(f32),
    Filled {
        samples: usize,
    },
    Flooded {
        samples: usize,
    },
    MayBeSea,
    Terraces,
    DrapeStretched,
    DrapePlaced,
    /// The drape has coordinates, which could not be used for this reason.
    DrapeMisplaced(&'static str),
    RangeUnused,
    FlagUnused(&'static str),
    Clamped {
        samples: usize,
    },
}

impl Note {
    pub fn is_warning(&self) -> bool {
        matches!(
            self,
            Self::UsualByteOrder(_)
                | Self::NoLatitude
                | Self::SidecarUnused { .. }
                | Self::NoHeader
                | Self::UnreadBytes { .. }
                | Self::DoubtfulMapbox { .. }
                | Self::Lossy
                | Self::MayBeSea
                | Self::DrapeMisplaced(_)
                | Self::UnknownUnit(_)
                | Self::Covered(_)
                | Self::RangeUnused
                | Self::FlagUnused(_)
                | Self::Clamped { .. }
        )
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Encoding(encoding) => {
                write!(f, "its colours are {encoding} heights (--encoding)")
            }
            Self::ByteOrder(order) => {
                write!(f, "{order}, since the other order is noise (--byte-order)")
            }
            Self::UsualByteOrder(order) => write!(
                f,
                "the data does not settle its byte order, so it was read as {order}; --byte-order sets it"
            ),
            Self::Size(size) => {
                write!(f, "{size} samples, from its length and its rows (--samples)")
            }
            Self::Channel(name) => write!(f, "the heights are in channel {name}"),
            Self::FirstBand { of } => write!(f, "the heights are in the first of its {of} bands"),
            Self::DecimalComma => write!(f, "a comma in a number is a decimal comma"),
            Self::DegreesFromNumbers => write!(f, "a cell size this small is in degrees (--cell)"),
            Self::Degrees { latitude_deg } => {
                write!(f, "degrees became metres at latitude {latitude_deg:.2} (--cell)")
            }
            Self::CorrectedScale { latitude_deg } => {
                write!(f, "the map's scale was corrected at latitude {latitude_deg:.2} (--cell)")
            }
            Self::NoLatitude => write!(
                f,
                "the tile's name does not give its latitude, so its cells are as at the equator; name it like N44W072.hgt, or give --cell"
            ),
            Self::MapInMetres => write!(f, "its map is in metres, since it names no unit (--cell)"),
            Self::Turned => write!(f, "it was stored on its side, and now has north at the top"),
            Self::Askew { degrees } => {
                write!(
                    f,
                    "its grid is kept, though the map's north is at heading {degrees:.1} in it"
                )
            }
            Self::Sidecar { extension } => {
                write!(f, "the .{extension} file beside it describes it")
            }
            Self::SidecarUnused { path, reason } => {
                write!(f, "{} was not used: {reason}", path.display())
            }
            Self::NoHeader => write!(
                f,
                "there is no .hdr file beside it, so it was read as RAW, with no size of cell and no place"
            ),
            Self::UnreadBytes { bytes } => write!(
                f,
                "it is {bytes} bytes longer than its .hdr file says; check the size and the bits there"
            ),
            Self::NotHeights(path) => {
                write!(f, "by its name, {} does not hold heights", path.display())
            }
            Self::NamedTiles { share_edges, rows_run_north } => write!(
                f,
                "the tiles lie as their names say, with y counting {}, and {} their edges",
                if *rows_run_north { "north" } else { "south" },
                if *share_edges { "share" } else { "do not share" },
            ),
            Self::Resampled { files } => {
                write!(
                    f,
                    "{files} of the files lay on other grids, and were resampled to the finest"
                )
            }
            Self::DoubtfulMapbox { lowest_m } => write!(
                f,
                "as Mapbox heights it goes down to {lowest_m:.0} m, which is doubtful; if it is from Japan's GSI, give --encoding gsi"
            ),
            Self::Lossy => write!(f, "it is a lossy image, so its heights are blurred"),
            Self::Depths => write!(f, "its numbers are depths, as it says (--height-unit)"),
            Self::Flooded { samples } => write!(f, "{samples} missing samples lie under the sea"),
            Self::MayBeSea => write!(
                f,
                "its missing samples border on low land; if they are the sea, give --missing sea"
            ),
            Self::DrapePlaced => write!(f, "the drape lies where its coordinates say"),
            Self::DrapeMisplaced(reason) => {
                write!(f, "the drape was stretched over the imported area, since {reason}")
            }
            Self::WebTile { zoom, x, y } => {
                write!(f, "by its name, it is tile {zoom}/{x}/{y} of a web map (--cell)")
            }
            Self::Flipped => write!(f, "it was stored mirrored, and now has north at the top"),
            Self::Cell { metres } => {
                write!(f, "cells of {metres} m, since it gives no size (--cell)")
            }
            Self::Relief { top_code, metres } => write!(
                f,
                "0 to {top_code} is 0 m to {metres} m, since it gives no unit (--min, --max)"
            ),
            Self::HeightUnit { metres, offset_m } => {
                // Five digits that count, however small the unit.
                let metres = format!("{metres:.4e}").parse().unwrap_or(*metres);
                let offset_m = rounded(*offset_m, 3);
                write!(f, "each unit of height is {metres} m, from {offset_m} m, as it says")
            }
            Self::SmallMetres => {
                write!(f, "its heights are metres, though all lie from 0 to 1 (--min, --max)")
            }
            Self::MetresOnAMapInFeet => write!(
                f,
                "its heights are metres, though its map is in feet (--height-unit 0.3048)"
            ),
            Self::UnknownUnit(name) => write!(
                f,
                "its unit of height, {name:?}, is not known and was taken for metres; --height-unit sets it"
            ),
            Self::Covered(path) => {
                write!(f, "{} was not used: the files before it cover it", path.display())
            }
            Self::Nodata(value) => write!(f, "{value} marks a missing sample (--nodata)"),
            Self::Filled { samples } => {
                write!(f, "{samples} missing samples follow their surroundings (--missing)")
            }
            Self::Terraces => {
                write!(f, "8-bit steps are smooth slopes, moved by under half a step")
            }
            Self::DrapeStretched => write!(f, "the drape covers exactly the imported area"),
            Self::RangeUnused => {
                write!(f, "--min and --max were not used: the heights are already metres")
            }
            Self::FlagUnused(flag) => {
                write!(f, "{flag} was not used: it does not apply to this format")
            }
            Self::Clamped { samples } => write!(
                f,
                "{samples} samples lay past the ground's limits of -32768 m and 32768 m, and were clamped; see --nodata, --min and --max"
            ),
        }
    }
}
