//! Swift. A function's name leaves out its argument labels, and an accessor goes by the name of its property.

#[cfg(test)]
mod tests;

use inquest_if_directives::Arms;
use inquest_outline::numbers::LeadingZero;
use inquest_outline::{
    FIRST, LAST, Language, NONE, Node, REACH, Reader, Role, Role::*, ScopeKind, Takes, Type, arity_of, made_by_capital,
};
use inquest_plugin::parsing::{CallKind, UnitFlags, UnitKind};
use inquest_plugin::text::{Span, TokenClass};
use std::iter::successors;

inquest_outline::parser!(SWIFT, |_| tree_sitter_swift::LANGUAGE.into());

static SWIFT: Language = Language {
    roles: &[ROLES],
    keyword_calls: &["defer"],
    string_type: "String",
    implicit_this: true,
    leading_zero: LeadingZero::Decimal,
    reserved: &["self", "Self", "$0", "$1", "$2", "$3", "$4"],
    definers: &[
        ("func", UnitKind::Function),
        ("class", UnitKind::Class),
        ("struct", UnitKind::Struct),
        ("enum", UnitKind::Enum),
    ],
    call: Some(call),
    made_by: made_by_capital,
    wrappers: |root| inquest_if_directives::wrappers(root, Arms::Whole),
    finish,
    ..Language::DEFAULT
};

const ROLES: &[(&str, Role)] = &[
    ("simple_identifier", Name),
    ("type_identifier", TypeName),
    ("comment multiline_comment shebang_line", Comment),
    ("line_string_literal multi_line_string_literal raw_string_literal", Quirk(string)),
    ("regex_literal diagnostic", Character),
    ("integer_literal hex_literal oct_literal bin_literal real_literal", Number),
    ("boolean_literal nil_literal special_literal else throws catch_keyword default_keyword", Keyword),
    ("throw_keyword where_keyword", Keyword),
    ("self_expression", This),
    ("super_expression", Super),
    ("statements switch_entry lambda_literal for_statement", Block),
    ("if_statement while_statement guard_statement", Quirk(conditions)),
    ("catch_block", Quirk(catch)),
    ("function_declaration protocol_function_declaration init_declaration deinit_declaration", Quirk(function)),
    ("subscript_declaration", Quirk(function)),
    ("computed_property computed_getter computed_setter computed_modify willset_clause didset_clause", Quirk(accessor)),
    ("class_declaration protocol_declaration", Quirk(class)),
    ("property_declaration protocol_property_declaration", Quirk(property)),
    ("enum_entry", Quirk(enum_entry)),
    ("pattern", Quirk(pattern)),
    ("parameter lambda_parameter", Quirk(parameter)),
    ("call_expression constructor_expression", Call(FIRST, NONE)),
    ("as_expression", Cast(LAST)),
    ("navigation_expression", Access("target", "suffix")),
    ("navigation_suffix type_annotation opaque_type existential_type", Inner(LAST)),
    ("optional_type postfix_expression", Inner(FIRST)),
    ("try_expression await_expression", Inner(LAST)),
    ("user_type", Dotted),
    ("value_argument_label call_suffix constructor_suffix", Quirk(labels)),
    ("tuple_type_item enum_type_parameters", Quirk(labels)),
    ("tuple_expression", Quirk(tuple)),
    ("attribute availability_condition directive operator_declaration precedence_group_declaration", Quiet),
    ("import_declaration", Quirk(import)),
];

const KEYWORDS: &str = "as async await break case catch class continue default defer deinit do else enum extension \
    false fileprivate for func guard if import in init inout internal is let nil open operator override private \
    protocol public repeat rethrows return self static struct subscript super switch throw throws true try typealias \
    var where while";

fn is_type(node: &Node) -> bool {
    node.kind().ends_with("_type")
}

fn flags(node: Node) -> UnitFlags {
    let modifiers = node.child("modifiers").into_iter().flat_map(Node::parts);
    let flag = |modifier: Node| match modifier.part(FIRST).unwrap_or(modifier).text() {
        "private" | "fileprivate" => UnitFlags::FILE_LOCAL,
        "Test" | "Suite" => UnitFlags::TEST,
        "main" | "UIApplicationMain" | "NSApplicationMain" | "IBAction" => UnitFlags::ENTRY_POINT,
        _ => UnitFlags::empty(),
    };
    modifiers.map(flag).collect()
}

/// Attributes and the like stand beside a parameter, and so does its default value.
fn takes(parameter: Node) -> Takes {
    let has_default = parameter.next().is_some_and(|next| next.field() == "default_value");
    Takes::new(parameter.text().ends_with("..."), has_default)
}

