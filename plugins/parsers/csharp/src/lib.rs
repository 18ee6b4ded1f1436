//! C#. An accessor goes by the name of its property.

mod arms;
#[cfg(test)]
mod tests;

use inquest_if_directives::Arms;
use inquest_outline::numbers::LeadingZero;
use inquest_outline::{
    Definition, FIRST, LAST, Language, NONE, Node, REACH, Reader, Role, Role::*, ScopeKind, Shape, Takes, Type,
    arity_of, binding,
};
use inquest_plugin::parsing::{CallKind, UnitFlags, UnitKind};
use inquest_plugin::text::{Span, TokenClass};
use std::borrow::Cow;
use std::iter::successors;

inquest_outline::parser!(CSHARP, |_| tree_sitter_c_sharp::LANGUAGE.into());

static CSHARP: Language = Language {
    roles: &[ROLES],
    heritage: &["base_list", "primary_constructor_base_type"],
    keyword_calls: &["nameof"],
    string_type: "string",
    implicit_this: true,
    leading_zero: LeadingZero::Decimal,
    refine,
    wrappers: |root| inquest_if_directives::wrappers(root, Arms::Partial),
    finish,
    ..Language::DEFAULT
};

const ROLES: &[(&str, Role)] = &[
    ("identifier implicit_parameter", Name),
    ("comment preproc_region preproc_endregion preproc_error preproc_warning shebang_directive", Comment),
    ("string_literal verbatim_string_literal raw_string_literal interpolated_string_expression", Text),
    ("character_literal interpolation_format_clause", Character),
    ("interpolation", Interpolation),
    ("integer_literal real_literal", Number),
    ("boolean_literal null_literal modifier implicit_type preproc_pragma preproc_nullable", Keyword),
    ("predefined_type", Primitive),
    ("block for_statement catch_clause using_statement switch_body switch_expression_arm", Block),
    ("query_expression arrow_expression_clause", Block),
    ("method_declaration constructor_declaration destructor_declaration local_function_statement", Quirk(method)),
    ("operator_declaration conversion_operator_declaration", Quirk(method)),
    ("property_declaration indexer_declaration event_declaration", Quirk(property)),
    ("accessor_declaration", Quirk(accessor)),
    ("lambda_expression anonymous_method_expression", Quirk(lambda)),
    ("class_declaration record_declaration", Class(UnitKind::Class)),
    ("struct_declaration", Class(UnitKind::Struct)),
    ("interface_declaration", Class(UnitKind::Interface)),
    ("enum_declaration", Class(UnitKind::Enum)),
    ("namespace_declaration file_scoped_namespace_declaration", Quirk(namespace)),
    ("parameter_list bracketed_parameter_list", Quirk(parameter_list)),
    ("variable_declaration", Quirk(variables)),
    ("foreach_statement", Quirk(for_each)),
    ("catch_declaration declaration_expression declaration_pattern recursive_pattern", Quirk(designation)),
    ("var_pattern list_pattern tuple_pattern parenthesized_variable_designation from_clause", Quirk(designation)),
    ("let_clause join_clause join_into_clause", Quirk(range_variable)),
    ("enum_member_declaration", Declare(Shape("name", NONE, NONE))),
    ("invocation_expression", Call("function", NONE)),
    ("constructor_initializer", Quirk(constructor_initializer)),
    ("object_creation_expression", New("type")),
    ("implicit_object_creation_expression", Quirk(target_typed_new)),
    ("cast_expression", Cast("type")),
    ("as_expression", Cast("right")),
    ("member_access_expression", Access("expression", "name")),
    ("conditional_access_expression", Access("condition", LAST)),
    ("qualified_name", Path("qualifier", "name")),
    ("member_binding_expression alias_qualified_name", Inner("name")),
    ("parenthesized_expression postfix_unary_expression", Inner(FIRST)),
    ("nullable_type ref_type scoped_type pointer_type", Inner("type")),
    ("generic_name", Generic(FIRST)),
    ("type_argument_list type_parameter type_parameter_constraints_clause", Quirk(types)),
    ("explicit_interface_specifier array_type typeof_expression default_expression", Quirk(types)),
    ("type_parameter_constraint", Quirk(types)),
    ("attribute delegate_declaration", Labels("name", TokenClass::Type)),
    ("argument attribute_argument", Labels("name", TokenClass::Parameter)),
    ("tuple_element", Labels("name", TokenClass::Field)),
    ("labeled_statement goto_statement", Labels(FIRST, TokenClass::Variable)),
    ("preproc_define preproc_undef extern_alias_directive", Quiet),
    ("using_directive", Quirk(using)),
];

