//! Decides what a build can keep, and keeps count.

use super::job::Build;
use super::prepare::{self, Outcome};
use crate::manifest::Listed;
use crate::shard::prepared::Prepared;
use crate::{FileRef, Form, Index, Status};
use foldhash::{HashMap, HashSet};
use inquest_evidence::{Ballot, Caveat, Digests, ListedFile};
use rayon::prelude::*;
use std::fs::File;

/// File systems keep times this coarsely, so a file saved just as it was read may have changed unseen.
const CLOCK_SLACK: u64 = 2_000_000_000;

/// How many files a build added, changed, renamed, removed and left alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Changes {
    pub added: usize,
    pub changed: usize,
    pub renamed: usize,
    pub removed: usize,
    pub unchanged: usize,
}

/// The index that a build goes on from.
pub struct Earlier<'a> {
    index: Option<&'a Index>,
    files: HashMap<&'a str, FileRef<'a>>,
    /// What its files say of their encodings.
    pub ballot: Ballot,
}

pub fn ballot_of<'a>(files: impl Iterator<Item = FileRef<'a>>) -> Ballot {
    Ballot::of(files.map(|file| file.row().vote()))
}

impl<'a> Earlier<'a> {
    pub fn of(index: Option<&'a Index>) -> Self {
        let files = || index.into_iter().flat_map(Index::files);
        Self { index, files: files().map(|file| (file.path(), file)).collect(), ballot: ballot_of(files()) }
    }

    /// The paths on disk that have a caveat, or hold a member that has it.
    fn on_disk_with(&self, caveat: Caveat) -> HashSet<&'a str> {
        self.files.values().filter(|file| file.caveats().has(caveat)).map(|file| file.on_disk()).collect()
    }

    pub fn at(&self, path: &str) -> Option<FileRef<'a>> {
        self.files.get(path).copied()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Gone,
    /// Its file, or its archive, is yet to be read.
    Open,
    Kept,
    Replaced,
}

/// A build's record of what has become of each file of the earlier index.
pub struct Ledger<'a> {
    earlier: &'a Earlier<'a>,
    /// By the earlier files' numbers.
    fates: Vec<Fate>,
    /// The contents of the files with new paths.
    arrivals: Vec<[u8; 32]>,
}

impl<'a> Ledger<'a> {
    /// Starts a ledger, and lists the files that must be read. It opens only encrypted archives, to hash them.
    pub fn open(earlier: &'a Earlier<'a>, entries: &[ListedFile], build: &Build) -> (Self, Vec<ListedFile>) {
        let is_outdated = |file: &&FileRef| prepare::is_outdated(**file, &earlier.ballot, build);
        let members: Vec<_> = earlier.files.values().copied().filter(|file| file.archive().is_some()).collect();
        let mut outdated = HashSet::from_iter(members.iter().filter(is_outdated).map(|file| file.on_disk()));
        // To read these again without their passwords would lose their members.
        let mut locked = HashSet::default();
        if !members.is_empty() && build.passwords.is_empty() {
            locked = earlier.on_disk_with(Caveat::Decrypted);
        } else if !build.passwords.is_empty() {
            outdated.extend(earlier.on_disk_with(Caveat::Encrypted));
        }
        let stored: Vec<_> = entries
            .par_iter()
            .map(|entry| {
                let file = earlier.at(&entry.path)?;
                let path = entry.path.as_str();
                let is_current = if locked.contains(path) {
                    entry.obstacle.is_none() && has_same_bytes(file, entry)
                } else {
                    !outdated.contains(path) && !is_outdated(&&file) && is_current(file, entry, build)
                };
                Some((file, is_current))
            })
            .collect();

        let mut fates = vec![Fate::Gone; earlier.index.map_or(0, Index::file_slots)];
        for &(file, is_current) in stored.iter().flatten() {
            // An archive's row vouches for its members, so it cannot stand while they are being replaced.
            let meanwhile = if file.form() == Form::Archive { Fate::Gone } else { Fate::Open };
            fates[file.id.index()] = if is_current { Fate::Kept } else { meanwhile };
        }
        for member in members {
            let archive = earlier.at(member.on_disk()).map(|archive| fates[archive.id.index()]);
            fates[member.id.index()] = archive.filter(|&fate| fate == Fate::Kept).unwrap_or(Fate::Open);
        }
        let unread = entries.iter().zip(stored).filter(|(_, stored)| !stored.is_some_and(|(_, current)| current));
        (Self { earlier, fates, arrivals: Vec::new() }, unread.map(|(entry, _)| entry.clone()).collect())
    }

