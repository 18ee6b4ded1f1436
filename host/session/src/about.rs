//! The description and tags of an index.

use crate::files::replace_text;
use crate::places::ABOUT;
use crate::{Error, Result};
use inquest_case::tags;
use inquest_index::Manifest;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::path::Path;

/// What the user has said of an index.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct About {
    pub description: String,
    pub tags: BTreeSet<String>,
}

impl About {
    pub fn load(index_folder: &Path) -> Result<Self> {
        let path = index_folder.join(ABOUT);
        let Ok(bytes) = std::fs::read(&path) else { return Ok(Self::default()) };
        serde_json::from_slice(&bytes).map_err(|source| Error::InvalidAbout { path, source })
    }

    pub fn change(index_folder: &Path, change: impl FnOnce(&mut Self)) -> Result<()> {
        Manifest::load(index_folder)?;
        let mut about = Self::load(index_folder)?;
        change(&mut about);
        replace_text(&index_folder.join(ABOUT), &serde_json::to_string_pretty(&about).unwrap_or_default())
    }

    /// Whether it has any of these tags. With none, every index passes.
    pub fn passes(&self, wanted: &[String]) -> bool {
        wanted.is_empty() || wanted.iter().any(|tag| self.tags.contains(&tags::spelling(tag)))
    }
}
