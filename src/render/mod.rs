//! The frame. [`Renderer::draw`] lists its steps, and each pass has a file here and a shader of the same name.

mod atmosphere;
mod blocks;
mod boulders;
mod bursts;
mod camera;
mod clipmap;
mod cursor;
mod drape;
mod droplets;
mod frame;
mod horizon;
mod picture;
mod preset;
mod quality;
mod resolve;
mod rings;
mod scene;
mod sky;
mod terrain;
#[cfg(test)]
mod tests;
mod view;
mod water;

use glam::UVec2;

pub use bursts::Spray;
pub use camera::Camera;
pub use picture::Picture;
pub use preset::{Edges, Preset};
pub use quality::{DetailMode, Quality};
pub use scene::{Cursor, Scene};

use crate::gpu::{Gpu, GpuError, Region};
use crate::terrain::{Allowance, Windows};
use crate::world::{Change, World};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    Terrain,
    Boulders,
    Sky,
    Water,
    Overlays,
    Bursts,
    Droplets,
}

impl Pass {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Terrain => "terrain",
            Self::Boulders => "boulders",
            Self::Sky => "sky",
            Self::Water => "water",
            Self::Overlays => "overlays",
            Self::Bursts => "bursts",
            Self::Droplets => "droplets",
        }
    }

    /// In the order of drawing: what is opaque, the sky behind it, then what is blended over both.
    pub const ALL: &[Self] = &[
        Self::Terrain,
        Self::Boulders,
        Self::Sky,
        Self::Water,
        Self::Overlays,
        Self::Bursts,
        Self::Droplets,
    ];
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
    stage: frame::Stage,
    windows: Windows,
    clipmap: clipmap::Clipmap,
    terrain: terrain::Terrain,
    boulders: boulders::Boulders,
    sky: sky::Sky,
    water: water::Water,
    overlays: cursor::Overlays,
    bursts: bursts::Bursts,
    droplets: droplets::Droplets,
    resolve: resolve::Resolve,
}

