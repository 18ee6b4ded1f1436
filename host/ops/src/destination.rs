//! Where a result may be written.

use crate::{Context, Error, Result};
use inquest_index::Manifest;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

impl Context<'_> {
    /// Checks a file that is to be written, before any work is spent on it.
    pub fn destination(&self, given: &Path) -> Result<PathBuf> {
        let path = inquest_evidence::native(given);
        let index = self.session.locate_index(&self.options).and_then(|(_, folder)| Manifest::load(&folder).ok());
        if index.is_some_and(|manifest| manifest.sources.iter().any(|source| source.holds(&path))) {
            return Err(Error::Usage(format!(
                "{} lies inside the examined tree, which is never written to; choose another place",
                path.display()
            )));
        }
        if path.is_dir() || path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
            return Err(Error::Usage(format!("cannot write {}; name a file in a folder that exists", path.display())));
        }
        Ok(path)
    }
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
