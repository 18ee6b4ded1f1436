//! Tells an archive's format from its first bytes, since productions rename files.

use super::stream::{Compressor, is_tar};
use crate::rules::has_extension;

/// This much of a file tells its packing.
pub const OPENING: u64 = 512;
/// These have no signature at their start.
const DISK_IMAGES: [&str; 6] = ["iso", "dmg", "vhd", "vhdx", "vmdk", "e01"];

/// The format of an archive or a compressed file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    Zip,
    SevenZip,
    /// A tar file, or any compressed one.
    Stream(Compressor),
    GitBundle,
    /// It is known only by its name, such as `a RAR archive`.
    Unread(&'static str),
}

impl Packing {
    pub fn of(path: &str, opening: &[u8]) -> Option<Self> {
        Some(match opening {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Self::Zip,
            [b'7', b'z', 0xbc, 0xaf, 0x27, 0x1c, ..] => Self::SevenZip,
            [0x1f, 0x8b, 8, ..] => Self::Stream(Compressor::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] => Self::Stream(Compressor::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Self::Stream(Compressor::Xz),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Self::Stream(Compressor::Zstd),
            _ if opening.starts_with(b"# v2 git bundle\n") || opening.starts_with(b"# v3 git bundle\n") => {
                Self::GitBundle
            }
            _ if is_tar(opening) => Self::Stream(Compressor::None),
            _ => Self::Unread(unread_kind(path, opening)?),
        })
    }
}

fn unread_kind(path: &str, opening: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 11] = [
        (b"Rar!\x1a\x07", "a RAR archive"),
        (b"PK\x07\x08", "a part of a split zip"),
        (b"MSCF\0\0\0\0", "a cabinet (CAB) archive"),
        (b"MSWIM\0\0\0", "a Windows image (WIM)"),
        (b"!<arch>\ndebian-binary", "a Debian package"),
        (b"\xed\xab\xee\xdb", "an RPM package"),
        (b"xar!\0", "a XAR archive"),
        (b"\x04\x22\x4d\x18", "an LZ4 file"),
        (b"LZIP\x01", "an lzip file"),
        (b"\x1f\x9d\x90", "a file packed by `compress`"),
        (b"\x5d\0\0\x80\0", "an LZMA file"),
    ];
    if let Some((_, kind)) = SIGNATURES.iter().find(|(signature, _)| opening.starts_with(signature)) {
        return Some(kind);
    }
    let kind = match opening {
        [_, _, b'-', b'l', b'h', _, b'-', ..] => "an LZH archive",
        [b'0', b'7', b'0', b'7', b'0', b'1' | b'2' | b'7', ..] => "a cpio archive",
        [b'h', b's', b'q', b's', ..] => "a SquashFS image",
        _ if DISK_IMAGES.iter().any(|extension| has_extension(path, extension)) => "a disk image",
        _ => return None,
    };
    // A text could begin like one of these, or have such a name.
    opening.contains(&0).then_some(kind)
}
