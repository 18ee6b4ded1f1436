//! Which of the encodings from before Unicode a text is in.

use crate::Charset;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1252};

/// How far into a file it may name its encoding.
const HEADER: usize = 512;
/// With more bytes over 127 than this, the detector's statistics are sound.
const FEW_BYTES: usize = 80;
/// A guess needs no more text than this.
const ENOUGH: usize = 1 << 20;
/// Of Hangul's 27 final consonants, by number, those that end all but a few common syllables.
const USUAL_FINALS: [u32; 10] = [0, 1, 4, 8, 16, 17, 18, 19, 20, 21];

/// The encoding that a file declares, where its text bears that out: `# coding: gbk`, `<?xml encoding="gbk"?>` or
/// `<meta charset=gbk>`.
pub fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let header = String::from_utf8_lossy(&bytes[..bytes.len().min(HEADER)]).to_lowercase();
    let after = ["coding:", "coding=", "charset="].into_iter().find_map(|sign| header.split_once(sign))?.1;
    let name =
        after.trim_start_matches([' ', '"', '\'']).split(|c: char| !c.is_alphanumeric() && !"-_".contains(c)).next()?;
    let encoding = Charset::named(name).ok()?.0;
    (encoding != UTF_8 && encoding.is_ascii_compatible() && !encoding.decode_without_bom_handling(bytes).1)
        .then_some(encoding)
}

/// Whether some bytes and their reading are ordinary text in one script.
type LooksRight = fn(&[u8], &str) -> bool;

pub fn guess(bytes: &[u8]) -> &'static Encoding {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(ENOUGH).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < ENOUGH);
    let detected = detector.guess(None, Utf8Detection::Deny);
    if sample.iter().filter(|byte| !byte.is_ascii()).count() > FEW_BYTES {
        return detected;
    }
    // Source code often has only a comment or two to go by. Then the commonest encodings come first, wherever they give
    // ordinary text.
    let tests: [(_, LooksRight); 4] =
        [(WINDOWS_1252, is_western), (SHIFT_JIS, is_japanese), (EUC_KR, is_korean), (GBK, is_chinese)];
    let fitting = tests.into_iter().filter(|(encoding, test)| {
        let (text, is_lossy) = encoding.decode_without_bom_handling(&sample);
        !is_lossy && test(&sample, &text)
    });
    let fitting: Vec<_> = fitting.map(|(encoding, _)| encoding).collect();
    let is_foreign_alphabet = detected.is_single_byte() && is_cased(&detected.decode_without_bom_handling(&sample).0);
    if fitting.contains(&detected) || (is_foreign_alphabet && !fitting.contains(&WINDOWS_1252)) {
        return detected;
    }
    fitting.first().copied().unwrap_or(detected)
}

/// Accents stand among ASCII letters, no sign stands inside a word, and none is of those that nobody types.
fn is_western(bytes: &[u8], text: &str) -> bool {
    let characters: Vec<char> = text.chars().collect();
    let splits_a_word = |three: &[char]| {
        let is_sign = !three[1].is_ascii() && !three[1].is_alphabetic() && !"’–—·\u{a0}\u{ad}".contains(three[1]);
        is_sign && three[0].is_alphabetic() && three[2].is_alphabetic()
    };
    bytes.split(u8::is_ascii).all(|run| run.len() <= 2)
        && !text.contains(|c: char| !c.is_ascii() && (c.is_control() || "ƒ‚†‡ˆ‰˜¤¦¨¯¸".contains(c)))
        && !characters.windows(3).any(splits_a_word)
}

/// Its words are letters that have cases, with no capital after a small one.
fn is_cased(text: &str) -> bool {
    let characters: Vec<char> = text.chars().collect();
    let is_odd = |two: &[char]| !two[1].is_ascii() && two[0].is_lowercase() && two[1].is_uppercase();
    let foreign = || characters.iter().filter(|c| !c.is_ascii());
    foreign().all(|c| c.is_lowercase() || c.is_uppercase())
        && foreign().filter(|c| c.is_lowercase()).count() * 2 > foreign().count()
        && !characters.windows(2).any(is_odd)
}

/// The first byte of each character of two bytes.
fn leads(bytes: &[u8]) -> impl Iterator<Item = (u8, u8)> {
    let mut bytes = bytes.iter().copied();
    std::iter::from_fn(move || Some((bytes.find(|byte| !byte.is_ascii())?, bytes.next()?)))
}

/// Kana, and kanji of the first level.
fn is_japanese(bytes: &[u8], _: &str) -> bool {
    leads(bytes).all(|(lead, _)| matches!(lead, 0x81..=0x83 | 0x88..=0x98))
}

/// Signs, and characters of GB 2312's first level.
fn is_chinese(bytes: &[u8], _: &str) -> bool {
    leads(bytes).all(|(lead, trail)| matches!(lead, 0xa1..=0xa3 | 0xb0..=0xd7) && trail >= 0xa1)
}

/// Hangul without Hanja, nearly all with usual finals. Chinese, read as Korean, gives any syllable as often as another.
fn is_korean(bytes: &[u8], text: &str) -> bool {
    let syllables = || text.chars().filter_map(|c| (c as u32).checked_sub(0xac00)).filter(|&number| number < 11_172);
    let unusual = syllables().filter(|number| !USUAL_FINALS.contains(&(number % 28))).count();
    leads(bytes).all(|(lead, trail)| matches!(lead, 0xa1..=0xa3 | 0xb0..=0xc8) && trail >= 0xa1)
        && unusual * 5 <= syllables().count()
}
