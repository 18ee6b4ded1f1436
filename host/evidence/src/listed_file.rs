//! What is known of a file before it is read.

use std::fmt::Write;
use std::path::PathBuf;
use std::time::{SystemTime, UNIX_EPOCH};
use std::{fs, io};

/// A file that a walk of the sources has found, and not yet read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ListedFile {
    /// As it is cited: relative, with `/`.
    pub path: String,
    pub location: PathBuf,
    pub stamp: FileStamp,
    /// It is safe to open: no link, pipe or device.
    pub is_file: bool,
    /// For the folder of a git repository that has no checkout, which is read like an archive: the size of its files.
    pub repository_bytes: Option<u64>,
    /// Why it is not to be indexed.
    pub obstacle: Option<String>,
}

/// What a file system tells of a file without reading it. Times are nanoseconds since 1970.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FileStamp {
    pub size: u64,
    pub modified: u64,
    /// When it was last written, moved or given its time. No tool can set this back.
    pub touched: u64,
    /// Tells it from another file that has taken its place.
    pub identity: u64,
}

impl FileStamp {
    pub fn of(metadata: &fs::Metadata) -> Self {
        let since_1970 = |time: io::Result<SystemTime>| {
            time.ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok()).map_or(0, |since| since.as_nanos() as u64)
        };
        let modified = since_1970(metadata.modified());
        #[cfg(unix)]
        let (touched, identity) = {
            use std::os::unix::fs::MetadataExt;
            (
                (metadata.ctime() as u64).saturating_mul(1_000_000_000).saturating_add(metadata.ctime_nsec() as u64),
                metadata.ino(),
            )
        };
        #[cfg(not(unix))]
        let touched = modified;
        #[cfg(not(unix))]
        let identity = since_1970(metadata.created());
        Self { size: metadata.len(), modified, touched, identity }
    }
}

/// Spells invalid bytes as `%XX`, so that names which differ only in them stay apart.
pub(crate) fn printable(name: &[u8]) -> String {
    let mut text = String::new();
    for chunk in name.utf8_chunks() {
        text.push_str(chunk.valid());
        for byte in chunk.invalid() {
            let _ = write!(text, "%{byte:02X}");
        }
    }
    text
}
