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

/// What the analyst ran: a command, a recipe or some Rhai code.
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

/// One entry of the log of commands: what was run, when, and whether it failed.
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

impl Step {
    /// As it would be typed in the shell.
    pub fn typed(&self) -> String {
        let quoted = |word: &String| {
            if word.is_empty() || word.contains(char::is_whitespace) { format!("\"{word}\"") } else { word.clone() }
        };
        let joined = |words: &[String]| words.iter().map(quoted).collect::<Vec<_>>().join(" ");
        let line = match &self.action {
            Action::Command(words) => joined(words),
            Action::Recipe(words) => format!("run {}", joined(words)),
            Action::Code { text, .. } => text.clone(),
        };
        match &self.redirected {
            Some(file) => format!("{line} > {}", quoted(file)),
            None => line,
        }
    }

    /// A word of the command, with the text that its `@FILE` stood for in that one's place.
    pub fn expanded(&self, word: &str) -> String {
        let value = value_of(word);
        match self.texts.get(value) {
            Some(text) => format!("{}{text}", &word[..word.len() - value.len()]),
            None => word.to_owned(),
        }
    }
}

impl Action {
    /// Each `@FILE` that it may hold.
    pub fn file_references(&self) -> Vec<&str> {
        let mut words: Vec<&str> = match self {
            Self::Command(words) | Self::Recipe(words) => words.iter().map(|word| value_of(word)).collect(),
            Self::Code { text, .. } => text.split('"').collect(),
        };
        words.retain(|word| word.starts_with('@'));
        words
    }
}

/// Of `name=@FILE`, the `@FILE`.
fn value_of(word: &str) -> &str {
    word.find("=@").map_or(word, |at| &word[at + 1..])
}

/// A file that Inquest wrote, with the size and time that it left it with.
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

    /// Everything that was run, oldest first.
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
