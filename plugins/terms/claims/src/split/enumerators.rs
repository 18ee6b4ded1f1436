//! The `(a)`, `ii)` and `3.` with which drafters number steps.

const ROMAN: [&str; 15] =
    ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii", "xiii", "xiv", "xv"];

/// What a list counts in.
#[derive(Clone, Copy, PartialEq)]
pub enum Counting {
    Letters,
    Roman,
    Numbers,
    /// As in "(b1)", "(S1)" and "[1.2]".
    Mixed,
}

impl Counting {
    /// A single letter is taken for a letter, though it may be a numeral.
    pub fn of(name: &str) -> Self {
        if name.bytes().all(|byte| byte.is_ascii_digit()) {
            Self::Numbers
        } else if name.len() == 1 {
            Self::Letters
        } else if is_roman(name) {
            Self::Roman
        } else {
            Self::Mixed
        }
    }
}

/// An enumerator without its punctuation.
pub fn name(word: &str) -> &str {
    word.trim_matches(['(', ')', '[', ']', '.'])
}

/// Whether `word` is an enumerator, given that it starts an element. Elsewhere "B." more likely ends a sentence.
pub fn is_leading_enumerator(word: &str) -> bool {
    is_enumerator(word) || matches!(word.as_bytes(), [b'A'..=b'Z', b'.'])
}

fn is_roman(name: &str) -> bool {
    ROMAN.iter().any(|numeral| numeral.eq_ignore_ascii_case(name))
}

pub fn is_enumerator(word: &str) -> bool {
    label(word).is_some()
}

/// Whether `word` is the enumerator that comes after `last`.
pub fn follows(last: &str, word: &str) -> bool {
    let same_style = last.chars().last() == word.chars().last();
    let (Some(last), Some(next)) = (label(last), label(word)) else { return false };
    let by_letter = matches!((last.as_bytes(), next.as_bytes()), ([a], [b]) if a + 1 == *b);
    let by_number = matches!((last.parse::<u32>(), next.parse::<u32>()), (Ok(a), Ok(b)) if a + 1 == b);
    let same_case = last.starts_with(char::is_uppercase) == next.starts_with(char::is_uppercase);
    let is_pair = |pair: &[&str]| pair[0].eq_ignore_ascii_case(last) && pair[1].eq_ignore_ascii_case(next);
    same_style && (by_letter || by_number || same_case && ROMAN.windows(2).any(is_pair))
}

fn label(word: &str) -> Option<&str> {
    let label = word.strip_suffix([')', ']', '.'])?;
    let bracketed = !word.ends_with('.');
    let label = label.strip_prefix(['(', '[']).filter(|_| bracketed).unwrap_or(label);
    let fits = match label.as_bytes() {
        [only] => only.is_ascii_lowercase() || only.is_ascii_digit() || bracketed && only.is_ascii_uppercase(),
        [b'0'..=b'9', b'0'..=b'9' | b'a'..=b'z'] | [b'a'..=b'z', b'0'..=b'9'] => bracketed,
        [b'S', b'0'..=b'9'] | [b'S', b'0'..=b'9', b'0'..=b'9'] => bracketed,
        // "[1.2]" numbers an element, but "(1.2)" is more likely a quantity.
        _ if word.starts_with('[') && label.split('.').all(|part| part.parse::<u8>().is_ok()) => label.contains('.'),
        _ => ROMAN.contains(&label) || bracketed && is_roman(label),
    };
    fits.then_some(label)
}