fn function<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let name = match (node.kind(), node.child("func")) {
        (_, Some(keyword)) => match keyword.next().filter(|name| name.is_name() && name.field() == "name") {
            Some(name) => {
                reader.label(name, TokenClass::Function);
                name.unquoted()
            }
            // An operator is punctuation, which is not in the tree.
            None => {
                let rest = reader.between(keyword.end(), node.child("type_parameters").map_or(node.end(), Node::start));
                rest.split('(').next().unwrap_or("").trim()
            }
        },
        (kind, None) => kind.trim_end_matches("_declaration"),
    };
    let mut function = reader.routine(name, node, node.part("body").or(node.child("computed_property")));
    function.flags |= flags(node);
    function.arity = Some(arity_of(node.children().filter(|child| child.kind() == "parameter").map(takes)));
    function.returns = reader.type_in(node.children().find(is_type));
    let is_test = name.starts_with("test") && reader.scopes.context().base.ends_with("TestCase");
    if is_test && node.child("parameter").is_none() {
        function.flags |= UnitFlags::TEST;
    }
    if name == "main" && node.child("modifiers").is_some_and(|list| list.parts().any(|it| it.text() == "static")) {
        function.flags |= UnitFlags::ENTRY_POINT;
    }
    reader.define(function);
}

fn parameter<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if let Some(name) = node.names().last().filter(|name| name.text() != "_") {
        reader.bind(name, reader.type_in(node.children().find(is_type)), TokenClass::Parameter, 0);
    }
    labels(reader, node);
}

fn labels<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    for name in node.names() {
        reader.label(name, if name.text() == "_" { TokenClass::Keyword } else { TokenClass::Parameter });
    }
}

fn tuple<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    for name in node.fields("name") {
        reader.label(name, TokenClass::Field);
    }
}

/// A subscript's accessors are part of its one unit.
fn accessor<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let is_whole = node.kind() == "computed_property";
    if is_whole && node.child("statements").is_none() && node.part(FIRST).is_some() {
        return;
    }
    let Some(block) = (if is_whole { Some(node) } else { node.parent() }) else { return };
    let before = || successors(block.previous(), |part| part.previous()).take(REACH);
    let name = before().find(|part| part.kind() == "pattern").map_or("", Node::unquoted);
    let ty = reader.type_in(before().find(|part| part.kind() == "type_annotation"));
    let gets = is_whole || node.kind() == "computed_getter";
    let mut accessor = reader.routine(name, node, Some(node));
    accessor.body = node.start() + node.text().find('{').unwrap_or(0) as u32;
    accessor.arity = Some(arity_of((!gets).then_some(Takes::One)));
    accessor.returns = if gets { ty } else { Type::Unknown };
    if let Some(property) = block.within("property_declaration").filter(|_| block.next().is_none()) {
        accessor.flags |=
            property.part(FIRST).filter(|it| it.kind() == "modifiers").map_or(UnitFlags::empty(), |_| flags(property));
        accessor.span.start = if is_whole { property.start() } else { node.start() };
    }
    reader.define(accessor);
    if !gets {
        reader.imply("newValue", ty);
        reader.imply("oldValue", ty);
    }
    for name in node.names() {
        reader.bind(name, ty, TokenClass::Parameter, 0);
    }
}

fn class<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let keyword = node.part("declaration_kind").map_or("", Node::text);
    let kind = match keyword {
        "struct" => UnitKind::Struct,
        "enum" => UnitKind::Enum,
        "protocol" => UnitKind::Interface,
        _ => UnitKind::Class,
    };
    let mut class = reader.definition(node, Some(kind), TokenClass::Type);
    class.flags = flags(node);
    for base in node.children().filter_map(|child| child.part("inherits_from")) {
        reader.base(base, &mut class);
    }
    if keyword == "extension" {
        let owner = match node.part("name") {
            Some(name) if name.kind() == "array_type" => "Array",
            Some(name) if name.kind() == "dictionary_type" => "Dictionary",
            name => name.and_then(Node::last_name).map_or("", Node::text),
        };
        reader.extension(owner, node.span(), class.bases);
        reader.scopes.open(ScopeKind::Class, node.end()).file_local |= class.flags.contains(UnitFlags::FILE_LOCAL);
    } else {
        reader.define(class);
    }
}

