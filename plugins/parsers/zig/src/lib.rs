//! Zig. Types and imports are values, and take the name of the constant that holds them.

#[cfg(test)]
mod tests;

use inquest_outline::numbers::LeadingZero;
use inquest_outline::{
    Definition, END, FIRST, LAST, Language, NONE, Node, Reader, Role, Role::*, ScopeKind, Shape, Type, binding,
    is_capitalised,
};
use inquest_plugin::parsing::{Declaration, UnitFlags, UnitKind};
use inquest_plugin::text::TokenClass;
use inquest_scripting::{name_callback, recount, rescue, shorthand};

inquest_outline::parser!(ZIG, |_| tree_sitter_zig::LANGUAGE.into());

static ZIG: Language = Language {
    roles: &[ROLES],
    returns: "type",
    leading_zero: LeadingZero::Decimal,
    refine,
    made_by: |_, callee| {
        let is_maker = matches!(callee.part("member")?.text(), "init" | "create");
        let class = callee.part("object")?.last_name()?.text();
        (is_maker && is_capitalised(class) && class != "Self").then_some(Type::Named(class))
    },
    ..Language::DEFAULT
};

const ROLES: &[(&str, Role)] = &[
    ("source_file", Quirk(label_tags)),
    ("identifier", Name),
    ("comment", Comment),
    ("string multiline_string", Text),
    ("character", Character),
    ("integer float", Number),
    ("boolean builtin_identifier", Keyword),
    ("builtin_type", Primitive),
    ("block for_statement while_statement if_statement switch_case catch_expression", Block),
    ("for_expression while_expression if_expression", Block),
    ("function_declaration test_declaration", Function),
    ("struct_declaration union_declaration opaque_declaration", Class(UnitKind::Struct)),
    ("enum_declaration error_set_declaration", Class(UnitKind::Enum)),
    ("parameters", Quirk(parameters)),
    ("parameter", Parameter(Shape("name", "type", NONE))),
    ("variable_declaration", Quirk(declaration)),
    ("container_field", Quirk(field)),
    ("payload", Quirk(payload)),
    ("call_expression", Call("function", NONE)),
    ("builtin_function", Quirk(import)),
    ("struct_initializer", Cast(FIRST)),
    ("field_expression", Access("object", "member")),
    ("index_expression", Index),
    ("parenthesized_expression try_expression dereference_expression null_coercion_expression", Inner(FIRST)),
    ("pointer_type nullable_type error_union_type", Inner(LAST)),
    ("field_initializer error_type", Labels(FIRST, TokenClass::Field)),
    ("block_label break_label asm_input_item asm_output_item", Labels(FIRST, TokenClass::Variable)),
    (END, Quirk(finish)),
];

/// How many of a file's first variables are searched for its name for itself.
const FIRST_VARIABLES: usize = 64;
/// In bytes: how far a container's brace is looked for.
const LONGEST_HEAD: usize = 200;

/// `.name` is a field or a tag, never a function used as a value.
fn label_tags<'a>(reader: &mut Reader<'a>, root: Node<'a>) {
    root.visit(|node| {
        if node.kind() == "field_expression" && node.field() != "function" && node.part("object").is_none() {
            for name in node.parts() {
                reader.label(name, TokenClass::Field);
            }
        }
        true
    });
}

fn refine<'a>(reader: &mut Reader<'a>, node: Node<'a>, definition: &mut Definition<'a>) {
    match node.kind() {
        "function_declaration" => function(reader, node, definition),
        "test_declaration" => {
            let title = node.part(FIRST).filter(|title| title.kind() != "block");
            definition.flags = UnitFlags::TEST;
            definition.body = node.child("block").map_or(node.end(), Node::start);
            name_callback(definition, "test", title.map_or("", Node::unquoted));
        }
        _ => container(reader, node, definition),
    }
}

fn function<'a>(reader: &mut Reader<'a>, node: Node<'a>, function: &mut Definition<'a>) {
    let name = node.part("name");
    function.name = name.map_or("", |name| name.text().trim_start_matches('@').trim_matches('"')).into();
    let Some(list) = node.child("parameters") else { return };
    let mut arity = list.arity();
    if list.part(LAST).is_some_and(|last| last.text() == "...") {
        arity.least = arity.least.saturating_sub(1);
        arity.most = None;
    }
    if node.part("body").is_none() {
        // One that names its library is no part of this code.
        if let Some(name) = name.filter(|_| node.child("string").is_none()) {
            let at = name.start();
            let name = function.name.to_string();
            reader.found.outline.declarations.push(Declaration { name, owner: String::new(), at, arity: Some(arity) });
        }
        function.name = "".into();
        return;
    }
    let is_top = reader.scopes.kind() == ScopeKind::Namespace;
    if let Some(class) = receiver(reader, node, list) {
        arity.least = arity.least.saturating_sub(1);
        arity.most = arity.most.map(|most| most.saturating_sub(1));
        function.kind = Some(UnitKind::Method);
        function.owner = if is_top { class } else { "" };
    }
    function.arity = Some(arity);
    let is_exported = node.child("export").is_some();
    function.flags.set(UnitFlags::FILE_LOCAL, node.child("pub").is_none() && !is_exported);
    function.flags.set(UnitFlags::ENTRY_POINT, is_exported || is_top && function.name == "main");
}

