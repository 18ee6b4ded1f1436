//! Ruby. A bare name that is no local variable is a call, and much that other languages declare is a call too.

mod calls;
#[cfg(test)]
mod tests;

use calls::{arguments, literal, method_name};
use inquest_outline::{Definition, END, Language, NONE, Node, Reader, Role, Role::*, Shape, Type, is_capitalised};
use inquest_plugin::parsing::{Arity, CallKind, UnitFlags, UnitKind};
use inquest_plugin::text::{Span, TokenClass};
use inquest_scripting::{bare_token, bare_variable, name_callback, variable};

inquest_outline::parser!(RUBY, |_| tree_sitter_ruby::LANGUAGE.into());

static RUBY: Language = Language {
    roles: &[ROLES],
    separator: "::",
    heritage: &["superclass"],
    string_type: "String",
    implicit_this: true,
    refine,
    made_by: |_, callee| {
        let class = callee.parent()?.part("receiver").filter(|_| callee.text() == "new")?.last_name()?;
        let makes_class = matches!(class.text(), "Class" | "Module" | "Struct");
        (is_capitalised(class.text()) && !makes_class).then(|| Type::Named(class.text()))
    },
    ..Language::DEFAULT
};

const ROLES: &[(&str, Role)] = &[
    ("identifier constant", Name),
    ("instance_variable class_variable hash_key_symbol", Member),
    ("global_variable heredoc_beginning heredoc_end", Quirk(bare_variable)),
    ("simple_symbol", Quirk(symbol)),
    ("comment uninterpreted", Comment),
    ("string subshell regex bare_string bare_symbol delimited_symbol", Text),
    ("heredoc_body", Quirk(heredoc)),
    ("character", Character),
    ("interpolation", Interpolation),
    ("integer float", Number),
    ("true false nil file line encoding", Keyword),
    ("array", Literal("Array")),
    ("hash", Literal("Hash")),
    ("self", This),
    ("super", Quirk(calls::inherited)),
    ("method singleton_method", Function),
    ("lambda block do_block", Lambda),
    ("class", Class(UnitKind::Class)),
    ("module", Class(UnitKind::Interface)),
    ("keyword_parameter", Parameter(Shape("name", NONE, "value"))),
    ("optional_parameter", Optional(Shape("name", NONE, "value"))),
    ("splat_parameter hash_splat_parameter forward_parameter", Rest(Shape("name", NONE, NONE))),
    ("splat_argument hash_splat_argument forward_argument", Spread),
    ("assignment operator_assignment", Quirk(assignment)),
    ("exception_variable", Quirk(|reader, node| targets(reader, node, Type::Unknown, node.end()))),
    ("for in_clause match_pattern test_pattern", Quirk(pattern)),
    ("call", Call("method", "receiver")),
    ("argument_list", Quirk(calls::require)),
    ("scope_resolution", Path("scope", "name")),
    ("element_reference", Index),
    ("setter", Labels("name", TokenClass::Function)),
    ("alias undef", Quirk(alias)),
    (END, Quirk(calls::finish)),
];

const MIXINS: &[&str] = &["include", "extend", "prepend"];
const TESTS: &[&str] = &["describe", "context", "it", "specify", "test", "scenario", "feature", "shared_examples"];
const ROUTES: &[&str] = &["get", "post", "put", "patch", "delete"];

fn refine<'a>(reader: &mut Reader<'a>, node: Node<'a>, definition: &mut Definition<'a>) {
    // The grammar gives an empty body no node, and starts any other at its first statement.
    definition.flags.remove(UnitFlags::BODILESS);
    let head = ["parameters", "superclass", "name"].into_iter().find_map(|part| node.part(part));
    definition.body = head.map_or(node.start(), Node::end);
    match node.role() {
        Class(_) => {
            if let Some(name) = node.part("name") {
                name_class(reader, name, definition);
            }
            mix_in(reader, node, definition);
        }
        Function => method(reader, node, definition),
        _ => block(reader, node, definition),
    }
}

fn name_class<'a>(reader: &mut Reader<'a>, path: Node<'a>, class: &mut Definition<'a>) {
    for name in path.chain().into_iter().flatten() {
        reader.label(name, TokenClass::Type);
    }
    class.name = path.last_name().map_or("", Node::text).into();
    class.qualifier = path.part("scope").filter(|_| path.chain().is_some()).map_or("", Node::text).into();
}

fn mix_in<'a>(reader: &mut Reader<'a>, node: Node<'a>, class: &mut Definition<'a>) {
    for statement in node.part("body").into_iter().flat_map(Node::parts) {
        if MIXINS.contains(&method_name(statement)) && statement.part("receiver").is_none() {
            for base in arguments(statement).filter(|it| is_capitalised(it.text())) {
                reader.base(base, class);
            }
        }
    }
}

fn method<'a>(reader: &mut Reader<'a>, node: Node<'a>, method: &mut Definition<'a>) {
    method.arity.get_or_insert(Arity { least: 0, most: Some(0) });
    if let Some(object) = node.part("object").filter(|object| object.is_name()) {
        method.owner = object.text();
        method.qualifier = object.text().into();
    }
    // Under `class_eval do` and the like it is still the class's.
    if !method.owner.is_empty() || !reader.scopes.context().owner.is_empty() {
        method.kind = Some(UnitKind::Method);
    }
    method.flags.set(UnitFlags::TEST, method.name.starts_with("test_"));
    method.flags.set(UnitFlags::ENTRY_POINT, method.name == "main" && method.kind == Some(UnitKind::Function));
}

