//! Functions as sequences of tokens: copies, versions, and likeness of form.

pub mod compare;
pub mod diff;
pub mod dupes;
mod near;
pub mod pattern;
pub mod skeleton;
mod tokens;

use crate::Result;
use inquest_index::{FileRef, UnitRef};
use inquest_search::Corpus;
use rayon::prelude::*;
use std::hash::BuildHasher;
use tokens::Token;

/// Tokens in a row that make one feature.
const SHINGLE: usize = 5;

/// Hashes of a function's code, without its comments and layout, by which copies are recognised.
pub struct Fingerprint<'a> {
    pub unit: UnitRef<'a>,
    pub tokens: usize,
    /// Of all its tokens; of them with its own name left out; and with all names and literals left out.
    exact: u64,
    nameless: u64,
    shape: u64,
    /// Sorted hashes of runs of tokens: as they are, and without names and literals.
    wording: Vec<u32>,
    form: Vec<u32>,
}

fn hash(value: impl std::hash::Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

fn shingles(tokens: &[&str]) -> Vec<u32> {
    let mut shingles: Vec<u32> =
        tokens.windows(SHINGLE.min(tokens.len()).max(1)).map(|window| hash(window) as u32).collect();
    shingles.sort_unstable();
    shingles.dedup();
    shingles
}

/// The share of two sorted sets that both hold.
fn overlap(a: &[u32], b: &[u32]) -> f32 {
    let mut left = 0;
    let mut right = 0;
    let mut shared = 0;
    while let (Some(x), Some(y)) = (a.get(left), b.get(right)) {
        (left, right, shared) = (left + usize::from(x <= y), right + usize::from(y <= x), shared + usize::from(x == y));
    }
    shared as f32 / (a.len() + b.len() - shared).max(1) as f32
}

impl<'a> Fingerprint<'a> {
    fn new(unit: UnitRef<'a>, tokens: &[Token]) -> Self {
        let (exact, shape): (Vec<&str>, Vec<&str>) = tokens.iter().map(|token| (token.text, token.shape())).unzip();
        let nameless: Vec<&str> = exact.iter().map(|&text| if text == unit.name() { "" } else { text }).collect();
        let nesting = tokens::nesting(tokens);
        Self {
            unit,
            tokens: tokens.len(),
            exact: hash((&exact, &nesting)),
            nameless: hash((&nameless, &nesting)),
            shape: hash((&shape, &nesting)),
            wording: shingles(&nameless),
            form: shingles(&shape),
        }
    }
}

/// Something from the tokens of each admitted function, by path and line.
fn from_each_function<'a, T: Send>(
    corpus: Corpus<'a>,
    make: impl Fn(UnitRef<'a>, &[Token]) -> T + Sync,
) -> Result<Vec<T>> {
    let in_file = |file: FileRef<'a>| {
        corpus.go_on()?;
        let text = file.text()?;
        let comments = file.comments()?;
        let strings = file.outline()?.strings;
        let functions =
            file.units().filter(|&unit| unit.kind().is_function() && corpus.filter.admits_within_file(unit));
        Ok(functions.map(|unit| make(unit, &tokens::read(&text, unit.span(), &comments, &strings))).collect::<Vec<_>>())
    };
    let mut files = corpus.index.files_by_path();
    files.retain(|&file| file.units().len() > 1 && corpus.filter.admits_file(file));
    Ok(files.into_par_iter().map(in_file).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

fn prints(corpus: Corpus<'_>) -> Result<Vec<Fingerprint<'_>>> {
    from_each_function(corpus, Fingerprint::new)
}
