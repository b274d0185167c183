//! Draws a scene. [`Renderer::record`] lists the steps.

use glam::UVec2;

use super::art::Art;
use super::boulders::Boulders;
use super::bursts::Bursts;
use super::clipmap::Clipmap;
use super::context::RenderContext;
use super::drape::Drape;
use super::droplets::Droplets;
use super::ground::Ground;
use super::guides::Guides;
use super::models::Models;
use super::overlays::Overlays;
use super::plants::Vegetation;
use super::resolve::{Resolve, scaled_size};
use super::sky::Sky;
use super::view::{NEAR_M, View};
use super::warm::WarmUp;
use super::water::Water;
use super::windows::{Allowance, Heights, ReliefKind, Windows};
use super::{Pass, Picture, Preset, Quality, heap, objects, shaders};
use crate::console;
use crate::game::{DetailMode, Scene};
use crate::gpu::{EditedShaders, Gpu, GpuError, GpuTimer, Region, SceneStart, StepTime, Texture};
use crate::profile::scope;
use crate::world::{Change, TileKey, Urgency, World};

/// After [`Renderer::begin_play`], this many frames each do several frames' share of baking.
const OPENING_FRAMES: u32 = 60;
const OPENING_HASTE: usize = 5;

/// What a round of [`Renderer::load`] left to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loading {
    /// The next round can begin at once.
    Unfinished,
    /// The next round should wait until the world has taken in a tile.
    AwaitsTiles,
    Done,
}

/// Of the last frame.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stats {
    pub triangles: usize,
}

/// Draws one world at one quality.
pub struct Renderer {
    /// The benchmark times a pass by leaving out those after it.
    pub passes: &'static [Pass],
    render_scale: f32,
    opening_frames_left: u32,
    shader_revision: u64,
    /// The modes for marks and for far ground whose pipelines have been compiled.
    warmed_modes: Option<[DetailMode; 2]>,
    timer: Option<GpuTimer>,
    pub(super) context: RenderContext,
    pub(super) windows: Windows,
    clipmap: Clipmap,
    ground: Ground,
    pub(super) art: Art,
    models: Models,
    pub(super) vegetation: Vegetation,
    boulders: Boulders,
    sky: Sky,
    water: Water,
    overlays: Overlays,
    bursts: Bursts,
    droplets: Droplets,
    guides: Guides,
    resolve: Resolve,
}

impl Renderer {
    pub const PICTURE_FORMAT: wgpu::TextureFormat = Picture::FORMAT;

    /// `format` is the target's. It must not be an sRGB one, since the shaders encode their own output.
    pub fn new(gpu: &Gpu, world: &World, quality: Quality, format: wgpu::TextureFormat) -> Self {
        Self::with_preset(gpu, world, quality.preset().suited_to(gpu), format)
    }

    pub fn with_preset(
        gpu: &Gpu,
        world: &World,
        preset: Preset,
        format: wgpu::TextureFormat,
    ) -> Self {
        let slopes = if preset.is_rich { ReliefKind::BlendedGround } else { ReliefKind::Ground };
        let windows = Windows::new(gpu, preset.light_stride, slopes);
        let context =
            RenderContext::new(gpu, preset, format, &windows, Drape::new(gpu, world.source()));
        let art = Art::new(gpu);
        Self {
            passes: Pass::ALL,
            render_scale: 1.0,
            opening_frames_left: 0,
            warmed_modes: None,
            timer: None,
            shader_revision: EditedShaders::latest().revision,
            windows,
            clipmap: Clipmap::new(world.source()),
            ground: Ground::new(&context),
            models: Models::new(&context, &art),
            vegetation: Vegetation::new(&context, &art),
            art,
            boulders: Boulders::new(&context),
            sky: Sky::new(&context),
            water: Water::new(&context),
            overlays: Overlays::new(&context),
            bursts: Bursts::new(&context),
            droplets: Droplets::new(&context),
            guides: Guides::new(&context),
            resolve: Resolve::default(),
            context,
        }
    }

    /// Submits a frame of whatever has arrived. It never waits.
    pub fn draw(&mut self, world: &World, scene: &Scene, target: &wgpu::TextureView, size: UVec2) {
        let mut encoder = self.context.gpu.encoder("frame");
        self.record(&mut encoder, world, scene, target, size);
        scope!("submit");
        self.context.gpu.submit(encoder);
    }

