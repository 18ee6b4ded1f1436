//! Python 2 and 3, and what is turned into Python: Cython and the cells of Jupyter notebooks.

mod cython;
mod json;
mod notebook;
#[cfg(test)]
mod tests;

use inquest_outline::{
    Definition, FIRST, LAST, Language, NONE, Node, Reader, Role, Role::*, ScopeKind, Shape, Type, binding,
    made_by_capital,
};
use inquest_plugin::parsing::{UnitFlags, UnitKind};
use inquest_plugin::text::TokenClass;

inquest_outline::parser!(|source| {
    let language = match source.language.as_str() {
        "cython" => &CYTHON,
        "jupyter" => &NOTEBOOK,
        _ => &PYTHON,
    };
    (language, tree_sitter_python::LANGUAGE.into())
});

static PYTHON: Language = Language {
    roles: &[ROLES],
    pointers: &["Optional", "Final", "ClassVar", "Annotated"],
    keyword_calls: &["super"],
    string_type: "str",
    refine,
    made_by: made_by_capital,
    ..Language::DEFAULT
};

static CYTHON: Language = Language { excerpt: Some(cython::read), ..PYTHON };

static NOTEBOOK: Language = Language {
    excerpt: Some(notebook::read),
    revise_tokens: |text, _, tokens| *tokens = json::spare_json(text, tokens),
    ..PYTHON
};

const ROLES: &[(&str, Role)] = &[
    ("identifier", Name),
    ("comment", Comment),
    ("string", Text),
    ("interpolation", Interpolation),
    ("integer float", Number),
    ("true false none", Keyword),
    ("list", Literal("list")),
    ("dictionary", Literal("dict")),
    ("set", Literal("set")),
    ("expression_statement", Quirk(statement)),
    ("block", Quirk(body)),
    ("function_definition", Function),
    ("lambda", Lambda),
    ("class_definition", Class(UnitKind::Class)),
    ("typed_parameter", Parameter(Shape(FIRST, "type", NONE))),
    ("default_parameter typed_default_parameter", Optional(Shape("name", "type", "value"))),
    ("list_splat_pattern dictionary_splat_pattern", Rest(Shape(FIRST, NONE, NONE))),
    ("list_splat dictionary_splat", Spread),
    ("assignment", Quirk(assignment)),
    ("for_statement", Quirk(for_loop)),
    ("named_expression", Declare(Shape("name", NONE, "value"))),
    ("as_pattern", Quirk(alias)),
    ("global_statement", Quirk(global)),
    ("list_comprehension set_comprehension dictionary_comprehension generator_expression", Quirk(comprehension)),
    ("call", Call("function", NONE)),
    ("attribute", Access("object", "attribute")),
    ("subscript", Index),
    ("parenthesized_expression await union_type", Inner(FIRST)),
    ("type", Annotation),
    ("generic_type", Generic(FIRST)),
    ("keyword_argument", Labels("name", TokenClass::Parameter)),
    ("import_statement", Quirk(import)),
    ("import_from_statement future_import_statement", Quirk(import_from)),
];

const ROUTES: &[&str] = &["route", "get", "post", "put", "patch", "delete", "websocket"];

fn refine<'a>(reader: &mut Reader<'a>, node: Node<'a>, definition: &mut Definition<'a>) {
    if node.kind() == "lambda" {
        return;
    }
    definition.span.start = node.within("decorated_definition").unwrap_or(node).start();
    definition.span.end = last_code(node);
    let first = node.part("body").and_then(|body| body.part(FIRST));
    definition.docstring = first.and_then(docstring).map(Node::span);
    if !definition.is_function() {
        // `Base[T]` is an ordinary subscript here, and a base may be any expression.
        for base in node.part("superclasses").into_iter().flat_map(Node::parts) {
            let base = base.part("value").filter(|_| base.kind() == "subscript").unwrap_or(base);
            reader.base(base, definition);
        }
        return;
    }
    definition.returns = definition.returns.or_else(|| annotated(reader, node.part("return_type")));
    if let Some(arity) = definition.arity.as_mut().filter(|_| receiver(node).is_some()) {
        definition.kind = Some(UnitKind::Method);
        arity.least = arity.least.saturating_sub(1);
        arity.most = arity.most.map(|most| most.saturating_sub(1));
    }
    let is_route = decorators(node).any(|decorator| {
        let callee = decorator.part("function").and_then(|callee| callee.part("attribute"));
        let path = decorator.part("arguments").and_then(|arguments| arguments.part(FIRST));
        callee.is_some_and(|callee| ROUTES.contains(&callee.text()))
            && path.is_some_and(|path| path.unquoted().starts_with('/'))
    });
    let is_overload = decorators(node).any(|decorator| decorator.last_name().is_some_and(|it| it.text() == "overload"));
    definition.flags.set(UnitFlags::BODILESS, is_overload);
    let name = &*definition.name;
    definition.flags.set(UnitFlags::TEST, name.starts_with("test_"));
    definition
        .flags
        .set(UnitFlags::ENTRY_POINT, is_route || name == "main" && reader.scopes.kind() == ScopeKind::Namespace);
    definition.flags.set(UnitFlags::FILE_LOCAL, reader.scopes.in_code());
}

