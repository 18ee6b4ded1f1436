//! Code that a grammar can read only once it is taken out of its file, or respelled. The grammar gets an [`Excerpt`],
//! each byte of which remembers where it came from, so that spans and lines are those of the file itself.

use crate::findings::Findings;
use crate::spans::slice;
use inquest_plugin::text::Span;

/// The code of a file, as the grammar gets to see it.
#[derive(Default)]
pub struct Excerpt {
    bytes: Vec<u8>,
    /// What each byte stands for in the file: a whole character, an escape, a word, or nothing.
    origins: Vec<Span>,
}

impl Excerpt {
    /// The code so far.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// For respelling in place.
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }

    /// Makes one byte of the code stand for nothing in the file.
    pub fn detach(&mut self, at: usize) {
        self.origins[at].end = self.origins[at].start;
    }

    /// The span of the file that a range of the code stands for.
    pub fn original(&self, start: u32, end: u32) -> Span {
        let before = |at: u32| at.checked_sub(1).and_then(|at| self.origins.get(at as usize)).map_or(0, |it| it.end);
        match self.origins.get(start as usize).filter(|_| start < end) {
            Some(first) => Span { start: first.start, end: before(end).max(first.start) },
            None => Span { start: before(start), end: before(start) },
        }
    }

    /// Adds that range of the file as it is.
    pub fn copy(&mut self, text: &str, start: usize, end: usize) {
        for (at, character) in text.get(start..end).unwrap_or("").char_indices() {
            self.put(character.encode_utf8(&mut [0; 4]), start + at, start + at + character.len_utf8());
        }
    }

    /// Adds code that stands for that range of the file, which may be empty.
    pub fn put(&mut self, code: &str, start: usize, end: usize) {
        self.bytes.extend(code.as_bytes());
        self.origins.resize(self.bytes.len(), span(start, end));
    }
}

/// The span between two offsets.
pub fn span(start: usize, end: usize) -> Span {
    Span { start: start as u32, end: end as u32 }
}

/// Records what is not code as a comment, so that masking hides it.
pub fn prose(text: &str, start: usize, end: usize, found: &mut Findings) {
    let rest = slice(text, start as u32, end as u32).trim_start();
    if !rest.is_empty() {
        found.comment(span(end - rest.len(), end - rest.len() + rest.trim_end().len()));
    }
}

/// Where `needle`, in either case, next starts; else the end of the text.
pub fn find(text: &str, from: usize, needle: &str) -> usize {
    let mut windows = text.as_bytes().get(from..).unwrap_or_default().windows(needle.len());
    windows.position(|it| it.eq_ignore_ascii_case(needle.as_bytes())).map_or(text.len(), |at| from + at)
}

/// Where the run of bytes that pass a test ends.
pub fn skip(text: &str, from: usize, test: impl Fn(u8) -> bool) -> usize {
    let from = from.min(text.len());
    from + text.as_bytes()[from..].iter().take_while(|&&byte| test(byte)).count()
}