    /// As [`Self::draw`], but the caller submits `encoder`, and does so before drawing again.
    pub fn record(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        world: &World,
        scene: &Scene,
        target: &wgpu::TextureView,
        size: UVec2,
    ) {
        scope!("draw");
        self.follow_shader_edits(world);
        if let Some(timer) = &mut self.timer {
            timer.begin_frame(&self.context.gpu, encoder);
        }
        let haste = if self.opening_frames_left > 0 { OPENING_HASTE } else { 1 };
        self.opening_frames_left = self.opening_frames_left.saturating_sub(1);
        let allowance = self.context.preset.allowance.times(haste);
        self.refresh(encoder, world, scene, allowance);
        self.end_step(encoder, "windows");
        self.prepare(encoder, world, scene, size, allowance);
        self.end_step(encoder, "baking");

        // A timestamp cannot be taken within a render pass, so a timed frame has one for each thing.
        let is_split = self.timer.is_some();
        let scaled = scaled_size(size, self.render_scale);
        let (mut left, mut start) = (self.passes, SceneStart::Clear);
        while start == SceneStart::Clear || !left.is_empty() {
            let (now, later) = left.split_at(if is_split { left.len().min(1) } else { left.len() });
            let mut pass = self.resolve.begin(&self.context, encoder, target, scaled, size, start);
            pass.set_bind_group(0, &self.context.bindings.group, &[]);
            now.iter().for_each(|&drawn| self.draw_one(drawn, &mut pass));
            drop(pass);
            self.end_step(encoder, now.last().map_or("clearing", |drawn| drawn.name()));
            (left, start) = (later, SceneStart::Resume);
        }

        self.resolve.finish(&self.context, encoder, target);
        self.end_step(encoder, "resolve");
        if let Some(timer) = &mut self.timer {
            timer.end_frame(encoder);
        }
    }

    /// Chooses the blocks in view, and has each pass upload what it will draw.
    fn prepare(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        world: &World,
        scene: &Scene,
        size: UVec2,
        allowance: Allowance,
    ) {
        scope!("prepare");
        let (context, windows) = (&self.context, &self.windows);
        let heights = Heights::new(world, &windows.ground.stack);
        let view =
            View::new(scene, size, self.render_scale, &context.preset, world, windows, &heights);
        context.upload(scene, &view, windows);
        self.clipmap.select(scene, &view, &context.preset, windows, &heights);
        let blocks = &self.clipmap.blocks;
        self.ground.prepare(context, encoder, &view, windows, blocks, allowance);
        let mut models = self.vegetation.prepare(context, &self.art, scene, &view, &heights);
        models.extend(objects::models(scene, &view));
        self.models.prepare(context, &self.art, models);
        self.boulders.prepare(context, scene, &view);
        self.water.prepare(context, scene, blocks);
        self.overlays.prepare(context, scene, &view, blocks);
        self.bursts.prepare(context, scene, &view);
        self.droplets.prepare(context, scene, &view, &heights);
        self.guides.prepare(context, scene, &view);
    }

    fn draw_one(&self, drawn: Pass, pass: &mut wgpu::RenderPass) {
        match drawn {
            Pass::Models => self.models.draw(&self.art, pass),
            Pass::Grass => self.vegetation.draw_grass(&self.art, pass),
            Pass::Trees => self.vegetation.draw_trees(&self.art, pass),
            Pass::Terrain => self.ground.draw(pass),
            Pass::Boulders => self.boulders.draw(pass),
            Pass::Sky => self.sky.draw(&self.context, pass),
            Pass::Water => self.water.draw(pass),
            Pass::Overlays => self.overlays.draw(pass),
            Pass::Bursts => self.bursts.draw(pass),
            Pass::Droplets => self.droplets.draw(pass),
            Pass::Guides => self.guides.draw(pass),
        }
    }

    /// Compiles every pipeline that play can need in this detail mode, unless that has been done.
    pub fn warm(&mut self, detail: Option<DetailMode>) {
        let context = &self.context;
        let modes = [context.preset.detail, context.preset.far].map(|own| detail.unwrap_or(own));
        if self.warmed_modes.replace(modes) == Some(modes) {
            return;
        }
        scope!("warm pipelines");
        let (size, mut encoder) = (UVec2::new(6, 6), context.gpu.encoder("warm-up"));
        let target = Texture::new(&context.gpu, "warm-up", context.format, size).view;
        let mut pass =
            self.resolve.begin(context, &mut encoder, &target, size / 2, size, SceneStart::Clear);
        pass.set_bind_group(0, &context.bindings.group, &[]);
        let mut warm_up = WarmUp::new(&context.gpu, pass, modes[0], modes[1]);
        self.ground.warm(context, &mut warm_up);
        warm_up.bind(&self.art.bindings);
        self.models.warm(&mut warm_up);
        self.vegetation.warm(&mut warm_up);
        self.boulders.warm(&mut warm_up);
        self.sky.warm(&mut warm_up);
        self.water.warm(context, &mut warm_up);
        self.overlays.warm(context, &mut warm_up);
        self.bursts.warm(&mut warm_up);
        self.droplets.warm(&mut warm_up);
        self.guides.warm(&mut warm_up);
        drop(warm_up);
        self.resolve.finish(context, &mut encoder, &target);
        context.gpu.submit(encoder);
        context.gpu.wait();
        heap::release_freed_memory();
        if context.gpu.is_software() {
            heap::keep_a_frame_of_memory();
        }
    }

    /// Has the next frames soon bake the land behind the player, so that play is smooth from then on.
    pub fn begin_play(&mut self) {
        self.opening_frames_left = OPENING_FRAMES;
    }

    /// The tiles to ask the world for, each frame, before drawing `scene`.
    pub fn wanted_tiles(&self, scene: &Scene) -> Vec<(TileKey, Urgency)> {
        let mut wanted = self.windows.wanted_tiles(scene.camera.eye, scene.velocity_m_s);
        wanted.extend(self.vegetation.wanted_tiles());
        wanted
    }

