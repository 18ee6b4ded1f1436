//! Words, as the index sees them in code and in queries: `parseHTTPHeader` is parse, http and header.

use frostem::{Algorithm, Stemmer};

pub(crate) const LONGEST_WORD: usize = 32;
const LONGEST_IDENTIFIER: usize = 80;

/// Where in a unit a word stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Place {
    Name,
    Signature,
    /// The leading comment or docstring.
    Documentation,
    Comment,
    String,
    Code,
}

impl Place {
    pub const ALL: [Self; 6] =
        [Self::Name, Self::Signature, Self::Documentation, Self::Comment, Self::String, Self::Code];

    pub fn is_comment(self) -> bool {
        matches!(self, Self::Documentation | Self::Comment)
    }
}

/// Runs of letters, digits and underscores that do not start with a digit, with their offsets.
pub fn identifiers(text: &str) -> impl Iterator<Item = (usize, &str)> {
    tokens(text).filter(|(_, token)| !token.as_bytes()[0].is_ascii_digit())
}

/// The same, with those that do. The letter of `\n`, `\t` or `\r` belongs to none.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let bytes = text.as_bytes();
    // The width of the character at `at`, and whether it may be part of an identifier.
    let classify = move |at: usize| match bytes[at] {
        byte @ 0..128 => (1, byte.is_ascii_alphanumeric() || byte == b'_'),
        _ => text[at..].chars().next().map_or((1, false), |c| (c.len_utf8(), c.is_alphanumeric())),
    };
    let mut at = 0;
    std::iter::from_fn(move || {
        while at < bytes.len() {
            let start = at;
            let (width, inside) = classify(at);
            at += width;
            if bytes[start] == b'\\' && matches!(bytes.get(at), Some(b'n' | b't' | b'r')) {
                at += 1;
            }
            if !inside {
                continue;
            }
            while let Some((width, true)) = (at < bytes.len()).then(|| classify(at)) {
                at += width;
            }
            return Some((start, &text[start..at]));
        }
        None
    })
}

/// Calls `found` with each word of an identifier, in lower case. `sha256` gives both itself and sha.
pub fn split(identifier: &str, mut found: impl FnMut(&str)) {
    let mut emit = |part: &str| {
        if !(2..=LONGEST_WORD).contains(&part.len()) || part.starts_with(|c: char| c.is_ascii_digit()) {
            return;
        }
        let (mut buffer, lowered);
        let word = if part.is_ascii() {
            buffer = [0; LONGEST_WORD];
            buffer[..part.len()].copy_from_slice(part.as_bytes());
            buffer.make_ascii_lowercase();
            str::from_utf8(&buffer[..part.len()]).unwrap_or_default()
        } else {
            lowered = part.to_lowercase();
            &lowered
        };
        found(word);
        let letters = word.trim_end_matches(|c: char| c.is_ascii_digit());
        if letters.len() < word.len() && letters.len() >= 3 {
            found(letters);
        }
    };
    for part in identifier.split('_') {
        let bytes = part.as_bytes();
        let mut start = 0;
        for at in 1..bytes.len() {
            if !bytes[at].is_ascii_uppercase() {
                continue;
            }
            let opens_word = bytes.get(at + 1).is_some_and(u8::is_ascii_lowercase);
            // `URLs` is one word, and `HTTPServer` two.
            let is_plural = bytes.get(at + 1) == Some(&b's') && !bytes.get(at + 2).is_some_and(u8::is_ascii_lowercase);
            if bytes[at - 1].is_ascii_lowercase() || (opens_word && !is_plural && bytes[at - 1].is_ascii()) {
                emit(&part[start..at]);
                start = at;
            }
        }
        emit(&part[start..]);
    }
}

/// Every word of a text, in order.
pub fn words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    for (_, identifier) in identifiers(&inquest_syntax::composed(text)) {
        split(identifier, |word| words.push(word.to_owned()));
    }
    words
}

/// An identifier of several words, spelt so that `read_file` and `ReadFile` are the same.
pub fn compound(identifier: &str) -> Option<String> {
    let inner = identifier.trim_matches('_');
    let has_hump =
        || inner.bytes().skip(1).any(|b| b.is_ascii_uppercase()) && inner.bytes().any(|b| b.is_ascii_lowercase());
    (inner.len() <= LONGEST_IDENTIFIER && (inner.contains('_') || has_hump()))
        .then(|| inner.replace('_', "").to_lowercase())
}

pub fn stem(word: &str) -> String {
    Stemmer::new(Algorithm::English).stem(word).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn identifiers_split_at_humps_and_underscores() {
        let text = r#"parseHTTPHeader(__max_URLs, x, 0xFF, "done\nnext") + SHA256Digest — größe"#;
        let expected = ["parse", "http", "header", "max", "urls", "done", "next", "sha256", "sha", "digest", "größe"];
        assert_eq!(words(text), expected);
    }

    #[test]
    fn compounds_ignore_naming_style() {
        assert_eq!(compound("read_file").as_deref(), Some("readfile"));
        assert_eq!(compound("ReadFile").as_deref(), Some("readfile"));
        assert_eq!([compound("Read"), compound("__init__"), compound("HTTP")], [None, None, None]);
    }
}