fn property<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    for pattern in node.children().filter(|child| child.kind() == "pattern") {
        let stated = pattern.next().filter(|next| next.kind() == "type_annotation");
        let value = stated.unwrap_or(pattern).next().filter(|next| next.field() == "value");
        let ty = reader.type_in(stated).or_else(|| value.map_or(Type::Unknown, |value| reader.value_type(value)));
        let end = value.or(stated).unwrap_or(pattern).end();
        pattern.visit(|name| {
            if name.kind() == "simple_identifier" {
                reader.declare(name, if name.field().is_empty() { Type::Unknown } else { ty }, end);
            }
            name.kind() == "pattern"
        });
    }
}

fn enum_entry<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    for name in node.fields("name") {
        let end = name.next().filter(|next| next.field() != "name").unwrap_or(name).end();
        reader.declare(name, Type::Unknown, end);
    }
}

/// In a loop's pattern or after `let`, a name is new unless it follows a dot.
fn pattern<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let binds = |pattern: Node| {
        pattern.field() == "item" || pattern.part(FIRST).is_some_and(|first| first.kind() == "value_binding_pattern")
    };
    let is_bound = successors(Some(node), |inner| inner.within("pattern")).take(REACH).any(binds);
    for name in node.names() {
        if name.text_before().ends_with('.') {
            reader.label(name, TokenClass::Field);
        } else if (is_bound || name.field() == "bound_identifier") && !reader.is_labelled(name) {
            reader.bind(name, Type::Unknown, TokenClass::Variable, name.end());
        }
    }
}

fn conditions<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    // What `guard` binds outlives it.
    if node.kind() != "guard_statement" {
        reader.block(node);
    }
    for name in node.fields("bound_identifier") {
        let is_set = name.text_after().trim_start().starts_with('=');
        let value = if is_set { name.next() } else { Some(name) };
        let ty = value.map_or(Type::Unknown, |value| reader.value_type(value));
        if name.text() != "self" {
            reader.bind(name, ty, TokenClass::Variable, value.unwrap_or(name).end());
        }
    }
}

fn catch<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.block(node);
    if node.part("error").is_none() {
        reader.imply("error", Type::Unknown);
    }
}

fn call<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(mut callee) = node.part(FIRST) else { return };
    let Some(suffix) = node.part(LAST) else { return };
    let count = |suffix: Node| {
        let closures = suffix.children().filter(|child| child.kind() == "lambda_literal").count();
        closures + suffix.child("value_arguments").map_or(0, |list| list.parts().count())
    };
    if suffix.text().starts_with('[') {
        return;
    }
    let mut count = count(suffix);
    if callee.kind() == "call_expression" && suffix.text().starts_with('{') {
        count += callee.part(LAST).and_then(|it| it.child("value_arguments")).map_or(0, |list| list.parts().count());
        callee = callee.part(FIRST).unwrap_or(callee);
    }
    // The grammar reads `a + b(c)` as `(a + b)(c)`.
    let operand = |operation: &Node<'a>| match operation.kind() {
        "prefix_expression" | "open_start_range_expression" => operation.part(LAST),
        _ => ["rhs", "end", "if_nil", "if_false"].into_iter().find_map(|field| operation.part(field)),
    };
    let callee = successors(Some(callee), operand).take(REACH).last().unwrap_or(callee);
    if callee.is_name() && callee.text_before().ends_with('.') && !callee.text_before().ends_with("..") {
        reader.label(callee, TokenClass::Call);
        reader.counted(node, Some(count), |reader| reader.member(callee, None, CallKind::Member));
    } else if node.kind() == "constructor_expression" {
        reader.counted(node, Some(count), |reader| {
            if let Some(name) = callee.last_name() {
                reader.function_call(name);
            }
        });
    } else {
        reader.invoke(node, callee, Some(count));
    }
}

fn string<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    // The brackets around the code belong to the hole.
    let holes = node.fields("interpolation").map(|code| {
        let before = code.text_before().trim_end();
        let after = code.text_after().trim_start();
        let start = before.strip_suffix("\\(").map_or(code.start(), |before| before.len() as u32);
        let closed = after.strip_prefix(')').filter(|_| code.kind() == "interpolated_expression");
        Span { start, end: closed.map_or(code.end(), |after| (reader.text.len() - after.len()) as u32) }
    });
    let holes: Vec<_> = holes.collect();
    reader.string_around(node.span(), holes);
}

fn import<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.quiet(node);
    if let Some(path) = node.child("identifier") {
        reader.found.import(path.text(), node.start());
    }
}

fn finish<'a>(reader: &mut Reader<'a>, _: Node<'a>) {
    reader.restore_keywords("init self Self Type");
    reader.classify_gaps(KEYWORDS);
}
