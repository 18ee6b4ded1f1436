//! `history find`, `related` and `first`.

use super::{PARTIAL, no_repository};
use crate::listing::{Heading, Listing, Rows, Selection, rounded};
use crate::page::count;
use crate::{Context, Error, Look, Page, Result};
use clap::Args;
use inquest_history::{History, Sighting, Stamp};
use inquest_index::Index;
use inquest_search::{Filter, Pattern, lookup};
use serde::Serialize;

const FILES_SHOWN: usize = 10;
const ISSUES_SHOWN: usize = 5;

#[derive(Args, Debug)]
pub struct FindRequest {
    /// A change in words, or an issue's key; or @FILE
    #[arg(required = true)]
    text: Vec<String>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Args, Debug)]
pub struct RelatedRequest {
    /// A file, by its path or the end of that
    file: String,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Args, Debug)]
pub struct FirstRequest {
    /// What to look for, within one line
    #[arg(required = true)]
    text: Vec<String>,
    /// Read the text as a regular expression
    #[arg(long)]
    regex: bool,
    /// Go on until so many files have had it; 0 for all
    #[arg(long, value_name = "N", default_value_t = 1)]
    limit: usize,
    /// Only paths that match
    #[arg(long, value_name = "GLOB")]
    path: Vec<String>,
    /// No paths that match
    #[arg(long, value_name = "GLOB")]
    exclude_path: Vec<String>,
}

#[derive(Serialize)]
struct About {
    commit: String,
    author: String,
    date: String,
    committed: String,
    subject: String,
    message: String,
}

impl From<Stamp> for About {
    fn from(Stamp { id, author, date, committed, message }: Stamp) -> Self {
        Self {
            commit: id,
            author,
            date,
            committed,
            subject: message.lines().next().unwrap_or_default().to_owned(),
            message,
        }
    }
}

impl About {
    fn put<'a>(&self, page: &'a mut Page) -> &'a mut Page {
        page.put(Look::Number, self.commit.get(..12).unwrap_or_default())
            .plain(format!("  {}  ", self.date.split('T').next().unwrap_or_default()));
        page.put(Look::Name, &self.subject).put(Look::Faint, format!("  {}", self.author))
    }
}

#[derive(Serialize)]
pub struct CommitRow {
    #[serde(flatten)]
    about: About,
    score: f32,
    files: Vec<String>,
    issues: Vec<IssueRow>,
}

#[derive(Serialize)]
struct IssueRow {
    key: String,
    title: String,
}

#[derive(Serialize)]
pub struct Outlook {
    /// Those that the change is likely to touch, best first.
    files: Vec<LikelyRow>,
    issues: Vec<IssueRow>,
}

#[derive(Serialize)]
struct LikelyRow {
    path: String,
    score: f32,
    commits: usize,
}

/// A file that is gone can only be judged by its path.
fn admits(index: &Index, filter: &Filter, path: &str) -> bool {
    filter.is_open() || index.file_at(path).map_or_else(|| filter.admits_path(path), |file| filter.admits_file(file))
}

fn partial(history: &History) -> Option<String> {
    history.pasts.iter().any(|past| past.is_partial).then(|| PARTIAL.into())
}

impl FindRequest {
    pub fn run(self, context: &Context) -> Result<Listing<CommitRow, Outlook>> {
        let (index, history, text) = (context.index()?, context.history()?, context.text(&self.text)?);
        let (filter, mut ranked) = (self.selection.filter(context, &index)?, history.find(&text));
        ranked.retain(|it| it.commit.files.iter().any(|path| admits(&index, &filter, path)));
        let likely = history
            .likely_files(&ranked)
            .into_iter()
            .filter(|it| index.file_at(it.path).is_some_and(|file| filter.admits_file(file)));
        let files = likely.take(FILES_SHOWN).map(|it| LikelyRow {
            path: it.path.into(),
            score: rounded(it.score),
            commits: it.commits,
        });
        let issue = |it: &inquest_history::issues::Issue| IssueRow { key: it.key.clone(), title: it.title.clone() };
        let outlook = Outlook {
            files: files.collect(),
            issues: history.find_issues(&text).into_iter().take(ISSUES_SHOWN).map(issue).collect(),
        };
        let mut listing = Listing::of(ranked, self.selection.ranked_limit(10), |it| CommitRow {
            about: it.commit.stamp.clone().into(),
            score: rounded(it.score),
            files: it.commit.files.clone(),
            issues: it.issues.into_iter().map(issue).collect(),
        });
        listing.remarks.extend(partial(&history));
        Ok(listing.ranked().with(outlook))
    }
}

impl Heading for Outlook {
    const IS_FOREIGN: bool = true;

    fn render(&self, page: &mut Page) {
        for (position, file) in self.files.iter().enumerate() {
            page.put(Look::Heading, format!("{:17}", if position == 0 { "Likely to touch" } else { "" }));
            page.put(Look::Path, &file.path)
                .line(Look::Faint, format!("  {:.2}, {}", file.score, count(file.commits, "commit")));
        }
        for (position, IssueRow { key, title }) in self.issues.iter().enumerate() {
            page.put(Look::Heading, format!("{:17}", if position == 0 { "Issues" } else { "" }));
            page.put(Look::Number, key).line(Look::Plain, format!("  {title}"));
        }
        if !self.files.is_empty() || !self.issues.is_empty() {
            page.end();
        }
    }
}

