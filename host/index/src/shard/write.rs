use super::directory::Packed;
use super::postings::Postings;
use super::prepared::{Compressed, Prepared};
use super::rows::{Blob, FileRow, Text, UnitRow};
use super::{MAGIC, Rows, Section, postings, sizes, spellings};
use crate::disk::write_whole;
use crate::{Error, Result};
use foldhash::HashMap;
use std::io::{self, Write};
use std::path::Path;
use tantivy::directory::OwnedBytes;

#[derive(Default)]
struct Pool<'a> {
    bytes: Vec<u8>,
    known: HashMap<&'a str, Text>,
}

impl<'a> Pool<'a> {
    fn add(&mut self, text: &'a str) -> Text {
        *self.known.entry(text).or_insert_with(|| {
            let offset = self.bytes.len() as u32;
            self.bytes.extend_from_slice(text.as_bytes());
            Text { offset, length: text.len() as u32 }
        })
    }
}

struct Output<'a> {
    out: &'a mut dyn Write,
    written: u64,
    sections: Vec<Section>,
}

impl Output<'_> {
    fn put(&mut self, bytes: &[u8]) -> io::Result<u64> {
        self.out.write_all(bytes)?;
        self.written += bytes.len() as u64;
        Ok(self.written - bytes.len() as u64)
    }

    fn blob(&mut self, blob: &Compressed) -> io::Result<Blob> {
        let offset = u32::try_from(self.put(&blob.bytes)?).map_err(io::Error::other)?;
        Ok(Blob { offset, packed: blob.bytes.len() as u32, length: blob.length, checksum: blob.checksum })
    }

    fn section(&mut self, name: String, bytes: &[u8]) -> io::Result<()> {
        self.put(&[0; 8][..(self.written.next_multiple_of(8) - self.written) as usize])?;
        let offset = self.put(bytes)?;
        self.sections.push(Section { name, offset, length: bytes.len() as u64, checksum: crc32fast::hash(bytes) });
        Ok(())
    }

    fn finish(mut self) -> io::Result<()> {
        let table = postcard::to_stdvec(&self.sections).map_err(io::Error::other)?;
        let offset = self.put(&table)?;
        self.put(&[&offset.to_le_bytes()[..], &crc32fast::hash(&table).to_le_bytes(), MAGIC].concat()).map(drop)
    }
}

pub fn write(path: &Path, files: &[Prepared]) -> Result<()> {
    let (of_files, of_units) = rayon::join(
        || postings::invert(files.iter().map(|file| &file.terms)),
        || postings::invert(files.iter().flat_map(|file| &file.units).map(|unit| &unit.terms)),
    );
    let failed = |error| Error::io("write", path)(io::Error::other(error));
    let inverted = [(Rows::Files, of_files.map_err(failed)?), (Rows::Units, of_units.map_err(failed)?)];
    let of_units = inverted[1].1.iter().map(|(name, bytes)| (name.into(), OwnedBytes::new(bytes.clone())));
    let spellings =
        spellings::section(&Postings::open(Packed::new(of_units.collect()), path.into()).map_err(failed)?.keys)?;

    write_whole(path, |out| {
        let mut output = Output { out, written: 0, sections: Vec::new() };
        let mut pool = Pool::default();
        let mut file_rows = Vec::new();
        let mut unit_rows = Vec::new();
        for file in files {
            file_rows.push(FileRow {
                text: output.blob(&file.text)?,
                outline: output.blob(&file.outline)?,
                comments: output.blob(&file.comments)?,
                path: pool.add(&file.path),
                language: pool.add(&file.language),
                encoding: pool.add(&file.encoding),
                reason: pool.add(&file.reason),
                units: file.units.len() as u32,
                ..file.row
            });
        }
        // Names come after all paths, so that a listing of files touches few pages.
        for (number, file) in files.iter().enumerate() {
            file_rows[number].first_unit = unit_rows.len() as u32;
            for unit in &file.units {
                let [name, qualified, owner] = unit.names.each_ref().map(|name| pool.add(name));
                unit_rows.push(UnitRow { name, qualified, owner, file: number as u32, ..unit.row });
            }
        }
        output.section("files".into(), bytemuck::cast_slice(&file_rows))?;
        output.section("units".into(), bytemuck::cast_slice(&unit_rows))?;
        let (file_sizes, unit_sizes) = sizes::of(&file_rows, &unit_rows);
        output.section("file sizes".into(), bytemuck::cast_slice(&file_sizes))?;
        output.section("unit sizes".into(), bytemuck::cast_slice(&unit_sizes))?;
        output.section("strings".into(), &pool.bytes)?;
        output.section("spellings".into(), &spellings)?;
        for (rows, parts) in &inverted {
            for (name, bytes) in parts {
                output.section(format!("{}{name}", rows.prefix()), bytes)?;
            }
        }
        output.finish()
    })
}