    /// One round of loading a view with no regard for the frame rate. Call it until it is done,
    /// asking for [`Self::wanted_tiles`] before each round.
    pub fn load(&mut self, world: &World, scene: &Scene) -> Loading {
        let wanted = self.wanted_tiles(scene);
        self.submit_refresh(world, scene, Allowance { light_squares: 0, ..Allowance::UNLIMITED });
        // Which levels are needed depends on the heights that have arrived.
        if wanted != self.wanted_tiles(scene) || self.windows.is_preparing() {
            return Loading::Unfinished;
        }
        if !self.windows.has_every_tile() || !self.vegetation.is_complete() {
            return Loading::AwaitsTiles;
        }
        while !self.windows.is_complete() && self.context.gpu.health().is_ok() {
            self.submit_refresh(world, scene, Allowance::UNLIMITED);
        }
        if let Some(colour) = self.ground.colour_map() {
            colour.catch_up();
        }
        Loading::Done
    }

    /// Brings the windows up to date without drawing.
    pub fn submit_refresh(&mut self, world: &World, scene: &Scene, allowance: Allowance) {
        let mut encoder = self.context.gpu.encoder("refresh");
        self.refresh(&mut encoder, world, scene, allowance);
        self.context.gpu.submit(encoder);
    }

    pub fn is_loaded(&self) -> bool {
        self.windows.is_complete() && self.vegetation.is_complete() && self.ground.is_current()
    }

    pub fn note_changes(&mut self, changes: &[Change]) {
        for change in changes {
            self.windows.note_change(change);
            self.vegetation.note_change(change);
        }
    }

    /// The scene is drawn at this share of the target's width and height, and stretched to fill it.
    pub fn set_render_scale(&mut self, scale: f32) {
        self.render_scale = scale.clamp(0.25, 1.0);
    }

    /// Turns the timing of each step on or off. It slows the frame a little.
    pub fn set_timed(&mut self, is_timed: bool) {
        if is_timed != self.timer.is_some() {
            self.timer = if is_timed { GpuTimer::new(&self.context.gpu) } else { None };
        }
    }

    /// What each step of a recent frame took on the GPU. Empty if it is not timed, or the adapter
    /// has no timestamps.
    pub fn step_times(&self) -> &[StepTime] {
        self.timer.as_ref().map_or(&[], GpuTimer::times)
    }

    fn end_step(&mut self, encoder: &mut wgpu::CommandEncoder, name: &'static str) {
        if let Some(timer) = &mut self.timer {
            timer.end_step(encoder, name);
        }
    }

    pub fn stats(&self) -> Stats {
        let plants = self.models.triangles() + self.vegetation.triangles();
        Stats { triangles: self.ground.triangles() + self.water.triangles() + plants }
    }

    /// How far ahead the ground was at each pixel of the last frame: infinite for the sky. A multisampled
    /// frame has none to give.
    pub fn read_distances_m(&self) -> Result<Vec<f32>, GpuError> {
        let Some(targets) = self.resolve.targets.as_ref().filter(|_| self.context.samples == 1)
        else {
            return Ok(Vec::new());
        };
        let depths: Vec<f32> =
            targets.depth.read(&self.context.gpu, Region::sized(targets.size))?;
        Ok(depths.into_iter().map(|depth| NEAR_M / depth).collect())
    }

    /// Starts afresh when a watched shader has changed, unless the change does not compile.
    fn follow_shader_edits(&mut self, world: &World) {
        let revision = EditedShaders::latest().revision;
        if revision == self.shader_revision {
            return;
        }
        self.shader_revision = revision;
        let context = &self.context;
        let modes = self.warmed_modes.unwrap_or([context.preset.detail, context.preset.far]);
        match shaders::all(context, &[modes]).iter().find_map(|shader| shader.validate().err()) {
            Some(message) => console::warn(message),
            None => *self = Self::with_preset(&context.gpu, world, context.preset, context.format),
        }
    }

    fn refresh(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        world: &World,
        scene: &Scene,
        allowance: Allowance,
    ) {
        scope!("refresh windows");
        self.context.set_hour(scene);
        let (gpu, windows) = (&self.context.gpu, &mut self.windows);
        windows.keep_cones(
            gpu,
            scene.detail.unwrap_or(self.context.preset.detail) == DetailMode::Cone,
        );
        windows.refresh(gpu, encoder, world, scene.camera.eye, scene.velocity_m_s, allowance.tiles);
        windows.relight(gpu, encoder, self.context.daylight.to_light, allowance.light_squares);
        if windows.take_new_textures() {
            self.context.rebind(windows);
        }
        let shadowed = self.vegetation.refresh(
            &self.context,
            encoder,
            &self.art,
            world,
            scene,
            allowance.tiles,
        );
        if let Some(colour) = self.ground.colour_map() {
            colour.note_refresh(&self.context, windows);
            colour.note_trees(windows, &shadowed, scene.shows_plants);
        }
    }
}
