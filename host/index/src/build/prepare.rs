//! Turns one file into rows, blobs and terms. This is the part of a build that runs in parallel.

use super::file_terms;
use super::job::Build;
use super::unit_terms::WordCounter;
use crate::shard::prepared::{Compressed, Prepared, PreparedUnit};
use crate::shard::rows::{ANY_NUMBER, FileRow, NO_PARENT, UnitRow};
use crate::{Error, FileId, FileRef, Form, LONGEST_LINE, Result, Status, trigrams};
use inquest_evidence::{Ballot, Body, Caveat, Caveats, Digests, Exhibit, Labels};
use inquest_syntax::{Lines, Outline, Span, Unit, UnitFlags, UnitKind};
use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};

const PROBLEMS_NAMED: usize = 5;
/// Raised whenever the host comes to read some bytes differently, so that the next update reads every file again.
const WAY_OF_READING: u32 = 2;
/// What comes from a file's place in an archive, and not from its bytes.
const CAVEATS_OF_PLACE: [Caveat; 3] = [Caveat::Namesake, Caveat::Decrypted, Caveat::LocalTime];
const NAMESAKE: &str = "its archive has an earlier member of this name";

/// What a build makes of one file: it keeps the stored one, or writes a new one.
pub enum Outcome {
    /// The index holds it as it is.
    Same {
        id: FileId,
        form: Form,
    },
    New(Box<Prepared>),
}

impl Outcome {
    pub fn is_archive(&self) -> bool {
        match self {
            Self::Same { form, .. } => *form == Form::Archive,
            Self::New(file) => file.row.form == Form::Archive as u8,
        }
    }
}

/// Changes whenever the same bytes at this path might be read differently.
fn fingerprint(path: &str, language: &str, row: &FileRow, ballot: &Ballot, build: &Build) -> u64 {
    let mut hasher = DefaultHasher::new();
    let for_members = (row.form == Form::Archive as u8).then(|| build.policy.fingerprint());
    let encoding = (build.policy.hint(path), ballot.verdict(row.vote()));
    (WAY_OF_READING, build.parser.fingerprint(path, language), encoding, for_members).hash(&mut hasher);
    hasher.finish()
}

/// Whether this build would read the bytes of a stored file differently.
pub fn is_outdated(file: FileRef, ballot: &Ballot, build: &Build) -> bool {
    file.row().parser != fingerprint(file.path(), file.language(), file.row(), ballot, build)
}

/// Makes one file ready for a shard. `before` is what the index holds under the same path.
pub fn prepare(exhibit: Exhibit, before: Option<FileRef>, ballot: &Ballot, build: &Build) -> Result<Outcome> {
    let Exhibit { path, archive, stamp, caveats, body } = exhibit;
    let Digests { md5, sha256 } = match &body {
        Body::Bytes(bytes) => Digests::of(bytes),
        Body::Archive(digests, _) => digests.unwrap_or_default(),
        Body::Skipped(_) => Digests::default(),
    };
    let size = stamp.size;
    let modified = stamp.modified;
    let identity = stamp.identity;
    let archive = archive as u32;
    let row = FileRow { size, modified, identity, sha256, md5, archive, caveats: caveats.0, ..Default::default() };

    let is_same = |before: &FileRef| {
        let says_the_same = match &body {
            Body::Bytes(_) => before.form() != Form::Archive,
            Body::Archive(_, Ok(reason) | Err(reason)) => {
                before.reason() == reason && before.row().identity == identity
            }
            Body::Skipped(reason) => before.reason() == reason,
        };
        let has_same_place = CAVEATS_OF_PLACE.iter().all(|&caveat| before.caveats().has(caveat) == caveats.has(caveat));
        says_the_same && has_same_place && before.row().sha256 == sha256 && !is_outdated(*before, ballot, build)
    };
    if let Some(before) = before.filter(is_same) {
        if (before.size(), before.modified(), before.row().archive) == (size, modified, archive) {
            return Ok(Outcome::Same { id: before.id, form: before.form() });
        }
        // Only its time has changed, so it need not be parsed. If what is stored is damaged, it is.
        if let Ok(file) = Prepared::again(before) {
            let row = FileRow { size, modified, identity, archive, ..file.row };
            return Ok(Outcome::New(Box::new(Prepared { row, ..file })));
        }
    }

    let mut file = Prepared { row, path, ..Default::default() };
    match body {
        Body::Skipped(reason) => file.account(Status::Skipped, reason),
        Body::Archive(_, account) => {
            file.row.form = Form::Archive as u8;
            file.account(
                if account.is_ok() { Status::Binary } else { Status::Skipped },
                account.unwrap_or_else(|it| it),
            );
        }
        Body::Bytes(bytes) => {
            file.read(bytes, ballot, build)?;
            if caveats.has(Caveat::Namesake) {
                file.add_reason(NAMESAKE);
            }
        }
    }
    file.row.parser = fingerprint(&file.path, &file.language, &file.row, ballot, build);
    Ok(Outcome::New(Box::new(file)))
}

impl Prepared {
    /// Prepares a file anew from what an index stores of it.
    pub fn again(file: FileRef) -> Result<Self> {
        let [path, language, encoding, reason] =
            [file.path(), file.language(), file.encoding(), file.reason()].map(str::to_owned);
        let mut again = Self { row: *file.row(), path, language, encoding, reason, ..Default::default() };
        if file.units().len() > 0 {
            again.store(&file.text()?, Outline { comments: file.comments()?, ..file.outline()? })?;
        }
        Ok(again)
    }

