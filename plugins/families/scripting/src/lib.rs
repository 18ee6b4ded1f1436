//! Quirks that the tables of Bash, Lua, PHP, Ruby and Zig have in common.

mod rescue;

pub use rescue::rescue;

use inquest_outline::{Definition, NameMap, Node, Reader, Type, binding};
use inquest_plugin::parsing::{CallKind, UnitFlags, Variable};
use inquest_plugin::text::{Span, TokenClass};

/// How many of the latest imports are searched for an alias, which keeps the work for each declaration constant.
pub const RECENT_IMPORTS: usize = 64;
/// In characters. A name that is made up from a string ends there.
const LONGEST_TITLE: usize = 80;

/// Classifies a leaf without the sigils and quotes around its name, and returns that name and where it starts.
pub fn bare_token<'a>(reader: &mut Reader<'a>, node: Node<'a>, class: TokenClass) -> (&'a str, u32) {
    let rest = node.text().trim_start_matches(|c: char| !c.is_alphanumeric() && c != '_');
    let name = rest.trim_end_matches(['"', '\'', '`', '\n']);
    let start = node.end() - rest.len() as u32;
    reader.found.token(Span { start, end: start + name.len() as u32 }, class);
    (name, start)
}

/// The quirk of a leaf that is a name between sigils or quotes, such as the marker of a here-document.
pub fn bare_variable<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    bare_token(reader, node, TokenClass::Variable);
}

/// Records a variable, whatever the scope.
pub fn variable(reader: &mut Reader, name: &str, span: Span, ty: Type) {
    reader.found.outline.variables.push(Variable { name: name.into(), type_name: ty.name().into(), span });
}

/// Names a callback after the call that takes it and that call's first string: `it keeps a value`.
pub fn name_callback(definition: &mut Definition, callee: &str, title: &str) {
    let title: String = title.chars().take(LONGEST_TITLE).collect();
    definition.name = [callee].into_iter().chain(title.split_whitespace()).collect::<Vec<_>>().join(" ").into();
    definition.flags |= UnitFlags::ANONYMOUS;
}

/// Notes that `local` is short for `module.name`, if `module` is what this file calls an import.
pub fn shorthand(reader: &mut Reader, local: &str, value: Node) {
    let Some(&[module, name]) = value.chain().as_deref() else { return };
    let mut recent = reader.found.outline.imports.iter_mut().rev().take(RECENT_IMPORTS);
    if let Some(import) = recent.find(|import| import.alias == module.text()) {
        import.bindings.push(binding(name.text(), local));
    }
}

/// Corrects the numbers of arguments. `count` takes a node to the name that it calls and how many it passes.
pub fn recount<'a>(
    reader: &mut Reader<'a>,
    root: Node<'a>,
    count: impl Fn(Node<'a>) -> Option<(Node<'a>, Option<usize>)>,
) {
    let mut counts = NameMap::default();
    root.visit(|node| {
        if let Some((name, count)) = count(node) {
            counts.insert(name.start(), count);
        }
        true
    });
    for call in reader.found.outline.calls.iter_mut().filter(|call| call.kind != CallKind::Reference) {
        if let Some(count) = counts.get(&call.at) {
            call.arguments = count.and_then(|count| u16::try_from(count).ok());
        }
    }
}
