//! Rust.

mod items;
mod macros;
#[cfg(test)]
mod tests;

use inquest_outline::numbers::LeadingZero;
use inquest_outline::{
    FIRST, Language, NONE, Node, REACH, Reader, Role, Role::*, ScopeKind, Shape, Type, binding, is_capitalised,
};
use inquest_plugin::parsing::{Declaration, UnitKind};
use inquest_plugin::text::TokenClass;
use items::refine;

inquest_outline::parser!(RUST, |_| tree_sitter_rust::LANGUAGE.into());

static RUST: Language = Language {
    roles: &[ROLES],
    separator: "::",
    heritage: &["trait_bounds"],
    pointers: &["Box", "Rc", "Arc", "Pin"],
    string_type: "str",
    member_references: false,
    leading_zero: LeadingZero::Decimal,
    constant_patterns: true,
    refine,
    made_by,
    wrappers: macros::item_wrappers,
    ..Language::DEFAULT
};

const ROLES: &[(&str, Role)] = &[
    ("identifier shorthand_field_identifier", Name),
    ("field_identifier", Member),
    ("type_identifier", TypeName),
    ("line_comment block_comment", Comment),
    ("string_literal raw_string_literal", Text),
    ("char_literal", Character),
    ("integer_literal float_literal", Number),
    ("boolean_literal mutable_specifier fragment_specifier", Keyword),
    ("lifetime label", Quirk(lifetime)),
    ("primitive_type crate", Primitive),
    ("self", This),
    ("super", Super),
    ("metavariable", Quirk(|reader, node| reader.leaf(node, TokenClass::Parameter))),
    ("block if_expression while_expression", Block),
    ("function_item", Function),
    ("function_signature_item", Quirk(signature)),
    ("closure_expression", Lambda),
    ("struct_item union_item", Class(UnitKind::Struct)),
    ("enum_item", Class(UnitKind::Enum)),
    ("trait_item", Class(UnitKind::Interface)),
    ("impl_item", Quirk(implementation)),
    ("mod_item", Quirk(module)),
    ("parameter", Parameter(Shape("pattern", "type", NONE))),
    ("variadic_parameter", Rest(Shape("pattern", NONE, NONE))),
    ("let_declaration", Declare(Shape("pattern", "type", "value"))),
    ("let_condition", Declare(Shape("pattern", NONE, NONE))),
    ("const_item static_item field_declaration enum_variant", Declare(Shape("name", "type", NONE))),
    ("for_expression match_arm", Quirk(pattern_scope)),
    ("const_parameter", Labels("name", TokenClass::Type)),
    ("call_expression", Call("function", NONE)),
    ("struct_expression", New("name")),
    ("type_cast_expression", Cast("type")),
    ("field_expression", Access("value", "field")),
    ("scoped_identifier scoped_type_identifier", Path("path", "name")),
    ("index_expression", Index),
    ("parenthesized_expression await_expression try_expression unary_expression", Inner(FIRST)),
    ("bracketed_type qualified_type bounded_type", Inner(FIRST)),
    ("reference_expression", Inner("value")),
    ("reference_type pointer_type", Inner("type")),
    ("dynamic_type abstract_type", Inner("trait")),
    ("generic_type generic_type_with_turbofish", Generic("type")),
    ("generic_function", Generic("function")),
    ("attribute_item inner_attribute_item visibility_modifier token_tree_pattern", Quiet),
    ("macro_definition", Quirk(macros::definition)),
    ("macro_invocation", Quirk(macros::invocation)),
    ("token_tree token_repetition", Quirk(macros::tokens)),
    ("use_declaration", Quirk(import)),
    ("extern_crate_declaration", Quirk(extern_crate)),
];

/// Its name is its author's choice, so a masker must see it.
fn lifetime<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    match node.part(FIRST).filter(|name| !matches!(name.text(), "static" | "_")) {
        Some(name) => reader.label(name, TokenClass::Variable),
        None => reader.leaf(node, TokenClass::Keyword),
    }
}

