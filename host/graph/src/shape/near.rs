//! Finds sets that probably overlap much, without trying every pair (MinHash, in bands).

use super::hash;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

/// Sets that share 70% meet in some band 98 times in 100, and sets that share 30% one time in 8.
const BANDS: u64 = 16;
const ROWS: u64 = 4;
/// So many alike are boilerplate; each is paired with only this many.
const MOST_PARTNERS: usize = 24;

/// Pairs of positions, the lower first, in order.
pub fn candidates(sets: &[&[u32]]) -> Vec<(usize, usize)> {
    let band_key = |set: &[u32], band: u64| {
        let least = |row: u64| {
            let factor = hash(band * ROWS + row) | 1;
            set.iter().map(|&member| (u64::from(member) + 1).wrapping_mul(factor) >> 32).min()
        };
        hash((0..ROWS).map(least).collect::<Vec<_>>())
    };
    let in_band = |band| {
        let mut buckets = HashMap::<u64, Vec<usize>>::default();
        let mut pairs = Vec::new();
        for (position, set) in sets.iter().enumerate() {
            let bucket = buckets.entry(band_key(set, band)).or_default();
            pairs.extend(bucket.iter().rev().take(MOST_PARTNERS).map(|&earlier| (earlier, position)));
            bucket.push(position);
        }
        pairs
    };
    let mut pairs = Vec::from_iter((0..BANDS).into_par_iter().flat_map_iter(in_band).collect::<HashSet<_>>());
    pairs.sort_unstable();
    pairs
}
