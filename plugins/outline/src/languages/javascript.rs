//! JavaScript and TypeScript, with JSX. Most functions take their name from what holds them.

use super::javascript_modules::{export, import, require};
use crate::language::{FIRST, LAST, Language, NONE, Role, Role::*, Shape};
use crate::reader::Reader;
use crate::scopes::ScopeKind;
use crate::tree::Node;
use crate::types::{REACH, Type, is_capitalised};
use crate::units::Definition;
use inquest_plugin::parsing::{Arity, CallKind, Declaration, UnitFlags, UnitKind};
use inquest_plugin::text::{Span, TokenClass};
use std::iter::successors;

pub static TYPESCRIPT: Language = Language {
    roles: &[ROLES],
    heritage: &["class_heritage", "extends_clause", "implements_clause", "extends_type_clause"],
    pointers: &["Promise", "Readonly"],
    string_type: "String",
    refine,
    ..Language::DEFAULT
};

pub static JAVASCRIPT: Language = Language {
    refine: |reader, node, definition| {
        refine(reader, node, definition);
        // Nothing holds a call to the parameters that are written.
        definition.arity = definition.arity.and(Some(Arity { least: 0, most: None }));
    },
    ..TYPESCRIPT
};

const ROLES: &[(&str, Role)] = &[
    ("identifier shorthand_property_identifier shorthand_property_identifier_pattern", Name),
    ("property_identifier private_property_identifier", Member),
    ("type_identifier", TypeName),
    ("statement_identifier", Quirk(|reader, node| reader.leaf(node, TokenClass::Variable))),
    ("comment html_comment hash_bang_line", Comment),
    ("string template_string regex", Text),
    ("template_substitution", Interpolation),
    ("jsx_text", Quirk(prose)),
    ("number", Number),
    ("true false null undefined import", Keyword),
    ("predefined_type", Primitive),
    ("array", Literal("Array")),
    ("this this_type", This),
    ("super", Super),
    ("statement_block for_statement", Block),
    ("function_declaration generator_function_declaration method_definition", Function),
    ("method_signature abstract_method_signature function_signature", Quirk(signature)),
    ("arrow_function function_expression generator_function", Lambda),
    ("class_declaration abstract_class_declaration class", Class(UnitKind::Class)),
    ("interface_declaration", Class(UnitKind::Interface)),
    ("enum_declaration", Class(UnitKind::Enum)),
    ("enum_body", Quirk(enumerators)),
    ("internal_module module", Namespace),
    ("required_parameter", Parameter(Shape("pattern", "type", "value"))),
    ("optional_parameter", Optional(Shape("pattern", "type", "value"))),
    ("assignment_pattern", Optional(Shape("left", NONE, "right"))),
    ("rest_pattern", Rest(Shape(FIRST, NONE, NONE))),
    ("spread_element", Spread),
    ("formal_parameters", Quirk(parameter_properties)),
    ("variable_declarator", Quirk(declarator)),
    ("field_definition public_field_definition enum_assignment property_signature", Quirk(field)),
    ("for_in_statement catch_clause", Quirk(pattern_scope)),
    ("assignment_expression", Quirk(assignment)),
    ("index_signature", Labels("name", TokenClass::Parameter)),
    ("call_expression", Call("function", NONE)),
    ("arguments", Quirk(require)),
    ("jsx_opening_element jsx_self_closing_element jsx_closing_element", Quirk(element)),
    ("new_expression", New("constructor")),
    ("as_expression", Cast(LAST)),
    ("member_expression nested_identifier", Access("object", "property")),
    ("nested_type_identifier", Path("module", "name")),
    ("subscript_expression", Index),
    ("parenthesized_expression await_expression non_null_expression satisfies_expression", Inner(FIRST)),
    ("type_annotation parenthesized_type", Inner(FIRST)),
    ("generic_type instantiation_expression", Generic(FIRST)),
    ("import_statement", Quirk(import)),
    ("export_statement", Quirk(export)),
];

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

