//! BM25 with fields, for units and for whole files. It goes shard by shard, so that its sums stay in the processor's cache.

use super::{Concept, Profile};
use crate::{Corpus, Result};
use foldhash::HashMap;
use inquest_index::{Batch, Index, words};
use rayon::prelude::*;
use std::collections::BTreeSet;

/// How many units and files there are, and their usual number of words. Retired ones count for nothing.
struct Lengths {
    counts: [f32; 2],
    usual: [f32; 2],
}

impl Lengths {
    fn of(index: &Index) -> Self {
        // Words and counts, of functions and of the files that have any.
        let mut in_functions = (0u64, 0u64);
        let mut in_files = (0u64, 0u64);
        let mut files = 0;
        for sizes in index.files().map(|file| file.sizes()).filter(|sizes| sizes.is_searchable() && !sizes.is_blank()) {
            files += 1;
            if sizes.functions > 0 {
                in_functions =
                    (in_functions.0 + u64::from(sizes.function_words), in_functions.1 + u64::from(sizes.functions));
                in_files = (in_files.0 + u64::from(sizes.words), in_files.1 + 1);
            }
        }
        // The constants stand in where a tree has no functions.
        let usual =
            |(words, count): (u64, u64), otherwise| if words > 0 { words as f32 / count as f32 } else { otherwise };
        Self {
            counts: [index.unit_count() as f32, files as f32],
            usual: [usual(in_functions, 100.0), usual(in_files, 1000.0)],
        }
    }
}

/// How well each unit and each file matches a query's words.
pub struct Keywords {
    pub units: Vec<f32>,
    pub files: Vec<f32>,
    pub coverage: Vec<f32>,
    /// Of each word of the query that the code uses.
    pub rarity: HashMap<String, f32>,
}

/// Of one stem in one shard: the rows of the units that hold it, then of the files, each with its saturated uses.
type Uses = [Vec<(u32, f32)>; 2];

/// Numbers by position, mostly zero, and quick to empty.
struct Tally {
    values: Vec<f32>,
    touched: Vec<u32>,
}

impl Tally {
    fn new(size: usize) -> Self {
        Self { values: vec![0.0; size], touched: Vec::new() }
    }

    /// The caller must leave the value above zero.
    fn at(&mut self, position: u32) -> &mut f32 {
        if self.values[position as usize] == 0.0 {
            self.touched.push(position);
        }
        &mut self.values[position as usize]
    }

    fn drain(&mut self) -> impl ExactSizeIterator<Item = (u32, f32)> {
        self.touched.drain(..).map(|position| (position, std::mem::take(&mut self.values[position as usize])))
    }
}

fn rarity(holding: usize, all: f32) -> f32 {
    (1.0 + (all - holding as f32 + 0.5) / (holding as f32 + 0.5)).ln()
}

fn tallies(batch: Batch) -> [Tally; 2] {
    [Tally::new(batch.unit_sizes().len()), Tally::new(batch.file_sizes().len())]
}

