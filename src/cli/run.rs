//! `loam run`: plays a script with no window.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::UVec2;

use super::{CliResult, Failure, names};
use crate::console;
use crate::game::script::{Folders, Progress, Runner, Script};
use crate::game::{Command, Event};
use crate::gpu::Gpu;
use crate::render::{Picture, Quality, Renderer};
use crate::session::{Frame, Session, Target};
use crate::sound::{Recorder, Volumes};
use crate::ui::OffScreenHud;
use crate::world::{Home, World};

/// Bounds the memory that a wrong file, or an endless pipe, can take.
const LONGEST_SCRIPT_BYTES: u64 = 256 << 20;

const EXAMPLES: &str = "\
Examples:
  loam run atoll volcano.loam
  printf 'size 20\\nstrength 3\\ndab 0 0\\nprobe 0 0\\n' | loam run atoll -

The script language is described in docs/scripts.md.";

/// Play a script with no window, as fast as it can, then save
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A name in your data folder, or a folder's path
    world: PathBuf,
    /// A file of commands, or - for standard input
    script: PathBuf,
    /// The size of screenshots, in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = super::size::pixels)]
    size: UVec2,
    /// The preset that screenshots are drawn with
    #[arg(long, value_enum, default_value = "medium", ignore_case = true)]
    quality: Quality,
    /// Also write what the player would hear, as 16-bit stereo
    #[arg(long, value_name = "FILE.wav", value_parser = wav_file)]
    sound: Option<PathBuf>,
}

fn wav_file(text: &str) -> Result<PathBuf, &'static str> {
    let file = PathBuf::from(text);
    let is_wav = file.extension().is_some_and(|end| end.eq_ignore_ascii_case("wav"));
    if is_wav { Ok(file) } else { Err("the file must end in .wav") }
}

pub fn run(args: Args) -> CliResult {
    let home = Home::find()?;
    let script = read_script(&args.script, &home)?;
    if args.sound.is_some() {
        Recorder::check_length(script.waits_s())?;
    }
    let world = World::open(&names::world(&home, &args.world)?, World::budget_bytes()?)?;
    let is_interrupted = catch_signals()?;
    let gpu = Gpu::off_screen()?;
    let mut session = Session::new(&gpu, Renderer::PICTURE_FORMAT, world, args.quality);
    session.game.interrupt_by(is_interrupted.clone());
    let mut runner = Runner::start(script, &mut session.game);
    let recorder = args.sound.as_deref().map(Recorder::create).transpose()?;
    if recorder.is_some() {
        runner.skip_no_ticks();
    }
    let began_s = session.game.clock_s();
    let mut playback =
        Playback { runner, session, gpu, size_px: args.size, hud: None, recorder, began_s };

    let played = playback.play(&is_interrupted);
    let played = played.and_then(|()| playback.finish_recording());
    let saved = playback.session.game.finish();
    playback.frame(Target::None);
    match (played, saved) {
        (Ok(()), saved) => Ok(saved?),
        (Err(Failure::Failed(why) | Failure::Usage(why)), saved) => {
            let fate = match saved.map_err(|error| error.to_string()) {
                Ok(()) => "; what came before is saved".to_owned(),
                Err(error) if error == why => String::new(),
                Err(error) => format!("; and then: {error}"),
            };
            Err(Failure::Failed(format!("line {}: {why}{fate}", playback.runner.line_number())))
        }
    }
}

fn read_script(path: &Path, home: &Home) -> Result<Script, Failure> {
    let is_piped = path == Path::new("-");
    let name = if is_piped { "standard input".into() } else { path.display().to_string() };
    let mut bytes = Vec::new();
    let read = if is_piped {
        std::io::stdin().take(LONGEST_SCRIPT_BYTES).read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path)
            .and_then(|file| file.take(LONGEST_SCRIPT_BYTES).read_to_end(&mut bytes))
    };
    let failed = |why| Failure::Failed(format!("cannot read the script {name}: {why}"));
    read.map_err(|error| failed(error.to_string()))?;
    if bytes.len() as u64 == LONGEST_SCRIPT_BYTES {
        return Err(failed(format!("it must be under {} MB", LONGEST_SCRIPT_BYTES >> 20)));
    }
    let folders = Folders { script: path.parent().unwrap_or(path), stamps: &home.stamps_dir() };
    Script::parse(&bytes, folders).map_err(|error| Failure::Failed(format!("{name}, {error}")))
}

