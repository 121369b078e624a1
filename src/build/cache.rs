//! Folders that are built once and then shared, also between graders that run at the same time.

use crate::digest::digest;
use anyhow::{Context, Result};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use tempfile::TempDir;

/// A part of the cache, and how long an unused entry stays in it.
pub type Shelf = (&'static str, Duration);

const DAY: Duration = Duration::from_secs(24 * 60 * 60);
pub const KITS: Shelf = ("kits", DAY.saturating_mul(90));
pub const BUILDS: Shelf = ("builds", DAY);
/// Holds only what a killed grader left behind.
const SCRATCH: Shelf = ("scratch", DAY);

/// The file that holds the digest of an entry's other files. It is written last.
const SEAL: &str = "seal";

fn shelf((name, _): Shelf) -> Result<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|it| !it.is_empty()).map(PathBuf::from);
    let root = variable("LEMMARK_CACHE")
        .or_else(|| Some(variable("XDG_CACHE_HOME")?.join("lemmark")))
        .or_else(|| Some(std::env::home_dir()?.join(".cache/lemmark")))
        .context("there is no home folder. Set LEMMARK_CACHE to a folder for lemmark's cache")?;
    let folder = root.join(name);
    fs::create_dir_all(&folder)
        .and_then(|()| folder.canonicalize())
        .with_context(|| unusable(&root))
}

fn unusable(folder: &Path) -> String {
    format!("cannot use the cache in {} (LEMMARK_CACHE names another folder)", folder.display())
}

/// A folder that is removed when it is dropped.
pub fn scratch() -> Result<TempDir> {
    let folder = shelf(SCRATCH)?;
    sweep(&folder, SCRATCH.1);
    TempDir::new_in(&folder).with_context(|| unusable(&folder))
}

/// The folder for `key`. If it is missing, unfinished or damaged, `fill` makes its files first.
pub fn entry(place: Shelf, key: &str, fill: impl FnOnce(&Path) -> Result<()>) -> Result<PathBuf> {
    let shelf = shelf(place)?;
    let folder = shelf.join(&key[..32]);
    let lock = File::create(folder.with_extension("lock")).and_then(|it| it.lock().map(|()| it));
    let _lock = lock.with_context(|| unusable(&shelf))?;

    let sealed = fs::read_to_string(folder.join(SEAL)).ok();
    if sealed.is_some() && sealed == contents(&folder).ok() {
        // The time of last use keeps it from being swept, and nothing depends on it.
        let _ = File::open(&folder).and_then(|it| it.set_modified(SystemTime::now()));
        return Ok(folder);
    }
    sweep(&shelf, place.1);
    remove(&folder);
    fs::create_dir(&folder).with_context(|| unusable(&shelf))?;
    fill(&folder)?;
    fs::write(folder.join(SEAL), contents(&folder)?).with_context(|| unusable(&shelf))?;
    Ok(folder)
}

/// A digest of the files in `folder` and below.
pub fn contents(folder: &Path) -> Result<String> {
    let mut parts = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let entry = entry?;
        if entry.file_type().is_file() && entry.file_name() != SEAL {
            parts.extend([entry.file_name().as_encoded_bytes().to_vec(), fs::read(entry.path())?]);
        }
    }
    Ok(digest(parts))
}

/// Removes what has not been used for `age`.
fn sweep(shelf: &Path, age: Duration) {
    for entry in fs::read_dir(shelf).into_iter().flatten().flatten() {
        let unused = entry.metadata().ok().and_then(|it| it.modified().ok()?.elapsed().ok());
        if unused.is_some_and(|unused| unused > age) {
            remove(&entry.path());
        }
    }
}

/// Whatever cannot be removed stays, and fails later with its own error if it is in the way.
fn remove(path: &Path) {
    let _ = fs::remove_dir_all(path).or_else(|_| fs::remove_file(path));
}
