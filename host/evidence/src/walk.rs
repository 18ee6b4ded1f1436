//! Lists everything in the sources. Links are listed, never followed.

use crate::{Error, Sieve, ignored};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};
use std::{fs, io};

/// A folder or file that the user named.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    pub root: PathBuf,
    /// What its paths start with: empty for the only folder of an index.
    pub prefix: String,
}

impl Source {
    pub fn resolve(paths: &[PathBuf]) -> Result<Vec<Self>, Error> {
        let mut sources: Vec<Self> = Vec::new();
        for path in paths {
            let failed = |source| Error::Source { path: path.clone(), source };
            let root = dunce::canonicalize(native(path)).map_err(failed)?;
            if root.to_str().is_none() {
                return Err(failed(io::Error::other("its own path is not valid Unicode")));
            }
            if root.is_dir() {
                fs::read_dir(&root).map_err(failed)?;
            }
            if sources.iter().any(|source| source.root == root) {
                continue;
            }
            for other in &sources {
                let (inner, outer) =
                    if root.starts_with(&other.root) { (&root, &other.root) } else { (&other.root, &root) };
                if inner.starts_with(outer) {
                    return Err(Error::Nested { inner: inner.clone(), outer: outer.clone() });
                }
            }
            let name = root.file_name().map_or_else(|| "root".into(), |name| printable(name.as_encoded_bytes()));
            let mut names = std::iter::once(name.clone()).chain((2..).map(|n| format!("{name}-{n}")));
            let prefix = names.find(|name| sources.iter().all(|source| source.prefix != *name)).unwrap_or_default();
            sources.push(Self { root, prefix });
        }
        if let [only] = sources.as_mut_slice()
            && only.root.is_dir()
        {
            only.prefix.clear();
        }
        Ok(sources)
    }

    /// Whether `path`, which need not exist yet, lies inside this source.
    pub fn holds(&self, path: &Path) -> bool {
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let existing = absolute.ancestors().find_map(|ancestor| dunce::canonicalize(ancestor).ok());
        existing.is_some_and(|existing| existing.starts_with(&self.root))
    }

    /// Where a cited path lies, if it is in this source.
    pub fn locate(&self, path: &str) -> Option<PathBuf> {
        let rest = path.strip_prefix(&self.prefix)?;
        match rest.strip_prefix('/') {
            _ if rest.is_empty() => Some(self.root.clone()),
            Some(inside) => Some(self.root.join(inside)),
            None => self.prefix.is_empty().then(|| self.root.join(rest)),
        }
    }
}

/// A path as this system spells it. A backslash separates folders everywhere, unless a name really holds one.
pub fn native(path: &Path) -> PathBuf {
    match path.to_str() {
        Some(text) if !cfg!(windows) && text.contains('\\') && !path.exists() => text.replace('\\', "/").into(),
        _ => path.to_owned(),
    }
}

/// What a file system tells of a file without reading it. Times are nanoseconds since 1970.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stamp {
    pub size: u64,
    pub modified: u64,
    /// When it was last written, moved or given its time. No tool can set this back.
    pub touched: u64,
    /// Tells it from another file that has taken its place.
    pub identity: u64,
}

impl Stamp {
    pub fn of(metadata: &fs::Metadata) -> Self {
        let since_1970 = |time: io::Result<SystemTime>| {
            time.ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok()).map_or(0, |since| since.as_nanos() as u64)
        };
        let modified = since_1970(metadata.modified());
        #[cfg(unix)]
        let (touched, identity) = {
            use std::os::unix::fs::MetadataExt;
            (
                (metadata.ctime() as u64).saturating_mul(1_000_000_000).saturating_add(metadata.ctime_nsec() as u64),
                metadata.ino(),
            )
        };
        #[cfg(not(unix))]
        let (touched, identity) = (modified, since_1970(metadata.created()));
        Self { size: metadata.len(), modified, touched, identity }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// As it is cited: relative, with `/`.
    pub path: String,
    pub location: PathBuf,
    pub stamp: Stamp,
    /// It is safe to open: no link, pipe or device.
    pub is_file: bool,
    /// Why it is not to be indexed.
    pub obstacle: Option<String>,
}

/// Everything in the sources but their folders, sorted by path.
pub fn walk(sources: &[Source], sieve: &Sieve) -> Vec<Entry> {
    let (mut entries, mut folders) = (Vec::new(), Vec::new());
    for source in sources {
        let top = Entry { path: source.prefix.clone(), location: source.root.clone(), ..Default::default() };
        match fs::symlink_metadata(&source.root) {
            Ok(metadata) if metadata.is_dir() => folders.push(top),
            metadata => entries.push(examine(top, metadata)),
        }
    }
    // Level by level: no depth of folders can exhaust the stack.
    while !folders.is_empty() {
        let (files, below): (Vec<_>, Vec<_>) = folders.into_par_iter().map(list).unzip();
        entries.extend(files.into_iter().flatten());
        folders = below.into_iter().flatten().collect();
    }
    entries.par_sort_unstable_by(|a, b| (&a.path, &a.location).cmp(&(&b.path, &b.location)));

    let hidden = if sieve.rules.gitignore { ignored(&entries) } else { Vec::new() };
    let mut hidden = hidden.into_iter();
    for entry in &mut entries {
        let hidden = hidden.next().flatten();
        entry.obstacle = entry.obstacle.take().or_else(|| sieve.excludes(&entry.path)).or(hidden);
    }
    entries
}

/// A folder's files, and its folders.
fn list(folder: Entry) -> (Vec<Entry>, Vec<Entry>) {
    let (mut files, mut folders) = (Vec::new(), Vec::new());
    let listed = fs::read_dir(&folder.location).and_then(|mut children| {
        children.try_for_each(|child| {
            let child = child?;
            let name = printable(child.file_name().as_encoded_bytes());
            let path = if folder.path.is_empty() { name } else { format!("{}/{name}", folder.path) };
            let entry = Entry { path, location: child.path(), ..Default::default() };
            match child.file_type() {
                Ok(kind) if kind.is_dir() => folders.push(entry),
                _ => files.push(examine(entry, child.metadata())),
            }
            Ok(())
        })
    });
    if let Err(error) = listed {
        files.push(Entry { obstacle: Some(format!("a folder that cannot be read: {error}")), ..folder });
    }
    (files, folders)
}

fn examine(entry: Entry, metadata: io::Result<fs::Metadata>) -> Entry {
    let obstacle = match &metadata {
        Err(error) => Some(format!("cannot be read: {error}")),
        Ok(metadata) if metadata.is_symlink() => {
            let target = fs::read_link(&entry.location).unwrap_or_default();
            Some(format!("a link to {}; links are not followed", printable(target.as_os_str().as_encoded_bytes())))
        }
        Ok(metadata) => (!metadata.is_file()).then(|| "a pipe, socket or device".into()),
    };
    let stamp = metadata.as_ref().ok().filter(|metadata| metadata.is_file()).map(Stamp::of).unwrap_or_default();
    Entry { stamp, is_file: obstacle.is_none(), obstacle, ..entry }
}

/// Spells invalid bytes as `%XX`, so that names which differ only in them stay apart.
pub(crate) fn printable(name: &[u8]) -> String {
    let mut text = String::new();
    for chunk in name.utf8_chunks() {
        text.push_str(chunk.valid());
        for byte in chunk.invalid() {
            let _ = write!(text, "%{byte:02X}");
        }
    }
    text
}
