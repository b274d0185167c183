//! The game as the window plays it, but drawn off screen, in a world of its own.

use std::path::Path;
use std::time::Instant;

use glam::{DVec2, DVec3, UVec2, Vec2};
use tempfile::TempDir;

use crate::game::Command;
use crate::game::script::{Folders, Progress, Runner, Script};
use crate::gpu::{Gpu, Texture};
use crate::render::{Picture, Preset, Quality, Renderer};
use crate::session::{Frame, Session, Target};
use crate::ui::OffScreenHud;
use crate::world::generator::{Generator, Landscape, Start};
use crate::world::{CellRect, Layer, Manifest, Place, World, unpack_world};

pub type BenchResult<T = ()> = Result<T, Box<dyn std::error::Error>>;

pub const SIZE: UVec2 = UVec2::new(1024, 768);
const SEED: u64 = 1;
const WORLD_NAME: &str = "bench";
pub const FRAME_S: f64 = 1.0 / 30.0;
/// A mean is taken over this long, to hold several changes to the ground, which do not come every frame.
const MEAN_OVER_S: f64 = 0.6;

pub struct Rig {
    pub session: Session,
    pub start: Start,
    pub shows_hud: bool,
    /// The game time that a timed frame lets pass.
    pub frame_s: f64,
    /// The velocity that tiles stream ahead of, in a flight made of teleports.
    pub velocity_m_s: Option<DVec3>,
    /// In real time, a frame lets this much pass rather than what the last one took.
    pub fixed_step_s: Option<f64>,
    /// Where the brush is aimed, from (0, 0) at the top left of the picture to (1, 1).
    pub pointer: Vec2,
    gpu: Gpu,
    hud: OffScreenHud,
    target: Texture,
    _folder: TempDir,
}

impl Rig {
    pub fn new(gpu: &Gpu, terrain: Landscape, preset: Preset) -> BenchResult<Self> {
        let folder = tempfile::tempdir()?;
        let dir = folder.path().join(WORLD_NAME);
        World::create(&dir, &Manifest::generated(Generator::new(terrain, SEED)))?;
        Self::open(gpu, folder, preset)
    }

    /// At `low`, with all that the window does before its first loaded frame.
    pub fn launched(gpu: &Gpu, terrain: Landscape) -> BenchResult<Self> {
        let mut rig = Self::new(gpu, terrain, Quality::Low.preset())?;
        rig.warm()?;
        Ok(rig)
    }

    /// In a copy of a world that the binary holds.
    pub fn unpacked(gpu: &Gpu, files: &[(&str, &[u8])], quality: Quality) -> BenchResult<Self> {
        let folder = tempfile::tempdir()?;
        unpack_world(&folder.path().join(WORLD_NAME), files)?;
        Self::open(gpu, folder, quality.preset())
    }

    fn open(gpu: &Gpu, folder: TempDir, preset: Preset) -> BenchResult<Self> {
        let world = World::open(&folder.path().join(WORLD_NAME), World::DEFAULT_BUDGET_BYTES)?;
        let mut session = Session::new(gpu, Renderer::PICTURE_FORMAT, world, Quality::Low);
        session.set_preset(preset);
        let player = session.game.player();
        Ok(Self {
            start: Start { place: player.place(), heading_deg: player.heading_deg() },
            session,
            shows_hud: true,
            frame_s: FRAME_S,
            velocity_m_s: None,
            fixed_step_s: None,
            pointer: Vec2::splat(0.5),
            gpu: gpu.clone(),
            hud: OffScreenHud::live(gpu, Renderer::PICTURE_FORMAT),
            target: Texture::new(gpu, "bench", Renderer::PICTURE_FORMAT, SIZE),
            _folder: folder,
        })
    }

    /// A place ahead of the start, and to its right.
    pub fn beyond_start(&self, ahead_m: f64, right_m: f64) -> Place {
        self.start.place
            + DVec2::from_angle(self.start.heading_deg.to_radians())
                .rotate(DVec2::new(right_m, -ahead_m))
    }

    /// The scene of the frame targets: from eye height at the start, along a trail that goes out and back.
    pub fn lay_trail(&mut self) -> BenchResult {
        let [out, across, back] = [(22.0, -3.0), (24.0, 3.0), (0.0, 0.0)]
            .map(|(ahead_m, right_m)| self.beyond_start(ahead_m, right_m));
        let walks =
            [out, across, back].map(|place| format!("walk {} {}\n", place.x, place.z)).concat();
        self.run_script(&format!("{walks}wait 1\nlook {} -6", self.start.heading_deg))
    }

