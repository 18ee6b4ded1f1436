//! Dart. A named constructor goes by the name after its dot.

#[cfg(test)]
mod tests;

use inquest_outline::numbers::LeadingZero;
use inquest_outline::{
    Definition, FIRST, LAST, Language, NONE, NameMap, Node, REACH, Reader, Role, Role::*, ScopeKind, Shape, Takes,
    Type, arity_of, binding, is_capitalised,
};
use inquest_plugin::parsing::{Arity, CallKind, UnitFlags, UnitKind};
use inquest_plugin::text::TokenClass;
use std::iter::successors;

inquest_outline::parser!(DART, |_| tree_sitter_dart::LANGUAGE.into());

static DART: Language = Language {
    roles: &[ROLES],
    heritage: &["superclass", "mixins", "interfaces", "mixin_application"],
    string_type: "String",
    implicit_this: true,
    leading_zero: LeadingZero::Decimal,
    call: Some(call),
    made_by,
    refine,
    finish,
    ..Language::DEFAULT
};

const ROLES: &[(&str, Role)] = &[
    ("identifier identifier_dollar_escaped", Name),
    ("type_identifier", TypeName),
    ("comment documentation_comment block_comment documentation_block_comment script_tag", Comment),
    ("string_literal_single_quotes string_literal_single_quotes_multiple", Text),
    ("string_literal_double_quotes string_literal_double_quotes_multiple", Text),
    ("raw_string_literal_single_quotes raw_string_literal_single_quotes_multiple", Text),
    ("raw_string_literal_double_quotes raw_string_literal_double_quotes_multiple", Text),
    ("string_literal", Literal("String")),
    ("template_substitution", Interpolation),
    ("decimal_integer_literal hex_integer_literal decimal_floating_point_literal", Number),
    ("true false null_literal external", Keyword),
    ("void_type", Primitive),
    ("block function_expression switch_statement_case switch_expression_case", Block),
    ("for_statement for_element", Quirk(for_each)),
    ("function_declaration getter_declaration setter_declaration local_function_declaration", Quirk(function)),
    ("external_function_declaration external_getter_declaration external_setter_declaration", Quirk(function)),
    ("method_declaration declaration", Quirk(function)),
    ("class_declaration extension_type_declaration", Class(UnitKind::Class)),
    ("mixin_declaration", Class(UnitKind::Interface)),
    ("enum_declaration", Class(UnitKind::Enum)),
    ("extension_declaration", Quirk(extension)),
    ("formal_parameter", Quirk(parameter)),
    ("initialized_variable_declaration initialized_identifier static_final_declaration", Quirk(variable)),
    ("variable_pattern", Quirk(variable)),
    ("extension_type_representation", Declare(Shape("name", "type", NONE))),
    ("enum_entry", Declare(Shape("name", NONE, NONE))),
    ("catch_clause", Quirk(catch)),
    ("call_expression", Call("function", NONE)),
    ("cascade_call_expression", Quirk(cascade)),
    ("new_expression const_object_expression constructor_invocation", Call("type", NONE)),
    ("initializer_list_entry redirection", Quirk(delegation)),
    ("member_expression null_aware_member_expression", Access("object", "property")),
    ("parenthesized_expression null_assertion_expression", Inner(FIRST)),
    ("instantiation_expression", Generic("function")),
    ("type_cast_expression", Cast(LAST)),
    ("type_cast", Inner(LAST)),
    ("type", Dotted),
    ("label typed_identifier", Labels(LAST, TokenClass::Parameter)),
    ("field_initializer record_type_field", Labels("name", TokenClass::Field)),
    ("assignable_expression cascade_member_expression", Labels("property", TokenClass::Field)),
    ("annotation", Labels("name", TokenClass::Type)),
    ("labeled_statement break_statement continue_statement", Labels(FIRST, TokenClass::Variable)),
    ("library_name part_of_directive", Quirk(library)),
    ("import_specification library_export part_directive", Quirk(import)),
];

const KEYWORDS: &str = "abstract as assert async await break case catch class const continue default do else enum \
    export extends extension external factory false final finally for get if implements import in is late library \
    mixin new null on operator part required rethrow return set static super switch this throw true try typedef var \
    void while with yield";

