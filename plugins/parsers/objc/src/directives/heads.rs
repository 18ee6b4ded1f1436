//! The heads of methods.

use super::{Directives, STAND_IN, Section, is_macro, unit};
use inquest_outline::{Definition, Type};
use inquest_plugin::parsing::{Arity, Declaration, Unit, UnitFlags, UnitKind};
use inquest_plugin::text::{Span, TokenClass};

/// In words. Something that is no head may be tried as one at each of its words.
const LONGEST_HEAD: usize = 2000;

#[derive(Default)]
struct Head<'a> {
    selector: String,
    /// The positions of the selector's words.
    keywords: Vec<usize>,
    parameters: Vec<(usize, Type<'a>)>,
    is_variadic: bool,
    returns: Type<'a>,
    /// The position after it.
    end: usize,
}

impl<'a> Directives<'a, '_> {
    /// A type in parentheses, if there is one, and the position after it.
    fn cast(&self, at: usize) -> (Type<'a>, usize) {
        let end = self.after(at, "(", ")");
        (self.type_among(at..end), end)
    }

    fn past_macros(&self, mut at: usize) -> usize {
        while self.is_name(at) && is_macro(self.word(at)) && self.word(at + 1) != ":" {
            at = self.after(at + 1, "(", ")");
        }
        at
    }

    fn selector(&self, mut at: usize) -> Option<Head<'a>> {
        let mut head = Head::default();
        if !self.is_name(at) && self.word(at) != ":" {
            return None;
        } else if self.is_name(at) && self.word(at + 1) != ":" {
            return Some(Head { selector: self.word(at).into(), keywords: vec![at], end: at + 1, ..head });
        }
        loop {
            let is_labelled = self.is_name(at) && self.word(at + 1) == ":";
            if is_labelled {
                head.selector.push_str(self.word(at));
                head.keywords.push(at);
            } else if self.word(at) != ":" {
                break;
            }
            head.selector.push(':');
            let (ty, mut name) = self.cast(at + 1 + usize::from(is_labelled));
            name +=
                usize::from(self.word(name).starts_with("__") && self.is_name(name + 1) && self.word(name + 2) != ":");
            head.parameters.push((name, ty));
            at = self.past_macros(name + 1);
        }
        head.is_variadic = self.word(at) == "," && self.word(at + 1) == ".";
        Some(Head { end: at + if head.is_variadic { 4 } else { 0 }, ..head })
    }

    /// `at` is a plus or a minus sign, which inside brackets is mostly arithmetic.
    pub(super) fn method(&mut self, at: usize, depth: i32) -> Option<usize> {
        let before = self.text[..self.words[at].span.start as usize].trim_end_matches([' ', '\t']);
        let follows_statement = matches!(self.word(at.wrapping_sub(1)), ";" | "}" | "{");
        let is_at_margin = self.text[..self.words[at].span.start as usize].ends_with('\n');
        let is_placed = match depth {
            0 => {
                follows_statement
                    || before.ends_with('\n')
                    || self.is_name(at.wrapping_sub(1)) && self.word(at + 1) == "("
            }
            _ => follows_statement && is_at_margin,
        };
        let (returns, start) = is_placed.then(|| self.cast(at + 1))?;
        let mut head = Head { returns, ..self.selector(start)? };
        head.end = self.past_macros(head.end);
        if self.section == Section::Implementation {
            head.end += usize::from(self.word(head.end) == ";" && self.word(head.end + 1) == "{");
            // Under `#if`, two heads may share one body.
            if !matches!(self.word(head.end), "{" | "-" | "+") {
                return None;
            }
        } else {
            head.end += usize::from(self.word(head.end) == ";");
        }
        let is_action = self.word(at + 2) == "IBAction" || self.word(at) == "+" && head.selector == "load";
        Some(self.record(at, head, if is_action { UnitFlags::ENTRY_POINT } else { UnitFlags::empty() }))
    }

    /// `RCT_EXPORT_METHOD(open:(NSString *)path) {`, perhaps with other arguments before the selector.
    pub(super) fn exported_method(&mut self, at: usize) -> Option<usize> {
        let is_maker = self.word(at).ends_with("_METHOD") && self.word(at + 1) == "(";
        let close =
            (at + 2..at + LONGEST_HEAD).take_while(|_| is_maker).find(|&at| matches!(self.word(at), "{" | ";" | ""))?;
        let mut starts = (at + 2..close).filter(|&start| start == at + 2 || self.word(start - 1) == ",").take(3);
        let head = starts.find_map(|start| self.selector(start).filter(|head| head.end + 1 == close))?;
        (self.word(close) == "{").then(|| self.record(at, Head { end: close, ..head }, UnitFlags::ENTRY_POINT))
    }

    fn record(&mut self, start: usize, head: Head<'a>, mut flags: UnitFlags) -> usize {
        let end = head.end.min(self.words.len());
        self.take(start..end, TokenClass::Type);
        for &at in &head.keywords {
            self.mark(at, TokenClass::Function);
        }
        let mut parameters = Vec::new();
        for &(at, ty) in &head.parameters {
            if self.is_name(at) {
                self.mark(at, TokenClass::Parameter);
                parameters.push((self.word(at), ty));
            }
        }
        let least = head.parameters.len().try_into().unwrap_or(u16::MAX);
        let arity = Some(Arity { least, most: (!head.is_variadic).then_some(least) });
        let span = Span { start: self.words[start].span.start, end: self.words[end - 1].span.end };
        let name = head.selector;
        let owner = self.owner;
        match self.section {
            Section::Implementation => {
                let is_test = name.starts_with("test") && least == 0 && owner.trim_end_matches('s').ends_with("Test");
                flags.set(UnitFlags::TEST, is_test);
                let body = if self.word(end) == "{" { self.words[end].span.start } else { span.end };
                let method = Definition::new(name, Some(UnitKind::Method), Span { end: body, ..span }, body);
                let qualifier = owner.into();
                let returns = head.returns;
                self.methods.push(Definition { qualifier, owner, flags, arity, returns, parameters, ..method });
                let room = &mut self.plain[span.start as usize..body as usize];
                let stand_in = format!(";{STAND_IN}()");
                if self.words.get(end).is_some_and(|next| next.is(b'{')) && room.starts_with(b"    ") {
                    room[..stand_in.len()].copy_from_slice(stand_in.as_bytes());
                }
            }
            Section::Protocol => {
                let returns = head.returns.name().into();
                let method = unit(name, owner, UnitKind::Method, span);
                self.outline.units.push(Unit { flags: UnitFlags::BODILESS, arity, returns, ..method });
            }
            // A class may redeclare an inherited method only to forbid it.
            _ if (start..end).any(|at| matches!(self.word(at), "NS_UNAVAILABLE" | "unavailable")) => {}
            _ => {
                let at = head.keywords.first().map_or(span.start, |&first| self.words[first].span.start);
                self.outline.declarations.push(Declaration { name, owner: owner.into(), at, arity });
            }
        }
        end
    }
}
