//! tantivy's part of a shard: one segment whose document numbers are row numbers.

use super::directory::Packed;
use crate::{Error, Result};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tantivy::directory::{Directory, RamDirectory};
use tantivy::postings::TermInfo;
use tantivy::schema::{Field, IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::tokenizer::{Token, TokenStream, Tokenizer, TokenizerManager};
use tantivy::{IndexSettings, InvertedIndexReader, SegmentReader, TantivyDocument};

const KEYS: Field = Field::from_field_id(0);
const TRIGRAMS: Field = Field::from_field_id(1);
/// Ranking saturates long before this.
const MOST_REPEATS: u32 = 64;
const LONGEST_KEY: usize = 250;

/// The terms of one row.
#[derive(Default)]
pub struct Terms {
    /// For each key: a character for its count, the key, and a NUL.
    keys: String,
    pub trigrams: String,
}

impl Terms {
    pub fn add(&mut self, parts: &[&str], count: u32) {
        if parts.iter().map(|part| part.len()).sum::<usize>() <= LONGEST_KEY
            && !parts.iter().any(|it| it.contains('\0'))
        {
            self.keys.push(char::from(count.clamp(1, MOST_REPEATS) as u8));
            self.keys.extend(parts.iter().copied());
            self.keys.push('\0');
        }
    }
}

#[derive(Clone, Default)]
struct Splitter {
    trigrams: bool,
    token: Token,
}

struct Split<'a> {
    splitter: &'a mut Splitter,
    rest: &'a str,
    repeats: u8,
}

impl Tokenizer for Splitter {
    type TokenStream<'a> = Split<'a>;

    fn token_stream<'a>(&'a mut self, text: &'a str) -> Split<'a> {
        self.token.position = 0;
        Split { splitter: self, rest: text, repeats: 0 }
    }
}

impl TokenStream for Split<'_> {
    fn advance(&mut self) -> bool {
        if self.repeats > 0 {
            self.repeats -= 1;
            return true;
        }
        let next = if self.splitter.trigrams {
            self.rest.split_at_checked(3)
        } else {
            self.repeats = self.rest.bytes().next().map_or(0, |count| count - 1);
            self.rest.get(1..).and_then(|rest| rest.split_once('\0'))
        };
        let Some((term, rest)) = next else { return false };
        self.splitter.token.text.clear();
        self.splitter.token.text.push_str(term);
        self.rest = rest;
        true
    }

    fn token(&self) -> &Token {
        &self.splitter.token
    }

    fn token_mut(&mut self) -> &mut Token {
        &mut self.splitter.token
    }
}

/// Inverts rows into the files of a tantivy index.
pub fn invert<'a>(rows: impl Iterator<Item = &'a Terms>) -> tantivy::Result<Vec<(String, Vec<u8>)>> {
    let mut schema = Schema::builder();
    let tokenizers = TokenizerManager::new();
    for (name, record) in [("keys", IndexRecordOption::WithFreqs), ("trigrams", IndexRecordOption::Basic)] {
        let indexing = TextFieldIndexing::default().set_tokenizer(name).set_index_option(record).set_fieldnorms(false);
        schema.add_text_field(name, TextOptions::default().set_indexing_options(indexing));
        tokenizers.register(name, Splitter { trigrams: name == "trigrams", ..Default::default() });
    }
    let settings = IndexSettings { docstore_compress_dedicated_thread: false, ..Default::default() };
    let folder = RamDirectory::create();
    let builder = tantivy::Index::builder().schema(schema.build()).tokenizers(tokenizers).settings(settings);
    let mut writer = builder.single_segment_index_writer(folder.clone(), 50_000_000)?;
    for terms in rows {
        let mut document = TantivyDocument::with_capacity(terms.keys.len() + terms.trigrams.len() + 16);
        document.add_text(KEYS, &terms.keys);
        document.add_text(TRIGRAMS, &terms.trigrams);
        writer.add_document(document)?;
    }
    let mut names: Vec<_> = writer.finalize()?.directory().list_managed_files().into_iter().collect();
    names.push("meta.json".into());
    names.sort();
    names.dedup();
    let present = names.into_iter().filter(|name| folder.exists(name).unwrap_or(false));
    present.map(|name| Ok((name.to_string_lossy().into_owned(), folder.atomic_read(&name)?))).collect()
}

/// The inverted lists of a shard's files or units: which rows hold each key and each trigram.
pub struct Postings {
    pub keys: Dictionary,
    pub trigrams: Dictionary,
}

impl Postings {
    pub(super) fn open(files: Packed, path: PathBuf) -> tantivy::Result<Self> {
        let segments = tantivy::Index::open(files)?.searchable_segments()?;
        let segment = segments.first().ok_or_else(|| tantivy::TantivyError::InternalError("no segment".into()))?;
        let reader = SegmentReader::open(segment)?;
        let path = Arc::<Path>::from(path);
        let open =
            |field, record| reader.inverted_index(field).map(|terms| Dictionary { terms, record, path: path.clone() });
        Ok(Self {
            keys: open(KEYS, IndexRecordOption::WithFreqs)?,
            trigrams: open(TRIGRAMS, IndexRecordOption::Basic)?,
        })
    }
}

/// A sorted list of terms, each with the rows that hold it.
pub struct Dictionary {
    terms: Arc<InvertedIndexReader>,
    record: IndexRecordOption,
    path: Arc<Path>,
}

impl Dictionary {
    pub fn find(&self, key: &[u8]) -> Result<Option<TermInfo>> {
        self.terms.terms().get(key).map_err(|error| Error::damaged(&self.path, error))
    }

    /// Visits the terms that start with `prefix`, in order.
    pub fn scan(&self, prefix: &str, mut visit: impl FnMut(&[u8], &TermInfo) -> Result<()>) -> Result<()> {
        let after = [prefix.as_bytes(), &[0xff]].concat();
        let stream = self.terms.terms().range().ge(prefix).lt(after).into_stream();
        let mut stream = stream.map_err(|error| Error::damaged(&self.path, error))?;
        while stream.advance() {
            visit(stream.key(), stream.value())?;
        }
        Ok(())
    }

    /// Visits each row that holds a term, with how often it does.
    pub fn rows(&self, term: &TermInfo, mut visit: impl FnMut(u32, u32)) -> Result<()> {
        let blocks = self.terms.read_block_postings_from_terminfo(term, self.record);
        let mut blocks = blocks.map_err(|error| Error::damaged(&self.path, error))?;
        while !blocks.docs().is_empty() {
            if self.record.has_freq() {
                for (&row, &count) in blocks.docs().iter().zip(blocks.freqs()) {
                    visit(row, count);
                }
            } else {
                for &row in blocks.docs().iter() {
                    visit(row, 1);
                }
            }
            blocks.advance();
        }
        Ok(())
    }
}
