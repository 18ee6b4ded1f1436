//! `plugin new`, `build`, `check`, `install`, `list` and `remove`.

mod authoring;
mod check;
mod installed;

use crate::{Context, Error, Look, Page, Render, Report, Result};
use clap::Subcommand;
use serde::Serialize;
use std::path::Path;

#[derive(Subcommand, Debug)]
pub enum Operation {
    /// Write a plugin project that builds and passes its test
    New(authoring::NewRequest),
    /// Compile a plugin's Rust or C source into plugin.wasm
    Build(authoring::BuildRequest),
    /// Try a plugin against the contract
    Check(check::Request),
    /// Check a plugin, and use it from now on
    Install(installed::InstallRequest),
    /// List the plugins, with their hashes
    List,
    /// Remove an installed plugin
    Remove(installed::RemoveRequest),
}

impl Operation {
    pub fn run(self, context: &Context) -> Result<Box<dyn Report>> {
        if !context.door.is_trusted() && !matches!(self, Self::List) {
            return Err(Error::Usage(format!(
                "{} can only list plugins; run `inquest plugin` yourself",
                context.door.who()
            )));
        }
        Ok(match self {
            Self::New(request) => Box::new(request.run()?),
            Self::Build(request) => Box::new(request.run()?),
            Self::Check(request) => Box::new(request.run(context)?),
            Self::Install(request) => Box::new(request.run(context)?),
            Self::List => Box::new(installed::list(context)?),
            Self::Remove(request) => Box::new(request.run(context)?),
        })
    }
}

/// What was written or removed.
#[derive(Serialize)]
struct Done {
    path: String,
    #[serde(skip)]
    verb: &'static str,
    #[serde(skip)]
    next: String,
}

impl Done {
    fn new(verb: &'static str, path: &Path, next: String) -> Self {
        Self { path: path.display().to_string(), verb, next }
    }
}

impl Render for Done {
    fn render(&self, page: &mut Page) {
        page.plain(format!("{} ", self.verb)).line(Look::Path, &self.path);
    }

    fn remarks(&self) -> Vec<String> {
        vec![self.next.clone()]
    }
}

fn cannot(verb: &str, path: &Path) -> impl FnOnce(std::io::Error) -> Error {
    let start = format!("cannot {verb} {}", path.display());
    move |error| Error::Usage(format!("{start}: {error}"))
}

/// A name becomes a folder's and a crate's.
fn parse_name(text: &str) -> Result<String, String> {
    inquest_sandbox::check_name(text).map(|()| text.to_owned())
}
