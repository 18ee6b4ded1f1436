//! Scala 2 and 3. A method needs no parentheses, so selecting a member counts as calling it.

mod calls;
#[cfg(test)]
mod tests;

use calls::{call, infix};
use inquest_outline::numbers::LeadingZero;
use inquest_outline::{
    Definition, FIRST, LAST, Language, NONE, NameMap, Node, Reader, Role, Role::*, ScopeKind, Takes, Type, arity_of,
    binding, is_capitalised, made_by_capital, numbers,
};
use inquest_plugin::parsing::{Arity, CallKind, UnitFlags, UnitKind};
use inquest_plugin::text::TokenClass;

inquest_outline::parser!(SCALA, |_| tree_sitter_scala::LANGUAGE.into());

static SCALA: Language = Language {
    roles: &[ROLES],
    string_type: "String",
    implicit_this: true,
    leading_zero: LeadingZero::Decimal,
    uniform_access: true,
    reserved: &["this", "super"],
    definers: &[
        ("def", UnitKind::Function),
        ("class", UnitKind::Class),
        ("object", UnitKind::Class),
        ("trait", UnitKind::Interface),
    ],
    call: Some(call),
    made_by: made_by_capital,
    refine,
    finish,
    ..Language::DEFAULT
};

const ROLES: &[(&str, Role)] = &[
    ("identifier", Name),
    ("type_identifier", TypeName),
    ("comment block_comment xml_comment", Comment),
    ("string interpolated_string xml_string", Text),
    ("interpolated_string_expression", Quirk(interpolator)),
    ("interpolation", Interpolation),
    ("character_literal xml_text xml_cdata", Character),
    ("xml_name", Member),
    ("integer_literal", Quirk(integer)),
    ("floating_point_literal", Number),
    ("boolean_literal null_literal inline_modifier infix_modifier into_modifier opaque_modifier", Keyword),
    ("open_modifier tracked_modifier transparent_modifier erased_modifier", Keyword),
    ("block indented_block for_expression", Block),
    ("function_definition function_declaration", Quirk(function)),
    ("lambda_expression colon_argument", Quirk(lambda)),
    ("class_definition object_definition full_enum_case", Class(UnitKind::Class)),
    ("trait_definition", Class(UnitKind::Interface)),
    ("enum_definition", Class(UnitKind::Enum)),
    ("given_definition", Quirk(given)),
    ("extension_definition", Quirk(extension)),
    ("package_object", Namespace),
    ("template_body", Quirk(anonymous_class)),
    ("class_parameters", Quirk(class_parameters)),
    ("val_definition var_definition val_declaration var_declaration simple_enum_case", Quirk(variable)),
    ("case_clause enumerator", Quirk(case)),
    ("call_expression", Call("function", NONE)),
    ("infix_expression postfix_expression", Quirk(infix)),
    ("instance_expression", New(FIRST)),
    ("field_expression", Access("value", "field")),
    ("stable_identifier stable_type_identifier", Path(FIRST, LAST)),
    ("parenthesized_expression annotated_type compound_type applied_constructor_type", Inner(FIRST)),
    ("lazy_parameter_type", Inner("type")),
    ("generic_type generic_function", Generic(FIRST)),
    ("type_parameters covariant_type_parameter contravariant_type_parameter", Dotted),
    ("parameter", Labels("name", TokenClass::Parameter)),
    ("access_qualifier self_type export_declaration", Quiet),
    ("package_clause", Quirk(package)),
    ("import_declaration", Quirk(import)),
];

const KEYWORDS: &str = "abstract case catch class def do else end enum extends extension false final finally for given \
    if implicit import lazy match new null object override package private protected return sealed super then this \
    throw trait true try type using val var while with yield";

fn flags(node: Node) -> UnitFlags {
    let named = |annotation: Node| {
        annotation.part("name").and_then(Node::last_name).map(|name| match name.text() {
            "Test" => UnitFlags::TEST,
            "main" => UnitFlags::ENTRY_POINT,
            _ => UnitFlags::empty(),
        })
    };
    let mut flags: UnitFlags = node.children().filter(|child| child.kind() == "annotation").filter_map(named).collect();
    let access = node.child("modifiers").and_then(|modifiers| modifiers.child("access_modifier"));
    // A private class at the top level is its package's.
    let is_member = node.parent().is_some_and(|parent| parent.kind() == "template_body");
    flags.set(
        UnitFlags::FILE_LOCAL,
        is_member && access.is_some_and(|it| matches!(it.text(), "private" | "private[this]")),
    );
    flags
}

