//! Cython, respelled as Python: `cdef Row f(Key k) nogil:` becomes `def f(k: Key) -> Row:`.

mod declarations;
mod lexer;

use inquest_outline::excerpt::{Excerpt, span};
use inquest_outline::{Findings, binding};
use inquest_plugin::text::TokenClass;
use lexer::Token;

const KEYWORDS: &str = "api bint by cdef char cimport class complex const cpdef cppclass ctypedef double enum except \
    extern float from fused gil include inline int long namespace new noexcept nogil None not NULL object or packed \
    pass property public readonly short signed size_t sizeof struct union unsigned void volatile with DEF";

/// What the lines under a heading are.
#[derive(Clone, Copy, PartialEq)]
enum Suite {
    /// Each as if it started with `cdef`.
    Declarations,
    /// What a C header defines, or a list of types.
    Foreign,
}

struct Writer<'a, 'f> {
    text: &'a str,
    code: Excerpt,
    found: &'f mut Findings,
    /// The classes around the line, each with its indent.
    classes: Vec<(usize, &'a str)>,
    /// Where the `@` of each decorator just above is in the code.
    decorators: Vec<usize>,
}

pub(crate) fn read(text: &str, found: &mut Findings) -> Excerpt {
    let mut writer = Writer { text, code: Excerpt::default(), found, classes: Vec::new(), decorators: Vec::new() };
    let mut done = 0;
    let mut suites = Vec::<(usize, Suite)>::new();
    while let Some(line) = lexer::line(text, done) {
        let Some(first) = line.tokens.first() else { break };
        let Some(last) = line.tokens.last() else { break };
        while suites.pop_if(|(indent, _)| *indent >= line.indent).is_some() {}
        while writer.classes.pop_if(|(indent, _)| *indent >= line.indent).is_some() {}
        writer.code.copy(text, done, first.start);
        for &(start, end) in &line.comments {
            writer.found.comment(span(start, end));
        }
        for &token in &line.tokens {
            writer.classify(token);
        }
        let written = writer.code.bytes().len();
        let suite = match suites.last() {
            Some((_, Suite::Foreign)) => {
                writer.omit(&line.tokens);
                None
            }
            Some(_) if !first.is_string() && first.text != "pass" => writer.declaration(&line.tokens, line.indent),
            _ => writer.statement(&line.tokens, line.indent),
        };
        if writer.code.bytes().get(written) == Some(&b'@') {
            writer.decorators.push(written);
        } else {
            writer.decorators.clear();
        }
        suites.extend(suite.map(|suite| (line.indent, suite)));
        done = last.end();
    }
    writer.code.copy(text, done, text.len());
    writer.code
}

impl<'a> Writer<'a, '_> {
    /// For what the grammar will not see. Its own tokens replace these.
    fn classify(&mut self, token: Token) {
        if self.found.tokens.is_none() {
            return;
        }
        let class = match token.text {
            _ if token.is_string() => TokenClass::String,
            word if is_keyword(word) => TokenClass::Keyword,
            _ if token.is_word() => TokenClass::Type,
            _ => return,
        };
        self.found.token(span(token.start, token.end()), class);
    }

    fn copy(&mut self, token: Token) {
        self.code.copy(self.text, token.start, token.end());
    }

    fn respell(&mut self, token: Token, word: &str) {
        self.code.put(word, token.start, token.end());
        self.add(" ", token.end());
    }

    fn add(&mut self, code: &str, at: usize) {
        self.code.put(code, at, at);
    }

    fn omit(&mut self, tokens: &[Token]) {
        // With nothing left to decorate, a decorator is an expression.
        for at in self.decorators.drain(..) {
            self.code.bytes_mut()[at] = b'+';
        }
        // What is under it must still be indented under something.
        let Some(last) = tokens.last() else { return };
        self.add(if last.text == ":" { "if 1:" } else { "pass" }, last.end());
    }

    fn statement(&mut self, tokens: &[Token<'a>], indent: usize) -> Option<Suite> {
        let (&first, rest) = tokens.split_first()?;
        match (first.text, rest) {
            ("cdef" | "cpdef" | "ctypedef", _) => return self.declaration(tokens, indent),
            ("def", _) => self.function(tokens, indent),
            ("async", [second, ..]) if second.text == "def" => {
                self.respell(first, "async");
                self.function(rest, indent);
            }
            ("include", [path]) if path.is_string() => {
                let name = path.text.trim_matches(['"', '\'']);
                let module = format!("{}{name}", if name.starts_with('.') { "" } else { "./" });
                self.found.own_import(&module, first.start as u32).bindings.push(binding("*", "*"));
                self.omit(tokens);
            }
            ("property", [name, colon]) if name.is_word() && colon.text == ":" => self.omit(tokens),
            ("DEF", [_, _, ..]) => self.expression(rest),
            ("IF" | "ELIF" | "ELSE", [.., colon]) if colon.text == ":" => {
                self.respell(first, &first.text.to_lowercase());
                self.expression(rest);
            }
            _ => self.expression(tokens),
        }
        None
    }

    /// Copies, without casts and the like.
    fn expression(&mut self, tokens: &[Token<'a>]) {
        let is_loop = tokens.first().is_some_and(|first| first.text == "for");
        let mut position = 0;
        let mut previous = None::<Token>;
        while let Some(&token) = tokens.get(position) {
            let rest = &tokens[position + 1..];
            let wants_operand = previous.is_none_or(|it| !ends_operand(it));
            let is_shift = previous.is_some_and(|it| it.text == "<" && it.end() == token.start);
            let dropped = match token.text {
                "<" if wants_operand && !is_shift => cast_length(rest),
                "&" if wants_operand => 1,
                "new" if wants_operand && rest.first().is_some_and(|it| it.is_word() && ends_operand(*it)) => 1,
                _ => 0,
            };
            if dropped > 0 {
                position += dropped;
                continue;
            }
            if previous.is_some_and(|it| it.end() < token.start) {
                self.add(" ", token.start);
            }
            match token.text {
                "cimport" => self.respell(token, "import"),
                "from" if is_loop && position == 2 => self.respell(token, "in"),
                "by" if is_loop && !wants_operand => self.add(",", token.start),
                "NULL" => self.respell(token, "None"),
                "sizeof" if rest.first().is_some_and(|open| open.text == "(") => {
                    self.respell(token, "None");
                    position += rest[1..].iter().take_while(|it| it.depth > token.depth).count() + 2;
                }
                _ if token.is_string() && token.text.starts_with('c') => self.respell(token, "''"),
                _ => self.copy(token),
            }
            previous = tokens.get(position).copied();
            position += 1;
        }
    }
}

fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}

fn ends_operand(token: Token) -> bool {
    const OPERATORS: &[&str] = &[
        "return", "yield", "in", "is", "not", "and", "or", "if", "elif", "else", "while", "assert", "print", "raise",
        "for",
    ];
    let is_literal = token.text.starts_with(|c: char| c.is_ascii_digit()) || token.is_string();
    is_literal || matches!(token.text, ")" | "]" | "}" | ".") || token.is_word() && !OPERATORS.contains(&token.text)
}

/// How many tokens `<Type *>` has, given those after the `<`; 0 if they are no cast.
fn cast_length(rest: &[Token]) -> usize {
    const LONGEST: usize = 32;
    let close = rest.iter().take(LONGEST).position(|token| token.text == ">");
    close.filter(|_| rest[0].is_word()).map_or(0, |close| close + 2)
}
