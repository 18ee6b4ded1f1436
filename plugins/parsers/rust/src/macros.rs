//! Rust's macros, whose arguments and bodies the grammar leaves as trees of tokens.

use crate::items::refine;
use inquest_outline::{Node, REACH, Reader, Role};
use inquest_plugin::parsing::{CallKind, UnitKind};
use inquest_plugin::text::{Span, TokenClass};
use std::iter::successors;

/// Keywords that are plain identifiers in a tree of tokens.
const KEYWORDS: &[&str] = &["in", "else", "move", "ref", "dyn", "extern"];

/// The name and braces of each macro that wraps items, as `cfg_unix! { fn f() {} }` does.
pub(crate) fn item_wrappers(root: Node) -> Vec<Span> {
    let mut wrappers = Vec::new();
    root.visit(|node| {
        let Some(body) = node.child("token_tree").filter(|_| node.kind() == "macro_invocation") else {
            return matches!(node.kind(), "source_file" | "declaration_list" | "mod_item" | "impl_item" | "trait_item");
        };
        let has = |kinds: &[&str]| body.children().any(|token| kinds.contains(&token.kind()));
        let has_own_syntax =
            body.children().any(|token| token.text() == "ref" || token.text_after().starts_with(" =>"));
        let braced = body.text().starts_with('{') && body.text().ends_with('}');
        if braced && has(&["fn", "impl", "struct", "enum", "trait", "mod", "use"]) && !has(&["if"]) && !has_own_syntax {
            wrappers.push(Span { start: node.start(), end: body.start() + 1 });
            wrappers.push(Span { start: body.end() - 1, end: body.end() });
        }
        false
    });
    wrappers
}

pub(crate) fn definition<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let mut definition = reader.definition(node, Some(UnitKind::Macro), TokenClass::Function);
    definition.body = node.start() + node.text().find(['{', '(', '[']).unwrap_or(0) as u32;
    refine(reader, node, &mut definition);
    reader.define(definition);
}

pub(crate) fn invocation<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(mut scopes) = node.part("macro").and_then(Node::chain) else { return };
    let Some(name) = scopes.pop() else { return };
    reader.label(name, TokenClass::Call);
    reader.qualified(name, &scopes, if scopes.is_empty() { CallKind::Plain } else { CallKind::Scoped });
}

/// Finds calls by the punctuation around each name.
pub(crate) fn tokens<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if reader.is_quiet(node) {
        return;
    }
    // The call whose arguments were the last thing read.
    let mut last_call = None;
    for name in node.parts().filter(|token| matches!(token.role(), Role::Name)) {
        let joint = |left: Node, right: Node| reader.between(left.end(), right.start()).trim();
        let previous = name.previous();
        let is_member = previous.is_some_and(|previous| matches!(joint(previous, name), "." | "?."));
        let next = name.next().filter(|next| next.kind() == "token_tree");
        let is_macro = next.is_some_and(|next| joint(name, next) == "!");
        let arguments = next.filter(|next| joint(name, *next).is_empty() && next.text().starts_with('('));
        let scoped = |right: &Node<'a>| right.previous().filter(|left| joint(*left, *right) == "::");
        let mut scopes: Vec<_> = successors(scoped(&name), scoped).take(REACH).collect();
        scopes.reverse();

        let position = reader.found.outline.calls.len();
        if KEYWORDS.contains(&name.text()) {
            reader.label(name, TokenClass::Keyword);
        } else if previous.is_some_and(|previous| previous.kind() == "fn") {
            reader.label(name, TokenClass::Function);
        } else if name.text_after().starts_with("::") {
            reader.label(name, TokenClass::Type);
        } else if arguments.is_none() && !is_macro {
            if is_member {
                reader.label(name, TokenClass::Field);
            } else if !scopes.is_empty() {
                reader.label(name, TokenClass::Variable);
                reader.qualified(name, &scopes, CallKind::Reference);
            }
        } else {
            if is_member {
                let is_field = |receiver: &Node| receiver.text_before().trim_end().ends_with('.');
                reader.member(name, previous.filter(|receiver| !is_field(receiver)), CallKind::Member);
            } else if scopes.is_empty() && is_macro {
                reader.function_call(name);
            } else if scopes.is_empty() {
                reader.plain_call(name);
            } else {
                reader.qualified(name, &scopes, CallKind::Scoped);
            }
            reader.label(name, TokenClass::Call);
            let call = &mut reader.found.outline.calls[position];
            call.arguments = arguments.and_then(count);
            let receiver = previous.filter(|_| is_member).map(|receiver| receiver.index);
            call.receiver_call = last_call.filter(|&(list, _)| Some(list) == receiver).map(|(_, call)| call);
            last_call = arguments.map(|list| (list.index, position as u32));
        }
    }
}

/// Unknown where a comma may belong to a closure or to type arguments.
fn count(list: Node) -> Option<u16> {
    let mut count = 0u16;
    for token in list.children() {
        let gap =
            token.previous().map_or("", |previous| token.text_before().get(previous.end() as usize..).unwrap_or(""));
        if gap.contains(['|', '<']) {
            return None;
        }
        count = count.checked_add((count == 0 || gap.contains(',')).into())?;
    }
    Some(count)
}
