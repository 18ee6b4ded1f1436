//! An accented letter can be spelt as one character, or as a letter and a mark. Text is kept and searched in the first
//! form, so that each matches the other.

use std::borrow::Cow;
use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// Unicode's form NFC, except that no character is merely swapped for another: a variant of a kanji stays as it is.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        return text.into();
    }
    let mut result = String::with_capacity(text.len());
    let mut start = 0;
    for (at, swapped) in text.match_indices(would_be_swapped) {
        result.extend(text[start..at].nfc());
        result.push_str(swapped);
        start = at + swapped.len();
    }
    result.extend(text[start..].nfc());
    result.into()
}

fn would_be_swapped(character: char) -> bool {
    let is_changed = !character.is_ascii() && is_nfc_quick([character].into_iter()) == IsNormalized::No;
    is_changed && canonical_combining_class(character) == 0 && character.nfd().count() == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_join_their_letters_and_nothing_else_changes() {
        assert_eq!(composed("cafe\u{301} \u{304b}\u{3099} \u{1112}\u{1161}\u{11ab}"), "café が 한");
        assert_eq!(composed("\u{212a} \u{fa10} ﬁ e\u{301}"), "\u{212a} \u{fa10} ﬁ é");
    }
}
