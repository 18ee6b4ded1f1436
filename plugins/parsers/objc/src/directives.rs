//! `@interface`, `@implementation`, `@protocol` and what they hold, read from tokens and taken out of the text.

mod heads;

use inquest_outline::words::{Sort, Word, words};
use inquest_outline::{Definition, Type};
use inquest_plugin::parsing::{Import, Outline, Unit, UnitFlags, UnitKind, Variable};
use inquest_plugin::text::{Span, Token, TokenClass};
use std::ops::Range;

/// The name of the function that takes a method's place in the plain text.
pub(crate) const STAND_IN: &str = "$";

const KEYWORDS: &str = "assign atomic bool char class const copy double enum float getter id in inout instancetype int \
    long nonatomic nonnull null_resettable null_unspecified nullable oneway out readonly readwrite retain setter short \
    signed strong struct typedef unsafe_unretained unsigned void weak IBAction IBOutlet _Nonnull _Nullable __autoreleasing \
    __block __bridge __bridge_retained __bridge_transfer __kindof __nonnull __nullable __strong __unsafe_unretained \
    __unused __weak";
/// Words that a type has and that say nothing of which it is.
const QUALIFIERS: &str = "const enum in inout nonnull null_unspecified nullable oneway out struct IBOutlet";
const ENUMS: &[&str] = &["NS_ENUM", "NS_OPTIONS", "NS_CLOSED_ENUM", "NS_ERROR_ENUM", "CF_ENUM", "CF_OPTIONS"];

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Outside,
    Interface,
    Protocol,
    Implementation,
}

pub(crate) struct Directives<'a, 'o> {
    /// The text with only C left in it, and every offset as it was.
    pub plain: Vec<u8>,
    /// Those with a body. Each span ends where the body starts.
    pub methods: Vec<Definition<'a>>,
    /// The words that were taken out.
    pub tokens: Vec<Token>,
    text: &'a str,
    words: Vec<Word<'a>>,
    outline: &'o mut Outline,
    section: Section,
    owner: &'a str,
    /// The position of the unit that `@end` will end.
    open: Option<usize>,
}

pub(crate) fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

fn is_keyword(word: &str) -> bool {
    is_listed(KEYWORDS, word)
}

/// `NS_DESIGNATED_INITIALIZER`, `__attribute__`
fn is_macro(word: &str) -> bool {
    word.starts_with("__") || word.contains('_') && !word.starts_with('_') && !word.contains(char::is_lowercase)
}

/// Without comments and `#` lines.
fn code(text: &str) -> Vec<Word<'_>> {
    let mut skipped = 0;
    let all = words(text, Span { start: 0, end: text.len() as u32 });
    let is_code = |word: &Word| {
        if word.is(b'#') && word.span.start >= skipped {
            let lines = text[word.span.start as usize..].split_inclusive('\n');
            skipped = word.span.start;
            for line in lines {
                skipped += line.len() as u32;
                if !line.ends_with("\\\n") {
                    break;
                }
            }
        }
        word.sort != Sort::Comment && word.span.start >= skipped
    };
    all.filter(is_code).collect()
}

impl<'a, 'o> Directives<'a, 'o> {
    pub fn read(text: &'a str, outline: &'o mut Outline) -> Self {
        let plain = text.as_bytes().to_vec();
        let words = code(text);
        let section = Section::Outside;
        let methods = Vec::new();
        let tokens = Vec::new();
        let mut reader = Directives { plain, methods, tokens, text, words, outline, section, owner: "", open: None };
        let mut at = 0;
        let mut depth = 0;
        while let Some(&word) = reader.words.get(at) {
            let after = match word.sort {
                Sort::Mark(b'@') => reader.directive(at),
                Sort::Mark(b'-' | b'+') if reader.section != Section::Outside => reader.method(at, depth),
                Sort::Name => reader.name(at, depth),
                _ => None,
            };
            // Conditionals may leave braces unbalanced, but a method or a directive is at the top.
            depth = if after.is_some() && word.sort != Sort::Name { 0 } else { (depth + word.nesting()).max(0) };
            at = after.unwrap_or(at).max(at + 1);
        }
        reader.close(text.trim_end().len() as u32);
        reader
    }

