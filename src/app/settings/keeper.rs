//! Keeps the file in step with the settings in use, off the frame thread.

use std::path::PathBuf;

use super::Settings;
use super::file::{SettingsError, load, store};
use crate::app::job::Job;

pub struct Keeper {
    path: PathBuf,
    /// What the file was last told.
    stored: Settings,
    writing: Job<Result<(), SettingsError>>,
    /// Why the file is not in use, if it is not.
    pub fault: Option<String>,
}

impl Keeper {
    /// A faulty file gives the defaults.
    pub fn open(path: PathBuf) -> (Self, Settings) {
        let (settings, fault) = match load(&path) {
            Ok(settings) => (settings, None),
            Err(error) => (Settings::default(), Some(explain(&error))),
        };
        (Self { path, stored: settings.clone(), writing: Job::default(), fault }, settings)
    }

    pub fn path(&self) -> &std::path::Path {
        &self.path
    }

    /// Call once a frame. Returns a fault that has not been returned before.
    pub fn follow(&mut self, settings: &Settings) -> Option<String> {
        let fault = self.writing.finished().map(|written| written.err().as_ref().map(explain));
        if !self.writing.is_running() && *settings != self.stored {
            let before = std::mem::replace(&mut self.stored, settings.clone());
            let (path, after) = (self.path.clone(), settings.clone());
            self.writing = Job::start(move || store(&path, &before, &after));
        }
        let fault = fault.filter(|fault| *fault != self.fault)?;
        self.fault.clone_from(&fault);
        fault
    }

    /// Blocks until the file has the last word.
    pub fn finish(&mut self, settings: &Settings) {
        self.writing.wait();
        self.follow(settings);
        self.writing.wait();
    }
}

fn explain(error: &SettingsError) -> String {
    format!("{error}. The file is left as it is, and settings are not kept until it is mended")
}
