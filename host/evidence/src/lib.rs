//! Reads examined trees, and only reads them. Every path gets an account: its bytes, or why there are none.

mod archive;
mod caveats;
mod decode;
mod digests;
mod exhibit;
pub mod git;
mod ignored;
mod labels;
mod listed_file;
mod rules;
mod strings;
mod walk;

pub use archive::Passwords;
pub use caveats::{Caveat, Caveats};
pub use decode::{Ballot, Charset, Decoded, EncodingHint, Vote, decode, plain_line_ends};
pub use digests::Digests;
pub use exhibit::{Body, Exhibit, Opener};
pub use ignored::ignored;
pub use labels::Labels;
pub use listed_file::{FileStamp, ListedFile};
pub use rules::{FilePolicy, Rules};
pub use strings::strings;
pub use walk::{Source, walk};

use std::io;
use std::path::PathBuf;

/// Why the sources, or the rules for reading them, cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot read {}: {source}; give the path of a folder or file to index", path.display())]
    Source { path: PathBuf, source: io::Error },
    #[error("{} lies inside {}; name only the outer one", inner.display(), outer.display())]
    Nested { inner: PathBuf, outer: PathBuf },
    /// Something that the user typed, with the remedy.
    #[error("{0}")]
    Rule(String),
}
