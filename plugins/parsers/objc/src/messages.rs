//! Message sends and the other expressions that C lacks. They are found among the tokens, in macros too, and spelt as
//! C in the same bytes: `[list insert:item at:0]` becomes `list.insert(item, 0)`.

use inquest_outline::words::{Sort, Word, words};
use inquest_plugin::text::Span;

/// A message send, or an `@selector`.
#[derive(Default)]
pub(crate) struct Message<'a> {
    pub keywords: Vec<Word<'a>>,
    /// Where it is one word.
    pub receiver: &'a str,
    pub is_variadic: bool,
    pub is_sent: bool,
    pub colons: Vec<u32>,
}

impl Message<'_> {
    pub fn selector(&self) -> String {
        let colon = if self.colons.is_empty() { "" } else { ":" };
        let named = self.keywords.iter().flat_map(|keyword| [keyword.text, colon]);
        named.chain(self.colons.iter().skip(self.keywords.len()).map(|_| ":")).collect()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Group {
    Square,
    Selector,
    /// `@[...]`, `@{...}`
    Collection,
    /// `@available(...)` and the like, which hold no code.
    Opaque,
    Catch,
    Loop,
    Other,
}

struct Frame<'a> {
    group: Group,
    /// The position of its bracket.
    start: usize,
    message: Message<'a>,
    /// How many `?` still wait for their `:`.
    questions: u32,
}

struct Scanner<'a, 'p> {
    words: Vec<Word<'a>>,
    plain: &'p mut [u8],
    /// Words before this position have been blanked, if they are to be.
    blanked: usize,
}

/// Lists the messages in a text, and respells in `plain` what has not been blanked there.
pub(crate) fn respell<'a>(text: &'a str, plain: &mut [u8]) -> Vec<Message<'a>> {
    let whole = Span { start: 0, end: text.len() as u32 };
    let is_code =
        |word: &Word| word.sort != Sort::Comment && !word.is(b'\\') && plain[word.span.start as usize] != b' ';
    let mut scanner = Scanner { words: words(text, whole).filter(is_code).collect(), plain, blanked: 0 };
    let mut open = Vec::new();
    let mut messages = Vec::new();
    // For each `#if`: how many brackets were open there, and how many a later arm must leave open.
    let mut conditionals: Vec<(usize, Option<usize>)> = Vec::new();
    for at in 0..scanner.words.len() {
        let directive = if scanner.word(at, -1) == "#" { scanner.word(at, 0) } else { "" };
        if directive.starts_with("if") {
            conditionals.push((open.len(), None));
        } else if matches!(directive, "else" | "elif" | "endif")
            && let Some((before, floor)) = conditionals.pop()
        {
            let repeated = open.drain(floor.unwrap_or(usize::MAX).min(open.len())..);
            let sent =
                repeated.filter(|frame: &Frame| frame.group == Group::Square && !frame.message.keywords.is_empty());
            messages.extend(sent.map(|frame| Message { is_sent: true, ..frame.message }));
            if directive != "endif" {
                let floor = (open.len() != before).then_some(open.len());
                conditionals.push((before, floor));
            }
        }
        match scanner.words[at].nesting() {
            -1 if conditionals.last().is_some_and(|&(_, floor)| floor == Some(open.len())) => {}
            1 => open.push(Frame { group: scanner.group(at), start: at, message: Message::default(), questions: 0 }),
            -1 => messages.extend(open.pop().and_then(|frame| scanner.close(frame, at))),
            _ if scanner.word(at, 0) == "@" => scanner.keyword(at),
            _ => {
                if let Some(frame) = open.last_mut() {
                    scanner.inside(frame, at);
                }
            }
        }
    }
    messages
}

