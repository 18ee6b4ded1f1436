//! The flags that choose what an operation looks at, and how much of its result is shown.

use crate::context::{Code, Context};
use crate::{Error, Result};
use clap::Args;
use inquest_index::Index;
use inquest_sandbox::language_name;
use inquest_search::Filter;
use inquest_session::places::name_of;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Args)]
pub struct NoArguments {}

#[derive(Args)]
#[command(next_help_heading = "Narrowing")]
pub struct Narrowing {
    /// Only paths that match: `src/db`, `*.c`, `**/net/**`
    #[arg(long, value_name = "GLOB")]
    path: Vec<String>,
    /// No paths that match
    #[arg(long, value_name = "GLOB")]
    exclude_path: Vec<String>,
    /// Only these languages
    #[arg(long, value_delimiter = ',')]
    language: Vec<String>,
    /// No test files or test functions
    #[arg(long)]
    exclude_tests: bool,
}

impl Narrowing {
    /// The current index, narrowed as the flags say.
    pub fn open<'a>(&self, context: &'a Context) -> Result<Code<'a>> {
        self.narrow(context, context.indexes().current()?)
    }

    pub fn narrow<'a>(&self, context: &'a Context, index: Arc<Index>) -> Result<Code<'a>> {
        let languages: Vec<_> = self.language.iter().map(|name| language_name(name)).collect();
        for name in &languages {
            let known: BTreeSet<_> = context.sandbox()?.languages().map(|language| language.name.to_owned()).collect();
            if !known.contains(name) && !index.files().any(|file| file.language() == name) {
                return Err(Error::UnknownLanguage { name: name.clone(), known: known.into_iter().collect() });
            }
        }
        let mut filter = Filter::of_paths(&self.path)?.without_paths(&self.exclude_path)?.in_languages(&languages);
        if self.exclude_tests {
            filter = filter.without_tests();
        }
        if !filter.is_open() && !index.files().any(|file| filter.admits_file(file)) {
            context.console.warn("no file passes --path, --exclude-path, --language and --exclude-tests as given");
        }
        Ok(context.code(index, filter))
    }

    /// As the flags would be typed; none where nothing is narrowed.
    pub fn describe(&self) -> Option<String> {
        let mut typed = Vec::new();
        for (flag, values) in [("path", &self.path), ("exclude-path", &self.exclude_path), ("language", &self.language)]
        {
            typed.extend(values.iter().map(|value| format!("--{flag} {value}")));
        }
        if self.exclude_tests {
            typed.push("--exclude-tests".into());
        }
        (!typed.is_empty()).then(|| typed.join(" "))
    }
}

#[derive(Args)]
pub struct Selection {
    /// Show at most this many results; 0 for all
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    #[command(flatten)]
    pub narrowing: Narrowing,
}

impl Selection {
    /// The current index, narrowed as the flags say.
    pub fn open<'a>(&self, context: &'a Context) -> Result<Code<'a>> {
        self.narrowing.open(context)
    }

    /// For a listing in which every result is a true match.
    pub fn limit(&self, context: &Context, usual: usize) -> usize {
        self.ranked_limit(if context.door.whole_listings { 0 } else { usual })
    }

    /// For a ranking, whose tail nobody wants unasked.
    pub fn ranked_limit(&self, usual: usize) -> usize {
        or_all(self.limit.unwrap_or(usual))
    }
}

/// A limit of 0 means all.
pub fn or_all(limit: usize) -> usize {
    if limit == 0 { usize::MAX } else { limit }
}

#[derive(Args)]
#[command(next_help_heading = "Several indexes")]
pub struct Among {
    /// Take all of your indexes
    #[arg(long)]
    all: bool,
    /// Take the indexes with any of these tags
    #[arg(long, value_delimiter = ',', conflicts_with = "all")]
    tag: Vec<String>,
}

impl Among {
    pub fn is_asked(&self) -> bool {
        self.all || !self.tag.is_empty()
    }

    pub fn folders(&self, context: &Context) -> Result<Vec<PathBuf>> {
        let folders = context.indexes().tagged(&self.tag)?;
        for folder in context.indexes().unreadable() {
            context.console.warn(&format!("{} cannot be read, and is left out; `list` says why", name_of(&folder)));
        }
        if folders.is_empty() { Err(inquest_session::Error::NoIndexYet.into()) } else { Ok(folders) }
    }
}
