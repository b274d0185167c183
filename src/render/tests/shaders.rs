use std::collections::HashSet;

use rayon::prelude::*;

use super::*;
use crate::game::DetailMode;
use crate::gpu::{Shader, assert_same_layout};
use crate::render::frame::Frame;
use crate::render::overlays::{self, Brush};
use crate::render::sky;

#[test]
fn every_variant_of_every_shader_is_valid_and_agrees_with_rust() {
    let mut fixture = Fixture::flat();
    for quality in Quality::ALL {
        fixture.use_preset(quality.preset());
        let context = &fixture.renderer.context;
        let mut modes = DetailMode::ALL.map(|mode| [mode; 2]).to_vec();
        modes.push([context.preset.detail, context.preset.far]);
        let mut shaders = crate::render::shaders::all(context, &modes);
        let mut sources = HashSet::new();
        shaders.retain(|shader| sources.insert(shader.source()));
        shaders.par_iter().for_each(Shader::check);
        let kind = overlays::Kind::all(DetailMode::Off)[0];
        assert_same_layout!(
            overlays::shader(context, kind),
            Brush {
                brush_from_map,
                centre,
                line_from,
                colour,
                hardness,
                has_image,
                radius_m,
                wash
            }
        );
        assert_same_layout!(
            sky::shader(context, false),
            Frame {
                clip_from_eye,
                right,
                view_m,
                up,
                sea_level_m,
                forward,
                clock_s,
                eye,
                lofted_m,
                anchor,
                cloud_drift,
                to_light,
                night,
                sunlight,
                overcast,
                skylight,
                submerged,
                climate,
                pixel_rad,
                ground_focus,
                detail_focus,
                paint_focus,
                water_focus,
                detail_span_m,
                detail_m,
                ledges_m,
                drape,
                lowest_sky,
                lamps,
                flora,
                clearing,
                plants_focus,
                walker,
                contours_m,
                truck,
                shockwaves,
            }
        );
    }
}
