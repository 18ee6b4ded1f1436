//! Reads a declaration up to its `{` or `;`, and picks the function that it names from among the macros around it.

use crate::code::{Code, LOOKAHEAD};
use crate::lexer::{Kind, NAME};
use crate::words::{Word, macro_likeness};
use std::ops::Range;

/// A name and its parameters.
#[derive(Clone)]
pub(crate) struct Declarator {
    /// One token, but for operators and destructors.
    pub name: Range<usize>,
    /// Where the name starts with its scopes, or with the macro that makes it.
    pub start: usize,
    /// The opening parenthesis of the parameters.
    pub open: usize,
    /// It has a return type, or is of a kind that needs none.
    pub typed: bool,
    score: i8,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    /// The function's body opens here.
    Body,
    Semicolon,
    Equals,
    /// A namespace or `extern "C"` starts here.
    Namespace,
    /// All before here is a macro or a label that stands alone.
    Macro,
    /// It declares no function.
    Other,
}

pub(crate) struct Head {
    pub ending: Ending,
    pub end: usize,
    /// After any template head.
    pub start: usize,
    pub declarator: Option<Declarator>,
    /// Where initialisers, old-style parameters or `try` start.
    pub prelude: Option<usize>,
    /// Where a trailing return type starts.
    pub returns: Option<usize>,
}

impl Code<'_, '_> {
    /// `class` is the name of the class whose members these are.
    pub fn head(self, range: Range<usize>, class: &str) -> Head {
        let mut head = Head {
            ending: Ending::Other,
            end: range.start,
            start: range.start,
            declarator: None,
            prelude: None,
            returns: None,
        };
        while head.end < range.end {
            match self.extend_head(&mut head, class) {
                Ok(next) => head.end = next,
                Err(ending) => return Head { ending, ..head },
            }
        }
        Head { end: range.end, ..head }
    }

    /// Takes in the token at the head's end, and returns the next to look at, or how the head ends.
    fn extend_head(self, head: &mut Head, class: &str) -> Result<usize, Ending> {
        let at = head.end;
        let in_prelude = head.prelude.is_some();
        match self.kind(at) {
            Kind::Mark(b';') => return Err(Ending::Semicolon),
            Kind::Mark(b'=') => return Err(Ending::Equals),
            // `member{value}` among the initialisers.
            Kind::Mark(b'{')
                if in_prelude && matches!(self.back(at, 1), NAME | Kind::Mark(b'>')) && !self.is_macro(at - 1) => {}
            Kind::Mark(b'{') if head.declarator.is_some() => return Err(Ending::Body),
            Kind::Mark(b'{') => return Err(Ending::Other),
            _ if in_prelude => {}
            _ if self.stands_alone(head.start, at, class) || self.starts_afresh(head) => return Err(Ending::Macro),
            Kind::Mark(b':') if self.is_label(at) => {
                head.end += 1;
                return Err(Ending::Macro);
            }
            Kind::Mark(b':') if head.declarator.is_some() => head.prelude = Some(at),
            Kind::Mark(b'<') => return Ok(self.after_angles(at).unwrap_or(at + 1)),
            Kind::Mark(b'(') if head.returns.is_none() => {
                self.consider(head, self.declarator(at, head.start, class));
                if let Some(body) = self.old_style_body(at).filter(|_| head.declarator.is_some()) {
                    head.prelude = Some(self.after(at));
                    return Ok(body);
                }
            }
            Kind::Arrow if head.declarator.is_some() => head.returns = Some(at + 1),
            Kind::Word(Word::Attribute | Word::Typeof | Word::Assembly) => return Ok(self.after_call(at)),
            Kind::Word(Word::Tag) if self.class_head(at).is_some() => {
                head.declarator = None;
                return Err(Ending::Other);
            }
            Kind::Word(Word::Reserved | Word::Specifier) => return self.keyword(head),
            _ => {}
        }
        Ok(self.after(at))
    }

