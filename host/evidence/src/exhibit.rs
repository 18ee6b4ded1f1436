//! Opens what a walk has found. An archive gives each of its members, and then itself.

use crate::archive::{self, Budget, Member, Packing};
use crate::digests::Hashing;
use crate::{Digests, FilePolicy, FileStamp, ListedFile};
use inquest_syntax::Interrupt;
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};

const DEEPEST_ARCHIVE: usize = 8;
/// A zip is read from its end, so one inside another archive must be held whole.
const LARGEST_INNER_ZIP: u64 = 256 << 20;

/// One file, on disk or in an archive.
pub struct Exhibit {
    pub path: String,
    /// For a member: how much of its path names the archive on disk. Otherwise 0.
    pub archive: usize,
    pub stamp: FileStamp,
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
    pub interrupt: &'a Interrupt,
    /// By path and first bytes. Some documents are archives inside, and are not to be opened as such.
    pub is_document: &'a (dyn Fn(&str, &[u8]) -> bool + Sync),
}

impl Opener<'_> {
    /// Gives `visit` the file, after its members if it is an archive. `visit` returns whether to go on.
    pub fn open(&self, entry: &ListedFile, visit: &mut dyn FnMut(Exhibit) -> bool) {
        let budget = Budget::for_archive(entry.stamp.size, self.interrupt);
        let mut opening = Opening { opener: self, budget: &budget, archive: entry.path.len(), visit };
        let body = match &entry.obstacle {
            Some(obstacle) => Body::Skipped(obstacle.clone()),
            None => File::open(&entry.location)
                .and_then(|file| opening.read(&entry.path, entry.stamp, &mut &file, Some(&file), 0))
                .unwrap_or_else(unreadable),
        };
        // What an interruption has cut short must not be taken for damage.
        if !self.interrupt.is_raised() {
            visit(Exhibit { path: entry.path.clone(), archive: 0, stamp: entry.stamp, body });
        }
    }
}

fn unreadable(error: io::Error) -> Body {
    Body::Skipped(format!("cannot be read: {error}"))
}

/// The reading of one file on disk.
struct Opening<'a> {
    opener: &'a Opener<'a>,
    budget: &'a Budget<'a>,
    archive: usize,
    visit: &'a mut dyn FnMut(Exhibit) -> bool,
}

impl Opening<'_> {
    fn read(
        &mut self,
        path: &str,
        stamp: FileStamp,
        input: &mut dyn Read,
        file: Option<&File>,
        depth: usize,
    ) -> io::Result<Body> {
        let most = self.opener.policy.most_bytes();
        let too_large = |most| Ok(Body::Skipped(format!("larger than {most} bytes; raise --max-file-size")));
        let mut bytes = Vec::with_capacity(if stamp.size > most { 0 } else { stamp.size as usize + 1 });
        input.take(archive::OPENING).read_to_end(&mut bytes)?;
        let Some(packing) = Packing::of(&bytes).filter(|_| !(self.opener.is_document)(path, &bytes)) else {
            if stamp.size <= most {
                input.take(most + 1).read_to_end(&mut bytes)?;
            }
            return if stamp.size.max(bytes.len() as u64) > most { too_large(most) } else { Ok(Body::Bytes(bytes)) };
        };
        if depth == DEEPEST_ARCHIVE {
            return Ok(Body::Skipped(format!("an archive inside {DEEPEST_ARCHIVE} others; unpack it to index it")));
        }

        let budget = self.budget;
        let mut members = 0;
        let mut stream = Hashing::new(Cursor::new(bytes).chain(input));
        let mut take = |member: Member| {
            members += 1;
            self.member(path, stamp, member, depth + 1)
        };
        let outcome = match (packing, file) {
            (Packing::Zip, Some(file)) => {
                io::copy(&mut budget.watch(&mut stream), &mut io::sink())?;
                let digests = stream.finish()?;
                (Some(digests), archive::unzip(BufReader::new(file), budget, &mut take))
            }
            (Packing::Zip, None) => {
                let mut whole = Vec::new();
                let most = most.max(LARGEST_INNER_ZIP);
                if stamp.size > most || (&mut stream).take(most + 1).read_to_end(&mut whole)? as u64 > most {
                    return too_large(most);
                }
                (stream.finish().ok(), archive::unzip(Cursor::new(whole), budget, &mut take))
            }
            _ => {
                let outcome = archive::unpack(packing, path, &mut stream, budget, &mut take);
                ((!self.opener.interrupt.is_raised()).then(|| stream.finish().ok()).flatten(), outcome)
            }
        };
        let files = format!("{members} file{}", if members == 1 { "" } else { "s" });
        let account = match outcome.1 {
            Ok(()) => Ok(format!("an archive of {files}")),
            Err(error) => Err(format!("an archive that could not be read after {files}: {error}")),
        };
        Ok(Body::Archive(outcome.0, account))
    }

    fn member(&mut self, outer: &str, around: FileStamp, member: Member, depth: usize) -> io::Result<()> {
        let path = format!("{outer}!/{}", member.name);
        let modified = member.modified.unwrap_or(around.modified);
        let mut stamp = FileStamp { size: member.size, modified, ..Default::default() };
        let body = match (self.opener.policy.excludes(&path), member.content) {
            (Some(reason), _) | (None, Err(reason)) => Body::Skipped(reason),
            (None, Ok(content)) => self.read(&path, stamp, content, None, depth).unwrap_or_else(unreadable),
        };
        if let Body::Bytes(bytes) = &body {
            stamp.size = bytes.len() as u64;
        }
        let exhibit = Exhibit { path, archive: self.archive, stamp, body };
        if !self.opener.interrupt.is_raised() && (self.visit)(exhibit) {
            self.budget.spend_on_member()
        } else {
            Err(io::Error::other("interrupted"))
        }
    }
}
