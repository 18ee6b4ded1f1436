//! Reads the formats that need no seeking: tar files, and the compressors that are put around them.

use super::{Budget, DECOMPRESSOR_KIB, LARGEST_WINDOW, Member, NANOSECONDS, OPENING, Obstacle, Visit};
use crate::Caveats;
use crate::listed_file::printable;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{FrameDecoder, StreamingDecoder};
use std::io::{self, BufRead, BufReader, Cursor, Read};

/// What one stream of bytes is compressed with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Compressor {
    None,
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Compressor {
    pub fn undo<'a>(self, input: impl BufRead + 'a) -> Box<dyn Read + 'a> {
        match self {
            Self::None => Box::new(input),
            Self::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(input)),
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(input)),
            Self::Xz => Box::new(lzma_rust2::XzReader::new_mem_limit(input, true, DECOMPRESSOR_KIB)),
            Self::Zstd => Box::new(Frames::Between(input)),
        }
    }
}

/// A tar file, compressed or not, or else the one file that was compressed.
pub fn list(compressor: Compressor, path: &str, input: &mut dyn Read, budget: &Budget, visit: Visit) -> io::Result<()> {
    let mut plain = budget.watch(compressor.undo(BufReader::with_capacity(1 << 16, input)));
    let mut opening = Vec::new();
    (&mut plain).take(OPENING).read_to_end(&mut opening)?;
    let holds_tar = is_tar(&opening);
    let mut plain = Cursor::new(opening).chain(plain);
    if holds_tar {
        return untar(&mut plain, visit);
    }
    let name = path.rsplit('/').next().unwrap_or(path);
    let name = name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_owned();
    visit(Member { name, size: 0, modified: None, caveats: Caveats::default(), content: Ok(&mut plain) })
}

/// Old tar files have no signature, but every header has a checksum.
pub(super) fn is_tar(opening: &[u8]) -> bool {
    opening.get(..512).filter(|block| block.contains(&0)).is_some_and(|block| {
        let mut header = tar::Header::from_byte_slice(block).clone();
        let stated = header.cksum().ok();
        header.set_cksum();
        stated.is_some() && stated == header.cksum().ok()
    })
}

fn untar(input: &mut dyn Read, visit: Visit) -> io::Result<()> {
    let mut archive = tar::Archive::new(input);
    // Tar files that were joined end to end have empty blocks between them.
    archive.set_ignore_zeros(true);
    for entry in archive.entries()? {
        let mut entry = entry?;
        let kind = entry.header().entry_type();
        if kind.is_dir() || kind.is_pax_global_extensions() || entry.path_bytes().ends_with(b"/") {
            continue;
        }
        let name = printable(&entry.path_bytes());
        let size = entry.size();
        let modified = entry.header().mtime().ok().map(|seconds| seconds.saturating_mul(NANOSECONDS));
        let content = match entry.link_name_bytes().filter(|_| kind.is_symlink() || kind.is_hard_link()) {
            Some(target) => Err(Obstacle::Other(format!("a link to {}; links are not followed", printable(&target)))),
            None if kind.is_fifo() || kind.is_block_special() || kind.is_character_special() => {
                Err(Obstacle::Other("a pipe, socket or device".into()))
            }
            None => Ok(()),
        };
        let mut whole = Whole((&mut entry).take(size));
        let content = content.map(|()| &mut whole as &mut dyn Read);
        visit(Member { name, size, modified, caveats: Caveats::default(), content })?;
    }
    Ok(())
}

/// A member that ends early is an error, where the tar crate would take it for a shorter file.
struct Whole<R>(io::Take<R>);

impl<R: Read> Read for Whole<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(buffer)? {
            0 if self.0.limit() > 0 && !buffer.is_empty() => Err(io::Error::other("the archive is cut short")),
            length => Ok(length),
        }
    }
}

/// The frames of a zstd file, end to end. Skippable frames hold a program's own notes, and no content.
enum Frames<R: Read> {
    Between(R),
    Inside(Box<StreamingDecoder<R, FrameDecoder>>),
    Ended,
}

impl<R: BufRead> Frames<R> {
    fn next(mut input: R) -> io::Result<Self> {
        while let Some(&first) = input.fill_buf()?.first() {
            // An ordinary frame begins with 0x28, and a skippable one with 0x50 to 0x5f.
            if first & 0xf0 != 0x50 {
                let decoder = StreamingDecoder::new_with_max_window_size(input, LARGEST_WINDOW.into());
                return Ok(Self::Inside(Box::new(decoder.map_err(io::Error::other)?)));
            }
            match FrameDecoder::new().reset(&mut input) {
                Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame { length, .. })) => {
                    io::copy(&mut Whole((&mut input).take(length.into())), &mut io::sink())?;
                }
                _ => return Err(io::Error::other("it holds something that is no zstd frame")),
            }
        }
        Ok(Self::Ended)
    }
}

impl<R: BufRead> Read for Frames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            if let Self::Inside(decoder) = self
                && let length @ 1.. = decoder.read(buffer)?
            {
                return Ok(length);
            }
            *self = match std::mem::replace(self, Self::Ended) {
                Self::Between(input) => Self::next(input)?,
                Self::Inside(done) => Self::next(done.into_inner())?,
                Self::Ended => break,
            };
        }
        Ok(0)
    }
}
