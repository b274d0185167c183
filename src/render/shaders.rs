//! Every shader that a renderer can compile, for checking them without drawing.

use super::baked_terrain::{self, Shading};
use super::context::RenderContext;
use super::{
    boulders, bursts, colour_map, droplets, guides, models, overlays, plants, resolve, sky,
    terrain, water, windows,
};
use crate::game::DetailMode;
use crate::gpu::Shader;

/// `modes` are pairs of a mode for marks and one for far ground.
pub fn all(context: &RenderContext, modes: &[[DetailMode; 2]]) -> Vec<Shader> {
    let mut shaders = vec![
        boulders::shader(context),
        bursts::shader(context),
        droplets::shader(context),
        guides::shader(context),
        models::shader(context),
        resolve::shader(context.preset.edges),
        sky::shader(context, false),
        sky::shader(context, true),
    ];
    shaders.extend(plants::shaders(context));
    shaders.extend(windows::shaders(context.preset.light_stride));
    shaders.extend(water::Kind::ALL.map(|kind| water::shader(context, kind)));
    if !context.preset.is_rich {
        shaders.push(colour_map::shader(context));
    }
    for &[detail, far] in modes {
        let kinds = overlays::Kind::all(detail);
        shaders.extend(kinds.into_iter().map(|kind| overlays::shader(context, kind)));
        if context.preset.is_rich {
            let kinds = terrain::Kind::all(detail, far);
            shaders.extend(kinds.map(|kind| terrain::shader(context, kind)));
        } else {
            let kinds = Shading::ALL.map(|shading| baked_terrain::Kind { shading, detail, far });
            shaders.extend(kinds.map(|kind| baked_terrain::shader(context, kind)));
        }
    }
    shaders
}
