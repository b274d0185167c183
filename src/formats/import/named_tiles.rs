//! Joins the tiles that terrain tools write with names such as `land_x0_y0.png`.
//!
//! Such tiles have no unit, so they are joined as stored numbers and then get one scale. The names
//! leave two things open: whether y counts south or north, and whether neighbours repeat their
//! common edge. Both are settled by comparing the samples along the seams.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::error::ImportError;
use super::note::Note;
use super::read::StoredGrid;
use crate::formats::grid::{Grid, GridSize, mean};

/// y counts north only if the steps across the seams are then less than this share of what they
/// would be otherwise.
const NORTHWARD_STEP: f64 = 0.5;
/// Tiles share their edges if the steps across the seams are less than this share of those within.
const SHARED_EDGE_STEP: f64 = 0.25;

/// A tile's place in the set, as its name gives it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TileIndex {
    x: usize,
    y: usize,
}

type Tiles<'a> = HashMap<TileIndex, &'a Grid>;

/// Makes one file of `files`, if there are several, and each has a tile's name and no other place.
pub fn join_if_named(
    files: &mut Vec<(PathBuf, StoredGrid)>,
    notes: &mut Vec<Note>,
) -> Result<(), ImportError> {
    let index_of = |(path, stored): &(PathBuf, StoredGrid)| {
        if stored.metadata.placement.is_none() { index_in_name(path) } else { None }
    };
    let Some(indices) = files.iter().map(index_of).collect::<Option<Vec<_>>>() else {
        return Ok(());
    };
    let [(_, first), _, ..] = &files[..] else { return Ok(()) };
    let mut tiles = Tiles::new();
    for ((path, stored), &index) in files.iter().zip(&indices) {
        let refuse = |reason| Err(ImportError::Join { path: path.clone(), reason });
        if stored.grid.size != first.grid.size || stored.kind != first.kind {
            return refuse("tiles that are placed by their names must have one size and one depth");
        }
        if tiles.insert(index, &stored.grid).is_some() {
            return refuse("another file's name gives the same x and y");
        }
    }
    let has_neighbour = |&TileIndex { x, y }: &TileIndex| {
        let around = [(x + 1, y), (x.wrapping_sub(1), y), (x, y + 1), (x, y.wrapping_sub(1))];
        around.into_iter().any(|(x, y)| tiles.contains_key(&TileIndex { x, y }))
    };
    if let Some(alone) = indices.iter().position(|index| !has_neighbour(index)) {
        let reason = "by its name, it does not lie next to any of them";
        return Err(ImportError::Join { path: files[alone].0.clone(), reason });
    }

    let joined = join(&tiles, first.grid.size, notes)?;
    files.truncate(1);
    files[0].1.grid = joined;
    Ok(())
}

/// The numbers in `land_x2_y0`, `Land-Y00-X02` or `land_x2y0`.
fn index_in_name(path: &Path) -> Option<TileIndex> {
    let name = path.file_stem()?.to_string_lossy().to_ascii_lowercase();
    let number_after = |letter: char| {
        name.rmatch_indices(letter).find_map(|(at, _)| {
            let is_inside_a_word = name[..at].ends_with(char::is_alphabetic);
            let digits = name[at + 1..].split(|c: char| !c.is_ascii_digit()).next()?;
            if is_inside_a_word { None } else { digits.parse::<u16>().ok() }
        })
    };
    Some(TileIndex { x: number_after('x')?.into(), y: number_after('y')?.into() })
}

fn join(tiles: &Tiles, tile: GridSize, notes: &mut Vec<Note>) -> Result<Grid, ImportError> {
    let seams = Seams::measure(tiles, tile);
    let rows_run_north = seams.if_y_counts_north < NORTHWARD_STEP * seams.if_y_counts_south;
    let across_rows =
        if rows_run_north { seams.if_y_counts_north } else { seams.if_y_counts_south };
    let across_seams = across_rows.max(seams.across_columns);
    // Level tiles have no steps to compare. There an odd side, such as 2ⁿ + 1, suggests sharing.
    let share_edges = tile.columns.min(tile.rows) > 1
        && if seams.within_tiles > 0.0 {
            across_seams < SHARED_EDGE_STEP * seams.within_tiles
        } else {
            across_seams == 0.0 && !tile.columns.is_multiple_of(2)
        };
    notes.push(Note::NamedTiles { share_edges, rows_run_north });

    let overlap = usize::from(share_edges);
    let pitch = GridSize::new(tile.columns - overlap, tile.rows - overlap);
    let range = |of: fn(&TileIndex) -> usize| {
        let all = || tiles.keys().map(of);
        (all().min().unwrap_or(0), all().max().unwrap_or(0))
    };
    let ((least_x, most_x), (least_y, most_y)) = (range(|index| index.x), range(|index| index.y));
    let size = GridSize::new(
        (most_x - least_x) * pitch.columns + tile.columns,
        (most_y - least_y) * pitch.rows + tile.rows,
    );
    let mut joined = Grid::filled(size, f32::NAN)?;
    // A fixed order makes the result the same each time, where shared edges differ slightly.
    let mut in_order: Vec<_> = tiles.iter().collect();
    in_order.sort_by_key(|(index, _)| (index.y, index.x));
    for (index, grid) in in_order {
        let down = if rows_run_north { most_y - index.y } else { index.y - least_y };
        let (left, top) = ((index.x - least_x) * pitch.columns, down * pitch.rows);
        for (row, values) in grid.values.chunks(tile.columns).enumerate() {
            let start = (top + row) * size.columns + left;
            joined.values[start..start + tile.columns].copy_from_slice(values);
        }
    }
    Ok(joined)
}

/// Mean differences between samples that would be neighbours, or 0 where there are none.
struct Seams {
    across_columns: f64,
    if_y_counts_south: f64,
    if_y_counts_north: f64,
    /// From each edge that has a neighbour to the next line in, for comparison.
    within_tiles: f64,
}

impl Seams {
    fn measure(tiles: &Tiles, tile: GridSize) -> Self {
        let (last_column, last_row) = (tile.columns - 1, tile.rows - 1);
        let [mut across_columns, mut south, mut north, mut within] = [(); 4].map(|()| Vec::new());
        for (&TileIndex { x, y }, grid) in tiles {
            if let Some(next) = tiles.get(&TileIndex { x: x + 1, y }) {
                for row in 0..tile.rows {
                    let edge = grid.at(last_column, row);
                    across_columns.push(edge - next.at(0, row));
                    within.push(edge - grid.at(last_column.saturating_sub(1), row));
                }
            }
            if let Some(next) = tiles.get(&TileIndex { x, y: y + 1 }) {
                for column in 0..tile.columns {
                    let edge = grid.at(column, last_row);
                    south.push(edge - next.at(column, 0));
                    north.push(grid.at(column, 0) - next.at(column, last_row));
                    within.push(edge - grid.at(column, last_row.saturating_sub(1)));
                }
            }
        }
        let mean_size = |differences: Vec<f32>| {
            mean(differences.into_iter().filter(|d| d.is_finite()).map(|d| d.abs().into()))
        };
        Self {
            across_columns: mean_size(across_columns),
            if_y_counts_south: mean_size(south),
            if_y_counts_north: mean_size(north),
            within_tiles: mean_size(within),
        }
    }
}
