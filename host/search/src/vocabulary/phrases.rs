//! Pairs of words that stand together, in an identifier or in prose. The index keeps no word order, so
//! these come from the text.

use super::term::DistinctiveTerm;
use crate::{Corpus, Result};
use foldhash::HashMap;
use inquest_index::{FileRef, UnitId, words};
use inquest_syntax::Span;
use rayon::prelude::*;

/// Of a larger tree, an even sample of this size is read.
const MOST_BYTES: u64 = 48 << 20;
const FEWEST_UNITS: usize = 2;

/// A phrase says more than either of its words.
const TELLING: f32 = 1.4;

type Pair = (u32, u32);

/// Phrases of the listed words, and the stride of the sample.
pub fn among(
    corpus: Corpus,
    listed: &[DistinctiveTerm],
    wanted: &(dyn Fn(&str) -> bool + Sync),
) -> Result<(Vec<DistinctiveTerm>, usize)> {
    let mut files = corpus.index.files_by_path();
    files.retain(|&file| file.status().is_searchable() && corpus.filter.admits_file(file));
    let stride = files.iter().map(|file| file.size()).sum::<u64>().div_ceil(MOST_BYTES).max(1) as usize;
    let numbers: HashMap<String, u32> =
        listed.iter().zip(0..).map(|(entry, number)| (words::stem(&entry.text), number)).collect();
    let each =
        files.par_iter().step_by(stride).map(|&file| pairs_in(corpus, file, &numbers)).collect::<Result<Vec<_>>>()?;

    let mut holders: HashMap<Pair, Vec<UnitId>> = HashMap::default();
    for (pair, unit) in each.into_iter().flatten() {
        holders.entry(pair).or_default().push(unit);
    }
    let entry = |((first, second), units): (Pair, Vec<UnitId>)| {
        let first = &listed[first as usize];
        let second = &listed[second as usize];
        let text = format!("{} {}", first.text, second.text);
        let is_named = |&&unit: &&UnitId| words::words(corpus.index.unit(unit).name()).join(" ").contains(&text);
        let typical = *units.iter().find(is_named).or(units.first())?;
        // As distinctive as its words, in so far as they belong together.
        let bond = ((units.len() * stride) as f32 / first.units.min(second.units) as f32).min(1.0);
        let score = TELLING
            * (first.score * second.score).sqrt()
            * bond.sqrt()
            * (units.len() as f32 / (units.len() as f32 + 3.0));
        wanted(&text).then_some(DistinctiveTerm { text, units: units.len() as u32, typical, score })
    };
    Ok((holders.into_iter().filter(|(_, units)| units.len() >= FEWEST_UNITS).filter_map(entry).collect(), stride))
}

fn pairs_in(corpus: Corpus, file: FileRef, numbers: &HashMap<String, u32>) -> Result<Vec<(Pair, UnitId)>> {
    corpus.go_on()?;
    let text = file.text()?;
    let comments = file.comments()?;
    let strings = file.outline()?.strings;
    let mut known: HashMap<String, Option<u32>> = HashMap::default();
    let mut pairs = Vec::new();
    let mut previous = None;
    let mut previous_end = 0;
    for (at, identifier) in words::identifiers(&text) {
        let is_prose = || Span::any_holds(&comments, at as u32) || Span::any_holds(&strings, at as u32);
        if !(matches!(&text[previous_end..at], " " | "-") && is_prose()) {
            previous = None;
        }
        previous_end = at + identifier.len();
        let mut last_word = String::new();
        words::split(identifier, |word| {
            // `sha256` is followed by its own `sha`, which is no second word.
            if last_word.strip_prefix(word).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
                return;
            }
            word.clone_into(&mut last_word);
            let number = known
                .get(word)
                .copied()
                .unwrap_or_else(|| *known.entry(word.to_owned()).or_insert(numbers.get(&words::stem(word)).copied()));
            let pair = std::mem::replace(&mut previous, number).zip(number).filter(|(first, second)| first != second);
            let unit =
                pair.and_then(|_| file.unit_at(at as u32)).filter(|&unit| corpus.filter.admits_within_file(unit));
            pairs.extend(pair.zip(unit.map(|unit| unit.id)));
        });
    }
    pairs.sort_unstable();
    pairs.dedup();
    Ok(pairs)
}
