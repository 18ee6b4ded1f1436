//! Finds the user's plugins: those installed, and those that `--plugin` names.

use crate::files::{paths_in, read_text};
use crate::{Error, Result};
use inquest_sandbox::Plugin;
use std::path::{Path, PathBuf};

pub const MANIFEST: &str = "plugin.toml";
pub const COMPONENT: &str = "plugin.wasm";

/// The two files that make a plugin.
pub(crate) struct PluginFiles {
    pub manifest: PathBuf,
    pub component: PathBuf,
}

impl PluginFiles {
    /// From the plugin's folder, or from either file.
    pub fn of(given: &Path) -> Self {
        let given = inquest_system::native(given);
        match given.extension().and_then(|it| it.to_str()).filter(|_| !given.is_dir()) {
            Some("wasm") => Self { manifest: given.with_file_name(MANIFEST), component: given },
            Some("toml") => Self { component: given.with_file_name(COMPONENT), manifest: given },
            _ => Self { manifest: given.join(MANIFEST), component: given.join(COMPONENT) },
        }
    }
}

pub(crate) fn load(given: &Path) -> Result<Plugin> {
    let PluginFiles { manifest, component } = PluginFiles::of(given);
    let text = read_text(&manifest)?;
    let bytes = std::fs::read(&component).map_err(|source| Error::NoComponent { path: component.clone(), source })?;
    Plugin::new(&text, bytes, component).map_err(|source| Error::InvalidPlugin { manifest, source })
}

/// In order of name.
pub(crate) fn installed(folder: &Path) -> Result<Vec<Plugin>> {
    let load_one =
        |folder: PathBuf| load(&folder).map_err(|error| Error::BrokenPlugin { folder, source: error.into() });
    paths_in(folder).into_iter().filter(|path| path.is_dir()).map(load_one).collect()
}
