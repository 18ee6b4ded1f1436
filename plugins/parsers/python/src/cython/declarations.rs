//! What follows `cdef`, and the heads of functions.

use super::lexer::Token;
use super::{Suite, Writer, is_keyword};
use inquest_outline::excerpt::span;
use inquest_plugin::parsing::Declaration;
use inquest_plugin::text::TokenClass;

const MODIFIERS: &[&str] = &["cdef", "cpdef", "ctypedef", "public", "api", "inline", "readonly", "packed", "static"];

/// The name that `const Type *name[4]` declares, and the last word of its type.
fn declarator<'a>(tokens: &[Token<'a>], depth: usize) -> Option<(Token<'a>, Option<Token<'a>>)> {
    // `int (*name)(int)`
    if let Some(pointer) = tokens.windows(3).find(|it| it[0].text == "(" && it[1].text == "*" && it[2].is_word()) {
        return Some((pointer[2], None));
    }
    let mut words = tokens.iter().copied().filter(|token| token.depth == depth && token.is_word()).rev();
    Some((words.next()?, words.next().filter(|word| !MODIFIERS.contains(&word.text) && word.text != "def")))
}

fn position(tokens: &[Token], depth: usize, wanted: &[&str]) -> usize {
    tokens.iter().position(|token| token.depth == depth && wanted.contains(&token.text)).unwrap_or(tokens.len())
}

/// Where a function's parameters open. The brackets of a tuple type or a pointer to a function do not count.
fn parameters_start(tokens: &[Token]) -> Option<usize> {
    let head = &tokens[..position(tokens, 0, &["=", ":"])];
    (1..head.len()).find(|&at| {
        let is_pointer = head[0].text != "def" && head.get(at + 1).is_some_and(|next| next.text == "*") && {
            head.get(at + 3..at + 5).is_some_and(|it| it[0].text == ")" && it[1].text == "(")
        };
        let name = head[at - 1];
        head[at].text == "(" && head[at].depth == 0 && name.is_word() && !MODIFIERS.contains(&name.text) && !is_pointer
    })
}

impl<'a> Writer<'a, '_> {
    pub(super) fn declaration(&mut self, tokens: &[Token<'a>], indent: usize) -> Option<Suite> {
        let first = *tokens.first()?;
        let last = *tokens.last()?;
        let rest = &tokens[tokens.iter().take_while(|token| MODIFIERS.contains(&token.text)).count()..];
        let colon = position(rest, 0, &[":"]);
        match (rest.first().map_or("", |word| word.text), rest.get(1)) {
            ("class" | "cppclass" | "struct" | "union" | "enum", Some(&name))
                if colon < rest.len() && name.is_word() =>
            {
                let name = if name.text == "class" { *rest.get(2)? } else { name };
                self.respell(first, "class");
                self.copy(name);
                let bases = &rest[position(&rest[..colon], 0, &["("])..colon];
                self.expression(&bases[..bases.len().min(position(bases, 0, &[")"]) + 1)]);
                self.expression(&rest[colon..]);
                self.classes.push((indent, name.text));
                return (rest[0].text != "class").then_some(Suite::Declarations);
            }
            ("extern", Some(from)) if from.text == "from" => {
                if let Some(header) = rest.get(2).filter(|header| header.is_string()) {
                    self.found.import(header.text.trim_matches(['"', '\'', '<', '>']), first.start as u32);
                }
                self.omit(tokens);
                return Some(Suite::Foreign);
            }
            ("fused", _) => {
                self.omit(tokens);
                return Some(Suite::Foreign);
            }
            (":" | "enum", _) if last.text == ":" => {
                self.omit(tokens);
                return Some(Suite::Declarations);
            }
            ("class" | "cppclass" | "struct" | "union" | "enum" | "extern", _) => self.omit(tokens),
            _ if first.text == "ctypedef" => self.omit(tokens),
            _ if parameters_start(tokens).is_some() => self.function(tokens, indent),
            _ => self.variables(rest, last.end()),
        }
        None
    }

    /// `Row a, *b = f()` becomes `a: Row = _; b: Row = f()`, where the `_` has no width.
    fn variables(&mut self, tokens: &[Token<'a>], end: usize) {
        let mut shared = None;
        for item in tokens.split(|token| token.depth == 0 && token.text == ",") {
            let (head, value) = item.split_at(position(item, 0, &["="]));
            let Some((name, ty)) = declarator(head, 0) else { continue };
            let Some(last) = item.last() else { continue };
            shared = shared.or(ty);
            self.copy(name);
            self.annotate(":", shared, name.end());
            if value.is_empty() {
                self.add("=_", last.end());
            }
            self.expression(value);
            self.add(";", last.end());
        }
        self.add("pass", end);
    }

    fn annotate(&mut self, sign: &str, ty: Option<Token>, at: usize) {
        if let Some(ty) = ty.filter(|ty| !is_keyword(ty.text)) {
            self.add(sign, at);
            self.copy(ty);
        }
    }

    pub(super) fn function(&mut self, tokens: &[Token<'a>], indent: usize) {
        let Some(open) = parameters_start(tokens) else { return self.expression(tokens) };
        let close = open + position(&tokens[open..], 0, &[")"]);
        let colon = close + position(&tokens[close..], 0, &[":"]);
        let name = tokens[open - 1];
        if colon == tokens.len() && tokens[0].text != "def" && close < tokens.len() {
            let owner = self.classes.last().filter(|(outer, _)| *outer < indent).map_or("", |(_, class)| class);
            let declared =
                Declaration { name: name.text.into(), owner: owner.into(), at: name.start as u32, arity: None };
            self.found.outline.declarations.push(declared);
            self.found.token(span(name.start, name.end()), TokenClass::Function);
            self.omit(tokens);
            return;
        }
        self.respell(tokens[0], "def");
        self.copy(name);
        self.copy(tokens[open]);
        for parameter in tokens[open + 1..close].split(|token| token.depth == 1 && token.text == ",") {
            self.parameter(parameter);
        }
        let Some(&bracket) = tokens.get(close) else { return };
        self.copy(bracket);
        if tokens.get(close + 1).is_some_and(|arrow| arrow.text == "-") {
            self.expression(&tokens[close + 1..colon]);
        } else {
            self.annotate("->", declarator(&tokens[..open], 0).and_then(|(_, ty)| ty), bracket.end());
        }
        self.expression(&tokens[colon..]);
    }

    fn parameter(&mut self, tokens: &[Token<'a>]) {
        let Some(last) = tokens.last() else { return };
        let (head, value) = tokens.split_at(position(tokens, 1, &["=", ":"]));
        // `Row row not None`
        let head = &head[..position(head, 1, &["not", "or"])];
        match declarator(head, 1).filter(|_| tokens[0].text != "*") {
            Some((name, ty)) => {
                self.copy(name);
                self.annotate(":", ty, name.end());
                match value {
                    // A default that is given elsewhere.
                    [_, elsewhere] if matches!(elsewhere.text, "*" | "?") => self.add("=_", last.end()),
                    _ => self.expression(value),
                }
            }
            None if last.text == "." => self.add("*_", last.end()),
            None => self.expression(tokens),
        }
        self.add(",", last.end());
    }
}
