//! `index`, and the updates that `--watch` and `--refresh` make.

mod rules;
mod watch;

pub use rules::{WHEN, describe as describe_rules};

use super::status::Summary;
use crate::meaning::no_embedder;
use crate::page::count;
use crate::parsing::Sandboxed;
use crate::{Context, Error, Look, Page, Render, Result};
use clap::Args;
use inquest_evidence::{Entry, Sieve, Source};
use inquest_index::{Build, Changes, Index, Manifest, Writer};
use serde::Serialize;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

#[derive(Args, Debug)]
pub struct Request {
    /// Folders, files or archives. With none, the current index is brought up to date
    #[arg(value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// Read every file again, changed or not. Notes and other case records are kept
    #[arg(long)]
    force: bool,
    /// Stay, and update the index whenever the sources change, until Ctrl-C
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    rules: rules::Flags,
}

#[derive(Serialize)]
pub struct Built {
    #[serde(flatten)]
    summary: Summary,
    changes: Changes,
    seconds: f32,
    #[serde(skip)]
    remark: Option<String>,
}

/// What to index, and where.
struct Job {
    folder: PathBuf,
    sources: Vec<Source>,
    sieve: Sieve,
}

struct Update {
    index: Index,
    changes: Changes,
    remark: Option<String>,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Built> {
        context.may_write("index")?;
        let began = Instant::now();
        let (folder, sources) = self.target(context)?;
        let standing = Manifest::load(&folder).map(|manifest| manifest.rules).unwrap_or_default();
        let job = Job { folder, sources, sieve: context.sieve(self.rules.over(standing, &context.options.encoding))? };
        // A slip in the rules must be found before a folder is made.
        Sandboxed::new(context.sandbox()?, context.console, &job.sieve.rules.language_map)?;
        let work = if self.watch { "inquest index --watch" } else { "inquest index" };
        let mut update = job.run(context, Writer::lock(&job.folder, &job.sources, work)?, self.force)?;
        let seconds = crate::listing::rounded(began.elapsed().as_secs_f32());
        if self.watch {
            update = watch::watch(context, &job, update)?;
        }
        Ok(Built { summary: Summary::of(&update.index), changes: update.changes, seconds, remark: update.remark })
    }

    fn target(&self, context: &Context) -> Result<(PathBuf, Vec<Source>)> {
        let (places, option) = (&context.session.places, context.options.index.as_deref());
        if self.sources.is_empty() {
            let job = Job::as_before(context)?;
            return Ok((job.folder, job.sources));
        }
        let sources = Source::resolve(&self.sources)?;
        let folder = places.named_index(option)?.unwrap_or_else(|| places.index_for(&sources));
        if !self.force {
            refuse_to_replace(&folder, &sources, if option.is_some() { "" } else { " (INQUEST_INDEX names it)" })?;
        }
        Ok((folder, sources))
    }
}

impl Job {
    fn as_before(context: &Context) -> Result<Self> {
        let folder = context.session.places.index_to_read(context.options.index.as_deref())?;
        let Manifest { sources, rules, .. } = Manifest::load(&folder)?;
        let roots: Vec<_> = sources.into_iter().map(|source| source.root).collect();
        Ok(Self { folder, sources: Source::resolve(&roots)?, sieve: context.sieve(rules)? })
    }

    fn entries(&self) -> Vec<Entry> {
        inquest_evidence::walk(&self.sources, &self.sieve)
    }

    /// Waits for any other writer.
    fn turn(&self, context: &Context, work: &str) -> Result<Writer> {
        let mut has_said = false;
        loop {
            match Writer::lock(&self.folder, &self.sources, work) {
                Err(inquest_index::Error::Locked { holder, .. }) if !context.session.interrupt.is_raised() => {
                    if !std::mem::replace(&mut has_said, true) {
                        context.console.note(&format!("Waiting for {holder} to finish with the index."));
                    }
                    std::thread::sleep(Duration::from_millis(50));
                }
                outcome => return Ok(outcome?),
            }
        }
    }

