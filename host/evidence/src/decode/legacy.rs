//! Which of the encodings from before Unicode a text is in.

use crate::Charset;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1251, WINDOWS_1252};

/// How far into a file it may name its encoding.
const HEADER: usize = 512;
/// With more bytes over 127 than this, the detector's statistics are sound.
const FEW_BYTES: usize = 80;
/// Chinese is hardly ever good Korean for this many bytes.
const SURELY_KOREAN: usize = 20;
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

/// The commonest come first.
static TESTS: [(&Encoding, LooksRight); 7] = [
    (WINDOWS_1252, is_western),
    (SHIFT_JIS, is_japanese),
    (EUC_KR, is_korean),
    (GBK, is_chinese),
    (BIG5, is_traditional_chinese),
    (EUC_JP, is_unix_japanese),
    (WINDOWS_1251, |_, text| is_cased(text)),
];
/// So many of them are common enough to overrule the detector.
const COMMON: usize = 4;

/// The lines that are not ASCII.
fn sample_of(bytes: &[u8]) -> Vec<u8> {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    lines.flatten().copied().take(ENOUGH).collect()
}

fn high_bytes(sample: &[u8]) -> usize {
    sample.iter().filter(|byte| !byte.is_ascii()).count()
}

fn passing(tests: &[(&'static Encoding, LooksRight)], sample: &[u8]) -> Vec<&'static Encoding> {
    let passes = |(encoding, test): &&(&'static Encoding, LooksRight)| {
        let (text, is_lossy) = encoding.decode_without_bom_handling(sample);
        !is_lossy && test(sample, &text)
    };
    tests.iter().filter(passes).map(|(encoding, _)| *encoding).collect()
}

/// The encodings that a text could be in as well as in the one guessed. There are none if it says enough to be sure.
pub fn fitting(bytes: &[u8], guessed: &'static Encoding) -> Vec<&'static Encoding> {
    let sample = sample_of(bytes);
    if high_bytes(&sample) > FEW_BYTES {
        return Vec::new();
    }
    let ordinary = passing(&TESTS, &sample);
    if !ordinary.contains(&guessed) {
        // Not even the guess gives ordinary text, so any encoding of pairs of bytes will do in which it is valid.
        let is_in_pairs = sample.split(u8::is_ascii).any(|run| run.len() >= 2);
        let valid = [SHIFT_JIS, EUC_KR, GBK, BIG5, EUC_JP].map(|encoding| (encoding, (|_, _| true) as LooksRight));
        return if is_in_pairs { [ordinary, passing(&valid, &sample)].concat() } else { Vec::new() };
    }
    let accents_a_word = sample.windows(2).any(|two| two[0].is_ascii_alphabetic() && !two[1].is_ascii());
    let has_lone_bytes = sample.split(u8::is_ascii).all(|run| run.len() <= 1);
    let is_surely_western = guessed == WINDOWS_1252 && (accents_a_word || has_lone_bytes);
    let is_surely_korean = guessed == EUC_KR && high_bytes(&sample) >= SURELY_KOREAN;
    if is_surely_western || is_surely_korean { Vec::new() } else { ordinary }
}

pub fn guess(bytes: &[u8]) -> &'static Encoding {
    let sample = sample_of(bytes);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < ENOUGH);
    let detected = detector.guess(None, Utf8Detection::Deny);
    if high_bytes(&sample) > FEW_BYTES {
        return detected;
    }
    // Source code often has only a comment or two to go by. Then the commonest encodings come first, wherever they give
    // ordinary text.
    let fitting = passing(&TESTS[..COMMON], &sample);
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

/// Signs, and Big5's common characters.
fn is_traditional_chinese(bytes: &[u8], _: &str) -> bool {
    leads(bytes).all(|(lead, _)| matches!(lead, 0xa1..=0xc6))
}

/// Signs, kana, and kanji of the first level, as EUC-JP has them.
fn is_unix_japanese(bytes: &[u8], _: &str) -> bool {
    leads(bytes).all(|(lead, trail)| matches!(lead, 0xa1..=0xa5 | 0xb0..=0xcf) && trail >= 0xa1)
}

/// Hangul without Hanja, nearly all with usual finals. Chinese, read as Korean, gives any syllable as often as another.
fn is_korean(bytes: &[u8], text: &str) -> bool {
    let syllables = || text.chars().filter_map(|c| (c as u32).checked_sub(0xac00)).filter(|&number| number < 11_172);
    let unusual = syllables().filter(|number| !USUAL_FINALS.contains(&(number % 28))).count();
    leads(bytes).all(|(lead, trail)| matches!(lead, 0xa1..=0xa3 | 0xb0..=0xc8) && trail >= 0xa1)
        && unusual * 5 <= syllables().count()
}
