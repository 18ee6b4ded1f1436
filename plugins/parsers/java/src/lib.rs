//! Java, also in server pages.

mod jsp;
#[cfg(test)]
mod tests;

use inquest_outline::{
    Definition, FIRST, LAST, Language, NONE, Node, Reader, Role, Role::*, SHARED_TYPE, Shape, Type, binding,
};
use inquest_plugin::parsing::{Arity, CallKind, UnitFlags, UnitKind};
use inquest_plugin::text::TokenClass;

inquest_outline::parser!(|source| {
    let language = if source.language == "jsp" { &JSP } else { &JAVA };
    (language, tree_sitter_java::LANGUAGE.into())
});

static JAVA: Language = Language {
    roles: &[ROLES],
    returns: "type",
    heritage: &["superclass", "super_interfaces", "extends_interfaces", "type_list"],
    string_type: "String",
    implicit_this: true,
    refine,
    ..Language::DEFAULT
};

static JSP: Language = Language { excerpt: Some(jsp::read), ..JAVA };

const ROLES: &[(&str, Role)] = &[
    ("identifier", Name),
    ("type_identifier", TypeName),
    ("line_comment block_comment", Comment),
    ("string_literal", Text),
    ("character_literal", Character),
    ("string_interpolation", Interpolation),
    ("decimal_integer_literal hex_integer_literal octal_integer_literal binary_integer_literal", Number),
    ("decimal_floating_point_literal hex_floating_point_literal", Number),
    ("true false null_literal", Keyword),
    ("integral_type floating_point_type boolean_type void_type", Primitive),
    ("this", This),
    ("super", Super),
    ("block for_statement catch_clause try_with_resources_statement switch_block", Block),
    ("method_declaration constructor_declaration compact_constructor_declaration", Function),
    ("annotation_type_element_declaration", Function),
    ("lambda_expression", Lambda),
    ("class_declaration record_declaration", Class(UnitKind::Class)),
    ("interface_declaration annotation_type_declaration", Class(UnitKind::Interface)),
    ("enum_declaration", Class(UnitKind::Enum)),
    ("class_body", Quirk(class_body)),
    ("formal_parameter", Parameter(Shape("name", "type", NONE))),
    ("spread_parameter", Rest(Shape(LAST, NONE, NONE))),
    ("variable_declarator", Quirk(declarator)),
    ("resource", Declare(Shape("name", "type", "value"))),
    ("enhanced_for_statement", Quirk(for_each)),
    ("catch_formal_parameter", Declare(Shape("name", FIRST, NONE))),
    ("instanceof_expression", Declare(Shape("name", "right", NONE))),
    ("type_pattern record_pattern_component", Declare(Shape(LAST, FIRST, NONE))),
    ("enum_constant", Quirk(enum_constant)),
    ("method_invocation", Call("name", "object")),
    ("explicit_constructor_invocation", Call("constructor", NONE)),
    ("object_creation_expression", New("type")),
    ("method_reference", Quirk(method_reference)),
    ("cast_expression", Cast("type")),
    ("field_access", Access("object", "field")),
    ("scoped_identifier scoped_type_identifier", Path(FIRST, LAST)),
    ("parenthesized_expression catch_type", Inner(FIRST)),
    ("annotated_type", Inner(LAST)),
    ("generic_type", Generic(FIRST)),
    ("annotation marker_annotation", Labels("name", TokenClass::Type)),
    ("element_value_pair", Labels("key", TokenClass::Field)),
    ("labeled_statement break_statement continue_statement", Labels(FIRST, TokenClass::Variable)),
    ("module_declaration", Quiet),
    ("package_declaration", Quirk(package)),
    ("import_declaration", Quirk(import)),
];

const TESTS: &[&str] = &["Test", "ParameterizedTest", "RepeatedTest", "TestFactory", "TestTemplate"];
const ROUTES: &[&str] = &["GET", "POST", "PUT", "DELETE", "PATCH"];

fn refine<'a>(_: &mut Reader<'a>, node: Node<'a>, definition: &mut Definition<'a>) {
    let mut is_static = false;
    for modifier in node.child("modifiers").into_iter().flat_map(Node::children) {
        is_static |= modifier.kind() == "static";
        definition.flags |= match modifier.part("name").and_then(Node::last_name).map(Node::text) {
            Some(name) if TESTS.contains(&name) => UnitFlags::TEST,
            Some(name) if definition.is_function() && is_route(name) => UnitFlags::ENTRY_POINT,
            None if modifier.kind() == "private" => UnitFlags::FILE_LOCAL,
            _ => UnitFlags::empty(),
        };
    }
    if is_static && definition.name == "main" {
        definition.flags |= UnitFlags::ENTRY_POINT;
    }
    match node.kind() {
        "compact_constructor_declaration" => {
            definition.arity = node.parent().and_then(|body| body.parent()?.part("parameters")).map(Node::arity);
        }
        "annotation_type_element_declaration" => definition.arity = Some(Arity { least: 0, most: Some(0) }),
        _ => {}
    }
}

fn is_route(annotation: &str) -> bool {
    let verb = annotation.strip_suffix("Mapping").filter(|verb| !verb.is_empty());
    ROUTES.contains(&annotation)
        || verb.is_some_and(|verb| verb == "Request" || ROUTES.iter().any(|route| route.eq_ignore_ascii_case(verb)))
}

/// A record's components are its fields, and a body after `new` or an enum constant is a class without a name.
fn class_body<'a>(reader: &mut Reader<'a>, body: Node<'a>) {
    let Some(parent) = body.parent() else { return };
    let (name, base) = match parent.kind() {
        "object_creation_expression" => {
            let base = reader.type_in(parent.part("type")).name();
            (format!("new {base}"), base.to_string())
        }
        "enum_constant" => {
            (parent.part("name").map_or("", Node::text).into(), reader.scopes.context().owner.to_string())
        }
        _ => {
            for component in parent.part("parameters").into_iter().flat_map(Node::parts) {
                reader.declaration(component, Shape("name", "type", NONE));
            }
            return;
        }
    };
    let mut class = Definition::new(name, Some(UnitKind::Class), parent.span(), body.start());
    class.flags = UnitFlags::ANONYMOUS;
    class.bases = vec![base];
    reader.define(class);
}

fn declarator<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if node.within("spread_parameter").is_none() {
        reader.declaration(node, Shape("name", SHARED_TYPE, "value"));
    }
}

fn for_each<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.block(node);
    reader.declaration(node, Shape("name", "type", NONE));
}

fn enum_constant<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let owner = node.parent().and_then(|body| body.parent()?.part("name"));
    if let Some(name) = node.part("name") {
        let end = node.part("arguments").unwrap_or(name).end();
        reader.declare(name, owner.map_or(Type::Unknown, |owner| Type::Named(owner.text())), end);
    }
}

fn method_reference<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(receiver) = node.part(FIRST) else { return };
    let Some(name) = node.children().last() else { return };
    if name.kind() == "new" {
        reader.construct(receiver, node, None);
    } else if name.index != receiver.index && !name.text().is_empty() {
        reader.label(name, TokenClass::Call);
        reader.member(name, Some(receiver), CallKind::Reference);
    }
}

fn package<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.quiet(node);
    reader.found.outline.package = node.part(LAST).map_or("", Node::text).into();
}

fn import<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.quiet(node);
    let Some(path) = node.part(FIRST).map(Node::text) else { return };
    let (module, name) = match node.child("asterisk") {
        Some(_) => (path, "*"),
        None => path.rsplit_once('.').unwrap_or(("", path)),
    };
    reader.found.import(module, node.start()).bindings.push(binding(name, name));
}
