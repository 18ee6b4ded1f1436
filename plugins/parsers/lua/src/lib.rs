//! Lua. There are no classes: a function belongs to the table that it is stored in.

#[cfg(test)]
mod tests;

use inquest_outline::numbers::LeadingZero;
use inquest_outline::{
    Definition, END, FIRST, LAST, Language, NONE, Node, REACH, Reader, Role, Role::*, Shape, Type, binding,
    is_capitalised,
};
use inquest_plugin::parsing::{UnitFlags, UnitKind};
use inquest_plugin::text::TokenClass;
use inquest_scripting::{name_callback, recount, rescue, shorthand};
use std::iter::successors;

inquest_outline::parser!(LUA, |_| tree_sitter_lua::LANGUAGE.into());

static LUA: Language = Language {
    roles: &[ROLES],
    string_type: "string",
    leading_zero: LeadingZero::Decimal,
    refine,
    made_by: |_, callee| {
        let class = callee.part("table").filter(|_| callee.last_name().is_some_and(|name| name.text() == "new"))?;
        class.last_name().map(Node::text).filter(|name| is_capitalised(name)).map(Type::Named)
    },
    ..Language::DEFAULT
};

const ROLES: &[(&str, Role)] = &[
    ("identifier", Name),
    ("comment hash_bang_line", Comment),
    ("string", Text),
    ("number", Number),
    ("true false nil break_statement attribute", Keyword),
    ("block for_statement", Quirk(block)),
    ("function_declaration", Function),
    ("function_definition", Lambda),
    ("parameters", Quirk(parameters)),
    ("vararg_expression", Rest(Shape(NONE, NONE, NONE))),
    ("variable_declaration", Quirk(declaration)),
    ("assignment_statement", Quirk(assignment)),
    ("for_generic_clause for_numeric_clause", Quirk(loop_variables)),
    ("function_call", Call("name", NONE)),
    ("arguments", Quirk(require)),
    ("dot_index_expression", Access("table", "field")),
    ("method_index_expression", Access("table", "method")),
    ("bracket_index_expression", Index),
    ("parenthesized_expression", Inner(FIRST)),
    ("field", Quirk(field)),
    ("goto_statement label_statement", Labels(FIRST, TokenClass::Variable)),
    (END, Quirk(finish)),
];

const TESTS: &[&str] = &["describe", "context", "it", "test", "spec"];

fn refine<'a>(reader: &mut Reader<'a>, node: Node<'a>, function: &mut Definition<'a>) {
    // The grammar gives an empty body no node, and starts any other at its first statement.
    function.flags.remove(UnitFlags::BODILESS);
    function.body = node.part("parameters").map_or(function.body, Node::end);
    let field = node.within("field").filter(|field| field.part("name").is_some());
    let whole = match (node.part("name").or_else(|| target(node)), field) {
        (Some(path), _) => {
            name_by_path(reader, path, function);
            let statement = node.within("expression_list").filter(|list| list.parts().nth(1).is_none());
            let statement = statement.and_then(Node::parent).unwrap_or(node);
            statement.within("variable_declaration").unwrap_or(statement)
        }
        (None, Some(field)) => {
            if let Some(name) = key(field) {
                reader.label(name, TokenClass::Function);
            }
            let name = field.part("name").filter(|name| key(field).is_some() || name.kind() == "string");
            function.name = name.map_or("", Node::unquoted).into();
            if let Some(table) = field.parent().and_then(target).and_then(Node::last_name) {
                function.owner = table.text();
                function.qualifier = table.text().into();
            }
            field
        }
        (None, None) => node,
    };
    if function.name.is_empty() {
        return callback(reader, node, function);
    }
    function.span.start = whole.start();
    function.flags.set(UnitFlags::FILE_LOCAL, whole.children().next().is_some_and(|first| first.kind() == "local"));
    function.flags.set(UnitFlags::TEST, function.name.starts_with("test_"));
    function.flags.set(UnitFlags::ENTRY_POINT, function.name == "main" && function.owner.is_empty());
    if let Some(arity) = function.arity.as_mut() {
        // Arguments that are left out are nil.
        arity.least = 0;
        if !function.owner.is_empty() && node.part("parameters").is_some_and(spells_self) {
            function.kind = Some(UnitKind::Method);
            arity.most = arity.most.map(|most| most.saturating_sub(1));
        }
    }
}

fn name_by_path<'a>(reader: &mut Reader<'a>, path: Node<'a>, function: &mut Definition<'a>) {
    let name = path.last_name().or_else(|| path.part("field").filter(|key| key.kind() == "string"));
    if let Some(name) = name {
        reader.label(name, TokenClass::Function);
    }
    function.name = name.map_or("", Node::unquoted).into();
    let Some(table) = path.part("table").filter(|table| name.is_some() && table.text() != "_G") else { return };
    if table.text() == "self" {
        function.kind = Some(UnitKind::Method);
    } else if let Some(names) = table.chain() {
        function.owner = names.last().map_or("", |name| name.text());
        function.qualifier = names.into_iter().map(Node::text).collect::<Vec<_>>().join(".").into();
    }
    if path.kind() == "method_index_expression" {
        function.kind = Some(UnitKind::Method);
    }
}

