//! Notes, saved sets and claims, print jobs and reviews: numbered records, each kind in a tree of its own.

use crate::{Case, Error, Failure};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A kind of numbered record that a case keeps, such as a note or a review.
pub trait Record: Clone + PartialEq + Serialize + DeserializeOwned {
    const TREE: &str;
}

/// All the records of one kind, by number.
pub type Records<R> = BTreeMap<u64, R>;

/// What it takes to know a unit again after the tree has changed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Anchor {
    pub path: String,
    pub name: String,
    pub qualified: String,
    pub kind: String,
    pub line: u32,
    /// Of its code, without comments and white space.
    pub fingerprint: u64,
    /// Of its heading alone, and of its body alone where that is long enough to tell.
    pub heading: Option<u64>,
    pub body: Option<u64>,
    /// No other unit had its qualified name.
    pub is_unique: bool,
}

/// What the analyst wrote about one unit, with its tags.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub time: String,
    pub text: String,
    pub tags: Vec<String>,
    /// The unit when the note was written, and when it was last seen.
    pub first: Anchor,
    pub last: Anchor,
    /// Where it is on one line of the unit, and not on all of it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<NotedLine>,
}

/// What it takes to know a line of a unit again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NotedLine {
    /// How far below the unit's first line it was last seen.
    pub offset: u32,
    pub text: String,
}

/// Units that the analyst has kept together under a name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedSet {
    pub time: String,
    pub name: String,
    pub members: Vec<Anchor>,
}

/// One run of numbered pages that was printed, and the excerpts on them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PrintJob {
    pub time: String,
    pub file: String,
    pub legend: String,
    pub prefix: String,
    pub first_page: u32,
    pub pages: u32,
    /// 0 for none.
    pub page_limit: u32,
    /// Each as `path:first-last`.
    pub excerpts: Vec<String>,
    /// What each page holds. Prints of the first format have none.
    #[serde(default)]
    pub contents: Vec<PrintedPage>,
    /// The most pages that one unbroken stretch of a file may fill; 0 for no limit.
    #[serde(default)]
    pub consecutive_limit: u32,
    /// When another print replaced it. Its labels are void, and are never given again.
    #[serde(default)]
    pub voided: Option<String>,
}

/// The lines on one printed page. A line that runs over the foot of a page is on both.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PrintedPage {
    pub path: String,
    pub sha256: String,
    /// The first and the last line of each run.
    pub runs: Vec<(u32, u32)>,
}

/// The analyst's decision on one line as evidence for one element.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Review {
    pub time: String,
    /// The element's words, since its label depends on the claim around it.
    pub element: String,
    pub path: String,
    pub line: u32,
    /// The decision lapses when the line no longer says this.
    pub text: String,
    pub accepted: bool,
    /// What the analyst says of the citation that this line is part of.
    #[serde(default)]
    pub remark: String,
    /// Its citation's place in the row, once the analyst has put them in order.
    #[serde(default)]
    pub rank: Option<u32>,
}

/// A claim that the analyst has kept under a name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedClaim {
    pub time: String,
    pub name: String,
    /// As a claim file has it.
    pub worksheet: String,
}

impl Record for SavedClaim {
    const TREE: &str = "claims";
}

impl Record for Note {
    const TREE: &str = "notes";
}

impl Record for SavedSet {
    const TREE: &str = "sets";
}

impl Record for PrintJob {
    const TREE: &str = "prints";
}

impl Record for Review {
    const TREE: &str = "reviews";
}

impl Case {
    pub fn table<R: Record>(&self) -> Result<Records<R>, Error> {
        self.read(|records| load(&records.open_tree(R::TREE)?))
    }

    /// All of the change is kept, or none; and nobody else's comes between.
    pub fn change<R: Record, T, E: From<Error>>(
        &self,
        work: impl FnOnce(&mut Records<R>) -> Result<T, E>,
    ) -> Result<T, E> {
        self.with(|records| {
            let tree = records.open_tree(R::TREE)?;
            let before = load::<R>(&tree)?;
            let mut batch = sled::Batch::default();
            let mut after = before.clone();
            let outcome = work(&mut after);
            if outcome.is_ok() && after != before {
                for it in before.keys().filter(|it| !after.contains_key(it)) {
                    batch.remove(&it.to_be_bytes());
                }
                for (number, record) in after.iter().filter(|&(number, record)| before.get(number) != Some(record)) {
                    batch.insert(&number.to_be_bytes(), serde_json::to_vec(record)?);
                }
                tree.apply_batch(batch)?;
                records.flush()?;
            }
            Ok(outcome)
        })?
    }

    /// Adds a record to a table, and returns its number.
    pub fn add<R: Record>(table: &mut Records<R>, record: R) -> u64 {
        let number = table.keys().last().map_or(1, |last| last + 1);
        table.insert(number, record);
        number
    }
}

pub(crate) fn load<R: Record>(tree: &sled::Tree) -> Result<Records<R>, Failure> {
    let record = |pair: sled::Result<(sled::IVec, sled::IVec)>| {
        let (key, value) = pair?;
        Ok((u64::from_be_bytes(key.as_ref().try_into()?), serde_json::from_slice(&value)?))
    };
    tree.iter().map(record).collect()
}