pub fn score(corpus: Corpus, concepts: &[Concept], profile: &Profile) -> Result<Keywords> {
    let index = corpus.index;
    let lengths = Lengths::of(corpus.index);
    let stems: BTreeSet<String> = concepts.iter().flat_map(Concept::forms).map(|(word, _)| words::stem(word)).collect();
    let stems = Vec::from_iter(stems);
    let batches = Vec::from_iter(index.batches());
    let in_batch = |&batch: &Batch| {
        let mut tallies = tallies(batch);
        stems
            .iter()
            .map(|stem| corpus.go_on().and_then(|()| uses(batch, &lengths, profile, stem, &mut tallies)))
            .collect()
    };
    let found: Vec<Vec<Uses>> = batches.par_iter().with_max_len(1).map(in_batch).collect::<Result<_>>()?;

    // For each form of each concept: its stem, and what a use is worth in a unit and in a file.
    let mut forms = Vec::new();
    let mut rarities = HashMap::default();
    for concept in concepts {
        let form = |(word, worth): (&str, f32)| {
            let stem = stems.binary_search(&words::stem(word)).unwrap_or_default();
            let holding = [0, 1].map(|kind| found.iter().map(|batch| batch[stem][kind].len()).sum::<usize>());
            let rarity = [0, 1].map(|kind| rarity(holding[kind], lengths.counts[kind]));
            if holding[0] > 0 {
                rarities.insert(word.to_owned(), rarity[0]);
            }
            (stem, rarity.map(|rarity| worth * rarity))
        };
        forms.push(concept.forms().map(form).collect::<Vec<_>>());
    }
    let share = |concept: &Concept| concept.weight * rarities.get(&concept.word).copied().unwrap_or(0.0);
    let whole = concepts.iter().map(share).sum::<f32>().max(1e-6);

    let [mut units, mut files, mut coverage] =
        [index.unit_slots(), index.file_slots(), index.unit_slots()].map(|size| vec![0.0; size]);
    let mut rest = [&mut units[..], &mut files[..], &mut coverage[..]];
    let own_part = |batch: &Batch| {
        let sizes = [batch.unit_sizes().len(), batch.file_sizes().len(), batch.unit_sizes().len()];
        [0, 1, 2].map(|kind| rest[kind].split_off_mut(..sizes[kind]).unwrap_or_default())
    };
    let parts: Vec<_> = batches.iter().map(own_part).collect();
    parts.into_par_iter().zip(&batches).zip(&found).with_max_len(1).for_each(
        |(([units, files, coverage], &batch), found)| {
            let mut best = tallies(batch);
            for (concept, forms) in concepts.iter().zip(&forms) {
                // Of a word and its stand-ins, only the best counts.
                for &(stem, worths) in forms {
                    for ((best, uses), worth) in best.iter_mut().zip(&found[stem]).zip(worths) {
                        for &(row, saturated) in uses {
                            let held = best.at(row);
                            *held = held.max(worth * saturated).max(f32::MIN_POSITIVE);
                        }
                    }
                }
                let share = share(concept) / whole;
                for (unit, score) in best[0].drain() {
                    units[unit as usize] += concept.weight * score;
                    coverage[unit as usize] += share;
                }
                for (file, score) in best[1].drain() {
                    files[file as usize] += concept.weight * score;
                }
            }
        },
    );
    Ok(Keywords { units, files, coverage, rarity: rarities })
}

fn uses(
    batch: Batch,
    lengths: &Lengths,
    profile: &Profile,
    stem: &str,
    [units, files]: &mut [Tally; 2],
) -> Result<Uses> {
    // Tenths are whole numbers, so the sums do not depend on the order of the postings.
    let tenths = profile.places.map(|weight| (weight * 10.0).round());
    let unit_sizes = batch.unit_sizes();
    let file_sizes = batch.file_sizes();
    let mut add = |row: u32, uses: f32| {
        let size = unit_sizes[row as usize];
        *units.at(row) += uses;
        *files.at(size.file) += uses;
        if let Some(outer) = size.outer_function() {
            *units.at(outer) += uses;
        }
    };
    batch.uses_of_stem(stem, |row, place, times| add(row, tenths[place as usize] * times as f32))?;
    // `threadpool` in a query is also `thread_pool` and `ThreadPool` in the code.
    batch.uses_of_compound(stem, |row, times| add(row, 10.0 * times as f32))?;

    let saturated = |uses: f32, words: u32, usual: f32, (k1, b): (f32, f32)| {
        uses / (uses + 10.0 * k1 * (1.0 - b + b * words as f32 / usual))
    };
    Ok([
        units
            .drain()
            .map(|(row, uses)| {
                (row, saturated(uses, unit_sizes[row as usize].words, lengths.usual[0], profile.unit_bm25))
            })
            .collect(),
        files
            .drain()
            .map(|(row, uses)| {
                (row, saturated(uses, file_sizes[row as usize].words, lengths.usual[1], profile.file_bm25))
            })
            .collect(),
    ])
}
