//! A shell script's functions, from its quotes and brackets alone.
//!
//! The grammar fails on valid patterns and expansions, and then takes code for strings far beyond the fault. So a
//! script with faults is parsed again, one outermost statement at a time and with those constructs made plain.

use inquest_outline::{Definition, Findings};
use inquest_plugin::parsing::{UnitFlags, UnitKind};
use inquest_plugin::text::{Span, TokenClass};

#[derive(Clone, Copy, PartialEq)]
enum Open {
    Quote,
    /// `${`
    Expansion,
    Subshell,
    /// An array, or a group in a test: words that are no commands.
    List,
    /// `@(a|b)`
    Pattern,
    /// `[[`
    Test,
    /// `{`, `if` and the like, with the word that ends it.
    Until(&'static str),
}

/// What a backslash does between quotes.
#[derive(Clone, Copy, PartialEq)]
enum Backslash {
    Escapes,
    Plain,
}

/// How the head of a function starts.
#[derive(Clone, Copy, PartialEq)]
enum Lead {
    /// With `function`, which makes the parentheses optional.
    Keyword,
    Name,
}

struct Frame {
    open: Open,
    start: usize,
    /// The function whose body it is.
    function: Option<usize>,
    /// It holds no other frame, nor a command in backticks.
    is_innermost: bool,
}

pub(crate) struct Script<'a> {
    text: &'a str,
    /// What the grammar gets to see, with every byte in its place.
    pub bytes: Vec<u8>,
    /// Where each outermost statement ends.
    pub cuts: Vec<usize>,
    pub functions: Vec<Definition<'a>>,
    frames: Vec<Frame>,
    /// The markers of the here-documents that start on the next line.
    markers: Vec<String>,
    at: usize,
    at_command: bool,
    /// The line ends in `&&` or the like.
    continues: bool,
    /// The function whose body is yet to open.
    headed: Option<usize>,
}

/// What a function's name says about it.
pub(crate) fn complete(function: &mut Definition) {
    // A function defined in another is as global as any.
    function.qualifies = false;
    function.flags.set(UnitFlags::ENTRY_POINT, function.name == "main");
    function.flags.set(UnitFlags::TEST, function.name.starts_with("test_"));
}

impl<'a> Script<'a> {
    pub fn read(text: &'a str, found: &mut Findings) -> Self {
        let mut script = Script {
            text,
            bytes: text.into(),
            cuts: Vec::new(),
            functions: Vec::new(),
            frames: Vec::new(),
            markers: Vec::new(),
            at: 0,
            at_command: true,
            continues: false,
            headed: None,
        };
        while script.at < text.len() {
            script.step(found);
        }
        script.cuts.push(text.len());
        script
    }

    fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().get(self.at..).unwrap_or_default()
    }

    fn top(&self) -> Option<Open> {
        self.frames.last().map(|frame| frame.open)
    }

    fn skip(&mut self, test: impl Fn(u8) -> bool) -> &'a str {
        let start = self.at;
        self.at += self.rest().iter().take_while(|&&byte| test(byte)).count();
        self.text.get(start..self.at).unwrap_or("")
    }

    fn skip_quoted(&mut self, opener: usize, quote: u8, backslash: Backslash) {
        self.at += opener;
        while let Some(&byte) = self.rest().first() {
            self.at += if backslash == Backslash::Escapes && byte == b'\\' { 2 } else { 1 };
            if byte == quote {
                break;
            }
        }
        if let Some(frame) = self.frames.last_mut() {
            frame.is_innermost &= quote != b'`';
        }
    }

    fn open(&mut self, open: Open, length: usize) {
        let function = self.headed.take();
        if let Some(function) = function {
            self.functions[function].body = self.at as u32;
        }
        if let Some(frame) = self.frames.last_mut() {
            frame.is_innermost = false;
        }
        self.at += length;
        self.frames.push(Frame { open, start: self.at, function, is_innermost: true });
        self.at_command = matches!(open, Open::Subshell | Open::Until(_));
    }

    fn close(&mut self, length: usize) {
        let end = self.at;
        self.at += length;
        let Some(frame) = self.frames.pop() else { return };
        self.at_command = matches!(frame.open, Open::Until(_));
        if let Some(function) = frame.function {
            self.functions[function].span.end = self.at as u32;
        }
        match frame.open {
            Open::Pattern if frame.is_innermost => self.bytes[frame.start - 2..self.at].fill(b'_'),
            Open::Expansion if frame.is_innermost => {
                let inside = &mut self.bytes[frame.start..end];
                let name = inside.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
                if let [operator, operand @ ..] = &mut inside[name..]
                    && name > 0
                {
                    *operator = b'-';
                    operand.fill(b'_');
                }
            }
            _ => {}
        }
    }

    fn step(&mut self, found: &mut Findings) {
        let top = self.top();
        let previous = self.at.checked_sub(1).map_or(b'\n', |at| self.text.as_bytes()[at]);
        match self.rest() {
            [b'\\', ..] => self.at += 2,
            [b'`', ..] => self.skip_quoted(1, b'`', Backslash::Escapes),
            [b'$', b'(', b'(', ..] => self.open(Open::List, 2),
            [b'$', b'(', ..] => self.open(Open::Subshell, 2),
            [b'$', b'{', ..] => self.open(Open::Expansion, 2),
            [b'"', ..] if top == Some(Open::Quote) => self.close(1),
            _ if top == Some(Open::Quote) => self.at += 1,
            [b'"', ..] => self.open(Open::Quote, 1),
            [b'$', b'\'', ..] => self.skip_quoted(2, b'\'', Backslash::Escapes),
            [b'\'', ..] => self.skip_quoted(1, b'\'', Backslash::Plain),
            [b'}', ..] if top == Some(Open::Expansion) => self.close(1),
            _ if top == Some(Open::Expansion) => self.at += 1,
            [b'#', ..] if b" \t\n;".contains(&previous) => {
                self.skip(|byte| byte != b'\n');
            }
            [b'\n', ..] => self.end_line(),
            [b' ' | b'\t', ..] => self.at += 1,
            [b'@' | b'?' | b'*' | b'+' | b'!', b'(', ..] if !self.at_command || top == Some(Open::Until("esac")) => {
                self.open(Open::Pattern, 2);
            }
            [b'(', ..] if top == Some(Open::Pattern) => self.open(Open::List, 1),
            [b')', ..] if matches!(top, Some(Open::Subshell | Open::List | Open::Pattern)) => self.close(1),
            [b']', b']', ..] if top == Some(Open::Test) && previous.is_ascii_whitespace() => self.close(2),
            [b'(', ..] if previous == b'=' || matches!(top, Some(Open::List | Open::Test)) => self.open(Open::List, 1),
            _ if matches!(top, Some(Open::List | Open::Pattern | Open::Test)) => self.at += 1,
            [b'(', b'(', ..] => self.open(Open::List, 1),
            [b'(', ..] => self.open(Open::Subshell, 1),
            [b'<', b'<', b'<', ..] => self.at += 3,
            [b'<', b'<', ..] => self.marker(),
            [byte @ (b';' | b'&' | b'|' | b')'), ..] => {
                self.at_command = true;
                self.continues = *byte == b'|' || *byte == b'&' && previous == b'&';
                self.at += 1;
                return;
            }
            _ => self.word(found),
        }
        self.continues &= self.at_command && self.frames.last().is_none_or(|frame| frame.start != self.at);
    }

    fn marker(&mut self) {
        self.at += 2 + usize::from(self.rest().get(2) == Some(&b'-'));
        self.skip(|byte| byte == b' ');
        let marker = self.skip(|byte| !b" \t\n;&|<>()".contains(&byte)).replace(['"', '\'', '\\'], "");
        self.markers.push(marker);
    }

    fn end_line(&mut self) {
        self.at += 1;
        for marker in std::mem::take(&mut self.markers) {
            while self.at < self.text.len() {
                let line = self.skip(|byte| byte != b'\n');
                self.at += 1;
                if line.trim_start_matches('\t') == marker {
                    break;
                }
            }
        }
        self.at_command = true;
        if self.frames.is_empty() && !self.continues && self.at < self.text.len() {
            self.cuts.push(self.at);
        }
    }

    fn word(&mut self, found: &mut Findings) {
        let is_plain = |byte| !b" \t\n;&|<>()\\`\"'$".contains(&byte);
        let start = self.at;
        let was_at_command = std::mem::take(&mut self.at_command);
        let word = self.skip(is_plain);
        let next = self.rest().first().copied().unwrap_or(b'\n');
        if word.is_empty() || next == b'(' && word.len() > 1 && word.ends_with(['@', '?', '*', '+', '!']) {
            self.at = (start + 1).max(self.at.saturating_sub(1));
            return;
        }
        let opened = match word {
            _ if !was_at_command => return,
            "}" | "fi" | "done" | "esac"
                if self.top().is_some_and(|top| matches!(top, Open::Until(it) if it == word)) =>
            {
                self.close(0);
                return;
            }
            "{" if next.is_ascii_whitespace() || next == b'(' => Open::Until("}"),
            _ if !next.is_ascii_whitespace() && next != b'(' => return,
            "if" => Open::Until("fi"),
            "case" => Open::Until("esac"),
            "for" | "while" | "until" | "select" => Open::Until("done"),
            "[[" => Open::Test,
            "then" | "else" | "elif" | "do" | "!" | "time" => {
                self.at_command = true;
                return;
            }
            "function" => {
                self.skip(|byte| byte == b' ');
                found.token(Span { start: start as u32, end: (start + word.len()) as u32 }, TokenClass::Keyword);
                let name = self.skip(is_plain);
                return self.head(start, name, Lead::Keyword, found);
            }
            _ => return self.head(start, word, Lead::Name, found),
        };
        self.at = start;
        self.open(opened, word.len());
        self.at_command &= !matches!(word, "for" | "select" | "case");
    }

    /// Takes the head of a function away from the grammar, if that is what `name` is in.
    fn head(&mut self, start: usize, name: &'a str, lead: Lead, found: &mut Findings) {
        let named = Span { start: (self.at - name.len()) as u32, end: self.at as u32 };
        let blank = |bytes: &'a [u8]| &bytes[bytes.iter().take_while(|byte| b" \t".contains(byte)).count()..];
        let after = blank(self.rest()).strip_prefix(b"(").and_then(|rest| blank(rest).strip_prefix(b")"));
        if name.is_empty() || name.contains('=') || after.is_none() && lead == Lead::Name {
            return;
        }
        self.at = after.map_or(self.at, |after| self.text.len() - after.len());
        self.bytes[start..self.at].fill(b' ');
        found.token(named, TokenClass::Function);
        let span = Span { start: start as u32, end: self.text.len() as u32 };
        let mut function = Definition::new(name, Some(UnitKind::Function), span, self.at as u32);
        complete(&mut function);
        self.headed = Some(self.functions.len());
        self.at_command = true;
        self.functions.push(function);
    }
}
