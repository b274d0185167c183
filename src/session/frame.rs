//! A world in play, with its game and its renderer, and the frame that runs them.

use glam::{DVec3, UVec2};

use super::backdrop::Backdrop;
use super::streaming::{load_tiles, load_view, stream_tiles, stream_view};
use crate::game::{Event, Game, Scene};
use crate::gpu::{Gpu, GpuError};
use crate::profile::scope;
use crate::render::{Allowance, Picture, Preset, Quality, Renderer};
use crate::sound::{Soundscape, Volumes};
use crate::world::{Change, TileKey, World};

const THUMBNAIL_PX: UVec2 = UVec2::new(384, 216);

pub struct Session {
    pub game: Game,
    /// Its messages wait here for a speaker or a recorder.
    pub soundscape: Soundscape,
    /// The game time that it has heard.
    heard_s: f64,
    /// Made when it is first needed, since many scripts draw nothing.
    renderer: Option<Renderer>,
    quality: Quality,
    gpu: Gpu,
    format: wgpu::TextureFormat,
    backdrop: Option<Backdrop>,
}

/// What one frame is to do.
pub struct Frame<'a> {
    /// The game time to let pass. A script gives none, since it runs its own ticks.
    pub elapsed_s: Option<f64>,
    pub target: Target<'a>,
    /// The land's resolution, as a share of the target's.
    pub render_scale: f32,
    /// Tiles to stream besides those in view, such as the radar's.
    pub extra_tiles: &'a [TileKey],
    /// Stands in for the player's velocity, when the player is moved by teleports.
    pub velocity_m_s: Option<DVec3>,
    /// With none, the frame makes no sound.
    pub volumes: Option<Volumes>,
    /// Takes the drawing, for a caller that has more to add. With none, the frame submits its own.
    pub encoder: Option<&'a mut wgpu::CommandEncoder>,
}

/// Where a frame draws the land.
#[derive(Clone, Copy)]
pub enum Target<'a> {
    /// Nowhere, as in a hidden window or between a script's screenshots.
    None,
    View {
        view: &'a wgpu::TextureView,
        size_px: UVec2,
    },
    /// Into the session's own picture for behind a menu, and only if that is out of date.
    Backdrop {
        size_px: UVec2,
    },
}

/// What happened in a frame.
pub struct FrameReport {
    pub events: Vec<Event>,
    /// The rectangles whose tiles changed.
    pub changes: Vec<Change>,
    pub has_drawn: bool,
}

/// A texture to draw into in this frame.
struct Canvas {
    view: wgpu::TextureView,
    size_px: UVec2,
    render_scale: f32,
}

impl<'a> Frame<'a> {
    /// A frame of live play, which never waits. With 0 seconds the game is paused.
    pub fn live(elapsed_s: f64, target: Target<'a>) -> Self {
        Self { elapsed_s: Some(elapsed_s), ..Self::scripted(target) }
    }

    /// A frame of the game as a script has left it.
    pub fn scripted(target: Target<'a>) -> Self {
        Self {
            elapsed_s: None,
            target,
            render_scale: 1.0,
            extra_tiles: &[],
            velocity_m_s: None,
            volumes: None,
            encoder: None,
        }
    }
}

