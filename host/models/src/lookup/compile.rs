//! Compiles a `tokenizer.json` into one finite-state map. Parsing that JSON takes longer than a whole query.

use serde_json::Value;
use std::collections::BTreeMap;

/// First bytes of the keys that are not pieces. No UTF-8 text holds them.
pub const SCHEME: [u8; 1] = [0xfe];
const MERGE: u8 = 0xff;

/// The way in which a tokenizer splits a word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scheme {
    /// Longest piece first, with `##` on those that continue a word.
    WordPiece,
    /// Pairs merged by rank, with `▁` for the space before a word.
    Pairs,
    /// The same over bytes, each spelt as a printable character.
    BytePairs,
    /// The likeliest split, with `▁` before a word.
    Unigram,
}

impl Scheme {
    pub const ALL: [Self; 4] = [Self::WordPiece, Self::Pairs, Self::BytePairs, Self::Unigram];
}

pub fn merge_key(left: u32, right: u32) -> Vec<u8> {
    [&[MERGE][..], &left.to_be_bytes(), &right.to_be_bytes()].concat()
}

/// A value is a token in its low half, and a merge's rank or a piece's score in its high half.
fn entry(token: u64, high: u32) -> u64 {
    u64::from(high) << 32 | token & 0xffff_ffff
}

pub fn compile(json: &[u8]) -> Result<Vec<u8>, String> {
    let document: Value = serde_json::from_slice(json).map_err(|error| format!("it is not valid JSON: {error}"))?;
    let model = &document["model"];
    let mut entries = BTreeMap::<Vec<u8>, u64>::new();
    let scheme = match (&model["vocab"], model["merges"].as_array()) {
        (Value::Array(pieces), _) => {
            let scored =
                (0..).zip(pieces).filter_map(|(token, piece)| Some((token, piece[0].as_str()?, piece[1].as_f64()?)));
            entries.extend(scored.map(|(token, piece, score)| (piece.into(), entry(token, (score as f32).to_bits()))));
            Scheme::Unigram
        }
        (Value::Object(pieces), merges) => {
            let token = |piece: &str| pieces.get(piece)?.as_u64();
            entries.extend(pieces.keys().filter_map(|piece| Some((piece.as_str().into(), entry(token(piece)?, 0)))));
            entries.extend((0..).zip(merges.into_iter().flatten()).filter_map(|(rank, merge)| {
                let (left, right) =
                    merge.as_str().map_or(merge[0].as_str().zip(merge[1].as_str()), |pair| pair.split_once(' '))?;
                Some((
                    merge_key(token(left)? as u32, token(right)? as u32),
                    entry(token(&format!("{left}{right}"))?, rank),
                ))
            }));
            match merges {
                None => Scheme::WordPiece,
                Some(_) if document["pre_tokenizer"].to_string().contains("ByteLevel") => Scheme::BytePairs,
                Some(_) => Scheme::Pairs,
            }
        }
        _ => return Err("it holds no WordPiece, BPE or Unigram vocabulary".into()),
    };
    entries.insert(SCHEME.into(), scheme as u64);
    fst::Map::from_iter(entries).map(|map| map.into_fst().into_inner()).map_err(|error| error.to_string())
}
