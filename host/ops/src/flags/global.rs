//! The options that every operation takes.

use clap::Args;
use inquest_session::Options;
use std::path::PathBuf;

#[derive(Args, Debug)]
#[command(next_help_heading = "Options of every command")]
pub struct GlobalFlags {
    /// The index to use: a name, or a folder (with a `/`); `a,b` searches several. By default INQUEST_INDEX, else the
    /// index whose tree holds the current folder, else the one used last
    #[arg(long, global = true, value_name = "NAME|DIR")]
    index: Option<String>,
    /// Print one JSON document
    #[arg(long, global = true)]
    json: bool,
    /// Tell upper case from lower
    #[arg(long, global = true)]
    case_sensitive: bool,
    /// Bring the index up to date first
    #[arg(long, global = true)]
    refresh: bool,
    /// How to read text that is not UTF-8, in `index` and in @FILE: `shift_jis`, or `GLOB=gbk` for some files only
    #[arg(long, global = true, value_name = "[GLOB=]NAME")]
    encoding: Vec<String>,
    /// The language model: a GGUF file, a name in the models folder, `none`, or a server's as
    /// `ollama:MODEL`, `openai:MODEL@URL` or `anthropic:MODEL`
    #[arg(long, global = true, value_name = "MODEL")]
    model: Option<String>,
    /// The embedding model: a Model2Vec folder, a GGUF file, a name in the models folder, `none`, or a server's
    #[arg(long, global = true, value_name = "MODEL")]
    embedder: Option<String>,
    /// A GGUF embedding model that reads the best candidates of a ranking again, or `none`
    #[arg(long, global = true, value_name = "MODEL")]
    reranker: Option<String>,
    /// Use this plugin without installing it: its folder or .wasm file. May be repeated
    #[arg(long, global = true, value_name = "FILE")]
    plugin: Vec<PathBuf>,
    /// Where files with relative names are written, and all that a recipe may write to [default: the current folder]
    #[arg(long, global = true, value_name = "DIR")]
    output_dir: Option<PathBuf>,
    /// Let a model on another machine be sent the code
    #[arg(long, global = true)]
    allow_network: bool,
    /// Show llama.cpp's own log
    #[arg(long, global = true)]
    verbose: bool,
}

impl From<GlobalFlags> for Options {
    fn from(flags: GlobalFlags) -> Self {
        Self {
            index: flags.index,
            json: flags.json,
            case_sensitive: flags.case_sensitive,
            refresh: flags.refresh,
            encoding: flags.encoding,
            model: flags.model,
            embedder: flags.embedder,
            reranker: flags.reranker,
            plugin: flags.plugin,
            output_dir: flags.output_dir,
            allow_network: flags.allow_network,
            verbose: flags.verbose,
            ..Self::default()
        }
    }
}
