//! A file written beside its destination, and moved there only once it is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

pub struct Replacement {
    pub writer: BufWriter<File>,
    temporary: tempfile::TempPath,
    destination: PathBuf,
}

impl Replacement {
    pub fn begin(file: &Path) -> io::Result<Self> {
        let destination = destination(file)?;
        let existing = fs::metadata(&destination).ok();
        if existing.as_ref().is_some_and(|old| !old.is_file() || old.permissions().readonly()) {
            return Err(io::Error::other("it is read-only or not a plain file"));
        }
        let folder = destination.parent().unwrap_or(Path::new("."));
        // Made as any new file is, and not private as temporary files usually are.
        let made =
            tempfile::Builder::new().prefix(&prefix()).make_in(folder, |p| File::create_new(p));
        let (file, temporary) = made?.into_parts();
        if let Some(old) = existing {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { writer: BufWriter::with_capacity(1 << 20, file), temporary, destination })
    }

    pub fn commit(self) -> io::Result<()> {
        self.writer.into_inner()?.sync_all()?;
        Ok(self.temporary.persist(self.destination)?)
    }
}

/// Removes what this process has written towards `file`. It is for a process about to exit.
pub fn discard_unfinished_export(file: &Path) {
    let folder = destination(file).ok().and_then(|file| fs::read_dir(file.parent()?).ok());
    for entry in folder.into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(&prefix()) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// Through a link, it is the file linked to that is replaced.
fn destination(file: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(file).or_else(|_| std::path::absolute(file))
}

fn prefix() -> String {
    format!(".loam-{}-", std::process::id())
}
