//! The table that C, C++ and Objective-C share. It describes the digest that `inquest-c-tokens` gives the grammar, so
//! it has no units, literals or directives: those are found from the tokens.

use inquest_outline::{FIRST, LAST, Language, NONE, Node, REACH, Reader, Role, Role::*, Type, binding, is_capitalised};
use inquest_plugin::text::TokenClass;
use std::iter::successors;

/// What each language of the family starts from. It must add a `parse` that makes the digest.
pub const C_FAMILY: Language =
    Language { roles: &[ROLES], separator: "::", member_references: false, ..Language::DEFAULT };

/// The kinds of node that the three grammars share, and those of C++.
pub const ROLES: &[(&str, Role)] = &[
    ("identifier", Name),
    ("field_identifier destructor_name operator_name", Member),
    ("type_identifier namespace_identifier", TypeName),
    ("primitive_type sized_type_specifier", Primitive),
    ("true false null", Keyword),
    ("this", This),
    ("compound_statement for_statement", Block),
    ("function_definition lambda_expression catch_clause", Quirk(parameters)),
    ("parameter_declaration optional_parameter_declaration variadic_parameter_declaration", Quirk(parameter)),
    ("declaration field_declaration for_range_loop", Quirk(declaration)),
    ("enumerator", Quirk(enumerator)),
    ("lambda_capture_initializer", Quirk(capture)),
    ("parameter_pack_expansion", Spread),
    ("call_expression", Call("function", NONE)),
    ("field_initializer", Quirk(initialiser)),
    ("new_expression", New("type")),
    ("cast_expression compound_literal_expression", Cast("type")),
    ("field_expression", Access("argument", "field")),
    ("qualified_identifier", Path("scope", LAST)),
    ("subscript_expression", Index),
    ("parenthesized_expression dependent_name dependent_type", Inner(FIRST)),
    ("pointer_expression", Inner("argument")),
    ("type_descriptor", Inner("type")),
    ("struct_specifier union_specifier enum_specifier class_specifier", Inner("name")),
    ("template_type template_function template_method", Generic("name")),
    ("using_declaration", Quirk(using)),
];

/// A declarator and those inside it, down to the name.
fn layers(declarator: Node) -> impl Iterator<Item = Node> {
    let inner = |node: &Node<'_>| node.kind().ends_with("_declarator");
    successors(Some(declarator), move |node| {
        inner(node).then(|| node.part("declarator").or_else(|| node.part(LAST))).flatten()
    })
    .take(REACH)
}

fn declared_name(declarator: Node) -> Option<Node> {
    layers(declarator).last()?.last_name()
}

fn parameters<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.block(node);
    let list = node.part("declarator").unwrap_or(node).part("parameters");
    for parameter in list.into_iter().flat_map(Node::parts) {
        let declarator = if parameter.is_name() { Some(parameter) } else { parameter.part("declarator") };
        if let Some(name) = declarator.and_then(declared_name) {
            reader.bind(name, reader.type_in(parameter.part("type")), TokenClass::Parameter, 0);
        }
    }
}

fn parameter<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if let Some(name) = node.part("declarator").and_then(declared_name) {
        reader.label(name, TokenClass::Parameter);
    }
}

fn declaration<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if node.kind() == "for_range_loop" {
        reader.block(node);
    }
    let class = node.part("type");
    let stated = reader.type_in(class);
    let is_extern = node.child("storage_class_specifier").is_some_and(|storage| storage.text() == "extern");
    for declarator in node.fields("declarator") {
        if let Some(names) = layers(declarator).find(|layer| layer.kind() == "structured_binding_declarator") {
            reader.declare_pattern(names, Type::Unknown, names.end());
            continue;
        }
        let Some(name) = declared_name(declarator) else { continue };
        let beside = declarator.next().filter(|next| matches!(next.field(), "default_value" | "value"));
        let value = declarator.part("value").or(beside);
        if name.within("function_declarator").is_some() {
            reader.label(name, TokenClass::Function);
        } else if is_extern && reader.scopes.in_code() {
            reader.label(name, TokenClass::Variable);
        } else {
            let ty = stated.or_else(|| value.map_or(Type::Unknown, |value| reader.value_type(value)));
            let end = if reader.scopes.in_code() { name.end() } else { value.unwrap_or(declarator).end() };
            reader.declare(name, ty, end);
        }
        // `Lock guard(mutex);` and `Lock guard{mutex};` run a constructor.
        let arguments = value.filter(|value| matches!(value.kind(), "argument_list" | "initializer_list"));
        if let (Some(class), Some(arguments)) = (class, arguments)
            && name.within("init_declarator").is_some()
            && !reader.between(name.end(), arguments.start()).contains('=')
        {
            reader.construct(class, declarator, Some(arguments));
        }
    }
}

fn enumerator<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if let Some(name) = node.part("name") {
        reader.label(name, TokenClass::Variable);
        reader.declare(name, Type::Unknown, node.end());
    }
}

fn capture<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if let (Some(name), Some(value)) = (node.part("left"), node.part("right")) {
        reader.declare(name, reader.value_type(value), node.end());
    }
}

/// Members and bases are initialised alike; by custom only a class's name is capitalised.
fn initialiser<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(target) = node.part(FIRST) else { return };
    if target.kind() != "field_identifier" || is_capitalised(target.text()) {
        reader.construct(target, node, node.part(LAST));
    }
}

fn using<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.quiet(node);
    let mut names: Vec<_> = node.part(LAST).and_then(Node::chain).into_iter().flatten().map(Node::text).collect();
    let name = if node.child("namespace").is_some() { Some("*") } else { names.pop() };
    if let Some(name) = name.filter(|_| !names.is_empty()) {
        reader.found.import(&names.join("::"), node.start()).bindings.push(binding(name, name));
    }
}
