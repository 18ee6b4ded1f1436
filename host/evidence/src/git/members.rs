//! Lists the files of a repository's head, as if they were the members of an archive.

use super::{DEEPEST_TREE, GitStore, Head, LARGEST_OBJECT, failed};
use crate::Caveats;
use crate::archive::{Budget, Member, NANOSECONDS, Obstacle, Visit};
use crate::listed_file::printable;
use gix::ObjectId;
use gix::objs::tree::EntryKind;
use std::io::{self, Read};

/// Gives the head whose files it has listed, if the repository has a commit.
pub fn list(store: &GitStore, budget: &Budget, visit: Visit) -> io::Result<Option<Head>> {
    let Some(head) = store.head()? else { return Ok(None) };
    let commit = store.git.find_commit(head.commit).map_err(failed)?;
    let seconds = commit.time().ok().and_then(|time| u64::try_from(time.seconds).ok());
    let modified = seconds.map(|seconds| seconds.saturating_mul(NANOSECONDS));
    let mut folders = vec![(String::new(), commit.tree_id().map_err(failed)?.detach(), 0)];
    while let Some((folder, id, depth)) = folders.pop() {
        if depth > DEEPEST_TREE {
            return Err(io::Error::other("its folders are nested too deeply to be real"));
        }
        let tree = store.git.find_tree(id).map_err(failed)?;
        for entry in tree.decode().map_err(failed)?.entries {
            let name = format!("{folder}/{}", printable(entry.filename));
            budget.spend(name.len() as u64)?;
            let bytes = match entry.mode.kind() {
                EntryKind::Tree => {
                    budget.spend_on_member()?;
                    folders.push((name, entry.oid.to_owned(), depth + 1));
                    continue;
                }
                EntryKind::Link => Err(Obstacle::Link),
                EntryKind::Commit => Err(Obstacle::Other("a submodule, whose files are in another repository".into())),
                EntryKind::Blob | EntryKind::BlobExecutable => blob(store, entry.oid.to_owned()),
            };
            let size = bytes.as_ref().map_or(0, |bytes| bytes.len() as u64);
            budget.spend(size)?;
            let mut rest = bytes.as_deref().map_err(Obstacle::clone);
            let content = rest.as_mut().map(|it| it as &mut dyn Read).map_err(|obstacle| obstacle.clone());
            visit(Member { name, size, modified, caveats: Caveats::default(), content })?;
        }
    }
    Ok(Some(head))
}

fn blob(store: &GitStore, id: ObjectId) -> Result<Vec<u8>, Obstacle> {
    if store.git.find_header(id).map_err(Obstacle::unreadable)?.size() > LARGEST_OBJECT as u64 {
        return Err(Obstacle::Other(format!("larger than {} MiB; check it out to index it", LARGEST_OBJECT >> 20)));
    }
    Ok(store.git.find_blob(id).map_err(Obstacle::unreadable)?.take_data())
}
