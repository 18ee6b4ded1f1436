//! Finds the lines that may match a regex which has no literal to look for, such as `[A-Z]{2}\d{6}`.
//!
//! An automaton must wait for each byte's state before it can take the next. A row of character classes that every match
//! holds can be looked for by shifts alone (Baeza-Yates and Gonnet's shift-or), several times as fast.

use regex_syntax::hir::{Class, Hir, HirKind};

/// Bytes taken at a time. A word of state has room for the longest row and one bit for each of them.
const STRIDE: usize = 8;
const LONGEST_ROW: usize = 64 - STRIDE;
/// A row that more places than this would fit, in random text, lets too many lines through.
const LIKELIEST: f64 = 1e-3;

/// A bit for each ASCII character.
type Set = u128;

/// A quick scan that passes over the lines in which a regular expression cannot match.
#[derive(Clone, Debug)]
pub struct Prefilter {
    /// By byte: a bit for each position in the row where it does not fit.
    misfits: Box<[u64; 256]>,
    length: usize,
}

impl Prefilter {
    pub fn of(hir: &Hir) -> Option<Self> {
        let mut rows = vec![Vec::new()];
        gather(hir, &mut rows);
        let chance = |row: &[Set]| row.iter().map(|set| (f64::from(set.count_ones()) / 96.0).min(1.0)).product::<f64>();
        let row = rows.iter().flat_map(|row| row.chunks(LONGEST_ROW)).min_by(|a, b| chance(a).total_cmp(&chance(b)))?;
        let misfits = |byte: usize| {
            row.iter().enumerate().map(|(at, set)| u64::from(byte >= 128 || set >> byte & 1 == 0) << at).sum()
        };
        (chance(row) < LIKELIEST).then(|| Self { misfits: Box::new(std::array::from_fn(misfits)), length: row.len() })
    }

    /// The first byte from `from` on that ends the row, or that is not ASCII, since the row knows only ASCII.
    pub fn next(&self, text: &[u8], from: usize) -> Option<usize> {
        let last = self.length - 1;
        let mut state = u64::MAX;
        let mut at = from;
        for chunk in text[from..].as_chunks::<STRIDE>().0 {
            let own = chunk.iter().fold(0, |own, &byte| own << 1 | self.misfits[usize::from(byte)]);
            let after = state << STRIDE | own;
            if !after >> last & 0xff != 0 || u64::from_ne_bytes(*chunk) & 0x8080_8080_8080_8080 != 0 {
                break;
            }
            (state, at) = (after, at + STRIDE);
        }
        let ends_row = |&byte: &u8| {
            state = state << 1 | self.misfits[usize::from(byte)];
            state >> last & 1 == 0 || !byte.is_ascii()
        };
        text[at..].iter().position(ends_row).map(|position| at + position)
    }
}

fn set_of(hir: &Hir) -> Option<Set> {
    let range = |first: u32, last: u32| (first..=last.min(127)).fold(0, |set: Set, bit| set | 1 << bit);
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            Some(class.iter().map(|it| range(it.start().into(), it.end().into())).sum())
        }
        HirKind::Class(Class::Bytes(class)) => {
            Some(class.iter().map(|it| range(it.start().into(), it.end().into())).sum())
        }
        HirKind::Literal(literal) if literal.0.len() == 1 => Some(range(literal.0[0].into(), literal.0[0].into())),
        _ => None,
    }
}

/// Extends the last row, and starts another wherever the length of a match is not fixed.
fn gather(hir: &Hir, rows: &mut Vec<Vec<Set>>) {
    let extend = |rows: &mut Vec<Vec<Set>>, set: Set, times: usize| {
        if let Some(row) = rows.last_mut() {
            row.extend(std::iter::repeat_n(set, times));
        }
    };
    match (hir.kind(), set_of(hir)) {
        (_, Some(set)) => extend(rows, set, 1),
        (HirKind::Empty | HirKind::Look(_), _) => {}
        (HirKind::Literal(literal), _) => {
            for &byte in literal.0.iter() {
                extend(rows, (1 as Set).checked_shl(byte.into()).unwrap_or(0), 1);
            }
        }
        (HirKind::Concat(parts), _) => {
            for part in parts {
                gather(part, rows);
            }
        }
        (HirKind::Repetition(repetition), _) if let Some(set) = set_of(&repetition.sub) => {
            let times = (repetition.min as usize).min(LONGEST_ROW);
            extend(rows, set, times);
            if repetition.max != Some(times as u32) {
                rows.push(vec![set; times]);
            }
        }
        (HirKind::Repetition(repetition), _) if repetition.min > 0 => {
            gather(&repetition.sub, rows);
            rows.push(Vec::new());
        }
        _ => rows.push(Vec::new()),
    }
}
