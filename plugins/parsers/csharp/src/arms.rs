//! The arms of `#if` that the grammar did not see.

use inquest_if_directives::Arms;
use inquest_outline::Reader;
use inquest_outline::words::{Sort, words};
use inquest_plugin::parsing::{Unit, UnitKind};
use inquest_plugin::text::Span;

/// An arm of `#if` that was left out may hold a call, or a second head for the body that follows.
pub(crate) fn read_left_out(reader: &mut Reader) {
    let mut others = Vec::new();
    for arm in inquest_if_directives::blanks(reader.text, Arms::Partial) {
        let text = reader.between(arm.start, arm.end);
        if !text.contains('(') || !text.contains('\n') {
            continue;
        }
        let start = arm.end - text.trim_start().len() as u32;
        let span = Span { start, end: start + text.trim().len() as u32 };
        let outline = &mut reader.found.outline;
        outline.problems.push(span);
        let before = outline.units.partition_point(|unit| unit.span.start < start).checked_sub(1);
        let first = before.map(|at| &outline.units[at]).filter(|it| it.kind == UnitKind::Method && span.end <= it.body);
        others.extend(first.and_then(|first| other_head(reader.text, span, first)));
    }
    reader.found.outline.units.extend(others);
}

fn other_head(text: &str, span: Span, first: &Unit) -> Option<Unit> {
    let mut depth = 0;
    let mut names = Vec::<&str>::new();
    for word in words(text, span).take_while(|word| !word.is(b':')) {
        if depth == 0 && word.is(b'(') {
            let is_declared = names.len() > 1;
            let name = names.pop().filter(|&name| is_declared && name != first.name)?;
            let qualified = format!("{}{name}", first.qualified.strip_suffix(&first.name)?);
            let arity = None;
            let returns = String::new();
            return Some(Unit {
                name: name.to_string(),
                qualified,
                span,
                body: span.end,
                arity,
                returns,
                ..first.clone()
            });
        }
        depth += word.nesting() + i32::from(word.is(b'<')) - i32::from(word.is(b'>'));
        if depth == 0 && word.sort == Sort::Name {
            names.push(word.text);
        }
    }
    None
}
