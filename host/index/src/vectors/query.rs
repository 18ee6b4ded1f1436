//! Compares queries with the stored vectors.

use super::precision::{Precision, split};
use super::probe::Probe;
use super::{Stored, Sum, precision_of};
use crate::shard::Rows;
use crate::{Index, UnitId};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::OnceLock;

const ROWS_PER_TASK: usize = 8192;
const WORDS_PER_TASK: usize = 512;

/// One model's vectors for a whole index.
pub struct Vectors {
    pub(super) shards: Vec<Stored>,
    /// Each distinct word: its shard, its row, and its bytes in that shard's list.
    words: OnceLock<Vec<(u32, u32, Range<u32>)>>,
}

impl Vectors {
    pub(super) fn new(shards: Vec<Stored>) -> Self {
        Self { shards, words: OnceLock::new() }
    }

    /// The dot product of `query` with each unit, by number.
    pub fn of_units(&self, query: &[f32]) -> Vec<f32> {
        self.scan(Rows::Units, query)
    }

    pub fn of_files(&self, query: &[f32]) -> Vec<f32> {
        self.scan(Rows::Files, query)
    }

    pub fn unit(&self, id: UnitId) -> Vec<f32> {
        let (scale, values) = split(self.holding(id.0).row(Rows::Units, id.0));
        Precision::FourBit
            .values(values)
            .take(self.holding(id.0).header.dimensions)
            .map(|value| scale * f32::from(value))
            .collect()
    }

    /// The dot product of `query` with each unit of some runs, each of which lies within one file.
    pub fn of_runs(&self, query: &[f32], runs: &[Range<usize>]) -> Vec<Vec<f32>> {
        let query = Probe::new(query);
        let of_run = |run: &Range<usize>| {
            let stored = self.holding(run.start as u32);
            let start = (run.start - stored.first[Rows::Units as usize] as usize) * stored.width(Rows::Units);
            query.against(
                stored.matrices[Rows::Units as usize][start..][..run.len() * stored.width(Rows::Units)]
                    .chunks_exact(stored.width(Rows::Units)),
                Precision::FourBit,
            )
        };
        runs.par_iter().map(of_run).collect()
    }

    fn holding(&self, unit: u32) -> &Stored {
        &self.shards[self.shards.partition_point(|stored| stored.first[Rows::Units as usize] <= unit) - 1]
    }

    /// The sum of the vectors of the index's functions, and their number.
    pub fn sum_of_functions(&self, index: &Index) -> (Vec<f64>, f64) {
        let mut all = Sum::default();
        for (stored, part) in self.shards.iter().zip(&index.parts) {
            all.values.resize(stored.header.dimensions, 0);
            for (all, own) in all.values.iter_mut().zip(&stored.header.sum.values) {
                *all += own;
            }
            all.rows += stored.header.sum.rows;
            for row in part.retired_units().filter(|&row| part.shard.units()[row as usize].kind().is_function()) {
                all.add(stored.row(Rows::Units, part.first_unit + row), -1);
            }
        }
        (all.values.iter().map(|&value| value as f64 / Sum::UNIT).collect(), all.rows as f64)
    }

    /// Does now what the first [`Vectors::of_words`] would have to.
    pub fn list_words(&self) {
        self.words.get_or_init(|| self.distinct_words());
    }

    /// For each query, the embedded words whose dot product with it is at least `least`.
    pub fn of_words(&self, queries: &[Vec<f32>], least: f32) -> Vec<Vec<(&str, f32)>> {
        let probes = Vec::from_iter(queries.iter().map(|query| Probe::new(query)));
        let words = self.words.get_or_init(|| self.distinct_words());
        // A run of words stays in the processor's cache while every query goes over it.
        let of_run = |run: &[(u32, u32, Range<u32>)]| {
            let rows = run.iter().map(|(shard, row, _)| {
                let stored = &self.shards[*shard as usize];
                &stored.matrices[2][*row as usize * stored.width(Rows::Files)..][..stored.width(Rows::Files)]
            });
            let spelt = |(shard, _, bytes): &(u32, u32, Range<u32>)| {
                str::from_utf8(&self.shards[*shard as usize].words[bytes.start as usize..bytes.end as usize])
                    .unwrap_or_default()
            };
            let near = |probe: &Probe| {
                let products = run
                    .iter()
                    .zip(probe.against(rows.clone(), Precision::EightBit))
                    .filter(|&(_, product)| product >= least);
                products.map(|(word, product)| (spelt(word), product)).collect::<Vec<_>>()
            };
            probes.iter().map(near).collect::<Vec<_>>()
        };
        let runs: Vec<_> = words.par_chunks(WORDS_PER_TASK).map(of_run).collect();
        (0..queries.len()).map(|query| runs.iter().flat_map(|run| run[query].iter().copied()).collect()).collect()
    }

    /// Most of a shard's commonest words are common in the others too.
    fn distinct_words(&self) -> Vec<(u32, u32, Range<u32>)> {
        let most = self.shards.iter().map(|stored| stored.header.words).sum::<usize>();
        let mut seen = foldhash::HashSet::with_capacity_and_hasher(most / 2, Default::default());
        let mut words = Vec::new();
        for (shard, stored) in (0..).zip(&self.shards) {
            let mut at = 0;
            for (row, word) in (0..stored.header.words as u32).zip(stored.words.as_slice().split(|&byte| byte == b'\n'))
            {
                if seen.insert(word) {
                    words.push((shard, row, at..at + word.len() as u32));
                }
                at += word.len() as u32 + 1;
            }
        }
        words
    }

    fn scan(&self, rows: Rows, query: &[f32]) -> Vec<f32> {
        let query = Probe::new(query);
        let tasks = self.shards.iter().flat_map(|stored| {
            let width = stored.width(rows);
            stored.matrices[rows as usize].chunks(ROWS_PER_TASK * width).map(move |run| (run, width))
        });
        tasks
            .collect::<Vec<_>>()
            .into_par_iter()
            .map(|(run, width)| query.against(run.chunks_exact(width), precision_of(rows)))
            .collect::<Vec<_>>()
            .concat()
    }
}
