//! Finds the user's plugins: those installed, and those that `--plugin` names.

use crate::{Error, Result, read_text};
use inquest_sandbox::Plugin;
use std::path::{Path, PathBuf};

pub const MANIFEST: &str = "plugin.toml";
pub const COMPONENT: &str = "plugin.wasm";

/// The manifest and the component that a folder, or either file, stands for.
pub fn files_of(given: &Path) -> (PathBuf, PathBuf) {
    let given = &inquest_evidence::native(given);
    match given.extension().and_then(|it| it.to_str()).filter(|_| !given.is_dir()) {
        Some("wasm") => (given.with_file_name(MANIFEST), given.to_owned()),
        Some("toml") => (given.to_owned(), given.with_file_name(COMPONENT)),
        _ => (given.join(MANIFEST), given.join(COMPONENT)),
    }
}

pub fn load(given: &Path) -> Result<Plugin> {
    let (manifest, component) = files_of(given);
    let text = read_text(&manifest)?;
    let bytes = std::fs::read(&component).map_err(|error| {
        Error::Usage(format!("cannot read {}: {error}; `inquest plugin build` makes it", component.display()))
    })?;
    Plugin::new(&text, bytes, component).map_err(|error| Error::Usage(format!("{}: {error}", manifest.display())))
}

/// In order of name.
pub fn installed(folder: &Path) -> Result<Vec<Plugin>> {
    let mut folders: Vec<_> =
        std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    folders.retain(|folder| folder.is_dir());
    folders.sort();
    let failed =
        |folder: &Path, error| Error::Usage(format!("mend or remove the plugin in {}: {error}", folder.display()));
    folders.iter().map(|folder| load(folder).map_err(|error| failed(folder, error))).collect()
}
