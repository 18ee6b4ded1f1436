//! The list of operations.

use crate::commands::collection::{Across, Among};
use crate::commands::*;
use crate::freshness::{self, Remarked};
use crate::report::boxed;
use crate::{Context, Error, Options, Report, Result};
use clap::{Parser, Subcommand};
use inquest_graph::walk::Direction;

#[derive(Subcommand, Debug)]
#[command(defer = true)]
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
    /// List your indexes
    List(collection::ListRequest),
    /// Remove an index. It asks first only where notes would be lost
    Remove(purge::Request),
    /// Put tags on an index, by which `--tag` chooses it
    Tag(collection::TagRequest),
    /// Say what an index is of, for `list`
    Describe(collection::DescribeRequest),
    /// Bring several indexes up to date
    Reindex(index::several::Request),
    /// List functions and methods
    Functions(Across<units::Request>),
    /// List classes, structs, interfaces and enums
    Classes(Across<units::Request>),
    /// Print a function or class
    Extract(extract::Request),
    /// Find the lines that hold a text or match a regex
    Search(Across<search::Request>),
    /// Find the smallest scopes that hold several terms
    #[command(after_help = multisect::SYNTAX)]
    Multisect(Across<multisect::Request>),
    /// Rank code for a question, by words and by meaning
    Find(Across<find::Request>),
    /// Print the code that bears on a prompt, within a budget of tokens
    Context(prompt_context::Request),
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
    Magic(Across<magic::Request>),
    /// List string literals by kind
    Strings(Across<strings::Request>),
    /// List copies of files and functions
    Dupes(Across<dupes::Request>),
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
    Claim(claim::Operation),
    /// Have the language model explain functions
    Analyze(analyze::Request),
    /// Have the language model answer a question from the code, with citations
    Ask(ask::Request),
    /// In the shell: ask a question that follows on from the last
    Chat(ask::Request),
    /// Test a language model before its verdicts are believed
    #[command(subcommand)]
    Model(model_check::Operation),
    /// Search the git history
    #[command(subcommand)]
    History(history::Operation),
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
    /// Show each setting and where it comes from, or change one
    Config(configure::Request),
    /// Check the processor, the plugins, the models and the index. Exit status 1 if something is broken
    Doctor(doctor::Request),
}

impl Operation {
    pub fn run(self, context: &Context) -> Result<Box<dyn Report>> {
        let several = self.among().map(|among| among.folders(context)).transpose()?.unwrap_or_default();
        if several.is_empty() {
            return self.run_on_chosen(context);
        }
        let options = Options { several, ..context.options.clone() };
        let report = self.run_on_chosen(&Context { options, ..*context })?;
        Ok(Box::new(Remarked { report, remarks: Vec::new(), is_foreign: true }))
    }

    fn among(&self) -> Option<&Among> {
        Some(match self {
            Self::Functions(it) | Self::Classes(it) => &it.among,
            Self::Search(it) => &it.among,
            Self::Multisect(it) => &it.among,
            Self::Find(it) => &it.among,
            Self::Magic(it) => &it.among,
            Self::Strings(it) => &it.among,
            Self::Dupes(it) => &it.among,
            Self::Claim(claim::Operation::Search(it)) => &it.among,
            _ => return None,
        })
    }

