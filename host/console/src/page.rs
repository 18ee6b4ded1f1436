//! Text for a terminal. Whatever is put on a page stays text: escape sequences in evidence are shown, not obeyed.

use anstyle::{AnsiColor, Style};
use std::borrow::Cow;
use std::fmt::{Display, Write};
use std::ops::Range;

/// Of a longer line, only this many bytes around the first match are shown.
const LONGEST_LINE: usize = 240;
const WRAP: usize = 110;
const MATCHES_KEPT: usize = 20;

/// What a stretch of text is, which decides its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    Plain,
    Heading,
    Path,
    Number,
    Name,
    Match,
    Faint,
    Good,
    Caution,
    Bad,
    Comment,
    Literal,
    Keyword,
    Type,
}

impl Look {
    pub fn style(self) -> Style {
        match self {
            Self::Plain => Style::new(),
            Self::Heading | Self::Name => Style::new().bold(),
            Self::Path => AnsiColor::Magenta.on_default(),
            Self::Number => AnsiColor::Green.on_default(),
            Self::Match | Self::Bad => AnsiColor::Red.on_default().bold(),
            Self::Faint => Style::new().dimmed(),
            Self::Good => AnsiColor::Green.on_default().bold(),
            Self::Comment => AnsiColor::BrightBlack.on_default().italic(),
            Self::Literal => AnsiColor::Green.on_default(),
            Self::Keyword => AnsiColor::Blue.on_default().bold(),
            Self::Type => AnsiColor::Cyan.on_default(),
            Self::Caution => AnsiColor::Yellow.on_default().bold(),
        }
    }
}