fn refine<'a>(reader: &mut Reader<'a>, node: Node<'a>, class: &mut Definition<'a>) {
    class.flags |= flags(node);
    for base in node.part("extend").into_iter().flat_map(|clause| clause.fields("type")) {
        bases(reader, base, class);
    }
    if node.kind() == "object_definition" && class.bases.iter().any(|base| base == "App") {
        class.flags |= UnitFlags::ENTRY_POINT;
    }
}

fn bases<'a>(reader: &mut Reader<'a>, ty: Node<'a>, class: &mut Definition<'a>) {
    match ty.kind() {
        "compound_type" => {
            for base in ty.parts() {
                reader.base(base, class);
            }
        }
        _ => reader.base(ty, class),
    }
}

fn arity(list: Option<Node>) -> Arity {
    let is_implicit = list.is_some_and(|list| list.child("implicit").or(list.child("using")).is_some());
    arity_of(list.into_iter().flat_map(Node::parts).map(|parameter| {
        let is_repeated = parameter.child("repeated_parameter_type").is_some();
        Takes::new(is_repeated, is_implicit || parameter.part("default_value").is_some())
    }))
}

fn bind_parameters<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    for list in node.children().filter(|child| matches!(child.kind(), "parameters" | "bindings")) {
        for parameter in list.parts() {
            let ty = reader.type_in(parameter.part("type"));
            for name in parameter.fields("name") {
                reader.bind(name, ty, TokenClass::Parameter, 0);
            }
        }
    }
}

fn function<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(name) = node.part("name") else { return };
    let mut function = reader.routine(name.unquoted(), node, node.part("body"));
    let list = node.child("parameters");
    if name.text() == "this" {
        function.name = reader.scopes.context().owner.to_string().into();
    } else {
        reader.label(name, TokenClass::Function);
    }
    // An indented body runs on over the blank lines after it.
    function.span.end = node.start() + node.text().trim_end().len() as u32;
    function.flags |= flags(node);
    // Without a list, any arguments go to what it returns.
    function.arity = list.map(|_| arity(list));
    function.returns = reader.type_in(node.part("return_type"));
    if name.text() == "main" && list.is_some_and(|list| list.text().contains("Array[String]")) {
        function.flags |= UnitFlags::ENTRY_POINT;
    }
    reader.define(function);
    bind_parameters(reader, node);
}

fn lambda<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.block(node);
    bind_parameters(reader, node);
    for name in node.names().filter(|name| matches!(name.field(), "parameters" | "lambda_start")) {
        reader.bind(name, Type::Unknown, TokenClass::Parameter, 0);
    }
}

fn extension<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let receiver = node.child("parameters").and_then(|list| list.part(FIRST)?.part("type"));
    reader.extension(reader.type_in(receiver).name(), node.span(), Vec::new());
    bind_parameters(reader, node);
}

fn given<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let ty = node.part("return_type");
    let body = node.part("body");
    let class = reader.type_in(ty);
    if body.is_some_and(|body| body.kind().ends_with("template_body")) {
        let mut instance = reader.definition(node, Some(UnitKind::Class), TokenClass::Type);
        if instance.name.is_empty() {
            instance.name = format!("given {}", class.name()).into();
            instance.flags = UnitFlags::ANONYMOUS;
        }
        if let Some(ty) = ty {
            bases(reader, ty, &mut instance);
        }
        reader.define(instance);
    } else {
        for name in node.fields("name") {
            reader.declare(name, class, node.end());
        }
        reader.block(node);
    }
    bind_parameters(reader, node);
}

fn anonymous_class<'a>(reader: &mut Reader<'a>, body: Node<'a>) {
    let Some(node) = body.within("instance_expression") else { return };
    let name = format!("new {}", reader.type_in(node.part(FIRST)).name());
    let mut class = Definition::new(name.trim_end().to_string(), Some(UnitKind::Class), node.span(), body.start());
    class.flags = UnitFlags::ANONYMOUS;
    for ty in node.parts() {
        bases(reader, ty, &mut class);
    }
    reader.define(class);
}