    fn keyword(self, head: &mut Head) -> Result<usize, Ending> {
        let at = head.end;
        match self.word(at) {
            "namespace" => return Err(Ending::Namespace),
            "extern" if self.kind(at + 1) == Kind::Text && self.is(at + 2, b'{') => return Err(Ending::Namespace),
            "typedef" | "using" | "static_assert" | "_Static_assert" | "concept" | "if" | "for" | "while"
            | "switch" | "return" => {
                head.declarator = None;
                return Err(Ending::Other);
            }
            "template" if let Some(end) = self.after_angles(at + 1) => {
                head.start = end;
                head.declarator = None;
                return Ok(end);
            }
            "try" => head.prelude = Some(at),
            "requires" if self.is(self.after_call(at), b'{') && self.word(at.wrapping_sub(1)) == "requires" => {
                return Ok(self.after(self.after_call(at)));
            }
            "operator" => {
                // The first parentheses of `operator()` are its name.
                if let Some(open) = (at + 2..at + 32)
                    .find(|&open| self.is(open, b'(') || self.is(open, b';'))
                    .filter(|&open| self.is(open, b'('))
                {
                    let start = self.scopes(at).1;
                    head.declarator = Some(Declarator { name: at..open, start, open, typed: true, score: i8::MAX });
                    return Ok(self.after(open));
                }
            }
            _ => {}
        }
        Ok(at + 1)
    }

    fn consider(self, head: &mut Head, candidate: Option<Declarator>) {
        if let Some(candidate) = candidate
            && head.declarator.as_ref().is_none_or(|best| candidate.score >= best.score + i8::from(best.typed))
        {
            head.declarator = Some(candidate);
        }
    }

    fn is_label(self, colon: usize) -> bool {
        let word = self.word(colon.wrapping_sub(1));
        self.cpp && matches!(word, "public" | "private" | "protected" | "signals" | "slots" | "Q_SIGNALS" | "Q_SLOTS")
    }

    /// Whether the tokens from `start` up to `at` are a macro that has nothing to do with what follows.
    fn stands_alone(self, start: usize, at: usize, class: &str) -> bool {
        let begins = self.is_word(at) || self.is(at, b'~') || self.is(at, b'.');
        if self.breaks(at) == 0
            || !begins
            || self.kind(start) != NAME
            || self.after_call(start) != at
            || self.word(start) == class
        {
            return false;
        }
        if at == start + 1 {
            return self.breaks(at) > 1 && self.is_macro(start);
        }
        let is_type = self.kind(at) == NAME
            && self.is(at + 1, b'(')
            && !self.is_macro(at)
            && self.word(at) != class
            && self.is_macro(start);
        let is_attribute = self.word(start).starts_with("__") && !self.is_macro(at);
        self.breaks(at) > 1 || !(is_type || is_attribute)
    }

    /// Whether a line after a whole declarator starts another, so that the first was a macro's.
    fn starts_afresh(self, head: &Head) -> bool {
        let at = head.end;
        let is_whole =
            |first: &Declarator| first.typed && self.after(first.open) == at && !self.is_macro(first.name.start);
        self.breaks(at) > 0
            && head.declarator.as_ref().is_some_and(is_whole)
            && self.word(at) != "const"
            && (at..at + 8).find(|&at| !self.is_declarative(at) && !self.is(at, b'*')).is_some_and(|open| {
                open > at + 1 && self.is(open, b'(') && self.back(open, 1) == NAME && !self.is_macro(open - 1)
            })
    }

