//! Embeds the units, files and words of an index from what the index itself holds, so nothing is parsed again.

use crate::rank::weights::{CLAIM, EMBEDDED_WORDS};
use crate::{Error, Result, stopwords};
use foldhash::{HashMap, HashSet};
use inquest_console::Progress;
use inquest_index::vectors::{Embedded, Matrix};
use inquest_index::{Batch, FileRef, Index, UnitRef, Writer, words};
use inquest_models::{Embedder, StaticModel, normalise};
use inquest_syntax::{Interrupt, Span};
use rayon::prelude::*;

/// Adds the vectors that the index lacks from this model, and returns how many units it embedded.
pub fn embed(
    index: &Index,
    writer: &Writer,
    embedder: &dyn Embedder,
    interrupt: &Interrupt,
    progress: &dyn Progress,
) -> Result<usize> {
    let batches = index.unembedded(embedder.key());
    let units = batches.iter().flat_map(|batch| batch.files()).map(|file| file.units().len()).sum();
    progress.begin(units as u64);
    // Two at a time: one's dictionary is read, which no more threads can share, while the other's sums are made.
    for pair in batches.chunks(2) {
        pair.par_iter().try_for_each(|&batch| {
            let embedded = embed_batch(batch, embedder, interrupt, progress)?;
            Ok::<_, Error>(writer.add_vectors(
                batch,
                embedder.key(),
                embedder.name(),
                embedder.dimensions(),
                &embedded,
            )?)
        })?;
    }
    Ok(units)
}

