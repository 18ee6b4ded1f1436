//! Who is asking, and the choices that hold for any command.

use inquest_search::Casing;
use std::fmt;
use std::path::{Path, PathBuf};

/// Who is asking, which decides what is allowed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Caller {
    /// May name files: `@FILE`, sources, models, other indexes.
    #[default]
    User,
    /// May read the index, and write under the output folder.
    Recipe,
    /// Of a server: may index and read within its roots, and keep notes.
    Client,
}

impl fmt::Display for Caller {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::User => "the user",
            Self::Recipe => "a recipe",
            Self::Client => "a server's client",
        })
    }
}

/// The choices that hold for any command. The default is the user's own, with nothing chosen.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// A name, a folder, or several between commas.
    pub index: Option<String>,
    pub json: bool,
    pub case_sensitive: bool,
    /// Bring the index up to date first.
    pub refresh: bool,
    /// Each as `NAME` or `GLOB=NAME`.
    pub encoding: Vec<String>,
    pub model: Option<String>,
    pub embedder: Option<String>,
    pub reranker: Option<String>,
    /// Plugins to use without installing them.
    pub plugin: Vec<PathBuf>,
    pub output_dir: Option<PathBuf>,
    pub allow_network: bool,
    /// Show llama.cpp's own log.
    pub verbose: bool,

    pub caller: Caller,
    /// Indexes that the user has given a recipe as arguments.
    pub granted: Vec<String>,
    /// The folders that a server's clients may index and read.
    pub roots: Vec<PathBuf>,
    /// What a server masks in all the code that it hands out, as `--mask` names it.
    pub mask: Vec<String>,
    /// Indexes to search as one, in place of `index`.
    pub several: Vec<PathBuf>,
}

impl Options {
    /// Whether searches tell upper from lower case.
    pub fn casing(&self) -> Casing {
        if self.case_sensitive { Casing::Sensitive } else { Casing::Insensitive }
    }

    pub fn is_users(&self) -> bool {
        self.caller == Caller::User
    }

    pub fn on_index(&self, folder: &Path) -> Self {
        Self { index: Some(folder.to_string_lossy().into_owned()), several: Vec::new(), ..self.clone() }
    }

    /// One command's own options, with `standing` ones where these are silent. No command chooses its own rights.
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
            verbose: self.verbose || standing.verbose,
            caller: standing.caller,
            granted: standing.granted.clone(),
            roots: standing.roots.clone(),
            mask: standing.mask.clone(),
            several: Vec::new(),
        }
    }
}
