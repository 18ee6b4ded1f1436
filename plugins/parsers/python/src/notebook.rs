//! The code cells of a Jupyter notebook, read from the JSON in place.

use inquest_outline::Findings;
use inquest_outline::excerpt::{Excerpt, prose, skip, span};
use inquest_plugin::text::TokenClass;

/// The format's own words, which tell nothing about a notebook.
const KEYS: &[&str] = &[
    "cells",
    "cell_type",
    "source",
    "input",
    "metadata",
    "outputs",
    "execution_count",
    "id",
    "nbformat",
    "nbformat_minor",
    "worksheets",
];
/// Cell magics whose cell is Python all the same.
const PYTHON_MAGICS: &[&str] = &["time", "timeit", "capture", "prun", "debug", "python", "python3"];

/// An object or array that is open.
#[derive(Default)]
struct Level<'a> {
    /// The key whose value is being read; empty in an array.
    key: &'a str,
    is_code: bool,
    /// The insides of the strings of a cell's source. The cell's type may come after them.
    source: Vec<(usize, usize)>,
}

pub(crate) fn read(text: &str, found: &mut Findings) -> Excerpt {
    let mut code = Excerpt::default();
    let mut levels = Vec::<Level>::new();
    let mut at = 0;
    if !text.trim_start_matches('\u{feff}').trim_start().starts_with('{') {
        found.outline.problems.push(span(0, text.len()));
    }
    while let Some(&byte) = text.as_bytes().get(at) {
        at += 1;
        match byte {
            b'{' | b'[' => levels.push(Level::default()),
            b'}' | b']' => {
                if let Some(level) = levels.pop() {
                    cell(text, &level, &mut code, found);
                }
            }
            b'"' => {
                let end = string_end(text, at);
                string(text, at, end, &mut levels, found);
                at = end + 1;
            }
            _ => {}
        }
    }
    if !levels.is_empty() {
        found.outline.problems.push(span(text.len(), text.len()));
        for level in &levels {
            cell(text, level, &mut code, found);
        }
    }
    code
}

fn string_end(text: &str, mut at: usize) -> usize {
    loop {
        at = skip(text, at, |byte| !matches!(byte, b'"' | b'\\' | b'\n'));
        if text.as_bytes().get(at) != Some(&b'\\') {
            return at;
        }
        at += 2;
    }
}

fn string<'a>(text: &'a str, start: usize, end: usize, levels: &mut [Level<'a>], found: &mut Findings) {
    let content = &text[start..end];
    let is_key = text.as_bytes().get(skip(text, end + 1, |byte| byte.is_ascii_whitespace())) == Some(&b':');
    match levels {
        [.., level] if is_key => {
            level.key = content;
            found
                .token(span(start, end), if KEYS.contains(&content) { TokenClass::Keyword } else { TokenClass::Field });
        }
        [.., cell @ Level { key: "cell_type", .. }] => {
            cell.is_code = content == "code";
            found.token(span(start, end), TokenClass::Keyword);
        }
        // Before version 4, code is `input`.
        [.., cell @ Level { key: "source" | "input", .. }]
        | [.., cell @ Level { key: "source" | "input", .. }, Level { key: "", .. }] => cell.source.push((start, end)),
        [_, Level { key: "kernelspec", .. }, Level { key: "language", .. }] => {
            // Cells in another language may pass for Python, and their functions would go unseen.
            if !content.is_empty() && !content.to_ascii_lowercase().starts_with("python") {
                found.outline.problems.push(span(0, text.len()));
            }
            found.token(span(start, end), TokenClass::Keyword);
        }
        _ => prose(text, start, end, found),
    }
}

fn cell(text: &str, cell: &Level, code: &mut Excerpt, found: &mut Findings) {
    let first = cell.source.first().map_or("", |&(start, end)| &text[start..end]);
    let magic = first.strip_prefix("%%").and_then(|rest| rest.split([' ', '\\']).next());
    if !cell.is_code || magic.is_some_and(|magic| !PYTHON_MAGICS.contains(&magic)) {
        for &(start, end) in &cell.source {
            prose(text, start, end, found);
        }
        return;
    }
    let from = code.bytes().len();
    for &(start, end) in &cell.source {
        unescape(text, start, end, code, found);
    }
    if let Some(&(_, end)) = cell.source.last() {
        code.put("\n", end, end);
    }
    hide_magics(text, code, from, found);
}