impl Rows for CommitRow {
    const NOUN: &'static str = "commit";

    fn render(rows: &[Self], page: &mut Page) {
        const NAMED: usize = 3;
        for (rank, row) in (1..).zip(rows) {
            row.about.put(page.rank(rank)).end();
            page.plain("     ").put(Look::Path, row.files[..row.files.len().min(NAMED)].join(", "));
            page.line(
                Look::Faint,
                if row.files.len() > NAMED { format!(" and {} more", row.files.len() - NAMED) } else { String::new() },
            );
            row.issues.iter().for_each(|it| _ = page.line(Look::Faint, format!("     {}: {}", it.key, it.title)));
        }
    }
}

#[derive(Serialize)]
pub struct CompanionRow {
    path: String,
    /// Commits that changed both, of those that changed the file asked about.
    together: usize,
    of: usize,
}

impl RelatedRequest {
    pub fn run(self, context: &Context) -> Result<Listing<CompanionRow>> {
        let (index, history, open) = (context.index()?, context.history()?, Filter::default());
        let path = match lookup::files(context.corpus(&index, &open), &self.file)[..] {
            [file] => file.path().to_owned(),
            [] if history.commits().any(|commit| commit.files.contains(&self.file)) => self.file,
            [] => return Err(Error::Usage(format!("there is no file `{}`; `files` lists them", self.file))),
            ref several => {
                let paths: Vec<_> = several.iter().take(20).map(|file| file.path()).collect();
                return Err(Error::Usage(format!(
                    "`{}` could mean {}; name one: {}",
                    self.file,
                    count(several.len(), "file"),
                    paths.join(", ")
                )));
            }
        };
        let (filter, (of, mut companions)) = (self.selection.filter(context, &index)?, history.related(&path));
        companions.retain(|it| index.file_at(it.path).is_some_and(|file| filter.admits_file(file)));
        let row = |it: inquest_history::Companion| CompanionRow { path: it.path.into(), together: it.together, of };
        let mut listing = Listing::of(companions, self.selection.limit(context, 20), row);
        listing.remarks.extend((listing.total == 0).then(|| {
            format!("{path} was changed by {} of up to 40 files; larger ones do not count.", count(of, "commit"))
        }));
        listing.remarks.extend(partial(&history));
        Ok(listing)
    }
}

impl Rows for CompanionRow {
    const NOUN: &'static str = "related file";

    fn render(rows: &[Self], page: &mut Page) {
        for Self { path, together, of } in rows {
            page.number().put(Look::Number, format!("{together:>4} of {of}  ")).line(Look::Path, path);
        }
    }
}

#[derive(Serialize)]
pub struct SightingRow {
    #[serde(flatten)]
    about: About,
    /// As the commit has it.
    path: String,
    line: u32,
    text: String,
}

/// The lines are those of old commits, and not of the index.
#[derive(Serialize)]
pub struct Past {}

impl Heading for Past {
    const IS_FOREIGN: bool = true;
}

impl FirstRequest {
    pub fn run(self, context: &Context) -> Result<Listing<SightingRow, Past>> {
        let (text, case_sensitive) = (context.code_text(&self.text)?, context.options.case_sensitive);
        let pattern =
            if self.regex { Pattern::regex(&text, case_sensitive) } else { Pattern::literal(&text, case_sensitive) }?;
        let (filter, repositories) =
            (Filter::new(&self.path, &self.exclude_path, &[], false)?, context.repositories()?);
        if repositories.is_empty() {
            return Err(no_repository());
        }
        let (most, mut all, mut remarks) =
            (if self.limit == 0 { usize::MAX } else { self.limit }, Vec::new(), Vec::new());
        for repository in &repositories {
            let (sightings, unread) = repository.first(&pattern, &filter, most, &context.session.interrupt)?;
            remarks.extend(
                (unread > 0).then(|| format!("Not read, being over 64 MiB: {} of files.", count(unread, "version"))),
            );
            if sightings.first().map_or(repository.is_shallow(), |first| first.is_at_cut) {
                remarks.push(format!(
                    "The clone at {} is shallow, so the text may be older.",
                    repository.folder.display()
                ));
            }
            all.extend(sightings);
        }
        if !case_sensitive && !self.regex && all.iter().any(|it| !it.text.contains(&text)) {
            remarks.push("It matched in another case; --case-sensitive takes the text as it is spelt.".into());
        }
        if repositories.len() > 1 {
            all.sort_by(|a, b| a.commit.committed.cmp(&b.commit.committed));
        }
        let row = |Sighting { commit, path, line, text, .. }| SightingRow { about: commit.into(), path, line, text };
        Ok(Listing { remarks, ..Listing::of(all, most, row) }.with(Past {}))
    }
}

impl Rows for SightingRow {
    const NOUN: &'static str = "appearance";

    fn render(rows: &[Self], page: &mut Page) {
        for Self { about, path, line, text } in rows {
            about.put(page.number()).end();
            page.line(Look::Faint, format!("     written {}, committed {}", about.date, about.committed));
            page.plain("     ").place(path, line).plain(": ").code(text, &[]);
        }
    }
}
