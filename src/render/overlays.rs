//! What is draped on the ground, by drawing its blocks again: the brush, contours, the wireframe, and the
//! truck's shadow and light.

use bytemuck::{Pod, Zeroable};
use glam::{DVec3, UVec2, Vec2, Vec3, Vec4};

use super::clipmap::{Batches, BlockFeatures, ClipmapBlock, block_pipeline};
use super::context::{RenderContext, TRANSLUCENT};
use super::frame::lamps;
use super::view::View;
use super::warm::WarmUp;
use crate::game::{Cursor, DetailMode, Scene};
use crate::gpu::{Binding, Bindings, Gpu, Pipeline, Region, Shader, Texture, wgsl};
use crate::terrain::StampShape;
use crate::world::Place;

/// A stamp is previewed at no less than this many pixels, and less than twice as many.
const PREVIEW_SIDE: f32 = 96.0;
/// Marks no deeper than this, such as footprints, hardly lift the mesh beside them.
const LEAST_LIFT_M: f32 = 0.05;
/// How far the truck's shadow and its lamps reach.
const SHADE_M: f32 = 7.0;
const BEAM_M: f32 = 42.0;
/// From the truck's centre.
const LAMPS_AHEAD_M: f32 = 2.0;
/// Adds the picture times the fragment's colour to the picture, so it can at most double it.
const BRIGHTENING: wgpu::BlendComponent = wgpu::BlendComponent {
    src_factor: wgpu::BlendFactor::Dst,
    dst_factor: wgpu::BlendFactor::One,
    operation: wgpu::BlendOperation::Add,
};

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Brush {
    pub brush_from_map: Vec4,
    pub centre: Vec2,
    pub line_from: Vec2,
    pub colour: Vec3,
    pub hardness: f32,
    pub has_image: u32,
    pub radius_m: f32,
    pub wash: f32,
    padding: f32,
}

/// Each is a fragment shader.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Effect {
    /// The plain brush is in view nearly all the time, so it has short shaders of its own: one for
    /// the blocks within it, and one for those that hold its ring or its centre.
    Wash,
    Round,
    /// A stamp or a ramp.
    Shaped,
    Wireframe,
    Contours,
    /// The truck's shadow.
    Shade,
    /// The light of its lamps.
    Beam,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind {
    effect: Effect,
    features: BlockFeatures,
}

impl Kind {
    pub fn all(detail: DetailMode) -> Vec<Self> {
        let effects = [
            Effect::Wash,
            Effect::Round,
            Effect::Shaped,
            Effect::Wireframe,
            Effect::Contours,
            Effect::Shade,
            Effect::Beam,
        ];
        let mut kinds = Vec::new();
        for is_displaced in [false, true] {
            kinds.extend(effects.map(|effect| Self::new(effect, is_displaced, detail)));
        }
        kinds
    }

    /// Most blocks lie on the bare ground, with neither ledges nor marks to follow.
    fn new(effect: Effect, is_displaced: bool, detail: DetailMode) -> Self {
        // These are seldom on, or cover few blocks, so they are not worth a second pipeline.
        let is_full =
            is_displaced || matches!(effect, Effect::Wireframe | Effect::Shade | Effect::Beam);
        Self {
            effect,
            features: if is_full { BlockFeatures::all(detail) } else { BlockFeatures::NONE },
        }
    }
}

pub struct Overlays {
    brush: Batches<Kind>,
    wireframe: Batches<Kind>,
    contours: Batches<Kind>,
    shade: Batches<Kind>,
    beam: Batches<Kind>,
    uniform: wgpu::Buffer,
    image: Option<StampShape>,
    bindings: Bindings,
}

impl Overlays {
    pub fn new(context: &RenderContext) -> Self {
        let gpu = &context.gpu;
        let uniform = gpu.buffer("brush", size_of::<Brush>(), wgpu::BufferUsages::UNIFORM);
        Self {
            brush: Batches::new(gpu, 1),
            wireframe: Batches::new(gpu, 1),
            contours: Batches::new(gpu, 1),
            shade: Batches::new(gpu, 1),
            beam: Batches::new(gpu, 1),
            bindings: bind(gpu, &uniform, None),
            uniform,
            image: None,
        }
    }