    fn run(&self, context: &Context, writer: Writer, force: bool) -> Result<Update> {
        let recorded = Manifest::load(&self.folder).ok().and_then(|manifest| manifest.embedder);
        let parser = Sandboxed::new(context.sandbox()?, context.console, &self.sieve.rules.language_map)?;
        let embedder = context.embedder(recorded.as_deref())?;
        let (old, entries) = rayon::join(|| writer.starting_point(force), || self.entries());
        let old = old?;
        old.iter().for_each(|old| parser.warn_of_absent_parsers(old));
        let is_new = old.as_ref().is_none_or(|old| old.manifest().rules != self.sieve.rules);
        let remark = is_new.then(|| rules::what_git_ignores(&entries, self.sieve.rules.gitignore)).flatten();

        let (progress, interrupt) = (context.console.progress("Indexing"), &context.session.interrupt);
        let sources = self.sources.clone();
        let build = Build { sources, sieve: &self.sieve, parser: &parser, force, interrupt, progress: &*progress };
        let (index, changes) = writer.stage(old.as_ref(), entries, &build)?;
        drop((old, progress));
        match &embedder {
            Some(embedder) => _ = super::embed::add_vectors(context, &index, &writer, &**embedder)?,
            None if context.options.embedder.is_none() && recorded.is_none() => {
                context.say_keywords_only(&no_embedder())
            }
            None => {}
        }
        writer.commit(&index, context.embedder_to_record(recorded))?;
        context.session.places.remember(&self.folder);
        if let Err(error) = super::note::follow(&index) {
            context.console.warn(&error.to_string());
        }
        parser.finish();
        Ok(Update { index, changes, remark })
    }
}

impl Context<'_> {
    /// Brings the index up to date, as it was last built.
    pub fn refresh(&self) -> Result<()> {
        let job = Job::as_before(self)?;
        // A query's own --embedder is not a choice for the index to keep.
        let context = Context { options: crate::Options { embedder: None, ..self.options.clone() }, ..*self };
        let Update { changes, .. } = job.run(&context, job.turn(self, "inquest --refresh")?, false)?;
        if has_any(changes) {
            self.console.note(&format!("Updated the index: {}.", describe(changes)));
        }
        Ok(())
    }
}

fn has_any(changes: Changes) -> bool {
    changes != Changes { unchanged: changes.unchanged, ..Default::default() }
}

fn describe(Changes { added, changed, renamed, removed, unchanged }: Changes) -> String {
    let all =
        [(added, "added"), (changed, "changed"), (renamed, "renamed"), (removed, "removed"), (unchanged, "unchanged")];
    let each = all.iter().filter(|(files, _)| *files > 0).map(|(files, what)| format!("{} {what}", count(*files, "")));
    Some(each.collect::<Vec<_>>().join(", ")).filter(|text| !text.is_empty()).unwrap_or("no files".into())
}

/// A slip in `--index` must not cost the user another tree's index.
fn refuse_to_replace(folder: &Path, sources: &[Source], origin: &str) -> Result<()> {
    let old = Manifest::load(folder).map(|manifest| manifest.sources).unwrap_or_default();
    let is_kept = |old: &Source| sources.iter().any(|new| new.root == old.root);
    match old.iter().find(|old| old.root.exists()) {
        Some(other) if !old.iter().any(is_kept) => Err(Error::Usage(format!(
            "the index at {}{origin} is of {}; choose another with --index, or replace it with --force",
            folder.display(),
            other.root.display()
        ))),
        _ => Ok(()),
    }
}

impl Render for Built {
    fn render(&self, page: &mut Page) {
        self.summary.render(page);
        page.put(Look::Faint, "This run   ");
        page.line(Look::Plain, format!("{}, in {:.1} s", describe(self.changes), self.seconds));
    }

    fn remarks(&self) -> Vec<String> {
        self.summary.remarks().into_iter().chain(self.remark.clone()).collect()
    }
}
