//! PHP. Variables and functions do not share names, so whatever follows a `$` is labelled before anything is read.

mod names;
#[cfg(test)]
mod tests;

use inquest_outline::{Definition, END, FIRST, LAST, Language, NONE, Node, REACH, Reader, Role, Role::*, Shape, Type};
use inquest_plugin::parsing::{CallKind, UnitFlags, UnitKind};
use inquest_plugin::text::{Span, TokenClass};
use inquest_scripting::{bare_variable, name_callback, variable};

inquest_outline::parser!(PHP, |_| tree_sitter_php::LANGUAGE_PHP.into());

static PHP: Language = Language {
    roles: &[ROLES],
    separator: "::",
    heritage: &["base_clause", "class_interface_clause"],
    keyword_calls: &["isset", "empty", "die", "exit"],
    member_references: false,
    refine,
    ..Language::DEFAULT
};

const ROLES: &[(&str, Role)] = &[
    ("program ERROR", Quirk(label_variables)),
    ("name", Name),
    ("comment text", Comment),
    ("string", Text),
    ("encapsed_string shell_command_expression heredoc_body nowdoc_body", Quirk(string)),
    ("heredoc_start heredoc_end", Quirk(bare_variable)),
    ("integer float", Number),
    ("boolean null php_tag cast_type bottom_type var_modifier operation", Keyword),
    ("primitive_type", Primitive),
    ("relative_scope", This),
    ("function_definition method_declaration property_hook", Function),
    ("anonymous_function arrow_function", Lambda),
    ("class_declaration anonymous_class", Class(UnitKind::Class)),
    ("interface_declaration trait_declaration", Class(UnitKind::Interface)),
    ("enum_declaration", Class(UnitKind::Enum)),
    ("formal_parameters", Quirk(parameters)),
    ("simple_parameter property_promotion_parameter", Parameter(Shape("name", "type", "default_value"))),
    ("variadic_parameter", Rest(Shape("name", NONE, NONE))),
    ("assignment_expression", Quirk(|reader, node| declare(reader, node, node.part("left"), None))),
    ("catch_clause enum_case", Quirk(|reader, node| declare(reader, node, node.part("name"), Some(node)))),
    ("property_element const_element", Quirk(|reader, node| declare(reader, node, node.part(FIRST), node.parent()))),
    // It has no object; naming a place for one keeps a variable from hiding the function.
    ("function_call_expression", Call("function", "object")),
    ("member_call_expression nullsafe_member_call_expression", Call("name", "object")),
    ("scoped_call_expression", Call("name", "scope")),
    ("arguments", Quirk(define)),
    ("object_creation_expression", New(FIRST)),
    ("member_access_expression nullsafe_member_access_expression", Access("object", "name")),
    ("class_constant_access_expression", Path(FIRST, LAST)),
    ("subscript_expression", Index),
    ("variable_name by_ref parenthesized_expression optional_type type_list", Inner(FIRST)),
    ("qualified_name relative_name", Inner(LAST)),
    ("named_type namespace_name", Annotation),
    ("argument", Labels("name", TokenClass::Parameter)),
    ("attribute", Labels(FIRST, TokenClass::Type)),
    ("named_label_statement goto_statement", Labels(FIRST, TokenClass::Variable)),
    ("namespace_use_clause", Quirk(names::import)),
    ("include_expression include_once_expression require_expression require_once_expression", Quirk(names::include)),
    (END, Quirk(names::finish)),
];

const ROUTES: &[&str] = &["get", "post", "put", "patch", "delete", "any"];

fn label_variables<'a>(reader: &mut Reader<'a>, root: Node<'a>) {
    if root.parent().is_some() {
        return;
    }
    root.visit(|node| {
        let Some(name) = node.part(FIRST) else { return true };
        let Some(parent) = node.parent() else { return true };
        if node.kind() == "variable_name" {
            let class = match parent.kind() {
                _ if name.text() == "this" => TokenClass::Keyword,
                "property_element" | "scoped_property_access_expression" => TokenClass::Field,
                kind if kind.ends_with("_parameter") => TokenClass::Parameter,
                _ => TokenClass::Variable,
            };
            reader.label(name, class);
            if matches!(parent.role(), Call(..))
                && matches!(node.field(), "function" | "name")
                && !name.text().is_empty()
            {
                reader.found.call(name.text(), name.start(), CallKind::Indirect);
            }
        } else if matches!(node.role(), New(_) | Annotation) && matches!(name.text(), "self" | "static" | "parent") {
            reader.label(name, TokenClass::Keyword);
        } else if node.kind() == "scoped_call_expression" && name.text() == "parent" {
            let Some(method) = node.part("name").and_then(Node::last_name) else { return true };
            reader.label(method, TokenClass::Call);
            reader.found.call(method.text(), method.start(), CallKind::Member).qualifier = "super".into();
        }
        true
    });
}

