//! Where a result may be written.

use crate::files::{self, ending};
use crate::options::{Caller, Options};
use crate::places::Places;
use crate::{Error, Result, WriteRefusal};
use inquest_case::{Case, Written};
use inquest_evidence::FileStamp;
use inquest_index::Writer;
use inquest_system::{is_device_name, native};
use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::{Component, Path, PathBuf};

/// What a recipe may write. Nothing that a system would run, or load as a plugin, recipe or setting.
pub const RESULT_ENDINGS: [&str; 11] = ["txt", "md", "csv", "json", "html", "htm", "docx", "pdf", "xlsx", "dot", "mmd"];

/// Checks and writes the files that one command makes.
pub struct Outputs<'a> {
    pub places: &'a Places,
    pub options: &'a Options,
}

impl Outputs<'_> {
    /// Checks a file that is to be written, before any work is spent on it.
    pub fn destination(&self, given: &Path) -> Result<PathBuf> {
        let path = self.destination_even_of_a_print(given)?;
        if let Some(case) = self.case() {
            case.check_overwrite(&path)?;
        }
        Ok(path)
    }

    /// The same, but the file may hold labelled pages.
    pub fn destination_even_of_a_print(&self, given: &Path) -> Result<PathBuf> {
        let given = native(given);
        let is_users = self.options.is_users();
        let path = match &self.options.output_dir {
            Some(folder) => native(folder).join(&given),
            None => given.clone(),
        };
        let sources = if is_users { self.places.sources(self.options) } else { self.places.all_sources(self.options) };
        if sources.iter().any(|source| source.holds(&path)) {
            return Err(Error::InsideEvidence { path });
        }
        if !is_users && let Some(reason) = self.refusal(&given, &path) {
            return Err(Error::MayNotWrite { caller: self.options.caller, path: given, reason });
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        if let Some(folder) = folder
            && (self.options.output_dir.is_some() || !is_users)
        {
            // A failure shows in the next test.
            let _ = fs::create_dir_all(folder);
        }
        if path.is_dir() || folder.is_some_and(|folder| !folder.is_dir()) {
            return Err(Error::NoFolder { path });
        }
        Ok(path)
    }

    /// Writes a [destination](Self::destination), and tells the case, so that `purge` can name it.
    pub fn save(&self, path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> Result<()> {
        files::save(path, write)?;
        if let Some(case) = self.case()
            && let Some(file) = written(path)
        {
            // A case on read-only media must not cost the user the file.
            let _ = case.add_written(&file);
        }
        Ok(())
    }

    fn refusal(&self, given: &Path, path: &Path) -> Option<WriteRefusal> {
        let is_plain = |part: Component| match part {
            Component::Normal(name) => {
                name.to_str().is_some_and(|name| !name.starts_with('.') && !name.contains(':') && !is_device_name(name))
            }
            other => other == Component::CurDir,
        };
        let own_parts = given.components().filter(|part| *part != Component::CurDir).count();
        if self.options.caller == Caller::Client {
            Some(WriteRefusal::HasNoFiles)
        } else if !given.components().all(is_plain) {
            Some(WriteRefusal::OutsideOutputFolder)
        } else if !RESULT_ENDINGS.contains(&ending(path).as_str()) {
            Some(WriteRefusal::Ending(&RESULT_ENDINGS))
        } else if path.ancestors().take(own_parts).any(Path::is_symlink) {
            Some(WriteRefusal::Link)
        } else if self.places.holds(path) || path.parent().is_some_and(Writer::has_written) {
            Some(WriteRefusal::InquestsFolder)
        } else if path.exists() && self.options.output_dir.is_none() && !self.is_as_written(path) {
            Some(WriteRefusal::UsersFile)
        } else {
            None
        }
    }

    /// Whether Inquest wrote this file, and nobody has changed it since.
    fn is_as_written(&self, path: &Path) -> bool {
        let ours = self.case().and_then(|case| case.written().ok()).unwrap_or_default();
        written(path).is_some_and(|file| ours.contains(&file))
    }

    fn case(&self) -> Option<Case> {
        self.places.locate(self.options).map(|folder| Case::of(&folder))
    }
}

fn written(path: &Path) -> Option<Written> {
    let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
    let FileStamp { size, modified, .. } = FileStamp::of(&metadata);
    Some(Written { path: inquest_system::real(path).ok()?, size, modified })
}
