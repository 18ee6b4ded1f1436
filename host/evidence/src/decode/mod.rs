//! Turns bytes, as editors have saved them over the years, into UTF-8 with `\n` line ends.

mod ballot;
mod legacy;
mod utf32;

pub use ballot::{Ballot, Vote};

use crate::Error;
use encoding_rs::{Encoding, ISO_2022_JP, REPLACEMENT, UTF_8, UTF_16BE, UTF_16LE};

/// How much of a file decides whether it is text.
const SAMPLE: usize = 8192;
/// What DOS ends a file with, and what tapes and disks pad one with.
const END_MARKS: [char; 2] = ['\x1a', '\0'];

/// A text encoding that the user can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset(&'static Encoding);

/// By name: an `Encoding` hashes its address, which differs from run to run.
impl std::hash::Hash for Charset {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        self.0.name().hash(hasher);
    }
}

impl Charset {
    pub fn named(name: &str) -> Result<Self, Error> {
        let lower = name.trim().to_lowercase().replace('_', "-");
        let label = match lower.as_str() {
            "cp932" | "shiftjis" => "shift-jis",
            "cp936" => "gbk",
            "cp949" | "euckr" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            "utf16" | "utf16le" | "utf-16-le" => "utf-16le",
            "utf16be" | "utf-16-be" => "utf-16be",
            // UTF-32 is recognised whatever is said.
            "utf-8-sig" | "utf-32" | "utf-32le" | "utf-32be" | "utf32" => "utf-8",
            label => label,
        };
        let known = Encoding::for_label(label.as_bytes()).filter(|&encoding| encoding != REPLACEMENT);
        known.map(Self).ok_or_else(|| {
            Error::Rule(format!(
                "there is no encoding `{name}`; some are utf-8, utf-16le, utf-16be, windows-1252, shift_jis, gbk and euc-kr"
            ))
        })
    }
}

/// What the user has said of a file's encoding. A byte-order mark says more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EncodingHint {
    Guess,
    UnlessUtf8(Charset),
    Always(Charset),
}

/// A file's text as UTF-8, and the encoding that it was read in.
#[derive(Debug)]
pub struct Decoded {
    pub text: String,
    pub encoding: &'static str,
    /// Nothing in the file, and nobody, said which legacy encoding it is in.
    pub is_guess: bool,
    /// Some bytes had no meaning in the encoding, and became U+FFFD.
    pub lossy: bool,
    pub vote: Vote,
}

/// Turns bytes into text. It gives `None` when they are not text.
pub fn decode(bytes: &[u8], hint: EncodingHint) -> Option<Decoded> {
    if let Some(utf32::Utf32 { text, encoding, lossy }) = utf32::decode(bytes) {
        return Some(Decoded { text: plain_line_ends(text), encoding, is_guess: false, lossy, vote: Vote::default() });
    }
    // A stray FF FE can open a binary too.
    let marked = Encoding::for_bom(bytes).filter(|&(encoding, mark)| reads_as_text(encoding, &bytes[mark..]));
    let (encoding, is_guess) = match marked {
        Some((encoding, _)) => (encoding, false),
        None => choose(bytes, hint)?,
    };
    let (text, lossy) = encoding.decode_without_bom_handling(&bytes[marked.map_or(0, |(_, mark)| mark)..]);
    let fitting = if is_guess { legacy::fitting(bytes, encoding) } else { Vec::new() };
    let vote = Vote::new(bytes, encoding, &fitting);
    Some(Decoded { text: plain_line_ends(text.into_owned()), encoding: encoding.name(), is_guess, lossy, vote })
}

