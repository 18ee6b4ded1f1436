//! `index`, and the updates that `--watch` and `--refresh` make.

mod rules;
pub mod several;
mod watch;

pub use rules::{WHEN, describe as describe_rules};

use super::status::Summary;
use crate::meaning::no_embedder;
use crate::page::count;
use crate::parsing::Sandboxed;
use crate::{Caller, Context, Error, Look, Page, Render, Report, Result};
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
    /// Give each folder at the top of the source an index of its own, tagged with the source's name
    #[arg(long, conflicts_with = "watch", requires = "sources")]
    split: bool,
    #[command(flatten)]
    rules: rules::Flags,
}

#[derive(Serialize)]
pub struct Built {
    #[serde(flatten)]
    summary: Summary,
    changes: Changes,
    seconds: f32,
    /// In the sandbox, summed over threads.
    parsing_seconds: f32,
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
    parsing_seconds: f32,
    remark: Option<String>,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Box<dyn Report>> {
        context.may_keep_up("index")?;
        if self.watch {
            context.may_write("index --watch")?;
        }
        if self.split {
            return Ok(Box::new(several::split(context, &self)?));
        }
        let (folder, sources) = self.target(context)?;
        Ok(Box::new(self.build(context, folder, sources)?))
    }

    pub fn is_apart_from(&self, held: &[Source]) -> bool {
        let is_held = |source: &Source| held.iter().any(|other| other.root == source.root);
        self.split
            || Source::resolve(&self.sources).is_ok_and(|sources| !sources.is_empty() && !sources.iter().any(is_held))
    }

    /// A client's paths count from the server's first root, and it learns nothing of what lies outside.
    fn sources(&self, context: &Context) -> Result<Vec<Source>> {
        if context.door.caller != Caller::Client {
            return Ok(Source::resolve(&self.sources)?);
        }
        let within = |given: &PathBuf| {
            let path = context.options.roots.first().map_or(given.clone(), |root| root.join(given));
            let roots = context.options.roots.iter().map(|root| Source { root: root.clone(), prefix: String::new() });
            let is_within = roots.into_iter().any(|root| root.holds(&path));
            is_within.then_some(path).ok_or_else(|| context.outside(&given.display().to_string()))
        };
        let sources = Source::resolve(&self.sources.iter().map(within).collect::<Result<Vec<_>>>()?)?;
        context.may_see(&sources).then_some(sources).ok_or_else(|| context.outside("a source"))
    }

    fn build(&self, context: &Context, folder: PathBuf, sources: Vec<Source>) -> Result<Built> {
        let began = Instant::now();
        let standing = Manifest::load(&folder).map(|manifest| manifest.rules).unwrap_or_default();
        // What an index holds is its owner's choice.
        if Manifest::exists(&folder) && self.rules.over(standing.clone(), &[]) != standing {
            context.may_write("index")?;
        }
        let job = Job { folder, sources, sieve: context.sieve(self.rules.over(standing, &context.options.encoding))? };
        // A slip in the rules must be found before a folder is made.
        Sandboxed::new(context.sandbox()?, context.console, &job.sieve.rules.language_map)?;
        let work = if self.watch { "inquest index --watch" } else { "inquest index" };
        // A server's own refreshing must not turn its clients away.
        let writer = if context.door.is_trusted() {
            Writer::lock(&job.folder, &job.sources, work)?
        } else {
            job.turn(context, work)?
        };
        let mut update = job.run(context, writer, self.force)?;
        let seconds = crate::listing::rounded(began.elapsed().as_secs_f32());
        if self.watch {
            update = watch::watch(context, &job, update)?;
        }
        let Update { index, changes, parsing_seconds, remark } = update;
        Ok(Built { summary: Summary::of(&index), changes, seconds, parsing_seconds, remark })
    }

    fn target(&self, context: &Context) -> Result<(PathBuf, Vec<Source>)> {
        let (places, option) = (&context.session.places, context.options.index.as_deref());
        if self.sources.is_empty() {
            let job = Job::as_before(context)?;
            return Ok((job.folder, job.sources));
        }
        let sources = self.sources(context)?;
        let is_its_own = |folder: &PathBuf| Manifest::load(folder).is_ok_and(|manifest| manifest.sources == sources);
        let named = places.named_index(option)?.filter(|folder| context.door.is_trusted() || is_its_own(folder));
        let folder = named.unwrap_or_else(|| places.index_for(&sources));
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
        let sources = Some(Source::resolve(&roots)?).filter(|sources| context.may_see(sources));
        Ok(Self {
            folder,
            sources: sources.ok_or_else(|| context.outside("that index"))?,
            sieve: context.sieve(rules)?,
        })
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
        // The settings are those of the index that is being built.
        let context = &Context { options: context.options.on_index(&self.folder), ..*context };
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
        if context.options.roots.is_empty() {
            context.session.places.remember(&self.folder);
        }
        if let Err(error) = super::note::follow(&index) {
            context.console.warn(&error.to_string());
        }
        let parsing_seconds = crate::listing::rounded(parser.seconds());
        parser.finish();
        Ok(Update { index, changes, parsing_seconds, remark })
    }
}

impl Context<'_> {
    /// Brings the index up to date, as it was last built.
    pub fn refresh(&self) -> Result<()> {
        self.refresh_each(|job| job.turn(self, "inquest --refresh").map(Some))
    }

    /// The same, unless another writer is at it.
    pub fn refresh_if_free(&self) -> Result<()> {
        self.refresh_each(|job| match Writer::lock(&job.folder, &job.sources, "inquest mcp") {
            Err(inquest_index::Error::Locked { .. }) => Ok(None),
            outcome => Ok(Some(outcome?)),
        })
    }

    fn refresh_each(&self, turn: impl Fn(&Job) -> Result<Option<Writer>>) -> Result<()> {
        for folder in self.session.places.indexes_to_read(&self.options)? {
            // A query's own --embedder is not a choice for the index to keep.
            let context =
                Context { options: crate::Options { embedder: None, ..self.options.on_index(&folder) }, ..*self };
            let job = Job::as_before(&context)?;
            let update = turn(&job)?.map(|writer| job.run(&context, writer, false)).transpose()?;
            if let Some(changes) = update.map(|update| update.changes).filter(|&changes| has_any(changes)) {
                self.console.note(&format!("Updated the index: {}.", describe(changes)));
            }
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
