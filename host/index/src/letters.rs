//! Finds the units that hold some letters as a substring, without reading their text.
//!
//! Most runs of letters lie within one word, whose key serves. The others, such as `timeRemaining`, get keys of their
//! own. Each shard lists the spellings of both in one section, which is quick to search.

use crate::shard::postings::Dictionary;
use crate::shard::{Rows, keys};
use crate::words::{LONGEST_WORD, Place};
use crate::{Batch, Result};

/// A longer run is kept in pieces that overlap by the longest term.
const LONGEST_RUN: usize = 200;
/// After each spelling comes a byte with this bit, a bit for each place that has it, and one for a run's own key.
const END: u8 = 0x80;
const IS_RUN: u8 = 0x40;

/// Literals spell millions of such runs, and nobody looks for them as words.
fn is_of_a_number(letters: &[u8]) -> bool {
    letters.iter().all(|letter| matches!(letter.to_ascii_lowercase(), b'a'..=b'f' | b'x' | b'u' | b'l'))
}

/// Whether [`Batch::holders_of`] can answer for a text.
pub fn is_term(text: &str) -> bool {
    (3..=LONGEST_WORD).contains(&text.len())
        && text.bytes().all(|byte| byte.is_ascii_alphabetic())
        && !is_of_a_number(text.as_bytes())
}

/// Visits, in lower case, those runs of letters in a token that its words do not show. Only an identifier has words.
pub(crate) fn hidden_runs(token: &str, is_identifier: bool, mut visit: impl FnMut(&str)) {
    for part in token.split('_').filter(|part| part.len() >= 3) {
        let bytes = part.as_bytes();
        let has_hump = || bytes[1..].iter().any(u8::is_ascii_uppercase) && bytes.iter().any(u8::is_ascii_lowercase);
        let is_one_word =
            is_identifier && part.len() <= LONGEST_WORD && !bytes[0].is_ascii_digit() && part.is_ascii() && !has_hump();
        if is_one_word || bytes.iter().all(|byte| byte.is_ascii_digit() || is_of_a_number(&[*byte])) {
            continue;
        }
        // These two are `k` and `s` to a search that ignores case.
        let lower = part.replace('\u{212a}', "k").replace('\u{17f}', "s").to_ascii_lowercase();
        for run in lower
            .split(|c: char| !c.is_ascii_alphabetic())
            .filter(|run| run.len() >= 3 && !is_of_a_number(run.as_bytes()))
        {
            (0..run.len())
                .step_by(LONGEST_RUN - LONGEST_WORD)
                .for_each(|at| visit(&run[at..run.len().min(at + LONGEST_RUN)]));
        }
    }
}

/// The section, from a shard's keys.
pub(crate) fn spellings(dictionary: &Dictionary) -> Result<Vec<u8>> {
    let (mut list, mut current, mut is_listed) = (Vec::new(), Vec::new(), false);
    for (prefix, kind) in [(keys::WORDS, END), (keys::RUNS, END | IS_RUN)] {
        dictionary.scan(prefix, |key, _| {
            let Some((own, place)) = key.split_last().map(|(_, own)| own).zip(keys::place_in_text(key)) else {
                return Ok(());
            };
            if own != current {
                own.clone_into(&mut current);
                let spelling = if kind == END {
                    keys::spelling(key).map(|(_, word)| word.into_bytes())
                } else {
                    Some(own[1..].to_vec())
                };
                let spelling = spelling.filter(|spelling| spelling.len() >= 3 && spelling.is_ascii());
                is_listed = spelling.is_some();
                list.extend(spelling.into_iter().flat_map(|spelling| spelling.into_iter().chain([kind])));
            }
            list.last_mut().filter(|_| is_listed).into_iter().for_each(|end| *end |= 1 << place as u8);
            Ok(())
        })?;
    }
    Ok(list)
}

impl Batch<'_> {
    /// Visits the row of each live unit whose own text holds a [term](is_term) in any case, and says whether that is in
    /// a comment. A unit may come many times. The strings of binaries are not covered.
    pub fn holders_of(self, term: &str, mut visit: impl FnMut(u32, bool)) -> Result<()> {
        let (list, dictionary) = (self.part.shard.spellings(), &self.part.shard.postings(Rows::Units)?.keys);
        let term = term.to_ascii_lowercase();
        let (finder, mut from) = (memchr::memmem::Finder::new(&term), 0);
        while let Some(at) = finder.find(&list[from..]).map(|at| from + at) {
            let start = list[..at].iter().rposition(|byte| byte & END != 0).map_or(0, |end| end + 1);
            let Some(end) = list[at..].iter().position(|byte| byte & END != 0).map(|end| at + end) else { break };
            let (spelling, marks) = (str::from_utf8(&list[start..end]).unwrap_or_default(), list[end]);
            let mut key = if marks & IS_RUN == 0 { keys::word(spelling) } else { format!("{}{spelling}", keys::RUNS) };
            for place in Place::ALL.into_iter().filter(|&place| marks & 1 << place as u8 != 0) {
                key.push(keys::place_mark(place as usize));
                if let Some(postings) = dictionary.find(key.as_bytes())? {
                    self.part.visit(Rows::Units, dictionary, &postings, |id, _| {
                        visit(id - self.part.first_unit, place.is_comment())
                    })?;
                }
                key.pop();
            }
            from = end;
        }
        Ok(())
    }
}
