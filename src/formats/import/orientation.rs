//! Turns and mirrors a grid so that its rows run east and its later rows lie south.

use glam::DVec2;

use super::heightfield::Heightfield;
use super::note::Note;
use crate::formats::grid::SizeError;

/// A step that strays from an axis by less than this share of its length lies along it. The sine
/// of a right angle in floating point leaves as much.
const ROUNDING: f64 = 1e-9;

/// No sample is interpolated, so a grid that is turned by some other angle stays up to 45° askew.
pub fn north_up(field: &mut Heightfield, notes: &mut Vec<Note>) -> Result<(), SizeError> {
    let Heightfield { heights, map: Some(map), .. } = field else { return Ok(()) };
    let is_on_its_side = map.column_step[1].abs() > map.column_step[0].abs();
    if is_on_its_side {
        *heights = heights.transposed()?;
        std::mem::swap(&mut map.column_step, &mut map.row_step);
    }
    let last = heights.size.last_sample();
    let (runs_west, runs_north) = (map.column_step[0] < 0.0, map.row_step[1] > 0.0);
    if runs_west {
        heights.flip_columns();
        *map = map.starting_at(last * DVec2::X).with_steps_scaled(DVec2::new(-1.0, 1.0));
    }
    if runs_north {
        heights.flip_rows();
        *map = map.starting_at(last * DVec2::Y).with_steps_scaled(DVec2::new(1.0, -1.0));
    }
    if is_on_its_side {
        notes.push(Note::Turned);
    } else if runs_west || runs_north {
        notes.push(Note::Flipped);
    }

    let ([east, drift_north], [drift_east, north]) = (map.column_step, map.row_step);
    if drift_north.abs() <= ROUNDING * east && drift_east.abs() <= ROUNDING * -north {
        (map.column_step, map.row_step) = ([east, 0.0], [0.0, north]);
    } else {
        notes.push(Note::Askew { degrees: drift_north.atan2(east).to_degrees().rem_euclid(360.0) });
    }
    Ok(())
}