impl<'a> Scanner<'a, '_> {
    fn word(&self, at: usize, offset: isize) -> &'a str {
        self.words.get(at.wrapping_add_signed(offset)).map_or("", |word| word.text)
    }

    fn sort(&self, at: usize, offset: isize) -> Sort {
        self.words.get(at.wrapping_add_signed(offset)).map_or(Sort::Comment, |word| word.sort)
    }

    /// Writes over a word, with something no longer than it.
    fn spell(&mut self, at: usize, with: &str) {
        self.write(self.words[at].span, with);
    }

    fn write(&mut self, span: Span, with: &str) {
        let room = &mut self.plain[span.start as usize..span.end as usize];
        room.fill(b' ');
        for (old, new) in room.iter_mut().zip(with.bytes()) {
            *old = new;
        }
    }

    fn group(&self, at: usize) -> Group {
        match (self.word(at, -2), self.word(at, -1), self.word(at, 0)) {
            (_, "@", "[" | "{") => Group::Collection,
            (_, _, "[") => Group::Square,
            ("@", "selector", "(") => Group::Selector,
            ("@", "available" | "protocol" | "encode", "(") | (_, "__builtin_available", "(") => Group::Opaque,
            ("@", "catch", "(") => Group::Catch,
            (_, "for", "(") => Group::Loop,
            _ => Group::Other,
        }
    }

    /// `at` is an `@`. A dollar sign is a name to C.
    fn keyword(&mut self, at: usize) {
        let is_value = matches!(self.word(at, 1), "[" | "{" | "selector" | "available" | "protocol" | "encode");
        self.spell(at, if is_value { "$" } else { "" });
        match self.word(at, 1) {
            "synchronized" => self.spell(at + 1, "if"),
            "selector" | "available" | "protocol" | "encode" => self.spell(at + 1, ""),
            "try" | "catch" | "finally" | "throw" | "autoreleasepool" => self.spell(at + 1, ""),
            _ => {}
        }
    }

    fn inside(&mut self, frame: &mut Frame<'a>, at: usize) {
        let word = self.words[at];
        let message = &mut frame.message;
        let is_scope = self.word(at, 1) == ":" || self.word(at, -1) == ":";
        match (frame.group, word.sort) {
            (Group::Loop, Sort::Name)
                if word.text == "in" && self.sort(at, -1) == Sort::Name && self.word(at, 1) != "=" =>
            {
                self.spell(at, ";;");
            }
            (Group::Loop, Sort::Mark(b';')) => frame.group = Group::Other,
            (Group::Selector, Sort::Name) => message.keywords.push(word),
            (Group::Selector, Sort::Mark(b':')) => message.colons.push(word.span.start),
            (_, Sort::Mark(b'?')) => frame.questions += 1,
            (_, Sort::Mark(b':')) if is_scope => {}
            (_, Sort::Mark(b':')) if frame.questions > 0 => frame.questions -= 1,
            (Group::Collection, Sort::Mark(b':')) => self.spell(at, ","),
            (Group::Square, Sort::Mark(b':')) if !message.keywords.is_empty() => message.colons.push(word.span.start),
            (Group::Square, Sort::Mark(b',')) => message.is_variadic = true,
            (Group::Square, Sort::Name) => {
                // Two operands meet only where a keyword starts, or after a cast, as in `table[(int)index]`.
                let is_operand = |offset| match self.sort(at, offset) {
                    Sort::Mark(mark) => matches!(mark, b')' | b']' | b'}'),
                    _ => !matches!(self.word(at, offset), "return" | "in" | "else"),
                };
                let is_step =
                    matches!((self.word(at, -2), self.word(at, -1)), ("+", "+") | ("-", "-")) && is_operand(-3);
                let takes_argument = self.word(at, 1) == ":" && self.word(at, 2) != ":" && frame.questions == 0;
                let is_index = self.word(frame.start, 1) == "("
                    && self.sort(frame.start, -1) == Sort::Name
                    && is_operand(frame.start as isize - at as isize - 1)
                    || self.word(frame.start, -1) == "]" && self.word(at, -1) == ")";
                let is_whole = self.word(at, 1) == "]" && message.keywords.is_empty() && !is_index;
                if (is_operand(-1) || is_step) && (takes_argument || is_whole) {
                    message.keywords.push(word);
                }
            }
            _ => {}
        }
    }

    fn close(&mut self, frame: Frame<'a>, end: usize) -> Option<Message<'a>> {
        let Frame { group, start, mut message, .. } = frame;
        match group {
            Group::Selector | Group::Opaque => {
                for at in start.max(self.blanked)..=end {
                    self.spell(at, "");
                }
                self.blanked = end;
            }
            Group::Collection => {
                self.spell(start, "(");
                self.spell(end, ")");
                if self.word(end, -1) == "," {
                    self.spell(end - 1, "");
                }
            }
            Group::Catch => {
                let blanks = if self.word(start, 1) == "." { 4 } else { 1 };
                for at in (start..end).take(blanks) {
                    self.spell(at, "");
                }
                self.spell(end, ";");
            }
            Group::Square if !message.keywords.is_empty() => {
                message.is_sent = true;
                if self.words[start + 2].span.start == message.keywords[0].span.start {
                    message.receiver = self.word(start, 1);
                }
                self.call(&message, start, end);
            }
            _ => {}
        }
        Some(message).filter(|message| !message.keywords.is_empty())
    }

    /// A message without arguments gives up the last letter of its name for a parenthesis. Where there is no room
    /// for that or for the dot, it becomes a list in parentheses.
    fn call(&mut self, message: &Message, start: usize, end: usize) {
        let Word { span, text, .. } = message.keywords[0];
        let dot = (span.start as usize)
            .checked_sub(1)
            .filter(|&at| matches!(self.plain[at], b' ' | b'\t') && text.len() > 1 && text.is_ascii());
        for keyword in message.keywords.iter().skip(usize::from(dot.is_some())) {
            self.write(keyword.span, "");
        }
        for &colon in &message.colons {
            self.plain[colon as usize] = b',';
        }
        self.spell(start, if dot.is_some() { "" } else { "(" });
        self.spell(end, ")");
        if let Some(dot) = dot {
            self.plain[dot] = b'.';
            self.plain[message.colons.first().map_or(span.end - 1, |&colon| colon) as usize] = b'(';
        }
    }
}
