//! Opens what a walk has found. An archive gives each of its members, and then itself.

use crate::archive::{self, Budget, Member, Names, Obstacle, Packing, Passwords, Visit};
use crate::digests::Hashing;
use crate::git::{self, GitStore, Head};
use crate::{Caveat, Caveats, Digests, FilePolicy, FileStamp, ListedFile};
use inquest_syntax::Interrupt;
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};

const DEEPEST_ARCHIVE: usize = 8;
/// A zip or a 7z is read from its end, so one inside another archive must be held whole.
const LARGEST_HELD: u64 = 256 << 20;

/// One file, on disk or in an archive.
pub struct Exhibit {
    pub path: String,
    /// For a member: how much of its path names the archive on disk. Otherwise 0.
    pub archive: usize,
    pub stamp: FileStamp,
    pub caveats: Caveats,
    pub body: Body,
}

/// What opening a file gave: its bytes, an account of an archive, or the reason that it was skipped.
pub enum Body {
    Bytes(Vec<u8>),
    /// What became of its members; an error where some are missing.
    Archive(Option<Digests>, Result<String, String>),
    /// Not read, and why.
    Skipped(String),
}

/// Reads listed files, and the members of those that are archives.
pub struct Opener<'a> {
    pub policy: &'a FilePolicy,
    pub passwords: &'a Passwords,
    pub interrupt: &'a Interrupt,
    /// By path and first bytes. Some documents are archives inside, and are not to be opened as such.
    pub is_document: &'a (dyn Fn(&str, &[u8]) -> bool + Sync),
}

impl Opener<'_> {
    /// Gives `visit` the file, after its members if it is an archive. `visit` returns whether to go on.
    pub fn open(&self, entry: &ListedFile, visit: &mut dyn FnMut(Exhibit) -> bool) {
        let budget = Budget::for_archive(entry.repository_bytes.unwrap_or(entry.stamp.size), self.interrupt);
        let mut opening = Opening { opener: self, budget: &budget, archive: entry.path.len(), visit };
        let mut item = Item { path: &entry.path, stamp: entry.stamp, caveats: Caveats::default(), depth: 0 };
        let body = match &entry.obstacle {
            _ if entry.repository_bytes.is_some() => opening.read_repository(&mut item, entry),
            Some(obstacle) => Body::Skipped(obstacle.clone()),
            None => File::open(&entry.location)
                .and_then(|file| opening.read(&mut item, &mut &file, Some(&file)))
                .unwrap_or_else(unreadable),
        };
        // What an interruption has cut short must not be taken for damage.
        if !self.interrupt.is_raised() {
            visit(Exhibit { path: entry.path.clone(), archive: 0, stamp: entry.stamp, caveats: item.caveats, body });
        }
    }
}

fn unreadable(error: io::Error) -> Body {
    Body::Skipped(format!("cannot be read: {error}"))
}

fn too_large(most: u64) -> Body {
    Body::Skipped(format!("larger than {most} bytes; raise --max-file-size"))
}

/// A file that is being read.
struct Item<'a> {
    path: &'a str,
    stamp: FileStamp,
    caveats: Caveats,
    /// How many archives it lies in.
    depth: usize,
}

/// The reading of one file on disk.
struct Opening<'a> {
    opener: &'a Opener<'a>,
    budget: &'a Budget<'a>,
    archive: usize,
    visit: &'a mut dyn FnMut(Exhibit) -> bool,
}

trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

