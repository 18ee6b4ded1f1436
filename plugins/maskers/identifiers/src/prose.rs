//! Finds the words of a comment or string that may be names, leaving out the letters that are the literal's syntax.

use inquest_plugin::text::TokenClass;
use masker_rewrite::{Part, escape_length, escapes_next, in_word, runs};

const QUOTES: [char; 3] = ['"', '\'', '`'];
const PREFIXES: &str = "r b u f t l c s u8 rb br rf fr rt tr cr lr ur u8r";
const SUFFIXES: [&str; 3] = ["s", "sv", "u8"];
const CONVERSIONS: &str = "diouxXeEfFgGaAcspnrvqtTwbYmHMSyZz";
/// No directive is longer, and looking no further back keeps the scan linear.
const LONGEST_DIRECTIVE: usize = 64;

pub fn names<'a>(part: &Part<'a>, is_hidden: impl Fn(&str) -> bool) -> Vec<(usize, &'a str)> {
    let text = part.text;
    let prefix = prefix(text);
    let content = &text[prefix.len()..];
    if matches!(content.chars().take(4).collect::<Vec<_>>()[..], ['\'', _, '\'']) {
        // A character literal has no room for a placeholder.
        return Vec::new();
    }
    let is_literal = part.class == Some(TokenClass::String) || content.starts_with(QUOTES);
    let is_raw = !is_literal || prefix.contains(['r', 'R']) || content.starts_with('@');
    let words = runs(text, in_word).filter(|&(start, _)| start >= prefix.len());
    let names = words.map(|(start, word)| {
        let before = &text[..start];
        let after = &text[start + word.len()..];
        let is_long_name = word.len() > 1 && is_hidden(word);
        let syntax = if escapes_next(before) {
            if is_raw && is_long_name { 0 } else { escape_length(word) }
        } else if is_literal && (before.ends_with("\\u{") || after.is_empty() && is_suffix(before, word)) {
            word.len()
        } else {
            directive_length(before, word, after).filter(|&length| length == word.len() || !is_long_name).unwrap_or(0)
        };
        (start + syntax, &word[syntax..])
    });
    names.collect()
}

fn prefix(text: &str) -> &str {
    let prefix = text.find(QUOTES).map_or("", |quote| text[..quote].trim_end_matches('#'));
    if PREFIXES.split(' ').any(|known| known.eq_ignore_ascii_case(prefix)) { prefix } else { "" }
}

/// The `sv` of `"text"sv`, or the flags of `/pattern/gi`.
fn is_suffix(before: &str, word: &str) -> bool {
    before.ends_with('"') && SUFFIXES.contains(&word) || before.starts_with('/') && before.ends_with('/')
}

/// How much of `word` ends a directive such as `%-5ld`, `%(key)s` or `{key:>8x}`. The key is a name like any other.
fn directive_length(before: &str, word: &str, after: &str) -> Option<usize> {
    let near = &before[before.ceil_char_boundary(before.len().saturating_sub(LONGEST_DIRECTIVE))..];
    let lead = near.trim_end_matches(|c: char| c.is_ascii_digit() || "-+#.*$<>^,".contains(c));
    let letters = word.trim_start_matches(|c: char| c.is_ascii_digit());
    if after.starts_with('}') && lead.ends_with([':', '!']) && letters.len() == 1 {
        return Some(word.len());
    }
    let keyed = lead.strip_suffix(')').is_some_and(|key| key.trim_end_matches(in_word).ends_with("%("));
    let conversion = letters.trim_start_matches(['h', 'l', 'L', 'j', 'z']);
    let converts = conversion.starts_with(|c| CONVERSIONS.contains(c));
    ((keyed || lead.ends_with('%')) && converts).then(|| word.len() - conversion.len() + 1)
}
