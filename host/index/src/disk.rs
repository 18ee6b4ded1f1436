//! How an index's files reach the disk, and how a reader knows that nothing has written to them since.
//!
//! Checking a large file on every opening would cost more than the query. So each is *sealed*: it carries the time
//! that its name spells. Writing to it or copying it breaks the seal, and then it is checked whole.

use crate::{Error, Result};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use tantivy::directory::OwnedBytes;

/// Makes `path` appear whole or not at all.
pub fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let scratch = path.with_extension("part");
    let attempt = || {
        let mut out = io::BufWriter::with_capacity(1 << 20, File::create(&scratch)?);
        write(&mut out)?;
        let file = out.into_inner()?;
        let _ = seal_time(path).map(|time| file.set_modified(time));
        file.sync_all()?;
        drop(file);
        inquest_system::patiently(|| fs::rename(&scratch, path))?;
        // A rename outlasts a power cut once its folder is on the disk. Windows sees to that itself.
        let _ = path.parent().filter(|_| cfg!(unix)).map(|folder| File::open(folder)?.sync_all());
        Ok(())
    };
    attempt().map_err(|error| {
        let _ = fs::remove_file(&scratch);
        Error::io("write", path)(error)
    })
}

/// In even seconds, which every file system can keep.
fn seal_time(path: &Path) -> Option<SystemTime> {
    let nanoseconds = u64::from_str_radix(path.file_name()?.to_str()?.get(..16)?, 16).ok()?;
    Some(UNIX_EPOCH + Duration::from_secs((nanoseconds / 2_000_000_000).saturating_sub(1) * 2))
}

/// Seals a file that has just been found whole. On read-only media, it is checked again next time.
pub fn seal(path: &Path) {
    let is_writable = fs::metadata(path).is_ok_and(|metadata| !metadata.permissions().readonly());
    let _ =
        seal_time(path).filter(|_| is_writable).map(|time| File::options().write(true).open(path)?.set_modified(time));
}

/// A file of the index, mapped into memory, and whether its seal is whole.
#[derive(Clone)]
pub struct Mapped {
    pub bytes: OwnedBytes,
    pub is_sealed: bool,
}

pub fn map(path: &Path) -> Result<Mapped> {
    let file = File::open(path).map_err(Error::io("open", path))?;
    let is_sealed =
        file.metadata().and_then(|metadata| metadata.modified()).is_ok_and(|time| Some(time) == seal_time(path));
    // SAFETY: an index's files are written under another name and never change once they have their own.
    let mapped = unsafe { memmap2::Mmap::map(&file) }.map_err(Error::io("map", path))?;
    Ok(Mapped { bytes: OwnedBytes::new(mapped), is_sealed })
}

/// The names of the files in a folder, in order.
pub fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort();
    names
}

/// Whether a file is a shard, its vectors, or what a write has left unfinished.
pub fn is_data(name: &str) -> bool {
    [".shard", ".vectors", ".part"].iter().any(|ending| name.ends_with(ending))
}
