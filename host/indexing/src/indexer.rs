//! Decides which index a build is for, and runs it.

use crate::job::{Built, Job, Reading};
use crate::passwords::PasswordRequest;
use crate::rules::RuleChanges;
use crate::{Error, Result};
use inquest_console::Console;
use inquest_evidence::Source;
use inquest_index::Manifest;
use inquest_session::{Indexes, Models, Options, Session};
use std::path::{Path, PathBuf};

/// What is to be indexed, and how.
#[derive(Default)]
pub struct BuildRequest {
    /// Folders, files or archives. With none, the current index is brought up to date.
    pub sources: Vec<PathBuf>,
    pub reading: Reading,
    pub rules: RuleChanges,
    pub passwords: PasswordRequest,
}

/// Builds and updates indexes for one command.
#[derive(Clone, Copy)]
pub struct Indexer<'a> {
    pub session: &'a Session,
    pub options: &'a Options,
    pub console: &'a dyn Console,
}

impl<'a> Indexer<'a> {
    pub(crate) fn indexes(&self) -> Indexes<'a> {
        Indexes { session: self.session, options: self.options }
    }

    pub(crate) fn models(&self) -> Models<'a> {
        Models { session: self.session, options: self.options, console: self.console }
    }

    /// Builds the index that the options name, or else the one of these sources.
    pub fn build(&self, request: &BuildRequest) -> Result<Built> {
        if request.sources.is_empty() {
            let folder = self.session.places.index_to_read(self.options.index.as_deref())?;
            let sources = Job::as_before(self.models(), &folder)?.into_sources();
            return self.build_in(&folder, sources, request);
        }
        let sources = self.indexes().resolve(&request.sources)?;
        let folder = self.folder_for(&sources)?;
        if request.reading != Reading::EveryFile {
            self.refuse_to_replace(&folder, &sources)?;
        }
        self.build_in(&folder, sources, request)
    }

    /// Only the user may put other sources into a named index.
    fn folder_for(&self, sources: &[Source]) -> Result<PathBuf> {
        let places = &self.session.places;
        let is_theirs = |folder: &PathBuf| Manifest::load(folder).is_ok_and(|manifest| manifest.sources == sources);
        let named = places.named_index(self.options.index.as_deref())?;
        Ok(named.filter(|it| self.options.is_users() || is_theirs(it)).unwrap_or_else(|| places.index_for(sources)))
    }

    /// A slip in `--index` must not cost the user another tree's index.
    fn refuse_to_replace(&self, folder: &Path, sources: &[Source]) -> Result<()> {
        let old = Manifest::load(folder).map(|manifest| manifest.sources).unwrap_or_default();
        let keeps_one = old.iter().any(|old| sources.iter().any(|new| new.root == old.root));
        match old.into_iter().find(|old| old.root.exists()) {
            Some(other) if !keeps_one => Err(Error::OfAnotherTree {
                folder: folder.to_owned(),
                tree: other.root,
                named_by_variable: self.options.index.is_none(),
            }),
            _ => Ok(()),
        }
    }

    pub(crate) fn build_in(&self, folder: &Path, sources: Vec<Source>, request: &BuildRequest) -> Result<Built> {
        let standing = Manifest::load(folder).map(|manifest| manifest.rules).unwrap_or_default();
        let changes_rules = Manifest::exists(folder) && request.rules.over(standing.clone(), &[]) != standing;
        if changes_rules && !self.options.is_users() {
            return Err(Error::RulesAreOwners);
        }
        let job = Job::new(self.models(), folder, sources, request.rules.over(standing, &self.options.encoding))?;
        let job = job.with_passwords(&request.passwords)?;
        // A slip in the rules must be found before a folder is made.
        job.parser()?;
        // A server's own refreshing must not turn its clients away.
        let writer =
            if self.options.is_users() { job.lock("inquest index")? } else { job.wait_for_lock("inquest index")? };
        job.run(writer, request.reading)
    }

    /// Brings the current indexes up to date, as they were last built.
    pub fn refresh(&self) -> Result<()> {
        for job in self.jobs_to_refresh()? {
            job.update(job.wait_for_lock("inquest --refresh")?)?;
        }
        Ok(())
    }

    /// The same, but leaves alone an index that another writer is at.
    pub fn refresh_if_free(&self) -> Result<()> {
        for job in self.jobs_to_refresh()? {
            let lock = job.lock("inquest mcp");
            if !matches!(lock, Err(inquest_index::Error::Locked { .. })) {
                job.update(lock?)?;
            }
        }
        Ok(())
    }

    fn jobs_to_refresh(&self) -> Result<Vec<Job<'a>>> {
        let folders = self.session.places.indexes_to_read(self.options)?;
        let job = |folder: &PathBuf| Ok(Job::as_before(self.models(), folder)?.keeping_its_embedder());
        folders.iter().map(job).collect()
    }
}
