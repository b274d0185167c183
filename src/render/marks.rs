//! The constants of the searches that draw relief finer than the mesh.

use super::Preset;
use crate::game::DetailMode;
use crate::gpu::Shader;

/// Declares what `parallax.wgsl` and `marks.wgsl` ask: the mode for marks, and that for far ground.
pub fn declare_searches(
    shader: Shader,
    preset: &Preset,
    marks: DetailMode,
    far: DetailMode,
) -> Shader {
    let shadow_steps = match marks {
        DetailMode::Relief | DetailMode::Cone | DetailMode::Mesh => 6,
        DetailMode::Iterative | DetailMode::Binary if preset.is_rich => 2,
        DetailMode::Iterative | DetailMode::Binary => 0,
        DetailMode::Off | DetailMode::Normal | DetailMode::Offset => 0,
    };
    shader
        .constant("FAR", if far == DetailMode::Mesh { DetailMode::Normal } else { far } as u8)
        .constant("MARKED", marks != DetailMode::Off)
        .constant("ITERATIONS", preset.iterations)
        .constant("SHADOW_STEPS", shadow_steps)
        // A search must bracket the ground where it is roughest, and that is about a cell.
        .constant("MESH_ERROR_RAD", 1.0 / preset.ring_cells[1])
}

/// Whether a pixel of far ground searches along its ray, and so may end up far from its block.
pub fn searches_far_ground(far: DetailMode) -> bool {
    far > DetailMode::Normal && far != DetailMode::Mesh
}
