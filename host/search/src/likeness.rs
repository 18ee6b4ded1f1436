//! How alike two units or texts are: by their vectors, or without an embedder by the words that they share.

use crate::rank::Semantics;
use crate::{Corpus, Result, embedding, stopwords};
use foldhash::HashSet;
use inquest_index::{UnitRef, words};
use inquest_models::Embedder;
use inquest_syntax::Interrupt;
use std::collections::BTreeMap;

/// A unit or a text that is to be compared with others.
pub enum Subject<'a> {
    Unit(UnitRef<'a>),
    Text(String),
}

impl Subject<'_> {
    fn prose(&self) -> Result<String> {
        Ok(match self {
            Self::Unit(unit) if unit.kind().is_function() => {
                embedding::describe(*unit, &unit.file().text()?, &unit.file().comments()?)
            }
            Self::Unit(unit) => words::words(unit.extent().of(&unit.file().text()?)).join(" "),
            Self::Text(text) => words::words(text).join(" "),
        })
    }

    /// Each stem with the root of its count.
    fn bag(&self) -> Result<BTreeMap<String, f32>> {
        let mut counts = BTreeMap::<String, f32>::new();
        for word in words::words(&self.prose()?).iter().filter(|word| !stopwords::is_filler(word)) {
            *counts.entry(words::stem(word)).or_default() += 1.0;
        }
        Ok(counts.into_iter().map(|(stem, count)| (stem, count.sqrt())).collect())
    }
}

/// How alike two subjects are, as the cosine of the angle between them.
pub fn similarity(embedder: Option<&dyn Embedder>, a: &Subject, b: &Subject, interrupt: &Interrupt) -> Result<f32> {
    if let Some(embedder) = embedder {
        let a = embedder.embed(&a.prose()?, interrupt)?;
        let b = embedder.embed(&b.prose()?, interrupt)?;
        return Ok(inquest_models::dot(&a, &b).min(1.0));
    }
    let a = a.bag()?;
    let b = b.bag()?;
    let dot = |a: &BTreeMap<String, f32>, b: &BTreeMap<String, f32>| {
        a.iter().map(|(stem, value)| value * b.get(stem).unwrap_or(&0.0)).sum::<f32>()
    };
    Ok(dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt().max(1e-9))
}

/// The other functions, or for a class the other classes, most alike first.
pub fn similar<'a>(
    corpus: Corpus<'a>,
    semantics: Option<Semantics>,
    subject: &Subject,
) -> Result<Vec<(UnitRef<'a>, f32)>> {
    let scores = match (semantics, subject) {
        (Some(semantics), Subject::Unit(unit)) => semantics.vectors.of_units(&semantics.vectors.unit(unit.id)),
        (Some(semantics), text) => {
            semantics.vectors.of_units(&semantics.embedder.embed(&text.prose()?, corpus.interrupt)?)
        }
        (None, _) => shared_words(corpus, subject)?,
    };
    let own = if let Subject::Unit(unit) = subject { Some(*unit) } else { None };
    let is_peer = |unit: &UnitRef| match own {
        Some(own) if own.kind().is_class() => unit.kind().is_class() && unit.id != own.id,
        _ => unit.kind().is_function() && own.is_none_or(|own| own.id != unit.id),
    };
    let peers = corpus.index.units().filter(is_peer).filter(|&unit| corpus.filter.admits(unit));
    let mut found: Vec<_> =
        peers.map(|unit| (unit, scores[unit.id.index()].min(1.0))).filter(|&(_, score)| score != 0.0).collect();
    found.sort_by(|a, b| b.1.total_cmp(&a.1).then_with(|| a.0.position().cmp(&b.0.position())));
    Ok(found)
}

/// By unit: the share of the subject's words, by rarity, that it holds, less for being much longer.
fn shared_words(corpus: Corpus, subject: &Subject) -> Result<Vec<f32>> {
    let index = corpus.index;
    let bag = subject.bag()?;
    let mut scores = vec![0.0; index.unit_slots()];
    let mut whole = 1e-9;
    let size = if let Subject::Unit(unit) = subject {
        unit.words() as f32
    } else {
        bag.values().map(|root| root * root).sum()
    };
    for stem in bag.keys() {
        let mut holders = HashSet::default();
        index.uses_of_stem(stem, |unit, _, _| {
            holders.insert(unit);
        })?;
        let rarity = (index.unit_count() as f32 / holders.len().max(1) as f32).ln_1p();
        whole += rarity;
        for unit in holders {
            scores[unit.index()] += rarity * (size / index.unit(unit).words().max(1) as f32).sqrt().min(1.0);
        }
    }
    Ok(scores.into_iter().map(|score| score / whole).collect())
}
