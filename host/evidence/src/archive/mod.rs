//! Lists the members of archives, and of compressed files. None is unpacked onto a disk.

mod budget;
mod names;
mod packing;
mod passwords;
pub(crate) mod seven_zip;
pub(crate) mod stream;
pub(crate) mod zip;
mod zip_aes;

pub(crate) use budget::Budget;
pub(crate) use names::Names;
pub(crate) use packing::{OPENING, Packing};
pub use passwords::Passwords;

use crate::Caveats;
use std::io::{self, Read};

/// The most that a decompressor may keep of what it has unpacked.
const LARGEST_WINDOW: u32 = 256 << 20;
/// What such a decompressor needs in all, in KiB.
const DECOMPRESSOR_KIB: u32 = (LARGEST_WINDOW >> 10) + 8192;
pub(crate) const NANOSECONDS: u64 = 1_000_000_000;

/// One file inside an archive.
pub(crate) struct Member<'a> {
    /// As the archive states it.
    pub name: String,
    /// As the archive states it; 0 where it does not.
    pub size: u64,
    pub modified: Option<u64>,
    pub caveats: Caveats,
    pub content: Result<&'a mut dyn Read, Obstacle>,
}

/// Why a member, or a whole archive, has no content.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Obstacle {
    #[error("encrypted")]
    Encrypted,
    #[error("a link; links are not followed")]
    Link,
    #[error("{0}")]
    Other(String),
}

impl Obstacle {
    pub fn unreadable(error: impl std::fmt::Display) -> Self {
        Self::Other(format!("cannot be read: {error}"))
    }
}

pub(crate) type Visit<'a> = &'a mut dyn FnMut(Member) -> io::Result<()>;
