//! A parser's answer as lines of text, with the contract's promises checked on the way.

use inquest_plugin::parsing::{Arity, Call, CallKind, Import, Outline, Unit};
use inquest_plugin::text::{Span, Token};
use std::fmt::Debug;

pub(crate) fn lines(text: &str, outline: &Outline, tokens: &[Token]) -> Vec<String> {
    assert_nested(&outline.units);
    assert!(tokens.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start), "tokens overlap");
    Page { text, breaks: text.match_indices('\n').map(|(at, _)| at as u32).collect() }.render(outline, tokens)
}

fn assert_nested(units: &[Unit]) {
    let mut units: Vec<_> = units.iter().collect();
    units.sort_by_key(|unit| (unit.span.start, u32::MAX - unit.span.end));
    let mut ends: Vec<u32> = Vec::new();
    for unit in units {
        while ends.pop_if(|end| *end <= unit.span.start).is_some() {}
        assert!(ends.last().is_none_or(|&end| unit.span.end <= end), "{} crosses another unit", unit.name);
        assert!((unit.span.start..=unit.span.end).contains(&unit.body), "{}'s body is outside it", unit.name);
        ends.push(unit.span.end);
    }
}

fn word(value: impl Debug) -> String {
    format!("{value:?}").rsplit("::").next().unwrap().to_lowercase()
}

fn optional(before: &str, value: &str) -> String {
    if value.is_empty() { String::new() } else { format!("{before}{value}") }
}

fn arity(arity: Option<Arity>) -> String {
    match arity {
        None => String::new(),
        Some(Arity { least, most: None }) => format!("({least}..)"),
        Some(Arity { least, most: Some(most) }) if least == most => format!("({least})"),
        Some(Arity { least, most: Some(most) }) => format!("({least}..{most})"),
    }
}

struct Page<'a> {
    text: &'a str,
    breaks: Vec<u32>,
}

impl Page<'_> {
    fn quote(&self, span: Span) -> String {
        self.text[span.start as usize..span.end as usize].split_whitespace().collect::<Vec<_>>().join(" ")
    }

    fn range(&self, span: Span) -> String {
        assert!(self.text.get(span.start as usize..span.end as usize).is_some(), "{span:?} is not in the text");
        let line = |offset| self.breaks.partition_point(|&at| at < offset) + 1;
        format!("{}-{}", line(span.start), line(span.end.saturating_sub(1).max(span.start)))
    }

    fn render(&self, outline: &Outline, tokens: &[Token]) -> Vec<String> {
        let mut units: Vec<_> = outline.units.iter().collect();
        units.sort_by_key(|unit| unit.span.start);
        let mut calls: Vec<_> = outline.calls.iter().collect();
        calls.sort_by_key(|call| (call.kind == CallKind::Reference, call.at));
        let mut variables: Vec<_> = outline.variables.iter().collect();
        variables.sort_by_key(|variable| variable.span.start);

        let mut lines = vec![format!("package {}", outline.package)];
        lines.extend(outline.imports.iter().map(import));
        lines.extend(units.iter().map(|unit| self.unit(unit)));
        lines
            .extend(units.iter().map(|unit| format!("signature {}", self.quote(Span { end: unit.body, ..unit.span }))));
        lines.extend(
            units.iter().filter_map(|unit| Some(format!("comment {}: {}", unit.name, self.quote(unit.comment?)))),
        );
        lines.extend(outline.declarations.iter().map(|declared| {
            format!("declaration {}{}{}", declared.name, arity(declared.arity), optional(" of ", &declared.owner))
        }));
        lines.extend(variables.iter().map(|variable| {
            format!("variable {}{}", self.quote(variable.span), optional(" is ", &variable.type_name))
        }));
        lines.extend(calls.iter().map(|call| self.call(call, outline)));
        lines.extend(outline.numbers.iter().map(|number| {
            format!(
                "number {} is {}{}",
                self.quote(number.span),
                if number.negative { "-" } else { "" },
                number.magnitude
            )
        }));
        lines.extend(outline.strings.iter().map(|&span| format!("string {}", self.quote(span))));
        lines.extend(tokens.chunk_by(|a, b| self.range(a.span) == self.range(b.span)).map(|line| {
            let line: Vec<_> =
                line.iter().map(|token| format!("{}:{}", self.quote(token.span), word(token.class))).collect();
            format!("tokens {}", line.join(" "))
        }));
        lines.extend(outline.problems.iter().map(|&span| format!("problem {}", self.range(span))));
        lines
    }

    fn unit(&self, unit: &Unit) -> String {
        assert!(!unit.name.is_empty() && unit.qualified.ends_with(&unit.name));
        let flags: Vec<_> = unit.flags.iter_names().map(|(name, _)| name.to_lowercase()).collect();
        let about =
            [("-> ", &unit.returns), ("of ", &unit.owner), (": ", &unit.bases.join(", ")), ("is ", &flags.join(" "))];
        let about: String = about.iter().map(|(before, value)| optional(&format!(" {before}"), value)).collect();
        format!("unit {} {} {}{}{about}", self.range(unit.span), word(unit.kind), unit.qualified, arity(unit.arity))
    }

    fn call(&self, call: &Call, outline: &Outline) -> String {
        // Ruby spells neither the method that `super` calls nor, as one word, a setter.
        let is_implied = call.kind == CallKind::Construct || call.qualifier == "super" || call.name.ends_with('=');
        assert!(self.text[call.at as usize..].starts_with(&call.name) || is_implied, "{} is misplaced", call.name);
        let arguments = call.arguments.map_or(String::new(), |count| format!("({count})"));
        let after = call.receiver_call.map_or("", |position| &outline.calls[position as usize].name);
        let about =
            [optional(" on ", &call.qualifier), optional(" of ", &call.receiver_type), optional(" after ", after)];
        let topic = if call.kind == CallKind::Reference { "" } else { "call " };
        format!("{topic}{} {}{arguments}{}", word(call.kind), call.name, about.concat())
    }
}

fn import(import: &Import) -> String {
    let names: Vec<_> = import.bindings.iter().map(|name| format!("{}={}", name.local, name.name)).collect();
    let alias = optional(" as ", &import.alias);
    let names = optional(" with ", &names.join(" "));
    format!("import {}{alias}{names}{}", import.module, if import.own { " own" } else { "" })
}
