//! Kotlin. An accessor goes by the name of its property, and a companion's functions are methods of its class.

mod calls;
#[cfg(test)]
mod tests;
mod types;

use calls::{argument, call, delegation, infix, reference};
use inquest_outline::numbers::LeadingZero;
use inquest_outline::{
    Definition, FIRST, LAST, Language, NONE, Node, REACH, Reader, Role, Role::*, Takes, Type, arity_of, binding,
    made_by_capital,
};
use inquest_plugin::parsing::{UnitFlags, UnitKind};
use inquest_plugin::text::{Span, TokenClass};
use std::iter::successors;
use types::{extended, is_type};

inquest_outline::parser!(KOTLIN, |_| tree_sitter_kotlin_ng::LANGUAGE.into());

static KOTLIN: Language = Language {
    roles: &[ROLES],
    string_type: "String",
    implicit_this: true,
    leading_zero: LeadingZero::Decimal,
    reserved: &["null", "class", "true", "false", "break", "continue", "it"],
    definers: &[
        ("fun", UnitKind::Function),
        ("class", UnitKind::Class),
        ("object", UnitKind::Class),
        ("interface", UnitKind::Interface),
    ],
    call: Some(call),
    made_by: made_by_capital,
    finish,
    ..Language::DEFAULT
};

const ROLES: &[(&str, Role)] = &[
    ("identifier", Name),
    ("line_comment block_comment shebang", Comment),
    ("string_literal multiline_string_literal", Quirk(string)),
    ("character_literal", Character),
    ("number_literal float_literal", Number),
    ("reification_modifier use_site_target", Keyword),
    ("label", Quirk(label)),
    ("this_expression", This),
    ("super_expression", Super),
    ("block for_statement when_expression lambda_literal", Block),
    ("function_declaration secondary_constructor anonymous_initializer anonymous_function", Quirk(function)),
    ("getter setter", Quirk(accessor)),
    ("class_declaration object_declaration object_literal", Quirk(class)),
    ("primary_constructor", Quirk(primary_constructor)),
    ("enum_entry", Quirk(enum_entry)),
    ("variable_declaration", Quirk(variable)),
    ("catch_block", Quirk(catch)),
    ("call_expression", Call(FIRST, NONE)),
    ("constructor_invocation constructor_delegation_call", Quirk(delegation)),
    ("infix_expression", Quirk(infix)),
    ("callable_reference", Quirk(reference)),
    ("value_argument", Quirk(argument)),
    ("as_expression", Cast("right")),
    ("navigation_expression", Access(FIRST, LAST)),
    ("parenthesized_expression parenthesized_type", Inner(FIRST)),
    ("unary_expression", Inner("argument")),
    ("nullable_type", Inner(LAST)),
    ("user_type type_parameter type_constraint type_alias companion_object", Dotted),
    ("parameter", Labels(FIRST, TokenClass::Parameter)),
    ("return_expression", Labels("label", TokenClass::Variable)),
    ("package_header", Quirk(package)),
    ("import", Quirk(import)),
];

const KEYWORDS: &str = "abstract as break by catch class companion const constructor continue data do else enum false \
    finally for fun get if import in init inline interface internal is null object open override package private \
    protected public return sealed set super suspend this throw true try typealias val var vararg when where while";
const TESTS: &[&str] = &["Test", "ParameterizedTest", "RepeatedTest", "TestFactory"];
const ROUTES: &[&str] = &["GetMapping", "PostMapping", "PutMapping", "DeleteMapping", "PatchMapping", "RequestMapping"];

fn flags(node: Node) -> UnitFlags {
    let mut flags = UnitFlags::empty();
    for modifier in node.child("modifiers").into_iter().flat_map(Node::parts) {
        let class = modifier.part(LAST).map(|it| if is_type(&it) { it } else { it.part(FIRST).unwrap_or(it) });
        flags |= match class.and_then(Node::last_name).map(Node::text) {
            Some(name) if TESTS.contains(&name) => UnitFlags::TEST,
            Some(name) if ROUTES.contains(&name) && node.kind() == "function_declaration" => UnitFlags::ENTRY_POINT,
            None if modifier.text() == "private" => UnitFlags::FILE_LOCAL,
            _ => UnitFlags::empty(),
        };
    }
    flags
}

