//! The one mutable file of an index.

use crate::disk::write_whole;
use crate::{Error, Result};
use inquest_evidence::{Rules, Source};
use serde::{Deserialize, Serialize};
use std::io;
use std::path::Path;

pub const FORMAT: u32 = 1;
/// What readers see.
pub const COMMITTED: &str = "inquest.json";
/// How far an unfinished build came.
pub const UNFINISHED: &str = "unfinished.json";

const CHECKSUM: &str = "checksum";

type Document = serde_json::Map<String, serde_json::Value>;

/// An index's `inquest.json`: its sources, its rules, and which shards are current.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    pub sources: Vec<Source>,
    /// When the build began, in nanoseconds since 1970.
    pub built: u64,
    /// The embedder that the user last asked for by name.
    pub embedder: Option<String>,
    pub rules: Rules,
    /// Of an unfinished build: it began from nothing, by `--force`.
    pub(crate) forced: bool,
    pub(crate) shards: Vec<Listed>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Listed {
    pub name: String,
    /// Rows of files that have since changed or gone, in order.
    pub retired: Vec<u32>,
}

impl Manifest {
    pub const FILE: &str = COMMITTED;

    pub fn exists(folder: &Path) -> bool {
        folder.join(COMMITTED).is_file()
    }

    pub fn load(folder: &Path) -> Result<Self> {
        Self::load_from(folder, COMMITTED)
    }

    pub(crate) fn load_from(folder: &Path, name: &str) -> Result<Self> {
        let path = folder.join(name);
        let bytes = std::fs::read(&path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Error::Absent(folder.to_owned()),
            _ => Error::io("read", &path)(error),
        })?;
        let document: Document = serde_json::from_slice(&bytes).map_err(|error| Error::damaged(&path, error))?;
        let number = |name| document.get(name).and_then(|value| value.as_u64()?.try_into().ok());
        if let Some(format) = number("format").filter(|&format| format > FORMAT) {
            return Err(Error::Newer { path: folder.to_owned(), found: format });
        }
        if number(CHECKSUM) != Some(checksum(&document)) {
            return Err(Error::damaged(&path, "it fails its checksum"));
        }
        let manifest: Self = serde_json::from_value(document.into()).map_err(|error| Error::damaged(&path, error))?;
        // An index may come from a stranger, and its names must not lead out of its folder.
        match manifest.shards.iter().find(|shard| !shard.name.bytes().all(|byte| byte.is_ascii_hexdigit())) {
            Some(shard) => Err(Error::damaged(&path, format!("{:?} is no shard's name", shard.name))),
            None => Ok(manifest),
        }
    }

    pub(crate) fn save(&self, folder: &Path, name: &str) -> Result<()> {
        write_whole(&folder.join(name), |out| out.write_all(&self.to_bytes()?))
    }

    /// The manifest as it is stored.
    pub fn to_bytes(&self) -> io::Result<Vec<u8>> {
        let mut document: Document = serde_json::from_value(serde_json::to_value(self)?)?;
        document.insert(CHECKSUM.into(), checksum(&document).into());
        Ok(serde_json::to_vec(&document)?)
    }

    /// The paths of its sources, for showing.
    pub fn roots(&self) -> Vec<String> {
        self.sources.iter().map(|source| source.root.display().to_string()).collect()
    }

    /// Whether a file's name is that of one of the shards, or of their vectors.
    pub fn holds(&self, name: &str) -> bool {
        let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(&byte));
        let is_listed = |(shard, _)| self.shards.iter().any(|listed| listed.name == shard);
        is_plain
            && (name.ends_with(".shard") || name.ends_with(".vectors"))
            && name.split_once('.').is_some_and(is_listed)
    }
}

/// Of everything but the checksum itself.
fn checksum(document: &Document) -> u32 {
    let fields = document.iter().filter(|(name, _)| *name != CHECKSUM);
    crc32fast::hash(fields.map(|(name, value)| format!("{name}{value}")).collect::<String>().as_bytes())
}
