//! `history index`, and keeping what it stores up to date for the other history commands.

mod queries;

use crate::page::count;
use crate::{Context, Error, Look, Page, Render, Report, Result, destination, places};
use clap::{Args, Subcommand};
use inquest_history::{History, Repository, issues};
use serde::Serialize;
use std::io::Write;
use std::path::PathBuf;

#[derive(Subcommand, Debug)]
pub enum Operation {
    /// Index commit messages and changed files, and an issue tracker's export
    Index(IndexRequest),
    /// Rank commits for a described change, and the files that it is likely to touch
    Find(queries::FindRequest),
    /// List the files that change together with one
    Related(queries::RelatedRequest),
    /// Find the commit in which a text first appeared
    First(queries::FirstRequest),
}

impl Operation {
    pub fn run(self, context: &Context) -> Result<Box<dyn Report>> {
        Ok(match self {
            Self::Index(request) => Box::new(request.run(context)?),
            Self::Find(request) => Box::new(request.run(context)?),
            Self::Related(request) => Box::new(request.run(context)?),
            Self::First(request) => Box::new(request.run(context)?),
        })
    }
}

#[derive(Args, Debug)]
pub struct IndexRequest {
    /// Only the latest so many commits; 0 for all. It is kept for updates
    #[arg(long, value_name = "N")]
    last: Option<usize>,
    /// An issue tracker's export, as CSV or JSON, in place of any earlier one; may be repeated
    #[arg(long, value_name = "FILE")]
    issues: Vec<PathBuf>,
    /// Start afresh, without the issues or --last of earlier runs
    #[arg(long)]
    force: bool,
}

#[derive(Serialize)]
pub struct Indexed {
    repositories: Vec<String>,
    commits: usize,
    issues: usize,
    /// Older commits exist.
    partial: bool,
}

impl IndexRequest {
    fn run(self, context: &Context) -> Result<Indexed> {
        context.may_keep_up("history index")?;
        let path = context.index_folder()?.join(places::HISTORY);
        let mut history = if self.force { None } else { History::load(&path)? }.unwrap_or_default();
        history.last = self.last.or(history.last).filter(|&last| last > 0);
        if !self.issues.is_empty() {
            let read = |file: &PathBuf| Ok(issues::read(&file.display().to_string(), &context.read(file)?)?);
            history.issues = self.issues.iter().map(read).collect::<Result<Vec<_>>>()?.concat();
        }
        let repositories = context.repositories()?;
        if repositories.is_empty() && history.pasts.is_empty() && history.issues.is_empty() {
            return Err(no_repository());
        }
        context.read_pasts(&mut history, &repositories)?;
        destination::save(&path, |out| out.write_all(&history.to_bytes()?))?;
        Ok(Indexed {
            repositories: history.pasts.iter().map(|past| past.repository.clone()).collect(),
            commits: history.commits().count(),
            issues: history.issues.len(),
            partial: history.pasts.iter().any(|past| past.is_partial),
        })
    }
}

fn no_repository() -> Error {
    Error::Usage("no source of this index lies in a git repository; index a clone that has its .git folder".into())
}

impl Context<'_> {
    fn repositories(&self) -> Result<Vec<Repository>> {
        let index = self.index()?;
        let present = index.manifest().sources.iter().filter(|source| source.root.exists());
        let found = present.filter_map(|source| Repository::of(source).transpose()).collect::<Result<Vec<_>, _>>()?;
        let top = |it: &Repository| inquest_evidence::Source { root: it.folder.clone(), prefix: String::new() };
        self.may_see(&found.iter().map(top).collect::<Vec<_>>())
            .then_some(found)
            .ok_or_else(|| self.outside("the git repository"))
    }

    /// Where the repositories are not on this machine, what is stored stays.
    fn read_pasts(&self, history: &mut History, repositories: &[Repository]) -> Result<()> {
        let is_alike = history.pasts.len() == repositories.len();
        let read = |(position, repository): (usize, &Repository)| {
            let known = if is_alike { &history.pasts[position].commits[..] } else { &[] };
            repository.past(history.last, known, &self.session.interrupt, &*self.console.progress("Reading commits"))
        };
        if !repositories.is_empty() {
            history.pasts = repositories.iter().enumerate().map(read).collect::<Result<_, _>>()?;
        }
        Ok(())
    }

    /// Up to the repositories' heads, whether or not `history index` has been run.
    fn history(&self) -> Result<History> {
        let (path, repositories) = (self.index_folder()?.join(places::HISTORY), self.repositories()?);
        let stored = History::load(&path)?;
        if repositories.is_empty() {
            return stored.ok_or_else(no_repository);
        }
        let (mut history, heads) = (stored.unwrap_or_default(), repositories.iter().map(Repository::head));
        if !history.pasts.iter().map(|past| &past.head).eq(&heads.collect::<Result<Vec<_>, _>>()?) {
            self.read_pasts(&mut history, &repositories)?;
            // On read-only media the next command reads them again.
            let _ = destination::save(&path, |out| out.write_all(&history.to_bytes()?));
        }
        Ok(history)
    }
}

impl Render for Indexed {
    fn render(&self, page: &mut Page) {
        let from =
            if self.repositories.is_empty() { String::new() } else { format!(" of {}", self.repositories.join(", ")) };
        page.line(
            Look::Plain,
            format!("Indexed {}{from}, and {}.", count(self.commits, "commit"), count(self.issues, "issue")),
        );
    }

    fn remarks(&self) -> Vec<String> {
        Vec::from_iter(self.partial.then(|| PARTIAL.into()))
    }
}

const PARTIAL: &str = "Older commits are left out, by `history index --last` or because the clone is shallow.";
