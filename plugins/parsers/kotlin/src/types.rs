//! Types as they are written. The grammar gives them no field, so they are found by kind and position.

use inquest_outline::{Node, Reader};

pub(crate) fn is_type(node: &Node) -> bool {
    node.kind().ends_with("_type")
}

/// The type that an extension's name follows.
pub(crate) fn extended<'a>(reader: &Reader<'a>, name: Node<'a>) -> &'a str {
    match name.previous().filter(is_type) {
        Some(ty) if ty.peeled().kind() == "function_type" => "Function",
        ty => reader.type_in(ty).name(),
    }
}