/// `Type::new(...)` and its kin.
fn made_by<'a>(reader: &Reader<'a>, callee: Node<'a>) -> Option<Type<'a>> {
    let path = callee.part("path")?;
    let name = callee.part("name")?.text();
    let makes = matches!(name, "new" | "default" | "from")
        || ["new_", "with_", "from_"].iter().any(|start| name.starts_with(start));
    let class = path.last_name()?.text();
    (makes && is_capitalised(class) && !RUST.pointers.contains(&class)).then(|| reader.stated_type(path))
}

fn signature<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(name) = node.part("name").filter(|_| reader.scopes.kind() != ScopeKind::Class) else {
        return reader.function(node);
    };
    reader.label(name, TokenClass::Function);
    let arity = node.part("parameters").map(Node::arity);
    reader.found.outline.declarations.push(Declaration {
        name: name.text().into(),
        owner: String::new(),
        at: name.start(),
        arity,
    });
}

/// An `impl` is no unit, but it makes its trait a base of its type.
fn implementation<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let mut scope = reader.definition(node, Some(UnitKind::Class), TokenClass::Type);
    let target = node.part("type");
    scope.owner = target.and_then(Node::last_name).or(target).map_or("", Node::text);
    scope.qualifier = scope.owner.into();
    // What is implemented for a pointer passes the call on to whatever it points to.
    scope.foreign_this = RUST.pointers.contains(&scope.owner) || target.is_some_and(|it| it.kind() == "reference_type");
    refine(reader, node, &mut scope);
    if let Some(base) = node.part("trait").filter(|base| !base.text_before().ends_with('!')) {
        reader.base(base, &mut scope);
    }
    reader.define(scope);
}

fn module<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.namespace(node);
    if let (Some(name), None) = (node.part("name"), node.part("body")) {
        reader.found.own_import(&format!("self::{}", name.text()), node.start()).alias = name.text().into();
    }
}

fn pattern_scope<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.block(node);
    let Some(pattern) = node.part("pattern") else { return };
    let from = node.part("body").map_or(pattern.start(), Node::start);
    reader.declare_pattern(pattern, Type::Unknown, from);
}

/// One import for each module that the tree of paths takes names from.
fn import<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.quiet(node);
    let first = reader.found.outline.imports.len();
    let mut pending: Vec<_> = node.part("argument").map(|tree| (tree, Vec::new())).into_iter().collect();
    while let Some((tree, mut path)) = pending.pop() {
        let named = if tree.kind() == "use_wildcard" { tree.part(FIRST) } else { tree.part("path") };
        let named = if tree.kind() == "scoped_identifier" { Some(tree) } else { named.or(Some(tree)) };
        path.extend(named.and_then(Node::chain).into_iter().flatten().map(Node::text));
        if let Some(list) = tree.part("list").or((tree.kind() == "use_list").then_some(tree)) {
            let mut branches: Vec<_> =
                list.parts().filter(|_| path.len() < 2 * REACH).map(|branch| (branch, path.clone())).collect();
            branches.reverse();
            pending.append(&mut branches);
            continue;
        }
        path.pop_if(|last| *last == "self" && tree.kind() != "use_wildcard");
        let Some(name) = (if tree.kind() == "use_wildcard" { Some("*") } else { path.pop() }) else { continue };
        let local = tree.part("alias").map_or(name, Node::text);
        let own = matches!(*path.first().unwrap_or(&name), "crate" | "self" | "super");
        let module = path.join("::");
        match reader.found.outline.imports[first..].last_mut() {
            _ if module.is_empty() => {
                let import = reader.found.import(name, node.start());
                import.own = own;
                import.alias = local.into();
            }
            Some(import) if import.module == module => import.bindings.push(binding(name, local)),
            _ => {
                let import = reader.found.import(&module, node.start());
                import.own = own;
                import.bindings.push(binding(name, local));
            }
        }
    }
}

fn extern_crate<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.quiet(node);
    if let Some(name) = node.part("name") {
        reader.found.import(name.text(), node.start()).alias = node.part("alias").unwrap_or(name).text().into();
    }
}
