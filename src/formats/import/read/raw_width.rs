//! Finds the width of a file with no header, from the fact that terrain is smooth.
//!
//! Only at the right width does each row's rise and fall, with the jump at its end, repeat in the
//! next. So each width that divides the number of samples is scored by how well the steps along
//! the file match the steps one width later.

use crate::formats::grid::mean;
use crate::formats::import::nodata;
use crate::world::raster::RasterSpec;

const NARROWEST: usize = 8;

/// A width at which the rows repeat, and how far from exactly.
struct Fit {
    width: usize,
    mismatch: f64,
}

/// The number of samples in a row, if the data settles it or they make a square.
pub fn find_width(values: &[f32], nodata: Option<f64>) -> Option<usize> {
    /// A mismatch this much smaller than at a wrong width is as good as none.
    const ROUNDING: f64 = 1e-3;
    /// A width fits if its mismatch is under this share of that at three samples more or fewer.
    const FITTING: f64 = 0.85;
    /// Widths whose mismatch is within this factor of the least are equally good.
    const TIED: f64 = 1.3;
    let count = values.len();
    let nodata = nodata.map(|value| value as f32);
    let fit = |width: usize| {
        let at = |lag| mismatch(values, lag, width + 3, nodata);
        let (here, near, far) =
            (at(width), at(width - 1).min(at(width + 1)), at(width - 3).min(at(width + 3)));
        if here <= near && here < FITTING * far {
            Some(Fit { width, mismatch: here + ROUNDING * far })
        } else {
            None
        }
    };
    let widths = NARROWEST..=(count / NARROWEST).min(RasterSpec::LONGEST_SIDE as usize);
    let fits: Vec<_> =
        widths.filter(|&width| count.is_multiple_of(width)).filter_map(fit).collect();
    let square = Some(count.isqrt()).filter(|&side| side > 1 && side * side == count);
    // Every multiple of the width fits too, and on a plain ramp it fits as well.
    let least = fits.iter().map(|fit| fit.mismatch).fold(f64::INFINITY, f64::min);
    let best: Vec<usize> =
        fits.iter().filter(|fit| fit.mismatch <= TIED * least).map(|fit| fit.width).collect();
    match square {
        Some(side) if best.is_empty() || best.contains(&side) => Some(side),
        _ => best.first().copied(),
    }
}

/// The length at which the rows really repeat, if that is plainly not `width`. A file with a header
/// of its own has such rows, since its length is then no multiple of theirs.
pub fn other_row_length(values: &[f32], width: usize, nodata: Option<f64>) -> Option<usize> {
    const LONGEST: usize = 8200;
    const RUN: usize = 4096;
    let nodata = nodata.map(|value| value as f32);
    let longest = LONGEST.min(values.len() / NARROWEST).max(width);
    // Every length is tried roughly, on one run from the middle, and the best of them in full.
    let excerpt = &values[values.len() / 2..];
    let steps: Vec<f32> = excerpt.windows(2).take(RUN + longest).map(|p| p[1] - p[0]).collect();
    let run = &steps[..steps.len().checked_sub(longest)?];
    let rough_mismatch = |lag: usize| -> f32 {
        run.iter().zip(&steps[lag..]).map(|(here, later)| (later - here).abs()).sum()
    };
    // A ridge that runs aslant repeats a few samples to one side of the true width.
    let is_unrelated = |lag: &usize| (4..width - 3).contains(&(lag % width));
    let scored = (NARROWEST..=longest).map(|lag| (rough_mismatch(lag), lag));
    let (_, best) = scored.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let at = |lag| mismatch(values, lag, longest, nodata);
    if is_unrelated(&best) && at(best) < 0.5 * at(width) { Some(best) } else { None }
}

/// The mean square difference between each step along the file and the step `lag` samples on.
fn mismatch(values: &[f32], lag: usize, longest_lag: usize, nodata: Option<f32>) -> f64 {
    const RUNS: usize = 16;
    let height = |index: usize| match values[index] {
        value if Some(value) == nodata || value < 0.0 && nodata::is_marker(value) => f64::NAN,
        value => f64::from(value),
    };
    let step = |index: usize| height(index + 1) - height(index);
    let usable = values.len() - longest_lag - 1;
    let (spacing, run) = (usable.div_ceil(RUNS), longest_lag.clamp(4096, 32_768));
    let indices =
        (0..usable).step_by(spacing).flat_map(|start| start..usable.min(start + run.min(spacing)));
    mean(
        indices
            .map(|index| (step(index + lag) - step(index)).powi(2))
            .filter(|square| square.is_finite()),
    )
}
