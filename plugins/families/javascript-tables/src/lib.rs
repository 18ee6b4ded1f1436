//! The tables of JavaScript and TypeScript, with JSX. The TypeScript parser needs both, for the scripts of a page.

mod definitions;
mod modules;

use definitions::{holds_definition, refine};
use inquest_outline::{
    FIRST, LAST, Language, NONE, Node, Reader, Role, Role::*, ScopeKind, Shape, Type, is_capitalised,
};
use inquest_plugin::parsing::{Arity, CallKind, Declaration, UnitKind};
use inquest_plugin::text::{Span, TokenClass};
use modules::{export, import, require};

/// TypeScript and TSX.
pub const TYPESCRIPT: Language = Language {
    roles: &[ROLES],
    heritage: &["class_heritage", "extends_clause", "implements_clause", "extends_type_clause"],
    pointers: &["Promise", "Readonly"],
    string_type: "String",
    refine,
    ..Language::DEFAULT
};

/// The same, but that a function takes any number of arguments.
pub const JAVASCRIPT: Language = Language {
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

/// Interface and abstract methods are units; overloads and ambient functions only announce one.
fn signature<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if node.kind() == "abstract_method_signature" || node.within("interface_body").is_some() {
        return reader.function(node);
    }
    let Some(name) = node.part("name") else { return };
    reader.label(name, TokenClass::Function);
    if node.within("object_type").is_none() {
        let owner = node.within("class_body").map_or("", |_| &reader.scopes.context().owner).into();
        let arity = node.part("parameters").map(Node::arity);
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
    let is_local = target.is_name() && reader.local(target).is_some();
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
