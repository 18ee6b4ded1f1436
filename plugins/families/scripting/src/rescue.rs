//! Finds the definitions that a grammar loses in code that it cannot parse.

use inquest_outline::{Definition, Node, Reader, Role, nest};
use inquest_plugin::parsing::{Unit, UnitKind};
use inquest_plugin::text::Span;

/// In bytes: how far into its line a definition's keyword may be.
const LONGEST_LEAD: usize = 120;
/// In bytes: where the search for a definition's end gives up.
const LONGEST_BODY: usize = 1 << 16;
const MODIFIERS: &str = "local pub export inline public protected private static final abstract";

/// Adds a unit for each of `keywords` that starts a line and is followed by a name, but that became no definition.
/// Indentation says where it ends.
pub fn rescue<'a>(reader: &mut Reader<'a>, root: Node<'a>, keywords: &[(&str, UnitKind)]) {
    if reader.found.outline.problems.is_empty() {
        return;
    }
    let known = reader.found.outline.units.len();
    root.visit(|node| {
        let is_loose = node.after() == node.index + 1
            && matches!(node.role(), Role::Keyword | Role::Name)
            && !node.parent().is_some_and(|parent| matches!(parent.role(), Role::Function | Role::Class(_)));
        let kind = keywords.iter().find(|(word, _)| is_loose && *word == node.text()).map(|&(_, kind)| kind);
        if let Some(definition) = kind.and_then(|kind| definition_at(reader.text, node, kind)) {
            let end = definition.span.end;
            reader.define(definition);
            reader.scopes.reach(end);
        }
        true
    });
    if reader.found.outline.units.len() > known {
        adopt(&mut reader.found.outline.units, reader.language.separator);
    }
}

fn definition_at<'a>(text: &'a str, keyword: Node<'a>, kind: UnitKind) -> Option<Definition<'a>> {
    let before = keyword.text_before();
    let lead = before.bytes().rev().take(LONGEST_LEAD).take_while(|&byte| byte != b'\n').count();
    let lead = before.get(before.len() - lead..).filter(|lead| lead.len() < LONGEST_LEAD)?;
    if !lead.split_whitespace().all(|word| MODIFIERS.split(' ').any(|modifier| modifier == word)) {
        return None;
    }
    let rest = keyword.text_after().strip_prefix(' ')?.trim_start_matches([' ', '&']);
    let path = rest.split(|c: char| !c.is_alphanumeric() && !"_.:?".contains(c)).next()?;
    let mut names = path.rsplit(['.', ':']);
    let name = names.next().filter(|name| !name.is_empty())?;
    let start = before.len() - lead.trim_start().len();
    let indent = lead.len() - lead.trim_start().len();
    let body = start + text[start..].find('\n').unwrap_or(text.len() - start);
    let mut end = body;
    let mut at = body;
    for line in text[body..].split('\n').skip(1) {
        at += line.len() + 1;
        let code = line.trim_start();
        let is_inside = line.len() - code.len() > indent || code.starts_with(['{', ')']);
        let closes = line.len() - code.len() == indent && (code.starts_with('}') || code.trim_end() == "end");
        if is_inside && !code.is_empty() || closes {
            end = at;
        }
        if !is_inside && !code.is_empty() || at - body > LONGEST_BODY {
            break;
        }
    }
    let mut definition = Definition::new(name, Some(kind), Span { start: start as u32, end: end as u32 }, body as u32);
    definition.owner = names.next().filter(|&owner| owner != "self").unwrap_or("");
    definition.qualifier = definition.owner.into();
    Some(definition)
}

/// Makes methods of the functions that turn out to be in a class.
fn adopt(units: &mut [Unit], separator: &str) {
    nest(units);
    let mut open: Vec<usize> = Vec::new();
    for position in 0..units.len() {
        let (above, [unit, ..]) = units.split_at_mut(position) else { return };
        while open.pop_if(|outer| above[*outer].span.end <= unit.span.start).is_some() {}
        let class = open.last().map(|&outer| &above[outer]);
        let class = class.filter(|it| !matches!(it.kind, UnitKind::Function | UnitKind::Method));
        if let Some(class) = class.filter(|_| unit.kind == UnitKind::Function && unit.owner.is_empty()) {
            unit.kind = UnitKind::Method;
            unit.owner = class.name.clone();
            unit.qualified = [&*class.qualified, &*unit.name].join(separator);
        }
        open.push(position);
    }
}
