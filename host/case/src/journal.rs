//! What was run, and which files it wrote. Every command adds to this, so it is kept in plain files that only grow:
//! starting sled would cost more than most searches do, and would make commands wait for one another.

use crate::{Case, Error};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;

pub const STEPS: &str = "commands.jsonl";
pub const WRITTEN: &str = "written.jsonl";

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    /// As they would follow `inquest`.
    Command(Vec<String>),
    /// Its name, and then its arguments.
    Recipe(Vec<String>),
    Code {
        text: String,
        has_value: bool,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Step {
    /// In RFC 3339, UTC.
    pub time: String,
    pub action: Action,
    /// What each `@FILE` stood for then.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub texts: BTreeMap<String, String>,
    /// Where the shell's `>` sent it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub redirected: Option<String>,
    pub failed: bool,
}

/// A file, as Inquest left it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Written {
    pub path: PathBuf,
    pub size: u64,
    /// Nanoseconds since 1970.
    pub modified: u64,
}

impl Case {
    pub fn add_step(&self, step: &Step) -> Result<(), Error> {
        self.add_line(STEPS, step)
    }

    /// Oldest first.
    pub fn steps(&self) -> Result<Vec<Step>, Error> {
        self.entries(STEPS)
    }

    pub fn add_written(&self, file: &Written) -> Result<(), Error> {
        self.add_line(WRITTEN, file)
    }

    pub fn written(&self) -> Result<Vec<Written>, Error> {
        self.entries(WRITTEN)
    }

    /// The line end comes first, so that a line cut short by a crash spoils no other.
    fn add_line(&self, name: &str, entry: &impl Serialize) -> Result<(), Error> {
        let line = serde_json::to_string(entry).map_err(|error| self.failed(error.into()))?;
        self.append(name, format!("\n{line}").as_bytes())
    }

    pub(crate) fn append(&self, name: &str, bytes: &[u8]) -> Result<(), Error> {
        let path = self.folder.with_file_name(name);
        // An index may come from a stranger, and must not lead a write out of its folder.
        if path.is_symlink() {
            return Err(self.failed(format!("{name} is a link").into()));
        }
        let file = File::options().append(true).create(true).open(path);
        file.and_then(|mut file| file.write_all(bytes)).map_err(|error| self.failed(error.into()))
    }

    pub(crate) fn lines(&self, name: &str) -> io::Result<String> {
        match fs::read(self.folder.with_file_name(name)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(String::new()),
            bytes => Ok(String::from_utf8_lossy(&bytes?).into_owned()),
        }
    }

    fn entries<T: DeserializeOwned>(&self, name: &str) -> Result<Vec<T>, Error> {
        let lines = self.lines(name).map_err(|error| self.failed(error.into()))?;
        Ok(lines.lines().filter_map(|line| serde_json::from_str(line).ok()).collect())
    }
}
