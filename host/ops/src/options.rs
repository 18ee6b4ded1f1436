//! The options that every operation takes.

use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Options of every command")]
pub struct Options {
    /// The index to use: a name, or a folder (with a `/`); `a,b` searches several. By default INQUEST_INDEX, else the
    /// index whose tree holds the current folder, else the one used last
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
    /// The folders that a server's clients may index and read.
    #[arg(skip)]
    pub roots: Vec<PathBuf>,
    /// The indexes that `--all` or `--tag` has chosen.
    #[arg(skip)]
    pub several: Vec<PathBuf>,
}

impl Options {
    pub fn on_index(&self, folder: &Path) -> Self {
        Self { index: Some(folder.to_string_lossy().into_owned()), several: Vec::new(), ..self.clone() }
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
            roots: standing.roots.clone(),
            several: Vec::new(),
            verbose: self.verbose || standing.verbose,
        }
    }
}
