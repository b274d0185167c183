//! One square of the mesh, and what lies on it.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

pub const BLOCK_CELLS: u32 = 4;
/// The sea hides a bed that is deeper than this.
pub const OPAQUE_M: f32 = 4.5;
/// Where the ground's colour is baked, the water's mesh fades out between these distances, unless the
/// water is between these depths or deeper.
pub const BAKED_WATER_M: [f32; 2] = [300.0, 350.0];
pub const MESHED_DEPTH_M: [f32; 2] = [2.2, 3.5];
/// The furthest that parallax moves a mark.
pub const PARALLAX_M: f32 = 2.5;
/// Baked ground shows its material's close texture up to this distance.
pub const CLOSE_UP_M: f32 = 20.0;
/// Between these distances the close texture is sharp enough, and varied enough, to need no grain.
pub const UNGRAINED_M: [f32; 2] = [1.8, 12.0];
/// The slope from which baked ground is textured from the side: at the eye, and from [`STEEP_FAR_M`] on.
pub const STEEP_FROM: [f32; 2] = [0.62, 1.9];
pub const STEEP_FAR_M: f32 = 700.0;

/// `Block` in `shaders/clipmap.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub struct Instance {
    pub corner: Vec2,
    pub spacing_m: f32,
    pub morph_m: Vec2,
}

#[derive(Clone, Copy)]
pub struct ClipmapBlock {
    pub instance: Instance,
    pub shows_ground: bool,
    /// The distances in space between which it lies.
    pub nearest_m: f32,
    pub furthest_m: f32,
    /// It is near enough for the shader that is used close up. Where the ground is lit for each pixel,
    /// that means that it has a vertex for every sample of the ground.
    pub is_fine: bool,
    pub is_steep: bool,
    /// It needs no grain, has a vertex for every cell, and is all of one material.
    pub is_even: bool,
    /// It is plain, and so thin on screen or so deep in the sea that its vertices show all there is to see.
    pub is_edge_on: bool,
    pub is_marked: bool,
    pub is_painted: bool,
    pub has_ledges: bool,
    pub has_sea: bool,
    /// The sea lies so deep on all of it that no surf or shore can show.
    pub is_offshore: bool,
    /// Water lies on it, or near enough to wet it.
    pub has_water: bool,
    /// It needs the water layer's mesh.
    pub shows_water: bool,
}

impl ClipmapBlock {
    pub fn side_m(&self) -> f32 {
        BLOCK_CELLS as f32 * self.instance.spacing_m
    }
}