fn takes(parameter: Node) -> Takes {
    let is_vararg = |modifiers: Node| modifiers.parts().any(|modifier| modifier.text() == "vararg");
    if parameter.kind() == "class_parameter" {
        let has_default = parameter.part(LAST).is_some_and(|last| !is_type(&last));
        return Takes::new(parameter.child("modifiers").is_some_and(is_vararg), has_default);
    }
    let next = successors(parameter.next(), |next| next.next()).find(|next| !matches!(next.role(), Comment));
    let has_default = next.is_some_and(|next| !next.kind().starts_with("parameter"));
    Takes::new(parameter.previous().is_some_and(|it| it.kind() == "parameter_modifiers" && is_vararg(it)), has_default)
}

fn function<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let name = node.part("name");
    let list = node.child("function_value_parameters");
    let parameters = || list.into_iter().flat_map(Node::parts).filter(|part| part.kind() == "parameter");
    let mut function = reader.routine("", node, node.child("function_body").or(node.child("block")));
    function.flags |= flags(node);
    function.arity = Some(arity_of(parameters().map(takes)));
    function.returns = reader.type_in(list.and_then(Node::next).filter(is_type));
    if let Some(name) = name {
        reader.label(name, TokenClass::Function);
        function.name = name.unquoted().into();
        function.owner = extended(reader, name);
        if !function.owner.is_empty() {
            function.kind = Some(UnitKind::Method);
            function.qualifier = function.owner.into();
        } else if name.text() == "main" && !reader.scopes.in_code() {
            function.flags |= UnitFlags::ENTRY_POINT;
        }
    } else if node.kind() == "secondary_constructor" {
        function.name = reader.scopes.context().owner.to_string().into();
        function.flags -= UnitFlags::BODILESS;
    } else if node.kind() == "anonymous_initializer" {
        function.name = "init".into();
    }
    reader.define(function);
    for parameter in parameters() {
        let ty = reader.type_in(parameter.parts().find(is_type));
        for name in parameter.names() {
            reader.bind(name, ty, TokenClass::Parameter, 0);
        }
    }
}

fn accessor<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(body) = node.child("function_body") else { return };
    let mut before = successors(node.previous(), |part| part.previous()).take(REACH);
    let Some(variable) = before.find(|part| part.kind() == "variable_declaration") else { return };
    let name = variable.names().next().map_or("", Node::unquoted);
    let mut accessor = reader.routine(name, node, Some(body));
    let ty = reader.type_in(variable.parts().find(is_type));
    accessor.flags |= flags(node);
    if let Some(property) = node.parent().filter(|_| variable.after() == node.index) {
        accessor.span.start = property.start();
        accessor.flags |= flags(property);
    }
    accessor.owner = extended(reader, variable);
    if !accessor.owner.is_empty() {
        accessor.kind = Some(UnitKind::Method);
        accessor.qualifier = accessor.owner.into();
    }
    let value = node.names().next();
    accessor.arity = Some(arity_of(value.map(|_| Takes::One)));
    accessor.returns = if value.is_none() { ty } else { Type::Unknown };
    reader.define(accessor);
    reader.imply("field", ty);
    if let Some(name) = value {
        reader.bind(name, ty, TokenClass::Parameter, 0);
    }
}

fn class<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let body = node.children().find(|child| child.kind().ends_with("class_body"));
    let is_enum = node.child("modifiers").is_some_and(|list| list.parts().any(|it| it.text() == "enum"));
    let kind = match node.child("interface") {
        Some(_) => UnitKind::Interface,
        None if is_enum => UnitKind::Enum,
        None => UnitKind::Class,
    };
    let mut class = reader.definition(node, Some(kind), TokenClass::Type);
    class.body = body.map_or(node.end(), Node::start);
    class.flags = flags(node);
    for specifier in node.child("delegation_specifiers").into_iter().flat_map(Node::parts) {
        let base = specifier.part(LAST).and_then(|base| if is_type(&base) { Some(base) } else { base.part(FIRST) });
        if let Some(base) = base {
            reader.base(base, &mut class);
        }
    }
    if node.kind() == "object_literal" {
        class.name = class
            .bases
            .first()
            .map_or("object".into(), |base| format!("object {}", base.rsplit('.').next().unwrap_or(base)))
            .into();
        class.flags |= UnitFlags::ANONYMOUS;
    }
    reader.define(class);
}

