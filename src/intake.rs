//! Reads a submission into memory. Only its sources are taken: the grader writes its own manifest.

use crate::digest::digest;
use crate::exit::bad_input;
use crate::text_file;
use anyhow::Result;
use lemmark_checks::{TASKS, Task};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// A crate's own list of tasks.
pub const TASK_LIST: &str = "lemmark.toml";
/// The limit on a submission's sources. The whole reference is far below a hundredth of it.
const MAX_BYTES: u64 = 32 << 20;

/// The text of a submission.
pub struct Submission {
    /// Where it was read, as an absolute path.
    pub path: PathBuf,
    /// Each file by its path in the crate, such as `src/fks.rs`.
    pub files: BTreeMap<String, String>,
    /// The edition in its manifest.
    pub edition: &'static str,
    /// The crates that its manifest depends on, as its code would name them.
    pub dependencies: Vec<String>,
    /// The text of its own [`TASK_LIST`].
    pub task_list: Option<String>,
}

impl Submission {
    /// Reads the crate in the folder `given`, or a folder of loose modules.
    pub fn read(given: &Path) -> Result<Self> {
        let shown = given.display();
        let path = given.canonicalize().map_err(|error| match error.kind() {
            std::io::ErrorKind::NotFound => bad_input!("{shown} does not exist."),
            _ => bad_input!("cannot read {shown}: {error}"),
        })?;
        if !path.is_dir() {
            return Err(bad_input!("{shown} is a file. Give the folder of the crate."));
        }
        let is_crate = path.join("src").symlink_metadata().is_ok_and(|it| it.is_dir());
        let mut files = match is_crate {
            true => read_tree(&path.join("src"), "src/", usize::MAX, |_| true)?,
            false => read_tree(&path, "src/", 1, |name| name.ends_with(".rs"))?,
        };
        if !files.keys().any(|name| name.ends_with(".rs")) {
            return Err(bad_input!(
                "{shown} has no Rust source: no .rs file in it or in its src folder. Give the \
                 folder of a crate, such as `lemmark new` makes."
            ));
        }
        let is_own = |name: &str| [TASK_LIST, "Cargo.toml"].contains(&name);
        // A crate may include its README as documentation.
        let mut top = read_tree(&path, "", 1, |name| is_own(name) || name == "README.md")?;
        let (task_list, manifest) = (top.remove(TASK_LIST), top.remove("Cargo.toml"));
        files.append(&mut top);
        let manifest: toml::Table = manifest.and_then(|text| text.parse().ok()).unwrap_or_default();
        let listed =
            manifest.get("dependencies").and_then(toml::Value::as_table).into_iter().flatten();
        let dependencies = listed.map(|(name, _)| name.replace('-', "_")).collect();
        Ok(Self { path, files, edition: edition(&manifest), dependencies, task_list })
    }

    /// The name of its folder.
    pub fn name(&self) -> String {
        self.path.file_name().map_or("submission".into(), |name| name.to_string_lossy().into())
    }

    /// The tasks for which it has a module.
    pub fn tasks_found(&self) -> Vec<&'static Task> {
        TASKS.iter().filter(|task| self.module_files(&task.module()).next().is_some()).collect()
    }

    /// The text of each file of a top-level module.
    pub fn module_files(&self, module: &str) -> impl Iterator<Item = &str> {
        let owned = self.files.iter().filter(move |(path, _)| module_of(path) == Some(module));
        owned.map(|(_, text)| text.as_str())
    }

    /// Changes exactly when something changes that the compiler is given.
    pub fn digest(&self) -> String {
        let files = self.files.iter().flat_map(|(path, text)| [path.as_str(), text]);
        digest(files.chain([self.edition]))
    }
}

/// The top-level module to which a source file belongs.
pub fn module_of(path: &str) -> Option<&str> {
    let inside = path.strip_prefix("src/").filter(|path| path.ends_with(".rs"))?;
    inside.split(['/', '.']).next()
}

/// The wanted regular files under `folder`, with `prefix` before their paths. Symbolic links are not
/// followed, and hidden files are left out.
fn read_tree(
    folder: &Path,
    prefix: &str,
    depth: usize,
    wanted: impl Fn(&str) -> bool,
) -> Result<BTreeMap<String, String>> {
    let visible = |entry: &DirEntry| !entry.file_name().as_encoded_bytes().starts_with(b".");
    let (mut files, mut bytes) = (BTreeMap::new(), 0);
    for entry in
        WalkDir::new(folder).min_depth(1).max_depth(depth).into_iter().filter_entry(visible)
    {
        let entry = entry.map_err(|error| bad_input!("cannot read the submission: {error}"))?;
        let name = entry.path().strip_prefix(folder)?.to_string_lossy();
        if entry.file_type().is_file() && wanted(&name) {
            bytes += entry.metadata()?.len();
            if bytes > MAX_BYTES {
                let limit = MAX_BYTES >> 20;
                return Err(bad_input!("{} holds more than {limit} MiB.", folder.display()));
            }
            let text = text_file::read(entry.path())
                .map_err(|error| bad_input!("cannot read {}: {error}", entry.path().display()))?;
            files.insert(format!("{prefix}{name}"), text);
        }
    }
    Ok(files)
}

/// The edition that a manifest names. Without one it is the starter's.
fn edition(manifest: &toml::Table) -> &'static str {
    let named = manifest.get("package").and_then(|package| package.get("edition")?.as_str());
    ["2015", "2018", "2021"].into_iter().find(|it| Some(*it) == named).unwrap_or("2024")
}
