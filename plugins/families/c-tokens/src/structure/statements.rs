//! Copies code into the digest, mending the uses of macros that the grammar cannot read.

use super::{Mode, Structure};
use crate::code::{Code, LOOKAHEAD};
use crate::lexer::{Kind, NAME};
use crate::loose;
use crate::words::{Word, macro_likeness};
use inquest_plugin::text::TokenClass;

/// The most words that one declaration is taken to have in a row.
const LONGEST_RUN: usize = 12;

impl<'a> Structure<'a, '_> {
    /// Deals with one token or more, and returns the position after them.
    pub fn step(&mut self, at: usize, mode: Mode<'a>) -> usize {
        let code = self.code;
        if mode == Mode::List
            && let Some(next) = code.after_constant_element(at)
        {
            return next;
        }
        if mode == Mode::Statements
            && let Some(next) = self.inner_function(at)
        {
            return next;
        }
        if let Some(next) = self.skim(at, mode) {
            return next;
        }
        match code.kind(at) {
            NAME => return self.name(at, mode),
            Kind::Mark(b'{') => {
                let previous = code.back(at, 1);
                let is_list =
                    previous == Kind::Mark(b'=') || mode == Mode::List && matches!(previous, Kind::Mark(b'{' | b','));
                return self.then_group(at, if is_list { Mode::List } else { Mode::Statements });
            }
            Kind::Mark(b'[') if code.is(at + 1, b'[') && code.after(at + 1) == code.partner(at) => {
                return code.after(at);
            }
            Kind::Text if code.continues_text(at) => {}
            Kind::Word(Word::Annotation) => {}
            Kind::Word(Word::Specifier) if code.cpp && code.word(at.wrapping_sub(1)) == "new" => {}
            Kind::Word(Word::Attribute) => return code.after_call(at),
            Kind::Word(Word::Typeof) if code.is(at + 1, b'(') => {
                self.digest.invent("int", code.span(at).start);
                return code.after_call(at);
            }
            Kind::Word(Word::Assembly) if let Some(open) = loose::assembly(code, at, self.found) => {
                return self.operands(at, open);
            }
            Kind::Word(Word::Tag) if let Some(head) = code.class_head(at) => {
                let specifiers = (0..at).rev().take(4).take_while(|&at| code.kind(at) == Kind::Word(Word::Specifier));
                let start = match mode {
                    Mode::Declaration(start) if !(start..at).take(LOOKAHEAD).any(|at| code.is(at, b'}')) => start,
                    _ => specifiers.last().unwrap_or(at),
                };
                return self.class(start, at, head);
            }
            Kind::Word(Word::Reserved)
                if code.word(at).eq_ignore_ascii_case("_static_assert") || code.word(at) == "static_assert" =>
            {
                loose::read(code, at..code.after_call(at), &[], self.found);
                return code.after_call(at) + usize::from(matches!(mode, Mode::Declaration(_)));
            }
            // Pointers to members, and `new Item*[count]`.
            Kind::Arrow | Kind::Mark(b'.') if code.is(at + 1, b'*') => {}
            Kind::Mark(b'*') if code.is(at + 1, b'[') && code.is_word(at.wrapping_sub(1)) => {}
            // `case 1 ... 9:`
            Kind::Ellipsis if !code.cpp && mode == Mode::Statements && !code.is(at + 1, b')') => {
                self.digest.invent("+", 0)
            }
            _ => self.copy(at),
        }
        at + 1
    }

    /// Of inline assembly the grammar gets only the operands, as a sum.
    fn operands(&mut self, keyword: usize, open: usize) -> usize {
        let code = self.code;
        if code.back(keyword, 1) != NAME {
            self.digest.invent("0", code.span(keyword).start);
            for at in
                code.outermost(code.inside(open)).filter(|&at| code.is(at, b'(') && code.back(at, 1) == Kind::Text)
            {
                self.then_invent("+");
                self.then_group(at, Mode::Initialisers);
            }
        }
        code.after(open)
    }

    fn name(&mut self, at: usize, mode: Mode<'a>) -> usize {
        let code = self.code;
        if code.is_part_of_text(at) {
            loose::read(code, at..code.after_call(at), &[], self.found);
            return code.after_call(at);
        }
        let next = code.after_call(at);
        let starts_line = code.breaks(at) > 0;
        let is_element =
            matches!(code.back(at, 1), Kind::Mark(b'{' | b',')) || starts_line && code.back(at, 1) == Kind::Mark(b')');
        if mode == Mode::Enumerators && is_element && (next > at + 1 || code.is_word(next) && code.breaks(next) > 0) {
            // A macro that makes enumerators.
            loose::read(code, at..next, &[], self.found);
            return next + usize::from(code.is(next, b','));
        }
        if code.is(at + 1, b'(') {
            return self.invocation(at, mode);
        }
        if code.kind(at + 1) == Kind::Scope && code.is(at + 2, b'*') {
            self.found.token(code.span(at), TokenClass::Type);
            return at + 2;
        }
        let ends_line = code.breaks(at + 1) > 0 && code.is_word(at + 1);
        if ends_line
            && code.is_macro(at)
            && let Some(separator) = code.missing_separator(at, mode)
        {
            self.copy(at);
            self.digest.invent(separator, 0);
        } else if !code.is_surplus(at) && !code.is_misplaced(at) {
            self.copy(at);
        }
        at + 1
    }

    /// A name and the parentheses after it.
    fn invocation(&mut self, at: usize, mode: Mode<'a>) -> usize {
        let code = self.code;
        let open = at + 1;
        let next = code.after(open);
        if code.word(at) == "offsetof" {
            self.digest.invent("0", code.span(at).start);
            return next;
        }
        let makes_type = mode == Mode::Parameters && (code.kind(next) == NAME || code.is(next, b'*'));
        if (code.is_macro(at) || makes_type)
            && let Some(next) = self.declarative_macro(at, mode)
        {
            return next;
        }
        let is_declared = matches!(code.back(at, 1), Kind::Word(Word::Name | Word::Type) | Kind::Mark(b'<'))
            || code.back(at, 1) == Kind::Mark(b'*') && code.back(at, 2) == Kind::Word(Word::Type)
            || code.is(open + 1, b'*') && code.is(next, b'(')
            || mode == Mode::Parameters;
        let has_types = !is_declared && code.split(code.inside(open)).any(|argument| code.is_type(argument));
        let is_step =
            code.breaks(next) > 0 && matches!(code.word(next), "+" | "-") && code.kind(next + 1) == code.kind(next);
        let is_followed = code.is_word(next)
            || is_step
            || code.is(next, b'{')
            || code.is(next, b'}')
                && mode == Mode::Statements
                && code.breaks(next) > 0
                && code.back(at, 1) != Kind::Mark(b'{');
        let separator = code.missing_separator(at, mode).filter(|_| is_followed);
        self.copy(at);
        if has_types {
            self.arguments(open, mode);
        } else if separator.is_some() {
            self.then_group(open, Mode::Initialisers);
        } else {
            self.copy(open);
            // `Lock guard(mutex())` would read as the declaration of a function.
            if code.cpp
                && mode == Mode::Statements
                && matches!(code.back(at, 1), NAME | Kind::Mark(b'>'))
                && code.kind(open + 1) == NAME
            {
                self.digest.invent("+", 0);
            }
            return open + 1;
        }
        if let Some(separator) = separator {
            self.then_invent(separator);
        }
        next
    }

    /// Copies arguments with a number in place of each type, as in `va_arg(list, char *)`.
    fn arguments(&mut self, open: usize, mode: Mode<'a>) {
        let code = self.code;
        self.copy(open);
        for argument in code.split(code.inside(open)) {
            let separator = argument.end..argument.end + 1;
            if code.is_type(argument.clone()) {
                for at in argument.filter(|&at| code.kind(at) == NAME) {
                    self.found.token(code.span(at), TokenClass::Type);
                }
                self.then_invent("0");
            } else {
                self.then_read(argument, Mode::Initialisers);
            }
            self.then_read(separator, if mode == Mode::List { Mode::Initialisers } else { mode });
        }
        if code.back(code.partner(open), 1) == Kind::Mark(b',') {
            self.then_invent("0)");
        }
    }

    /// Takes out a macro with arguments that is part of a declaration, and returns the position after it.
    fn declarative_macro(&mut self, at: usize, mode: Mode<'a>) -> Option<usize> {
        let code = self.code;
        let next = self.code.after_call(at);
        let is_last = matches!(code.kind(next), Kind::Mark(b';' | b'=' | b',' | b')')) || code.is_macro(next);
        let follows_declarator = match code.back(at, 1) {
            NAME => {
                let before = code.back(at, if code.back(at, 2) == Kind::Word(Word::Specifier) { 3 } else { 2 });
                matches!(before, Kind::Word(Word::Name | Word::Type) | Kind::Mark(b'*' | b'&' | b'>'))
                    || before == Kind::Mark(b'}') && code.breaks(at - 1) == 0
            }
            Kind::Mark(b']') => true,
            _ if !matches!(mode, Mode::Declaration(start) if start != at) => false,
            Kind::Mark(b'}') => true,
            // After another attribute or a list of parameters, but not after a cast.
            Kind::Mark(b')') => code.back(code.partner(at - 1), 1) == NAME,
            _ => false,
        };
        let is_first = mode == Mode::Declaration(at)
            || code.back(at, 1) == Kind::Word(Word::Specifier)
            || mode == Mode::Parameters && matches!(code.back(at, 1), Kind::Mark(b'(' | b','));
        if follows_declarator && is_last
            || code.is_declarative(at.wrapping_sub(1)) && !is_first && code.kind(next) == NAME && code.breaks(next) == 0
        {
            // `int count GUARDED_BY(mutex);`, `int ALIGNED(8) count;`
        } else if mode == Mode::Parameters && is_last && code.back(at, 1) != Kind::Mark(b'=') {
            // `UNUSED(int count)`
            self.then_read(code.inside(at + 1), mode);
        } else if is_first
            && (code.is(next, b'*') || code.kind(next) == NAME && !code.is_word(next + 1) && !code.is(next + 1, b'*'))
        {
            // `LIST_OF(item) *items`
            self.digest.invent("int", code.span(at).start);
        } else if !(is_first && code.is_declarative(next)) {
            return None;
        }
        Some(next)
    }
}

