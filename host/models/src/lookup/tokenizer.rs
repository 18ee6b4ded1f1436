//! Splits single words into a static model's tokens. Whole texts never come here, so none of a
//! tokenizer's rules for spaces and punctuation are needed.

use super::compile::{SCHEME, Scheme, compile, merge_key};
use inquest_syntax::hex;
use sha2::{Digest, Sha256};
use std::io::Write;
use std::path::Path;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const LONGEST_WORD: usize = 100;

/// Splits a word into a static model's tokens.
pub struct Tokenizer {
    map: fst::Map<Vec<u8>>,
    scheme: Scheme,
}

impl Tokenizer {
    pub fn open(path: &Path, cache: &Path) -> Result<Self, String> {
        let metadata = path.metadata().map_err(|error| error.to_string())?;
        let stamp = format!("1 {:?} {} {:?}", std::path::absolute(path).ok(), metadata.len(), metadata.modified().ok());
        let cached = cache.join(format!("{}.tokenizer", hex(&Sha256::digest(stamp)[..12])));
        if let Some(tokenizer) = std::fs::read(&cached).ok().and_then(Self::from_compiled) {
            return Ok(tokenizer);
        }
        let compiled = compile(&std::fs::read(path).map_err(|error| error.to_string())?)?;
        // Without a cache the next run is slower, and no more.
        let _ = std::fs::create_dir_all(cache)
            .and_then(|()| inquest_system::replace_file(&cached, |out| out.write_all(&compiled)));
        Self::from_compiled(compiled).ok_or_else(|| "it cannot be compiled".into())
    }

    fn from_compiled(bytes: Vec<u8>) -> Option<Self> {
        let map = fst::Map::new(bytes).ok().filter(|map| map.as_fst().verify().is_ok())?;
        Some(Self { scheme: *Scheme::ALL.get(map.get(SCHEME)? as usize)?, map })
    }

    /// The tokens of a word. Characters that the model does not know are left out.
    pub fn tokens(&self, word: &str) -> Vec<u32> {
        let word = &word[..word.floor_char_boundary(LONGEST_WORD)];
        match self.scheme {
            Scheme::WordPiece => self.longest_first(&word.nfd().filter(|&c| !is_combining_mark(c)).collect::<String>()),
            Scheme::Pairs => self.merge(format!("▁{word}").chars()),
            Scheme::BytePairs => self.merge(format!(" {word}").bytes().map(printable)),
            Scheme::Unigram => self.likeliest(&format!("▁{word}")),
        }
    }

    fn token(&self, piece: &str) -> Option<u32> {
        self.map.get(piece).map(|entry| entry as u32)
    }

    fn longest_first(&self, word: &str) -> Vec<u32> {
        let mut tokens = Vec::new();
        let mut start = 0;
        while start < word.len() {
            let mark = if start == 0 { "" } else { "##" };
            let mut ends = (start + 1..=word.len()).rev().filter(|&end| word.is_char_boundary(end));
            let Some((token, end)) =
                ends.find_map(|end| Some((self.token(&format!("{mark}{}", &word[start..end]))?, end)))
            else {
                return Vec::new();
            };
            tokens.push(token);
            start = end;
        }
        tokens
    }

    fn merge(&self, characters: impl Iterator<Item = char>) -> Vec<u32> {
        let mut tokens: Vec<u32> =
            characters.filter_map(|character| self.token(character.encode_utf8(&mut [0; 4]))).collect();
        let merged = |pair: &[u32]| self.map.get(merge_key(pair[0], pair[1]));
        let mut merges: Vec<Option<u64>> = tokens.windows(2).map(merged).collect();
        // The rank is an entry's high half, so the least entry is the first merge.
        while let Some((entry, at)) = merges.iter().enumerate().filter_map(|(at, entry)| Some(((*entry)?, at))).min() {
            tokens.splice(at..at + 2, [entry as u32]);
            merges.remove(at);
            for beside in at.saturating_sub(1)..(at + 1).min(merges.len()) {
                merges[beside] = merged(&tokens[beside..]);
            }
        }
        tokens
    }

    fn likeliest(&self, word: &str) -> Vec<u32> {
        const UNKNOWN: f32 = -100.0;
        let edges: Vec<usize> = word.char_indices().map(|(at, _)| at).chain([word.len()]).collect();
        let mut best: Vec<(f32, Vec<u32>)> = vec![(0.0, Vec::new())];
        for end in 1..edges.len() {
            let mut chosen = (best[end - 1].0 + UNKNOWN, best[end - 1].1.clone());
            for (start, (score, tokens)) in best.iter().enumerate() {
                if let Some(entry) = self.map.get(&word[edges[start]..edges[end]]) {
                    let score = score + f32::from_bits((entry >> 32) as u32);
                    if score > chosen.0 {
                        chosen = (score, [tokens, &[entry as u32][..]].concat());
                    }
                }
            }
            best.push(chosen);
        }
        best.pop().map(|(_, tokens)| tokens).unwrap_or_default()
    }
}

/// Byte-level vocabularies move the bytes that do not print to U+0100 and up, in order.
fn printable(byte: u8) -> char {
    let prints = |byte: &u8| matches!(byte, b'!'..=b'~' | 0xa1..=0xac | 0xae..);
    let moved = || char::from_u32(256 + (0..byte).filter(|byte| !prints(byte)).count() as u32);
    if prints(&byte) { char::from(byte) } else { moved().unwrap_or_default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tokens(json: &str, word: &str) -> Vec<u32> {
        Tokenizer::from_compiled(compile(json.as_bytes()).unwrap()).unwrap().tokens(word)
    }

    #[test]
    fn word_pieces_are_taken_longest_first() {
        let json = r###"{"model": {"vocab": {"c": 0, "cafe": 1, "##s": 2, "##teria": 3, "##t": 4}}}"###;
        assert_eq!([tokens(json, "caféterias"), tokens(json, "cafex")], [vec![1, 3, 2], vec![]]);
    }

    #[test]
    fn pairs_merge_by_rank_and_not_by_position() {
        let json = r#"{"model": {"vocab": {"▁": 0, "a": 1, "b": 2, "▁a": 3, "ab": 4, "abab": 5}, "merges": ["a b", "▁ a", "ab ab"]}}"#;
        assert_eq!([tokens(json, "abab"), tokens(json, "aab")], [vec![0, 5], vec![3, 4]]);
        let bytes = r#"{"pre_tokenizer": {"type": "ByteLevel"}, "model": {"vocab": {"Ġ": 0, "a": 1, "Ġa": 2}, "merges": [["Ġ", "a"]]}}"#;
        assert_eq!(tokens(bytes, "aa"), [2, 1]);
    }

    #[test]
    fn a_unigram_model_takes_the_likeliest_split() {
        let json = r#"{"model": {"vocab": [["▁ab", -1], ["c", -9], ["▁a", -2], ["bc", -2]]}}"#;
        assert_eq!([tokens(json, "abc"), tokens(json, "ab?")], [vec![2, 3], vec![0]]);
    }
}