    pub(super) fn account(&mut self, status: Status, reason: String) {
        (self.row.status, self.reason) = (status as u8, reason);
    }

    pub(super) fn add_reason(&mut self, reason: &str) {
        if !self.reason.is_empty() {
            self.reason += "; ";
        }
        self.reason += reason;
    }

    pub(super) fn add_caveat(&mut self, caveat: Caveat) {
        self.row.caveats |= Caveats::from(caveat).0;
    }

    pub(super) fn parse(&mut self, text: &str, build: &Build) -> Result<Outline> {
        let too_long = (text.len() > LONGEST_LINE).then(|| text.split('\n').position(|line| line.len() > LONGEST_LINE));
        if let Some(before) = too_long.flatten() {
            self.account(
                Status::Text,
                format!("not parsed: line {} is longer than {} MiB", before + 1, LONGEST_LINE >> 20),
            );
            return Ok(Outline::default());
        }
        // A grammar takes NUL for the end of the text.
        let spaced = if text.contains('\0') { text.replace('\0', " ").into() } else { Cow::Borrowed(text) };
        let outline = match build.parser.structure(&self.path, &spaced)? {
            None => Err("no parser for this kind of file".into()),
            Some(structure) => {
                self.language = structure.language;
                structure.outline
            }
        };
        match &outline {
            Err(failure) => self.account(Status::Text, failure.clone()),
            Ok(outline) if outline.problems.is_empty() => self.account(Status::Parsed, String::new()),
            Ok(outline) => self.account(Status::Partial, describe_problems(&outline.problems, &Lines::new(text))),
        }
        Ok(outline.unwrap_or_default())
    }

    pub(super) fn store(&mut self, text: &str, mut outline: Outline) -> Result<()> {
        let lines = Lines::new(text);
        let is_text = self.row.status != Status::Binary as u8;
        self.row.labels = Labels::of(&self.path, if is_text { text } else { "" }).0;
        self.text = Compressed::new(text.as_bytes());
        self.terms.trigrams = trigrams::distinct(text);
        if is_text {
            self.row.lines = lines.count();
            file_terms::add(&mut self.terms, &self.path, text, &outline);
            self.add_units(text, &lines, &outline);
        } else {
            // Most strings of a binary are there by chance, and would swamp the vocabulary.
            self.add_units("", &Lines::new(""), &outline);
            (self.units[0].row.end, self.units[0].row.end_line) = (text.len() as u32, lines.count());
        }
        let comments = postcard::to_stdvec(&std::mem::take(&mut outline.comments));
        self.comments = Compressed::new(&comments.map_err(|error| Error::Parser(error.to_string()))?);
        if outline != Outline::default() {
            self.outline =
                Compressed::packed(crate::outline::pack(outline).map_err(|error| Error::Parser(error.to_string()))?);
        }
        Ok(())
    }

    fn add_units(&mut self, text: &str, lines: &Lines, outline: &Outline) {
        let name = self.path.rsplit('/').next().unwrap_or_default().to_owned();
        let whole = Unit {
            qualified: name.clone(),
            name,
            owner: String::new(),
            kind: UnitKind::File,
            flags: UnitFlags::default(),
            span: Span::new(0, text.len() as u32),
            body: 0,
            comment: None,
            arity: None,
            returns: String::new(),
            bases: Vec::new(),
        };
        let units: Vec<&Unit> = std::iter::once(&whole).chain(&outline.units).collect();
        let below_file = outline.parents().into_iter().map(|parent| parent.map_or(0, |parent| parent as u32 + 1));
        let parents: Vec<u32> = std::iter::once(NO_PARENT).chain(below_file).collect();

        let counter = WordCounter::new(text, outline, &units, &parents);
        for (position, unit) in units.iter().enumerate() {
            let counted = counter.count(position);
            let (start_line, end_line) = lines.touched(unit.span);
            let row = UnitRow {
                fingerprint: counted.fingerprint,
                parent: parents[position],
                lead: counter.lead(position),
                start: unit.span.start,
                body: unit.body,
                end: unit.span.end,
                start_line,
                end_line,
                words: counted.words,
                least: unit.arity.map_or(0, |arity| arity.least),
                most: unit.arity.and_then(|arity| arity.most).unwrap_or(ANY_NUMBER),
                kind: unit.kind as u8,
                flags: unit.flags.0,
                blocks: counted.complexity.blocks,
                arithmetic: counted.complexity.arithmetic,
                string_share: (u64::from(counted.string_words) * 255 / u64::from(counted.words.max(1))) as u8,
                ..Default::default()
            };
            let names = [unit.name.clone(), unit.qualified.clone(), unit.owner.clone()];
            self.units.push(PreparedUnit { row, names, terms: counted.terms });
        }
    }
}

fn describe_problems(problems: &[Span], lines: &Lines) -> String {
    let mut ranges: Vec<(u32, u32)> = Vec::new();
    for (first, last) in problems.iter().map(|&span| lines.touched(span)) {
        match ranges.last_mut() {
            Some((_, end)) if first <= *end + 1 => *end = last.max(*end),
            _ => ranges.push((first, last)),
        }
    }
    let name = |&(first, last): &(u32, u32)| if first == last { first.to_string() } else { format!("{first}-{last}") };
    let named = ranges.iter().take(PROBLEMS_NAMED).map(name).collect::<Vec<_>>().join(", ");
    match ranges.len() {
        0 => String::new(),
        1..=PROBLEMS_NAMED => format!("lines not understood: {named}"),
        all => format!("lines not understood: {named} and {} more places", all - PROBLEMS_NAMED),
    }
}
