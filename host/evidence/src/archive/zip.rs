//! Reads zip files. It goes through the directory record by record, so that two members of one name are both seen.

use super::stream::Compressor;
use super::zip_aes::AesField;
use super::{Budget, DECOMPRESSOR_KIB, Member, Obstacle, Passwords, Visit};
use crate::{Caveat, Caveats, EncodingHint};
use rawzip::extra_fields::ExtraFieldId;
use rawzip::time::ZipDateTimeKind;
use rawzip::zipcrypto::Decryptor;
use rawzip::{CompressionMethod, ReaderAt, ZipArchive, ZipEntry, ZipFileHeaderRecord};
use std::io::{self, BufReader, Cursor, Read, Seek};

/// The upper half of code page 437, which the format names as its default.
const DOS_CHARACTERS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                              └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

type Content<'a> = Box<dyn Read + 'a>;

pub fn list(input: impl Read + Seek, passwords: &Passwords, budget: &Budget, visit: Visit) -> io::Result<()> {
    let mut buffer = vec![0; rawzip::MAX_CENTRAL_DIRECTORY_RECORD_SIZE];
    let archive = ZipArchive::from_seekable(input, &mut buffer).map_err(io::Error::other)?;
    let mut records = archive.entries(&mut buffer);
    while let Some(record) = records.next_entry().map_err(io::Error::other)? {
        let name = name_of(&record);
        // A folder has no content, so whatever has some is a file.
        if name.ends_with(['/', '\\']) && record.uncompressed_size_hint() == 0 {
            continue;
        }
        let entry = archive.get_entry(record.wayfinder());
        let mut content = match &entry {
            _ if record.mode().is_symlink() => Err(Obstacle::Link),
            Ok(entry) => Stored { record: &record, entry, budget }.open(passwords),
            Err(error) => Err(Obstacle::unreadable(error)),
        };
        let time = record.last_modified();
        let mut caveats = Caveats::default();
        if matches!(time, ZipDateTimeKind::Local(_)) {
            caveats.add(Caveat::LocalTime);
        }
        if record.flags().is_encrypted() && content.is_ok() {
            caveats.add(Caveat::Decrypted);
        }
        let content = content.as_mut().map(|it| it as &mut dyn Read).map_err(|obstacle| obstacle.clone());
        visit(Member { name, size: record.uncompressed_size_hint(), modified: since_1970(&time), caveats, content })?;
    }
    Ok(())
}

fn extra_field<'r>(record: &'r ZipFileHeaderRecord, id: ExtraFieldId) -> Option<&'r [u8]> {
    record.extra_fields().find(|(other, _)| *other == id).map(|(_, field)| field)
}

/// An old zip does not say in which code page its names are. Most lone accents are DOS's.
fn name_of(record: &ZipFileHeaderRecord) -> String {
    let stated = record.file_path().as_bytes();
    // The Unicode name holds while its checksum is that of the other name.
    let unicode = extra_field(record, ExtraFieldId::INFO_ZIP_UNICODE_PATH)
        .and_then(|field| field.get(1..)?.strip_prefix(&rawzip::crc32(stated).to_le_bytes()));
    if let Ok(name) = str::from_utf8(unicode.unwrap_or(stated)) {
        return name.to_owned();
    }
    let is_wide = stated.iter().filter(|byte| !byte.is_ascii()).count() > 2;
    if let Some(guess) = crate::decode(stated, EncodingHint::Guess)
        && is_wide
        && !guess.lossy
        && ["Shift_JIS", "GBK", "EUC-KR", "Big5"].contains(&guess.encoding)
    {
        return guess.text;
    }
    let of_dos = |byte: u8| DOS_CHARACTERS.chars().nth(usize::from(byte.checked_sub(128)?));
    stated.iter().map(|&byte| of_dos(byte).unwrap_or(byte.into())).collect()
}

/// A local time is counted as if it were UTC, and [`Caveat::LocalTime`] says that it is not.
fn since_1970(stated: &ZipDateTimeKind) -> Option<u64> {
    let month = stated.month().try_into().ok()?;
    let date = time::Date::from_calendar_date(stated.year().into(), month, stated.day()).ok()?;
    let moment = date.with_hms(stated.hour(), stated.minute(), stated.second()).ok()?;
    moment.assume_utc().unix_timestamp_nanos().try_into().ok()
}