    fn word(&self, at: usize) -> &'a str {
        self.words.get(at).map_or("", |word| word.text)
    }

    fn is_name(&self, at: usize) -> bool {
        self.words.get(at).is_some_and(|word| word.sort == Sort::Name)
    }

    /// The position after the brackets that open here, if any do. Unclosed ones stop at the end of a statement.
    fn after(&self, at: usize, open: &str, close: &str) -> usize {
        if self.word(at) != open {
            return at;
        }
        let mut depth = 0;
        for (at, word) in self.words.iter().enumerate().skip(at) {
            depth += i32::from(word.text == open) - i32::from(word.text == close);
            let is_over = match open {
                "{" => word.is(b'@') && matches!(self.word(at + 1), "end" | "interface" | "implementation"),
                _ => matches!(word.text, "@" | ";" | "{"),
            };
            if depth == 0 || is_over {
                return at + usize::from(depth == 0);
            }
        }
        self.words.len()
    }

    /// Blanks these words. Their names are of that class, unless `mark` says otherwise later.
    fn take(&mut self, range: Range<usize>, class: TokenClass) {
        for at in range.start..range.end.min(self.words.len()) {
            let Word { sort, span, text } = self.words[at];
            self.plain[span.start as usize..span.end as usize].fill(b' ');
            match sort {
                Sort::Name if is_keyword(text) || self.word(at.wrapping_sub(1)) == "@" => {
                    self.mark(at, TokenClass::Keyword)
                }
                Sort::Name => self.mark(at, class),
                Sort::Number => self.mark(at, TokenClass::Number),
                Sort::Text => {
                    self.outline.strings.push(span);
                    self.mark(at, TokenClass::String);
                }
                _ => {}
            }
        }
    }

    fn mark(&mut self, at: usize, class: TokenClass) {
        self.tokens.extend(self.words.get(at).map(|word| Token { span: word.span, class }));
    }

    /// The class that these words name.
    fn type_among(&self, range: Range<usize>) -> Type<'a> {
        let is_type =
            |&at: &usize| self.is_name(at) && !is_listed(QUALIFIERS, self.word(at)) && !is_macro(self.word(at));
        match range.clone().find(is_type).map(|at| (at, self.word(at))) {
            _ if range.clone().any(|at| self.word(at) == "^") => Type::Unknown,
            Some((_, "instancetype")) => Type::This,
            Some((at, "id")) if self.word(at + 1) == "<" && self.word(at + 3) == ">" => Type::Named(self.word(at + 2)),
            None | Some((_, "id")) => Type::Unknown,
            Some((_, name)) => Type::Named(name),
        }
    }

    fn directive(&mut self, at: usize) -> Option<usize> {
        let statement = || (at + 1..self.words.len()).find(|&at| matches!(self.word(at), ";" | "@" | "{"));
        let end = || statement().map_or(self.words.len(), |end| end + usize::from(self.word(end) == ";"));
        let (end, class) = match self.word(at + 1) {
            "protocol" if self.word(at + 2) == "(" => return None,
            "protocol" if matches!(self.word(at + 3), ";" | ",") => (end(), TokenClass::Type),
            "interface" => return self.section(at, Section::Interface),
            "protocol" => return self.section(at, Section::Protocol),
            "implementation" => return self.section(at, Section::Implementation),
            "class" | "compatibility_alias" => (end(), TokenClass::Type),
            "synthesize" | "dynamic" => (end(), TokenClass::Field),
            "optional" | "required" => (at + 2, TokenClass::Keyword),
            "end" => {
                self.close(self.words[at + 1].span.end);
                (at + 2, TokenClass::Keyword)
            }
            "import" => {
                let end = end();
                let module = (at + 2..end).map(|at| self.word(at)).filter(|&word| word != ";").collect();
                let at = self.words[at].span.start;
                let alias = String::new();
                let bindings = Vec::new();
                self.outline.imports.push(Import { module, at, alias, bindings, own: false });
                (end, TokenClass::Type)
            }
            "property" => {
                let end = end();
                let start = self.after(at + 2, "(", ")");
                self.take(at..end, TokenClass::Type);
                self.fields(start..end);
                return Some(end);
            }
            _ => return None,
        };
        self.take(at..end, class);
        Some(end)
    }

    fn close(&mut self, end: u32) {
        if let Some(unit) = self.open.take() {
            self.outline.units[unit].span.end = end.max(self.outline.units[unit].body);
        }
        self.section = Section::Outside;
    }

    /// Only `@interface` and `@protocol` make a unit. Categories and implementations add methods to it, as
    /// definitions outside a class do in C++.
    fn section(&mut self, start: usize, section: Section) -> Option<usize> {
        let name = self.is_name(start + 2).then(|| self.word(start + 2))?;
        let first = self.words[start].span.start;
        self.close(self.text[..first as usize].trim_end().len() as u32);
        self.section = section;
        self.owner = name;
        let generic = self.after(start + 3, "<", ">");
        let mut at = if matches!(self.word(generic), ":" | "(") { generic } else { start + 3 };
        let is_category = self.word(at) == "(";
        let listed = self.after(at, "(", ")");
        at = listed + if self.word(listed) == ":" { 2 } else { 0 };
        at = self.after(self.after(at, "<", ">"), "<", ">").min(self.words.len());
        let is_base = |&at: &usize| self.is_name(at) && !matches!(self.word(at + 1), "*" | "<") || at == listed + 1;
        let bases = (listed..at).filter(is_base).map(|at| self.word(at).into()).collect();
        if section != Section::Implementation && !is_category {
            let kind = if section == Section::Protocol { UnitKind::Interface } else { UnitKind::Class };
            let span = Span { start: first, end: self.words[at - 1].span.end };
            self.open = Some(self.outline.units.len());
            self.outline.units.push(Unit { bases, ..unit(name.into(), "", kind, span) });
        }
        let end = self.after(at, "{", "}");
        self.take(start..end, TokenClass::Type);
        let mut field = at + 1;
        for at in at + 1..end {
            match self.word(at) {
                "@" => field = at + 2,
                ";" => self.fields(std::mem::replace(&mut field, at + 1)..at),
                _ => {}
            }
        }
        Some(end)
    }

    /// One declaration of properties or instance variables.
    fn fields(&mut self, range: Range<usize>) {
        let ty = self.type_among(range.clone());
        let mut at = range.start;
        let mut name = None;
        let mut names = Vec::new();
        while at < range.end {
            match self.word(at) {
                "(" if matches!(self.word(at + 1), "^" | "*") => {
                    let close = self.after(at, "(", ")");
                    name = (at..close).rfind(|&at| self.is_name(at));
                    break;
                }
                "," => names.extend(name.take()),
                word if self.is_name(at) && !is_macro(word) && !is_keyword(word) => name = Some(at),
                _ => {}
            }
            at = self.after(at, "(", ")").max(self.after(at, "<", ">")).max(at + 1);
        }
        for name in names.into_iter().chain(name) {
            self.mark(name, TokenClass::Field);
            let Word { text, span, .. } = self.words[name];
            self.outline.variables.push(Variable { name: text.into(), type_name: ty.name().into(), span });
        }
    }

    /// Apple's macros, and the keywords that C lacks.
    fn name(&mut self, at: usize, depth: i32) -> Option<usize> {
        let word = self.word(at);
        let comma = || (at + 3..at + 6).find(|&comma| self.word(comma) == "," && self.word(comma + 2) == ")");
        if let Some(comma) = (ENUMS.contains(&word) && self.word(at + 1) == "(").then(comma).flatten() {
            let first = if self.word(at.wrapping_sub(1)) == "typedef" { at - 1 } else { at };
            self.take(first..comma + 1, TokenClass::Type);
            self.take(comma + 2..comma + 3, TokenClass::Type);
            self.mark(at, TokenClass::Keyword);
            self.plain[self.words[first].span.start as usize..][..4].copy_from_slice(b"enum");
            return Some(comma + 3);
        }
        let is_apples =
            ["NS_ASSUME_", "CF_ASSUME_", "NS_SWIFT_", "NS_AVAILABLE", "NS_DEPRECATED", "NS_HEADER_", "API_"]
                .iter()
                .any(|prefix| word.starts_with(prefix));
        if is_apples && (!word.starts_with("API_") || word.contains("AVAILABLE") || word.contains("DEPRECATED")) {
            let end = self.after(at + 1, "(", ")");
            self.take(at..end, TokenClass::Variable);
            self.mark(at, TokenClass::Keyword);
            return Some(end);
        }
        if word.starts_with('_') && is_keyword(word) {
            self.take(at..at + 1, TokenClass::Keyword);
        }
        let is_outermost = depth == 0 || self.text[..self.words[at].span.start as usize].ends_with('\n');
        (is_outermost && self.section == Section::Implementation && is_macro(word)).then(|| self.exported_method(at))?
    }
}

fn unit(name: String, owner: &str, kind: UnitKind, span: Span) -> Unit {
    Unit {
        qualified: if owner.is_empty() { name.clone() } else { format!("{owner}::{name}") },
        name,
        owner: owner.into(),
        kind,
        flags: UnitFlags::empty(),
        span,
        body: span.end,
        comment: None,
        arity: None,
        returns: String::new(),
        bases: Vec::new(),
    }
}
