//! Turns text pasted from a PDF into one line of words with single spaces between them.

use unicode_normalization::UnicodeNormalization;

use crate::vocabulary::Vocabulary;
use crate::{columns, hyphens, label_spelling, margins, running_heads};

pub fn clean(prose: &str, vocabulary: &dyn Vocabulary) -> String {
    // macOS and PDF readers write "é" as "e" and an accent, which is no letter and would end the word.
    let plain: String = plain_characters(&columns::in_sequence(prose)).nfc().collect();
    let lines = margins::without_line_numbers(running_heads::without(&plain));
    let joined = hyphens::join(&lines, vocabulary);
    // PDF readers lose and invent spaces around punctuation.
    let spaced = joined.replace(';', "; ").replace("comprising:", "comprising: ").replace(" and(", " and (");
    let mut text = String::with_capacity(spaced.len());
    for word in spaced.split_whitespace() {
        let respelled = label_spelling::usual(&text, word);
        let word = respelled.as_deref().unwrap_or(word);
        if !text.is_empty() && !matches!(word, "" | ";" | ":" | "," | ".") {
            text.push(' ');
        }
        text.push_str(word);
    }
    text
}

fn plain_characters(prose: &str) -> String {
    let mut plain = String::with_capacity(prose.len());
    for character in prose.chars() {
        match character {
            '\n' | '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => plain.push('\n'),
            '\t' => plain.push_str("  "),
            '‘' | '’' | '‚' | '′' => plain.push('\''),
            '“' | '”' | '„' | '″' => plain.push('"'),
            '\u{2010}'..='\u{2013}' | '\u{2212}' => plain.push('-'),
            '\u{2014}' | '\u{2015}' => plain.push_str(" - "),
            '…' => plain.push_str("..."),
            'ﬀ' => plain.push_str("ff"),
            'ﬁ' => plain.push_str("fi"),
            'ﬂ' => plain.push_str("fl"),
            'ﬃ' => plain.push_str("ffi"),
            'ﬄ' => plain.push_str("ffl"),
            'ﬅ' | 'ﬆ' => plain.push_str("st"),
            // Full-width forms, as in a translation typed in Japan or China.
            '\u{ff01}'..='\u{ff5e}' => plain.extend(character.nfkc()),
            // Marks of direction and joining, which cannot be seen.
            '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}' => {}
            other if other.is_whitespace() || other.is_control() => plain.push(' '),
            other => plain.push(other),
        }
    }
    plain
}
