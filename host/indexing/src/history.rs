//! Keeps the git history that lies beside an index up to date.

use crate::{Error, Result};
use inquest_console::{Console, count};
use inquest_evidence::{Caveat, Source};
use inquest_history::{History, Repository, Sighting};
use inquest_search::{Filter, Pattern};
use inquest_session::{Indexes, files, places};
use inquest_system::real;
use std::io::Write;
use std::path::PathBuf;

/// The history of the current index's sources.
pub struct HistoryStore<'a> {
    pub indexes: Indexes<'a>,
    pub console: &'a dyn Console,
}

impl HistoryStore<'_> {
    /// The repositories on this machine that the sources lie in, or else the bare ones and the bundles that they hold.
    fn repositories(&self) -> Result<Vec<Repository>> {
        let mut repositories = Vec::new();
        let index = self.indexes.current()?;
        let interrupt = &self.indexes.session.interrupt;
        for source in index.manifest().sources.iter().filter(|source| source.root.exists()) {
            if let Some(repository) = Repository::around(source, interrupt)? {
                repositories.push(repository);
                continue;
            }
            for file in index.files_by_path().into_iter().filter(|file| file.caveats().has(Caveat::OneCommit)) {
                if let Some(location) = source.locate(file.path()).filter(|location| location.exists()) {
                    repositories.push(Repository::without_checkout(
                        &real(&location).unwrap_or(location),
                        file.path(),
                        interrupt,
                    )?);
                }
            }
        }
        let top = |repository: &Repository| Source { root: repository.folder.clone(), prefix: String::new() };
        self.indexes.admit(&repositories.iter().map(top).collect::<Vec<_>>(), "the git repository")?;
        Ok(repositories)
    }

    /// The history as it was last saved, if it ever was.
    pub fn stored(&self) -> Result<Option<History>> {
        Ok(History::load(&self.path()?)?)
    }

    /// Reads the commits that it lacks, and saves it.
    pub fn update(&self, history: &mut History) -> Result<()> {
        let repositories = self.repositories()?;
        if repositories.is_empty() && history.pasts.is_empty() && history.issues.is_empty() {
            return Err(Error::NoRepository);
        }
        // Where the repositories are not on this machine, what is stored stays.
        if !repositories.is_empty() {
            self.read_commits(history, &repositories)?;
        }
        self.save(history)
    }

    /// The history up to the repositories' heads, whether or not it has been indexed.
    pub fn current(&self) -> Result<History> {
        let stored = self.stored()?;
        let repositories = self.repositories()?;
        if repositories.is_empty() {
            return stored.ok_or(Error::NoRepository);
        }
        let mut history = stored.unwrap_or_default();
        let heads = repositories.iter().map(Repository::head).collect::<Result<Vec<_>, _>>()?;
        if !history.pasts.iter().map(|past| &past.head).eq(&heads) {
            self.read_commits(&mut history, &repositories)?;
            // On read-only media the next command reads them again.
            let _ = self.save(&history);
        }
        Ok(history)
    }

    /// Where a text first appeared in each of the first `most` files, and what may have been missed.
    pub fn first_sightings(
        &self,
        pattern: &Pattern,
        filter: &Filter,
        most: usize,
    ) -> Result<(Vec<Sighting>, Vec<String>)> {
        let repositories = self.repositories()?;
        if repositories.is_empty() {
            return Err(Error::NoRepository);
        }
        let mut all = Vec::new();
        let mut remarks = Vec::new();
        for repository in &repositories {
            let (sightings, unread) = repository.first(pattern, filter, most, &self.indexes.session.interrupt)?;
            if unread > 0 {
                remarks.push(format!("Not read, being over 64 MiB: {} of files.", count(unread, "version")));
            }
            if sightings.first().map_or(repository.is_shallow(), |first| first.is_at_cut) {
                let folder = repository.folder.display();
                remarks.push(format!("The clone at {folder} is shallow, so the text may be older."));
            }
            all.extend(sightings);
        }
        if repositories.len() > 1 {
            all.sort_by(|a, b| a.commit.committed.cmp(&b.commit.committed));
        }
        Ok((all, remarks))
    }

    fn read_commits(&self, history: &mut History, repositories: &[Repository]) -> Result<()> {
        let has_same_sources = history.pasts.len() == repositories.len();
        let mut pasts = Vec::new();
        for (position, repository) in repositories.iter().enumerate() {
            let known = if has_same_sources { &history.pasts[position].commits[..] } else { &[] };
            let progress = self.console.progress("Reading commits");
            pasts.push(repository.past(history.last, known, &self.indexes.session.interrupt, &*progress)?);
        }
        history.pasts = pasts;
        Ok(())
    }

    fn save(&self, history: &History) -> Result<()> {
        Ok(files::save(&self.path()?, |out| out.write_all(&history.to_bytes()?))?)
    }

    fn path(&self) -> Result<PathBuf> {
        Ok(self.indexes.current_folder()?.join(places::HISTORY))
    }
}
