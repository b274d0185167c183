//! Plays on the system's audio device, if it has one, and finds another when that is unplugged.

use std::time::Duration;

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{ErrorKind, FromSample, SampleFormat, SizedSample};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use super::mixer::{Message, Mixer};

/// More than a slow frame can send.
const QUEUED_MESSAGES: usize = 256;
/// How often it looks at the device. After each failure to find one it waits twice as long.
const SHORTEST_WAIT: Duration = Duration::from_secs(1);
const LONGEST_WAIT: Duration = Duration::from_secs(32);

pub struct Speaker {
    messages: Sender<Message>,
    /// Dropping it ends the thread.
    _alive: Sender<()>,
}

impl Speaker {
    /// Returns at once. The device is opened on another thread.
    pub fn start() -> Self {
        let (messages, queue) = crossbeam_channel::bounded(QUEUED_MESSAGES);
        let (alive, watched) = crossbeam_channel::bounded(0);
        // With no thread there is no sound, and the game plays on.
        let _ = std::thread::Builder::new()
            .name("loam-sound".into())
            .spawn(move || keep_playing(&queue, &watched));
        Self { messages, _alive: alive }
    }

    /// Never waits. What no device takes is dropped.
    pub fn send(&self, messages: impl Iterator<Item = Message>) {
        messages.for_each(|message| _ = self.messages.try_send(message));
    }
}

fn keep_playing(queue: &Receiver<Message>, alive: &Receiver<()>) {
    let is_wanted_after = |wait| alive.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    let mut wait = SHORTEST_WAIT;
    loop {
        let (report, failures) = crossbeam_channel::bounded(1);
        queue.try_iter().for_each(drop);
        if let Some(_stream) = open(queue.clone(), report) {
            wait = SHORTEST_WAIT;
            while failures.is_empty() {
                if !is_wanted_after(wait) {
                    return;
                }
            }
        }
        if !is_wanted_after(wait) {
            return;
        }
        wait = (2 * wait).min(LONGEST_WAIT);
    }
}

/// ALSA fills standard error with complaints when it is asked for a device and has no card and no server.
fn may_have_a_device() -> bool {
    let is_in = |variable: &str, name: &str| {
        std::env::var_os(variable)
            .is_some_and(|folder| std::path::Path::new(&folder).join(name).exists())
    };
    !cfg!(target_os = "linux")
        || std::path::Path::new("/dev/snd").exists()
        || ["PULSE_SERVER", "ALSA_CONFIG_PATH"]
            .into_iter()
            .any(|variable| std::env::var_os(variable).is_some())
        || [("XDG_RUNTIME_DIR", "pulse"), ("XDG_RUNTIME_DIR", "pipewire-0"), ("HOME", ".asoundrc")]
            .into_iter()
            .any(|(folder, name)| is_in(folder, name))
}

fn open(queue: Receiver<Message>, report: Sender<()>) -> Option<cpal::Stream> {
    if !may_have_a_device() {
        return None;
    }
    let device = cpal::default_host().default_output_device()?;
    let config = device.default_output_config().ok()?;
    let build = match config.sample_format() {
        SampleFormat::I16 => build::<i16>,
        SampleFormat::I24 => build::<cpal::I24>,
        SampleFormat::I32 => build::<i32>,
        SampleFormat::U16 => build::<u16>,
        _ => build::<f32>,
    };
    let stream = build(&device, config.into(), queue, report)?;
    stream.play().ok()?;
    Some(stream)
}

fn build<T: SizedSample + FromSample<f32>>(
    device: &cpal::Device,
    config: cpal::StreamConfig,
    queue: Receiver<Message>,
    report: Sender<()>,
) -> Option<cpal::Stream> {
    let (mut mixer, channels) =
        (Mixer::new(config.sample_rate), usize::from(config.channels).max(1));
    let fill = move |samples: &mut [T], _: &cpal::OutputCallbackInfo| {
        queue.try_iter().for_each(|message| mixer.take(message));
        for frame in samples.chunks_mut(channels) {
            let both = mixer.next_sample();
            let sides = if channels == 1 { [both.element_sum() / 2.0; 2] } else { both.to_array() };
            for (channel, sample) in frame.iter_mut().enumerate() {
                *sample = T::from_sample(sides.get(channel).copied().unwrap_or(0.0));
            }
        }
    };
    let fail = move |error: cpal::Error| {
        if !matches!(
            error.kind(),
            ErrorKind::DeviceChanged | ErrorKind::Xrun | ErrorKind::RealtimeDenied
        ) {
            let _ = report.try_send(());
        }
    };
    device.build_output_stream(config, fill, fail, None).ok()
}
