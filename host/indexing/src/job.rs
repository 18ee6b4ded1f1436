//! One build or update of one index.

use crate::Result;
use crate::parser::SandboxedParser;
use crate::passwords::PasswordRequest;
use crate::rules;
use inquest_analysis::notes::Notebook;
use inquest_case::Case;
use inquest_console::{Console, number};
use inquest_evidence::{FilePolicy, ListedFile, Passwords, Rules, Source};
use inquest_index::{Build, Changes, Index, Manifest, Writer};
use inquest_search::embedding;
use inquest_session::{Indexes, Models, NoMeaning, Options, Session};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Which files a build reads.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Reading {
    #[default]
    ChangedFiles,
    EveryFile,
}

/// An index as a build has left it.
pub struct Built {
    pub index: Index,
    pub changes: Changes,
    /// Spent in the sandbox, summed over threads.
    pub parsing_seconds: f32,
    /// What the user should know of the files that were left out.
    pub remark: Option<String>,
}

impl Built {
    pub(crate) fn has_changed(&self) -> bool {
        self.changes != Changes { unchanged: self.changes.unchanged, ..Default::default() }
    }
}

/// `2 added, 40 unchanged`
pub fn describe_changes(changes: Changes) -> String {
    let Changes { added, changed, renamed, removed, unchanged } = changes;
    let all =
        [(added, "added"), (changed, "changed"), (renamed, "renamed"), (removed, "removed"), (unchanged, "unchanged")];
    let each: Vec<_> =
        all.iter().filter(|(files, _)| *files > 0).map(|(files, what)| format!("{} {what}", number(*files))).collect();
    if each.is_empty() { "no files".into() } else { each.join(", ") }
}

/// What to index, and where.
pub struct Job<'a> {
    pub folder: PathBuf,
    sources: Vec<Source>,
    policy: FilePolicy,
    passwords: Passwords,
    session: &'a Session,
    /// With the settings of the index that is being built.
    options: Options,
    console: &'a dyn Console,
}

impl<'a> Job<'a> {
    pub fn new(models: Models<'a>, folder: &Path, sources: Vec<Source>, rules: Rules) -> Result<Self> {
        let Models { session, options, console } = models;
        let policy = session.file_policy(rules)?;
        let passwords = Passwords::default();
        Ok(Self {
            folder: folder.to_owned(),
            sources,
            policy,
            passwords,
            session,
            options: options.on_index(folder),
            console,
        })
    }

    /// With the sources and rules of the index's last build.
    pub fn as_before(models: Models<'a>, folder: &Path) -> Result<Self> {
        let Manifest { sources, rules, .. } = Manifest::load(folder)?;
        let roots: Vec<_> = sources.into_iter().map(|source| source.root).collect();
        let sources = Source::resolve(&roots)?;
        Indexes { session: models.session, options: models.options }.admit(&sources, "that index")?;
        Self::new(models, folder, sources, rules)
    }

    pub fn with_passwords(self, request: &PasswordRequest) -> Result<Self> {
        Ok(Self { passwords: request.for_sources(&self.sources)?, ..self })
    }

    /// A query's own embedder is not a choice for the index to keep.
    pub fn keeping_its_embedder(mut self) -> Self {
        self.options.embedder = None;
        self
    }

    pub fn into_sources(self) -> Vec<Source> {
        self.sources
    }

    pub fn list_files(&self) -> Vec<ListedFile> {
        inquest_evidence::walk(&self.sources, &self.policy)
    }

    pub fn parser(&self) -> Result<SandboxedParser<'a>> {
        SandboxedParser::new(self.session.sandbox(&self.options.plugin)?, self.console, &self.policy.rules.language_map)
    }

    /// Fails if another writer is at it. `work` is what others will be told of this one.
    pub fn lock(&self, work: &str) -> inquest_index::Result<Writer> {
        Writer::lock(&self.folder, &self.sources, work)
    }

    /// The same, but waits for any other writer.
    pub fn wait_for_lock(&self, work: &str) -> Result<Writer> {
        let mut has_said = false;
        loop {
            match self.lock(work) {
                Err(inquest_index::Error::Locked { holder, .. }) if !self.session.interrupt.is_raised() => {
                    if !has_said {
                        self.console.note(&format!("Waiting for {holder} to finish with the index."));
                        has_said = true;
                    }
                    std::thread::sleep(Duration::from_millis(50));
                }
                outcome => return Ok(outcome?),
            }
        }
    }

    pub fn run(&self, writer: Writer, reading: Reading) -> Result<Built> {
        let models = Models { session: self.session, options: &self.options, console: self.console };
        let interrupt = &self.session.interrupt;
        let recorded = Manifest::load(&self.folder).ok().and_then(|manifest| manifest.embedder);
        let parser = self.parser()?;
        let embedder = models.embedder(recorded.as_deref())?;

        let force = reading == Reading::EveryFile;
        let starting_point = || if force { writer.forced_starting_point() } else { writer.starting_point() };
        let (old, files) = rayon::join(starting_point, || self.list_files());
        let old = old?;
        if let Some(old) = &old {
            parser.warn_of_absent_parsers(old);
        }
        let has_new_rules = old.as_ref().is_none_or(|old| old.manifest().rules != self.policy.rules);
        let remark = if has_new_rules { rules::what_git_ignores(&files, &self.policy.rules) } else { None };

        let progress = self.console.progress("Indexing");
        let sources = self.sources.clone();
        let Self { policy, passwords, .. } = self;
        let build = Build { sources, policy, passwords, parser: &parser, force, interrupt, progress: &*progress };
        let (index, changes) = writer.stage(old.as_ref(), &files, &build)?;
        drop((old, progress));
        if let Some(embedder) = &embedder {
            embedding::embed(&index, &writer, &**embedder, interrupt, &*self.console.progress("Embedding"))?;
        } else if self.options.embedder.is_none() && recorded.is_none() {
            models.say_keywords_only(&NoMeaning::NoEmbedder);
        }
        writer.commit(&index, models.embedder_to_record(recorded))?;

        // A server's clients do not choose the user's next index.
        if self.options.roots.is_empty() {
            self.session.places.remember(&self.folder);
        }
        if let Err(error) = Notebook::new(&index, Case::of(index.folder())).follow() {
            self.console.warn(&error.to_string());
        }
        let parsing_seconds = parser.seconds();
        parser.finish();
        Ok(Built { index, changes, parsing_seconds, remark })
    }

    /// Updates the index, and says what has changed if anything has.
    pub fn update(&self, writer: Writer) -> Result<Built> {
        let built = self.run(writer, Reading::ChangedFiles)?;
        if built.has_changed() {
            self.console.note(&format!("Updated the index: {}.", describe_changes(built.changes)));
        }
        Ok(built)
    }
}