    /// Records what became of some files, and returns those that must be written.
    pub fn enter(&mut self, outcomes: Vec<Outcome>) -> Vec<Prepared> {
        let mut files = Vec::new();
        for outcome in outcomes {
            match outcome {
                Outcome::Same { id, .. } => self.fates[id.index()] = Fate::Kept,
                Outcome::New(file) => {
                    match self.earlier.at(&file.path) {
                        Some(before) => self.fates[before.id.index()] = Fate::Replaced,
                        None => self.arrivals.push(file.row.sha256),
                    }
                    files.push(*file);
                }
            }
        }
        files
    }

    /// The earlier shards, as far as they may still be current.
    pub fn shards(&self) -> Vec<Listed> {
        let parts = self.earlier.index.into_iter().flat_map(|index| &index.parts);
        let listed = parts.map(|part| {
            let fates = (0..).zip(&self.fates[part.first_file as usize..][..part.shard.files().len()]);
            let retired = fates.filter(|(_, fate)| matches!(fate, Fate::Gone | Fate::Replaced)).map(|(row, _)| row);
            Listed { name: part.name.clone(), retired: retired.collect() }
        });
        listed.collect()
    }

    /// Gives the earlier shards and the final counts. A file that has not turned up by now is gone.
    pub fn close(mut self) -> (Vec<Listed>, Changes) {
        for fate in self.fates.iter_mut().filter(|fate| **fate == Fate::Open) {
            *fate = Fate::Gone;
        }
        let with =
            |fate| self.earlier.files.values().filter(|file| self.fates[file.id.index()] == fate).collect::<Vec<_>>();
        let gone = with(Fate::Gone);
        let mut departures = HashMap::<_, usize>::default();
        for content in gone.iter().filter_map(|file| file.sha256()) {
            *departures.entry(*content).or_default() += 1;
        }
        let mut renamed = 0;
        for content in &self.arrivals {
            if let Some(left @ 1..) = departures.get_mut(content) {
                *left -= 1;
                renamed += 1;
            }
        }
        let changes = Changes {
            added: self.arrivals.len() - renamed,
            changed: with(Fate::Replaced).len(),
            renamed,
            removed: gone.len() - renamed,
            unchanged: with(Fate::Kept).len(),
        };
        (self.shards(), changes)
    }
}

fn has_same_bytes(file: FileRef, entry: &ListedFile) -> bool {
    file.has_stamp(entry.stamp) || File::open(&entry.location).and_then(Digests::of_stream).ok() == file.digests()
}

/// Where this is in doubt, the file is read, and kept if its hash is the same.
fn is_current(file: FileRef, entry: &ListedFile, build: &Build) -> bool {
    let row = file.row();
    let stamp = entry.stamp;
    if (row.size, row.modified) != (stamp.size, stamp.modified) {
        return false;
    }
    if let Some(obstacle) = &entry.obstacle {
        return file.status() == Status::Skipped && file.reason() == obstacle;
    }
    (file.sha256().is_some() || entry.repository_bytes.is_some())
        && row.identity == stamp.identity
        && stamp.touched.saturating_add(CLOCK_SLACK) < file.index.manifest().built
        && (stamp.size <= build.policy.most_bytes() || file.form() == Form::Archive)
}
