//! Definitions that a grammar has lost, where the language starts each with a keyword.

use super::Reader;
use crate::definition::Definition;
use crate::language::Role;
use crate::names::{NameMap, is_capitalised};
use crate::scopes::ScopeKind;
use crate::tree::Node;
use crate::words::{Sort, Word, words};
use inquest_plugin::parsing::{CallKind, UnitFlags, UnitKind};
use inquest_plugin::text::{Span, TokenClass};

/// In bytes: how far a head, or a body without braces, is followed.
const FURTHEST: usize = 2000;

impl<'a> Reader<'a> {
    /// Defines what the node starts, if it is one of the language's `definers` and the grammar made nothing of it.
    pub(super) fn rescue_definition(&mut self, keyword: Node<'a>) {
        // `fun List.first()` may also be read as a function without a name.
        let is_lost = |parent: Node| matches!(parent.kind(), "ERROR" | "anonymous_function");
        match keyword.role() {
            Role::Name => {}
            Role::Keyword if keyword.parent().is_some_and(is_lost) => {}
            _ => return,
        }
        let Some((name, class)) = self.definition_at(keyword.span()) else { return };
        self.label(keyword, TokenClass::Keyword);
        let after = (keyword.index..).map_while(|index| self.tree.node(index)).take(FURTHEST);
        for node in after.take_while(|node| node.start() <= name.start).filter(|node| node.start() == name.start) {
            self.label(node, class);
        }
    }

    /// Finds definitions and calls in text that the grammar's recovery from an error passed over without a node.
    pub(super) fn rescue_skipped(&mut self, gap: Span) {
        let text = self.text;
        let names = || words(text, gap).filter(|word| word.sort == Sort::Name);
        let Some(first) = names().next() else { return };
        let Some(last) = names().skip(1).last() else { return };
        self.found.outline.problems.push(Span { start: first.span.start, end: last.span.end });
        let mut defined = 0;
        for word in names() {
            self.scopes.reach(word.span.start);
            if let Some((name, _)) = self.definition_at(word.span) {
                defined = name.end;
            } else if word.span.start >= defined && text[word.span.end as usize..].starts_with('(') {
                let is_member = text[..word.span.start as usize].ends_with('.');
                self.found.call(word.text, word.span.start, if is_member { CallKind::Member } else { CallKind::Plain });
            }
        }
    }

    /// Returns the name that it found, and its class.
    fn definition_at(&mut self, keyword: Span) -> Option<(Span, TokenClass)> {
        let text = self.between(keyword.start, keyword.end);
        let &(_, kind) = self.language.definers.iter().find(|(word, _)| *word == text)?;
        // It may be a member, a symbol or an argument's label.
        let before = self.between(0, keyword.start);
        if before.ends_with(['.', ':', '\''])
            || before.trim_end().ends_with(['(', ','])
            || self.between(keyword.end, keyword.end + 1) != " "
        {
            return None;
        }
        let limit = self.text.floor_char_boundary(keyword.end as usize + FURTHEST) as u32;
        let (head, opener) = self.head(Span { start: keyword.end, end: limit });
        let is_function = kind == UnitKind::Function;
        // A receiver may stand before a function's name.
        let names = head.iter().take_while(|word| !word.is(b'(') && !word.is(b':')).filter(|it| it.sort == Sort::Name);
        let mut names = names.take(if is_function { usize::MAX } else { 1 });
        let is_known = |name: &Word| self.language.definers.iter().any(|(word, _)| *word == name.text);
        let name = names.clone().last().filter(|_| !names.any(is_known))?;
        let is_receiver =
            head.iter().find(|word| word.span.start >= name.span.end && !word.is(b'?')).is_some_and(|it| it.is(b'.'));
        if is_receiver || !is_function && !is_capitalised(name.text) {
            return None;
        }
        let last = head.last().map_or(name.span.end, |word| word.span.end);
        let end = match opener {
            Some(brace) if brace.is(b'{') => self.closing(brace.span.start),
            Some(sign) => self.indented_end(keyword.start, Span { start: sign.span.end, end: limit }),
            None => last,
        };
        let owner = match &head[..head.partition_point(|word| word.span.start < name.span.start)] {
            [.., class, dot] if dot.is(b'.') && class.sort == Sort::Name => class.text,
            _ => "",
        };
        let kind = match kind {
            UnitKind::Function if self.scopes.kind() == ScopeKind::Class || !owner.is_empty() => UnitKind::Method,
            UnitKind::Class if before.ends_with("enum ") => UnitKind::Enum,
            kind => kind,
        };
        let span = Span { start: keyword.start, end };
        let mut definition = Definition::new(name.text, Some(kind), span, opener.map_or(end, |it| it.span.start));
        definition.owner = owner;
        definition.qualifier = owner.into();
        let listed = head.windows(2).filter(|pair| matches!(pair[0].text, ":" | "," | "extends" | "with"));
        definition
            .bases
            .extend(listed.filter(|pair| !is_function && is_capitalised(pair[1].text)).map(|pair| pair[1].text.into()));
        definition.flags.set(UnitFlags::FILE_LOCAL, before.ends_with("private "));
        definition.flags.set(UnitFlags::BODILESS, is_function && opener.is_none());
        self.found.outline.problems.push(Span { end: name.span.end, ..span });
        self.define(definition);
        Some((name.span, if is_function { TokenClass::Function } else { TokenClass::Type }))
    }

