//! Completes functions and classes, most of which take their name from what holds them.

use inquest_outline::{Definition, FIRST, Node, REACH, Reader, Role::*, Type, is_capitalised};
use inquest_plugin::parsing::{UnitFlags, UnitKind};
use std::iter::successors;

const TESTS: &[&str] = &[
    "describe",
    "it",
    "test",
    "suite",
    "context",
    "before",
    "after",
    "beforeEach",
    "afterEach",
    "beforeAll",
    "afterAll",
];

const ROUTES: &[&str] = &["get", "post", "put", "patch", "delete", "head", "options", "all", "use"];

/// In characters, for a name that is made from a string.
const LONGEST_TITLE: usize = 80;

pub(crate) fn refine<'a>(reader: &mut Reader<'a>, node: Node<'a>, definition: &mut Definition<'a>) {
    let mut whole = node;
    if matches!(node.role(), Lambda) || node.kind() == "class" {
        whole = name_expression(reader, node, definition);
    }
    // Exporting takes the decorators with it, and a method's decorators are its siblings.
    let whole = whole.within("export_statement").unwrap_or(whole);
    let before = successors(whole.previous(), |node| node.previous()).filter(|node| !matches!(node.role(), Comment));
    definition.span.start = before.take_while(|node| node.kind() == "decorator").last().unwrap_or(whole).start();
    let private = whole.child("accessibility_modifier").is_some_and(|modifier| modifier.text() == "private");
    if private || definition.name.starts_with('#') {
        definition.flags |= UnitFlags::FILE_LOCAL;
    }
    if node.within("object").is_some() {
        in_object(node, definition);
    }
    // Only an arrow function keeps the `this` of the code around it.
    definition.foreign_this = definition.is_function()
        && node.kind() != "arrow_function"
        && definition.kind != Some(UnitKind::Method)
        && definition.owner.is_empty();
    if node.part("return_type").is_some_and(|returns| returns.peeled().kind() == "this_type") {
        definition.returns = Type::This;
    }
    if node
        .part("parameters")
        .and_then(|list| list.part(FIRST)?.part("pattern"))
        .is_some_and(|first| first.kind() == "this")
        && let Some(arity) = &mut definition.arity
    {
        arity.least = arity.least.saturating_sub(1);
        arity.most = arity.most.map(|most| most.saturating_sub(1));
    }
}

/// The expression with its parentheses and casts.
fn wrapped(node: Node) -> Node {
    let is_wrapper = |outer: &Node| matches!(outer.role(), Inner(_) | Cast(_));
    successors(Some(node), |node| node.parent().filter(is_wrapper)).take(REACH).last().unwrap_or(node)
}

pub(crate) fn holds_definition(value: Option<Node>) -> bool {
    let inner = |node: &Node<'_>| matches!(node.role(), Inner(_) | Cast(_));
    let value = successors(value, |node| node.part(FIRST).filter(|_| inner(node))).take(REACH).last();
    value.is_some_and(|value| matches!(value.role(), Lambda | Class(_)))
}

/// Names a function or class after what holds it, and returns the node that its unit starts with.
fn name_expression<'a>(reader: &mut Reader<'a>, node: Node<'a>, definition: &mut Definition<'a>) -> Node<'a> {
    let value = wrapped(node);
    let Some(holder) = value.parent() else { return node };
    let target = match (holder.kind(), value.field()) {
        ("variable_declarator" | "public_field_definition", "value") => holder.part("name"),
        ("field_definition", "value") => holder.part("property"),
        ("pair", "value") => holder.part("key"),
        ("assignment_expression", "right") => holder.part("left"),
        _ => None,
    };
    let name = target.and_then(|target| target.last_name().or(Some(target).filter(|key| matches!(key.role(), Text))));
    let (Some(target), Some(name)) =
        (target, name.filter(|name| name.text() != "exports" || definition.name.is_empty()))
    else {
        if definition.name.is_empty() {
            name_from_surroundings(reader, value, definition);
        }
        return target.and(Some(holder)).unwrap_or(node);
    };
    definition.name = name.unquoted().into();
    match holder.kind() {
        "variable_declarator" => {
            definition.flags.set(UnitFlags::FILE_LOCAL, reader.scopes.context().in_unit);
            return holder
                .parent()
                .filter(|_| holder.previous().is_none_or(|before| matches!(before.role(), Keyword)))
                .unwrap_or(holder);
        }
        "pair" => in_object(holder, definition),
        "assignment_expression" => assigned_to(reader, target, definition),
        _ if definition.is_function() => definition.kind = Some(UnitKind::Method),
        _ => {}
    }
    holder
}