/// A block is a unit where what takes it gives it a name.
fn block<'a>(reader: &mut Reader<'a>, node: Node<'a>, definition: &mut Definition<'a>) {
    let call = if node.kind() == "lambda" { Some(node) } else { node.within("call") };
    let Some(call) = call else { return };
    let callee = method_name(call);
    let first = arguments(call).next();
    let receiver = call.part("receiver").map_or("", Node::text);
    let title = first.and_then(literal);
    let assignment = call.within("assignment");
    let assigned = assignment.and_then(|it| it.part("left")).filter(|it| it.last_name().is_some());
    let is_outermost = !reader.scopes.context().in_unit;
    let mut whole = call;
    match (receiver, callee, assigned) {
        (_, "define_method" | "define_singleton_method", _) => {
            match title.filter(|title| !title.is_empty()) {
                Some(name) => definition.name = name.into(),
                None => name_callback(definition, callee, first.map_or("", Node::unquoted)),
            }
            definition.kind = Some(UnitKind::Method);
        }
        ("Class" | "Module" | "Struct", "new", Some(name)) | ("Data", "define", Some(name)) => {
            name_class(reader, name, definition);
            definition.kind = Some(if receiver == "Module" { UnitKind::Interface } else { UnitKind::Class });
            if receiver == "Class"
                && let Some(base) = first
            {
                reader.base(base, definition);
            }
            mix_in(reader, node, definition);
            whole = assignment.unwrap_or(call);
        }
        ("", "" | "lambda" | "proc", Some(name)) | ("Proc", "new", Some(name)) if is_outermost => {
            definition.name = name.last_name().map_or("", Node::text).into();
            whole = assignment.unwrap_or(call);
        }
        ("" | "RSpec", ..) if TESTS.contains(&callee) && (is_outermost || reader.scopes.context().test) => {
            name_callback(definition, callee, first.map_or("", Node::unquoted));
            definition.flags |= UnitFlags::TEST;
        }
        ("", ..) if callee == "task" || ROUTES.contains(&callee) && title.is_some_and(|it| it.starts_with('/')) => {
            let Some(title) = title.or_else(|| literal(first?.part("key")?)) else { return };
            name_callback(definition, callee, title);
            definition.flags |= UnitFlags::ENTRY_POINT;
        }
        _ => return,
    }
    definition.span.start = whole.start();
}

/// A symbol is how a method is passed by name.
fn symbol<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let (name, at) = bare_token(reader, node, TokenClass::Variable);
    let is_passed = node.parent().is_some_and(|parent| matches!(parent.kind(), "argument_list" | "block_argument"));
    if !calls::generated(reader, node) && !name.is_empty() && (is_passed || node.field() == "value") {
        reader.found.call(name, at, CallKind::Reference);
    }
}

fn alias<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    for name in node.parts() {
        reader.label(name, TokenClass::Function);
    }
    // A symbol sees to itself.
    if let Some(name) = node.part("name").filter(|name| matches!(name.kind(), "identifier" | "operator" | "setter")) {
        calls::generated(reader, name);
    }
}

fn heredoc<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let end = node.child("heredoc_end").map_or(node.end(), Node::start);
    // The breaks that part the text from its markers must survive masking.
    let start = node.start() + u32::from(node.text().starts_with('\n'));
    let end = start + reader.between(start, end).trim_end().len() as u32;
    let code = node.children().filter(|child| matches!(child.role(), Interpolation));
    reader.string_around(Span { start, end }, code.map(Node::span));
}

fn assignment<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(target) = node.part("left") else { return };
    let Some(value) = node.part("right") else { return };
    let is_single = !matches!(target.kind(), "left_assignment_list");
    let ty = if is_single { reader.value_type(value) } else { Type::Unknown };
    targets(reader, target, ty, node.end());
}

fn pattern<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(pattern) = node.part("pattern") else { return };
    pattern.visit(|part| {
        if part.kind() == "identifier" || part.kind() == "hash_key_symbol" && part.next().is_none() {
            reader.bind(part, Type::Unknown, TokenClass::Variable, 0);
        }
        !matches!(part.role(), Call(..) | Index | Lambda | Text) && !part.kind().ends_with("reference_pattern")
    });
}

fn targets<'a>(reader: &mut Reader<'a>, target: Node<'a>, ty: Type<'a>, end: u32) {
    target.visit(|name| {
        let span = Span { start: name.start(), end };
        let outside = !reader.scopes.in_code();
        match name.kind() {
            "identifier" => {
                // Even outside a method it must be known as a variable, or its uses would be calls.
                if outside && reader.local(name).is_none() {
                    variable(reader, name.text(), span, ty);
                }
                let ty = ty.or_else(|| reader.local(name).map_or(Type::Unknown, |local| local.ty));
                reader.bind(name, ty, TokenClass::Variable, 0);
            }
            "instance_variable" | "class_variable" => reader.declare_field(name, ty, end),
            "global_variable" if outside => variable(reader, name.text(), span, ty),
            "constant" | "scope_resolution" => {
                let Some(name) = name.last_name() else { return false };
                reader.label(name, TokenClass::Variable);
                reader.note_global(name.text(), ty);
                variable(reader, name.text(), Span { start: name.start(), end }, ty);
            }
            kind => return kind.contains("_assignment") || kind == "exception_variable",
        }
        false
    });
}