/// From here on, a signal or a shutdown only sets the flag, so that the world is saved first.
fn catch_signals() -> Result<Arc<AtomicBool>, Failure> {
    let flag = Arc::new(AtomicBool::new(false));
    let raised = flag.clone();
    crate::app::on_shutdown(move || raised.store(true, Ordering::Relaxed))?;
    Ok(flag)
}

/// A script being played.
struct Playback {
    runner: Runner,
    session: Session,
    gpu: Gpu,
    /// The size of screenshots.
    size_px: UVec2,
    /// Made for the first screenshot, since many scripts take none.
    hud: Option<OffScreenHud>,
    recorder: Option<Recorder>,
    /// The world's clock when the script began.
    began_s: f64,
}

impl Playback {
    fn play(&mut self, is_interrupted: &AtomicBool) -> CliResult {
        while !is_interrupted.load(Ordering::Relaxed) {
            let progress = self.runner.resume(&mut self.session.game)?;
            self.frame(Target::None);
            if let Some(recorder) = &mut self.recorder {
                recorder.take(self.session.soundscape.take_messages());
                recorder.record_until(self.session.game.clock_s() - self.began_s)?;
            }
            match progress {
                Progress::Working => {}
                Progress::Print(line) => super::print(&line.to_string())?,
                Progress::Screenshot(file) => self.write_screenshot(&file)?,
                Progress::Finished => return Ok(()),
            }
        }
        Err(Failure::Failed("interrupted".into()))
    }

    fn finish_recording(&mut self) -> CliResult {
        if let Some(recorder) = self.recorder.take() {
            recorder.finish()?;
        }
        Ok(())
    }

    /// Runs a frame, and prints the warnings among its events.
    fn frame(&mut self, target: Target) {
        let volumes = self.recorder.is_some().then(Volumes::default);
        if volumes.is_some() {
            self.session.game.load_earshot();
        }
        let report = self.session.frame(Frame { volumes, ..Frame::scripted(target) });
        if let Some(hud) = &mut self.hud {
            hud.note_changes(&report.changes);
        }
        let line = self.runner.line_number();
        for event in report.events {
            match event {
                Event::Warning(text) => console::warn(text),
                Event::NothingToUndo => console::warn(format!("line {line}: nothing to undo")),
                Event::NothingToRedo => console::warn(format!("line {line}: nothing to redo")),
                _ => {}
            }
        }
    }

    fn write_screenshot(&mut self, file: &Path) -> CliResult {
        let png = self.take_screenshot()?.to_png();
        let folder = file.parent().unwrap_or(Path::new(""));
        std::fs::create_dir_all(folder).and_then(|()| std::fs::write(file, png)).map_err(|error| {
            Failure::Failed(format!("cannot write the screenshot {}: {error}", file.display()))
        })
    }

    fn take_screenshot(&mut self) -> Result<Picture, Failure> {
        self.session.load_view();
        // The brush lies in the middle of the view, as a gamepad's does, on the ground just loaded.
        let game = &mut self.session.game;
        game.apply(Command::Aim(Some(game.camera().forward())));
        game.settle()?;

        let (gpu, size_px) = (self.gpu.clone(), self.size_px);
        let picture = Picture::take(&gpu, size_px, |view| {
            self.frame(Target::View { view, size_px });
            let new_hud = || OffScreenHud::for_pictures(&gpu, Renderer::PICTURE_FORMAT);
            let hud = self.hud.get_or_insert_with(new_hud);
            let radar_tiles = hud.wanted_tiles(&self.session.game);
            self.session.load_tiles(&radar_tiles);
            hud.draw(&self.session.game, view, size_px);
        });
        self.session.game.apply(Command::Aim(None));
        Ok(picture?)
    }
}
