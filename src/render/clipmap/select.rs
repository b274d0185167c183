//! Chooses the blocks that a frame draws.

use glam::{DVec2, FloatExt, Vec2, Vec3, Vec3Swizzles, Vec4Swizzles};

use super::block::{
    BAKED_WATER_M, BLOCK_CELLS, CLOSE_UP_M, ClipmapBlock, Instance, MESHED_DEPTH_M, OPAQUE_M,
    PARALLAX_M, STEEP_FAR_M, STEEP_FROM, UNGRAINED_M,
};
use super::horizon::{Horizon, Sweep};
use super::rings::{Rings, spacing_m};
use crate::game::{DetailMode, Scene};
use crate::profile::scope;
use crate::render::Preset;
use crate::render::view::View;
use crate::render::windows::{Heights, Span, Stack, Windows};
use crate::terrain::{Cover, GENTLEST_ROCK, LEDGE_DEPTH_M};
use crate::world::{CellRect, Layer, Material, Place, Source};

/// How far the detail layer's top level, which lifts the mesh, spreads a mark.
const MARK_SPREAD_M: f32 = 0.5;
/// No surf shows where the sea is deeper than this.
const OFFSHORE_M: f32 = 2.0;
/// With this share of a place, a material hides the others.
const NEARLY_ALL: f32 = 0.8;
/// Further off than this, the textures depend on where the anchor is.
const ANCHORLESS_M: f64 = 100.0;

pub struct Clipmap {
    pub blocks: Vec<ClipmapBlock>,
    rings: Rings,
    horizon: Horizon,
}

#[derive(Clone, Copy)]
struct Node {
    ring: i32,
    /// From the anchor.
    corner: DVec2,
}

impl Node {
    fn side_m(self) -> f64 {
        f64::from(BLOCK_CELLS) * spacing_m(self.ring)
    }
}

impl Clipmap {
    pub fn new(source: &Source) -> Self {
        Self { blocks: Vec::new(), rings: Rings::new(source), horizon: Horizon::new() }
    }

    pub fn select(
        &mut self,
        scene: &Scene,
        view: &View,
        preset: &Preset,
        windows: &Windows,
        heights: &Heights,
    ) {
        scope!("select blocks");
        let place = Place::under(view.eye);
        self.rings.fit(view, preset, windows.ground.stack.focus);
        self.blocks.clear();
        self.horizon.clear();

        let rows = view.clip_from_eye.transpose();
        let waves_m: f32 = scene.shockwaves.iter().map(|wave| wave.crest().height_m).sum();
        let mut all = windows
            .ground
            .stack
            .span_in_view(place)
            .union(Span::of(view.sea_level_m.max(-33_000.0)))
            .grown(2.0);
        all.high += windows.water.stack.span_in_view(place).high + waves_m;
        let mut traversal = Traversal {
            clipmap: self,
            view,
            windows,
            heights,
            is_rich: preset.is_rich,
            eye: place - view.anchor,
            sides: [
                rows.w_axis + rows.x_axis,
                rows.w_axis - rows.x_axis,
                rows.w_axis + rows.y_axis,
                rows.w_axis - rows.y_axis,
            ]
            .map(|plane| plane.xyz()),
            all,
            waves_m,
            edge_on_px: preset.edge_on_px,
            culls_hidden: preset.culls_hidden && !view.is_underground,
        };
        // The four blocks of a vast ring that meet nearest the eye hold everything in view.
        let mut root = Node { ring: 15, corner: DVec2::ZERO };
        let half_m = root.side_m() / 2.0;
        root.corner =
            (place + DVec2::splat(-half_m / 2.0)).on_grid(half_m).0.place(half_m) - view.anchor;
        traversal.split(root);
    }
}

/// The ground at a block's vertices.
struct BlockGround {
    heights: Span,
    steepest: f32,
}

/// What may lie on a block, near enough to the eye to show.
struct Contents {
    is_marked: bool,
    is_painted: bool,
    has_ledges: bool,
    /// At its deepest.
    water_m: f32,
}