impl Opening<'_> {
    /// `file` is the same as `input`, where that is on disk.
    fn read(&mut self, item: &mut Item, input: &mut dyn Read, file: Option<&File>) -> io::Result<Body> {
        let most = self.opener.policy.most_bytes();
        let size = item.stamp.size;
        let mut bytes = Vec::with_capacity(if size > most { 0 } else { size as usize + 1 });
        input.take(archive::OPENING).read_to_end(&mut bytes)?;
        if let Some(packing) = Packing::of(item.path, &bytes)
            && !(self.opener.is_document)(item.path, &bytes)
        {
            let body = self.read_archive(item, packing, &mut Cursor::new(bytes).chain(input), file);
            if !matches!(body, Ok(Body::Archive(..))) {
                item.caveats.add(Caveat::UnreadArchive);
            }
            return body;
        }
        if size <= most {
            input.take(most + 1).read_to_end(&mut bytes)?;
        }
        Ok(if size.max(bytes.len() as u64) > most { too_large(most) } else { Body::Bytes(bytes) })
    }

    fn read_archive(
        &mut self,
        item: &mut Item,
        packing: Packing,
        input: &mut dyn Read,
        file: Option<&File>,
    ) -> io::Result<Body> {
        if item.depth == DEEPEST_ARCHIVE {
            return Ok(Body::Skipped(format!("an archive inside {DEEPEST_ARCHIVE} others; unpack it to index it")));
        }
        let Opener { passwords, interrupt, policy, .. } = *self.opener;
        let budget = self.budget;
        let path = item.path;
        let mut stream = Hashing::new(input);
        let account = match packing {
            Packing::Unread(kind) => {
                item.caveats.add(Caveat::UnreadArchive);
                io::copy(&mut budget.watch(&mut stream), &mut io::sink())?;
                Err(format!("an unread archive: {kind}; unpack it to index it"))
            }
            Packing::Stream(compressor) => self
                .list(item, |visit| archive::stream::list(compressor, path, &mut stream, budget, visit).map(|()| None)),
            Packing::GitBundle => self.list(item, |visit| {
                let store = GitStore::unbundle(&mut BufReader::new(&mut stream), interrupt)?;
                git::members::list(&store, budget, visit)
            }),
            Packing::Zip | Packing::SevenZip => {
                let most = policy.most_bytes().max(LARGEST_HELD);
                let whole: Box<dyn Seekable> = if let Some(file) = file {
                    io::copy(&mut budget.watch(&mut stream), &mut io::sink())?;
                    Box::new(BufReader::new(file))
                } else {
                    let mut held = Vec::new();
                    if item.stamp.size > most || (&mut stream).take(most + 1).read_to_end(&mut held)? as u64 > most {
                        return Ok(too_large(most));
                    }
                    Box::new(Cursor::new(held))
                };
                let digests = stream.finish().ok();
                let list = if packing == Packing::Zip { archive::zip::list } else { archive::seven_zip::list };
                let account = self.list(item, |visit| list(whole, passwords, budget, visit).map(|()| None));
                return Ok(Body::Archive(digests, account));
            }
        };
        let digests = if interrupt.is_raised() { None } else { stream.finish().ok() };
        Ok(Body::Archive(digests, account))
    }

    fn read_repository(&mut self, item: &mut Item, entry: &ListedFile) -> Body {
        let budget = self.budget;
        let interrupt = self.opener.interrupt;
        let account = self.list(item, |visit| match &entry.obstacle {
            Some(obstacle) => Err(io::Error::other(obstacle.clone())),
            None => git::members::list(&GitStore::open(&entry.location, interrupt)?, budget, visit),
        });
        Body::Archive(None, account)
    }

    /// Reads each member that `lister` finds, and gives an account of them. A lister of git's files gives their commit.
    fn list(
        &mut self,
        item: &mut Item,
        lister: impl FnOnce(Visit) -> io::Result<Option<Head>>,
    ) -> Result<String, String> {
        let mut names = Names::default();
        let mut members = 0;
        let outcome = lister(&mut |member| {
            members += 1;
            self.member(item, &mut names, member)
        });
        let files = format!("{members} file{}", if members == 1 { "" } else { "s" });
        match outcome {
            Ok(None) => Ok(format!("an archive of {files}")),
            Ok(Some(Head { name, commit })) => {
                item.caveats.add(Caveat::OneCommit);
                Ok(format!("a git repository, read as the {files} of commit {commit} ({name})"))
            }
            Err(error) if matches!(error.get_ref().and_then(|it| it.downcast_ref()), Some(Obstacle::Encrypted)) => {
                item.caveats.add(Caveat::Encrypted);
                Err(format!("an archive that is {}", self.opener.passwords.reason()))
            }
            Err(error) => {
                item.caveats.add(Caveat::UnreadArchive);
                Err(format!("an archive that could not be read after {files}: {error}"))
            }
        }
    }

    fn member(&mut self, outer: &Item, names: &mut Names, member: Member) -> io::Result<()> {
        let given = names.give(&member.name);
        let path = format!("{}!/{}", outer.path, given.name);
        let modified = member.modified.unwrap_or(outer.stamp.modified);
        let stamp = FileStamp { size: member.size, modified, ..Default::default() };
        let mut item = Item { path: &path, stamp, caveats: member.caveats, depth: outer.depth + 1 };
        if given.is_namesake {
            item.caveats.add(Caveat::Namesake);
        }
        if member.modified.is_none() && outer.caveats.has(Caveat::LocalTime) {
            item.caveats.add(Caveat::LocalTime);
        }
        let body = match (self.opener.policy.excludes(&path), member.content) {
            (Some(reason), _) => Body::Skipped(reason),
            (None, Ok(content)) => self.read(&mut item, content, None).unwrap_or_else(unreadable),
            (None, Err(Obstacle::Encrypted)) => {
                item.caveats.add(Caveat::Encrypted);
                Body::Skipped(self.opener.passwords.reason().into())
            }
            (None, Err(obstacle)) => Body::Skipped(obstacle.to_string()),
        };
        let Item { mut stamp, caveats, .. } = item;
        if let Body::Bytes(bytes) = &body {
            stamp.size = bytes.len() as u64;
        }
        let exhibit = Exhibit { path, archive: self.archive, stamp, caveats, body };
        if !self.opener.interrupt.is_raised() && (self.visit)(exhibit) {
            self.budget.spend_on_member()
        } else {
            Err(io::Error::other("interrupted"))
        }
    }
}
