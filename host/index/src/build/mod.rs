//! Builds an index, or brings one up to date.

mod compact;
mod effort;
mod file_terms;
mod gather;
mod ledger;
mod lock;
mod prepare;
mod unit_terms;

pub use ledger::Changes;
pub use lock::Writer;
pub(crate) use prepare::{Compressed, Prepared};

use crate::manifest::{COMMITTED, FORMAT, Listed, UNFINISHED};
use crate::{Error, Index, Manifest, Result, disk, shard};
use gather::Batch;
use inquest_evidence::{Entry, Opener, Sieve, Source};
use inquest_syntax::{Interrupt, Outline};
use ledger::{Earlier, Ledger};
use prepare::Outcome;
use rayon::prelude::*;
use std::sync::mpsc;

/// Text per shard. A build holds three shards in memory, whatever the size of the tree.
const SHARD_BYTES: u64 = 96 << 20;

/// Gives files their text and structure. The index itself knows no language, and no format of document.
pub trait Parser: Sync {
    /// `None` for a file in no known language.
    fn structure(&self, path: &str, text: &str) -> Result<Option<Structure>>;

    /// By its path and its first bytes.
    fn is_document(&self, path: &str, opening: &[u8]) -> bool;

    /// A document's text, or why it has none.
    fn document(&self, path: &str, bytes: &[u8]) -> Result<Result<String, String>>;

    /// Changes whenever a file that was read as this language (empty for none) might be read differently.
    fn fingerprint(&self, path: &str, language: &str) -> u64;
}

pub struct Structure {
    pub language: String,
    /// In text order, or why there is none.
    pub outline: Result<Outline, String>,
}

pub trait Progress: Sync {
    fn begin(&self, total: u64);
    fn advance(&self, amount: u64);
}

/// One run of the indexer.
pub struct Build<'a> {
    pub sources: Vec<Source>,
    pub sieve: &'a Sieve,
    pub parser: &'a dyn Parser,
    /// Read every file again.
    pub force: bool,
    pub interrupt: &'a Interrupt,
    pub progress: &'a dyn Progress,
}

impl Writer {
    /// What a build goes on from: what an earlier one left unfinished, or else the index as it stands.
    pub fn starting_point(&self, force: bool) -> Result<Option<Index>> {
        let open = |name| Index::assemble(&self.folder, Manifest::load_from(&self.folder, name)?);
        let unfinished = open(UNFINISHED).ok().filter(|it| !force || (it.manifest().forced && it.check().is_ok()));
        match (Manifest::load(&self.folder), unfinished) {
            (Err(error @ Error::Newer { .. }), _) => Err(error),
            (_, Some(unfinished)) => Ok(Some(unfinished)),
            _ if force => Ok(None),
            (Err(Error::Absent(_)), _) => Ok(None),
            (committed, _) => Index::assemble(&self.folder, committed?).map(Some),
        }
    }

    /// Reads what has changed into new shards. Readers see none of it until [`Writer::commit`].
    /// `entries` must have been listed after the lock was taken.
    pub fn stage(&self, old: Option<&Index>, entries: Vec<Entry>, build: &Build) -> Result<(Index, Changes)> {
        let earlier = Earlier::of(old);
        let (mut ledger, to_read) = Ledger::open(&earlier, entries, build);
        build.progress.begin(to_read.iter().map(|entry| gather::weight(entry, build.sieve)).sum());
        let draft = Manifest {
            format: FORMAT,
            sources: build.sources.clone(),
            // Until every file has been looked at, what was doubtful stays so.
            built: old.map_or(self.began, |old| old.manifest().built),
            rules: build.sieve.rules.clone(),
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
                let opener = Opener { sieve: build.sieve, interrupt: build.interrupt, is_document: &is_document };
                gather::gather(&to_read, &opener, sender);
            });
            // While one shard is written, the next is parsed, and a third read.
            let mut ready = Vec::new();
            for batch in batches {
                let (written, read) = rayon::join(|| settle(ready), || prepare_batch(batch, &earlier, build));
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
            shards = self.compact(&thinned, compact::Zeal::WhereWasteful, build.interrupt)?;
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
        files.iter_mut().for_each(|file| file.terms.add(&[&shard::keys::file_name(crate::stem_of(&file.path))], 1));
        let name = self.next_name();
        shard::write(&shard::path_of(&self.folder, &name), &files)?;
        Ok(Listed { name, retired: Vec::new() })
    }
}

/// After an interruption, gives what was done by then.
fn prepare_batch(batch: Batch, earlier: &Earlier, build: &Build) -> Result<Vec<Outcome>> {
    let read = |(exhibit, weight): (inquest_evidence::Exhibit, u64)| {
        if build.interrupt.is_raised() {
            return None;
        }
        let before = earlier.at(&exhibit.path);
        let outcome = prepare::prepare(exhibit, before, build);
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