    pub fn prepare(
        &mut self,
        context: &RenderContext,
        scene: &Scene,
        view: &View,
        blocks: &[ClipmapBlock],
    ) {
        let area = scene.cursor.as_ref().map(|cursor| self.upload(&context.gpu, view, cursor));
        let is_under_brush = |block: &ClipmapBlock| {
            let (corner, side_m) = (block.instance.corner, block.side_m());
            // The outline is a few pixels wide, and a block is many.
            let margin_m = side_m / 4.0;
            area.is_some_and(|[min, max]| {
                (corner - margin_m).cmple(max).all()
                    && (corner + side_m + margin_m).cmpge(min).all()
            })
        };
        let round = scene.cursor.as_ref().filter(|cursor| is_round(cursor));
        let kind = |effect, block: &ClipmapBlock| {
            let is_lifted =
                block.is_marked || block.is_fine && view.detail_span.magnitude() > LEAST_LIFT_M;
            Kind::new(effect, block.has_ledges || is_lifted, view.detail)
        };
        let build = |kind| pipeline(context, &self.bindings, kind);
        let brushed = |block: &ClipmapBlock| {
            if !is_under_brush(block) {
                return None;
            }
            let effect = match round {
                Some(cursor) => round_effect(view, cursor, block)?,
                None => Effect::Shaped,
            };
            Some(kind(effect, block))
        };
        let wired = |block: &ClipmapBlock| scene.wireframe.then(|| kind(Effect::Wireframe, block));
        self.brush.prepare(&context.gpu, blocks, brushed, build);
        self.wireframe.prepare(&context.gpu, blocks, wired, build);

        let contoured =
            |block: &ClipmapBlock| scene.contours_m.map(|_| kind(Effect::Contours, block));
        let near_truck = |effect, ahead_m: f32, reach_m: f32, block: &ClipmapBlock| {
            let pose = scene.truck?;
            let centre = Place::under(pose.centre + pose.turn * DVec3::NEG_Z * f64::from(ahead_m));
            let (centre, corner) = ((centre - view.anchor).as_vec2(), block.instance.corner);
            let distance_m = centre.clamp(corner, corner + block.side_m()).distance(centre);
            (distance_m < reach_m).then(|| kind(effect, block))
        };
        let shaded = |block: &ClipmapBlock| near_truck(Effect::Shade, 0.0, SHADE_M, block);
        let lit = |block: &ClipmapBlock| {
            if lamps(scene) > 0.0 {
                near_truck(Effect::Beam, LAMPS_AHEAD_M + BEAM_M / 2.0, 0.6 * BEAM_M, block)
            } else {
                None
            }
        };
        self.contours.prepare(&context.gpu, blocks, contoured, build);
        self.shade.prepare(&context.gpu, blocks, shaded, build);
        self.beam.prepare(&context.gpu, blocks, lit, build);
    }

    pub fn warm(&mut self, context: &RenderContext, warm_up: &mut WarmUp) {
        warm_up.bind(&self.bindings);
        for kind in Kind::all(warm_up.detail) {
            let batches = match kind.effect {
                Effect::Wash | Effect::Round | Effect::Shaped => &mut self.brush,
                Effect::Wireframe => &mut self.wireframe,
                Effect::Contours => &mut self.contours,
                Effect::Shade => &mut self.shade,
                Effect::Beam => &mut self.beam,
            };
            warm_up.draw(batches.pipeline(kind, || pipeline(context, &self.bindings, kind)));
        }
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        pass.set_bind_group(1, &self.bindings.group, &[]);
        self.shade.draw(pass);
        // Twice, since once can only double the light.
        self.beam.draw(pass);
        self.beam.draw(pass);
        self.contours.draw(pass);
        self.wireframe.draw(pass);
        self.brush.draw(pass);
    }