/// The type of the first parameter, if that is the container's own. A file is a container too.
fn receiver<'a>(reader: &Reader<'a>, function: Node<'a>, list: Node<'a>) -> Option<&'a str> {
    let first = list.part(FIRST)?;
    let ty = first.part("type")?.peeled();
    let name = ty.last_name().map_or("Self", Node::text);
    let is_own = if function.within("source_file").is_some() {
        let mut variables = reader.found.outline.variables.iter().take(FIRST_VARIABLES);
        ty.is_name() && variables.any(|it| it.name == name && reader.between(0, it.span.end).ends_with("= @This()"))
    } else {
        ty.text() == &*reader.scopes.context().owner || first.part("name").is_some_and(|name| name.text() == "self")
    };
    (is_own || matches!(ty.text(), "Self" | "@This()")).then_some(name)
}

fn container<'a>(reader: &mut Reader<'a>, node: Node<'a>, class: &mut Definition<'a>) {
    let head = node.text().bytes().take(LONGEST_HEAD).position(|byte| byte == b'{');
    class.body = node.start() + head.unwrap_or(0) as u32;
    let holder = node.within("variable_declaration").filter(|_| node.field() != "type");
    if let Some((holder, name)) = holder.and_then(|holder| Some((holder, declared(holder).next()?))) {
        class.name = name.text().into();
        class.span.start = holder.start();
    } else if node.within("return_expression").is_some() && reader.scopes.context().in_unit {
        // A generic type goes by the name of the function that makes it.
        class.name = reader.scopes.context().prefix.rsplit('.').next().unwrap_or("").to_string().into();
        class.flags = UnitFlags::ANONYMOUS;
        class.qualifies = false;
    } else if node.child("function_declaration").is_some() {
        name_callback(class, "struct", "");
    }
    if node.kind() == "error_set_declaration" {
        for name in node.parts() {
            reader.label(name, TokenClass::Field);
        }
    }
}

/// The grammar gives the list no field, so the tables do not find it.
fn parameters<'a>(reader: &mut Reader<'a>, list: Node<'a>) {
    let Some(function) = list.within("function_declaration") else { return };
    reader.bind_parameters(list);
    let untyped = list.parts().filter(|it| it.part("type").is_some_and(|ty| ty.text() == "anytype"));
    for name in untyped.filter_map(|parameter| parameter.part("name")) {
        reader.bind(name, Type::Unknown, TokenClass::Parameter, 0);
    }
    if let Some(name) = receiver(reader, function, list).and_then(|_| list.part(FIRST)?.part("name")) {
        reader.bind(name, Type::This, TokenClass::Parameter, 0);
    }
}

/// An assignment is the same kind of node, and declares nothing.
fn declared(node: Node) -> impl Iterator<Item = Node> {
    node.children().filter(|child| matches!(child.kind(), "const" | "var")).filter_map(Node::next)
}

fn declaration<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let value = node.part(LAST).filter(|value| value.field() != "type");
    let ty = reader.type_in(node.part("type")).or_else(|| value.map_or(Type::Unknown, |it| reader.value_type(it)));
    for name in declared(node).filter(|name| name.is_name()) {
        if value.is_some_and(|value| matches!(value.role(), Class(_))) {
            reader.label(name, TokenClass::Type);
        } else {
            if let Some(value) = value {
                shorthand(reader, name.text(), value);
            }
            reader.declare(name, ty, node.end());
        }
    }
}

fn field<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if let Some(name) = node.part("name").filter(|name| name.is_name() && !name.text().is_empty()) {
        reader.declare_field(name, reader.type_in(node.part("type")), node.end());
    }
}

fn payload<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    for name in node.parts() {
        reader.bind(name, Type::Unknown, TokenClass::Variable, 0);
    }
}

fn import<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(verb) = node.part(FIRST) else { return };
    let Some(list) = node.child("arguments") else { return };
    let path = list.part(FIRST).filter(|it| it.kind() == "string" && matches!(verb.text(), "@import" | "@cInclude"));
    let Some(path) = path.map(Node::unquoted) else { return };
    let member = node.within("field_expression");
    let holder = member.unwrap_or(node).parent();
    let local = holder.filter(|it| it.kind() == "variable_declaration").and_then(|it| declared(it).next());
    // A file's path counts from the importer's folder, with or without `./`.
    let own = path.ends_with(".zig");
    let module = format!("{}{path}", if own && !path.starts_with('.') { "./" } else { "" });
    let import = reader.found.import(&module, node.start());
    import.own = own;
    match (local, member.and_then(Node::last_name)) {
        (Some(local), Some(name)) => import.bindings.push(binding(name.text(), local.text())),
        (Some(local), None) => import.alias = local.text().into(),
        _ if holder.is_some_and(|it| it.kind() == "using_namespace_declaration") => {
            import.bindings.push(binding("*", "*"));
        }
        _ => {}
    }
}

fn finish<'a>(reader: &mut Reader<'a>, end: Node<'a>) {
    let Some(root) = end.previous() else { return };
    recount(reader, root, |call| {
        let name = Some(call).filter(|call| matches!(call.role(), Call(..)))?.part("function")?.last_name()?;
        Some((name, Some(call.parts().count() - 1)))
    });
    // The grammar wants a field in `struct {}`; the language does not.
    let mut fillers = Vec::new();
    root.visit(|node| {
        if node.kind() == "container_field" && node.text().is_empty() {
            fillers.push(node.start());
        }
        true
    });
    reader.found.outline.problems.retain(|it| it.start < it.end || fillers.binary_search(&it.start).is_err());
    rescue(reader, root, &[("fn", UnitKind::Function)]);
}
