//! The indexes that one caller may see. A server's clients are kept within the roots that it was started with.

use crate::about::About;
use crate::files::paths_in;
use crate::options::{Caller, Options};
use crate::places::name_of;
use crate::session::Session;
use crate::{Error, Result};
use inquest_case::{Case, tags};
use inquest_evidence::Source;
use inquest_index::{Index, Manifest, Writer};
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

fn with_wildcards_expanded(paths: &[PathBuf]) -> Vec<PathBuf> {
    paths.iter().flat_map(|path| inquest_system::expand_wildcards(path)).collect()
}

/// Finds and opens indexes for one command.
#[derive(Clone, Copy)]
pub struct Indexes<'a> {
    pub session: &'a Session,
    pub options: &'a Options,
}

impl Indexes<'_> {
    /// The index that the options mean, or the several as one.
    pub fn current(&self) -> Result<Arc<Index>> {
        let index = self.session.index(self.options)?;
        self.admit(&index.manifest().sources, "that index")?;
        Ok(index)
    }

    /// For work that reads or writes one index's own folder.
    pub fn current_folder(&self) -> Result<PathBuf> {
        let index = self.current()?;
        if index.folders().len() > 1 {
            return Err(Error::SeveralIndexes);
        }
        Ok(index.folder().to_owned())
    }

    pub fn case(&self) -> Result<Case> {
        Ok(Case::of(&self.current_folder()?))
    }

    /// An index that an argument names. Opening it does not make it the current one.
    pub fn named(&self, name: &str) -> Result<Arc<Index>> {
        if name.is_empty() {
            return self.current();
        }
        let index = Index::open(&self.folder_of(name)?)?;
        self.admit(&index.manifest().sources, "that index")?;
        Ok(Arc::new(index))
    }

    /// The folder of an index that an argument names. Only the user may give a path.
    pub fn folder_of(&self, name: &str) -> Result<PathBuf> {
        if self.options.is_users() || self.options.granted.iter().any(|granted| granted == name) {
            return self.session.places.index_to_read(Some(name));
        }
        if name.contains(['/', '\\', ':']) || name.starts_with('.') {
            return Err(Error::FolderForIndex { caller: self.options.caller });
        }
        let folders = self.folders();
        let found = folders.iter().find(|folder| name_of(folder) == name).cloned();
        let known = folders.iter().map(|folder| name_of(folder)).collect();
        found.ok_or(Error::NoSuchIndex { name: name.to_owned(), known })
    }

    /// Each index that can be read.
    pub fn known(&self) -> Vec<(PathBuf, Manifest)> {
        let mut known = self.session.places.known();
        known.retain(|(_, manifest)| self.may_see(&manifest.sources));
        known
    }

    pub fn folders(&self) -> Vec<PathBuf> {
        self.known().into_iter().map(|(folder, _)| folder).collect()
    }

    /// Indexes that are damaged, unfinished or too new. Only the user is shown them, as their sources are unknown.
    pub fn unreadable(&self) -> Vec<PathBuf> {
        let mut folders = paths_in(&self.session.places.indexes());
        folders.retain(|it| self.options.is_users() && Writer::has_written(it) && Manifest::load(it).is_err());
        folders
    }

    /// The indexes that have any of these tags, or with no tags all of them.
    pub fn tagged(&self, wanted: &[String]) -> Result<Vec<PathBuf>> {
        let mut folders = Vec::new();
        let mut known = BTreeSet::new();
        for folder in self.folders() {
            let about = About::load(&folder)?;
            if about.passes(wanted) {
                folders.push(folder);
            }
            known.extend(about.tags);
        }
        if let Some(tag) = wanted.iter().find(|tag| !known.contains(&tags::spelling(tag))) {
            return Err(Error::NoSuchTag { tag: tag.clone(), known: known.into_iter().collect() });
        }
        Ok(folders)
    }

    /// Fails unless the caller may see all of these trees. `what` names them in the error.
    pub fn admit(&self, sources: &[Source], what: &str) -> Result<()> {
        if self.may_see(sources) { Ok(()) } else { Err(self.outside(what)) }
    }

    /// The trees at these paths. A client's count from the server's first root, and it learns nothing of what lies
    /// outside.
    pub fn resolve(&self, paths: &[PathBuf]) -> Result<Vec<Source>> {
        if self.options.caller != Caller::Client {
            return Ok(Source::resolve(&with_wildcards_expanded(paths))?);
        }
        let roots = &self.options.roots;
        let mut within = Vec::new();
        for given in paths {
            let path = roots.first().map_or(given.clone(), |root| root.join(given));
            if !roots.iter().any(|root| Source { root: root.clone(), prefix: String::new() }.holds(&path)) {
                return Err(self.outside(&given.display().to_string()));
            }
            within.push(path);
        }
        let sources = Source::resolve(&within)?;
        self.admit(&sources, "a source")?;
        Ok(sources)
    }

    fn may_see(&self, sources: &[Source]) -> bool {
        let is_within = |source: &Source| self.options.roots.iter().any(|root| source.root.starts_with(root));
        self.options.caller != Caller::Client || sources.iter().all(is_within)
    }

    fn outside(&self, what: &str) -> Error {
        let roots = self.options.roots.iter().map(|root| root.display().to_string()).collect();
        Error::OutsideRoots { what: what.to_owned(), roots }
    }
}
