//! Lists everything in the sources. Links are listed, never followed.

use crate::listed_file::printable;
use crate::{Error, FilePolicy, FileStamp, ListedFile, git, ignored};
use inquest_system::{exact, is_inside, real};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// A folder or file that the user named.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    pub root: PathBuf,
    /// What its paths start with: empty for the only folder of an index, unless that is a bare git repository.
    pub prefix: String,
}

impl Source {
    pub fn resolve(paths: &[PathBuf]) -> Result<Vec<Self>, Error> {
        let mut sources: Vec<Self> = Vec::new();
        for path in paths {
            let failed = |source| Error::Source { path: path.clone(), source };
            let root = real(inquest_system::native(path)).map_err(failed)?;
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
            && !git::is_git_folder(&only.root)
        {
            only.prefix.clear();
        }
        Ok(sources)
    }

    /// Whether it is itself a bare git repository or a bundle.
    pub fn is_repository(&self) -> bool {
        git::is_git_folder(&self.root) || git::is_bundle(&self.root)
    }

    /// Whether `path`, which need not exist yet, lies inside this source.
    pub fn holds(&self, path: &Path) -> bool {
        is_inside(path, &self.root)
    }

    /// How a path on disk is cited, if it is in this source.
    pub fn cite(&self, location: &Path) -> Option<String> {
        let inside = location.strip_prefix(&self.root).ok()?.iter().map(|name| printable(name.as_encoded_bytes()));
        let names: Vec<_> =
            std::iter::once(self.prefix.clone()).chain(inside).filter(|name| !name.is_empty()).collect();
        Some(names.join("/"))
    }

    /// Where a cited path lies, if it is in this source.
    pub fn locate(&self, path: &str) -> Option<PathBuf> {
        let rest = path.strip_prefix(&self.prefix)?;
        let root = exact(&self.root);
        match rest.strip_prefix('/') {
            _ if rest.is_empty() => Some(root),
            Some(inside) => Some(root.join(inside)),
            None => self.prefix.is_empty().then(|| root.join(rest)),
        }
    }
}

/// Everything in the sources but their folders, sorted by path. A bare git repository is listed beside its files.
pub fn walk(sources: &[Source], policy: &FilePolicy) -> Vec<ListedFile> {
    let mut entries = Vec::new();
    let mut folders = Vec::new();
    for source in sources {
        let top = ListedFile { path: source.prefix.clone(), location: exact(&source.root), ..Default::default() };
        match fs::symlink_metadata(&top.location) {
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

    let hidden = if policy.rules.gitignore { ignored(&entries) } else { Vec::new() };
    let mut hidden = hidden.into_iter();
    for entry in &mut entries {
        let hidden = hidden.next().flatten();
        entry.obstacle = entry.obstacle.take().or_else(|| policy.excludes(&entry.path)).or(hidden);
    }
    let prefixes: Vec<_> = sources.iter().map(|source| source.prefix.as_str()).collect();
    for repository in git::bare::repositories(&prefixes, &entries) {
        let position = entries.partition_point(|entry| entry.path < repository.path);
        entries.insert(position, repository);
    }
    entries
}

/// A folder's files, and its folders.
fn list(folder: ListedFile) -> (Vec<ListedFile>, Vec<ListedFile>) {
    let mut files = Vec::new();
    let mut folders = Vec::new();
    let listed = fs::read_dir(&folder.location).and_then(|mut children| {
        children.try_for_each(|child| {
            let child = child?;
            let name = printable(child.file_name().as_encoded_bytes());
            let path = if folder.path.is_empty() { name } else { format!("{}/{name}", folder.path) };
            let entry = ListedFile { path, location: child.path(), ..Default::default() };
            match child.file_type() {
                Ok(kind) if kind.is_dir() => folders.push(entry),
                _ => files.push(examine(entry, child.metadata())),
            }
            Ok(())
        })
    });
    if let Err(error) = listed {
        files.push(ListedFile { obstacle: Some(format!("a folder that cannot be read: {error}")), ..folder });
    }
    (files, folders)
}

fn examine(entry: ListedFile, metadata: io::Result<fs::Metadata>) -> ListedFile {
    let obstacle = match &metadata {
        Err(error) => Some(format!("cannot be read: {error}")),
        Ok(metadata) if metadata.is_symlink() => {
            let target = fs::read_link(&entry.location).unwrap_or_default();
            Some(format!("a link to {}; links are not followed", printable(target.as_os_str().as_encoded_bytes())))
        }
        Ok(metadata) => (!metadata.is_file()).then(|| "a pipe, socket or device".into()),
    };
    let stamp = metadata.as_ref().ok().filter(|metadata| metadata.is_file()).map(FileStamp::of).unwrap_or_default();
    ListedFile { stamp, is_file: obstacle.is_none(), obstacle, ..entry }
}
