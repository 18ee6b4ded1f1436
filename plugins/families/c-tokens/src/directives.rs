//! Reads a file's `#` lines, and hands on the tokens of the others.

use crate::code::Code;
use crate::conditionals::{Arm, Arms, Remnant};
use crate::lexer::{Kind, Lexer, NAME, Token};
use crate::{brackets, loose};
use inquest_outline::{Findings, slice};
use inquest_plugin::parsing::{Arity, Unit, UnitFlags, UnitKind, Variable};
use inquest_plugin::text::{Span, TokenClass};

pub(crate) fn strip(text: &str, cpp: bool, found: &mut Findings) -> (Vec<Token>, Vec<Remnant>) {
    let mut reader = Directives {
        text,
        cpp,
        lexer: Lexer::new(text, cpp),
        arms: Arms::default(),
        line: Vec::new(),
        in_conflict: false,
    };
    let mut breaks = 1u8;
    loop {
        reader.conflict_marker(found);
        match reader.lexer.token(found) {
            Some(hash) if hash.kind == Kind::Mark(b'#') => reader.directive(hash.span.start, found),
            Some(first) => {
                reader.arms.tokens.push(Token { breaks, ..first });
                reader.arms.tokens.extend(std::iter::from_fn(|| reader.lexer.token(found)));
                breaks = 0;
            }
            None => {}
        }
        breaks = breaks.saturating_add(1);
        if !reader.lexer.next_line() {
            return (reader.arms.tokens, reader.arms.remnants);
        }
    }
}

struct Directives<'a> {
    text: &'a str,
    cpp: bool,
    lexer: Lexer<'a>,
    arms: Arms,
    /// The tokens of the current directive.
    line: Vec<Token>,
    in_conflict: bool,
}

impl Directives<'_> {
    /// The sides of a merge conflict are the arms of a conditional.
    fn conflict_marker(&mut self, found: &mut Findings) {
        let markers: &[_] = if self.in_conflict { &["=======", "|||||||", ">>>>>>>"] } else { &["<<<<<<<"] };
        let Some(span) = self.lexer.take_line(markers) else { return };
        found.outline.problems.push(span);
        let marker = self.text.as_bytes()[span.start as usize];
        self.in_conflict = marker != b'>';
        match marker {
            b'<' => self.arms.open(span.start, Arm::Live),
            b'>' => self.arms.end(),
            _ => self.arms.switch(Arm::Live),
        }
    }

    fn directive(&mut self, start: u32, found: &mut Findings) {
        let Some(keyword) = self.lexer.token(found) else { return };
        found.token(keyword.span, TokenClass::Keyword);
        let keyword = slice(self.text, keyword.span.start, keyword.span.end);
        self.line.clear();
        if keyword == "define" {
            self.line.extend(self.lexer.token(found));
            self.lexer.expect_operand();
        } else if matches!(keyword, "include" | "include_next" | "import")
            && let Some(span) = self.lexer.header_name(found)
        {
            let own = slice(self.text, span.start, span.end).starts_with('"');
            found.import(slice(self.text, span.start + 1, span.end - 1), start).own = own;
        }
        self.line.extend(std::iter::from_fn(|| self.lexer.token(found)));
        let is_zero = matches!(self.line.as_slice(), [only] if slice(self.text, only.span.start, only.span.end) == "0");
        let arm = if is_zero { Arm::Dead } else { Arm::Live };
        match keyword {
            "define" => return self.define(start, found),
            "if" | "ifdef" | "ifndef" => self.arms.open(start, arm),
            "else" | "elif" | "elifdef" | "elifndef" => self.arms.switch(arm),
            "endif" => self.arms.end(),
            _ => {}
        }
        for token in &self.line {
            if keyword == "pragma" && token.kind == NAME
                || slice(self.text, token.span.start, token.span.end) == "defined"
            {
                found.token(token.span, TokenClass::Keyword);
            }
        }
    }

    fn define(&mut self, start: u32, found: &mut Findings) {
        let Some(&name) = self.line.first() else { return };
        let Some(&last) = self.line.last() else { return };
        if !matches!(name.kind, Kind::Word(_)) {
            return;
        }
        if self.line.len() > 2 {
            // A macro is free to leave a bracket open.
            brackets::pair(&mut self.line, &mut Vec::new());
        }
        let code = Code { text: self.text, tokens: &self.line, cpp: self.cpp };
        let takes_arguments = self.line.len() >= 3 && code.is(1, b'(') && code.span(1).start == name.span.end;
        // Without arguments, a macro is still code if it holds a statement that calls something.
        let is_code = || {
            let calls = (1..self.line.len()).any(|at| code.kind(at) == NAME && code.is(at + 1, b'('));
            calls && (1..self.line.len()).any(|at| code.is(at, b';'))
        };
        if !takes_arguments && !is_code() {
            let span = Span { start: name.span.start, end: last.span.end };
            found.outline.variables.push(Variable { name: code.word(0).into(), type_name: String::new(), span });
            return loose::read(code, 1..self.line.len(), &[], found);
        }
        let list = if takes_arguments { code.inside(1) } else { 1..1 };
        let mut parameters: Vec<_> = list.clone().filter(|&at| code.is_word(at)).map(|at| code.word(at)).collect();
        parameters.sort_unstable();
        let arity = takes_arguments.then(|| {
            let least = code.split(list).filter(|part| code.back(part.end, 1) != Kind::Ellipsis).count() as u16;
            Arity { least, most: (code.back(code.partner(1), 1) != Kind::Ellipsis).then_some(least) }
        });
        found.token(name.span, TokenClass::Function);
        found.outline.units.push(Unit {
            name: code.word(0).into(),
            qualified: code.word(0).into(),
            owner: String::new(),
            kind: UnitKind::Macro,
            flags: UnitFlags::empty(),
            span: Span { start, end: last.span.end },
            body: code.span(if takes_arguments { code.after(1) } else { 1 }).start,
            comment: None,
            arity,
            returns: String::new(),
            bases: Vec::new(),
        });
        loose::read(code, 1..self.line.len(), &parameters, found);
    }
}
