//! Constants that look chosen for a purpose, and that no table knows.

use super::{Literals, MagicHit, MagicTable, spell};
use crate::{Graph, Result};
use inquest_syntax::constants::value_of;
use rayon::prelude::*;

/// Not a size, a mask, a round number or someone's `12345`.
fn is_distinctive(value: u64) -> bool {
    const FILLERS: [u64; 4] = [0xdead_beef, 0xbaad_f00d, 0xdead_c0de, 0xfeed_beef];
    let is_varied = |digits: String| {
        let digits: Vec<u32> = digits.chars().filter_map(|digit| digit.to_digit(16)).collect();
        let distinct = digits.iter().fold(0u32, |seen, digit| seen | 1 << digit).count_ones();
        let stepping = digits.windows(2).filter(|pair| pair[0].abs_diff(pair[1]) <= 1).count();
        distinct >= 4 && stepping * 10 < (digits.len() - 1) * 7
    };
    value > 0xf_ffff
        && !value.is_multiple_of(100)
        && value.trailing_zeros() < 8
        && !FILLERS.contains(&value)
        && is_varied(format!("{value:x}"))
        && is_varied(value.to_string())
}

impl<'a> Graph<'a> {
    /// One for each function or table that holds nothing known. Product code first, and lone constants before tables.
    pub fn unknown_constants<'t>(&self, table: &'t MagicTable) -> Result<Vec<MagicHit<'a, 't>>> {
        let known = self.magic(&table.0.iter().collect::<Vec<_>>())?;
        let mut files = self.index.files_by_path();
        files.retain(|&file| file.has_structure() && self.corpus.filter.admits_file(file));
        let found = files.into_par_iter().map(|file| {
            self.corpus.go_on()?;
            let literals = Literals::of(file)?;
            let explained: Vec<u32> = known
                .iter()
                .filter(|hit| hit.file.id == file.id && !hit.is_use)
                .map(|hit| literals.holder(hit.at))
                .collect();
            let numbers = literals
                .outline
                .numbers
                .iter()
                .filter(|it| is_distinctive(it.magnitude) && !explained.contains(&literals.holder(it.span.start)));
            Ok(literals.hits(
                None,
                &numbers.map(|it| (it.span.start, spell(value_of(it.magnitude, it.negative)))).collect::<Vec<_>>(),
            ))
        });
        let mut hits = found.collect::<Result<Vec<_>>>()?.concat();
        hits.retain(|hit| hit.unit().is_some_and(|unit| self.corpus.filter.admits_within_file(unit)));
        hits.sort_by_key(|hit| (hit.unit().is_some_and(|unit| unit.is_test()), hit.count > 8));
        Ok(hits)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn common_numbers_stay_quiet() {
        for common in [
            4096,
            65535,
            1_000_000,
            86_400_000,
            1 << 20,
            0xffff_ffff,
            0x7fff_ffff,
            0x1234_5678,
            123_456_789,
            0x5555_5555,
            0xdead_beef,
            999_999_999,
        ] {
            assert!(!super::is_distinctive(common), "{common}");
        }
        assert!([0x5bd1_e995, 0xc6a4_a793, 0xdb47_7524_8b80_fb57].into_iter().all(super::is_distinctive));
    }
}