/// `Cache(...)` or `Cache.empty(...)`, which may also be a static method that returns something else.
fn made_by<'a>(_: &Reader<'a>, callee: Node<'a>) -> Option<Type<'a>> {
    let name = match callee.kind() {
        "type" => callee.names().filter(|name| is_capitalised(name.text())).last(),
        _ => callee.last_name().filter(|name| is_capitalised(name.text())),
    };
    name.map(|name| Type::Named(name.text()))
}

fn refine<'a>(reader: &mut Reader<'a>, node: Node<'a>, class: &mut Definition<'a>) {
    let head = node.child("mixin_application_class").or(node.child("extension_type_name"));
    if let Some(name) = head
        .or(node.child("primary_constructor"))
        .and_then(|head| head.names().next())
        .filter(|_| head.is_some() || class.name.is_empty())
    {
        reader.label(name, TokenClass::Type);
        class.name = name.text().into();
    }
    // A mixin's `on` clause, and the right side of `class A = B with C`.
    let alias = head.and_then(|head| head.child("mixin_application"));
    let mixins = alias.and_then(|alias| alias.child("mixins"));
    for base in
        [Some(node), alias, mixins].into_iter().flatten().flat_map(Node::children).filter(|it| it.kind() == "type")
    {
        reader.base(base, class);
    }
}

fn extension<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    for name in node.fields("name") {
        reader.label(name, TokenClass::Type);
    }
    reader.extension(reader.type_in(node.part("class")).name(), node.span(), Vec::new());
}

fn arity(list: Option<Node>) -> Arity {
    let mut takes = Vec::new();
    for part in list.into_iter().flat_map(Node::parts) {
        let mut is_required = part.kind() == "formal_parameter";
        if is_required {
            takes.push(Takes::One);
        }
        for optional in part.children().filter(|_| part.kind() == "optional_formal_parameters") {
            is_required |= optional.kind() == "required";
            if optional.kind() == "formal_parameter" {
                takes.push(if is_required { Takes::One } else { Takes::AtMostOne });
                is_required = false;
            }
        }
    }
    arity_of(takes)
}

fn function<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let signature_in = |node: Node<'a>| node.children().find(|child| child.kind().ends_with("_signature"));
    let Some(signature) = successors(signature_in(node), |&outer| signature_in(outer)).last() else { return };
    for name in signature.fields("name") {
        reader.label(name, TokenClass::Function);
    }
    let list = signature.child("formal_parameter_list");
    let body = node.child("function_body");
    let mut function = reader.routine(signature.fields("name").last().map_or("", Node::text), node, body);
    if let (Some(keyword), Some(list)) = (signature.child("operator"), list) {
        function.name = format!("operator{}", reader.between(keyword.end(), list.start()).trim()).into();
    }
    if let Some(member) = node.within("member_declaration") {
        function.span = member.span();
    }
    function.arity = Some(arity(list));
    function.returns = reader.type_in(signature.part("return_type"));
    if signature.kind().contains("constructor") {
        function.returns = Type::This;
        function.flags -= UnitFlags::BODILESS;
        if matches!(&*function.name, "" | "new") {
            function.name = reader.scopes.context().owner.to_string().into();
        }
    }
    if function.name == "main" && reader.scopes.kind() == ScopeKind::Namespace {
        function.flags |= UnitFlags::ENTRY_POINT;
    }
    reader.define(function);
}

fn parameter<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    match node.names().last() {
        Some(name) => reader.bind(name, reader.type_in(node.child("type")), TokenClass::Parameter, 0),
        None => {
            for name in node.parts().filter_map(|field| field.part("name")) {
                reader.label(name, TokenClass::Field);
            }
        }
    }
}

fn variable<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(name) = node.part("name") else { return };
    // Several names share the type that stands before their list, or before the first of them.
    let shared = || {
        node.parent()
            .and_then(|list| list.previous().filter(|_| list.kind().ends_with("_list")).or_else(|| list.parts().next()))
    };
    let stated = if matches!(node.kind(), "initialized_identifier" | "static_final_declaration") {
        shared()
    } else {
        name.previous()
    };
    let value = node.part("value");
    let ty = reader.type_in(stated.filter(|it| it.kind() == "type"));
    let ty = ty.or_else(|| value.map_or(Type::Unknown, |value| reader.value_type(value)));
    reader.declare(name, ty, value.unwrap_or(name).end());
}