/// One member, as the zip stores it.
struct Stored<'a, R> {
    record: &'a ZipFileHeaderRecord<'a>,
    entry: &'a ZipEntry<'a, R>,
    budget: &'a Budget<'a>,
}

impl<'a, R: ReaderAt> Stored<'a, R> {
    fn open(&self, passwords: &Passwords) -> Result<Content<'a>, Obstacle> {
        let flags = self.record.flags();
        if !flags.is_encrypted() {
            return self.checked(self.bytes()).map_err(Obstacle::unreadable);
        }
        if flags.has_strong_encryption() {
            return Err(Obstacle::Other(
                "encrypted in PKWARE's own way, which is not read; unpack it to index it".into(),
            ));
        }
        let aes = extra_field(self.record, ExtraFieldId::AES).and_then(AesField::parse);
        let mut obstacle = Obstacle::Encrypted;
        for password in passwords.each() {
            let attempt = match aes {
                Some(field) => self.open_aes(field, password),
                None => self.open_zip_crypto(password),
            };
            match attempt {
                Ok(Some(content)) => return Ok(content),
                Ok(None) => {}
                Err(error) => obstacle = Obstacle::unreadable(error),
            }
        }
        Err(obstacle)
    }

    /// Members may overlap, so what is read counts as well as what it expands to.
    fn bytes(&self) -> impl Read + 'a {
        self.budget.watch(self.entry.reader())
    }

    fn open_aes(&self, field: AesField, password: &str) -> io::Result<Option<Content<'a>>> {
        let Some(keys) = field.try_password(self.bytes(), self.record.compressed_size_hint(), password)? else {
            return Ok(None);
        };
        self.expand(field.method, keys.decrypt(self.bytes())?).map(Some)
    }

    fn open_zip_crypto(&self, password: &str) -> io::Result<Option<Content<'a>>> {
        let decrypted = || Decryptor::new(self.bytes(), password.as_bytes());
        let of_checksum = (self.record.crc32() >> 24) as u8;
        let of_time = (self.record.last_modified_dos().packed_time() >> 8) as u8;
        if ![of_checksum, of_time].contains(&decrypted()?.check_byte()) {
            return Ok(None);
        }
        // Many wrong passwords pass a check of one byte, so only the checksum can tell.
        if io::copy(&mut self.checked(decrypted()?)?, &mut io::sink()).is_err() {
            return self.budget.check().map(|()| None);
        }
        self.checked(decrypted()?).map(Some)
    }

    /// The content, which fails at its end unless it has the stated size and checksum.
    fn checked(&self, packed: impl Read + 'a) -> io::Result<Content<'a>> {
        Ok(Box::new(self.entry.verifying_reader(self.expand(self.record.compression_method(), packed)?)))
    }

    fn expand(&self, method: CompressionMethod, packed: impl Read + 'a) -> io::Result<Content<'a>> {
        let packed = BufReader::new(packed);
        let plain: Content = match method {
            CompressionMethod::STORE => Box::new(packed),
            CompressionMethod::DEFLATE => Box::new(flate2::bufread::DeflateDecoder::new(packed)),
            CompressionMethod::DEFLATE64 => Box::new(deflate64::Deflate64Decoder::with_buffer(packed)),
            CompressionMethod::BZIP2 => Compressor::Bzip2.undo(packed),
            CompressionMethod::XZ => Compressor::Xz.undo(packed),
            CompressionMethod::ZSTD | CompressionMethod::ZSTD_DEPRECATED => Compressor::Zstd.undo(packed),
            CompressionMethod::LZMA => self.expand_lzma(packed)?,
            other => return Err(io::Error::other(format!("it is packed by method {other}; unpack it to index it"))),
        };
        Ok(Box::new(self.budget.watch(plain)))
    }

    /// A zip has a version and a length before LZMA's five bytes of settings, and leaves out the size after them.
    fn expand_lzma(&self, mut packed: impl Read + 'a) -> io::Result<Content<'a>> {
        let mut header = [0; 9];
        packed.read_exact(&mut header)?;
        let usual_header = [&header[4..], &self.record.uncompressed_size_hint().to_le_bytes()].concat();
        let whole = Cursor::new(usual_header).chain(packed);
        Ok(Box::new(lzma_rust2::LzmaReader::new_mem_limit(whole, DECOMPRESSOR_KIB, None)?))
    }
}