impl Session {
    /// `format` is that of every target.
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, world: World, quality: Quality) -> Self {
        let game = Game::new(gpu, world);
        let (soundscape, heard_s) = (Soundscape::default(), game.clock_s());
        Self {
            game,
            soundscape,
            heard_s,
            renderer: None,
            quality,
            gpu: gpu.clone(),
            format,
            backdrop: None,
        }
    }

    /// The frame: tick, sound, stream, draw. The caller has already given the game this frame's commands.
    pub fn frame(&mut self, frame: Frame) -> FrameReport {
        scope!("frame");
        // Tick. The game runs, and says what happened and which tiles it changed.
        if let Some(elapsed_s) = frame.elapsed_s {
            scope!("tick");
            self.game.advance(elapsed_s);
        }
        let events = self.game.take_events();
        let changes = self.take_changes();

        // Sound. It is mixed elsewhere, and never waits for a frame.
        let unheard_s =
            self.game.clock_s() - std::mem::replace(&mut self.heard_s, self.game.clock_s());
        if let Some(volumes) = frame.volumes {
            scope!("sound");
            self.soundscape.listen(&self.game.ambience(), &events, unheard_s as f32, volumes);
        }

        let Some((scene, canvas)) = self.choose_picture(&frame) else {
            return FrameReport { events, changes, has_drawn: false };
        };

        // Stream. What is asked for now arrives in a later frame.
        let (game, renderer) = self.game_and_renderer();
        stream_view(game.world_mut(), renderer, &scene);
        stream_tiles(game.world_mut(), frame.extra_tiles);

        // Draw whatever has arrived. From here on, the world is only read.
        renderer.set_render_scale(canvas.render_scale);
        let Canvas { view, size_px, .. } = canvas;
        match frame.encoder {
            Some(encoder) => renderer.record(encoder, game.world(), &scene, &view, size_px),
            None => renderer.draw(game.world(), &scene, &view, size_px),
        }
        FrameReport { events, changes, has_drawn: true }
    }

    /// Takes the world's changes, and marks what shows those places as out of date.
    fn take_changes(&mut self) -> Vec<Change> {
        let changes = self.game.take_changes();
        if let Some(renderer) = &mut self.renderer {
            renderer.note_changes(&changes);
            if let Some(backdrop) = &mut self.backdrop
                && (!changes.is_empty() || !renderer.is_loaded())
            {
                backdrop.invalidate();
            }
        }
        changes
    }

    /// What a frame draws and where, if it draws at all.
    fn choose_picture(&mut self, frame: &Frame) -> Option<(Scene, Canvas)> {
        match frame.target {
            Target::None => None,
            Target::View { view, size_px } => {
                self.backdrop = None;
                let mut scene = self.game.scene();
                scene.velocity_m_s = frame.velocity_m_s.unwrap_or(scene.velocity_m_s);
                let render_scale = frame.render_scale;
                Some((scene, Canvas { view: view.clone(), size_px, render_scale }))
            }
            Target::Backdrop { size_px } => {
                let scene = self.game.scene().without_aids();
                let backdrop = match &mut self.backdrop {
                    Some(backdrop) if backdrop.texture.size() == size_px => backdrop,
                    other => other.insert(Backdrop::new(&self.gpu, self.format, size_px, &scene)),
                };
                let render_scale = backdrop.next_scale(&scene, frame.render_scale)?;
                let view = backdrop.texture.view.clone();
                Some((scene, Canvas { view, size_px, render_scale }))
            }
        }
    }

    fn game_and_renderer(&mut self) -> (&mut Game, &mut Renderer) {
        let new = || Renderer::new(&self.gpu, self.game.world(), self.quality, self.format);
        let renderer = self.renderer.get_or_insert_with(new);
        (&mut self.game, renderer)
    }

    pub fn renderer(&mut self) -> &mut Renderer {
        self.game_and_renderer().1
    }

    /// Compiles the renderer's pipelines, so that play does not stall at the first use of each. It does
    /// nothing if the preset and the detail mode are as they were at the last call.
    pub fn warm_renderer(&mut self) {
        let (game, renderer) = self.game_and_renderer();
        renderer.warm(game.detail());
    }

    pub fn set_quality(&mut self, quality: Quality) {
        if quality != self.quality {
            self.quality = quality;
            self.renderer = None;
            self.backdrop = None;
        }
    }

    /// Draws with a preset that is none of the qualities' own, as the benchmark does.
    pub fn set_preset(&mut self, preset: Preset) {
        let (world, preset) = (self.game.world(), preset.suited_to(&self.gpu));
        self.renderer = Some(Renderer::with_preset(&self.gpu, world, preset, self.format));
    }

    /// Plays another world with the same stamps. The present one is dropped without being saved.
    pub fn switch_world(&mut self, world: World) {
        let mut next = Self::new(&self.gpu, self.format, world, self.quality);
        std::mem::swap(next.game.stamps_mut(), self.game.stamps_mut());
        *self = next;
    }

    /// Blocks until the land in view has arrived and is lit.
    pub fn load_view(&mut self) {
        let scene = self.game.scene();
        let (game, renderer) = self.game_and_renderer();
        load_view(game.world_mut(), renderer, &scene);
    }

    /// Blocks until play can begin, with a first picture that lacks nothing. The land's tiles are made
    /// while the pipelines compile.
    pub fn prepare_to_play(&mut self) {
        let scene = self.game.scene();
        let (game, renderer) = self.game_and_renderer();
        stream_view(game.world_mut(), renderer, &scene);
        self.game.warm();
        self.warm_renderer();
        self.load_view();
        self.renderer().begin_play();
    }

    /// Blocks until these tiles are in memory.
    pub fn load_tiles(&mut self, tiles: &[TileKey]) {
        load_tiles(self.game.world_mut(), tiles);
    }

    /// Takes the latest edits to the GPU without drawing, so that the benchmark can time that alone.
    pub fn upload_changes(&mut self, allowance: Allowance) {
        self.take_changes();
        let scene = self.game.scene();
        let (game, renderer) = self.game_and_renderer();
        renderer.submit_refresh(game.world(), &scene, allowance);
    }

    /// Copies what the frames have drawn to [`Target::Backdrop`].
    pub fn copy_backdrop(&self, encoder: &mut wgpu::CommandEncoder, target: &wgpu::Texture) {
        if let Some(backdrop) = &self.backdrop {
            backdrop.copy_to(encoder, target);
        }
    }

    /// The land as the last frame left it, with no cursor and at full render scale.
    pub fn picture(&mut self, size_px: UVec2) -> Result<Picture, GpuError> {
        let scene = self.game.scene().without_aids();
        let (gpu, format) = (self.gpu.clone(), self.format);
        let (game, renderer) = self.game_and_renderer();
        stream_view(game.world_mut(), renderer, &scene);
        renderer.set_render_scale(1.0);
        Picture::take_as(&gpu, format, size_px, |target| {
            renderer.draw(game.world(), &scene, target, size_px);
        })
    }

    /// Gives the world the present view as its picture, unless it is already failing to save.
    pub fn take_thumbnail(&mut self) -> Option<Picture> {
        let picture = self.picture(THUMBNAIL_PX).ok()?;
        if self.game.world().save_failure().is_none() {
            self.game.world_mut().set_thumbnail(picture.to_png());
        }
        Some(picture)
    }
}
