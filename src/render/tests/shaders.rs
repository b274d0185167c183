use super::*;
use crate::gpu::assert_same_layout;
use crate::render::cursor::{self, Brush};
use crate::render::frame::Frame;
use crate::render::{DetailMode, boulders, bursts, droplets, resolve, sky, terrain, water};

#[test]
fn every_variant_of_every_shader_is_valid_and_agrees_with_rust() {
    let mut studio = Studio::flat();
    for quality in Quality::ALL {
        studio.use_preset(quality.preset());
        let stage = &studio.renderer.stage;
        for mode in DetailMode::ALL {
            for work in [terrain::Work::Plain, terrain::Work::Marks] {
                let kind = terrain::Kind { is_near: false, work, detail: mode, far: mode };
                terrain::shader(stage, kind).validated();
                assert_same_layout!(
                    cursor::shader(stage, kind),
                    Brush {
                        brush_from_map,
                        centre,
                        line_from,
                        colour,
                        hardness,
                        has_image,
                        radius_m
                    }
                );
            }
        }
        for shader in [
            water::shader(stage, water::Kind::CalmSea),
            water::shader(stage, water::Kind::Estuary),
            boulders::shader(stage),
            bursts::shader(stage),
            water::shader(stage, water::Kind::Flowing),
            sky::shader(stage, true),
            droplets::shader(stage),
            resolve::shader(stage.preset.edges),
        ] {
            shader.validated();
        }
        assert_same_layout!(
            sky::shader(stage, false),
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
                shockwaves,
            }
        );
    }
}
