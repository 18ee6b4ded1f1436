//! Where a result may be written.

use crate::{Caller, Context, Error, Result};
use inquest_case::{Case, Written};
use inquest_evidence::Stamp;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Component, Path, PathBuf};

/// What a recipe may write. Nothing that a system would run, or load as a plugin, recipe or setting.
pub const RESULT_ENDINGS: [&str; 10] = ["txt", "md", "csv", "json", "html", "htm", "docx", "pdf", "dot", "mmd"];

pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Context<'_> {
    /// Checks a file that is to be written, before any work is spent on it.
    pub fn destination(&self, given: &Path) -> Result<PathBuf> {
        let (given, folder) = (inquest_evidence::native(given), self.options.output_dir.as_deref());
        let path = folder.map_or_else(|| given.clone(), |folder| inquest_evidence::native(folder).join(&given));
        let sources = self.session.examined_sources(&self.options, !self.door.is_trusted());
        if sources.iter().any(|source| source.holds(&path)) {
            return Err(Error::Usage(format!(
                "{} lies inside the examined tree, which is never written to; choose another place",
                path.display()
            )));
        }
        if !self.door.is_trusted() {
            let refused =
                |reason| Error::Usage(format!("{} cannot write {}: {reason}", self.door.who(), given.display()));
            self.confine(&given, &path).map_err(refused)?;
        }
        let above = path.parent().filter(|above| !above.as_os_str().is_empty());
        if folder.is_some() || !self.door.is_trusted() {
            let _ = above.map(std::fs::create_dir_all);
        }
        if path.is_dir() || above.is_some_and(|above| !above.is_dir()) {
            return Err(Error::Usage(format!("cannot write {}; name a file in a folder that exists", path.display())));
        }
        Ok(path)
    }

    fn confine(&self, given: &Path, path: &Path) -> Result<(), String> {
        let is_plain = |part: Component| match part {
            Component::Normal(name) => name.to_str().is_some_and(|name| !name.starts_with('.') && !name.contains(':')),
            other => other == Component::CurDir,
        };
        let own_parts = given.components().filter(|part| *part != Component::CurDir).count();
        let is_inquests =
            self.session.places.holds(path) || path.parent().is_some_and(inquest_index::Writer::has_written);
        let is_ours = || {
            let (now, index) = (written(path), self.session.locate_index(&self.options));
            index
                .zip(now)
                .is_some_and(|((_, folder), now)| Case::of(&folder).written().is_ok_and(|it| it.contains(&now)))
        };
        Err(if self.door.caller == Caller::Client {
            "it has no files; the answer holds the result".into()
        } else if !given.components().all(is_plain) {
            "it may name only files under the output folder, and no hidden ones; --output-dir sets that folder".into()
        } else if !RESULT_ENDINGS.contains(&ending(path).as_str()) {
            format!("the name must end in one of: {}", RESULT_ENDINGS.join(", "))
        } else if path.ancestors().take(own_parts).any(Path::is_symlink) {
            "a link may lead out of the output folder".into()
        } else if is_inquests {
            "that is one of Inquest's own folders; choose another with --output-dir".into()
        } else if path.exists() && self.options.output_dir.is_none() && !is_ours() {
            "that would replace a file which Inquest did not write; remove it, or name its folder with --output-dir"
                .into()
        } else {
            return Ok(());
        })
    }

    /// Writes a [destination](Self::destination), and tells the case, so that `purge` can name it.
    pub fn save(&self, path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> Result<()> {
        save(path, write)?;
        if let Some(((_, folder), file)) = self.session.locate_index(&self.options).zip(written(path)) {
            let _ = Case::of(&folder).add_written(&file);
        }
        Ok(())
    }
}

fn written(path: &Path) -> Option<Written> {
    let Stamp { size, modified, .. } = Stamp::of(&path.metadata().ok().filter(|metadata| metadata.is_file())?);
    Some(Written { path: dunce::canonicalize(path).ok()?, size, modified })
}

/// Replaces a file only once the new one is whole.
pub fn save(path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> Result<()> {
    let attempt = || {
        // A device such as /dev/stdout cannot be replaced.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            let device = File::create(path)?;
            let mut out = BufWriter::new(&device);
            return write(&mut out).and_then(|()| out.flush());
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let scratch = tempfile::Builder::new().suffix(".part").make_in(folder, |path| File::create_new(path))?;
        let mut out = BufWriter::with_capacity(1 << 16, scratch.as_file());
        write(&mut out)?;
        out.into_inner().map_err(|error| error.into_error())?.sync_all()?;
        scratch.persist(path).map(drop).map_err(|error| error.error)
    };
    attempt().map_err(|error| Error::Usage(format!("cannot write {}: {error}", path.display())))
}

/// Rewrites a file of settings, and keeps its permissions and any link to it.
pub fn replace_text(path: &Path, text: &str) -> Result<()> {
    let real = dunce::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let permissions = real.metadata().map(|metadata| metadata.permissions());
    let _ = real.parent().map(std::fs::create_dir_all);
    save(&real, |out| {
        permissions.into_iter().try_for_each(|permissions| out.get_ref().set_permissions(permissions))?;
        out.write_all(text.as_bytes())
    })
}
