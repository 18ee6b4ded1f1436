//! The right to write one index.

use crate::manifest::{COMMITTED, UNFINISHED};
use crate::{Error, Manifest, Result, disk};
use inquest_evidence::Source;
use inquest_system::patiently;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{SystemTime, UNIX_EPOCH};

const LOCK: &str = "writer.lock";
/// Apart from the lock, which Windows lets nobody else read.
const HOLDER: &str = "writer.txt";

/// The sole right to write one index. It is held until it is dropped or the process ends, however it ends.
pub struct Writer {
    pub(crate) folder: PathBuf,
    /// Nanoseconds since 1970.
    pub(super) began: u64,
    shards_named: AtomicU32,
    _lock: File,
}

impl Writer {
    /// `work` is what a second writer is told that this one is doing.
    pub fn lock(folder: &Path, sources: &[Source], work: &str) -> Result<Self> {
        if let Some(source) = sources.iter().find(|source| source.holds(folder)) {
            return Err(Error::InsideEvidence(source.root.clone()));
        }
        fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
        let is_empty = fs::read_dir(folder).map_err(Error::io("read", folder))?.next().is_none();
        if !is_empty && !Self::has_written(folder) {
            return Err(Error::Occupied(folder.to_owned()));
        }
        let path = folder.join(LOCK);
        // Windows locks no file that is open only for appending.
        let opened = File::options().write(true).create(true).truncate(false).open(&path);
        let lock = opened.map_err(Error::io("create", &path))?;
        match lock.try_lock() {
            Ok(()) => {}
            Err(TryLockError::Error(error)) => return Err(Error::io("lock", &path)(error)),
            Err(TryLockError::WouldBlock) => {
                let holder = fs::read_to_string(folder.join(HOLDER)).ok().filter(|holder| !holder.is_empty());
                return Err(Error::Locked {
                    path: folder.to_owned(),
                    holder: holder.unwrap_or("another process".into()),
                });
            }
        }
        let user = std::env::var("USER").or_else(|_| std::env::var("USERNAME")).map(|user| format!(" of {user}"));
        // On a full disk, `vacuum` and `purge` must still get their turn.
        let _ = fs::write(
            folder.join(HOLDER),
            format!("process {}{} ({work})", std::process::id(), user.unwrap_or_default()),
        );
        let began = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_nanos() as u64);
        Ok(Self { folder: folder.to_owned(), began, shards_named: AtomicU32::new(0), _lock: lock })
    }

    /// Whether a folder is an index, or the beginning of one.
    pub fn has_written(folder: &Path) -> bool {
        folder.join(LOCK).exists() || Manifest::exists(folder)
    }

    /// Removes the index's own files, and no others. The lock goes last, so that a second try knows the folder.
    pub fn remove_index(self) -> Result<()> {
        let remove = |folder: &Path, name: &str| {
            let path = folder.join(name);
            if path.exists() {
                patiently(|| fs::remove_file(&path)).map_err(Error::io("remove", &path))
            } else {
                Ok(())
            }
        };
        let folder = self.folder.clone();
        let data = disk::names(&self.folder).into_iter().filter(|name| disk::is_data(name));
        for name in [COMMITTED, UNFINISHED, HOLDER].map(str::to_owned).into_iter().chain(data) {
            remove(&folder, &name)?;
        }
        drop(self);
        remove(&folder, LOCK)
    }

    pub(super) fn next_name(&self) -> String {
        format!("{:016x}{:04x}", self.began, self.shards_named.fetch_add(1, Ordering::Relaxed))
    }
}
