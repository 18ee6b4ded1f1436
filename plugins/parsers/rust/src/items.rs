//! What attributes and receivers say about an item.

use inquest_outline::{Definition, FIRST, Node, Reader, Role::Comment};
use inquest_plugin::parsing::{UnitFlags, UnitKind};
use std::iter::successors;

/// Attributes are an item's siblings.
pub(crate) fn refine<'a>(reader: &mut Reader<'a>, node: Node<'a>, definition: &mut Definition<'a>) {
    let before = successors(node.previous(), |node| node.previous()).filter(|node| !matches!(node.role(), Comment));
    for item in before.take_while(|node| node.kind() == "attribute_item") {
        definition.span.start = item.start();
        let Some(attribute) = item.part(FIRST) else { continue };
        let arguments = attribute.part("arguments").map_or("", Node::text);
        definition.flags |= match attribute.part(FIRST).and_then(Node::last_name).map_or("", Node::text) {
            "test" | "bench" => UnitFlags::TEST,
            "cfg" if arguments == "(test)" || arguments.starts_with("(all(test,") => UnitFlags::TEST,
            "no_mangle" | "export_name" => UnitFlags::ENTRY_POINT,
            "unsafe" if arguments == "(no_mangle)" => UnitFlags::ENTRY_POINT,
            _ => UnitFlags::empty(),
        };
    }
    if definition.kind == Some(UnitKind::Function) && definition.name == "main" {
        definition.flags |= UnitFlags::ENTRY_POINT;
    }
    if node.kind() == "function_item" && reader.scopes.in_code() {
        definition.flags |= UnitFlags::FILE_LOCAL;
    }
    // `self: Pin<&mut Self>` is a receiver too.
    let first = node.part("parameters").and_then(|list| list.part(FIRST)?.part("pattern"));
    if let Some(arity) = definition.arity.as_mut().filter(|_| first.is_some_and(|first| first.kind() == "self")) {
        arity.least = arity.least.saturating_sub(1);
        arity.most = arity.most.map(|most| most.saturating_sub(1));
    }
}
