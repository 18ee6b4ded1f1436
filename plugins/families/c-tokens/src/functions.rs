//! What a function's head says about it.

use crate::code::Code;
use crate::heads::{Declarator, Head};
use crate::lexer::{Kind, NAME};
use crate::words::{POINTERS, Word, is_shouted, macro_likeness};
use inquest_outline::{Definition, Type};
use inquest_plugin::parsing::{Arity, UnitFlags, UnitKind};
use inquest_plugin::text::Span;
use std::borrow::Cow;
use std::ops::Range;

const ENTRY_POINTS: &[&str] = &["main", "wmain", "_tmain", "WinMain", "wWinMain", "DllMain"];

impl<'a> Code<'a, '_> {
    /// Whether a macro makes the function, as in `TEST(suite, name) {`.
    pub fn is_made_by_macro(self, declarator: &Declarator) -> bool {
        // In `int PROGRAM(name, int argument)` only the first is no parameter.
        let names_first = self.is(declarator.open + 2, b',')
            && self.is_declarative(declarator.open + 3)
            && self.is_declarative(declarator.open + 4);
        (!declarator.typed || names_first && !self.cpp)
            && is_shouted(self.word(declarator.name.start))
            && !self.declares(declarator.open)
    }

    pub fn has_specifier(self, head: &Head, declarator: &Declarator, specifier: &str) -> bool {
        (head.start..declarator.start).any(|at| self.word(at) == specifier)
    }

    /// A function, which is a method if it names a scope.
    pub fn function(self, head: &Head, declarator: &Declarator, span: Span, body: u32) -> Definition<'a> {
        let mut function = Definition::new(self.spelled(declarator.name.clone()), Some(UnitKind::Function), span, body);
        function.qualifies = false;
        if self.is_made_by_macro(declarator) {
            self.name_from_arguments(declarator, &mut function);
            return function;
        }
        let scopes = self.scopes(declarator.name.start).0;
        function.owner = scopes.last().copied().unwrap_or("");
        function.qualifier = scopes.join("::").into();
        function.arity = Some(self.arity(declarator.open));
        function.returns = self.type_among(head.returns.map_or(head.start..declarator.start, |start| start..head.end));
        function.flags.set(UnitFlags::ENTRY_POINT, scopes.is_empty() && ENTRY_POINTS.contains(&&*function.name));
        function
    }

    /// With a space only between words: `operator==`, `operator new[]`.
    fn spelled(self, range: Range<usize>) -> Cow<'a, str> {
        if range.len() == 1 {
            return self.word(range.start).into();
        }
        let gap = |at: usize| if at > range.start && self.is_word(at - 1) && self.is_word(at) { " " } else { "" };
        range.clone().flat_map(|at| [gap(at), self.word(at)]).collect()
    }

    fn name_from_arguments(self, declarator: &Declarator, function: &mut Definition<'a>) {
        let maker = self.word(declarator.name.start);
        let first = declarator.open + 1;
        let is_test = maker.split('_').any(|part| matches!(part, "TEST" | "SCENARIO"));
        function.flags.set(UnitFlags::TEST, is_test);
        if self.kind(first) == Kind::Text && self.word(first).len() > 2 {
            function.name = self.word(first).trim_matches('"').into();
        } else if !self.is_word(first) {
            function.flags |= UnitFlags::ANONYMOUS;
        } else if let Some((prefix, count)) = maker.split_once("SYSCALL_DEFINE") {
            function.name = format!("{}sys_{}", prefix.to_ascii_lowercase(), self.word(first)).into();
            function.arity = count.parse().ok().map(|least| Arity { least, most: Some(least) });
            function.flags |= UnitFlags::ENTRY_POINT;
        } else if is_test
            && self.is_word(first + 2)
            && self.partner(declarator.open) == first + 3
            && !maker.contains("CASE")
        {
            function.name = self.word(first + 2).into();
            function.qualifier = self.word(first).into();
            // The body of a test with a fixture is a method of that fixture.
            function.owner = if maker == "TEST" { "" } else { self.word(first) };
        } else {
            function.name = self.word(first).into();
        }
    }

    pub fn arity(self, open: usize) -> Arity {
        let mut least = 0u16;
        let mut most = 0u16;
        let mut unbounded = false;
        for parameter in self.split_declarations(self.inside(open)) {
            let has = |kind| self.outermost(parameter.clone()).any(|at| self.kind(at) == kind);
            if has(Kind::Ellipsis) {
                unbounded = true;
            } else if parameter.len() > 1 || !self.word(parameter.start).eq_ignore_ascii_case("void") {
                most = most.saturating_add(1);
                least = least.saturating_add((!has(Kind::Mark(b'='))).into());
            }
        }
        Arity { least, most: (!unbounded).then_some(most) }
    }

    /// The word that is most surely a type.
    fn type_among(self, range: Range<usize>) -> Type<'a> {
        let mut best = "";
        let mut certainty = 0;
        let mut pointer = None;
        let mut at = range.start;
        let mut end = range.end;
        while at < end {
            let word = self.word(at);
            let angles = self.after_angles(at + 1);
            let rank = match self.kind(at) {
                NAME if matches!(word, "override" | "final") => 0,
                Kind::Word(Word::Type) => 5,
                NAME if angles.is_some() || self.back(at, 1) == Kind::Word(Word::Tag) => 5,
                NAME => 4 - macro_likeness(word),
                _ => 0,
            };
            if let Some(close) = angles.filter(|_| POINTERS.contains(&word)) {
                pointer = Some(word);
                certainty = 0;
                at += 2;
                end = self.split_declarations(at..close).next().map_or(close, |first| first.end);
            } else if self.is_macro(at) && self.is(at + 1, b'(') && self.is_word(at + 2) && certainty < 3 {
                // `API(type)`
                at += 2;
            } else {
                if rank > 0 && rank >= certainty && !self.is(at + 1, b'(') {
                    best = word;
                    certainty = rank;
                }
                at = angles.unwrap_or_else(|| self.after(at));
            }
        }
        match (best, pointer) {
            ("" | "auto", _) => Type::Unknown,
            (_, Some(pointer)) => Type::Pointer(pointer, best),
            (_, None) => Type::Named(best),
        }
    }
}
