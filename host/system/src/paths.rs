//! Paths as users type them, and as the system means them.

use crate::windows_names;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

/// A path as this system spells it. A backslash separates folders everywhere, unless a name really holds one.
pub fn native(path: &Path) -> PathBuf {
    match path.to_str() {
        // In `"C:\My code\"`, Windows takes the last two characters for a quote. No name there can hold one.
        Some(text) if cfg!(windows) => text.trim_end_matches('"').into(),
        Some(text) if text.contains('\\') && !path.exists() => text.replace('\\', "/").into(),
        _ => path.to_owned(),
    }
}

/// The absolute path of something that exists, without links, and spelt as people spell it.
pub fn real(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    let path = path.as_ref();
    match fs::canonicalize(path) {
        Ok(real) => Ok(respelt(&real, windows_names::usual)),
        // The drivers of some encrypted volumes and RAM disks cannot say where a file really is.
        Err(_) if cfg!(windows) && path.exists() => std::path::absolute(path),
        Err(error) => Err(error),
    }
}

/// A [real] path, spelt so that whatever is joined to it names a file. Otherwise Windows takes `aux.c` for a device,
/// and `notes.` for `notes`.
pub fn exact(path: &Path) -> PathBuf {
    respelt(path, windows_names::verbatim)
}

fn respelt(path: &Path, on_windows: fn(&str) -> Option<String>) -> PathBuf {
    let spelling = path.to_str().filter(|_| cfg!(windows)).and_then(on_windows);
    spelling.map_or_else(|| path.to_owned(), PathBuf::from)
}

/// Whether a path, which need not exist yet, lies inside a [real] folder.
pub fn is_inside(path: &Path, folder: &Path) -> bool {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let existing = absolute.ancestors().find_map(|ancestor| real(ancestor).ok());
    existing.is_some_and(|existing| exact(&existing).starts_with(exact(folder)))
}

/// What a path with `*` or `?` stands for, since no shell on Windows expands them. A path that exists, or that
/// matches nothing, stands for itself.
pub fn expand_wildcards(path: &Path) -> Vec<PathBuf> {
    let path = native(path);
    let is_wild = |part: Component| match part {
        Component::Normal(name) => name.to_string_lossy().contains(['*', '?']),
        _ => false,
    };
    if !path.components().any(is_wild) || path.exists() {
        return vec![path];
    }
    // Brackets are common in names, and are no wildcard on Windows.
    let pattern = path.to_string_lossy().replace('[', "[[]");
    let options = glob::MatchOptions { case_sensitive: !cfg!(windows), ..glob::MatchOptions::new() };
    let found: Vec<_> = glob::glob_with(&pattern, options).into_iter().flatten().flatten().collect();
    if found.is_empty() { vec![path] } else { found }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wildcards_are_expanded_and_brackets_are_not() {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path().join("disc [1]");
        fs::create_dir(&folder).unwrap();
        for name in ["b.zip", "a.zip", "c.txt"] {
            fs::write(folder.join(name), "").unwrap();
        }
        assert_eq!(expand_wildcards(&folder.join("*.zip")), [folder.join("a.zip"), folder.join("b.zip")]);
        assert_eq!(expand_wildcards(&folder.join("*.7z")), [folder.join("*.7z")]);
    }
}