impl Renderer {
    pub const PICTURE_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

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
        let windows = Windows::new(gpu, preset.light_stride);
        let stage = frame::Stage::new(
            gpu,
            preset,
            format,
            &windows,
            drape::Drape::new(gpu, world.source()),
        );
        Self {
            passes: Pass::ALL,
            render_scale: 1.0,
            windows,
            clipmap: clipmap::Clipmap::new(world.source()),
            terrain: terrain::Terrain::new(&stage),
            boulders: boulders::Boulders::new(&stage),
            sky: sky::Sky::new(&stage),
            water: water::Water::new(&stage),
            overlays: cursor::Overlays::new(&stage),
            bursts: bursts::Bursts::new(&stage),
            droplets: droplets::Droplets::new(&stage),
            resolve: resolve::Resolve::default(),
            stage,
        }
    }

    /// Submits a frame of whatever has arrived. It never waits.
    pub fn draw(
        &mut self,
        world: &mut World,
        scene: &Scene,
        target: &wgpu::TextureView,
        size: UVec2,
    ) {
        let mut encoder = self.stage.gpu.encoder("frame");
        self.refresh(&mut encoder, world, scene, self.stage.preset.allowance);

        let (stage, windows) = (&self.stage, &self.windows);
        let view = view::View::new(scene, size, &stage.preset, world, windows);
        stage.upload(scene, &view, windows, world.manifest().climate);
        self.clipmap.select(scene, &view, &stage.preset, windows);
        let blocks = &self.clipmap.blocks;
        self.terrain.prepare(stage, &view, blocks);
        self.boulders.prepare(stage, scene, &view);
        self.water.prepare(stage, scene, blocks);
        self.overlays.prepare(stage, scene, &view, blocks);
        self.bursts.prepare(stage, scene, &view);
        self.droplets.prepare(stage, scene, &view, windows);

        let scaled = (size.as_vec2() * self.render_scale).round().as_uvec2().max(UVec2::ONE);
        let mut pass = self.resolve.begin(stage, &mut encoder, target, scaled, size);
        pass.set_bind_group(0, &stage.bindings.group, &[]);
        for drawn in self.passes {
            match drawn {
                Pass::Terrain => self.terrain.draw(&mut pass),
                Pass::Boulders => self.boulders.draw(stage, &mut pass),
                Pass::Sky => self.sky.draw(stage, &mut pass),
                Pass::Water => self.water.draw(&mut pass),
                Pass::Overlays => self.overlays.draw(&mut pass),
                Pass::Bursts => self.bursts.draw(stage, &mut pass),
                Pass::Droplets => self.droplets.draw(stage, &mut pass),
            }
        }
        drop(pass);
        self.resolve.finish(stage, &mut encoder, target);
        stage.gpu.submit(encoder);
    }

    /// Blocks until everything in view is loaded and lit.
    pub fn load_view(&mut self, world: &mut World, scene: &Scene) {
        // Which levels are needed depends on what has arrived, so one quiet round proves nothing.
        let mut quiet_rounds = 0;
        while quiet_rounds < 2 && self.stage.gpu.health().is_ok() {
            world.poll();
            self.submit_refresh(
                world,
                scene,
                Allowance { light_texels: 0, ..Allowance::UNLIMITED },
            );
            quiet_rounds = if self.windows.has_every_tile() { quiet_rounds + 1 } else { 0 };
            if quiet_rounds == 0 {
                world.wait();
            }
        }
        while !self.windows.is_complete() && self.stage.gpu.health().is_ok() {
            world.poll();
            self.submit_refresh(world, scene, Allowance::UNLIMITED);
        }
    }

    /// Brings the windows up to date without drawing.
    pub fn submit_refresh(&mut self, world: &mut World, scene: &Scene, allowance: Allowance) {
        let mut encoder = self.stage.gpu.encoder("refresh");
        self.refresh(&mut encoder, world, scene, allowance);
        self.stage.gpu.submit(encoder);
    }

    pub fn is_loaded(&self) -> bool {
        self.windows.is_complete()
    }

    pub fn note_changes(&mut self, changes: &[Change]) {
        changes.iter().for_each(|change| self.windows.note_change(change));
    }

    /// The scene is drawn at this share of the target's width and height, and stretched to fill it.
    pub fn set_render_scale(&mut self, scale: f32) {
        self.render_scale = scale.clamp(0.25, 1.0);
    }

    pub fn stats(&self) -> Stats {
        Stats { triangles: self.terrain.triangles() + self.water.triangles() }
    }

    /// How far ahead the ground was at each pixel of the last frame: infinite for the sky. A multisampled
    /// frame has none to give.
    pub fn read_distances_m(&self) -> Result<Vec<f32>, GpuError> {
        let Some(targets) = self.resolve.targets.as_ref().filter(|_| self.stage.samples == 1)
        else {
            return Ok(Vec::new());
        };
        let depths: Vec<f32> = targets.depth.read(&self.stage.gpu, Region::sized(targets.size))?;
        Ok(depths.into_iter().map(|depth| view::NEAR_M / depth).collect())
    }

    fn refresh(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        world: &mut World,
        scene: &Scene,
        allowance: Allowance,
    ) {
        self.stage.set_hour(scene);
        let (gpu, windows) = (&self.stage.gpu, &mut self.windows);
        windows
            .keep_cones(gpu, scene.detail.unwrap_or(self.stage.preset.detail) == DetailMode::Cone);
        windows.refresh(gpu, encoder, world, scene.camera.eye, scene.velocity_m_s, allowance.tiles);
        windows.relight(gpu, encoder, self.stage.daylight.to_light, allowance.light_texels);
        if windows.take_new_sheets() {
            self.stage.rebind(windows);
        }
    }
}
