//! Reads C's plain statements and initialisers from their tokens, and keeps them from the grammar.
//!
//! They declare nothing and call nothing through a member, so all that they hold is names. They are most of any C file,
//! and the grammar takes ten times as long over them. Whatever is in doubt goes to the grammar.

use super::{Mode, Structure};
use crate::code::Code;
use crate::lexer::{Kind, NAME};
use crate::words::Word;
use inquest_outline::LooseName;

/// What is being skimmed.
#[derive(Clone, Copy, PartialEq)]
enum Phrase {
    /// What follows `=`.
    Value,
    Statement,
}

impl<'a> Structure<'a, '_> {
    /// Returns the position after what it has dealt with, if anything.
    pub fn skim(&mut self, at: usize, mode: Mode<'a>) -> Option<usize> {
        let code = self.code;
        let skim = self.skim.as_mut()?;
        if code.is(at, b'=') && matches!(code.back(at, 1), NAME | Kind::Mark(b']')) && !code.is(at + 1, b'=') {
            let end = self.names(at + 1, Phrase::Value)?;
            self.copy(at);
            self.digest.invent("0", code.span(end - 1).end);
            return Some(end);
        }
        if mode != Mode::Statements {
            return None;
        }
        let starts = at >= skim.head_end && (at == skim.resumes || code.follows_statement(at));
        let word = if code.kind(at) == Kind::Word(Word::Reserved) { code.word(at) } else { "" };
        let next = match code.kind(at) {
            // What these belong to may be gone, and the rest reads as well without them.
            _ if matches!(word, "else" | "do") => Some(at + 1),
            Kind::Mark(b';') if at == skim.resumes => Some(at + 1),
            Kind::Mark(b'{') if starts => return Some(self.then_block(at)),
            NAME | Kind::Word(Word::Reserved) | Kind::Mark(b'*' | b'(' | b'+' | b'-') if starts => {
                self.names(at, Phrase::Statement).map(|end| end + usize::from(!code.is(end, b'{')))
            }
            _ => None,
        };
        let skim = self.skim.as_mut()?;
        match next {
            Some(next) if starts => skim.resumes = next,
            None if word == "for" => skim.head_end = code.after_call(at),
            _ => {}
        }
        next
    }

    /// Records the names of a plain value or statement, and returns the position of what ends it.
    fn names(&mut self, start: usize, phrase: Phrase) -> Option<usize> {
        let known = self.found.names.len();
        let steps_left = &mut self.skim.as_mut()?.steps_left;
        let end = self.code.plain(start, phrase, &mut self.found.names, steps_left).filter(|&end| end > start);
        if end.is_none() {
            self.found.names.truncate(known);
        }
        end
    }
}

impl Code<'_, '_> {
    fn follows_statement(self, at: usize) -> bool {
        let open = self.partner(at.wrapping_sub(1));
        match (self.back(at, 1), self.back(open, 1)) {
            (Kind::Mark(b';' | b'{'), _) => true,
            // The brace must be a block's, and not a structure's or a list's.
            (Kind::Mark(b'}'), Kind::Mark(b';' | b'{' | b'}' | b':') | Kind::Word(Word::Reserved)) => true,
            (Kind::Mark(b'}'), Kind::Mark(b')')) => {
                matches!(self.back(self.partner(open - 1), 1), NAME | Kind::Word(Word::Reserved))
                    && self.word(self.partner(open - 1) - 1) != "return"
                    && self.back(self.partner(open - 1), 2) != Kind::Word(Word::Tag)
            }
            _ => false,
        }
    }

    /// `name *declared` or `name (*declared)`.
    fn opens_declaration(self, at: usize) -> bool {
        self.kind(at) == NAME
            && (self.is(at + 1, b'*') && !self.is(at + 2, b'=')
                || self.is(at + 1, b'(') && self.is(at + 2, b'*') && self.is(self.after(at + 1), b'['))
    }

