//! The sky, drawn after the ground so that it shades only the pixels that are left.

use super::frame::Stage;
use crate::gpu::{Pipeline, Shader, wgsl};

#[derive(Default)]
pub struct Sky {
    by_day: Option<wgpu::RenderPipeline>,
    by_night: Option<wgpu::RenderPipeline>,
}

impl Sky {
    pub fn draw(&mut self, stage: &Stage, pass: &mut wgpu::RenderPass) {
        let is_starry = stage.daylight.night > 0.0;
        let pipeline = if is_starry { &mut self.by_night } else { &mut self.by_day }
            .get_or_insert_with(|| {
                let (module, groups) =
                    (shader(stage, is_starry).compile(&stage.gpu), [&stage.bindings.layout]);
                stage.pipeline(Pipeline {
                    vertex: "sky_vertex",
                    ..Pipeline::new(&module, "sky_fragment", &groups, &[])
                })
            });
        pass.set_pipeline(pipeline);
        pass.draw(0..3, 0..1);
    }
}

pub fn shader(stage: &Stage, is_starry: bool) -> Shader {
    stage
        .shader("sky", wgsl!("frame", "air", "noise", "cover_target", "sky"))
        .constant("STARRY", is_starry)
}
