//! Go.

#[cfg(test)]
mod tests;

use inquest_outline::{Definition, FIRST, Language, NONE, Node, Reader, Role, Role::*, Shape, Type, binding};
use inquest_plugin::parsing::{Declaration, UnitFlags, UnitKind};
use inquest_plugin::text::TokenClass;

inquest_outline::parser!(GO, |_| tree_sitter_go::LANGUAGE.into());

static GO: Language =
    Language { roles: &[ROLES], returns: "result", string_type: "string", refine, ..Language::DEFAULT };

const ROLES: &[(&str, Role)] = &[
    ("identifier", Name),
    ("field_identifier", Member),
    ("label_name", Quirk(|reader, node| reader.leaf(node, TokenClass::Variable))),
    ("type_identifier package_identifier", TypeName),
    ("comment", Comment),
    ("interpreted_string_literal raw_string_literal", Text),
    ("rune_literal", Character),
    ("int_literal float_literal imaginary_literal", Number),
    ("true false nil iota", Keyword),
    ("block if_statement for_statement expression_switch_statement", Block),
    ("expression_case type_case communication_case default_case", Block),
    ("function_declaration method_declaration func_literal", Quirk(function)),
    ("method_elem", Function),
    ("type_spec", Quirk(type_spec)),
    ("parameter_declaration", Parameter(Shape("name", "type", NONE))),
    ("variadic_parameter_declaration", Rest(Shape("name", NONE, NONE))),
    ("type_parameter_declaration", Labels("name", TokenClass::Type)),
    ("variadic_argument", Spread),
    ("field_declaration", Declare(Shape("name", "type", NONE))),
    ("var_spec const_spec short_var_declaration range_clause receive_statement", Quirk(variables)),
    ("type_switch_statement", Quirk(type_switch)),
    ("keyed_element", Quirk(keyed_element)),
    ("call_expression", Call("function", NONE)),
    ("composite_literal", New("type")),
    ("type_assertion_expression type_conversion_expression", Cast("type")),
    ("selector_expression", Access("operand", "field")),
    ("qualified_type", Path("package", "name")),
    ("index_expression", Index),
    ("parenthesized_expression parenthesized_type pointer_type type_elem", Inner(FIRST)),
    ("unary_expression", Inner("operand")),
    ("generic_type type_instantiation_expression", Generic("type")),
    ("package_clause", Quirk(package)),
    ("import_spec", Quirk(import)),
];

/// The receiver and named results are locals too, and a function without a body is defined in assembly.
fn function<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if let (Some(name), None) = (node.part("name"), node.part("body")) {
        reader.label(name, TokenClass::Function);
        let owner = receiver_type(reader, node).into();
        let arity = node.part("parameters").map(Node::arity);
        return reader.found.outline.declarations.push(Declaration {
            name: name.text().into(),
            owner,
            at: name.start(),
            arity,
        });
    }
    reader.function(node);
    if let Some(name) = node.part("receiver").and_then(|list| list.part(FIRST)?.part("name")) {
        reader.bind(name, Type::This, TokenClass::Parameter, 0);
    }
    if let Some(results) = node.part("result").filter(|results| results.kind() == "parameter_list") {
        reader.bind_parameters(results);
    }
}

fn receiver_type<'a>(reader: &Reader<'a>, function: Node<'a>) -> &'a str {
    reader.type_in(function.part("receiver").and_then(|list| list.part(FIRST)?.part("type"))).name()
}

fn refine<'a>(reader: &mut Reader<'a>, node: Node<'a>, function: &mut Definition<'a>) {
    // Of several results, the first is the one that is not the error.
    let first =
        node.part("result").and_then(|results| results.part(FIRST).filter(|_| results.kind() == "parameter_list"));
    function.returns = function.returns.or_else(|| reader.type_in(first.and_then(|first| first.part("type"))));
    match node.kind() {
        "method_declaration" => {
            function.owner = receiver_type(reader, node);
            function.kind = Some(UnitKind::Method);
            function.qualifier = function.owner.into();
        }
        "function_declaration" => {
            let rest = ["Test", "Benchmark", "Fuzz"].iter().find_map(|prefix| function.name.strip_prefix(prefix));
            let takes_tester = node.part("parameters").is_some_and(|list| list.text().contains("testing."));
            function
                .flags
                .set(UnitFlags::TEST, takes_tester && rest.is_some_and(|rest| !rest.starts_with(char::is_lowercase)));
            function.flags.set(UnitFlags::ENTRY_POINT, matches!(&*function.name, "main" | "init"));
        }
        "func_literal" => name_literal(reader, node, function),
        // The method of an interface that has no name.
        _ if node.parent().and_then(|interface| interface.within("type_spec")).is_none() => function.name = "".into(),
        _ => {}
    }
}

