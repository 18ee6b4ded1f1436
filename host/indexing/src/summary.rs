//! What an index holds, in numbers.

use crate::rules;
use inquest_console::rfc3339;
use inquest_evidence::Caveat;
use inquest_index::{FileRef, Index, Status};
use inquest_session::places::name_of_index;
use serde::{Serialize, Serializer};
use std::collections::BTreeMap;

/// The size of some code.
#[derive(Default, Serialize)]
pub struct Tally {
    pub files: usize,
    /// The files that a parser read.
    pub parsed: usize,
    pub lines: usize,
    pub functions: usize,
    pub classes: usize,
}

impl Tally {
    fn add(&mut self, file: FileRef) {
        self.files += 1;
        self.parsed += usize::from(file.has_structure());
        self.lines += file.lines() as usize;
        self.functions += file.sizes().functions as usize;
        self.classes += file.sizes().classes as usize;
    }
}

/// Where an index is, what it was built from, and how much it holds.
#[derive(Serialize)]
pub struct Summary {
    pub name: String,
    pub folder: String,
    pub sources: Vec<String>,
    pub format: u32,
    /// When the last build or update began.
    pub built: String,
    /// The flags that it keeps for updates.
    pub rules: Vec<String>,
    /// How many of the files come out of archives.
    pub members: usize,
    #[serde(flatten)]
    pub all: Tally,
    pub bytes: u64,
    pub index_bytes: u64,
    pub embedders: Vec<String>,
    pub statuses: BTreeMap<Status, usize>,
    pub languages: BTreeMap<String, Tally>,
    /// How many files have each of the warnings that occur.
    #[serde(serialize_with = "by_name")]
    pub caveats: BTreeMap<Caveat, usize>,
}

fn by_name<S: Serializer>(caveats: &BTreeMap<Caveat, usize>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(caveats.iter().map(|(caveat, files)| (caveat.name(), files)))
}

impl Summary {
    pub fn of(index: &Index) -> Self {
        let manifest = index.manifest();
        let mut summary = Self {
            name: name_of_index(index),
            folder: index.folders().map(|folder| folder.display().to_string()).collect::<Vec<_>>().join(","),
            sources: manifest.roots(),
            format: manifest.format,
            built: rfc3339(manifest.built),
            rules: rules::describe(&manifest.rules),
            members: 0,
            all: Tally::default(),
            bytes: 0,
            index_bytes: index.bytes_on_disk(),
            embedders: index.embedders(),
            statuses: Status::ALL.map(|status| (status, 0)).into(),
            languages: BTreeMap::new(),
            caveats: BTreeMap::new(),
        };
        for file in index.files() {
            if file.archive().is_some() {
                summary.members += 1;
            } else {
                summary.bytes += file.size();
            }
            *summary.statuses.entry(file.status()).or_default() += 1;
            summary.all.add(file);
            for caveat in file.caveats().warnings() {
                *summary.caveats.entry(caveat).or_default() += 1;
            }
            if !file.language().is_empty() {
                summary.languages.entry(file.language().to_owned()).or_default().add(file);
            }
        }
        summary
    }
}
