//! What the open stroke has done to each cell.
//!
//! Rounding every dab to the layer's step would lose a weak brush altogether, and leave a cliff at
//! a stronger one's rim. So a stroke's change adds up from zero as an `f32`, and the tiles hold
//! what they would without the stroke plus that change, rounded. This buffer keeps the change and
//! the codes it has added, and never the ground it began on. Footprints and erosion may therefore
//! write the same cells meanwhile, and undoing the stroke leaves their work in place.

use std::collections::BTreeMap;

use super::archive::Difference;
use crate::terrain::Canvas;
use crate::world::{Cell, CellRect, Layer, Material, Patch};

/// Small, so that a small brush clears little memory.
const PAGE_SIDE: usize = 64;
/// 64 MB. Beyond it, the pages that the stroke left longest ago go into the history.
const MOST_PAGES: usize = 2048;
const PAGES_KEPT: usize = MOST_PAGES * 3 / 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Plane {
    pub layer: Layer,
    pub index: usize,
}

impl Plane {
    pub const GROUND: Self = Self { layer: Layer::Ground, index: 0 };

    pub const fn paint(material: Material) -> Self {
        Self { layer: Layer::Paint, index: material as usize }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PageKey {
    plane: Plane,
    z: i64,
    x: i64,
}

impl PageKey {
    fn over(plane: Plane, cell: Cell) -> Self {
        let side = PAGE_SIDE as i64;
        Self { plane, z: cell.z.div_euclid(side), x: cell.x.div_euclid(side) }
    }

    fn cells(self) -> CellRect {
        let side = PAGE_SIDE as i64;
        CellRect::sized(Cell::new(self.x * side, self.z * side), PAGE_SIDE, PAGE_SIDE)
    }

    /// The pages under a rectangle, each with its part of it.
    fn under(plane: Plane, rect: CellRect) -> impl Iterator<Item = (Self, CellRect)> {
        let span = |min: i64, end: i64| {
            min.div_euclid(PAGE_SIDE as i64)..=(end - 1).div_euclid(PAGE_SIDE as i64)
        };
        span(rect.min.z, rect.end.z)
            .flat_map(move |z| span(rect.min.x, rect.end.x).map(move |x| Self { plane, z, x }))
            .filter_map(move |key| Some((key, key.cells().overlap(rect)?)))
    }
}

struct Page {
    change: Vec<f32>,
    added: Vec<i32>,
    /// The buffer's `age` when the page was last written.
    age: u64,
}

#[derive(Default)]
pub struct StrokeBuffer {
    pages: BTreeMap<PageKey, Page>,
    age: u64,
}

impl StrokeBuffer {
    /// Splits what the tiles hold into the stroke's change and what lies under it.
    pub fn canvas(&self, plane: Plane, live: &Patch) -> Canvas {
        let (rect, codes, step) = (live.rect, live.plane(plane.index), plane.layer.step() as f32);
        let mut base: Vec<f32> = codes.iter().map(|&code| code as f32 * step).collect();
        let mut change = vec![0.0; rect.area()];
        for (key, part) in PageKey::under(plane, rect) {
            let Some(page) = self.pages.get(&key) else { continue };
            for start in part.row_starts() {
                let (to, from) = (row(rect, start, part), row(key.cells(), start, part));
                change[to.clone()].copy_from_slice(&page.change[from.clone()]);
                let under = codes[to.clone()].iter().zip(&page.added[from]);
                for (base, (code, added)) in base[to].iter_mut().zip(under) {
                    *base = (code - added) as f32 * step;
                }
            }
        }
        Canvas { rect, plane: plane.index, base, change }
    }

    /// What the stroke has added to one cell.
    pub fn change_at(&self, plane: Plane, cell: Cell) -> f32 {
        let key = PageKey::over(plane, cell);
        self.pages.get(&key).map_or(0.0, |page| page.change[key.cells().index_of(cell)])
    }

    /// The codes that it has added to the ground, and those that it has taken away.
    pub fn moved_codes(&self) -> i64 {
        let ground = self.pages.iter().filter(|(key, _)| key.plane == Plane::GROUND);
        ground.flat_map(|(_, page)| &page.added).map(|&code| i64::from(code).abs()).sum()
    }

    /// Takes the stroke's new change over `live`'s rectangle, and brings `live` up to date with it.
    /// Returns whether that changed any code.
    pub fn enter(&mut self, plane: Plane, change: &[f32], quantum: i32, live: &mut Patch) -> bool {
        let mut has_changed = false;
        let (rect, codes) = (live.rect, live.plane_mut(plane.index));
        let limits = plane.layer.codes();
        let (lowest, highest) = (*limits.start(), limits.end() / quantum * quantum);
        let quanta_per_unit = (1.0 / (plane.layer.step() * f64::from(quantum))) as f32;
        for (key, part) in PageKey::under(plane, rect) {
            let is_touched = |start| change[row(rect, start, part)].iter().any(|&new| new != 0.0);
            if !self.pages.contains_key(&key) && !part.row_starts().any(is_touched) {
                continue;
            }
            let page = self.pages.entry(key).or_insert_with(|| Page {
                change: vec![0.0; PAGE_SIDE * PAGE_SIDE],
                added: vec![0; PAGE_SIDE * PAGE_SIDE],
                age: 0,
            });
            page.age = self.age;
            for start in part.row_starts() {
                let (from, to) = (row(rect, start, part), row(key.cells(), start, part));
                page.change[to.clone()].copy_from_slice(&change[from.clone()]);
                let cells = codes[from.clone()].iter_mut().zip(&mut page.added[to]);
                for ((code, added), &new) in cells.zip(&change[from]) {
                    let base = code.wrapping_sub(*added);
                    let rounded = nearest(new * quanta_per_unit).wrapping_mul(quantum);
                    let limited = base.wrapping_add(rounded).max(lowest).min(highest);
                    has_changed |= limited != *code;
                    (*code, *added) = (limited, limited.wrapping_sub(base));
                }
            }
        }
        has_changed
    }

    /// Adds `more`, which is given each cell and its value, to one plane of the stroke and of `live`.
    /// Returns whether that changed any code.
    pub fn add(&mut self, plane: Plane, live: &mut Patch, more: impl Fn(Cell, f32) -> f32) -> bool {
        let mut canvas = self.canvas(plane, live);
        for ((cell, base), change) in live.rect.cells().zip(&canvas.base).zip(&mut canvas.change) {
            *change += more(cell, base + *change);
        }
        self.enter(plane, &canvas.change, 1, live)
    }

    /// Moves each material's weight toward its `goal`, by each cell's `share` of the way.
    pub fn paint_toward(
        &mut self,
        paint: &mut Patch,
        goal: impl Fn(Material) -> f32,
        share: impl Fn(Cell) -> f32,
    ) {
        for material in Material::ALL {
            let goal = goal(material);
            self.add(Plane::paint(material), paint, |cell, weight| (goal - weight) * share(cell));
        }
        self.limit_paint(paint);
    }

    /// Keeps the weights of `paint` from adding up to more than 1 where the stroke has changed them.
    ///
    /// Each plane is rounded by itself, so their sum can be a code or two over. The excess is taken
    /// from the planes that were rounded up the most.
    pub fn limit_paint(&mut self, paint: &mut Patch) {
        let (area, full) = (paint.rect.area(), *Layer::Paint.codes().end());
        let planes = 0..Layer::Paint.planes();
        for (at, cell) in paint.rect.cells().enumerate() {
            let sum: i32 = planes.clone().map(|index| paint.codes[index * area + at]).sum();
            if sum <= full {
                continue;
            }
            let key = |index| PageKey::over(Plane { layer: Layer::Paint, index }, cell);
            let in_page = key(0).cells().index_of(cell);
            for _ in full..sum {
                let rounding = |index: usize| {
                    let page = self.pages.get(&key(index))?;
                    let (added, change) = (page.added[in_page], page.change[in_page]);
                    let can_give = change != 0.0 && paint.codes[index * area + at] > 0;
                    can_give.then_some((added as f32 - change * full as f32, index))
                };
                let most = planes.clone().filter_map(rounding).max_by(|a, b| a.0.total_cmp(&b.0));
                let Some((_, index)) = most else { break };
                paint.codes[index * area + at] -= 1;
                self.pages.entry(key(index)).and_modify(|page| page.added[in_page] -= 1);
            }
        }
    }

    /// Call it after each batch. If there are too many pages, it gives up those written longest ago.
    /// The pages of that batch are kept, however many they are.
    pub fn take_oldest(&mut self) -> Vec<Difference> {
        self.age += 1;
        if self.pages.len() <= MOST_PAGES {
            return Vec::new();
        }
        let mut ages: Vec<_> = self.pages.values().map(|page| page.age).collect();
        let kept_from = *ages.select_nth_unstable(self.pages.len() - PAGES_KEPT).1;
        self.take_before(kept_from)
    }

    pub fn take_all(&mut self) -> Vec<Difference> {
        self.take_before(u64::MAX)
    }

    /// The planes of one square of a layer make one difference, so that they are undone together.
    fn take_before(&mut self, age: u64) -> Vec<Difference> {
        let mut squares = BTreeMap::new();
        for (key, page) in self.pages.extract_if(.., |_, page| page.age < age) {
            if page.added.iter().all(|&code| code == 0) {
                continue;
            }
            let Plane { layer, index } = key.plane;
            let blank = || Difference { layer, added: Patch::zeroed(layer, key.cells()) };
            let square = squares.entry((layer, key.z, key.x)).or_insert_with(blank);
            square.added.plane_mut(index).copy_from_slice(&page.added);
        }
        squares.into_values().collect()
    }
}

/// Where the row of `part` that begins at `start` lies among the cells of `whole`.
fn row(whole: CellRect, start: Cell, part: CellRect) -> std::ops::Range<usize> {
    let first = whole.index_of(start);
    first..first + part.width()
}

/// Rounds alike on both sides of zero, without the library call that `round` can be.
fn nearest(value: f32) -> i32 {
    (value + 0.499_999_97_f32.copysign(value)) as i32
}