/// A member of an object literal is qualified by the variable that holds the object.
fn in_object<'a>(member: Node<'a>, definition: &mut Definition<'a>) {
    let holder = member.parent().and_then(|object| wrapped(object).parent());
    let target = holder.and_then(|holder| match holder.kind() {
        "variable_declarator" => holder.part("name"),
        "assignment_expression" => holder.part("left"),
        _ => None,
    });
    if definition.is_function() {
        definition.kind = Some(UnitKind::Function);
    }
    belongs_to(&target.and_then(Node::chain).unwrap_or_default(), definition);
}

fn assigned_to<'a>(reader: &Reader<'a>, target: Node<'a>, definition: &mut Definition<'a>) {
    match target.part("object").and_then(Node::chain).as_deref() {
        Some([this]) if matches!(this.role(), This) => {
            let is_method = definition.is_function() && !reader.scopes.context().owner.is_empty();
            definition.kind = if is_method { Some(UnitKind::Method) } else { definition.kind };
        }
        Some(object) => belongs_to(object, definition),
        None => {}
    }
}

fn belongs_to<'a>(object: &[Node<'a>], definition: &mut Definition<'a>) {
    let names: Vec<_> = object.iter().map(|name| name.text()).collect();
    let (path, is_class) = match names.as_slice() {
        ["module"] | ["module", "exports"] | ["exports"] | [] => return,
        [class @ .., "prototype"] => (class, true),
        path => (path, path.last().is_some_and(|name| is_capitalised(name))),
    };
    definition.qualifier = path.join(".").into();
    if let Some(owner) = path.last().filter(|_| definition.is_function()) {
        definition.owner = owner;
        definition.kind = if is_class { Some(UnitKind::Method) } else { definition.kind };
    }
}

/// A callback is a unit when it has several lines and would otherwise be in no function, or is a test.
fn name_from_surroundings<'a>(reader: &Reader<'a>, value: Node<'a>, definition: &mut Definition<'a>) {
    let Some(holder) = value.parent() else { return };
    let call = holder.parent().filter(|_| holder.kind() == "arguments");
    let callee = call.and_then(|call| call.part("function").or_else(|| call.part("constructor")));
    // `it.each(table)(title, ...)`
    let callee = callee.map(|callee| callee.part("function").unwrap_or(callee));
    let title = call.and(holder.part(FIRST)).filter(|first| matches!(first.role(), Text)).map(Node::unquoted);
    let chain = callee.and_then(Node::chain).unwrap_or_default();
    let context = reader.scopes.context();
    let test = chain.first().filter(|root| {
        TESTS.contains(&root.text()) && (title.is_some() || context.test || root.text().ends_with("Each"))
    });
    let exported = holder.kind() == "export_statement";
    if !exported && (definition.is_function() && context.in_unit && test.is_none() || !value.text().contains('\n')) {
        return;
    }
    let verb = test.copied().or_else(|| callee?.last_name()).map(Node::text);
    let is_invoked = value.field() == "function" || value.field() == "object";
    let held_by =
        call.and_then(|call| wrapped(call).within("variable_declarator")?.part("name")).filter(|name| name.is_name());
    definition.name = match (verb, title, held_by) {
        (_, _, Some(variable)) => variable.text().into(),
        (Some(verb), Some(title), _) => {
            let title: String = title.chars().take(LONGEST_TITLE).collect();
            [verb].into_iter().chain(title.split_whitespace()).collect::<Vec<_>>().join(" ").into()
        }
        (Some(verb), None, _) => format!("{verb} callback").into(),
        _ if exported => "default".into(),
        _ if is_invoked => "immediate function".into(),
        _ if definition.is_function() => "anonymous function".into(),
        _ => "anonymous class".into(),
    };
    definition.flags |= UnitFlags::ANONYMOUS;
    definition.flags.set(UnitFlags::TEST, test.is_some());
    let is_route = verb.is_some_and(|verb| ROUTES.contains(&verb)) && title.is_some_and(|title| title.starts_with('/'));
    definition.flags.set(UnitFlags::ENTRY_POINT, is_route);
    definition.wrapper = is_invoked || call.is_some() && verb.is_none_or(|verb| verb == "define");
    definition.qualifies = !definition.wrapper;
}