/// It has no code, and is a unit only where a call has to be told from one to another constructor.
fn primary_constructor<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let parameters = || node.child("class_parameters").into_iter().flat_map(Node::parts);
    for parameter in parameters() {
        let ty = reader.type_in(parameter.parts().find(is_type));
        let Some(name) = parameter.names().next() else { continue };
        if parameter.child("val").or(parameter.child("var")).is_some() {
            reader.declare_field(name, ty, parameter.end());
        } else {
            reader.bind(name, ty, TokenClass::Parameter, 0);
        }
    }
    let body = node.within("class_declaration").and_then(|class| class.child("class_body"));
    if body.is_some_and(|body| body.child("secondary_constructor").is_some()) {
        let mut constructor = reader.routine(reader.scopes.context().owner.to_string(), node, None);
        constructor.flags = flags(node);
        constructor.arity = Some(arity_of(parameters().map(takes)));
        reader.define(constructor);
    }
}

fn enum_entry<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(name) = node.names().next() else { return };
    let owner = node.parent().and_then(|body| body.parent()?.part("name")).map_or("", Node::text);
    reader.declare(name, Type::Named(owner), node.child("value_arguments").unwrap_or(name).end());
    if let Some(body) = node.child("class_body") {
        let mut class = Definition::new(name.text(), Some(UnitKind::Class), node.span(), body.start());
        class.flags = UnitFlags::ANONYMOUS;
        class.bases = vec![owner.into()];
        reader.define(class);
    }
}

fn variable<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(name) = node.names().next() else { return };
    let ty = reader.type_in(node.parts().find(is_type));
    if node.within("lambda_parameters").is_some() {
        return reader.bind(name, ty, TokenClass::Parameter, 0);
    }
    let is_value =
        |next: &Node| node.within("property_declaration").is_some() && !matches!(next.kind(), "getter" | "setter");
    let value = node.next().filter(is_value);
    let ty = ty.or_else(|| value.map_or(Type::Unknown, |value| reader.value_type(value)));
    reader.declare(name, ty, value.unwrap_or(node).end());
}

fn catch<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.block(node);
    let ty = reader.type_in(node.parts().find(is_type));
    for name in node.names() {
        reader.bind(name, ty, TokenClass::Variable, 0);
    }
}

/// `outer@`, which the grammar also makes of the first half of `break@outer`.
fn label<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let name = node.text().trim_end_matches('@');
    let is_jump = matches!(name, "break" | "continue");
    let span = Span { start: node.start(), end: node.start() + name.len() as u32 };
    reader.found.token(span, if is_jump { TokenClass::Keyword } else { TokenClass::Variable });
    if is_jump && let Some(target) = node.next() {
        reader.label(target, TokenClass::Variable);
    }
}

/// The grammar often leaves `$name` as text.
fn string<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let mut holes = Vec::new();
    for part in node.children() {
        if part.kind() == "interpolation" {
            holes.push(part.span());
        } else if part.text() == "$" && part.kind() == "string_content" {
            let rest = part.text_after();
            let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
            if rest.starts_with(|c: char| c.is_alphabetic() || c == '_') {
                let name = Span { start: part.end(), end: part.end() + length as u32 };
                let is_reserved = matches!(&rest[..length], "it" | "this" | "field");
                reader.found.token(name, if is_reserved { TokenClass::Keyword } else { TokenClass::Variable });
                holes.push(Span { start: part.start(), ..name });
            }
        }
    }
    reader.string_around(node.span(), holes);
}

fn finish<'a>(reader: &mut Reader<'a>, _: Node<'a>) {
    reader.restore_keywords("class this");
    reader.classify_gaps(KEYWORDS);
}

fn package<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.quiet(node);
    reader.found.outline.package = node.part(LAST).map_or("", Node::text).into();
}

fn import<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.quiet(node);
    let Some(path) = node.part(FIRST) else { return };
    let (module, name) = if path.text_after().starts_with(".*") {
        (path.text(), "*")
    } else {
        path.text().rsplit_once('.').unwrap_or(("", path.text()))
    };
    let local = node.parts().nth(1).map_or(name, Node::text);
    reader.found.import(module, node.start()).bindings.push(binding(name, local));
}
