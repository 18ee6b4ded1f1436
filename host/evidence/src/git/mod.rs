//! Opens git repositories and bundles, for their objects and references alone. No hook, filter or other program that
//! they configure is ever run.

pub(crate) mod bare;
mod bundle;
pub(crate) mod members;

use crate::archive::{OPENING, Packing};
use gix::ObjectId;
use inquest_syntax::Interrupt;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::Path;

/// gix would allow only 16 MiB in a repository that another user owns, as one on a review machine nearly always is,
/// and any size in the user's own.
const LARGEST_OBJECT: usize = 256 << 20;
const OBJECT_CACHE: usize = 64 << 20;
/// No real tree is deeper, and a forged one can hold itself.
pub const DEEPEST_TREE: usize = 256;

/// A git repository or bundle that is open for reading.
pub struct GitStore {
    pub git: gix::Repository,
    /// A bundle's objects can be found only with an index, which is made here and removed with this.
    _scratch: Option<tempfile::TempDir>,
}

impl GitStore {
    /// Opens a checkout's `.git`, a bare repository or a bundle file.
    pub fn open(path: &Path, interrupt: &Interrupt) -> io::Result<Self> {
        if path.is_file() && !path.ends_with(".git") {
            return Self::unbundle(&mut BufReader::new(File::open(path)?), interrupt);
        }
        Ok(Self { git: open_folder(path)?, _scratch: None })
    }

    pub(crate) fn unbundle(input: &mut dyn io::BufRead, interrupt: &Interrupt) -> io::Result<Self> {
        let scratch = tempfile::Builder::new().prefix("inquest-bundle-").tempdir()?;
        bundle::write_repository(input, scratch.path(), interrupt)?;
        Ok(Self { git: open_folder(scratch.path())?, _scratch: Some(scratch) })
    }

    /// The commit that `HEAD` names. Without a checkout, `HEAD` often names a branch that was never made: then `main`,
    /// `master`, or else the first branch or tag stands in. `None` where there is no commit at all.
    pub fn head(&self) -> io::Result<Option<Head>> {
        let mut head = self.git.head().map_err(failed)?;
        if !head.is_unborn() {
            let name = head.referent_name().map_or("HEAD".into(), |name| name.shorten().to_string());
            return Ok(Some(Head { name, commit: head.peel_to_commit().map_err(failed)?.id }));
        }
        if !self.git.is_bare() {
            return Ok(None);
        }
        let references = self.git.references().map_err(failed)?;
        let mut all = Vec::new();
        for mut reference in references.all().map_err(failed)?.flatten() {
            let name = reference.name().shorten().to_string();
            all.extend(reference.peel_to_commit().ok().map(|commit| Head { name, commit: commit.id }));
        }
        Ok(all.into_iter().min_by_key(|head| !["main", "master"].contains(&head.name.as_str())))
    }
}

/// The commit whose files are read, and the branch or tag that names it.
pub struct Head {
    pub name: String,
    pub commit: ObjectId,
}

fn failed(error: impl Display) -> io::Error {
    io::Error::other(error.to_string())
}

fn open_folder(folder: &Path) -> io::Result<gix::Repository> {
    let options = gix::open::Options::isolated()
        .open_path_as_is(true)
        .config_overrides([format!("gitoxide.objects.allocLimit={LARGEST_OBJECT}")]);
    let opened = gix::open_opts(folder, options);
    let common = opened.as_ref().map_or(folder, |git| git.common_dir());
    if common.join("reftable").is_dir() {
        return Err(io::Error::other(
            "it keeps its references as a reftable, which is not read; run `git refs migrate --ref-format=files` in a copy",
        ));
    }
    let mut git = opened.map_err(failed)?;
    // A replacement would show another history than the one that was committed.
    git.objects.ignore_replacements = true;
    git.object_cache_size_if_unset(OBJECT_CACHE);
    Ok(git)
}

/// Whether a folder holds a repository's own files, as `.git` and a bare repository do.
pub(crate) fn is_git_folder(folder: &Path) -> bool {
    folder.join("HEAD").is_file() && folder.join("objects").is_dir() && folder.join("refs").is_dir()
}

pub(crate) fn is_bundle(path: &Path) -> bool {
    let mut opening = Vec::new();
    let is_read =
        path.is_file() && File::open(path).and_then(|file| file.take(OPENING).read_to_end(&mut opening)).is_ok();
    is_read && Packing::of("", &opening) == Some(Packing::GitBundle)
}

/// Whether a folder holds a `.git` and nothing else, so that no file is checked out.
pub fn holds_only_git(folder: &Path) -> bool {
    let names = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name());
    names.take(2).eq([".git"])
}