    fn run_on_chosen(self, context: &Context) -> Result<Box<dyn Report>> {
        let needs_structure = matches!(
            self,
            Self::Functions(_)
                | Self::Classes(_)
                | Self::Extract(_)
                | Self::Callers(_)
                | Self::Importers(_)
                | Self::Subclasses(_)
                | Self::Magic(_)
                | Self::Strings(_)
                | Self::Pattern(_)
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
        Ok(if remarks.is_empty() { report } else { Box::new(Remarked { report, remarks, is_foreign: false }) })
    }

    /// Whether it works on the index as a whole, so that `--refresh` has nothing to do before it.
    pub fn is_upkeep(&self) -> bool {
        matches!(self, Self::Index(_) | Self::Import(_)) || self.is_housekeeping()
    }

    /// Whether it is given what the current index, if there is one, does not hold.
    pub fn makes_another_index(&self, context: &Context) -> bool {
        let held = context.session.examined_sources(&context.options, false);
        !held.is_empty()
            && match self {
                Self::Index(request) => request.is_apart_from(&held),
                other => matches!(other, Self::Import(_)),
            }
    }

    /// Whether it is about Inquest's own set-up, and not about any code.
    fn is_housekeeping(&self) -> bool {
        matches!(
            self,
            Self::List(_)
                | Self::Remove(_)
                | Self::Purge(_)
                | Self::Tag(_)
                | Self::Describe(_)
                | Self::Reindex(_)
                | Self::Plugin(_)
                | Self::Model(_)
                | Self::Config(_)
                | Self::Doctor(_)
        )
    }

    /// Whether it leaves the index and the analyst's notes as they are.
    pub fn only_reads(&self) -> bool {
        match self {
            Self::Note(operation) => matches!(operation, note::Operation::List { .. } | note::Operation::Find { .. }),
            Self::Sets(operation) => matches!(operation, sets::Operation::List | sets::Operation::Show { .. }),
            Self::Claim(operation) => operation.only_reads(),
            Self::History(history::Operation::Index(_)) => false,
            _ => !self.is_upkeep() && !matches!(self, Self::Embed(_) | Self::Vacuum(_) | Self::Export(_)),
        }
    }

    /// Whether it is work on one index, and so belongs in that one's log.
    pub fn is_logged(&self) -> bool {
        !matches!(self, Self::Log(_) | Self::Compare(_))
            && !self.is_housekeeping()
            && !self.among().is_some_and(Among::is_asked)
    }

    fn perform(self, context: &Context) -> Result<Box<dyn Report>> {
        match self {
            Self::Index(request) => request.run(context),
            Self::List(request) => boxed(request.run(context)),
            Self::Remove(request) => boxed(request.run(context, false)),
            Self::Tag(request) => boxed(request.run(context)),
            Self::Describe(request) => boxed(request.run(context)),
            Self::Reindex(request) => boxed(request.run(context)),
            Self::Context(request) => boxed(request.run(context)),
            Self::History(operation) => operation.run(context),
            Self::Config(request) => boxed(request.run(context)),
            Self::Doctor(request) => boxed(request.run(context)),
            Self::Claim(operation) => operation.run(context),
            Self::Model(model_check::Operation::Check(request)) => boxed(request.run(context)),
            Self::Status(request) => boxed(request.run(context)),
            Self::Files(request) => boxed(request.run(context)),
            Self::Manifest(request) => boxed(request.run(context)),
            Self::Verify(request) => boxed(request.run(context)),
            Self::Vacuum(request) => boxed(request.run(context)),
            Self::Export(request) => boxed(request.run(context)),
            Self::Import(request) => boxed(request.run(context)),
            Self::Functions(Across { request, .. }) => boxed(request.run(context, units::Family::Functions)),
            Self::Classes(Across { request, .. }) => boxed(request.run(context, units::Family::Classes)),
            Self::Extract(request) => boxed(request.run(context)),
            Self::Search(Across { request, .. }) => boxed(request.run(context)),
            Self::Multisect(Across { request, .. }) => boxed(request.run(context)),
            Self::Embed(request) => boxed(request.run(context)),
            Self::Find(Across { request, .. }) => boxed(request.run(context)),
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
            Self::Magic(Across { request, .. }) => boxed(request.run(context)),
            Self::Strings(Across { request, .. }) => boxed(request.run(context)),
            Self::Dupes(Across { request, .. }) => boxed(request.run(context)),
            Self::Diff(request) => boxed(request.run(context)),
            Self::Compare(request) => boxed(request.run(context)),
            Self::Pattern(request) => boxed(request.run(context)),
            Self::Overview(request) => boxed(request.run(context)),
            Self::Analyze(request) => boxed(request.run(context)),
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
