//! The section of a shard that lists how its words and runs of letters are spelt. See [`crate::letters`].

use super::keys;
use super::postings::Dictionary;
use crate::Result;

/// After each spelling comes a byte with this bit, a bit for each place that has it, and one for a run's own key.
pub const END: u8 = 0x80;
pub const IS_RUN: u8 = 0x40;

/// Makes the section from a shard's keys.
pub fn section(dictionary: &Dictionary) -> Result<Vec<u8>> {
    let mut list = Vec::<u8>::new();
    let mut current = Vec::new();
    let mut is_listed = false;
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
            if is_listed && let Some(end) = list.last_mut() {
                *end |= 1 << place as u8;
            }
            Ok(())
        })?;
    }
    Ok(list)
}
