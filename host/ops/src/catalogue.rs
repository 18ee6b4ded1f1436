//! The list of operations, and the options that all of them take.

use crate::commands::*;
use crate::freshness::{self, Remarked};
use crate::{Context, Error, Report, Result};
use clap::{Args, Parser, Subcommand};
use inquest_graph::walk::Direction;
use std::path::{Path, PathBuf};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Options of every command")]
pub struct Options {
    /// The index to use: a name, or a folder (with a `/`). By default INQUEST_INDEX, else the index whose
    /// tree holds the current folder, else the one used last
    #[arg(long, global = true, value_name = "NAME|DIR")]
    pub index: Option<String>,
    /// Print one JSON document
    #[arg(long, global = true)]
    pub json: bool,
    /// Tell upper case from lower
    #[arg(long, global = true)]
    pub case_sensitive: bool,
    /// Bring the index up to date first
    #[arg(long, global = true)]
    pub refresh: bool,
    /// How to read text that is not UTF-8, in `index` and in @FILE: `shift_jis`, or `GLOB=gbk` for some files only
    #[arg(long, global = true, value_name = "[GLOB=]NAME")]
    pub encoding: Vec<String>,
    /// The language model: a GGUF file, a name in the models folder, `none`, or a server's as
    /// `ollama:MODEL`, `openai:MODEL@URL` or `anthropic:MODEL`
    #[arg(long, global = true, value_name = "MODEL")]
    pub model: Option<String>,
    /// The embedding model: a Model2Vec folder, a GGUF file, a name in the models folder, `none`, or a server's
    #[arg(long, global = true, value_name = "MODEL")]
    pub embedder: Option<String>,
    /// A GGUF embedding model that reads the best candidates of a ranking again, or `none`
    #[arg(long, global = true, value_name = "MODEL")]
    pub reranker: Option<String>,
    /// Use this plugin without installing it: its folder or .wasm file. May be repeated
    #[arg(long, global = true, value_name = "FILE")]
    pub plugin: Vec<PathBuf>,
    /// Where files with relative names are written, and all that a recipe may write to [default: the current folder]
    #[arg(long, global = true, value_name = "DIR")]
    pub output_dir: Option<PathBuf>,
    /// Let a model on another machine be sent the code
    #[arg(long, global = true)]
    pub allow_network: bool,
    /// Show llama.cpp's own log
    #[arg(long, global = true)]
    pub verbose: bool,
    /// Indexes that the user has given a recipe as arguments.
    #[arg(skip)]
    pub granted: Vec<String>,
}

impl Options {
    pub fn on_index(&self, folder: &Path) -> Self {
        Self { index: Some(folder.to_string_lossy().into_owned()), ..self.clone() }
    }

    /// These options, with `standing` ones where these are silent.
    pub fn over(self, standing: &Self) -> Self {
        Self {
            index: self.index.or_else(|| standing.index.clone()),
            json: self.json || standing.json,
            case_sensitive: self.case_sensitive || standing.case_sensitive,
            refresh: self.refresh || standing.refresh,
            encoding: [standing.encoding.clone(), self.encoding].concat(),
            model: self.model.or_else(|| standing.model.clone()),
            embedder: self.embedder.or_else(|| standing.embedder.clone()),
            reranker: self.reranker.or_else(|| standing.reranker.clone()),
            plugin: [standing.plugin.clone(), self.plugin].concat(),
            output_dir: self.output_dir.or_else(|| standing.output_dir.clone()),
            allow_network: self.allow_network || standing.allow_network,
            granted: standing.granted.clone(),
            verbose: self.verbose || standing.verbose,
        }
    }
}

