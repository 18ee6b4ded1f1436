//! A few words often fit several legacy encodings. Then the other files of the tree decide.

use super::Charset;
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

/// The encodings that are taken for one another. Indexes store their positions.
pub(super) static CANDIDATES: [&Encoding; 7] = [WINDOWS_1252, SHIFT_JIS, EUC_KR, GBK, BIG5, EUC_JP, WINDOWS_1251];
/// A file has one vote for every two of its bytes that are not ASCII, up to this many.
const MOST_VOTES: usize = 40;
/// A file's own best fit gives way only to an encoding with this many times its votes, since a tree may be mixed.
const MARGIN: u64 = 3;

/// What one file says of its own legacy encoding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Vote {
    /// The bit of the candidate that fits it best, or none.
    pub choice: u8,
    /// The bits of the others that fit it too.
    pub rivals: u8,
    pub weight: u8,
}

impl Vote {
    pub(super) fn new(bytes: &[u8], choice: &'static Encoding, fitting: &[&'static Encoding]) -> Self {
        let bit = |encoding| CANDIDATES.iter().position(|&it| it == encoding).map_or(0, |position| 1 << position);
        if bit(choice) == 0 && fitting.is_empty() {
            return Self::default();
        }
        let weight = bytes.iter().filter(|byte| !byte.is_ascii()).take(2 * MOST_VOTES).count().div_ceil(2) as u8;
        let fitting = fitting.iter().fold(0, |bits, &encoding| bits | bit(encoding));
        Self { choice: bit(choice), rivals: fitting & !bit(choice), weight }
    }

    pub fn is_doubtful(self) -> bool {
        self.rivals != 0
    }

    pub fn names_of_rivals(self) -> Vec<&'static str> {
        positions(self.rivals).map(|position| CANDIDATES[position].name()).collect()
    }
}

fn positions(bits: u8) -> impl Iterator<Item = usize> {
    (0..CANDIDATES.len()).filter(move |position| bits & (1 << position) != 0)
}

/// The votes of all the files of an index.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Ballot([u64; 7]);

impl Ballot {
    pub fn of(votes: impl Iterator<Item = Vote>) -> Self {
        let mut ballot = Self::default();
        for vote in votes {
            for position in positions(vote.choice) {
                ballot.0[position] += u64::from(vote.weight);
            }
        }
        ballot
    }

    /// For a doubtful file: the encoding, of those that fit it, that the other files clearly favour.
    pub fn verdict(&self, vote: Vote) -> Option<Charset> {
        if !vote.is_doubtful() {
            return None;
        }
        let fitting = || positions(vote.choice | vote.rivals);
        let best = fitting().max_by_key(|&position| self.0[position])?;
        let is_tied = fitting().any(|other| other != best && self.0[other] == self.0[best]);
        let own = u64::from(vote.weight);
        let is_clear = match positions(vote.choice).next() {
            Some(choice) if choice == best => self.0[best] > own,
            choice => self.0[best] >= MARGIN * choice.map_or(own, |choice| self.0[choice]),
        };
        (!is_tied && is_clear).then_some(Charset(CANDIDATES[best]))
    }
}
