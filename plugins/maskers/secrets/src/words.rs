//! Finds the user's words in any case. `Acme Corp` also finds `acme_corp`, `acme-corp` and `AcmeCorp`.

use std::collections::BTreeMap;
use std::ops::Range;

const ROOT: usize = 0;

/// A trie, so that the length of the list does not slow the search.
#[derive(Default)]
pub struct Words<'a> {
    edges: BTreeMap<(usize, char), usize>,
    ends: BTreeMap<usize, &'a str>,
}

impl<'a> Words<'a> {
    pub fn new(phrases: impl Iterator<Item = &'a str>) -> Self {
        let mut this = Self::default();
        for phrase in phrases {
            let words: Vec<_> = phrase.split(separates).filter(|word| !word.is_empty()).collect();
            for spelling in [words.join(" "), words.concat()] {
                let end = spelling.chars().flat_map(folded).fold(ROOT, |node, character| {
                    let new = this.edges.len() + 1;
                    *this.edges.entry((node, character)).or_insert(new)
                });
                this.ends.entry(end).or_insert(phrase);
            }
        }
        this
    }

    /// Every place, with the word as it was listed. Places may overlap.
    pub fn find(&self, text: &str) -> Vec<(Range<usize>, &'a str)> {
        text.char_indices().filter_map(|(start, _)| self.longest_at(text, start)).collect()
    }

    fn longest_at(&self, text: &str, start: usize) -> Option<(Range<usize>, &'a str)> {
        let mut node = ROOT;
        let mut rest = &text[start..];
        let mut longest = None;
        while let Some(character) = rest.chars().next() {
            let letter = if separates(character) { ' ' } else { character };
            let Some(next) = folded(letter).try_fold(node, |node, c| self.edges.get(&(node, c)).copied()) else {
                break;
            };
            node = next;
            rest = if letter == ' ' { after_separator(rest) } else { &rest[character.len_utf8()..] };
            if let Some(&word) = self.ends.get(&node) {
                longest = Some((start..text.len() - rest.len(), word));
            }
        }
        longest
    }
}

/// A phrase may go on in the next line of a comment.
fn after_separator(text: &str) -> &str {
    let rest = text.trim_start_matches(separates);
    let wrapped = text[..text.len() - rest.len()].contains('\n');
    if wrapped { rest.trim_start_matches(['/', '#', '*', ' ', '\t']) } else { rest }
}

/// By way of upper case, so that `ß` meets `SS`.
fn folded(character: char) -> impl Iterator<Item = char> {
    character.to_uppercase().flat_map(char::to_lowercase)
}

fn separates(character: char) -> bool {
    character.is_whitespace() || matches!(character, '_' | '-')
}
