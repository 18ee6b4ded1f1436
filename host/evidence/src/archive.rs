//! Lists the members of zip and tar files, and of compressed ones. Nothing is unpacked onto a disk.

use crate::walk::printable;
use inquest_syntax::Interrupt;
use ruzstd::decoding::{FrameDecoder, StreamingDecoder};
use std::cell::Cell;
use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom};

/// This much of a file tells its packing.
pub const OPENING: u64 = 512;
/// An archive on disk may give this many bytes, and a multiple of its own size. Source code packs up to 20 to 1.
const ALLOWANCE: u64 = 256 << 20;
const MOST_EXPANSION: u64 = 100;
/// What a member costs beyond its bytes, which limits their number.
const MEMBER_COST: u64 = 1024;
const LARGEST_WINDOW: u32 = 256 << 20;
const LONGEST_NAME: usize = 4096;
const NANOSECONDS: u64 = 1_000_000_000;

/// The format of an archive or a compressed file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    Zip,
    Tar,
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Packing {
    /// Tells the format from a file's first bytes, since productions rename files.
    pub fn of(opening: &[u8]) -> Option<Self> {
        match opening {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            [0x1f, 0x8b, 8, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Some(Self::Zstd),
            _ => is_tar(opening).then_some(Self::Tar),
        }
    }
}

/// Old tar files have no signature, but every header has a checksum.
fn is_tar(opening: &[u8]) -> bool {
    opening.get(..512).filter(|block| block.contains(&0)).is_some_and(|block| {
        let mut header = tar::Header::from_byte_slice(block).clone();
        let stated = header.cksum().ok();
        header.set_cksum();
        stated.is_some() && stated == header.cksum().ok()
    })
}

/// One file inside an archive.
pub struct Member<'a> {
    pub name: String,
    /// As the archive states it; 0 where it does not.
    pub size: u64,
    pub modified: Option<u64>,
    /// Or why there is none.
    pub content: Result<&'a mut dyn Read, String>,
}

type Visit<'a> = &'a mut dyn FnMut(Member) -> io::Result<()>;

/// How much more one archive on disk, with all that is nested in it, may expand.
pub struct Budget<'a> {
    left: Cell<u64>,
    interrupt: &'a Interrupt,
}

impl<'a> Budget<'a> {
    pub fn for_archive(size: u64, interrupt: &'a Interrupt) -> Self {
        Self { left: size.saturating_mul(MOST_EXPANSION).saturating_add(ALLOWANCE).into(), interrupt }
    }

    pub fn spend_on_member(&self) -> io::Result<()> {
        self.spend(MEMBER_COST)
    }

    /// Wraps a reader, so that what is read through it is charged to the budget.
    pub fn watch<R: Read>(&self, inner: R) -> impl Read {
        Metered { inner, budget: self }
    }

    fn spend(&self, bytes: u64) -> io::Result<()> {
        self.left.set(self.left.get().saturating_sub(bytes));
        match self.left.get() {
            _ if self.interrupt.is_raised() => Err(io::Error::other("interrupted")),
            0 => Err(io::Error::other(format!(
                "it expands to over {MOST_EXPANSION} times its size, plus {} MiB; unpack it to index the rest",
                ALLOWANCE >> 20
            ))),
            _ => Ok(()),
        }
    }
}

struct Metered<'a, R> {
    inner: R,
    budget: &'a Budget<'a>,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        self.budget.spend(length as u64).map(|()| length)
    }
}

/// Makes members' names safe to cite, and distinct.
#[derive(Default)]
struct Names(HashMap<String, usize>);

impl Names {
    fn give(&mut self, stated: &str) -> String {
        let parts = stated[..stated.floor_char_boundary(LONGEST_NAME)].split(['/', '\\']);
        // A script that joins this path to a folder must stay inside it.
        let parts =
            parts.filter(|part| !["", "."].contains(part)).map(|part| if part == ".." { "%2E%2E" } else { part });
        let name =
            Some(parts.collect::<Vec<_>>().join("/")).filter(|name| !name.is_empty()).unwrap_or("unnamed".into());
        match *self.0.entry(name.clone()).and_modify(|times| *times += 1).or_insert(1) {
            1 => name,
            times => self.give(&format!("({times})/{name}")),
        }
    }
}