fn unescape(text: &str, mut at: usize, end: usize, code: &mut Excerpt, found: &mut Findings) {
    while at < end {
        let escape = skip(&text[..end], at, |byte| byte != b'\\');
        code.copy(text, at, escape);
        let Some(letter) = text[escape..end].chars().nth(1) else { return };
        let digits = text[..end].get(escape + 2..escape + 6).filter(|_| letter == 'u');
        let value = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        let character = match (letter, value) {
            // Half of a surrogate pair is in a string or a comment, where any letter will do.
            (_, Some(value)) => char::from_u32(value).unwrap_or('x'),
            ('n', _) => '\n',
            ('t', _) => '\t',
            ('r' | 'b' | 'f', _) => ' ',
            _ => letter,
        };
        at = escape + if value.is_some() { 6 } else { 1 + letter.len_utf8() };
        code.put(character.encode_utf8(&mut [0; 4]), escape, at);
        if character.is_whitespace() {
            // Its letter is no name.
            found.token(span(escape, at), TokenClass::Keyword);
        }
    }
}

/// Leaves a bare `0` for each `%magic`, `!command` and `name?`, which may be all that a block holds.
fn hide_magics(text: &str, code: &mut Excerpt, mut at: usize, found: &mut Findings) {
    let mut lexer = Nesting::default();
    let mut is_continued = false;
    while at < code.bytes().len() {
        let length = code.bytes()[at..].iter().position(|&byte| byte == b'\n').unwrap_or(code.bytes().len() - at);
        let line = &code.bytes()[at..at + length];
        let magic = if is_continued { Some(0) } else { magic_start(line).filter(|_| lexer.is_outside()) };
        is_continued = magic.is_some() && line.ends_with(b"\\");
        match magic.map(|start| at + start).filter(|&start| start < at + length) {
            Some(start) => {
                let hidden = code.original(start as u32, (at + length) as u32);
                prose(text, hidden.start as usize, hidden.end as usize, found);
                let is_first = start > at || !code.bytes()[start].is_ascii_whitespace();
                code.bytes_mut()[start..at + length].fill(b' ');
                code.bytes_mut()[start] = if is_first { b'0' } else { b' ' };
                code.detach(start);
            }
            None => lexer.read(line),
        }
        at += length + 1;
    }
}

fn magic_start(line: &[u8]) -> Option<usize> {
    let indent = line.len() - line.trim_ascii_start().len();
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"_., ".contains(byte);
    let other = indent + line[indent..].iter().position(|byte| !is_plain(byte))?;
    match &line[other..] {
        [b'%' | b'!', ..] if other == indent => Some(indent),
        [b'?', ..] => Some(indent),
        // `files = !ls`
        [b'=', rest @ ..] if matches!(rest.trim_ascii_start(), [b'%' | b'!', ..]) => {
            Some(line.len() - rest.trim_ascii_start().len())
        }
        _ => None,
    }
}

/// Whether a line starts a statement; one that does not may well start with `%` or `!=`.
#[derive(Default)]
struct Nesting {
    brackets: usize,
    quote: &'static [u8],
    joined: bool,
}

impl Nesting {
    fn is_outside(&self) -> bool {
        self.brackets == 0 && self.quote.is_empty() && !self.joined
    }

    fn read(&mut self, mut line: &[u8]) {
        const QUOTES: [&[u8]; 4] = [b"\"\"\"", b"'''", b"\"", b"'"];
        self.joined = line.ends_with(b"\\");
        while let Some(&byte) = line.first() {
            let mut step = 1;
            if byte == b'\\' {
                step = 2;
            } else if !self.quote.is_empty() {
                if line.starts_with(self.quote) {
                    step = std::mem::take(&mut self.quote).len();
                }
            } else if let Some(quote) = QUOTES.into_iter().find(|quote| line.starts_with(quote)) {
                self.quote = quote;
                step = quote.len();
            } else if byte == b'#' {
                break;
            } else {
                self.brackets += usize::from(b"([{".contains(&byte));
                self.brackets = self.brackets.saturating_sub(usize::from(b")]}".contains(&byte)));
            }
            line = line.get(step..).unwrap_or_default();
        }
        if self.quote.len() == 1 && !self.joined {
            self.quote = b"";
        }
    }
}
