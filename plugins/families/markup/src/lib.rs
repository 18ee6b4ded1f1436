//! The attributes of a tag, as HTML, Vue and JSP write them.

use inquest_outline::excerpt::skip;

/// `name="value"`, and where the whole of it is in the text.
pub struct Attribute<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub start: usize,
    pub end: usize,
}

/// The attributes from `at` on, and the offset after the tag.
pub fn attributes(text: &str, mut at: usize) -> (Vec<Attribute<'_>>, usize) {
    let bytes = text.as_bytes();
    let mut found = Vec::new();
    let space = |from| skip(text, from, |byte| byte.is_ascii_whitespace());
    loop {
        let start = skip(text, at, |byte| byte.is_ascii_whitespace() || byte == b'/');
        if bytes.get(start).is_none_or(|&byte| byte == b'>') {
            return (found, text.len().min(start + 1));
        }
        at = skip(text, start, |byte| !byte.is_ascii_whitespace() && !b"=>/".contains(&byte));
        let name = &text[start..at];
        let mut value = "";
        if bytes.get(space(at)) == Some(&b'=') {
            let from = space(space(at) + 1);
            if let Some(&quote @ (b'"' | b'\'')) = bytes.get(from) {
                let close = skip(text, from + 1, |byte| byte != quote);
                value = &text[from + 1..close];
                at = text.len().min(close + 1);
            } else {
                at = skip(text, from, |byte| !byte.is_ascii_whitespace() && byte != b'>');
                value = &text[from..at];
            }
        }
        found.push(Attribute { name, value, start, end: at });
    }
}