    /// Returns the corners of what the cursor covers, from the anchor.
    fn upload(&mut self, gpu: &Gpu, view: &View, cursor: &Cursor) -> [Vec2; 2] {
        if cursor.image != self.image {
            self.image = cursor.image.clone();
            self.bindings = bind(gpu, &self.uniform, self.image.as_ref());
        }
        let (outline, image) = (cursor.outline, cursor.image.as_ref());
        let line_from = cursor.line_from.unwrap_or(outline.centre);
        let brush = Brush {
            brush_from_map: outline.brush_from_map(image).to_cols_array().into(),
            centre: view.offset_of(outline.centre),
            line_from: view.offset_of(line_from),
            colour: cursor.colour.into(),
            hardness: outline.hardness,
            has_image: image.is_some().into(),
            radius_m: outline.size_m / 2.0,
            wash: wash(view, cursor),
            padding: 0.0,
        };
        gpu.queue.write_buffer(&self.uniform, 0, bytemuck::bytes_of(&brush));
        let [from, to] = [line_from, outline.centre].map(|place: Place| place - view.anchor);
        [from.min(to) - outline.reach_m(image), from.max(to) + outline.reach_m(image)]
            .map(|corner| corner.as_vec2())
    }
}

fn is_round(cursor: &Cursor) -> bool {
    cursor.image.is_none() && cursor.line_from.is_none()
}

/// How strongly the brush tints the ground within it. One that the player stands in would tint the
/// whole view, so it does not.
fn wash(view: &View, cursor: &Cursor) -> f32 {
    let from_eye = view.offset_of(cursor.outline.centre).extend(2.0 * view.lofted_m as f32);
    (2.0 * from_eye.length() / cursor.outline.size_m - 1.0).clamp(0.0, 1.0)
}

/// What of a round brush lies on a block.
fn round_effect(view: &View, cursor: &Cursor, block: &ClipmapBlock) -> Option<Effect> {
    let centre = (cursor.outline.centre - view.anchor).as_vec2();
    let margin_m = block.side_m() / 8.0;
    let min = block.instance.corner - centre - margin_m;
    let max = min + block.side_m() + 2.0 * margin_m;
    let nearest_m = Vec2::ZERO.clamp(min, max).length();
    let furthest_m = min.abs().max(max.abs()).length();
    let radius_m = cursor.outline.size_m / 2.0;
    if nearest_m > radius_m {
        None
    } else if furthest_m > radius_m || nearest_m == 0.0 {
        Some(Effect::Round)
    } else if wash(view, cursor) > 0.0 {
        Some(Effect::Wash)
    } else {
        None
    }
}

fn bind(gpu: &Gpu, uniform: &wgpu::Buffer, image: Option<&StampShape>) -> Bindings {
    let size = image.map_or(UVec2::ONE, |image| image.size_for(PREVIEW_SIDE));
    let texture = Texture::new(gpu, "brush", wgpu::TextureFormat::R16Float, size);
    if let Some(image) = image {
        let weights: Vec<_> = image.reduced(size).into_iter().map(half::f16::from_f32).collect();
        texture.write(gpu, Region::sized(size), &weights);
    }
    Bindings::new(gpu, "brush", &[Binding::Uniform(uniform), Binding::Texture(&texture)])
}

fn pipeline(context: &RenderContext, brush: &Bindings, kind: Kind) -> wgpu::RenderPipeline {
    let module = shader(context, kind).compile(&context.gpu);
    let groups = [&context.bindings.layout, &brush.layout];
    let fragment = match kind.effect {
        Effect::Wash => "wash_fragment",
        Effect::Round => "round_fragment",
        Effect::Shaped => "shaped_fragment",
        Effect::Wireframe => "wireframe_fragment",
        Effect::Contours => "contour_fragment",
        Effect::Shade => "shade_fragment",
        Effect::Beam => "beam_fragment",
    };
    let brightening = Some(wgpu::BlendState { color: BRIGHTENING, alpha: BRIGHTENING });
    context.pipeline(Pipeline {
        blend: if kind.effect == Effect::Beam { brightening } else { TRANSLUCENT },
        cull: Some(wgpu::Face::Back),
        ..block_pipeline(&module, ["overlay_vertex", fragment], &groups)
    })
}

pub fn shader(context: &RenderContext, kind: Kind) -> Shader {
    let files = wgsl!("frame", "windows", "cover", "clipmap", "falloff", "overlays");
    kind.features
        .declare(context.shader("overlays", files))
        .constant("BEAM_M", BEAM_M)
        .constant("LAMPS_AHEAD_M", LAMPS_AHEAD_M)
}