fn refine<'a>(reader: &mut Reader<'a>, node: Node<'a>, definition: &mut Definition<'a>) {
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

fn holds_definition(value: Option<Node>) -> bool {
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

/// Interface and abstract methods are units; overloads and ambient functions only announce one.
fn signature<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if node.kind() == "abstract_method_signature" || node.within("interface_body").is_some() {
        return reader.function(node);
    }
    let Some(name) = node.part("name") else { return };
    reader.label(name, TokenClass::Function);
    if node.within("object_type").is_none() {
        let owner = node.within("class_body").map_or("", |_| &reader.scopes.context().owner).into();
        let arity = node.part("parameters").map(crate::bindings::arity);
        reader.found.outline.declarations.push(Declaration {
            name: name.text().into(),
            owner,
            at: name.start(),
            arity,
        });
    }
}

/// Labels the name that a function or class is about to take, if there is one.
fn names_definition(reader: &mut Reader, name: Option<Node>, value: Option<Node>) -> bool {
    let Some(name) = name.filter(|_| holds_definition(value)) else { return false };
    let is_class = value.is_some_and(|value| value.peeled().kind() == "class");
    reader.label(name, if is_class { TokenClass::Type } else { TokenClass::Function });
    true
}

fn declarator<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let name = node.part("name");
    let value = node.part("value");
    let call = value.map(|value| value.part("object").unwrap_or(value));
    let is_import = call.and_then(|call| call.part("function")).is_some_and(|callee| callee.text() == "require");
    if let Some(name) = name.filter(|_| is_import) {
        reader.quiet(name);
    } else if !names_definition(reader, name, value) {
        reader.declaration(node, Shape("name", "type", "value"));
    }
}

fn enumerators<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    for name in node.fields("name") {
        reader.declare(name, Type::Unknown, name.end());
    }
}

fn field<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let name = if node.kind() == "field_definition" { "property" } else { "name" };
    let is_member = reader.scopes.kind() == ScopeKind::Class && node.within("object_type").is_none();
    if !names_definition(reader, node.part(name), node.part("value"))
        && is_member
        && node.part(name).is_some_and(Node::is_name)
    {
        reader.declaration(node, Shape(name, "type", "value"));
    }
}

/// `constructor(private store: Store)` declares a field.
fn parameter_properties<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    for parameter in
        node.parts().filter(|part| part.child("accessibility_modifier").or_else(|| part.child("readonly")).is_some())
    {
        if let Some(name) = parameter.part("pattern") {
            reader.declare_field(name, reader.type_in(parameter.part("type")), parameter.end());
        }
    }
}

fn pattern_scope<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.block(node);
    if let Some(pattern) = node.part("parameter").or_else(|| node.part("kind").and(node.part("left"))) {
        reader.declare_pattern(pattern, Type::Unknown, pattern.end());
    }
}

fn assignment<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(target) = node.part("left") else { return };
    let Some(value) = node.part("right") else { return };
    let is_local = target.is_name() && reader.scopes.local(target).is_some();
    if is_local || names_definition(reader, target.last_name(), Some(value)) || reader.scopes.context().owner.is_empty()
    {
        return;
    }
    if let Some(field) =
        target.part("property").filter(|_| target.part("object").is_some_and(|object| object.kind() == "this"))
    {
        reader.declare_field(field, reader.value_type(value), node.end());
    }
}

/// `<View/>` calls `View`; `<div/>` calls nothing.
fn element<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(tag) = node.part("name") else { return };
    reader.quiet(tag);
    let Some(name) = tag.last_name() else { return };
    let is_component = is_capitalised(name.text());
    reader.label(name, if is_component { TokenClass::Call } else { TokenClass::Keyword });
    match tag.part("object") {
        _ if !is_component || node.kind() == "jsx_closing_element" => {}
        None => reader.plain_call(name),
        object => reader.member(name, object, CallKind::Member),
    }
}

fn prose<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let start = node.end() - node.text().trim_start().len() as u32;
    let span = Span { start, end: start + node.text().trim().len() as u32 };
    if span.start < span.end {
        reader.found.outline.strings.push(span);
        reader.found.token(span, TokenClass::String);
    }
}