impl Code<'_, '_> {
    /// What would have to follow a macro that starts a statement or an element here.
    fn missing_separator(self, at: usize, mode: Mode) -> Option<&'static str> {
        let previous = at.wrapping_sub(1);
        let starts = match self.kind(previous) {
            Kind::Mark(b';' | b'{' | b'}' | b')' | b':') => true,
            Kind::Mark(b',') => mode == Mode::List,
            NAME => self.is_macro(previous) && self.breaks(at) > 0,
            _ => matches!(self.word(previous), "else" | "do"),
        };
        match mode {
            Mode::Statements if starts && !matches!(self.word(self.after_call(at)), "and" | "or") => Some(";"),
            Mode::List if starts => Some(","),
            _ => None,
        }
    }

    /// The position after an element that has no name in it, and its comma.
    fn after_constant_element(self, at: usize) -> Option<usize> {
        if !matches!(self.back(at, 1), Kind::Mark(b'{' | b',')) || self.is_word(at) {
            return None;
        }
        let is_literal = |at| matches!(self.kind(at), Kind::Number | Kind::Text | Kind::Character);
        let end = match self.kind(at) {
            Kind::Mark(b'{') if self.inside(at).len() <= LOOKAHEAD && !self.inside(at).any(|at| self.is_word(at)) => {
                self.after(at)
            }
            Kind::Mark(b'-') if is_literal(at + 1) => at + 2,
            _ if is_literal(at) => at + 1,
            _ => return None,
        };
        self.is(end, b',').then_some(end + 1)
    }

    /// Whether a macro is joined to a string, as in `PREFIX "text" SUFFIX`.
    fn is_part_of_text(self, at: usize) -> bool {
        let next = self.after_call(at);
        self.back(at, 1) == Kind::Text
            || self.kind(next) == Kind::Text
            || self.kind(next) == NAME && self.kind(next + 1) == Kind::Text
    }

    /// Whether an earlier string is joined to this one.
    fn continues_text(self, at: usize) -> bool {
        let start = if self.back(at, 1) == Kind::Mark(b')') { self.partner(at - 1) } else { at };
        self.back(at, 1) == Kind::Text || self.back(start, 1) == NAME && self.back(start, 2) == Kind::Text
    }

    /// Whether an argument is a type, an operator or nothing: what only a macro takes.
    fn is_type(self, mut argument: std::ops::Range<usize>) -> bool {
        let is_sure = matches!(self.kind(argument.start), Kind::Word(Word::Type | Word::Tag | Word::Specifier))
            || self.back(argument.end, 1) == Kind::Mark(b'*');
        let is_operator = argument.len() <= 2
            && argument.clone().all(|at| {
                matches!(
                    self.kind(at),
                    Kind::Mark(b'!' | b'%' | b'&' | b'*' | b'+' | b'-' | b'/' | b'<'..=b'>' | b'^' | b'|')
                )
            });
        is_operator || is_sure && argument.all(|at| self.is_declarative(at) || self.is(at, b'*'))
    }

    /// Whether a macro stands where no name can: `(CONVENTION *name)(...)`, `name[8] ATTRIBUTE;`.
    fn is_misplaced(self, at: usize) -> bool {
        let is_odd = match self.back(at, 1) {
            Kind::Mark(b'(') => self.is(at + 1, b'*') && self.partner(at - 1) == at + 3 && self.is(at + 4, b'('),
            Kind::Mark(b']') => self.back(at, 2) != Kind::Mark(b']') && self.back(at, 3) != Kind::Word(Word::Reserved),
            _ => false,
        };
        is_odd && self.is_macro(at)
    }

    /// Whether a name is one more than a declaration has room for, and the likeliest of them to be a macro.
    fn is_surplus(self, at: usize) -> bool {
        if !self.is_declarative(at + 1) && !self.is_declarative(at.wrapping_sub(1)) {
            return false;
        }
        let start = (0..at).rev().take(LONGEST_RUN).take_while(|&at| self.is_declarative(at)).last().unwrap_or(at);
        let end = (at..at + LONGEST_RUN).find(|&at| !self.is_declarative(at)).unwrap_or(at + 1);
        let has_type = (start..end).any(|at| matches!(self.kind(at), Kind::Word(Word::Type | Word::Tag)))
            || matches!(self.back(start, 1), Kind::Mark(b'*' | b'&' | b'>' | b'}'))
                && self.breaks(start) == 0
                && self.is_macro(at);
        let has_name = !matches!(self.kind(end), Kind::Mark(b'*' | b'&' | b'<' | b'{'))
            || self.is(end, b'{') && self.kind(end - 1) == NAME && self.back(end, 2) != Kind::Word(Word::Tag);
        let names = || (start..end).filter(|&at| self.kind(at) == NAME && self.back(at, 1) != Kind::Word(Word::Tag));
        let room = usize::from(!has_type) + usize::from(has_name);
        let rank = |at: usize| (std::cmp::Reverse(macro_likeness(self.word(at))), at);
        self.back(at, 1) != Kind::Word(Word::Tag) && names().filter(|&other| rank(other) > rank(at)).count() >= room
    }
}