fn refine<'a>(reader: &mut Reader<'a>, node: Node<'a>, definition: &mut Definition<'a>) {
    definition.returns = match definition.returns {
        Type::Named("self" | "static") => Type::This,
        ty => names::unaliased(reader, ty),
    };
    match node.kind() {
        "anonymous_function" | "arrow_function" => closure(reader, node, definition),
        "property_hook" => {
            let holder = node.parent().and_then(Node::parent);
            let property = holder.and_then(|it| it.child("property_element").unwrap_or(it).part("name")?.last_name());
            if let Some(verb) = node.child("name") {
                reader.label(verb, TokenClass::Keyword);
            }
            name_callback(definition, node.child("name").map_or("", Node::text), property.map_or("", Node::text));
        }
        "anonymous_class" => {
            name_callback(definition, "new", &definition.bases.first().map_or("class".into(), String::clone));
        }
        "method_declaration" => {
            let is_private = node.child("visibility_modifier").is_some_and(|it| it.text() == "private");
            // A trait's private methods are those of every class that uses it.
            let in_trait = node.parent().is_some_and(|body| body.within("trait_declaration").is_some());
            definition.flags.set(UnitFlags::FILE_LOCAL, is_private && !in_trait);
            let context = reader.scopes.context();
            let in_suite = context.owner.ends_with("Test") || context.base.ends_with("TestCase");
            let is_tagged = node.previous().is_some_and(|it| it.kind() == "comment" && it.text().contains("@test"));
            let is_test = in_suite && (definition.name.starts_with("test") || is_tagged) || has_attribute(node, "Test");
            definition.flags.set(UnitFlags::TEST, is_test);
            definition.flags.set(UnitFlags::ENTRY_POINT, has_attribute(node, "Route"));
        }
        _ => {}
    }
    if !definition.is_function() {
        let uses = node.part("body").into_iter().flat_map(Node::parts).filter(|it| it.kind() == "use_declaration");
        for base in uses.flat_map(Node::parts) {
            reader.base(base, definition);
        }
    }
}

fn has_attribute(node: Node, name: &str) -> bool {
    let mut attributes = node.part("attributes").into_iter().flat_map(Node::parts).flat_map(Node::parts);
    attributes.any(|attribute| attribute.part(FIRST).and_then(Node::last_name).is_some_and(|it| it.text() == name))
}

/// A closure is a unit when it is assigned to a variable, or when no other unit holds it.
fn closure<'a>(reader: &mut Reader<'a>, node: Node<'a>, definition: &mut Definition<'a>) {
    let Some(holder) = node.parent() else { return };
    let in_unit = reader.scopes.context().in_unit;
    if let Some(name) = holder.part("left").filter(|_| holder.kind() == "assignment_expression")
        && let Some(name) = name.last_name()
    {
        definition.name = name.text().into();
        definition.span.start = holder.start();
        definition.flags.set(UnitFlags::FILE_LOCAL, in_unit);
        return;
    }
    if in_unit && !reader.scopes.context().test || node.kind() == "arrow_function" {
        return;
    }
    let call = holder.within("arguments").and_then(Node::parent);
    let callee = call.and_then(names::called).map_or("closure", Node::text);
    let first = call.and_then(|_| holder.parent()?.part(FIRST)).unwrap_or(holder).part(FIRST);
    let title = first.filter(|it| it.kind().ends_with("string")).map_or("", Node::unquoted);
    let is_test = matches!(callee, "it" | "test" | "describe") && !title.is_empty();
    if in_unit && !is_test {
        return;
    }
    name_callback(definition, callee, title);
    definition.flags.set(UnitFlags::TEST, is_test);
    definition.flags.set(UnitFlags::ENTRY_POINT, ROUTES.contains(&callee) && title.starts_with('/'));
}

/// Binds again, now with types, which the `$` before each name hides from the tables.
fn parameters<'a>(reader: &mut Reader<'a>, list: Node<'a>) {
    reader.imply("this", Type::This);
    for parameter in list.parts().filter(|parameter| matches!(parameter.role(), Parameter(_))) {
        let Some(name) = parameter.part("name").and_then(Node::last_name) else { continue };
        let ty = names::unaliased(reader, reader.type_in(parameter.part("type")));
        reader.bind(name, ty, TokenClass::Parameter, 0);
        if parameter.kind() == "property_promotion_parameter" {
            reader.declare_field(name, ty, parameter.end());
        }
    }
}

/// `typed` is the node that may state the type.
fn declare<'a>(reader: &mut Reader<'a>, node: Node<'a>, target: Option<Node<'a>>, typed: Option<Node<'a>>) {
    let Some((target, name)) = target.zip(target.and_then(Node::last_name)) else { return };
    let stated = reader.type_in(typed.and_then(|typed| typed.children().take(REACH).find(|it| it.field() == "type")));
    let value = node.part("right").filter(|value| !value.text().starts_with("new $"));
    let ty = stated.or_else(|| value.map_or(Type::Unknown, |value| reader.value_type(value)));
    let ty = names::unaliased(reader, ty);
    let end = node.part("body").map_or(node.end(), |_| name.end());
    match target.part("object") {
        Some(object) if object.text() == "$this" && !reader.is_labelled(name) => reader.declare_field(name, ty, end),
        Some(_) => {}
        None => reader.declare(name, ty, end),
    }
}

/// `define('LIMIT', 4)`
fn define<'a>(reader: &mut Reader<'a>, list: Node<'a>) {
    let is_definition = list.previous().is_some_and(|it| it.field() == "function" && it.text() == "define");
    let name = list.part(FIRST).and_then(|argument| argument.part(FIRST)).filter(|it| it.kind().ends_with("string"));
    if let (Some(name), Some(value)) = (name.filter(|_| is_definition), list.part(LAST))
        && let Some(content) = name.child("string_content")
    {
        variable(reader, content.text(), Span { start: content.start(), end: value.end() }, Type::Unknown);
    }
}

fn string<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    // The break and the indent after a heredoc's marker must survive masking.
    let start = node.end() - node.text().trim_start().len() as u32;
    let code = node.parts().filter(|it| !matches!(it.kind(), "string_content" | "escape_sequence" | "nowdoc_string"));
    let with_braces = code.map(|code| {
        let braces = u32::from(code.text_before().ends_with('{') && code.text_after().starts_with('}'));
        Span { start: code.start() - braces, end: code.end() + braces }
    });
    reader.string_around(Span { start, end: node.end() }, with_braces);
}