/// The grammar counts the comments after a block's last statement in.
fn last_code(mut node: Node) -> u32 {
    while let Some(last) = node.children().last().filter(|last| last.end() == node.end()) {
        if matches!(last.role(), Comment) {
            let Some(code) = node.children().filter(|child| !matches!(child.role(), Comment)).last() else { break };
            node = code;
        } else {
            node = last;
        }
    }
    node.end()
}

/// The type in a quoted annotation, or in `Type | None`.
fn annotated<'a>(reader: &Reader<'a>, annotation: Option<Node<'a>>) -> Type<'a> {
    match annotation.map(Node::peeled) {
        Some(text) if text.kind() == "string" && text.unquoted().chars().all(char::is_alphanumeric) => {
            Type::Named(text.unquoted())
        }
        Some(union) if union.part("right").is_some_and(|right| right.kind() == "none") => {
            reader.type_in(union.part("left"))
        }
        _ => Type::Unknown,
    }
}

fn decorators(function: Node) -> impl Iterator<Item = Node> {
    let parts = function.within("decorated_definition").into_iter().flat_map(Node::parts);
    parts.filter(|part| part.kind() == "decorator").filter_map(|decorator| decorator.part(FIRST))
}

/// A method's first parameter.
fn receiver(function: Node) -> Option<Node> {
    // A method may be defined under an `if` or a `try` in its class.
    let outer = std::iter::successors(function.parent(), |node| node.parent()).take(8);
    outer.map(Node::role).find(|role| matches!(role, Class(_) | Function)).filter(|role| matches!(role, Class(_)))?;
    let first = function.part("parameters")?.part(FIRST)?;
    let name = if first.kind() == "typed_parameter" { first.part(FIRST)? } else { first };
    (name.is_name() && decorators(function).all(|decorator| decorator.text() != "staticmethod")).then_some(name)
}

fn body<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(function) = node.within("function_definition") else { return };
    for parameter in function.part("parameters").into_iter().flat_map(Node::parts) {
        let ty = annotated(reader, parameter.part("type"));
        if let Some(name) = parameter.part(FIRST).filter(|name| name.is_name() && ty != Type::Unknown) {
            reader.bind(name, ty, TokenClass::Parameter, 0);
        }
    }
    if let Some(name) = receiver(function) {
        reader.bind(name, Type::This, TokenClass::Parameter, 0);
    }
}

fn docstring(statement: Node) -> Option<Node> {
    let is_docstring = |text: &Node| {
        matches!(text.kind(), "string" | "concatenated_string")
            && text.end() == statement.end()
            && text.child("interpolation").is_none()
    };
    statement.part(FIRST).filter(|_| statement.kind() == "expression_statement").filter(is_docstring)
}

fn statement<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if docstring(node).is_some() {
        reader.comment(node);
    }
}

fn assignment<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(target) = node.part("left") else { return };
    let value = node.part("right");
    let ty = reader.type_in(node.part("type")).or_else(|| annotated(reader, node.part("type")));
    let ty = ty.or_else(|| value.map_or(Type::Unknown, |value| reader.value_type(value)));
    if let (Some(object), Some(field)) = (target.part("object"), target.part("attribute")) {
        if reader.value_type(object) == Type::This {
            reader.declare_field(field, ty, node.end());
        }
    } else if !reader.is_shared(target) {
        reader.declare_pattern(target, ty, node.end());
    }
}

fn for_loop<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if let (Some(target), Some(values)) = (node.part("left"), node.part("right")) {
        reader.declare_pattern(target, Type::Unknown, values.end());
    }
}

fn alias<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(value) = node.part(FIRST) else { return };
    let Some(target) = node.part(LAST) else { return };
    let ty = if node.within("except_clause").is_some() { reader.stated_type(value) } else { reader.value_type(value) };
    let name = target.part(FIRST).filter(|name| name.is_name() && name.span() == target.span());
    reader.declare_pattern(name.unwrap_or(target), ty, node.end());
}

fn global<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    for name in node.parts() {
        reader.share(name);
    }
}

/// Its variables are used before the clause that declares them.
fn comprehension<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.block(node);
    for target in node.parts().filter(|part| part.kind() == "for_in_clause").filter_map(|clause| clause.part("left")) {
        reader.declare_pattern(target, Type::Unknown, 0);
    }
}

fn name_and_alias<'a>(node: Node<'a>) -> (&'a str, Option<&'a str>) {
    (node.part("name").unwrap_or(node).text(), node.part("alias").map(Node::text))
}

fn import<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.quiet(node);
    for (module, alias) in node.fields("name").map(name_and_alias) {
        reader.found.import(module, node.start()).alias = alias.unwrap_or(module).into();
    }
}

fn import_from<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.quiet(node);
    let module = node.part("module_name").map_or("__future__", Node::text);
    let names = node.fields("name").map(name_and_alias).chain(node.child("wildcard_import").map(|_| ("*", None)));
    let import = reader.found.import(module, node.start());
    import.own = module.starts_with('.');
    import.bindings.extend(names.map(|(name, alias)| binding(name, alias.unwrap_or(name))));
}