    pub fn run_script(&mut self, script: &str) -> BenchResult {
        let script = Script::parse(
            script.as_bytes(),
            Folders { script: Path::new(""), stamps: Path::new("") },
        )?;
        let mut runner = Runner::start(script, &mut self.session.game);
        while !matches!(runner.resume(&mut self.session.game)?, Progress::Finished) {}
        Ok(())
    }

    pub fn use_preset(&mut self, preset: Preset) {
        self.session.set_preset(preset);
    }

    pub fn resize(&mut self, size: UVec2) {
        self.target = Texture::new(&self.gpu, "bench", Renderer::PICTURE_FORMAT, size);
    }

    pub fn hover(&mut self, place: Place, above_ground_m: f64) {
        let eye_y = Some(self.ground_m(place) + above_ground_m);
        self.session.game.apply(Command::Teleport { place, eye_y });
    }

    /// As the source has it, which needs no tile.
    pub fn ground_m(&self, place: Place) -> f64 {
        let mut code = [0];
        self.session.game.world().source().fill(
            0,
            CellRect::sized(place.on_grid(Layer::Ground.cell_m(0)).0, 1, 1),
            &mut code,
        );
        (f64::from(code[0]) * Layer::Ground.step()).max(0.0)
    }

    /// As [`Self::prepare`], after compiling every pipeline, as the window does at launch.
    pub fn warm(&mut self) -> BenchResult {
        self.session.game.warm();
        self.session.warm_renderer();
        self.prepare()
    }

    /// Loads the view, and draws it once, so that its shaders are compiled.
    pub fn prepare(&mut self) -> BenchResult {
        self.session.game.settle()?;
        let report = self.session.frame(Frame::scripted(Target::None));
        self.hud.note_changes(&report.changes);
        self.session.load_view();
        self.frame(0.0);
        Ok(self.gpu.health()?)
    }

    /// A whole frame of play, waited for.
    pub fn frame(&mut self, elapsed_s: f64) {
        self.submit_frame(elapsed_s);
        self.gpu.wait();
    }

    /// Each frame lets `pace` times the last one's time pass in the game, as the window does.
    pub fn mean_frame_ms(&mut self, pace: f64) -> f64 {
        let (started, mut frames, mut last_s) = (Instant::now(), 0, FRAME_S);
        while frames < 3 || started.elapsed().as_secs_f64() < MEAN_OVER_S {
            let before = Instant::now();
            self.frame(pace * last_s);
            (frames, last_s) = (frames + 1, before.elapsed().as_secs_f64());
        }
        1000.0 * started.elapsed().as_secs_f64() / f64::from(frames)
    }

    /// The brush is aimed, so the frame pays for picking and for the cursor.
    pub fn submit_frame(&mut self, elapsed_s: f64) {
        let (view, size_px) = (&self.target.view, self.target.size());
        let game = &mut self.session.game;
        game.apply(Command::Aim(Some(
            game.camera().ray(self.pointer, size_px.x as f32 / size_px.y as f32),
        )));
        let extra_tiles = if self.shows_hud { self.hud.wanted_tiles(game) } else { Vec::new() };
        let report = self.session.frame(Frame {
            extra_tiles: &extra_tiles,
            velocity_m_s: self.velocity_m_s,
            ..Frame::live(elapsed_s, Target::View { view, size_px })
        });
        self.hud.note_changes(&report.changes);
        if self.shows_hud {
            self.hud.draw(&self.session.game, view, size_px);
        }
    }

    /// The land alone, with no cursor.
    pub fn picture(&mut self) -> BenchResult<Picture> {
        Ok(self.session.picture(SIZE)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_measured_frame_picks_the_ground_and_has_the_cursor() {
        let mut rig = Rig::new(&Gpu::for_test(), Landscape::Flat, Quality::Low.preset()).unwrap();
        rig.resize(UVec2::new(160, 120));
        rig.run_script("look 0 -30").unwrap();
        assert!(rig.session.game.scene().cursor.is_none());
        rig.frame(FRAME_S);
        assert!(rig.session.game.aimed().is_some() && rig.session.game.scene().cursor.is_some());
    }
}