    /// The declarator whose parameters open here, if these can be parameters.
    fn declarator(self, mut open: usize, head: usize, class: &str) -> Option<Declarator> {
        let mut name = self.before_angles(open).checked_sub(1)?;
        let mut start = None;
        if self.is(open + 1, b'*') {
            // `void (*name(parameters))(int)`
            name = self.inside(open).take(8).find(|&at| self.kind(at) == NAME && self.is(at + 1, b'('))?;
            start = Some(open);
            open = name + 1;
        } else if self.is(self.after(open), b'(') {
            return None;
        } else if self.is(name, b')') {
            // `(name)(parameters)` and `MACRO(name)(parameters)`
            let group = self.partner(name);
            if self.inside(group).take(LOOKAHEAD).any(|at| matches!(self.kind(at), Kind::Mark(b'*' | b'&' | b'^'))) {
                return None;
            }
            let is_made = self.is_macro(group.wrapping_sub(1)) && group > head + 1;
            start = Some(group - usize::from(is_made));
            name -= 1;
        } else if self.is(open + 1, b'(')
            && self.after(open + 1) == self.partner(open)
            && self.back(name, 1) == NAME
            && self.is_macro(name)
        {
            // `name PROTOTYPE((parameters))`
            name -= 1;
            open += 1;
        } else if let Some(inner) = self.wrapped_head(name) {
            name = inner - 1;
            open = inner;
        }
        if name < head || self.kind(name) != NAME || self.back(name, 1) == Kind::Word(Word::Tag) {
            return None;
        }
        let first = name - usize::from(self.back(name, 1) == Kind::Mark(b'~'));
        let (scopes, scoped) = self.scopes(first);
        let start = start.unwrap_or(scoped).max(head);
        let is_member = self.word(name) == class || first < name || !scopes.is_empty();
        let typed = is_member || self.follows_type(head, start);
        let starts_with_value =
            matches!(self.kind(open + 1), Kind::Number | Kind::Text | Kind::Character | Kind::Mark(b'&' | b'-' | b'!'));
        let spelling = [3, 2, 0, 1][usize::from(macro_likeness(self.word(name)))];
        let score = 2 * i8::from(typed) + 3 * i8::from(is_member) + 2 * i8::from(self.declares(open)) + spelling
            - 4 * i8::from(starts_with_value);
        Some(Declarator { name: first..name + 1, start, open, typed: typed && !starts_with_value, score })
    }

    /// Where the parameters open in `MACRO(static int name(parameters)) {`.
    fn wrapped_head(self, name: usize) -> Option<usize> {
        let last = self.partner(name + 1).checked_sub(1).filter(|&last| self.is(last, b')'))?;
        let open = self.partner(last);
        let is_head =
            self.is_macro(name) && self.is_declarative(name + 2) && open > name + 3 && self.back(open, 1) == NAME;
        let is_whole = || (name + 2..open).all(|at| self.is_declarative(at) || self.is(at, b'*'));
        (is_head && !self.is_declarative(name.wrapping_sub(1)) && is_whole()).then_some(open)
    }

    fn follows_type(self, head: usize, start: usize) -> bool {
        let before = (head..start)
            .rev()
            .take(8)
            .find(|&at| !matches!(self.kind(at), Kind::Word(Word::Specifier | Word::Annotation)));
        before.is_some_and(|at| match self.kind(at) {
            Kind::Word(Word::Name | Word::Type) | Kind::Mark(b'*' | b'&' | b'>' | b']') => true,
            // `API(int) name(...)`, as against one macro after another.
            Kind::Mark(b')') => !self.is_macro(start),
            _ => false,
        })
    }

    /// Whether the parentheses hold what only a list of parameters does.
    pub fn declares(self, open: usize) -> bool {
        let Some(first) = self.split_declarations(self.inside(open)).next() else { return true };
        first.clone().any(|at| match self.kind(at) {
            Kind::Word(Word::Type | Word::Tag | Word::Specifier) | Kind::Ellipsis => true,
            NAME => matches!(self.kind(at + 1), NAME | Kind::Mark(b'*' | b'&' | b'<')),
            _ => false,
        })
    }

    /// Where the body is, if these parentheses begin `name(a, b) int a; char *b; {`.
    fn old_style_body(self, open: usize) -> Option<usize> {
        let names = self.inside(open);
        let start = self.after(open);
        if !self.is_declarative(start) || names.is_empty() || names.len() > LOOKAHEAD {
            return None;
        }
        if !names.clone().all(|at| matches!(self.kind(at), NAME | Kind::Mark(b','))) {
            return None;
        }
        let mut mentions_parameter = false;
        for at in start..start + LOOKAHEAD {
            match self.kind(at) {
                Kind::Mark(b';') if !mentions_parameter => break,
                Kind::Mark(b';') if self.is(at + 1, b'{') => return Some(at + 1),
                Kind::Mark(b';') => mentions_parameter = false,
                Kind::Mark(b'{' | b'}' | b'=') | Kind::Stray => break,
                NAME => mentions_parameter |= names.clone().any(|name| self.word(name) == self.word(at)),
                _ => {}
            }
        }
        None
    }
}
