//! What can go wrong with the user's files, settings, indexes, models and plugins.

use crate::options::Caller;
use inquest_sandbox::Kind;
use std::io;
use std::path::{Path, PathBuf};

/// A result that fails with this crate's [`Error`], unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something of the user's could not be found, read or written.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Evidence(#[from] inquest_evidence::Error),
    #[error(transparent)]
    Index(#[from] inquest_index::Error),
    #[error(transparent)]
    Search(#[from] inquest_search::Error),
    #[error(transparent)]
    Sandbox(#[from] inquest_sandbox::Error),
    #[error(transparent)]
    Model(#[from] inquest_models::Error),
    #[error(transparent)]
    Analysis(#[from] inquest_analysis::Error),
    #[error(transparent)]
    Case(#[from] inquest_case::Error),

    #[error("there is no home folder; set INQUEST_HOME to a folder for Inquest's data")]
    NoHome,
    #[error("cannot {action} {}: {source}", path.display())]
    Io { action: &'static str, path: PathBuf, source: io::Error },
    #[error("cannot read {}: it is larger than {mebibytes} MiB", path.display())]
    TooLarge { path: PathBuf, mebibytes: u64 },
    #[error("cannot read {}: it is not plain text; save its text in a .txt file", path.display())]
    NotText { path: PathBuf },
    #[error("cannot read {}: {source}", path.display())]
    Document { path: PathBuf, source: inquest_sandbox::Error },
    #[error("{} is not valid: {reason}", path.display())]
    InvalidConfig { path: PathBuf, reason: String },
    #[error("Windows allows no folder the name `{name}`; choose another for the index")]
    NameRefusedByWindows { name: String },
    #[error("cannot change {}: {reason}", path.display())]
    CannotChange { path: PathBuf, reason: String },
    #[error("{} is not valid: {source}; mend or remove it", path.display())]
    InvalidAbout { path: PathBuf, source: serde_json::Error },

    #[error("--index needs a name or a folder")]
    EmptyIndexName,
    #[error("there is no index yet; {HOW_TO_BUILD}")]
    NoIndexYet,
    #[error("there is no index named `{name}`; {}", choose_or(known, HOW_TO_BUILD))]
    NoSuchIndex { name: String, known: Vec<String> },
    #[error("no index has the tag `{tag}`; {}", choose_or(known, "`inquest tag INDEX TAG` gives one"))]
    NoSuchTag { tag: String, known: Vec<String> },
    #[error("this works on one index; name one with --index")]
    SeveralIndexes,
    #[error("{caller} may name an index, and not a folder")]
    FolderForIndex { caller: Caller },
    #[error("{what} lies outside this server's roots ({}); start it with --root", roots.join(", "))]
    OutsideRoots { what: String, roots: Vec<String> },

    #[error("{} lies inside the examined tree, which is never written to; choose another place", path.display())]
    InsideEvidence { path: PathBuf },
    #[error("cannot write {}; name a file in a folder that exists", path.display())]
    NoFolder { path: PathBuf },
    #[error("{caller} cannot write {}: {reason}", path.display())]
    MayNotWrite { caller: Caller, path: PathBuf, reason: WriteRefusal },

    #[error("{NO_EMBEDDER}")]
    NoEmbedder,
    #[error("{needed_by} needs vectors, and {reason}")]
    NoVectors { needed_by: &'static str, reason: String },

    #[error("cannot read {}: {source}; `inquest plugin build` makes it", path.display())]
    NoComponent { path: PathBuf, source: io::Error },
    #[error("{}: {source}", manifest.display())]
    InvalidPlugin { manifest: PathBuf, source: inquest_sandbox::Error },
    #[error("mend or remove the plugin in {}: {source}", folder.display())]
    BrokenPlugin { folder: PathBuf, source: Box<Error> },
    #[error("the plugin in {} does not keep the contract:\n  {}", folder.display(), failures.join("\n  "))]
    BreaksContract { folder: PathBuf, failures: Vec<String> },
    #[error("a {kind} named `{name}` is installed; rename this one, or remove that")]
    PluginNameTaken { name: String, kind: Kind },
    #[error("`{name}` is built in, and can only be replaced")]
    PluginIsBuiltIn { name: String },
    #[error("`{name}` is not installed; see `plugin list`")]
    PluginNotInstalled { name: String },
}

/// Why a recipe or a server's client may not write a file.
#[derive(Debug, thiserror::Error)]
pub enum WriteRefusal {
    #[error("it has no files; the answer holds the result")]
    HasNoFiles,
    #[error("it may name only files under the output folder, and no hidden ones; --output-dir sets that folder")]
    OutsideOutputFolder,
    #[error("the name must end in one of: {}", .0.join(", "))]
    Ending(&'static [&'static str]),
    #[error("a link may lead out of the output folder")]
    Link,
    #[error("that is one of Inquest's own folders; choose another with --output-dir")]
    InquestsFolder,
    #[error("that would replace a file which Inquest did not write; remove it, or name its folder with --output-dir")]
    UsersFile,
}

const HOW_TO_BUILD: &str = "build one with `inquest index FOLDER`";
pub(crate) const NO_EMBEDDER: &str =
    "there is no embedder; put one in the models folder (`inquest doctor` says where), or give --embedder";

fn choose_or(known: &[String], remedy: &str) -> String {
    if known.is_empty() { remedy.to_owned() } else { format!("choose from: {}", known.join(", ")) }
}

impl Error {
    /// For `map_err`. `action` is a verb, such as `read`.
    pub fn io(action: &'static str, path: &Path) -> impl Fn(io::Error) -> Self {
        move |source| Self::Io { action, path: path.to_owned(), source }
    }
}