const KEYWORDS: &str = "abstract as async await base bool break byte case catch char checked class const continue \
    decimal default delegate do double else enum event explicit extern false finally fixed float for foreach get goto \
    if implicit in int interface internal is lock long namespace new null object operator out override params partial \
    private protected public readonly ref return sbyte sealed set short sizeof stackalloc static string struct switch \
    this throw true try typeof uint ulong unchecked unsafe ushort using var virtual void volatile where while yield";
const TESTS: &[&str] = &[
    "Test",
    "TestCase",
    "TestCaseSource",
    "TestFixture",
    "Fact",
    "Theory",
    "TestMethod",
    "DataTestMethod",
    "TestClass",
];
const ROUTES: &[&str] =
    &["HttpGet", "HttpPost", "HttpPut", "HttpDelete", "HttpPatch", "Route", "FunctionName", "UnmanagedCallersOnly"];

fn has_modifier(node: Node, word: &str) -> bool {
    node.children().take(REACH).any(|child| child.kind() == "modifier" && child.text() == word)
}

fn is_file_local(node: Node) -> bool {
    // The other parts of a partial class see what is private.
    let is_shared = node.parent().and_then(Node::parent).is_some_and(|class| has_modifier(class, "partial"));
    has_modifier(node, "private") && !has_modifier(node, "protected") && !is_shared || has_modifier(node, "file")
}

fn refine<'a>(_: &mut Reader<'a>, node: Node<'a>, definition: &mut Definition<'a>) {
    for attribute in node.children().filter(|child| child.kind() == "attribute_list").flat_map(Node::parts) {
        let name = attribute.part("name").and_then(Node::last_name).map_or("", Node::text);
        let name = name.trim_end_matches("Attribute");
        if TESTS.contains(&name) {
            definition.flags |= UnitFlags::TEST;
        } else if ROUTES.contains(&name) && definition.is_function() {
            definition.flags |= UnitFlags::ENTRY_POINT;
        }
    }
    definition.flags.set(UnitFlags::FILE_LOCAL, is_file_local(node));
    match node.kind() {
        "record_declaration" if node.child("struct").is_some() => definition.kind = Some(UnitKind::Struct),
        "enum_declaration" => definition.bases.clear(),
        _ if definition.name == "Main" && has_modifier(node, "static") => definition.flags |= UnitFlags::ENTRY_POINT,
        _ => {}
    }
}

/// Types are spelt with the same identifiers as values.
fn stated<'a>(reader: &mut Reader<'a>, ty: Option<Node<'a>>) -> Type<'a> {
    for name in ty.and_then(Node::chain).into_iter().flatten() {
        reader.label(name, TokenClass::Type);
    }
    reader.type_in(ty)
}

fn types<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    for ty in node.parts() {
        stated(reader, Some(ty));
    }
}

/// The name and type of each. The grammar leaves those of a `params` array loose in the list.
fn parameters(list: Option<Node<'_>>) -> impl Iterator<Item = (Node<'_>, Option<Node<'_>>, Takes)> {
    list.into_iter().flat_map(Node::parts).filter_map(|part| match part.field() {
        "name" => Some((part, part.previous(), Takes::Any)),
        _ if part.kind() == "parameter" => {
            let name = part.part("name")?;
            let has_default = name.next().is_some();
            Some((name, part.part("type"), if has_default { Takes::AtMostOne } else { Takes::One }))
        }
        _ => None,
    })
}

/// A primary constructor's parameters are in effect fields.
fn parameter_list<'a>(reader: &mut Reader<'a>, list: Node<'a>) {
    let is_primary = list.parent().is_some_and(|parent| matches!(parent.role(), Class(_)));
    for (name, ty, _) in parameters(Some(list)) {
        let ty = stated(reader, ty);
        if is_primary {
            reader.declare_field(name, ty, name.end());
        } else if reader.scopes.in_code() {
            reader.bind(name, ty, TokenClass::Parameter, 0);
        } else {
            reader.label(name, TokenClass::Parameter);
        }
    }
}

fn method<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    for name in node.fields("name") {
        reader.label(name, TokenClass::Function);
    }
    let written = node.part("name").map_or("", Node::text);
    let returns = node.part("returns").or(node.part("type"));
    let name: Cow<str> = match node.kind() {
        "destructor_declaration" => format!("~{written}").into(),
        "operator_declaration" => {
            // Punctuation is not in the tree.
            let between = node.child("operator").zip(node.part("parameters"));
            let sign = between.map_or("", |(keyword, list)| reader.between(keyword.end(), list.start()).trim());
            format!("operator{}{sign}", if sign.starts_with(char::is_alphabetic) { " " } else { "" }).into()
        }
        "conversion_operator_declaration" => format!("operator {}", returns.map_or("", Node::text)).into(),
        _ => written.into(),
    };
    let mut method = reader.routine(name, node, node.part("body"));
    let list = node.part("parameters");
    let extended = list.and_then(|list| list.part(FIRST)).filter(|&first| has_modifier(first, "this"));
    method.owner = reader.type_in(extended.and_then(|first| first.part("type"))).name();
    method.arity = Some(arity_of(parameters(list).skip(extended.iter().count()).map(|(.., takes)| takes)));
    method.returns = stated(reader, returns);
    refine(reader, node, &mut method);
    reader.define(method);
}

