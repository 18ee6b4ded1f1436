//! Embeddings, as rows of small integers in one file for each shard and model. A row depends on its own unit alone,
//! so an update never has to embed anything again.

mod precision;
mod probe;
mod query;

pub use precision::Matrix;
pub use query::Vectors;

use crate::disk::{self, Mapped, write_whole};
use crate::reader::Part;
use crate::shard::Rows;
use crate::{Batch, Error, FileRef, Index, Result, Writer};
use inquest_syntax::UnitKind;
use precision::{Precision, split};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use tantivy::directory::OwnedBytes;

/// The vectors of one shard: a row for each unit and each file, retired or not, and for its commonest words.
#[derive(Default)]
pub struct Embedded {
    pub units: Matrix,
    pub files: Matrix,
    pub words: Vec<String>,
    pub word_vectors: Matrix,
}

#[derive(Serialize, Deserialize)]
struct Header {
    model: String,
    dimensions: usize,
    words: usize,
    /// Of the rows of its functions.
    sum: Sum,
}

/// In fixed point, so that rows can be taken out again and their order does not matter.
#[derive(Clone, Default, Serialize, Deserialize)]
struct Sum {
    rows: i64,
    values: Vec<i64>,
}

impl Sum {
    const UNIT: f64 = (1u64 << 30) as f64;

    fn add(&mut self, row: &[u8], sign: i64) {
        let (scale, values) = split(row);
        let scale = sign.wrapping_mul((f64::from(scale) * Self::UNIT) as i32 as i64);
        for (sum, value) in self.values.iter_mut().zip(Precision::FourBit.values(values)) {
            *sum += scale * i64::from(value);
        }
        self.rows += sign;
    }
}

impl Index {
    /// The shards that have no vectors from this model yet.
    pub fn unembedded(&self, key: &str) -> Vec<Batch<'_>> {
        self.batches().filter(|batch| !matches!(self.stored(batch.part, key), Ok(Some(_)))).collect()
    }

    /// One model's vectors, or `None` unless that model has embedded the whole index.
    pub fn vectors(&self, key: &str) -> Result<Option<Vectors>> {
        Ok(self.parts.iter().map(|part| self.stored(part, key)).collect::<Result<Option<_>>>()?.map(Vectors::new))
    }

    /// The names of the models that have embedded the whole index.
    pub fn embedders(&self) -> Vec<String> {
        let keys = self.parts.first().map(|part| self.keys(part)).unwrap_or_default();
        let mut names: Vec<_> =
            keys.iter().filter_map(|key| Some(self.vectors(key).ok()??.shards.pop()?.header.model)).collect();
        names.sort();
        names
    }

    pub(crate) fn check_vectors(&self, part: &Part) -> Result<()> {
        for key in self.keys(part) {
            let path = vector_path(part.folder(), &part.name, &key);
            Stored::open(&path, Mapped { is_sealed: false, ..disk::map(&path)? }, part)?;
        }
        Ok(())
    }

    fn keys(&self, part: &Part) -> Vec<String> {
        let key = |name: &String| Some(name.strip_prefix(&part.name)?.strip_suffix(".vectors")?.get(1..)?.to_owned());
        disk::names(part.folder()).iter().filter_map(key).collect()
    }

    fn stored(&self, part: &Part, key: &str) -> Result<Option<Stored>> {
        let path = vector_path(part.folder(), &part.name, key);
        let held = self.held.iter().find(|(name, _)| path.ends_with(name)).map(|(_, mapped)| mapped.clone());
        match held.map(|mapped| Stored::open(&path, mapped, part)) {
            Some(Ok(stored)) => Ok(Some(stored)),
            _ if path.exists() => Stored::open(&path, disk::map(&path)?, part).map(Some),
            _ => Ok(None),
        }
    }
}

fn vector_path(folder: &Path, shard: &str, key: &str) -> PathBuf {
    folder.join(format!("{shard}.{key}.vectors"))
}

impl Writer {
    pub fn add_vectors(
        &self,
        batch: Batch,
        key: &str,
        model: &str,
        dimensions: usize,
        embedded: &Embedded,
    ) -> Result<()> {
        let kinds = batch.part.shard.units().iter().map(|row| row.kind());
        write(&vector_path(&self.folder, &batch.part.name, key), model, dimensions, embedded, kinds)
    }