pub fn unzip(mut input: impl Read + Seek, budget: &Budget, visit: Visit) -> io::Result<()> {
    let stated = stated_entries(&mut input)?;
    let mut archive = zip::ZipArchive::new(input)?;
    let mut names = Names::default();
    for number in 0..archive.len() {
        let entry = archive.by_index_raw(number)?;
        if entry.is_dir() {
            continue;
        }
        // A zip does not say in which code page its names are, and most lone accents are DOS's.
        let is_wide = entry.name_raw().iter().filter(|byte| !byte.is_ascii()).count() > 2;
        let guessed = is_wide.then(|| crate::decode(entry.name_raw(), crate::EncodingHint::Guess)).flatten();
        let guessed = guessed.filter(|it| {
            !it.lossy && ["shift_jis", "gbk", "euc-kr", "big5"].contains(&it.encoding.to_lowercase().as_str())
        });
        let name = names
            .give(str::from_utf8(entry.name_raw()).unwrap_or(guessed.as_ref().map_or(entry.name(), |it| &it.text)));
        let size = entry.size();
        let modified = entry.last_modified().and_then(zip_time);
        let obstacle = [(entry.is_symlink(), "a link; links are not followed"), (entry.encrypted(), "encrypted")];
        let obstacle = obstacle.into_iter().find(|(holds, _)| *holds).map(|(_, reason)| reason.to_owned());
        drop(entry);
        let mut content = match obstacle {
            Some(reason) => Err(reason),
            None => {
                archive.by_index(number).map(|it| budget.watch(it)).map_err(|error| format!("cannot be read: {error}"))
            }
        };
        let content = content.as_mut().map(|it| it as &mut dyn Read).map_err(|reason| reason.clone());
        visit(Member { name, size, modified, content })?;
    }
    match stated.saturating_sub(archive.len()) {
        0 => Ok(()),
        hidden => Err(io::Error::other(format!("{hidden} more are hidden by later files of the same name"))),
    }
}

/// What the end record says, since the zip crate silently keeps only the last entry of each name.
fn stated_entries(input: &mut (impl Read + Seek)) -> io::Result<usize> {
    let mut record = [0; 22];
    let is_read = input.seek(SeekFrom::End(-22)).and_then(|_| input.read_exact(&mut record)).is_ok();
    input.rewind()?;
    let entries = u16::from_le_bytes([record[10], record[11]]);
    Ok(if is_read && record.starts_with(b"PK\x05\x06") && entries < u16::MAX { entries.into() } else { 0 })
}

/// A zip has no time zone, so its times are taken for UTC.
fn zip_time(stated: zip::DateTime) -> Option<u64> {
    let date =
        time::Date::from_calendar_date(stated.year().into(), stated.month().try_into().ok()?, stated.day()).ok()?;
    let moment = date.with_hms(stated.hour(), stated.minute(), stated.second()).ok()?;
    moment.assume_utc().unix_timestamp_nanos().try_into().ok()
}

/// A tar file, compressed or not, or else the one file that was compressed.
pub fn unpack(packing: Packing, path: &str, input: &mut dyn Read, budget: &Budget, visit: Visit) -> io::Result<()> {
    let input = BufReader::with_capacity(1 << 16, input);
    let mut plain = budget.watch::<Box<dyn Read>>(match packing {
        Packing::Zip | Packing::Tar => Box::new(input),
        Packing::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(input)),
        Packing::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(input)),
        Packing::Xz => Box::new(lzma_rust2::XzReader::new_mem_limit(input, true, LARGEST_WINDOW >> 10)),
        Packing::Zstd => Box::new(Frames(Some(frame(input)?))),
    });
    let mut opening = Vec::new();
    (&mut plain).take(OPENING).read_to_end(&mut opening)?;
    let holds_tar = is_tar(&opening);
    let mut plain = Cursor::new(opening).chain(plain);
    if holds_tar {
        return untar(&mut plain, visit);
    }
    let name = path.rsplit('/').next().unwrap_or(path);
    let name = Names::default().give(name.rsplit_once('.').map_or(name, |(stem, _)| stem));
    visit(Member { name, size: 0, modified: None, content: Ok(&mut plain) })
}

fn untar(input: &mut dyn Read, visit: Visit) -> io::Result<()> {
    let mut archive = tar::Archive::new(input);
    let mut names = Names::default();
    // Tar files that were joined end to end have empty blocks between them.
    archive.set_ignore_zeros(true);
    for entry in archive.entries()? {
        let mut entry = entry?;
        let kind = entry.header().entry_type();
        if kind.is_dir() || kind.is_pax_global_extensions() || entry.path_bytes().ends_with(b"/") {
            continue;
        }
        let name = names.give(&printable(&entry.path_bytes()));
        let size = entry.size();
        let modified = entry.header().mtime().ok().map(|seconds| seconds.saturating_mul(NANOSECONDS));
        let content = match entry.link_name_bytes().filter(|_| kind.is_symlink() || kind.is_hard_link()) {
            Some(target) => Err(format!("a link to {}; links are not followed", printable(&target))),
            None if kind.is_fifo() || kind.is_block_special() || kind.is_character_special() => {
                Err("a pipe, socket or device".into())
            }
            None => Ok(()),
        };
        let mut whole = Whole((&mut entry).take(size));
        visit(Member { name, size, modified, content: content.map(|()| &mut whole as &mut dyn Read) })?;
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

fn frame<R: Read>(input: R) -> io::Result<StreamingDecoder<R, FrameDecoder>> {
    StreamingDecoder::new_with_max_window_size(input, LARGEST_WINDOW.into()).map_err(io::Error::other)
}

/// The frames of a zstd file, end to end.
struct Frames<R: Read>(Option<StreamingDecoder<R, FrameDecoder>>);

impl<R: BufRead> Read for Frames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = self.0.as_mut().filter(|_| !buffer.is_empty()) {
            if let length @ 1.. = decoder.read(buffer)? {
                return Ok(length);
            }
            let has_more = !decoder.get_mut().fill_buf()?.is_empty();
            self.0 = self.0.take().filter(|_| has_more).map(|done| frame(done.into_inner())).transpose()?;
        }
        Ok(0)
    }
}
