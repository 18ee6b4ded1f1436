//! Reads commits and trees.

use crate::{CommitStamp, Error, Result};
use foldhash::{HashMap, HashSet};
use gix::ObjectId;
use inquest_evidence::Source;
use inquest_evidence::git::{DEEPEST_TREE, GitStore, holds_only_git};
use inquest_syntax::Interrupt;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};

/// No real tree is larger, and a forged one can hold billions of paths.
const MOST_FOLDERS: usize = 2_000_000;

/// The git repository that holds one source, opened only for reading.
pub struct Repository {
    pub(crate) store: GitStore,
    pub folder: PathBuf,
    /// The way from its top down to the source, and what the source's paths start with in the index.
    inside: Vec<String>,
    prefix: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Item {
    pub id: ObjectId,
    pub is_folder: bool,
}

pub(crate) struct Node {
    pub id: ObjectId,
    /// Without those that a shallow clone lacks.
    pub parents: Vec<ObjectId>,
    /// Its parents are missing, so what it changed is unknown.
    pub is_cut: bool,
    time: i64,
}

impl Repository {
    /// The repository that a source is checked out from, whole or in part.
    pub fn around(source: &Source, interrupt: &Interrupt) -> Result<Option<Self>> {
        let Some(folder) = source.root.ancestors().find(|folder| folder.join(".git").exists()) else { return Ok(None) };
        if source.is_repository() || (holds_only_git(folder) && !source.root.join(".git").is_file()) {
            return Ok(None);
        }
        let store = open(&folder.join(".git"), folder, interrupt)?;
        let inside = source.root.strip_prefix(folder).unwrap_or(Path::new("")).iter();
        let inside = inside.map(|name| name.to_string_lossy().into_owned()).collect();
        Ok(Some(Self { store, folder: folder.to_owned(), inside, prefix: source.prefix.clone() }))
    }

    /// A bare repository or a bundle, which the index cites as `path`.
    pub fn without_checkout(location: &Path, path: &str, interrupt: &Interrupt) -> Result<Self> {
        let store = open(location, location, interrupt)?;
        Ok(Self { store, folder: location.to_owned(), inside: Vec::new(), prefix: format!("{path}!") })
    }

    pub(crate) fn failed(&self, reason: impl Display) -> Error {
        Error::Git { path: self.folder.clone(), reason: reason.to_string() }
    }

    /// None before the first commit.
    pub(crate) fn head_id(&self) -> Result<Option<ObjectId>> {
        Ok(self.store.head().map_err(|error| self.failed(error))?.map(|head| head.commit))
    }

    pub fn head(&self) -> Result<String> {
        Ok(self.head_id()?.map(|id| id.to_string()).unwrap_or_default())
    }

    pub fn is_shallow(&self) -> bool {
        self.store.git.is_shallow().unwrap_or(false)
    }

    /// The head, and every branch and tag.
    pub(crate) fn tips(&self) -> Result<Vec<ObjectId>> {
        let references = self.store.git.references().map_err(|error| self.failed(error))?;
        let all = references.all().map_err(|error| self.failed(error))?.flatten();
        let named = all.filter(|it| {
            ["refs/heads/", "refs/tags/", "refs/remotes/"]
                .iter()
                .any(|kind| it.name().as_bstr().starts_with(kind.as_bytes()))
        });
        Ok(named.filter_map(|mut it| Some(it.peel_to_commit().ok()?.id)).chain(self.head_id()?).collect())
    }

    /// The latest `most` commits that lead to these, oldest first. None comes before its parents, whatever its clock said.
    pub(crate) fn ancestry(&self, tips: &[ObjectId], most: usize, interrupt: &Interrupt) -> Result<Vec<Node>> {
        let is_shallow = self.is_shallow();
        let mut seen = HashSet::default();
        let mut read = |id: ObjectId| {
            if !seen.insert(id) {
                return Ok(None);
            }
            let commit = self.store.git.find_commit(id).map_err(|error| self.failed(error))?;
            let all: Vec<_> = commit.parent_ids().map(|parent| parent.detach()).collect();
            let parents: Vec<_> =
                all.iter().copied().filter(|&parent| !is_shallow || self.store.git.has_object(parent)).collect();
            let time = commit.time().map_or(0, |time| time.seconds);
            Ok::<_, Error>(Some(((time, id), Node { id, is_cut: parents.len() < all.len(), parents, time })))
        };
        let mut waiting = BTreeMap::new();
        let mut nodes = HashMap::default();
        let mut next = tips.to_vec();
        while nodes.len() < most {
            if interrupt.is_raised() {
                return Err(Error::Interrupted);
            }
            for id in next {
                waiting.extend(read(id)?);
            }
            let Some((_, node)) = waiting.pop_last() else { break };
            next = node.parents.clone();
            nodes.insert(node.id, node);
        }

        let mut by_time: Vec<_> = nodes.values().map(|node| (node.time, node.id)).collect();
        by_time.sort();
        let mut ordered = Vec::new();
        for (_, id) in by_time {
            let mut stack = Vec::from_iter(nodes.remove(&id));
            while let Some(top) = stack.last() {
                match top.parents.iter().find_map(|parent| nodes.remove(parent)) {
                    Some(parent) => stack.push(parent),
                    None => ordered.extend(stack.pop()),
                }
            }
        }
        Ok(ordered)
    }