/// Control characters, and those that reorder text on the screen.
pub fn is_unsafe(character: char) -> bool {
    (character.is_control() && character != '\t')
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn escape(text: &str, must_escape: fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(must_escape) {
        return text.into();
    }
    text.chars().map(|c| if must_escape(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// Safe to print, and on one line.
pub fn one_line(text: &str) -> Cow<'_, str> {
    escape(text, is_unsafe)
}

/// Text of any number of lines, safe to print.
pub fn printable(text: &str) -> Cow<'_, str> {
    escape(text, |character| character != '\n' && is_unsafe(character))
}

/// Text that is being put together for a terminal. The default has no colour.
pub struct Page {
    text: String,
    colour: bool,
    /// Where results are numbered for the next command to name: the last number given.
    numbered: Option<usize>,
    /// How many results an earlier page has shown.
    skipped: usize,
    /// How many it is to show.
    most: usize,
    matched: Vec<String>,
}

impl Default for Page {
    fn default() -> Self {
        Self { text: String::new(), colour: false, numbered: None, skipped: 0, most: usize::MAX, matched: Vec::new() }
    }
}

impl Page {
    pub fn in_colour() -> Self {
        Self { colour: true, ..Self::default() }
    }

    /// A page that numbers results, and leaves out the first so many.
    pub fn numbering(self, skipped: usize, most: usize) -> Self {
        Self { numbered: Some(skipped), skipped, most, ..self }
    }

    /// The results that belong on this page.
    pub fn window<'a, T>(&self, rows: &'a [T]) -> &'a [T] {
        &rows[self.skipped.min(rows.len())..self.skipped.saturating_add(self.most).min(rows.len())]
    }

    pub fn stop_numbering(&mut self) {
        self.numbered = None;
    }

    pub fn skipped(&self) -> usize {
        self.skipped
    }

    pub fn has_numbers(&self) -> bool {
        self.numbered.is_some_and(|last| last > self.skipped)
    }

    /// The first few distinct texts that were marked as matches.
    pub fn matched(&self) -> &[String] {
        &self.matched
    }

    /// Starts a result.
    pub fn number(&mut self) -> &mut Self {
        self.numbered = self.numbered.map(|last| last + 1);
        match self.numbered {
            Some(number) => self.put(Look::Faint, format_args!("{number:>3}. ")),
            None => self,
        }
    }

    /// Starts a line that stands above numbered ones.
    pub fn no_number(&mut self) -> &mut Self {
        self.plain(if self.numbered.is_some() { "     " } else { "" })
    }

    /// Starts a result that has a number on any page.
    pub fn rank(&mut self, rank: usize) -> &mut Self {
        if self.numbered.is_some() { self.number() } else { self.plain(format_args!("{rank:>3}. ")) }
    }

    pub fn into_text(self) -> String {
        self.text
    }

    /// Adds to the current line.
    pub fn put(&mut self, look: Look, text: impl Display) -> &mut Self {
        let style = if self.colour { look.style() } else { Style::new() };
        let _ = write!(self.text, "{style}{}{style:#}", one_line(&text.to_string()));
        self
    }

    pub fn plain(&mut self, text: impl Display) -> &mut Self {
        self.put(Look::Plain, text)
    }

    pub fn indent(&mut self, width: usize) -> &mut Self {
        self.plain(" ".repeat(width))
    }

    /// Adds text with its line ends.
    pub fn verbatim(&mut self, text: &str) -> &mut Self {
        self.text.push_str(&printable(text));
        self
    }

    pub fn end(&mut self) -> &mut Self {
        self.text.push('\n');
        self
    }

    pub fn line(&mut self, look: Look, text: impl Display) -> &mut Self {
        self.put(look, text).end()
    }

    /// `path:line`
    pub fn place(&mut self, path: &str, line: impl Display) -> &mut Self {
        self.put(Look::Path, path).plain(':').put(Look::Number, line)
    }

    /// Ends a line that is `indent` wide so far with prose, wrapped to that indentation.
    pub fn paragraph(&mut self, indent: usize, look: Look, text: &str) -> &mut Self {
        let mut line = String::new();
        let mut width = indent;
        for word in text.split_whitespace() {
            let length = word.chars().count();
            if !line.is_empty() && width + length > WRAP {
                self.line(look, std::mem::take(&mut line).trim_end()).indent(indent);
                width = indent;
            }
            line.extend([word, " "]);
            width += length + 1;
        }
        self.line(look, line.trim_end())
    }

    /// Ends the line with a line of code, its matches marked, without its indentation.
    pub fn code(&mut self, text: &str, marks: &[Range<usize>]) -> &mut Self {
        let first = marks.first().map_or(0, |mark| mark.start);
        let indent = text.len() - text.trim_start().len();
        let start = if text.len() - indent > LONGEST_LINE {
            text.floor_char_boundary(first.saturating_sub(LONGEST_LINE / 4)).max(indent)
        } else {
            indent
        };
        let end = text.floor_char_boundary(start + LONGEST_LINE);
        if start > indent {
            self.put(Look::Faint, "…");
        }
        let mut at = start;
        for mark in marks {
            let [from, to] = [mark.start, mark.end].map(|offset| text.floor_char_boundary(offset).clamp(at, end));
            self.plain(&text[at..from]).put(Look::Match, &text[from..to]);
            let matched = &text[from..to];
            let is_wanted = self.numbered.is_some() && self.matched.len() < MATCHES_KEPT;
            if is_wanted && !matched.is_empty() && self.matched.iter().all(|known| known != matched) {
                self.matched.push(matched.to_owned());
            }
            at = to;
        }
        self.plain(&text[at..end]);
        if end < text.len() {
            self.put(Look::Faint, format!("… ({} more bytes)", text.len() - end));
        }
        self.end()
    }

    /// Source with its line numbers. Of two looks for one byte, the later counts.
    pub fn source(&mut self, first_line: u32, text: &str, looks: &[(Range<usize>, Look)]) -> &mut Self {
        let width = (first_line as usize + text.matches('\n').count()).to_string().len();
        let mut painted = vec![Look::Plain; text.len() + 1];
        for (range, look) in looks {
            painted.get_mut(range.clone()).unwrap_or_default().fill(*look);
        }
        let mut at = 0;
        for (number, line) in (first_line..).zip(text.split('\n')) {
            self.put(Look::Faint, format!("{number:>width$}  "));
            for run in painted[at..at + line.len()].chunk_by(|a, b| a == b) {
                self.put(run[0], &text[text.floor_char_boundary(at)..text.floor_char_boundary(at + run.len())]);
                at += run.len();
            }
            self.end();
            at += 1;
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn evidence_cannot_steer_the_terminal() {
        let mut page = Page::default();
        page.place("a\nb", 1).plain(' ').code("  x\x1b[2J\u{9b}\u{202e}y", &[]);
        assert_eq!(page.into_text(), "a\\nb:1 x\\u{1b}[2J\\u{9b}\\u{202e}y\n");
    }

    #[test]
    fn a_long_line_is_cut_around_its_match_and_says_so() {
        let line = format!("{}needle{}", "é".repeat(500), "é".repeat(500));
        let mut page = Page::default();
        page.code(&line, std::slice::from_ref(&(1000..1006)));
        let text = page.into_text();
        assert!(text.starts_with('…') && text.contains("needle") && text.ends_with("(826 more bytes)\n"), "{text}");
    }
}