/// Also returns whether it is a guess among the legacy encodings.
fn choose(bytes: &[u8], hint: EncodingHint) -> Option<(&'static Encoding, bool)> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let wide = unmarked_utf16(sample);
    let is_utf8 = str::from_utf8(bytes).is_ok();
    let stated = match hint {
        EncodingHint::Always(Charset(encoding)) => Some(encoding),
        EncodingHint::UnlessUtf8(Charset(encoding)) if encoding == ISO_2022_JP => {
            sample.contains(&0x1b).then_some(encoding)
        }
        EncodingHint::UnlessUtf8(Charset(encoding)) if !is_utf8 || !is_text(sample) => Some(encoding),
        _ => None,
    };
    let said = stated
        .filter(|&encoding| (wide.is_none() || !encoding.is_ascii_compatible()) && reads_as_text(encoding, bytes));
    match said.or(wide) {
        Some(encoding) => Some((encoding, false)),
        None if !is_text(sample) => None,
        None if is_iso_2022_jp(bytes) => Some((ISO_2022_JP, false)),
        None if is_utf8 || mostly_utf8(bytes) => Some((UTF_8, false)),
        None => {
            Some(legacy::declared(bytes).map_or_else(|| (legacy::guess(bytes), true), |declared| (declared, false)))
        }
    }
}

/// It is all ASCII, so it passes for UTF-8. Only the sequences that switch to kanji or kana give it away.
fn is_iso_2022_jp(bytes: &[u8]) -> bool {
    let switches = |at: usize| matches!(bytes.get(at + 1..at + 3), Some(b"$B" | b"$@" | b"(I"));
    let is_mostly_valid = || {
        let text = ISO_2022_JP.decode_without_bom_handling(bytes).0;
        let invalid = text.matches(char::REPLACEMENT_CHARACTER).count();
        invalid * 4 < text.chars().filter(|character| !character.is_ascii()).count()
    };
    memchr::memchr_iter(0x1b, bytes).any(switches) && bytes.is_ascii() && is_mostly_valid()
}

fn reads_as_text(encoding: &'static Encoding, bytes: &[u8]) -> bool {
    is_text(encoding.decode_without_bom_handling(&bytes[..bytes.len().min(SAMPLE)]).0.as_bytes())
}

/// A stray NUL, or one run of them, does not make source code binary; more than one in 100 bytes do.
fn is_text(sample: &[u8]) -> bool {
    let is_control = |byte: &u8| matches!(byte, 0..=6 | 14..=25 | 28..=31);
    let Some(first) = sample.iter().position(is_control) else { return true };
    let runs = sample.chunk_by(|a, b| is_control(a) == is_control(b)).filter(|run| is_control(&run[0])).count();
    let legible = sample.iter().filter(|byte| matches!(byte, b' '..=b'~')).count();
    let comes_late = first >= 16 && sample.contains(&b'\n');
    runs <= usize::from(comes_late) + legible / 100
}

/// Source code is much ASCII, so in UTF-16 many of every other byte are zero, and few of the rest.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let pairs = sample.as_chunks::<2>().0;
    let share = |high: usize| {
        let is_ascii = |pair: &&[u8; 2]| pair[high] == 0 && matches!(pair[1 - high], 9..=13 | 32..=126);
        pairs.iter().filter(is_ascii).count() * 100 / pairs.len().max(1)
    };
    let fits =
        |&(high, encoding): &(usize, _)| share(high) >= 15 + 10 * share(1 - high) && reads_as_text(encoding, sample);
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(fits).map(|(_, encoding)| encoding)
}

/// UTF-8 with stray bytes, as opposed to a legacy encoding that now and then looks like UTF-8. There, a whole run of
/// bytes over 127 is seldom valid.
fn mostly_utf8(bytes: &[u8]) -> bool {
    let mut characters = 0;
    let mut strays = 0;
    let mut sound = 0;
    let mut unsound = 0;
    for run in bytes.split(u8::is_ascii).filter(|run| !run.is_empty()) {
        *if str::from_utf8(run).is_ok() { &mut sound } else { &mut unsound } += run.len();
        for chunk in run.utf8_chunks() {
            characters += chunk.valid().chars().count();
            strays += chunk.invalid().len();
        }
    }
    characters >= 2 * strays || sound * 2 >= unsound
}