    /// Who, when and why.
    pub(crate) fn stamp(&self, id: ObjectId) -> Result<CommitStamp> {
        let commit = self.store.git.find_commit(id).map_err(|error| self.failed(error))?;
        let author = commit.author().ok();
        let committer = commit.committer().ok();
        let date = |signature: Option<gix::actor::SignatureRef>| {
            let time = signature?.time().ok()?;
            let local =
                time::OffsetDateTime::from_unix_timestamp(time.seconds.checked_add(time.offset.into())?).ok()?;
            let sign = if time.offset < 0 { '-' } else { '+' };
            let minutes = time.offset.unsigned_abs() / 60;
            let (hour, minute, second) = local.to_hms();
            Some(format!(
                "{}T{hour:02}:{minute:02}:{second:02}{sign}{:02}:{:02}",
                local.date(),
                minutes / 60,
                minutes % 60
            ))
        };
        let text = |bytes: &[u8]| {
            inquest_evidence::decode(bytes, inquest_evidence::EncodingHint::Guess)
                .map_or_else(|| String::from_utf8_lossy(bytes).into_owned(), |it| it.text)
        };
        Ok(CommitStamp {
            id: id.to_string(),
            author: author.map(|author| text(author.name)).unwrap_or_default(),
            date: date(author).unwrap_or_default(),
            committed: date(committer).unwrap_or_default(),
            message: text(commit.message_raw_sloppy()).trim().to_owned(),
        })
    }

    /// The source as a commit has it, with its path in the index.
    pub(crate) fn top(&self, commit: ObjectId) -> Result<(String, Option<Item>)> {
        let tree = self
            .store
            .git
            .find_commit(commit)
            .map_err(|error| self.failed(error))?
            .tree_id()
            .map_err(|error| self.failed(error))?;
        let mut item = Some(Item { id: tree.detach(), is_folder: true });
        for name in &self.inside {
            item = self.children(item)?.remove(name);
        }
        Ok((self.prefix.clone(), item))
    }

    /// Files and folders; no links or submodules.
    pub(crate) fn children(&self, item: Option<Item>) -> Result<BTreeMap<String, Item>> {
        let Some(Item { id, is_folder: true }) = item else { return Ok(BTreeMap::new()) };
        let tree = self.store.git.find_tree(id).map_err(|error| self.failed(error))?;
        let entries = tree.decode().map_err(|error| self.failed(error))?.entries.into_iter();
        let kept = entries.filter(|entry| entry.mode.is_tree() || entry.mode.is_blob());
        Ok(kept
            .map(|entry| {
                (entry.filename.to_string(), Item { id: entry.oid.to_owned(), is_folder: entry.mode.is_tree() })
            })
            .collect())
    }

    /// The paths that a commit changed, each with its content before and after. A merge has none of its own.
    pub(crate) fn changes(&self, node: &Node) -> Result<Vec<(String, [Option<ObjectId>; 2])>> {
        if node.parents.len() > 1 || node.is_cut {
            return Ok(Vec::new());
        }
        let before = node.parents.first().map(|&parent| self.top(parent)).transpose()?.and_then(|(_, item)| item);
        let (path, after) = self.top(node.id)?;
        let mut changes = Vec::new();
        let mut pending = vec![(path, [before, after], 0)];
        let mut folders = 0;
        while let Some((path, sides, depth)) = pending.pop() {
            if depth > DEEPEST_TREE || folders > MOST_FOLDERS {
                return Err(self.failed(format!("commit {} has a tree too deep or too large to be real", node.id)));
            }
            let files = sides.map(|side| side.filter(|item| !item.is_folder).map(|item| item.id));
            if files[0] != files[1] {
                changes.push((path.clone(), files));
            }
            let (old, new) = if sides[0] == sides[1] {
                Default::default()
            } else {
                (self.children(sides[0])?, self.children(sides[1])?)
            };
            folders += usize::from(files == [None, None]);
            for name in old.keys().chain(new.keys().filter(|name| !old.contains_key(*name))) {
                let sides = [old.get(name).copied(), new.get(name).copied()];
                if sides[0] != sides[1] {
                    pending.push((join(&path, name), sides, depth + 1));
                }
            }
        }
        changes.sort();
        Ok(changes)
    }
}

fn open(path: &Path, shown: &Path, interrupt: &Interrupt) -> Result<GitStore> {
    GitStore::open(path, interrupt).map_err(|error| Error::Git { path: shown.to_owned(), reason: error.to_string() })
}

pub(crate) fn join(folder: &str, name: &str) -> String {
    if folder.is_empty() { name.to_owned() } else { format!("{folder}/{name}") }
}
