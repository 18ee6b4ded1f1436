//! Notes the namespaces, classes and functions among declarations, and hands the rest to the grammar.

use super::{Mode, Structure, Task};
use crate::classes::ClassHead;
use crate::code::{Code, LOOKAHEAD};
use crate::conditionals::Remnant;
use crate::heads::{Declarator, Ending, Head};
use crate::lexer::{Kind, NAME};
use crate::words::Word;
use crate::{brackets, loose};
use inquest_outline::Definition;
use inquest_plugin::parsing::{Arity, Declaration, UnitFlags, UnitKind};
use inquest_plugin::text::{Span, TokenClass};
use std::ops::Range;

impl<'a> Structure<'a, '_> {
    /// Reads the first declaration in the range, and returns the position after it.
    pub fn declaration(&mut self, range: Range<usize>, class: Option<&'a str>) -> usize {
        let code = self.code;
        let start = range.start;
        if matches!(code.kind(start), Kind::Mark(b';') | Kind::Stray) {
            return start + 1;
        }
        // Elements of an initialiser that a macro or another file has opened.
        if code.is(start, b'.') || code.is(start, b'{') && code.is(code.after(start), b',') {
            let end = code.outermost(range.clone()).find(|&at| {
                code.is(at, b',')
                    || code.is(at, b';')
                    || at > start && code.breaks(at) > 0 && code.is_word(at) && code.back(at, 1) != Kind::Mark(b'=')
            });
            let end = end.unwrap_or(range.end);
            loose::read(code, start..end, &[], self.found);
            return end + usize::from(code.is(end, b','));
        }
        let head = code.head(range.clone(), class.unwrap_or(""));
        let is_special = code.is(head.end + 2, b';') && matches!(code.word(head.end + 1), "0" | "default" | "delete");
        match (head.ending, &head.declarator) {
            (Ending::Body, Some(declarator)) => self.function(start, &head, declarator, class),
            (Ending::Semicolon, Some(declarator)) if self.is_prototype(declarator) => {
                self.prototype(start, &head, declarator, class)
            }
            (Ending::Equals, Some(declarator)) if is_special && code.cpp && self.is_prototype(declarator) => {
                self.prototype(start, &head, declarator, class) + 2
            }
            (Ending::Macro | Ending::Namespace, _) if head.end > start && code.word(head.end - 1) != "inline" => {
                loose::read(code, start..head.end, &[], self.found);
                head.end
            }
            (Ending::Namespace, _) => self.namespace(head.end, range.end),
            // A macro that stands for a declaration, or for the part of one before its value.
            (Ending::Semicolon | Ending::Equals | Ending::Other, Some(declarator))
                if !declarator.typed
                    && code.after(declarator.open) >= head.end
                    && code.back(declarator.start, 1) != NAME
                    && (head.start..declarator.start).all(|at| code.kind(at) == Kind::Word(Word::Specifier)) =>
            {
                loose::read(code, start..head.end, &[], self.found);
                if head.ending != Ending::Equals {
                    return head.end;
                }
                self.digest.invent("int v", code.span(head.end).start);
                self.other(start, head.end..range.end)
            }
            (Ending::Other, None) if head.end == range.end && code.is_macro(start) && head.end == start + 1 => head.end,
            _ => {
                self.label(start..head.start, TokenClass::Type);
                self.other(start, head.start..range.end)
            }
        }
    }

    /// Hands a declaration to the grammar.
    fn other(&mut self, start: usize, range: Range<usize>) -> usize {
        let code = self.code;
        let mut end = range.end;
        let mut braces = None;
        let mut has_value = false;
        for at in code.outermost(range.clone()) {
            let is_finished = at > range.start && matches!(code.back(at, 1), Kind::Mark(b'}') | Kind::Number);
            if is_finished && code.breaks(at) > 0 && matches!(code.kind(at), Kind::Word(Word::Type | Word::Tag)) {
                end = at;
                break;
            }
            has_value |= code.is(at, b'=');
            let follows_parameters =
                code.back(at, 1 + usize::from(code.is_macro(at.wrapping_sub(1)))) == Kind::Mark(b')');
            let is_block = code.is(at, b'{') && (at == range.start || follows_parameters && !has_value);
            // Where a semicolon is missing after a class, the next function must not be taken along.
            if code.is(at, b';') || is_block && code.breaks(code.after(at)) > 0 && !code.is(code.after(at), b';') {
                end = braces.filter(|_| is_block).unwrap_or(code.after(at));
                break;
            }
            if code.is(at, b'{') {
                braces = Some(code.after(at));
                has_value = has_value && code.breaks(code.after(at)) == 0;
            }
        }
        self.then_read(range.start..end, Mode::Declaration(start));
        if code.back(end, 1) != Kind::Mark(b';') {
            self.then_invent(";");
        }
        end
    }

    fn label(&mut self, range: Range<usize>, class: TokenClass) {
        for at in range.filter(|&at| self.code.kind(at) == NAME) {
            let is_keyword = matches!(self.code.word(at), "override" | "final");
            self.found.token(self.code.span(at), if is_keyword { TokenClass::Keyword } else { class });
        }
    }

    fn namespace(&mut self, keyword: usize, limit: usize) -> usize {
        let code = self.code;
        let end = code.outermost(keyword..limit).find(|&at| code.is(at, b'{') || code.is(at, b';')).unwrap_or(limit);
        self.label(keyword..end, TokenClass::Type);
        if !code.is(end, b'{') {
            return end;
        }
        if code.word(keyword) == "namespace" {
            let is_part = |at: usize| at == keyword + 1 && !code.is(at + 1, b'(') || code.back(at, 1) == Kind::Scope;
            let names: Vec<_> =
                (keyword..end).filter(|&at| code.kind(at) == NAME && is_part(at)).map(|at| code.word(at)).collect();
            self.namespaces.extend(names.iter().map(|&name| (name, ())));
            let span = Span { start: code.span(keyword).start, end: code.span(code.partner(end)).end };
            let mut namespace = Definition::new(names.join("::"), None, span, code.span(end).start);
            namespace.flags.set(UnitFlags::FILE_LOCAL, names.is_empty() && !self.is_header);
            self.landmarks.push(namespace);
        }
        self.then_read(code.inside(end), Mode::Declarations(None));
        code.after(end)
    }

    pub fn class(&mut self, start: usize, tag: usize, head: ClassHead) -> usize {
        let code = self.code;
        let class = code.class(start, tag, head);
        let is_enum = class.kind == Some(UnitKind::Enum);
        self.landmarks.push(class);
        self.label(tag..head.open, TokenClass::Type);
        self.copy(tag);
        if let Some(name) = head.name {
            self.copy(name);
        }
        let name = head.name.map_or("", |name| code.word(name));
        self.then_group(head.open, if is_enum { Mode::Enumerators } else { Mode::Declarations(Some(name)) })
    }

    fn is_prototype(&self, declarator: &Declarator) -> bool {
        let code = self.code;
        let is_attribute = code.is_macro(declarator.name.start)
            && !code.declares(declarator.open)
            && code.back(declarator.start, 1) != Kind::Word(Word::Type);
        declarator.typed && !is_attribute
    }

    fn describe(
        &mut self,
        start: usize,
        head: &Head,
        declarator: &Declarator,
        class: Option<&str>,
        end: usize,
    ) -> Definition<'a> {
        let code = self.code;
        let span = Span { start: code.span(start).start, end: code.span(end).end };
        let mut function = code.function(head, declarator, span, code.span(head.end).start);
        if self.namespaces.contains_key(function.owner) {
            function.owner = "";
        }
        if !function.owner.is_empty() || class.is_some() && !code.has_specifier(head, declarator, "friend") {
            function.kind = Some(UnitKind::Method);
            function.flags.remove(UnitFlags::ENTRY_POINT);
        } else if !self.is_header
            && (code.has_specifier(head, declarator, "static") || code.has_specifier(head, declarator, "STATIC"))
        {
            function.flags |= UnitFlags::FILE_LOCAL;
        }
        if self.found.tokens.is_some() {
            self.label(start..head.end, TokenClass::Type);
            if code.is_made_by_macro(declarator) {
                self.label(declarator.name.clone(), TokenClass::Call);
                self.label(code.inside(declarator.open), TokenClass::Function);
            } else if code.word(declarator.name.start) != "operator" {
                self.label(declarator.name.clone(), TokenClass::Function);
            }
        }
        function
    }

    fn prototype(&mut self, start: usize, head: &Head, declarator: &Declarator, class: Option<&'a str>) -> usize {
        let code = self.code;
        let mut function = self.describe(start, head, declarator, class, head.end + 2);
        if head.ending == Ending::Semicolon {
            let member = class.filter(|_| function.kind == Some(UnitKind::Method) && function.owner.is_empty());
            // In C, `f()` says nothing of its parameters.
            let unstated = !code.cpp && code.inside(declarator.open).is_empty();
            self.found.outline.declarations.push(Declaration {
                name: function.name.into(),
                owner: member.unwrap_or(function.owner).into(),
                at: code.span(declarator.name.start).start,
                arity: if unstated { Some(Arity { least: 0, most: None }) } else { function.arity },
            });
        } else if code.word(head.end + 1) == "0" {
            function.flags |= UnitFlags::BODILESS;
            self.landmarks.push(function);
        }
        if self.found.tokens.is_some() {
            self.digest.invent("int f", code.span(start).start);
            self.then_group(declarator.open, Mode::Parameters);
            self.then_invent(";");
        }
        head.end + 1
    }

    fn function(&mut self, start: usize, head: &Head, declarator: &Declarator, class: Option<&'a str>) -> usize {
        let code = self.code;
        let mut end = code.after(head.end);
        while code.word(end) == "catch" && code.is(code.after_call(end), b'{') {
            end = code.after(code.after_call(end));
        }
        let function = self.describe(start, head, declarator, class, end - 1);
        let has_parameters = !function.flags.contains(UnitFlags::TEST);
        self.landmarks.push(function);

        let prelude = head.prelude.unwrap_or(head.end);
        let is_constructor = code.is(prelude, b':') || code.is(prelude + 1, b':');
        self.digest.invent(if is_constructor { "f" } else { "int f" }, code.span(start).start);
        if code.is_made_by_macro(declarator) {
            // Any later argument that is one name may be a parameter.
            self.then_invent("(int");
            for argument in code.split(code.inside(declarator.open)).skip(1).filter(|_| has_parameters) {
                if code.back(argument.end, 1) == NAME
                    && !(code.is(argument.end, b',') && code.is(argument.end + 2, b')'))
                {
                    self.then_invent(", int");
                    self.tasks.push(Task::Copy(argument.end - 1));
                }
            }
            self.then_invent(")");
        } else {
            self.then_group(declarator.open, Mode::Parameters);
        }
        if !code.cpp || !code.is_declarative(prelude) {
            self.then_read(prelude..head.end, Mode::Initialisers);
        }
        // After old-style parameters, the body would pass for a block that stands alone.
        if code.back(head.end, 1) == Kind::Mark(b';') {
            return self.then_group(head.end, Mode::Statements);
        }
        self.then_read(head.end..end, Mode::Statements);
        end
    }

    /// A definition at the margin is one even inside a body, where a conditional or a lost brace has put it.
    pub fn inner_function(&mut self, at: usize) -> Option<usize> {
        let code = self.code;
        code.tokens.get(at).filter(|token| token.breaks > 0 && token.at_margin && code.is_declarative(at))?;
        let head = code.head(at..code.tokens.len().min(at + LOOKAHEAD), "");
        let declarator =
            head.declarator.as_ref().filter(|declarator| declarator.typed && code.declares(declarator.open))?;
        let is_statement = matches!(code.back(at, 1), Kind::Mark(b';' | b'{' | b'}'));
        let is_whole = is_statement && code.outermost(at..declarator.start).all(|at| !code.is(at, b'}'));
        (head.ending == Ending::Body && is_whole).then(|| self.function(at, &head, declarator, None))
    }

    /// A remnant that heads a function in another way than the first arm did is a second name for it.
    pub fn read_remnants(&mut self, remnants: &mut [Remnant]) {
        let settled = self.landmarks.len();
        for remnant in remnants {
            brackets::pair(&mut remnant.tokens, &mut Vec::new());
            let code = Code { tokens: &remnant.tokens, ..self.code };
            let start = code.span(0).start;
            let head = code.head(0..code.tokens.len(), "");
            let before = self.landmarks[..settled].partition_point(|landmark| landmark.opens() <= start);
            let mut earlier = self.landmarks[..before].iter().rev().take(LOOKAHEAD);
            let first = earlier
                .find(|first| first.span.end > start)
                .filter(|first| first.is_function() && first.body > remnant.conditional);
            let (Some(first), Some(declarator)) =
                (first, head.declarator.as_ref().filter(|declarator| declarator.typed))
            else {
                loose::read(code, 0..code.tokens.len(), &[], self.found);
                continue;
            };
            let body = if head.ending == Ending::Body { code.span(head.end).start } else { first.body.max(start) };
            let mut second = code.function(&head, declarator, Span { start, end: first.span.end }, body);
            second.kind = first.kind;
            second.flags |= first.flags & UnitFlags::FILE_LOCAL;
            self.found.token(code.span(declarator.name.start), TokenClass::Function);
            loose::read(code, head.end..code.tokens.len(), &[], self.found);
            if second.name != first.name {
                self.landmarks.push(second);
            }
        }
        self.landmarks.sort_by_key(Definition::opens);
    }
}
