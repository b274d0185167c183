//! What an import made, and what it had to assume.

use std::fmt;

use glam::DVec2;

use super::note::Note;
use crate::formats::grid::{GridSize, Span, rounded};

#[derive(Clone, Debug, PartialEq)]
pub struct ImportReport {
    /// Each kind of file that was read, such as "16-bit grey PNG".
    pub formats: Vec<String>,
    pub files: usize,
    pub size: GridSize,
    pub cell_m: DVec2,
    pub heights_m: Span,
    pub sea_level_m: Option<f64>,
    pub notes: Vec<Note>,
}

impl ImportReport {
    /// The notes that suggest the result is not what was wanted. They are not displayed with the rest.
    pub fn warnings(&self) -> impl Iterator<Item = &Note> {
        self.notes.iter().filter(|note| note.is_warning())
    }
}

impl fmt::Display for ImportReport {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { size, cell_m, heights_m, .. } = self;
        let extent_m = size.last_sample() * cell_m;
        let joined =
            if self.files > 1 { format!(", {} files joined", self.files) } else { "".into() };
        writeln!(f, "format:  {}{joined}", self.formats.join("; "))?;
        writeln!(f, "samples: {size}")?;
        writeln!(f, "cell:    {} m east, {} m south", rounded(cell_m.x, 4), rounded(cell_m.y, 4))?;
        writeln!(f, "size:    {} m by {} m", rounded(extent_m.x, 1), rounded(extent_m.y, 1))?;
        writeln!(
            f,
            "heights: {} m to {} m",
            rounded(heights_m.low, 2),
            rounded(heights_m.high, 2)
        )?;
        match self.sea_level_m {
            Some(level_m) => write!(f, "sea:     at {level_m} m")?,
            None => write!(f, "sea:     none, so that low land stays dry (--sea M adds one)")?,
        }
        let mut assumed = self.notes.iter().filter(|note| !note.is_warning());
        assumed.try_for_each(|note| write!(f, "\nassumed: {note}"))
    }
}