#[derive(Subcommand, Debug)]
pub enum Operation {
    /// Index folders or files, or bring an index up to date
    #[command(after_help = index::WHEN)]
    Index(index::Request),
    /// Add an embedding model's vectors to the index, without parsing again
    Embed(embed::Request),
    /// Summarise the index
    Status(status::Request),
    /// List every file, and how much of it was understood
    Files(files::Request),
    /// List every file with its size, date, lines, MD5 and SHA-256, as CSV
    Manifest(manifest::Request),
    /// Check the index's checksums, and compare the tree with it. Exit status 1 if they differ
    Verify(verify::Request),
    /// Free the room that changed and removed files still take
    Vacuum(vacuum::Request),
    /// Write the index and its case records to one file
    Export(transfer::ExportRequest),
    /// Make an index from such a file
    Import(transfer::ImportRequest),
    /// List functions and methods
    Functions(units::Request),
    /// List classes, structs, interfaces and enums
    Classes(units::Request),
    /// Print a function or class
    Extract(extract::Request),
    /// Find the lines that hold a text or match a regex
    Search(search::Request),
    /// Find the smallest scopes that hold several terms
    #[command(after_help = multisect::SYNTAX)]
    Multisect(multisect::Request),
    /// Rank code for a question, by words and by meaning
    Find(find::Request),
    /// List the code base's own distinctive words and phrases
    Vocabulary(vocabulary::Request),
    /// Find functions like a given one
    Similar(similar::Request),
    /// Measure how far apart two units or texts are in meaning
    Distance(similar::DistanceRequest),
    /// List the calls to a function, or to a name from a library
    Callers(graph::calls::Request),
    /// List the calls that a function makes
    Callees(graph::calls::Request),
    /// Show what a function calls, or what calls it, as a tree
    CallTree(graph::walks::TreeRequest),
    /// Find a shortest chain of calls from one function to another
    CallPath(graph::walks::PathRequest),
    /// List everything that leads to a function
    Impact(graph::walks::ImpactRequest),
    /// List the tests that lead to a function
    TestsFor(graph::walks::ImpactRequest),
    /// List functions that call one another, or themselves
    Cycles(graph::survey::CyclesRequest),
    /// List where running the code begins
    EntryPoints(graph::survey::Request),
    /// List the most called functions
    Hotspots(graph::survey::Request),
    /// List functions that nothing calls or mentions
    Unreferenced(graph::survey::Request),
    /// List the files that import a file or module
    Importers(graph::classes::ImportersRequest),
    /// List what derives from a class
    Subclasses(graph::classes::Request),
    /// List what a class derives from
    Bases(graph::classes::Request),
    /// List what the code calls and does not contain
    Unresolved(graph::unresolved::Request),
    /// List the constants that give away an algorithm, format or protocol
    Magic(magic::Request),
    /// List string literals by kind
    Strings(strings::Request),
    /// List copies of files and functions
    Dupes(dupes::Request),
    /// Show how two units differ
    Diff(compare::DiffRequest),
    /// Report the functions that differ between two indexes
    Compare(compare::Request),
    /// Find definitions by the shape of their heading
    #[command(after_help = pattern::SYNTAX)]
    Pattern(pattern::Request),
    /// One screen on an unknown code base
    Overview(overview::Request),
    /// Put a patent claim to the code
    #[command(subcommand)]
    Claim(ClaimOperation),
    /// Have the language model explain functions
    Analyze(analyze::Request),
    /// Have the language model answer a question from the code, with citations
    Ask(ask::Request),
    /// In the shell: ask a question that follows on from the last
    Chat(ask::Request),
    /// Keep notes and tags on units
    #[command(subcommand)]
    Note(note::Operation),
    /// Keep sets of units under names
    #[command(subcommand)]
    Sets(sets::Operation),
    /// Make numbered, labelled pages of source, as PDF or HTML
    Print(print::Request),
    /// List the commands and model calls that were made for this index
    Log(log::Request),
    /// Remove an index, its case records and its history
    Purge(purge::Request),
    /// Print a function as a model would see it under masking
    Mask(mask::Request),
    /// Write, build, check and install plugins
    #[command(subcommand)]
    Plugin(plugin::Operation),
}

#[derive(Subcommand, Debug)]
pub enum ClaimOperation {
    /// Show a claim's elements, and the terms drawn from them
    Terms(claim::TermsRequest),
    /// Rank functions for a claim
    Search(claim_search::Request),
    /// Have the language model read the best functions, element by element
    Analyze(claim_analyze::Request),
    /// Set each element beside its best evidence, as text, Markdown, CSV, DOCX or HTML
    Chart(claim_chart::Request),
}

impl Operation {
    pub fn run(self, context: &Context) -> Result<Box<dyn Report>> {
        use Operation::*;
        let needs_structure = matches!(
            self,
            Functions(_)
                | Classes(_)
                | Extract(_)
                | Callers(_)
                | Importers(_)
                | Subclasses(_)
                | Magic(_)
                | Strings(_)
                | Pattern(_)
        );
        let report = self.perform(context)?;
        let Some(index) = context.session.held_index(&context.options) else { return Ok(report) };
        let is_blind = needs_structure && report.is_empty();
        let mut remarks =
            Vec::from_iter(is_blind.then(|| freshness::blind_spots(&index, &Default::default(), true)).flatten());
        match freshness::changed_on_disk(&index, &freshness::shown(&*report)) {
            // A script shows no remarks, and may ask a thousand times.
            Some(warning) if context.door.whole_listings => {
                _ = context.session.is_news(&warning).then(|| context.console.warn(&warning));
            }
            warning => remarks.extend(warning.map(|warning| format!("warning: {warning}"))),
        }
        Ok(if remarks.is_empty() { report } else { Box::new(Remarked { report, remarks }) })
    }

    /// Whether it works on the index as a whole, so that `--refresh` has nothing to do before it.
    pub fn is_upkeep(&self) -> bool {
        matches!(self, Self::Index(_) | Self::Import(_) | Self::Plugin(_) | Self::Purge(_))
    }