/// A function without a name is a unit when it is a test, or when no other unit holds it.
fn callback<'a>(reader: &Reader<'a>, node: Node<'a>, function: &mut Definition<'a>) {
    let list = node.within("arguments");
    let callee = list.and_then(Node::previous).and_then(Node::last_name).map_or("function", Node::text);
    let title = list.and_then(|list| list.part(FIRST)).filter(|it| it.kind() == "string").map_or("", Node::unquoted);
    let is_test = TESTS.contains(&callee) && !title.is_empty();
    if is_test || !reader.scopes.context().in_unit {
        name_callback(function, callee, title);
        function.flags.set(UnitFlags::TEST, is_test);
    }
}

/// What a value is assigned to.
fn target(value: Node) -> Option<Node> {
    let names = value.within("expression_list")?.within("assignment_statement")?.child("variable_list")?;
    let before = successors(value.previous(), |it| it.previous()).take(REACH);
    let position = before.clone().filter(|it| it.field() == "value").count();
    names.fields("name").nth(position).filter(|_| before.count() < REACH)
}

/// The name in `name = value`, but not in `[name] = value`.
fn key(field: Node) -> Option<Node> {
    field.part("name").filter(|name| name.start() == field.start())
}

fn field<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if let Some(name) = key(node) {
        reader.label(name, TokenClass::Field);
    }
}

fn spells_self(parameters: Node) -> bool {
    parameters.part(FIRST).is_some_and(|first| first.text() == "self")
}

fn parameters<'a>(reader: &mut Reader<'a>, list: Node<'a>) {
    let is_implied = list.previous().is_some_and(|name| name.kind() == "method_index_expression");
    if is_implied || spells_self(list) && !reader.scopes.context().owner.is_empty() {
        reader.imply("self", Type::This);
    }
}

/// Outside functions, what a block declares counts as the file's.
fn block<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if reader.scopes.in_code() {
        reader.block(node);
    }
}

fn loop_variables<'a>(reader: &mut Reader<'a>, clause: Node<'a>) {
    for name in clause.child("variable_list").unwrap_or(clause).fields("name") {
        reader.bind(name, Type::Unknown, TokenClass::Variable, clause.end());
    }
}

/// `local a, b` without values. With them, it holds an assignment.
fn declaration<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if node.child("variable_list").is_some() {
        assignment(reader, node);
    }
}

fn assignment<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let is_local = node.within("variable_declaration").is_some() || node.kind() == "variable_declaration";
    let mut values = node.child("expression_list").into_iter().flat_map(Node::parts);
    for target in node.child("variable_list").into_iter().flat_map(|list| list.fields("name")) {
        let value = values.next();
        let Some(name) = target.last_name() else { continue };
        let ty = value.map_or(Type::Unknown, |value| reader.value_type(value));
        if value.is_some_and(|value| value.kind() == "function_definition") {
            reader.label(name, TokenClass::Function);
        } else if target.part("table").is_some_and(|table| reader.value_type(table) == Type::This) {
            reader.declare_field(name, ty, node.end());
        } else if is_local || !reader.scopes.in_code() {
            if let Some(value) = value {
                shorthand(reader, name.text(), value);
            }
            reader.declare(name, ty, value.map_or(name.end(), |_| node.end()));
        }
    }
}

fn require<'a>(reader: &mut Reader<'a>, list: Node<'a>) {
    let Some(call) = list.parent() else { return };
    let Some(callee) = list.previous() else { return };
    let path = match callee.text() {
        "require" | "dofile" => list.part(FIRST),
        "pcall" if list.part(FIRST).is_some_and(|first| first.text() == "require") => list.part(LAST),
        _ => None,
    };
    let Some(path) = path.filter(|path| path.kind() == "string").and_then(|path| path.part("content")) else { return };
    let member = call.within("dot_index_expression");
    let local = target(member.unwrap_or(call)).and_then(Node::last_name).filter(|_| callee.text() != "pcall");
    let import = reader.found.import(path.text(), call.start());
    import.own = path.text().starts_with('.');
    match (local, member.and_then(Node::last_name)) {
        (Some(local), Some(name)) => import.bindings.push(binding(name.text(), local.text())),
        (Some(local), None) => import.alias = local.text().into(),
        // It is loaded for the globals that it sets.
        (None, _) => import.bindings.push(binding("*", "*")),
    }
}

fn finish<'a>(reader: &mut Reader<'a>, end: Node<'a>) {
    let Some(root) = end.previous() else { return };
    rescue(reader, root, &[("function", UnitKind::Function)]);
    recount(reader, root, |list| {
        let is_spread = list.kind() == "arguments" && list.child("vararg_expression").is_some();
        Some((list.previous().filter(|_| is_spread)?.last_name()?, None))
    });
}
