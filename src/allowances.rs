//! What a submission may use beyond safe Rust and the standard library. By default: nothing.

use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::Path;

/// The `[allow]` table of a rubric, with the flags added.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Allowances {
    #[serde(rename = "unsafe")]
    pub unsafe_code: bool,
    /// As in a Cargo.toml. They come from whoever grades, and never from the submission.
    pub dependencies: BTreeMap<String, toml::Value>,
}

impl Allowances {
    /// Makes each `path` of a dependency independent of the working folder.
    pub fn anchor(&mut self, folder: &Path) {
        for path in self.dependencies.values_mut().filter_map(|it| it.get_mut("path")) {
            let absolute = path.as_str().and_then(|it| std::path::absolute(folder.join(it)).ok());
            absolute.iter().for_each(|it| *path = it.to_string_lossy().as_ref().into());
        }
    }

    /// What is allowed, in a form that does not depend on the machine.
    pub fn names(&self) -> Vec<String> {
        let dependency = |(name, source): (&String, &toml::Value)| {
            let version = source.as_str().or_else(|| source.get("version")?.as_str());
            format!("{name}@{}", version.unwrap_or("*"))
        };
        let unsafe_code = self.unsafe_code.then(|| "unsafe".into());
        unsafe_code.into_iter().chain(self.dependencies.iter().map(dependency)).collect()
    }
}

/// Reads `NAME` or `NAME@VERSION`.
pub fn parse_dependency(text: &str) -> Result<(String, String), String> {
    let (name, version) = text.split_once('@').unwrap_or((text, "*"));
    let plain = |it: char| it.is_ascii_alphanumeric() || it == '-' || it == '_';
    if name.is_empty() || version.is_empty() || !name.chars().all(plain) {
        return Err("give a crate's name, or a name and a version such as hashbrown@0.17".into());
    }
    Ok((name.into(), version.into()))
}