pub fn plain_line_ends(mut text: String) -> String {
    let tail = text.trim_end_matches(['\x1a', '\0', '\r', '\n']).len();
    text.truncate(text[tail..].find(END_MARKS).map_or(text.len(), |mark| tail + mark));
    match memchr::memchr(b'\r', text.as_bytes()) {
        Some(_) => text.replace("\r\n", "\n").replace('\r', "\n"),
        None => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "// Größe des Puffers für die Übertragung\nint size(void) { return 4; }\n";

    fn text(bytes: impl Into<Vec<u8>>) -> Option<String> {
        decode(&bytes.into(), EncodingHint::Guess).map(|decoded| decoded.text)
    }

    #[test]
    fn every_way_of_saving_reads_as_the_clean_text() {
        let wide = |order: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
        let marked = format!("\u{feff}{CLEAN}");
        let widest = |order: fn(u32) -> [u8; 4], text: &str| text.chars().flat_map(|it| order(it.into())).collect();
        let saved = [
            widest(u32::to_le_bytes, &marked),
            widest(u32::to_be_bytes, &marked),
            widest(u32::to_le_bytes, CLEAN),
            widest(u32::to_be_bytes, CLEAN),
            marked.clone().into_bytes(),
            wide(u16::to_le_bytes, &marked),
            wide(u16::to_be_bytes, &marked),
            wide(u16::to_le_bytes, CLEAN),
            wide(u16::to_be_bytes, CLEAN),
            encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned(),
            CLEAN.replace('\n', "\r\n").into_bytes(),
            CLEAN.replace('\n', "\r").into_bytes(),
            format!("{CLEAN}\x1a\r\n").into_bytes(),
            format!("{CLEAN}{}", "\0".repeat(400)).into_bytes(),
        ];
        for bytes in saved {
            assert_eq!(text(bytes.clone()).as_deref(), Some(CLEAN), "{bytes:?}");
        }
    }

    #[test]
    fn a_few_words_tell_a_legacy_encoding() {
        use encoding_rs::{EUC_KR, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
        let comments = [
            (SHIFT_JIS, "バッファの大きさを返します。|初期化|設定を読み込む|表示|エラー処理"),
            (GBK, "计算校验和|初始化|读取配置文件|中文注释|返回缓冲区大小|数据处理|错误"),
            (EUC_KR, "버퍼 크기를 반환합니다|초기화|설정 파일 읽기|한글 주석|오류 처리|체크섬 계산"),
            (WINDOWS_1252, "café|Größe|naïve résumé|© 1998 José Muñoz|5 µs ± 2°|“quoted” – it’s|Åse Ørsted"),
            (ISO_2022_JP, "バッファの大きさを返します。|表示"),
            (WINDOWS_1251, "размер буфера|Чтение настроек"),
        ];
        let mut misread = Vec::new();
        for (encoding, comments) in comments {
            for comment in comments.split('|') {
                let clean = format!("/* {comment} */\nint size(void) {{ return 4; }}\n");
                let read = decode(&encoding.encode(&clean).0, EncodingHint::Guess).unwrap();
                misread.extend((read.text != clean).then(|| format!("{comment} as {}", read.encoding)));
            }
        }
        assert_eq!(misread, [""; 0]);
    }

    #[test]
    fn what_is_said_beats_a_guess() {
        let read = |bytes: &[u8], hint| decode(bytes, hint).unwrap().text;
        let greek = Charset::named("ISO-8859-7").unwrap();
        assert_eq!(read(b"# -*- coding: koi8-r -*-\n\xd1", EncodingHint::Guess), "# -*- coding: koi8-r -*-\nя");
        assert_eq!(read(b"a \xe1", EncodingHint::UnlessUtf8(greek)), "a α");
        assert_eq!(
            [EncodingHint::UnlessUtf8(greek), EncodingHint::Always(greek)].map(|hint| read("é".as_bytes(), hint)),
            ["é", "Γ©"]
        );
        assert_eq!(read(b"caf\xc3\xa9 \xff\xfe", EncodingHint::Guess), "café \u{fffd}\u{fffd}");
    }

    #[test]
    fn a_stray_nul_is_text_and_an_executable_is_not() {
        assert!(text(format!("{CLEAN}\0")).is_some());
        assert!(text(*b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0\x3e\0").is_none());
    }
}
