//! One of the user's indexes, as a list of them all shows it.

use crate::Result;
use inquest_console::rfc3339;
use inquest_index::Index;
use inquest_session::About;
use inquest_session::places::name_of;
use serde::Serialize;
use std::path::Path;

/// An index in brief, or why it cannot be read.
#[derive(Default, Serialize)]
pub struct CodeBase {
    pub name: String,
    pub folder: String,
    pub sources: Vec<String>,
    #[serde(flatten)]
    pub about: About,
    pub built: String,
    pub files: usize,
    pub index_bytes: u64,
    /// It is the one that commands use.
    pub current: bool,
    pub error: Option<String>,
}

impl CodeBase {
    pub fn at(folder: &Path, current: Option<&Path>) -> Result<Self> {
        let known = Self {
            name: name_of(folder),
            folder: folder.display().to_string(),
            about: About::load(folder)?,
            current: current == Some(folder),
            ..Self::default()
        };
        Ok(match Index::open(folder) {
            Ok(index) => Self {
                sources: index.manifest().roots(),
                built: rfc3339(index.manifest().built),
                files: index.files().count(),
                index_bytes: index.bytes_on_disk(),
                ..known
            },
            Err(inquest_index::Error::Absent(_)) => {
                Self { error: Some("its first build has not finished".into()), ..known }
            }
            Err(error) => Self { error: Some(error.to_string()), ..known },
        })
    }
}
