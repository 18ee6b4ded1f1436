//! Calls that declare something, and calls that do not look like calls.

use inquest_outline::{Definition, FIRST, LAST, Node, Reader, Role, is_capitalised, slice};
use inquest_plugin::parsing::{Arity, Call, CallKind, UnitKind};
use inquest_plugin::text::{Span, TokenClass};
use inquest_scripting::{recount, rescue};

pub(crate) fn method_name<'a>(call: Node<'a>) -> &'a str {
    Some(call).filter(|call| call.kind() == "call").and_then(|call| call.part("method")).map_or("", Node::text)
}

pub(crate) fn arguments(call: Node) -> impl Iterator<Item = Node> {
    call.part("arguments").into_iter().flat_map(Node::parts)
}

/// The text of a symbol, or of a string without code in it.
pub(crate) fn literal<'a>(node: Node<'a>) -> Option<&'a str> {
    match node.kind() {
        "simple_symbol" | "hash_key_symbol" => Some(node.text().trim_start_matches(':')),
        "string" | "delimited_symbol" if node.child("interpolation").is_none() => node.part(FIRST).map(Node::text),
        _ => None,
    }
}

/// `require` and the like, seen from their arguments.
pub(crate) fn require<'a>(reader: &mut Reader<'a>, list: Node<'a>) {
    let Some(call) = list.parent().filter(|call| call.part("receiver").is_none()) else { return };
    let verb @ ("require" | "require_relative" | "load" | "autoload") = method_name(call) else { return };
    let Some(path) = list.part(LAST).filter(|path| path.kind() == "string").and_then(literal) else { return };
    let own = verb == "require_relative" || path.starts_with('.');
    // A relative path means exactly one file.
    let extension = if own && verb != "load" && !path.ends_with(".rb") { ".rb" } else { "" };
    reader.found.import(&format!("{path}{extension}"), call.start()).own = own;
}

/// Defines the methods that `attr_accessor :name` or an alias makes of a name. Returns whether there were any.
pub(crate) fn generated<'a>(reader: &mut Reader<'a>, node: Node<'a>) -> bool {
    let verb = node.within("argument_list").and_then(Node::parent).map_or("", method_name);
    let is_alias =
        verb == "alias_method" && node.previous().is_none() || node.field() == "name" && node.within("alias").is_some();
    let name = node.text().trim_start_matches(':');
    let start = node.start();
    let mut define = |name: String, span: Span, count: Option<u16>| {
        let kind = if reader.scopes.context().owner.is_empty() { UnitKind::Function } else { UnitKind::Method };
        let mut method = Definition::new(name, Some(kind), span, span.end);
        method.arity = count.map(|count| Arity { least: count, most: Some(count) });
        reader.define(method);
        reader.scopes.reach(span.end);
    };
    match verb {
        _ if is_alias => define(name.into(), node.span(), None),
        "attr" | "attr_reader" => define(name.into(), node.span(), Some(0)),
        "attr_writer" => define(format!("{name}="), node.span(), Some(1)),
        "attr_accessor" => {
            // Neither is inside the other, so the writer gets the colon and the reader the rest.
            define(format!("{name}="), Span { start, end: start + 1 }, Some(1));
            define(name.into(), Span { start: start + 1, end: node.end() }, Some(0));
        }
        _ => return false,
    }
    true
}

/// `super` calls the method that it stands in.
pub(crate) fn inherited<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.leaf(node, TokenClass::Keyword);
    let context = reader.scopes.context();
    if let Some(name) = context.prefix.rsplit("::").next().filter(|name| context.in_unit && !name.contains(' ')) {
        reader.found.call(name, node.start(), CallKind::Member).qualifier = "super".into();
    }
}

pub(crate) fn finish<'a>(reader: &mut Reader<'a>, end: Node<'a>) {
    let Some(root) = end.previous() else { return };
    rescue(reader, root, &[("def", UnitKind::Function), ("class", UnitKind::Class), ("module", UnitKind::Interface)]);
    recount(reader, root, |call| {
        let name = call.part("method").filter(|_| call.kind() == "call")?;
        let passed = arguments(call).filter(|it| !matches!(it.kind(), "block_argument" | "heredoc_body"));
        let is_spread = arguments(call).any(|argument| matches!(argument.role(), Role::Spread));
        Some((name, (!is_spread).then(|| passed.count())))
    });
    for call in &mut reader.found.outline.calls {
        revise(reader.text, call);
    }
}

fn revise(text: &str, call: &mut Call) {
    let before = slice(text, 0, call.at);
    if call.qualifier.split('.').all(is_capitalised) {
        call.qualifier = call.qualifier.replace('.', "::");
    }
    match call.kind {
        CallKind::Reference if !is_capitalised(&call.name) && !before.ends_with([':', '@', '$']) => {
            call.kind = CallKind::Plain;
            call.arguments = Some(0);
        }
        CallKind::Member if call.name == "new" && is_capitalised(&call.qualifier) && !call.qualifier.contains('.') => {
            let path = std::mem::take(&mut call.qualifier);
            let (scope, class) = path.rsplit_once("::").unwrap_or(("", &path));
            call.at =
                before.strip_suffix('.').and_then(|it| it.strip_suffix(class)).map_or(call.at, |it| it.len() as u32);
            call.kind = CallKind::Construct;
            call.name = class.into();
            call.qualifier = scope.into();
        }
        CallKind::Member if call.arguments == Some(0) => {
            let after = text.get(call.at as usize + call.name.len()..).unwrap_or("").trim_start_matches(' ');
            if after.strip_prefix('=').is_some_and(|rest| !rest.starts_with(['=', '~', '>'])) {
                call.name.push('=');
                call.arguments = Some(1);
            }
        }
        _ => {}
    }
}