fn property<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let ty = stated(reader, node.part("type"));
    let body = node.part("value").filter(|value| value.kind() == "arrow_expression_clause");
    if let Some(name) = node.part("name") {
        reader.declare(name, ty, node.part("value").filter(|_| body.is_none()).unwrap_or(name).end());
    }
    if body.is_some() {
        let mut getter = reader.routine(node.part("name").map_or("this[]", Node::text), node, body);
        getter.arity = Some(arity_of(parameters(node.part("parameters")).map(|it| it.2)));
        getter.returns = ty;
        refine(reader, node, &mut getter);
        reader.define(getter);
    } else if node.kind() == "indexer_declaration" {
        reader.block(node);
    }
}

fn accessor<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(body) = node.part("body") else { return };
    let Some(list) = node.parent() else { return };
    let head = || successors(list.previous(), |part| part.previous()).take(REACH);
    let Some(name) = head().find(|part| matches!(part.field(), "name" | "parameters")) else { return };
    let ty = reader.type_in(head().find(|part| part.field() == "type"));
    let gets = node.part("name").is_some_and(|keyword| keyword.text() == "get");
    let mut accessor = reader.routine(if name.is_name() { name.text() } else { "this[]" }, node, Some(body));
    accessor.kind = Some(UnitKind::Method);
    accessor.arity = name.is_name().then(|| arity_of((!gets).then_some(Takes::One)));
    accessor.returns = if gets { ty } else { Type::Unknown };
    accessor.flags.set(UnitFlags::FILE_LOCAL, list.parent().is_some_and(is_file_local));
    reader.define(accessor);
    if !gets {
        reader.imply("value", ty);
    }
}

fn lambda<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.scopes.open(ScopeKind::Block, node.end());
    if let Some(name) = node.part("parameters").filter(|only| only.is_name()) {
        reader.bind(name, Type::Unknown, TokenClass::Parameter, 0);
    }
}

fn namespace<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(name) = node.part("name") else { return };
    stated(reader, Some(name));
    let end = if node.part("body").is_some() { node.end() } else { reader.text.len() as u32 };
    if reader.found.outline.package.is_empty() {
        reader.found.outline.package = name.text().into();
    }
    reader.define(Definition::new(name.text(), None, Span { start: node.start(), end }, name.end()));
}

fn variables<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let ty = stated(reader, node.part("type"));
    for declarator in node.parts() {
        let Some(name) = declarator.part("name").filter(|_| declarator.field() != "type") else { continue };
        let ty = ty.or_else(|| name.next().map_or(Type::Unknown, |value| reader.value_type(value)));
        reader.declare(name, ty, declarator.end());
    }
}

fn for_each<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.block(node);
    stated(reader, node.part("type"));
    reader.declaration(node, Shape("left", "type", NONE));
}

fn designation<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let ty = stated(reader, node.part("type"));
    for name in node.fields("name") {
        reader.bind(name, ty, TokenClass::Variable, name.end());
    }
}

fn range_variable<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if let Some(name) = node.names().find(|name| name.field() != "type") {
        reader.bind(name, Type::Unknown, TokenClass::Variable, name.end());
    }
}

fn constructor_initializer<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if let Some(keyword) = node.children().next() {
        reader.invoke(node, keyword, node.child("argument_list").map(|list| list.parts().count()));
    }
}

/// `Cache cache = new(size)`
fn target_typed_new<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let declaration = node.within("variable_declarator").and_then(Node::parent).or(node.within("property_declaration"));
    let class = reader.type_in(declaration.and_then(|it| it.part("type"))).name();
    if !class.is_empty() {
        reader.counted(node, node.child("argument_list").map(|list| list.parts().count()), |reader| {
            reader.found.call(class, node.start(), CallKind::Construct);
        });
    }
}

fn using<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.quiet(node);
    types(reader, node);
    let Some(path) = node.part(LAST).and_then(Node::chain) else { return };
    let mut names: Vec<_> = path.into_iter().map(Node::text).collect();
    let bound = match node.part("name") {
        Some(alias) => binding(names.pop().unwrap_or(""), alias.text()),
        None => binding("*", "*"),
    };
    if names.is_empty() {
        reader.found.import(&bound.name, node.start()).alias = bound.local;
    } else {
        reader.found.import(&names.join("."), node.start()).bindings.push(bound);
    }
}

fn finish<'a>(reader: &mut Reader<'a>, _: Node<'a>) {
    arms::read_left_out(reader);
    reader.classify_gaps(KEYWORDS);
}