    /// Where a type ends that starts here, alone in parentheses or as an argument.
    fn after_type(self, at: usize) -> Option<usize> {
        let open = at.wrapping_sub(1 + usize::from(self.back(at, 1) == Kind::Word(Word::Annotation)));
        if !matches!(self.kind(open), Kind::Mark(b'(' | b',')) || self.word(open.wrapping_sub(1)) == "for" {
            return None;
        }
        let end = (at..at + 12).find(|&at| !self.is_declarative(at) && !self.is(at, b'*'))?;
        let is_cast = || {
            self.is(open, b'(')
                && self.back(open, 1) != NAME
                && !matches!(self.word(open.wrapping_sub(1)), "if" | "while" | "switch")
                && matches!(self.kind(end + 1), Kind::Word(_) | Kind::Number | Kind::Character | Kind::Mark(b'~'))
        };
        let is_type = self.kind(at) != NAME
            || self.back(end, 1) == Kind::Mark(b'*')
            || end == at + 1 && self.is(end, b')') && is_cast();
        (is_type && matches!(self.kind(end), Kind::Mark(b')' | b',' | b'['))).then_some(end)
    }

    fn plain(self, start: usize, phrase: Phrase, names: &mut Vec<LooseName>, steps_left: &mut usize) -> Option<usize> {
        let is_value = phrase == Phrase::Value;
        if !is_value && self.opens_declaration(start) {
            return None;
        }
        let mut at = start;
        let mut depth = 0;
        let mut lists = 0;
        let mut questions = 0;
        // A brace is then a list's, and no block's.
        let mut has_value = is_value;
        let mut type_end = usize::MAX;
        loop {
            *steps_left = steps_left.checked_sub(1)?;
            match self.kind(at) {
                NAME if matches!(self.back(at, 1), Kind::Arrow | Kind::Mark(b'.')) => {
                    if self.is(at + 1, b'(') {
                        return None;
                    }
                }
                Kind::Word(Word::Name | Word::Type | Word::Tag | Word::Specifier)
                    if depth > 0
                        && let Some(end) = self.after_type(at) =>
                {
                    at = end - 1;
                    type_end = end;
                }
                NAME if self.word(at) == "offsetof" => at = self.after_call(at) - 1,
                NAME if lists == 0 && self.is_declarative(at + 1) && self.kind(at + 2) != Kind::Text => return None,
                NAME if matches!(self.word(at), "NULL" | "TRUE" | "FALSE") => {}
                NAME if at == start && !is_value && self.is(at + 1, b':') => {}
                NAME => {
                    let count = || self.split(self.inside(at + 1)).count();
                    names.push(LooseName { span: self.span(at), arguments: self.is(at + 1, b'(').then(count) });
                }
                Kind::Word(Word::Reserved) => match self.word(at) {
                    "goto" => at += usize::from(self.kind(at + 1) == NAME),
                    "return" => has_value = true,
                    "for" if self.opens_declaration(at + 2) => return None,
                    "_Generic" | "static_assert" | "_Static_assert" => return None,
                    "sizeof" | "true" | "false" | "nullptr" => {}
                    _ if is_value => return None,
                    _ => {}
                },
                Kind::Mark(b'(')
                    if matches!(self.back(at, 1), Kind::Mark(b')' | b']')) && at - 1 != type_end && at > start =>
                {
                    return None;
                }
                Kind::Mark(b'{')
                    if self.back(at, 1) == Kind::Mark(b'(') || depth > 0 && lists == 0 && at - 1 != type_end =>
                {
                    return None;
                }
                Kind::Mark(b'{') if depth == 0 && !has_value => return Some(at),
                Kind::Mark(b'{') => {
                    depth += 1;
                    lists += 1;
                }
                Kind::Mark(b'(' | b'[') => depth += 1,
                Kind::Mark(b')' | b']' | b'}') if depth == 0 => return is_value.then_some(at),
                Kind::Mark(b'}') => {
                    depth -= 1;
                    lists -= 1;
                }
                Kind::Mark(b')' | b']') => depth -= 1,
                Kind::Mark(b';') if depth == 0 => return Some(at),
                Kind::Mark(b';') if lists > 0 || is_value => return None,
                Kind::Mark(b',') if depth == 0 && is_value => return Some(at),
                Kind::Mark(b'?') if depth == 0 => questions += 1,
                Kind::Mark(b':') if depth == 0 && questions == 0 => return (!is_value).then_some(at),
                Kind::Mark(b':') if depth == 0 => questions -= 1,
                Kind::Mark(b'=') if depth == 0 => has_value = true,
                Kind::Mark(b'#' | b'@' | b'\\' | b'`') => return None,
                Kind::Mark(_) | Kind::Arrow | Kind::Ellipsis | Kind::Word(Word::Annotation) => {}
                Kind::Number | Kind::Text | Kind::Character => {}
                Kind::Word(_) | Kind::Scope | Kind::Stray => return None,
            }
            at += 1;
        }
    }
}
