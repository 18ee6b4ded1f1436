//! Finds the units that hold some letters as a substring, without reading their text.
//!
//! Most runs of letters lie within one word, whose key serves. The others, such as `timeRemaining`, get keys of their
//! own. Each shard lists the spellings of both in one section, which is quick to search.

use crate::words::LONGEST_WORD;

/// A longer run is kept in pieces that overlap by the longest term.
const LONGEST_RUN: usize = 200;

/// Literals spell millions of such runs, and nobody looks for them as words.
fn is_of_a_number(letters: &[u8]) -> bool {
    letters.iter().all(|letter| matches!(letter.to_ascii_lowercase(), b'a'..=b'f' | b'x' | b'u' | b'l'))
}

/// Whether [`crate::Batch::holders_of`] can answer for a text.
pub fn is_term(text: &str) -> bool {
    (3..=LONGEST_WORD).contains(&text.len())
        && text.bytes().all(|byte| byte.is_ascii_alphabetic())
        && !is_of_a_number(text.as_bytes())
}

/// Whether a token is split into words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Identifier,
    /// A number, or what follows a backslash.
    Other,
}

/// Visits, in lower case, those runs of letters in a token that its words do not show. Only an identifier has words.
pub(crate) fn hidden_runs(token: &str, kind: TokenKind, mut visit: impl FnMut(&str)) {
    let is_identifier = kind == TokenKind::Identifier;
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
            for at in (0..run.len()).step_by(LONGEST_RUN - LONGEST_WORD) {
                visit(&run[at..run.len().min(at + LONGEST_RUN)]);
            }
        }
    }
}