    /// Whether it leaves the index and the analyst's notes as they are.
    pub fn only_reads(&self) -> bool {
        match self {
            Self::Note(operation) => matches!(operation, note::Operation::List { .. } | note::Operation::Find { .. }),
            Self::Sets(operation) => matches!(operation, sets::Operation::List | sets::Operation::Show { .. }),
            _ => !self.is_upkeep() && !matches!(self, Self::Embed(_) | Self::Vacuum(_) | Self::Export(_)),
        }
    }

    /// Whether it is work on one index, and so belongs in that one's log.
    pub fn is_logged(&self) -> bool {
        !matches!(self, Self::Log(_) | Self::Purge(_) | Self::Plugin(_) | Self::Compare(_))
    }

    fn perform(self, context: &Context) -> Result<Box<dyn Report>> {
        fn boxed(report: Result<impl Report + 'static>) -> Result<Box<dyn Report>> {
            Ok(Box::new(report?))
        }
        match self {
            Self::Index(request) => boxed(request.run(context)),
            Self::Status(request) => boxed(request.run(context)),
            Self::Files(request) => boxed(request.run(context)),
            Self::Manifest(request) => boxed(request.run(context)),
            Self::Verify(request) => boxed(request.run(context)),
            Self::Vacuum(request) => boxed(request.run(context)),
            Self::Export(request) => boxed(request.run(context)),
            Self::Import(request) => boxed(request.run(context)),
            Self::Functions(request) => boxed(request.run(context, units::Family::Functions)),
            Self::Classes(request) => boxed(request.run(context, units::Family::Classes)),
            Self::Extract(request) => boxed(request.run(context)),
            Self::Search(request) => boxed(request.run(context)),
            Self::Multisect(request) => boxed(request.run(context)),
            Self::Claim(ClaimOperation::Terms(request)) => boxed(request.run(context)),
            Self::Claim(ClaimOperation::Search(request)) => boxed(request.run(context)),
            Self::Claim(ClaimOperation::Analyze(request)) => boxed(request.run(context)),
            Self::Embed(request) => boxed(request.run(context)),
            Self::Find(request) => boxed(request.run(context)),
            Self::Vocabulary(request) => boxed(request.run(context)),
            Self::Similar(request) => boxed(request.run(context)),
            Self::Distance(request) => boxed(request.run(context)),
            Self::Callers(request) => boxed(request.run(context, Direction::Callers)),
            Self::Callees(request) => boxed(request.run(context, Direction::Callees)),
            Self::CallTree(request) => boxed(request.run(context)),
            Self::CallPath(request) => boxed(request.run(context)),
            Self::Impact(request) => boxed(request.run(context, false)),
            Self::TestsFor(request) => boxed(request.run(context, true)),
            Self::Cycles(request) => boxed(request.run(context)),
            Self::EntryPoints(request) => boxed(request.entry_points(context)),
            Self::Hotspots(request) => boxed(request.hotspots(context)),
            Self::Unreferenced(request) => boxed(request.unreferenced(context)),
            Self::Importers(request) => boxed(request.run(context)),
            Self::Subclasses(request) => boxed(request.run(context, false)),
            Self::Bases(request) => boxed(request.run(context, true)),
            Self::Unresolved(request) => boxed(request.run(context)),
            Self::Magic(request) => boxed(request.run(context)),
            Self::Strings(request) => boxed(request.run(context)),
            Self::Dupes(request) => boxed(request.run(context)),
            Self::Diff(request) => boxed(request.run(context)),
            Self::Compare(request) => boxed(request.run(context)),
            Self::Pattern(request) => boxed(request.run(context)),
            Self::Overview(request) => boxed(request.run(context)),
            Self::Analyze(request) => boxed(request.run(context)),
            Self::Claim(ClaimOperation::Chart(request)) => boxed(request.run(context)),
            Self::Ask(request) => boxed(request.run(context, false)),
            Self::Chat(request) => boxed(request.run(context, true)),
            Self::Note(operation) => boxed(operation.run(context)),
            Self::Sets(operation) => operation.run(context),
            Self::Print(request) => boxed(request.run(context)),
            Self::Log(request) => request.run(context),
            Self::Purge(request) => boxed(request.run(context, true)),
            Self::Plugin(operation) => operation.run(context),
            Self::Mask(request) => boxed(request.run(context)),
        }
    }
}

#[derive(Parser, Debug)]
#[command(no_binary_name = true, disable_help_flag = true, disable_help_subcommand = true)]
pub struct Invocation {
    #[command(subcommand)]
    pub operation: Operation,
    #[command(flatten)]
    pub options: Options,
}

impl Invocation {
    /// From words as they would follow `inquest` on a command line.
    pub fn from_words(words: &[String]) -> Result<Self> {
        Self::try_parse_from(words).map_err(|error| {
            let text = error.render().to_string();
            let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
            Error::Usage(cause.split_whitespace().collect::<Vec<_>>().join(" "))
        })
    }
}