fn for_each<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.block(node);
    let ty = reader.type_in(node.child("type"));
    for name in node.fields("name") {
        reader.declare(name, ty, name.end());
    }
}

fn catch<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.scopes.open(ScopeKind::Block, node.next().unwrap_or(node).end());
    for name in node.names() {
        reader.declare(name, Type::Unknown, name.end());
    }
}

/// After `new` or `const`, the grammar takes a constructor's name for part of the type.
fn call<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if node.kind() == "call_expression" {
        return reader.call(node, "function", NONE);
    }
    let holder = node.child("type").unwrap_or(node);
    let Some(class) = holder.names().filter(|it| it.field() != "constructor" && is_capitalised(it.text())).last()
    else {
        return;
    };
    let name = node.part("constructor").or(holder.names().last()).filter(|name| name.index != class.index);
    reader.label(class, TokenClass::Type);
    reader.counted(node, node.part("arguments").map(|list| list.parts().count()), |reader| match name {
        Some(name) => {
            reader.label(name, TokenClass::Call);
            reader.member(name, Some(class), CallKind::Member);
        }
        None => {
            reader.found.call(class.text(), class.start(), CallKind::Construct);
        }
    });
}

/// `target..name(...)`
fn cascade<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let direct = node.part("property");
    let Some(name) = direct.or_else(|| node.part("function")?.part("property")) else { return };
    let section =
        successors(direct.map(|_| node), |inner| inner.parent()).take(REACH).find(|it| it.kind() == "cascade_section");
    let target = section.and_then(|section| section.parent()?.part(FIRST));
    reader.label(name, TokenClass::Call);
    let count = node.part("arguments").map(|list| list.parts().count());
    reader.counted(node, count, |reader| reader.member(name, target, CallKind::Member));
}

/// `: super(...)`, `: this.named(...)`
fn delegation<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(keyword) = node.children().next() else { return };
    let Some(list) = node.child("arguments") else { return };
    let count = Some(list.parts().count());
    match node.names().next() {
        Some(name) => {
            reader.label(name, TokenClass::Call);
            reader.counted(node, count, |reader| reader.member(name, Some(keyword), CallKind::Member));
        }
        None => reader.invoke(node, keyword, count),
    }
}

fn library<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.quiet(node);
    reader.found.outline.package = node.child("dotted_identifier_list").map_or("", Node::text).into();
}

fn import<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.quiet(node);
    let Some(uri) = node.part("uri") else { return };
    let module = uri.part(FIRST).unwrap_or(uri).unquoted();
    let import = reader.found.import(module, node.start());
    import.own = !module.contains(':');
    import.alias = node.part("alias").map_or("", Node::text).into();
    let shown = node.children().filter(|combinator| combinator.child("show").is_some()).flat_map(Node::names);
    import.bindings.extend(shown.map(|name| binding(name.text(), name.text())));
    if import.bindings.is_empty() && import.alias.is_empty() {
        import.bindings.push(binding("*", "*"));
    }
}

fn finish<'a>(reader: &mut Reader<'a>, root: Node<'a>) {
    let outline = &mut reader.found.outline;
    // An underscore hides a name from other libraries, and a library may have several parts.
    if !root.children().any(|child| matches!(child.kind(), "part_directive" | "part_of_directive")) {
        for unit in outline.units.iter_mut().filter(|unit| unit.name.starts_with('_')) {
            unit.flags |= UnitFlags::FILE_LOCAL;
        }
    }
    // What follows a prefix is a library's function or class, and no method.
    let prefixed =
        outline.imports.iter().filter(|import| !import.alias.is_empty() && !import.module.starts_with("dart:"));
    let prefixes: NameMap<_, _> = prefixed.map(|import| (&*import.alias, ())).collect();
    for call in outline.calls.iter_mut().filter(|call| call.kind == CallKind::Member && call.receiver_type.is_empty()) {
        if prefixes.contains_key(&*call.qualifier) {
            call.kind = CallKind::Plain;
            call.qualifier = String::new();
        }
    }
    reader.restore_keywords("bool double dynamic int num");
    reader.classify_gaps(KEYWORDS);
}
