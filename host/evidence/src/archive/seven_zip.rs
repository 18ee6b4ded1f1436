//! Reads 7z files. Their members are compressed together in blocks, so one that is passed over is still unpacked.

use super::{Budget, DECOMPRESSOR_KIB, Member, NANOSECONDS, Obstacle, Passwords, Visit};
use crate::{Caveat, Caveats};
use sevenz_rust2::{Archive, ArchiveEntry, BlockDecoder, Error, Password};
use std::io::{self, Read, Seek};

/// The list of members is held whole, at many times its size.
const LARGEST_LIST_KIB: usize = 24 << 10;
/// A 7z counts time in steps of 100 nanoseconds since 1601.
const STEPS_BEFORE_1970: u64 = 11_644_473_600 * (NANOSECONDS / 100);
/// The upper half of a member's attributes holds its Unix mode.
const KIND_OF_FILE: u32 = 0o170_000 << 16;
const LINK: u32 = 0o120_000 << 16;

pub fn list(mut input: impl Read + Seek, passwords: &Passwords, budget: &Budget, visit: Visit) -> io::Result<()> {
    let archive = read_list(&mut input, passwords)?;
    let mut blocks = Blocks { archive: &archive, input, budget };
    for block in 0..archive.blocks.len() {
        blocks.list(block, passwords, visit)?;
    }
    for (entry, block) in archive.files.iter().zip(&archive.stream_map.file_block_index) {
        if block.is_none() {
            offer(entry, Caveats::default(), Ok(&mut io::empty()), visit)?;
        }
    }
    Ok(())
}

/// The list of members, which may itself be encrypted.
fn read_list(input: &mut (impl Read + Seek), passwords: &Passwords) -> io::Result<Archive> {
    let mut read = |password: &Password| {
        input.rewind()?;
        Archive::read_with_memory_limit(input, password, LARGEST_LIST_KIB)
    };
    match read(&Password::empty()) {
        Err(Error::PasswordRequired) => {
            let opened = passwords.each().find_map(|password| read(&Password::new(password)).ok());
            opened.ok_or_else(|| io::Error::other(Obstacle::Encrypted))
        }
        outcome => outcome.map_err(in_words),
    }
}

fn in_words(error: Error) -> io::Error {
    match error {
        Error::Io(error, _) | Error::MaybeBadPassword(error) => error,
        Error::Other(reason) | Error::Unsupported(reason) => io::Error::other(reason.into_owned()),
        Error::MaxMemLimited { max_kb, .. } => {
            io::Error::other(format!("it needs over {} MiB of memory; unpack it to index it", max_kb >> 10))
        }
        Error::UnsupportedCompressionMethod(method) => {
            io::Error::other(format!("it is packed by method {method}; unpack it to index it"))
        }
        other => io::Error::other(format!("it is damaged ({other})")),
    }
}

fn offer(
    entry: &ArchiveEntry,
    caveats: Caveats,
    content: Result<&mut dyn Read, Obstacle>,
    visit: Visit,
) -> io::Result<()> {
    if (entry.is_directory || entry.is_anti_item) && !entry.has_stream {
        return Ok(());
    }
    let steps = u64::from(entry.last_modified_date).checked_sub(STEPS_BEFORE_1970);
    let modified = steps.filter(|_| entry.has_last_modified_date).map(|steps| steps.saturating_mul(100));
    let is_link = entry.windows_attributes & KIND_OF_FILE == LINK;
    let content = if is_link { Err(Obstacle::Link) } else { content };
    visit(Member { name: entry.name.clone(), size: entry.size, modified, caveats, content })
}

struct Blocks<'a, R> {
    archive: &'a Archive,
    input: R,
    budget: &'a Budget<'a>,
}

impl<R: Read + Seek> Blocks<'_, R> {
    fn decoder<'d>(&'d mut self, block: usize, password: &'d Password) -> BlockDecoder<'d, R> {
        let threads = 1;
        let most = DECOMPRESSOR_KIB as usize;
        BlockDecoder::new_with_memory_limit(threads, most, block, self.archive, password, &mut self.input)
    }

    fn list(&mut self, block: usize, passwords: &Passwords, visit: Visit) -> io::Result<()> {
        let Self { archive, budget, .. } = *self;
        let first = archive.stream_map.block_first_file_index[block];
        let entries = archive.files.iter().skip(first).take(self.decoder(block, &Password::empty()).entries().len());
        let mut caveats = Caveats::default();
        let mut password = Some(Password::empty());
        if archive.is_file_encrypted(first) {
            password = passwords.each().map(Password::new).find(|password| self.opens(block, password));
            caveats.add(Caveat::Decrypted);
        }

        let mut offered = 0;
        let mut obstacle = Obstacle::Encrypted;
        if let Some(password) = password {
            let outcome = self.decoder(block, &password).for_each_entries(&mut |entry, content| {
                let mut content = budget.watch(content);
                offered += 1;
                offer(entry, caveats, Ok(&mut content), visit)?;
                io::copy(&mut content, &mut io::sink())?;
                Ok(true)
            });
            let Err(error) = outcome else { return Ok(()) };
            obstacle = Obstacle::unreadable(in_words(error));
        }
        budget.check()?;
        // The other blocks may still be whole.
        for entry in entries.skip(offered) {
            offer(entry, Caveats::default(), Err(obstacle.clone()), visit)?;
        }
        Ok(())
    }

    /// A 7z cannot check a password, except by unpacking a member and finding its checksum right.
    fn opens(&mut self, block: usize, password: &Password) -> bool {
        let budget = self.budget;
        let outcome = self.decoder(block, password).for_each_entries(&mut |_, content| {
            let length = io::copy(&mut budget.watch(content), &mut io::sink())?;
            Ok(length == 0)
        });
        outcome.is_ok()
    }
}