struct Traversal<'a> {
    clipmap: &'a mut Clipmap,
    view: &'a View,
    windows: &'a Windows,
    heights: &'a Heights<'a>,
    is_rich: bool,
    /// From the anchor.
    eye: DVec2,
    /// The inward normals of the frustum's sides.
    sides: [Vec3; 4],
    /// Bounds on every height in view.
    all: Span,
    waves_m: f32,
    culls_hidden: bool,
    edge_on_px: f64,
}

impl Traversal<'_> {
    fn split(&mut self, node: Node) {
        let half_m = node.side_m() / 2.0;
        let nearest = self.eye.cmpge(node.corner + half_m).bitmask();
        for quarter in (0..4).map(|i| i ^ nearest) {
            self.visit(Node {
                ring: node.ring - 1,
                corner: node.corner
                    + half_m * DVec2::new((quarter & 1).into(), (quarter >> 1).into()),
            });
        }
    }

    fn visit(&mut self, node: Node) {
        let across_m = self.eye.distance(self.eye.clamp(node.corner, node.corner + node.side_m()));
        if across_m > self.view.reach_m || !self.is_in_frustum(node, self.all, LEDGE_DEPTH_M) {
            return;
        }
        let rings = &self.clipmap.rings;
        let lofted_m = (across_m * across_m + self.view.lofted_m * self.view.lofted_m).sqrt();
        if node.ring > rings.coarsest
            || (node.ring > rings.finest && lofted_m < rings.radius_m(node.ring - 1))
        {
            self.split(node);
        } else {
            self.add(node, across_m);
        }
    }

    fn add(&mut self, node: Node, across_m: f64) {
        let view = self.view;
        let BlockGround { heights: ground, steepest } = self.ground_of(node);
        let [min, max] = self.corners(node, 0.0);
        let far_m = f64::from(min.abs().max(max.abs()).length());
        let distance_m =
            across_m.hypot(view.eye.y - view.eye.y.clamp(ground.low.into(), ground.high.into()));
        let is_fine = if self.is_rich {
            node.ring <= 0
                && far_m.hypot(view.lofted_m) < self.clipmap.rings.morph_m(0)[0]
                && distance_m < ANCHORLESS_M
        } else {
            distance_m < CLOSE_UP_M.into() && self.windows.ground.stack.focus.finest == 0
        };
        let Contents { is_marked, is_painted, has_ledges, water_m } =
            self.contents_of(node, across_m, distance_m, is_fine);

        let ledge_m = if has_ledges { LEDGE_DEPTH_M / 2.0 } else { 0.0 };
        let lift_m = if is_marked || is_fine { view.detail_span.magnitude() } else { 0.0 };
        let mut drawn = ground.grown(ledge_m + lift_m);
        drawn.high = drawn.high.max(view.sea_level_m) + water_m + self.waves_m;
        if !self.is_in_frustum(node, drawn, ledge_m)
            || self.is_hidden(node, drawn, ledge_m, water_m > 0.0)
        {
            return;
        }

        let is_plain = !(is_marked || is_painted || has_ledges);
        let is_deep = ground.high < view.sea_level_m - 1.0 && !view.is_submerged;
        let is_thin = self.height_px(ground, [across_m, far_m]) < self.edge_on_px;
        let eye_y = view.eye.y as f32;
        let rise_m = (ground.high - eye_y).max(eye_y - ground.low);
        let furthest_m = (far_m as f32).hypot(rise_m);
        let is_even = !self.is_rich
            && is_fine
            && !is_painted
            && node.ring <= 0
            && distance_m > UNGRAINED_M[0].into()
            && furthest_m < UNGRAINED_M[1]
            && self.is_one_material(node);
        let steep_from =
            STEEP_FROM[0].lerp(STEEP_FROM[1], (distance_m as f32 / STEEP_FAR_M).min(1.0));
        let spacing_m = spacing_m(node.ring) as f32;
        let morph_m = DVec2::from(self.clipmap.rings.morph_m(node.ring)).as_vec2();
        let has_sea = ground.low < view.sea_level_m + spacing_m / 8.0;
        self.clipmap.blocks.push(ClipmapBlock {
            instance: Instance { corner: node.corner.as_vec2(), spacing_m, morph_m },
            shows_ground: view.is_submerged || ground.high > view.sea_level_m - OPAQUE_M - 0.5,
            nearest_m: distance_m as f32,
            furthest_m,
            is_fine,
            is_steep: steepest > steep_from,
            is_even,
            is_edge_on: is_plain && (is_deep || is_thin),
            is_marked,
            is_painted,
            has_ledges,
            has_sea,
            is_offshore: ground.high < view.sea_level_m - OFFSHORE_M && !view.is_submerged,
            has_water: water_m > 0.0,
            // A block of sea keeps the water layer even if no cell is wet, so that the change to the
            // plain sea's shader falls well away from a river's mouth, where the two agree.
            shows_water: water_m > 0.0
                && (has_sea || self.is_wet(node, [distance_m, f64::from(furthest_m + water_m)])),
        });
    }

    /// Whether a pixel of the block can find water, at any level that is drawn between these distances.
    fn is_wet(&self, node: Node, distances_m: [f64; 2]) -> bool {
        let (water, half_m) = (&self.windows.water, DVec2::splat(node.side_m() / 2.0));
        let centre = self.view.anchor + (node.corner + half_m);
        let [finest, coarsest] = distances_m.map(|m| water.stack.focus.level_at(m));
        (finest..=coarsest).any(|level| {
            let cells = CellRect::around(centre, half_m, Layer::Water.cell_m(level));
            water.is_wet_in(level, cells.grown(1))
        })
    }

    /// The block's nearest point is `across_m` away on the map, and `distance_m` away in space.
    fn contents_of(&self, node: Node, across_m: f64, distance_m: f64, is_fine: bool) -> Contents {
        let (view, windows, half_m) = (self.view, self.windows, node.side_m() / 2.0);
        let centre = view.anchor + (node.corner + half_m);
        let on_block = |stack: &Stack, least_level: u8, margin_m: f32| {
            if stack.is_bare() || across_m > stack.focus.reach_m {
                return Span::ZERO;
            }
            let level = stack.focus.level_at(distance_m).max(least_level);
            stack.span(level, centre, half_m + f64::from(margin_m))
        };
        // Fine blocks are all lifted, marked or not.
        let spread_m = if is_fine { 0.0 } else { MARK_SPREAD_M };
        let shift_m = spread_m + (8.0 * view.detail_span.magnitude()).min(PARALLAX_M);
        let is_painted = on_block(&windows.paint.stack, 0, 1.0).high > 0.0
            || on_block(&windows.plants.stack, 0, 4.0).magnitude() > 0.0;
        let cells = CellRect::around(centre, DVec2::splat(half_m), spacing_m(0)).grown(2);
        let water_m = on_block(&windows.water.stack, 0, 1.0 + half_m as f32 / 2.0).high;
        let is_baked =
            !self.is_rich && distance_m > BAKED_WATER_M[1].into() && water_m < MESHED_DEPTH_M[0];
        Contents {
            is_marked: view.detail != DetailMode::Off
                && distance_m < view.detail_m
                && on_block(&windows.detail.stack, 2, shift_m).magnitude() > 0.0,
            is_painted,
            has_ledges: distance_m < view.ledges_m
                && (is_painted || could_be_rock(self.heights, cells)),
            water_m: if is_baked { 0.0 } else { water_m },
        }
    }

    /// Judged at every second cell of the block and of a border around it.
    fn is_one_material(&self, node: Node) -> bool {
        let cell_m = spacing_m(0);
        let first = (self.view.anchor + node.corner).on_grid(cell_m).0.offset(-1, -1);
        let steps = (node.side_m() / cell_m) as i64 / 2 + 2;
        let mut leading = None;
        for nth in 0..steps * steps {
            let cell = first.offset(2 * (nth % steps), 2 * (nth / steps));
            let height_m = |x, z| self.heights.at(0, cell.offset(x, z));
            let rise =
                Vec2::new(height_m(1, 0) - height_m(-1, 0), height_m(0, 1) - height_m(0, -1));
            let slope = rise / (2.0 * cell_m as f32);
            let cover = Cover::of(self.view.climate, cell.place(cell_m), height_m(0, 0), slope);
            let here =
                Material::ALL.into_iter().find(|&material| cover.share(material) > NEARLY_ALL);
            if here.is_none() || *leading.get_or_insert(here) != here {
                return false;
            }
        }
        true
    }

    /// How tall on screen these heights can be, between two distances on the map.
    fn height_px(&self, heights: Span, across_m: [f64; 2]) -> f64 {
        let [low, high] = [heights.low, heights.high]
            .map(|height_m| (f64::from(height_m) - self.view.eye.y) / DVec2::from(across_m));
        (high.max_element() - low.min_element()) / self.view.pixel_rad
    }

    fn ground_of(&self, node: Node) -> BlockGround {
        let level = node.ring.clamp(0, i32::from(Layer::Ground.levels()) - 1) as u8;
        let first = (self.view.anchor + node.corner).on_grid(Layer::Ground.cell_m(level)).0;
        let stride: usize = 1 << (node.ring - i32::from(level)).max(0);
        let cells = (BLOCK_CELLS >> (-node.ring).max(0)).max(1) as usize;
        let (mut heights, mut steepest_squared) = (Span::EMPTY, 0.0_f32);
        let (mut row, mut last_row) = ([0.0; BLOCK_CELLS as usize + 1], None);
        for z in 0..=cells {
            let start = first.offset(0, (z * stride) as i64);
            self.heights.read_row(level, start, stride, &mut row[..=cells]);
            for &height_m in &row[..=cells] {
                heights = heights.union(Span::of(height_m));
            }
            if let Some(last_row) = last_row.replace(row) {
                for x in 1..=cells {
                    let rise = Vec2::new(row[x] - row[x - 1], row[x] - last_row[x]);
                    steepest_squared = steepest_squared.max(rise.length_squared());
                }
            }
        }
        BlockGround {
            heights,
            steepest: steepest_squared.sqrt() / spacing_m(node.ring.max(0)) as f32,
        }
    }

    /// From the eye.
    fn corners(&self, node: Node, margin_m: f32) -> [Vec2; 2] {
        let min = node.corner - self.eye;
        [min.as_vec2() - margin_m, (min + node.side_m()).as_vec2() + margin_m]
    }

    fn is_in_frustum(&self, node: Node, heights: Span, margin_m: f32) -> bool {
        let ([min, max], eye_y) = (self.corners(node, margin_m), self.view.eye.y as f32);
        let (min, max) =
            (min.extend(heights.low - eye_y).xzy(), max.extend(heights.high - eye_y).xzy());
        self.sides
            .iter()
            .all(|side| side.dot(Vec3::select(side.cmpgt(Vec3::ZERO), max, min)) >= 0.0)
    }

    /// Whether the blocks before it hide it. If they do not, it joins them in the horizon.
    fn is_hidden(&mut self, node: Node, heights: Span, ledge_m: f32, is_wet: bool) -> bool {
        if !self.culls_hidden {
            return false;
        }
        let ([min, max], eye_y) = (self.corners(node, ledge_m), self.view.eye.y as f32);
        let Some(sweep) = Sweep::of(min, max) else { return false };
        // Water is drawn a little nearer than it is, so it needs more to hide it.
        let margin_m = if is_wet { node.side_m() as f32 / 8.0 } else { 0.0 };
        if self.clipmap.horizon.hides(&sweep, heights.high - eye_y + margin_m) {
            return true;
        }
        // Ledges move sideways, so their block may not fill its square.
        if ledge_m == 0.0 {
            self.clipmap.horizon.raise(&sweep, heights.low - eye_y);
        }
        false
    }
}

/// Whether any of these cells of the finest level could be bare rock.
fn could_be_rock(heights: &Heights, cells: CellRect) -> bool {
    let rise_m = GENTLEST_ROCK * spacing_m(0) as f32;
    let (mut row, mut last_row) = (vec![0.0; cells.width() + 1], Vec::new());
    for z in 0..=cells.height() as i64 {
        heights.read_row(0, cells.min.offset(0, z), 1, &mut row);
        let is_step = |a: f32, b: f32| (a - b).abs() > rise_m;
        if row.windows(2).any(|pair| is_step(pair[0], pair[1]))
            || row.iter().zip(&last_row).any(|(&a, &b)| is_step(a, b))
        {
            return true;
        }
        last_row.clone_from(&row);
    }
    false
}