    /// The words of a head outside its brackets and type arguments, and the `{` or `=` that ends it.
    fn head(&self, within: Span) -> (Vec<Word<'a>>, Option<Word<'a>>) {
        let mut head = Vec::<Word>::new();
        let mut depth = 0;
        let mut reached = within.start;
        let mut angles = 0u32;
        for word in words(self.text, within).filter(|word| word.sort != Sort::Comment) {
            if depth == 0 && (word.is(b'{') || word.is(b'=')) {
                return (head, Some(word));
            }
            let runs_on = word.is(b':') || head.last().is_some_and(|last| last.is(b',') || last.is(b':'));
            if depth == 0 && (word.nesting() < 0 || !runs_on && self.between(reached, word.span.start).contains('\n')) {
                break;
            }
            if word.is(b'<') || word.is(b'>') {
                angles = if word.is(b'<') { angles + 1 } else { angles.saturating_sub(1) };
            } else if angles == 0 && (depth == 0 || depth + word.nesting() == 0) {
                head.push(word);
            }
            depth += word.nesting();
            reached = word.span.end;
        }
        (head, None)
    }

    /// Where the brace that opens here is closed; else the end of the text.
    fn closing(&mut self, brace: u32) -> u32 {
        let whole = Span { start: 0, end: self.text.len() as u32 };
        let braces = self.braces.get_or_insert_with(|| {
            let mut pairs = NameMap::default();
            let mut open = Vec::new();
            for word in words(self.text, whole) {
                if word.is(b'{') {
                    open.push(word.span.start);
                } else if word.is(b'}') {
                    pairs.extend(open.pop().map(|start| (start, word.span.end)));
                }
            }
            pairs
        });
        braces.get(&brace).copied().unwrap_or(whole.end)
    }

    /// An expression runs on while brackets are open, or its lines are indented more than the one where `start` is.
    fn indented_end(&mut self, start: u32, body: Span) -> u32 {
        let before =
            self.between(self.text.ceil_char_boundary((start as usize).saturating_sub(FURTHEST)) as u32, start);
        let line = before.rsplit('\n').next().unwrap_or("");
        let indent = line.len() - line.trim_start().len();
        let mut depth = 0;
        let mut end = body.start;
        for word in words(self.text, body).filter(|word| word.sort != Sort::Comment) {
            let is_outside =
                self.between(end, word.span.start).rsplit_once('\n').is_some_and(|it| it.1.len() <= indent);
            if word.span.start < end {
                continue;
            } else if depth == 0 && (is_outside || word.nesting() < 0) {
                break;
            } else if word.is(b'{') {
                end = self.closing(word.span.start);
            } else {
                depth += word.nesting();
                end = word.span.end;
            }
        }
        end
    }
}
