//! The legible runs of a binary file.

/// Chance makes many short runs, so the shortest must look like names.
const SHORTEST_NAME: usize = 4;
const SHORTEST_RUN: usize = 6;

/// Runs of UTF-8, and of Latin letters in UTF-16 either way round, one to a line in the order of the file.
pub fn strings(bytes: &[u8]) -> String {
    let mut text = String::new();
    let mut at = 0;
    while at < bytes.len() {
        let start = text.len();
        let wide = wide_run(bytes, at, &mut text);
        at += if keep(&mut text, start) {
            wide
        } else {
            let narrow = narrow_run(&bytes[at..], &mut text);
            keep(&mut text, start);
            narrow.max(1)
        };
    }
    text
}

fn is_printable(byte: u8) -> bool {
    matches!(byte, b'\t' | b' '..=b'~')
}

/// Ends the line that began at `start`, or takes it back.
fn keep(text: &mut String, start: usize) -> bool {
    let run = text[start..].trim();
    let is_name = || run.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let is_legible = run.len() >= SHORTEST_NAME && (run.chars().count() >= SHORTEST_RUN || is_name());
    if is_legible {
        text.push('\n');
    } else {
        text.truncate(start);
    }
    is_legible
}

fn narrow_run(bytes: &[u8], text: &mut String) -> usize {
    let mut at = 0;
    loop {
        let letter = match bytes.get(at) {
            Some(&byte) if is_printable(byte) => Some(char::from(byte)),
            Some(&lead @ 0xc2..=0xef) => {
                let encoded = bytes.get(at..at + 2 + usize::from(lead >= 0xe0));
                encoded.and_then(|it| str::from_utf8(it).ok()?.chars().next()).filter(|it| it.is_alphabetic())
            }
            _ => None,
        };
        let Some(letter) = letter else { return at };
        text.push(letter);
        at += letter.len_utf8();
    }
}

fn wide_run(bytes: &[u8], start: usize, text: &mut String) -> usize {
    let is_legible = |byte: u8| is_printable(byte) || (0xc0..0xff).contains(&byte);
    let mut at = start;
    while let Some(&[low, 0]) = bytes.get(at..at + 2)
        && is_legible(low)
    {
        text.push(char::from(low));
        at += 2;
    }
    // Big-endian text reads the same from its second byte, but for its last letter.
    let is_big_endian = at > start && start.checked_sub(1).is_some_and(|before| bytes[before] == 0);
    text.extend(bytes.get(at).filter(|&&last| is_big_endian && is_legible(last)).map(|&last| char::from(last)));
    at - start
}

#[cfg(test)]
mod tests {
    #[test]
    fn narrow_and_wide_runs_come_in_order() {
        let wide = |order: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
        let little = wide(u16::to_le_bytes, "Größe LE");
        let big = wide(u16::to_be_bytes, "wide BE");
        let bytes = [b"\x01init\x02a$%^\x03", &little[..], b"\x01\x01", &big, b"\x01", "clé: %s".as_bytes()].concat();
        assert_eq!(super::strings(&bytes), "init\nGröße LE\nwide BE\nclé: %s\n");
    }
}
