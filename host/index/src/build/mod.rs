//! Builds an index, or brings one up to date.

mod compact;
mod complexity;
mod file_terms;
mod gather;
mod job;
mod ledger;
mod lock;
mod prepare;
mod reading;
mod unit_terms;

pub use job::{Build, Parser, Structure};
pub use ledger::Changes;
pub use lock::Writer;

use crate::manifest::{COMMITTED, FORMAT, Listed, UNFINISHED};
use crate::shard::prepared::Prepared;
use crate::{Error, FileRef, Index, Manifest, Result, disk, shard};
use gather::ShardInput;
use inquest_evidence::{ListedFile, Opener};
use ledger::{Earlier, Ledger};
use prepare::Outcome;
use rayon::prelude::*;
use std::sync::mpsc;

impl Writer {
    /// What a build goes on from: what an earlier one left unfinished, or else the index as it stands.
    pub fn starting_point(&self) -> Result<Option<Index>> {
        let unfinished = self.unfinished_index();
        match (Manifest::load(&self.folder), unfinished) {
            (Err(error @ Error::Newer { .. }), _) => Err(error),
            (_, Some(unfinished)) => Ok(Some(unfinished)),
            (Err(Error::Absent(_)), _) => Ok(None),
            (committed, _) => Index::assemble(&self.folder, committed?).map(Some),
        }
    }

    /// What a build with `--force` goes on from: only what another such build left unfinished, if that is undamaged.
    pub fn forced_starting_point(&self) -> Result<Option<Index>> {
        let unfinished = self.unfinished_index().filter(|it| it.manifest().forced && it.check().is_ok());
        match Manifest::load(&self.folder) {
            Err(error @ Error::Newer { .. }) => Err(error),
            _ => Ok(unfinished),
        }
    }

    fn unfinished_index(&self) -> Option<Index> {
        let manifest = Manifest::load_from(&self.folder, UNFINISHED).ok()?;
        Index::assemble(&self.folder, manifest).ok()
    }

    /// Reads what has changed into new shards. Readers see none of it until [`Writer::commit`].
    /// `entries` must have been listed after the lock was taken.
    pub fn stage(&self, old: Option<&Index>, entries: &[ListedFile], build: &Build) -> Result<(Index, Changes)> {
        let earlier = Earlier::of(old);
        let (staged, changes) = self.stage_once(old, &earlier, entries, build)?;
        // Only now is it known what all the files say of their encodings, which may decide some doubtful ones anew.
        let ballot = ledger::ballot_of(staged.files());
        let is_decided_anew =
            |file: FileRef| ballot.verdict(file.row().vote()) != earlier.ballot.verdict(file.row().vote());
        if ballot == earlier.ballot || !staged.files().any(is_decided_anew) {
            return Ok((staged, changes));
        }
        let (decided, _) = self.stage_once(Some(&staged), &Earlier::of(Some(&staged)), entries, build)?;
        Ok((decided, changes))
    }

    fn stage_once(
        &self,
        old: Option<&Index>,
        earlier: &Earlier,
        entries: &[ListedFile],
        build: &Build,
    ) -> Result<(Index, Changes)> {
        let (mut ledger, to_read) = Ledger::open(earlier, entries, build);
        build.progress.begin(to_read.iter().map(|entry| gather::weight(entry, build.policy)).sum());
        let draft = Manifest {
            format: FORMAT,
            sources: build.sources.clone(),
            // Until every file has been looked at, what was doubtful stays so.
            built: old.map_or(self.began, |old| old.manifest().built),
            rules: build.policy.rules.clone(),
            forced: build.force,
            ..Default::default()
        };
        let mut added = Vec::new();
        let mut settle = |outcomes: Vec<Outcome>| {
            let files = ledger.enter(outcomes);
            if files.is_empty() {
                return Ok(());
            }
            added.push(self.add_shard(files)?);
            Manifest { shards: [ledger.shards(), added.clone()].concat(), ..draft.clone() }
                .save(&self.folder, UNFINISHED)
        };

        std::thread::scope(|scope| {
            let (sender, batches) = mpsc::sync_channel(0);
            scope.spawn(|| {
                let is_document = |path: &str, opening: &[u8]| build.parser.is_document(path, opening);
                let Build { policy, passwords, interrupt, .. } = *build;
                let opener = Opener { policy, passwords, interrupt, is_document: &is_document };
                gather::gather(&to_read, &opener, sender);
            });
            // While one shard is written, the next is parsed, and a third read.
            let mut ready = Vec::new();
            for batch in batches {
                let (written, read) = rayon::join(|| settle(ready), || prepare_batch(batch, earlier, build));
                written?;
                ready = read?;
            }
            settle(ready)
        })?;
        if build.interrupt.is_raised() {
            return Err(Error::Interrupted);
        }

        let (mut shards, changes) = ledger.close();
        if let Some(old) = old {
            let thinned = Index::assemble(&self.folder, Manifest { shards, ..old.manifest().clone() })?;
            shards = self.compact(&thinned, compact::Compaction::WhereWasteful, build.interrupt)?;
        }
        shards.extend(added);
        let manifest = Manifest { built: self.began, forced: false, shards, ..draft };
        Ok((Index::assemble(&self.folder, manifest)?, changes))
    }

    pub fn commit(&self, staged: &Index, embedder: Option<String>) -> Result<()> {
        let manifest = Manifest { embedder, ..staged.manifest().clone() };
        manifest.save(&self.folder, COMMITTED)?;
        // A leftover only takes room, and Windows keeps files that a reader has mapped: the next build tries again.
        let _ = std::fs::remove_file(self.folder.join(UNFINISHED));
        for name in disk::names(&self.folder) {
            if disk::is_data(&name) && !manifest.holds(&name) {
                let _ = std::fs::remove_file(self.folder.join(name));
            }
        }
        Ok(())
    }

    /// Changes only which embedder a committed index prefers.
    pub fn choose_embedder(&self, index: &Index, embedder: Option<String>) -> Result<()> {
        Manifest { embedder, ..index.manifest().clone() }.save(&self.folder, COMMITTED)
    }

    fn add_shard(&self, mut files: Vec<Prepared>) -> Result<Listed> {
        files.sort_by(|a, b| a.path.cmp(&b.path));
        for file in files.iter_mut() {
            file.terms.add(&[&shard::keys::file_name(crate::stem_of(&file.path))], 1);
        }
        let name = self.next_name();
        shard::write(&shard::path_of(&self.folder, &name), &files)?;
        Ok(Listed { name, retired: Vec::new() })
    }
}

/// After an interruption, gives what was done by then.
fn prepare_batch(batch: ShardInput, earlier: &Earlier, build: &Build) -> Result<Vec<Outcome>> {
    let read = |(exhibit, weight): (inquest_evidence::Exhibit, u64)| {
        if build.interrupt.is_raised() {
            return None;
        }
        let before = earlier.at(&exhibit.path);
        let outcome = prepare::prepare(exhibit, before, &earlier.ballot, build);
        build.progress.advance(weight);
        (!matches!(outcome, Err(Error::Interrupted))).then_some(outcome)
    };
    let mut outcomes: Vec<_> = batch.into_par_iter().with_max_len(4).filter_map(read).collect::<Result<_>>()?;
    // An archive's own row says that all of its members are there.
    if build.interrupt.is_raised() {
        outcomes.retain(|outcome| !outcome.is_archive());
    }
    Ok(outcomes)
}
