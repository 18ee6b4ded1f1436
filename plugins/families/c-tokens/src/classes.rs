//! What the head of a class, struct, union or enum says about it.

use crate::code::{Code, LOOKAHEAD};
use crate::lexer::{Kind, NAME};
use crate::words::Word;
use inquest_outline::Definition;
use inquest_plugin::parsing::UnitKind;
use inquest_plugin::text::Span;

#[derive(Clone, Copy)]
pub(crate) struct ClassHead {
    pub name: Option<usize>,
    /// Where the list of bases starts, or else the body.
    pub bases: usize,
    pub open: usize,
}

impl<'a> Code<'a, '_> {
    /// The head that starts with this keyword, if a body follows it.
    pub fn class_head(self, tag: usize) -> Option<ClassHead> {
        let mut name: Option<usize> = None;
        let mut at = tag + 1 + usize::from(self.kind(tag + 1) == Kind::Word(Word::Tag));
        while at < tag + LOOKAHEAD {
            let is_named = name.is_some_and(|name| !self.is_macro(name));
            at = match self.kind(at) {
                Kind::Mark(b'{') => return Some(ClassHead { name, bases: at, open: at }),
                Kind::Mark(b':') => {
                    let mut rest = self.outermost(at..self.tokens.len()).take(LOOKAHEAD);
                    let open =
                        rest.find(|&at| matches!(self.kind(at), Kind::Mark(b'{' | b';' | b')' | b'}' | b'=')))?;
                    return self.is(open, b'{').then_some(ClassHead { name, bases: at + 1, open });
                }
                Kind::Mark(b'[') if name.is_none() => self.after(at),
                Kind::Mark(b'<') => self.after_angles(at)?,
                Kind::Scope => {
                    name = None;
                    at + 1
                }
                Kind::Word(Word::Attribute) => self.after_call(at),
                NAME if self.is(at + 1, b'(') => {
                    // A macro before the name, or one that makes it; after the name, it would be a function.
                    let next = self.after_call(at);
                    if !self.is_macro(at) || is_named || name.is_some() && self.kind(next) != NAME {
                        return None;
                    }
                    next
                }
                NAME if name.is_some()
                    && (matches!(self.word(at), "final" | "sealed") || is_named && self.is_macro(at)) =>
                {
                    at + 1
                }
                NAME if is_named && self.word(tag) != "class" => return None,
                NAME => {
                    name = Some(at);
                    at + 1
                }
                _ => return None,
            };
        }
        None
    }

    /// `start` is where its declaration starts.
    pub fn class(self, start: usize, tag: usize, head: ClassHead) -> Definition<'a> {
        let close = self.partner(head.open);
        let is_typedef = (start..tag).rev().take(4).any(|at| self.word(at) == "typedef");
        let tail = self.outermost(close + 1..self.tokens.len()).take(8).take_while(|&at| !self.is(at, b';'));
        let aliases = tail.filter(|&at| is_typedef && self.kind(at) == NAME && !self.is(at + 1, b'('));
        let alias = aliases.min_by_key(|&at| self.word(at).starts_with("__"));
        let kind = match self.word(tag) {
            "class" => UnitKind::Class,
            "enum" => UnitKind::Enum,
            _ => UnitKind::Struct,
        };
        let span = Span { start: self.span(start).start, end: self.span(close).end };
        let name = head.name.or(alias).map_or("", |name| self.word(name));
        let mut class = Definition::new(name, Some(kind), span, self.span(head.open).start);
        class.qualifier = head.name.map(|name| self.scopes(name).0.join("::")).unwrap_or_default().into();
        for base in self.split_declarations(head.bases..head.open).filter(|_| kind != UnitKind::Enum) {
            let end = self.before_angles(base.end - usize::from(self.back(base.end, 1) == Kind::Ellipsis));
            if self.back(end, 1) == NAME {
                let mut names = self.scopes(end - 1).0;
                names.push(self.word(end - 1));
                class.bases.push(names.join("::"));
            }
        }
        class
    }
}