/// Outside functions, a literal is called after the variable or field that holds it.
fn name_literal<'a>(reader: &Reader<'a>, node: Node<'a>, function: &mut Definition<'a>) {
    let Some(holder) = node.parent().and_then(Node::parent).filter(|_| !reader.scopes.in_code()) else { return };
    let name = match holder.kind() {
        "var_spec" => holder.part("name"),
        "keyed_element" => holder.part("key").and_then(|key| key.part(FIRST)),
        _ => None,
    };
    if let Some(name) =
        name.filter(|name| name.end() <= node.start() && (name.is_name() || matches!(name.role(), Text)))
    {
        function.name = name.unquoted().into();
        function.flags.set(UnitFlags::ANONYMOUS, holder.kind() == "keyed_element");
        if node.previous().is_none() && node.next().is_none() {
            function.span.start = name.start();
        }
    }
}

fn type_spec<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(body) = node.part("type") else { return };
    let (kind, members) = match body.kind() {
        "struct_type" => (UnitKind::Struct, body.part(FIRST).unwrap_or(body)),
        "interface_type" => (UnitKind::Interface, body),
        _ => return,
    };
    let mut class = reader.definition(node, Some(kind), TokenClass::Type);
    class.body = body.start() + body.text().find('{').unwrap_or(0) as u32;
    if let Some(declaration) = node.parent().filter(|declaration| declaration.end() == node.end()) {
        class.span.start = declaration.start();
    }
    for embedded in members.parts().filter(|member| member.part("name").is_none()) {
        reader.base(embedded.part("type").unwrap_or(embedded), &mut class);
    }
    reader.define(class);
}

fn variables<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let left = node.part("left");
    if left.is_some_and(|left| !left.text_after().trim_start().starts_with(":=")) {
        return;
    }
    let stated = reader.type_in(node.part("type"));
    let values = node.part("value").or_else(|| node.part("right")).filter(|values| values.kind() == "expression_list");
    let mut values = values.into_iter().flat_map(Node::parts);
    for name in node.fields("name").chain(left.into_iter().flat_map(Node::parts)).filter(|name| name.is_name()) {
        let value = values.next();
        let ty = stated.or_else(|| value.map_or(Type::Unknown, |value| value_type(reader, value)));
        reader.declare(name, ty, node.end());
    }
}

fn value_type<'a>(reader: &Reader<'a>, value: Node<'a>) -> Type<'a> {
    match reader.value_type(value) {
        Type::ResultOf("new") => reader.type_in(value.part("arguments").and_then(|list| list.part(FIRST))),
        ty => ty,
    }
}

fn type_switch<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.block(node);
    if let (Some(alias), Some(value)) = (node.part("alias"), node.part("value")) {
        reader.declare_pattern(alias, Type::Unknown, value.end());
    }
}

/// A key is a field's name, unless the literal is of a map or an array.
fn keyed_element<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let ty = node.parent().and_then(|value| value.within("composite_literal")?.part("type"));
    if let Some(key) = node.part("key").and_then(|key| key.part(FIRST))
        && ty.is_none_or(|ty| ty.last_name().is_some() || ty.kind() == "struct_type")
    {
        reader.label(key, TokenClass::Field);
    }
}

fn package<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.found.outline.package = node.part(FIRST).map_or("", Node::text).into();
}

fn import<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(module) = node.part("path").map(Node::unquoted) else { return };
    let is_version = |part: &&str| part.strip_prefix('v').is_some_and(|number| number.parse::<u32>().is_ok());
    let last = module.rsplit(['/', '.']).find(|part| !is_version(part)).unwrap_or(module);
    let import = reader.found.import(module, node.start());
    import.own = module.starts_with('.');
    match node.part("name").map_or(last, Node::text) {
        "." => import.bindings.push(binding("*", "*")),
        "_" => {}
        alias => import.alias = alias.into(),
    }
}
