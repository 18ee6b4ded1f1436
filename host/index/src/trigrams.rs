//! Runs of three characters on one line, without regard to case. The writer and the query planner
//! must fold characters alike, so both do it here.

/// Three characters in a row, each folded to one byte.
pub type Trigram = [u8; 3];

/// One ASCII byte for a character, the same for all of its cases. Distinct characters may share a
/// byte, which costs a search a wasted read and never a hit.
pub fn fold(character: char) -> u8 {
    if character.is_ascii() {
        return character.to_ascii_lowercase() as u8;
    }
    let folded = only(character.to_lowercase()).unwrap_or(character);
    let folded = only(folded.to_uppercase()).and_then(|upper| only(upper.to_lowercase())).unwrap_or(folded);
    if folded.is_ascii() { folded as u8 } else { 11 + (folded as u32 % 117) as u8 }
}

fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if characters.len() == 1 { characters.next() } else { None }
}

/// The distinct trigrams of a text, end to end.
pub(crate) fn distinct(text: &str) -> String {
    thread_local!(static SEEN: std::cell::RefCell<Vec<u64>> = vec![0; (1 << 21) / 64].into());
    SEEN.with_borrow_mut(|seen| {
        let mut found = Vec::new();
        let mut window = 0u32;
        let mut run = 0u32;
        let mut step = |byte: u8| {
            window = (window << 7 | u32::from(byte)) & 0x1f_ffff;
            run = if byte == b'\n' { 0 } else { run + 1 };
            let slot = &mut seen[window as usize / 64];
            let bit = 1 << (window % 64);
            if *slot & bit == 0 && run >= 3 {
                *slot |= bit;
                found.push(window);
            }
        };
        if text.is_ascii() {
            for byte in text.bytes() {
                step(byte.to_ascii_lowercase());
            }
        } else {
            for character in text.chars() {
                step(fold(character));
            }
        }
        let mut joined = String::with_capacity(found.len() * 3);
        for window in found {
            seen[window as usize / 64] = 0;
            joined.extend([14, 7, 0].map(|shift| char::from((window >> shift) as u8 & 0x7f)));
        }
        joined
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trigrams_are_distinct_folded_and_stay_on_their_line() {
        assert_eq!(distinct("AbcaBC\nde\nxyz"), "abcbcacabxyz");
        assert_eq!(distinct("abc"), "abc");
    }

    #[test]
    fn cases_fold_together() {
        for cases in ["kK\u{212a}", "sS\u{17f}", "σΣς", "ßẞ", "éÉ"] {
            assert!(cases.chars().all(|c| Some(fold(c)) == cases.chars().next().map(fold)), "{cases}");
        }
    }
}