fn embed_batch(
    batch: Batch,
    embedder: &dyn Embedder,
    interrupt: &Interrupt,
    progress: &dyn Progress,
) -> Result<Embedded> {
    let files = batch.files();
    let bags = Bags::read(batch, &files, embedder.as_static())?;
    let embed_file = |&file: &FileRef| {
        if interrupt.is_raised() {
            return Err(Error::Interrupted);
        }
        let vectors = match embedder.as_static() {
            Some(model) => bags.vectors(model, file),
            None => read_in_context(embedder, file, interrupt)?,
        };
        progress.advance(file.units().len() as u64);
        Ok(vectors)
    };
    let mut embedded = Embedded::default();
    for (units, file) in files.par_iter().map(embed_file).collect::<Result<Vec<_>>>()? {
        embedded.units.append(&units);
        embedded.files.append(&file);
    }

    let mut common = bags.common;
    common.sort_by(|a, b| b.0.cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
    // A contextual model takes a thousand times as long for each word.
    common.truncate(if embedder.as_static().is_some() { EMBEDDED_WORDS } else { EMBEDDED_WORDS / 8 });
    for (_, word) in common {
        embedded.word_vectors.push(&embedder.embed(&word, interrupt)?);
        embedded.words.push(word);
    }
    Ok(embedded)
}

/// The words of each unit of a batch, turned round from the postings.
struct Bags {
    first_unit: usize,
    /// By unit: a word's number, and its uses weighted by place.
    units: Vec<Vec<(u32, f32)>>,
    /// By word: where its tokens end in `tokens`. Each distinct word is tokenised once.
    ends: Vec<usize>,
    tokens: Vec<u32>,
    /// Words worth suggesting, with their number of uses.
    common: Vec<(usize, String)>,
}

impl Bags {
    fn read(batch: Batch, files: &[FileRef], model: Option<&StaticModel>) -> Result<Self> {
        let mut all = files.iter().flat_map(|file| file.units());
        let first_unit = all.clone().next().map_or(0, |unit| unit.id.index());
        let count = all.by_ref().count();
        let mut bags =
            Self { first_unit, units: vec![Vec::new(); count], ends: vec![0], tokens: Vec::new(), common: Vec::new() };
        batch.words(|_, word, uses| {
            if word.len() > 2 && word.chars().all(char::is_alphabetic) && !stopwords::is_ordinary(word) {
                bags.common.push((uses.len(), word.to_owned()));
            }
            let Some(model) = model else { return };
            let number = bags.ends.len() as u32 - 1;
            bags.tokens.extend(model.tokens(word));
            bags.ends.push(bags.tokens.len());
            for &(unit, place, times) in uses {
                let bag = &mut bags.units[unit.index() - first_unit];
                let weight = CLAIM.places[place as usize] * times as f32;
                match bag.last_mut() {
                    Some((last, sum)) if *last == number => *sum += weight,
                    _ => bag.push((number, weight)),
                }
            }
        })?;
        Ok(bags)
    }

    /// The rows of a file's units, and the file's own.
    fn vectors(&self, model: &StaticModel, file: FileRef) -> (Matrix, Matrix) {
        let bag = |unit: UnitRef| &self.units[unit.id.index() - self.first_unit];
        let mut nested: HashMap<usize, Vec<(u32, f32)>> = HashMap::default();
        for unit in file.units().filter(|unit| unit.kind().is_function()) {
            if let Some(outer) = unit.parent().filter(|outer| outer.kind().is_function()) {
                nested.entry(outer.id.index()).or_default().extend(bag(unit));
            }
        }
        let mut units = Matrix::default();
        let mut whole = Matrix::default();
        for unit in file.units() {
            units.push_unit(
                &self.sum(model, [bag(unit).as_slice(), &nested.remove(&unit.id.index()).unwrap_or_default()].concat()),
            );
        }
        whole.push(&self.sum(model, file.units().flat_map(bag).copied().collect()));
        (units, whole)
    }

    fn sum(&self, model: &StaticModel, mut bag: Vec<(u32, f32)>) -> Vec<f32> {
        bag.sort_by_key(|&(word, _)| word);
        let mut sum = vec![0.0; model.dimensions()];
        for uses in bag.chunk_by(|a, b| a.0 == b.0) {
            let word = uses[0].0 as usize;
            // The root keeps a loop's counter from drowning out everything else.
            model.add(
                &self.tokens[self.ends[word]..self.ends[word + 1]],
                uses.iter().map(|it| it.1).sum::<f32>().sqrt(),
                &mut sum,
            );
        }
        normalise(&mut sum);
        sum
    }
}

fn read_in_context(embedder: &dyn Embedder, file: FileRef, interrupt: &Interrupt) -> Result<(Matrix, Matrix)> {
    let text = file.text()?;
    let comments = file.comments()?;
    let mut units = Matrix::default();
    let mut whole = Matrix::default();
    let mut sum = vec![0.0; embedder.dimensions()];
    for unit in file.units() {
        let vector = embedder.embed(&describe(unit, &text, &comments), interrupt)?;
        for (sum, value) in sum.iter_mut().zip(&vector) {
            *sum += value * (unit.words() as f32).sqrt();
        }
        units.push_unit(&vector);
    }
    normalise(&mut sum);
    whole.push(&sum);
    Ok((units, whole))
}

/// A unit as prose, for a model that was trained on prose: its name, its comments, then each identifier once,
/// split into words. A function takes in what is nested in it; any other unit gives only its own text.
pub fn describe(unit: UnitRef, text: &str, comments: &[Span]) -> String {
    let is_own =
        |at: u32| unit.kind().is_function() || unit.file().unit_at(at).is_some_and(|inner| inner.id == unit.id);
    let extent = unit.extent();
    let is_prose = unit.kind() == inquest_syntax::UnitKind::Section || !unit.file().has_structure();
    let mut said = Vec::new();
    let mut done = Vec::new();
    let mut seen = HashSet::default();
    for (offset, identifier) in words::identifiers(extent.of(text)) {
        let at = extent.start + offset as u32;
        if !is_own(at) {
            continue;
        }
        if is_prose || Span::any_holds(comments, at) {
            said.extend(words::words(identifier));
        } else if seen.insert(identifier) && !stopwords::is_ordinary(identifier) {
            done.extend(words::words(identifier));
        }
    }
    format!("{}. {}. {}", words::words(unit.qualified()).join(" "), said.join(" "), done.join(" "))
}
