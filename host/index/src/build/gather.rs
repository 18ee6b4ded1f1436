//! Reads files, and the members of archives, into batches of one shard each.

use crate::shard::SHARD_BYTES;
use inquest_evidence::{Body, Exhibit, FilePolicy, ListedFile, Opener};
use std::sync::mpsc::SyncSender;

/// The first shards are small, so that a build has soon saved something.
const FIRST_SHARD_BYTES: u64 = 4 << 20;
/// What a file costs beyond its bytes.
const OVERHEAD: u64 = 512;

/// The files that are to become one shard, each with its share of the progress.
pub type ShardInput = Vec<(Exhibit, u64)>;

pub fn weight(entry: &ListedFile, policy: &FilePolicy) -> u64 {
    OVERHEAD + if entry.obstacle.is_some() { 0 } else { entry.stamp.size.min(policy.most_bytes()) }
}

pub fn gather(entries: &[ListedFile], opener: &Opener, sender: SyncSender<ShardInput>) {
    let mut batch = ShardInput::new();
    let mut filled = 0;
    let mut room = FIRST_SHARD_BYTES;
    let mut is_wanted = true;
    for entry in entries {
        let mut unshared = weight(entry, opener.policy);
        opener.open(entry, &mut |exhibit| {
            let bytes = OVERHEAD + if let Body::Bytes(bytes) = &exhibit.body { bytes.len() as u64 } else { 0 };
            // How much an archive holds is not known until its end.
            let share = if exhibit.archive > 0 { (bytes / 8).min(unshared / 16) } else { unshared };
            (unshared, filled) = (unshared - share, filled + bytes);
            batch.push((exhibit, share));
            if filled >= room {
                is_wanted &= sender.send(std::mem::take(&mut batch)).is_ok();
                (filled, room) = (0, SHARD_BYTES.min(room * 3));
            }
            is_wanted
        });
        if !is_wanted || opener.interrupt.is_raised() {
            return;
        }
    }
    let _ = sender.send(batch);
}