    /// Gives a shard that was made of these files the vectors that they had, from each model that embedded them all.
    pub(crate) fn carry_vectors(&self, index: &Index, files: &[FileRef], shard: &str) -> Result<()> {
        let parts: Vec<_> =
            index.parts.iter().filter(|part| files.iter().any(|it| it.part.name == part.name)).collect();
        for key in parts.first().map(|part| index.keys(part)).unwrap_or_default() {
            let each = parts.iter().map(|part| index.stored(part, &key).ok().flatten());
            let Some(sources) = each.collect::<Option<Vec<_>>>() else { continue };
            let mut embedded = Embedded::default();
            for file in files {
                let stored = &sources[parts.iter().position(|part| part.name == file.part.name).unwrap_or(0)];
                embedded.files.0.extend(stored.row(Rows::Files, file.id.0));
                for unit in file.units() {
                    embedded.units.0.extend(stored.row(Rows::Units, unit.id.0));
                }
            }
            let mut seen = foldhash::HashSet::default();
            for stored in &sources {
                for (word, row) in stored.words().zip(stored.matrices[2].chunks(stored.width(Rows::Files))) {
                    if seen.insert(word) && index.has_word(word) {
                        embedded.words.push(word.to_owned());
                        embedded.word_vectors.0.extend(row);
                    }
                }
            }
            let Header { model, dimensions, .. } = &sources[0].header;
            let kinds = files.iter().flat_map(|file| file.units()).map(|unit| unit.kind());
            write(&vector_path(&self.folder, shard, &key), model, *dimensions, &embedded, kinds)?;
        }
        Ok(())
    }
}

fn write(
    path: &Path,
    model: &str,
    dimensions: usize,
    embedded: &Embedded,
    kinds: impl Iterator<Item = UnitKind>,
) -> Result<()> {
    let mut sum = Sum { rows: 0, values: vec![0; dimensions] };
    let rows = embedded.units.0.chunks(Precision::FourBit.width(dimensions));
    for (row, _) in rows.zip(kinds).filter(|(_, kind)| kind.is_function()) {
        sum.add(row, 1);
    }
    let header = Header { model: model.to_owned(), dimensions, words: embedded.words.len(), sum };
    write_whole(path, |out| {
        let header = postcard::to_stdvec(&header).map_err(std::io::Error::other)?;
        let words = embedded.words.join("\n");
        let parts = [&header[..], &embedded.units.0, &embedded.files.0, &embedded.word_vectors.0, words.as_bytes()];
        let mut checksum = crc32fast::Hasher::new();
        for part in parts.iter() {
            checksum.update(part);
        }
        out.write_all(&checksum.finalize().to_le_bytes())?;
        parts.iter().try_for_each(|part| out.write_all(part))
    })
}

struct Stored {
    header: Header,
    first: [u32; 2],
    /// By [`Rows`], and then the words' vectors.
    matrices: [OwnedBytes; 3],
    words: OwnedBytes,
}

impl Stored {
    /// Checked in full up to this size, like the tables of a shard.
    const CHECKED: usize = 1 << 20;

    fn open(path: &Path, Mapped { bytes, is_sealed }: Mapped, part: &Part) -> Result<Self> {
        let is_large = bytes.len() > Self::CHECKED;
        let parse = || {
            let (checksum, body) = bytes.split_first_chunk::<4>()?;
            let (header, rest) = postcard::take_from_bytes::<Header>(body).ok()?;
            let mut at = bytes.len() - rest.len();
            let matrices = [part.shard.files().len(), part.shard.units().len(), header.words];
            let mut cut = |rows: usize, precision: Precision| {
                let range = at..at.checked_add(rows.checked_mul(precision.width(header.dimensions))?)?;
                at = range.end;
                (range.end <= bytes.len()).then(|| bytes.slice(range))
            };
            let units = cut(matrices[1], Precision::FourBit)?;
            let files = cut(matrices[0], Precision::EightBit)?;
            let word_vectors = cut(matrices[2], Precision::EightBit)?;
            let is_whole = (is_large && is_sealed) || crc32fast::hash(body) == u32::from_le_bytes(*checksum);
            let first = [part.first_file, part.first_unit];
            let words = bytes.slice(at..bytes.len());
            is_whole.then_some(Self { header, first, matrices: [files, units, word_vectors], words })
        };
        let damaged = || Error::damaged(path, "its vectors are cut short or altered; `inquest embed` mends them");
        let stored = parse().ok_or_else(damaged)?;
        if is_large && !is_sealed {
            disk::seal(path);
        }
        Ok(stored)
    }

    /// By its number in the index.
    fn row(&self, rows: Rows, id: u32) -> &[u8] {
        &self.matrices[rows as usize][(id - self.first[rows as usize]) as usize * self.width(rows)..]
            [..self.width(rows)]
    }

    fn words(&self) -> impl Iterator<Item = &str> {
        str::from_utf8(&self.words).unwrap_or_default().split('\n')
    }

    /// A word's row is as wide as a file's.
    fn width(&self, rows: Rows) -> usize {
        precision_of(rows).width(self.header.dimensions)
    }
}

fn precision_of(rows: Rows) -> Precision {
    [Precision::EightBit, Precision::FourBit][rows as usize]
}