/// The primary constructor is a unit only where a call has to be told from one to another constructor.
fn class_parameters<'a>(reader: &mut Reader<'a>, list: Node<'a>) {
    for parameter in list.parts() {
        let ty = reader.type_in(parameter.part("type"));
        for name in parameter.fields("name") {
            reader.declare_field(name, ty, parameter.end());
        }
    }
    let is_first = list.previous().is_none_or(|previous| previous.kind() != list.kind());
    let mut members =
        list.parent().filter(|_| is_first).and_then(|class| class.part("body")).into_iter().flat_map(Node::parts);
    if members.any(|member| member.part("name").is_some_and(|name| name.text() == "this")) {
        let mut constructor = reader.routine(reader.scopes.context().owner.to_string(), list, None);
        constructor.flags = UnitFlags::empty();
        constructor.arity = Some(arity(Some(list)));
        reader.define(constructor);
    }
}

fn variable<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let value = node.part("value");
    let ty = reader.type_in(node.part("type")).or_else(|| value.map_or(Type::Unknown, |it| reader.value_type(it)));
    let end = node.start() + node.text().trim_end().len() as u32;
    for names in node.fields("name").chain(node.fields("pattern")) {
        if names.is_name() { reader.declare(names, ty, end) } else { pattern(reader, names, end) }
    }
}

/// A capitalised or quoted name in a pattern is matched against.
fn pattern<'a>(reader: &mut Reader<'a>, pattern: Node<'a>, end: u32) {
    pattern.visit(|node| {
        let is_new = !is_capitalised(node.text()) && !node.text().starts_with('`') && node.field() != "operator";
        if node.kind() == "identifier" && is_new {
            let ty = reader.type_in(node.within("typed_pattern").and_then(|typed| typed.part("type")));
            reader.declare(node, ty, end);
        }
        node.field() != "type" && !matches!(node.role(), Path(..) | Block)
    });
}

fn case<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if node.kind() == "case_clause" {
        reader.scopes.open(ScopeKind::Block, node.end());
    }
    if let Some(first) = node.part(FIRST).filter(|first| first.kind() != "guard") {
        pattern(reader, first, first.end());
    }
}

fn interpolator<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    for name in node.names().filter(|name| matches!(name.text(), "s" | "f" | "raw")) {
        reader.label(name, TokenClass::Keyword);
    }
}

/// The sign is part of the literal.
fn integer<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let digits = node.text().trim_start_matches('-');
    let minus = node.text().starts_with('-').then(|| node.start());
    reader.found.outline.numbers.extend(numbers::read(digits, node.span(), minus, LeadingZero::Decimal));
    reader.leaf(node, TokenClass::Number);
}

fn package<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(name) = node.part("name") else { return };
    reader.quiet(name);
    let package = &mut reader.found.outline.package;
    if package.is_empty() || node.part("body").is_none() {
        package.extend([if package.is_empty() { "" } else { "." }, name.text()]);
    }
}

fn import<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.quiet(node);
    let mut path = Vec::new();
    for part in node.parts() {
        if part.field() == "path" && part.text_after().trim_start().starts_with('.') {
            path.push(part.text());
            continue;
        }
        let selectors: Vec<_> = if part.kind() == "namespace_selectors" { part.parts().collect() } else { vec![part] };
        let names = selectors.into_iter().filter_map(|selector| match selector.part("alias") {
            _ if selector.kind() == "namespace_wildcard" => Some(binding("*", "*")),
            Some(alias) => (alias.text() != "_").then_some(binding(selector.part("name")?.text(), alias.text())),
            None => Some(binding(selector.text(), selector.text())),
        });
        reader.found.import(&std::mem::take(&mut path).join("."), node.start()).bindings.extend(names);
    }
}

/// Naming a method of this file that takes no arguments calls it.
fn finish<'a>(reader: &mut Reader<'a>, _: Node<'a>) {
    let outline = &mut reader.found.outline;
    let methods = outline.units.iter().filter(|unit| matches!(unit.kind, UnitKind::Function | UnitKind::Method));
    let bare: NameMap<_, _> =
        methods.filter(|unit| unit.arity.is_none_or(|it| it.most == Some(0))).map(|unit| (&*unit.name, ())).collect();
    for call in outline.calls.iter_mut().filter(|call| call.kind == CallKind::Reference && call.qualifier.is_empty()) {
        if bare.contains_key(&*call.name) {
            call.kind = CallKind::Plain;
        }
    }
    reader.restore_keywords("this super");
    reader.classify_gaps(KEYWORDS);
}
