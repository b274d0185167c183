//! The user's data folder: worlds, settings, their own stamps and screenshots.

use std::cmp::Reverse;
use std::fs;
use std::path::{self, Path, PathBuf};
use std::time::SystemTime;

use super::error::IoContext;
use super::files::{System, name_refusal, replace_file};
use super::store::WorldFile;
use super::store::folder::{WorldFolder, read_plain};
use super::{WorldError, manage};

#[derive(Clone, Debug)]
pub struct Home {
    dir: PathBuf,
}

/// A world in the data folder.
#[derive(Clone, Debug)]
pub struct ListedWorld {
    pub name: String,
    pub dir: PathBuf,
    pub saved: SystemTime,
}

impl Home {
    /// The folder that `LOAM_HOME` names, or the system's usual one. It need not exist yet.
    pub fn find() -> Result<Self, WorldError> {
        let moved = std::env::var_os("LOAM_HOME").filter(|dir| !dir.is_empty()).map(PathBuf::from);
        let usual = || Some(directories::ProjectDirs::from("", "", "loam")?.data_dir().into());
        moved.or_else(usual).map(Self::at).ok_or(WorldError::NoHome)
    }

    pub fn at(dir: PathBuf) -> Self {
        Self { dir }
    }

    /// The folder that a `WORLD` argument means: itself if it is a path, or a name in this home.
    pub fn world_dir(&self, world: impl AsRef<Path>) -> PathBuf {
        let text = world.as_ref().to_string_lossy();
        let is_path = text.contains(path::is_separator) || matches!(&*text, "." | "..");
        if is_path { world.as_ref().components().collect() } else { self.worlds_dir().join(world) }
    }

    /// The folder for a name that a player has typed, which must work on every system.
    pub fn new_world_dir(&self, name: &str) -> Result<PathBuf, WorldError> {
        let reason = if name.trim().is_empty() {
            "it is empty"
        } else if name.len() > 200 {
            "it is longer than 200 bytes"
        } else if name.starts_with(['.', ' ']) || name.ends_with(['.', ' ']) {
            "it starts or ends with a full stop or a space"
        } else if let Some(reason) = name_refusal(System::Windows, name) {
            reason
        } else {
            return Ok(self.worlds_dir().join(name));
        };
        Err(WorldError::BadName { name: name.into(), reason })
    }

    pub fn worlds_dir(&self) -> PathBuf {
        self.dir.join("worlds")
    }

    /// Every world in this home, the most recently saved first.
    pub fn worlds(&self) -> Vec<ListedWorld> {
        let entries = fs::read_dir(self.worlds_dir()).into_iter().flatten().flatten();
        let listed = entries.filter_map(|entry| {
            let (folder, name) =
                (WorldFolder::at(&entry.path()), manage::world_name(&entry.path()));
            let saved = |file| folder.path(file).symlink_metadata().ok()?.modified().ok();
            let saved = saved(WorldFile::Manifest).or_else(|| saved(WorldFile::ManifestCopy))?;
            let is_draft = name.starts_with(manage::DRAFT_PREFIX);
            if is_draft { None } else { Some(ListedWorld { name, dir: folder.dir, saved }) }
        });
        let mut worlds: Vec<_> = listed.collect();
        worlds.sort_by_key(|world| (Reverse(world.saved), world.name.clone()));
        worlds
    }

    /// The folder of the world that was played last, if it is still there.
    pub fn last_world(&self) -> Option<PathBuf> {
        let noted = String::from_utf8(read_plain(&self.last_world_file(), 4096).ok()?).ok()?;
        let dir = self.world_dir(noted.trim_end_matches(['\r', '\n']));
        WorldFolder::at(&dir).expect_world().ok()?;
        Some(dir)
    }

    pub fn set_last_world(&self, dir: &Path) -> Result<(), WorldError> {
        let dir = path::absolute(dir).context("find", dir)?;
        let worlds = path::absolute(self.worlds_dir()).context("find", &self.dir)?;
        // A world in this home is noted by name, so that the home can move.
        let name = if dir.parent() == Some(&worlds) { dir.file_name() } else { None };
        let noted = format!("{}\n", name.unwrap_or(dir.as_os_str()).display());
        fs::create_dir_all(&self.dir).context("create", &self.dir)?;
        replace_file(&self.last_world_file(), noted.as_bytes())
            .context("write", &self.last_world_file())
    }

    fn last_world_file(&self) -> PathBuf {
        self.dir.join("last-world.txt")
    }

    pub fn crash_log(&self) -> PathBuf {
        self.dir.join("crash.log")
    }

    pub fn settings_file(&self) -> PathBuf {
        self.dir.join("settings.toml")
    }

    pub fn stamps_dir(&self) -> PathBuf {
        self.dir.join("stamps")
    }

    /// The player's own challenges.
    pub fn challenges_dir(&self) -> PathBuf {
        self.dir.join("challenges")
    }

    pub fn best_results_file(&self) -> PathBuf {
        self.dir.join("best-results.toml")
    }

    pub fn screenshots_dir(&self) -> PathBuf {
        self.dir.join("screenshots")
    }
}
