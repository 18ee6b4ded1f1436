//! What can go wrong in starting a server, or in one call to it.

use std::io;
use std::net::IpAddr;
use std::path::PathBuf;

pub(crate) const SHORTEST_TOKEN: usize = 16;

/// A result that fails with this crate's [`Error`], unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a server could not start, or could not answer a call.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Operation(#[from] inquest_ops::Error),
    #[error(transparent)]
    Script(#[from] inquest_script::Error),
    #[error(transparent)]
    Session(#[from] inquest_session::Error),
    #[error(transparent)]
    Indexing(#[from] inquest_indexing::Error),

    #[error("the server failed: {0}")]
    Failed(io::Error),
    #[error("cannot listen on {host}, port {port}: {source}; choose another with --port")]
    CannotListen { host: IpAddr, port: u16, source: io::Error },
    #[error("other machines can reach {host}, so it needs a token; {}", how_to_give_a_token())]
    NoToken { host: IpAddr },
    #[error("the token will not do; {}", how_to_give_a_token())]
    WeakToken,
    #[error("{} is too wide to index unasked; start the server with --root PROJECT", tree.display())]
    TooWide { tree: PathBuf },

    #[error("there is no operation `{name}`")]
    NoSuchOperation { name: String },
    #[error("`{operation}` needs `{key}`, as a text")]
    MissingText { operation: String, key: &'static str },
    #[error("`index` takes a name, not {given}")]
    IndexIsNoName { given: String },
}

fn how_to_give_a_token() -> String {
    format!("set INQUEST_TOKEN to {SHORTEST_TOKEN} or more random letters and digits")
}
