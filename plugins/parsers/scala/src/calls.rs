//! Calls, with or without a dot.

use inquest_outline::{FIRST, Node, Reader};
use inquest_plugin::parsing::CallKind;
use inquest_plugin::text::TokenClass;

/// Methods too, but nearly always the built-in ones.
const OPERATORS: &[&str] = &[
    "+", "-", "*", "/", "%", "==", "!=", "<", ">", "<=", ">=", "&&", "||", "&", "|", "^", "<<", ">>", ">>>", "+=", "-=",
];

pub(crate) fn call<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(callee) = node.part("function").map(Node::peeled) else { return };
    let Some(list) = node.part("arguments") else { return };
    let count = match list.kind() {
        "arguments" => list.child("vararg").is_none().then(|| list.parts().count()),
        _ => Some(1),
    };
    for named in list.parts().filter(|it| list.kind() == "arguments" && it.kind() == "assignment_expression") {
        for label in named.fields("left") {
            reader.label(label, TokenClass::Parameter);
        }
    }
    let operator = callee.part("field").filter(|name| name.kind() == "operator_identifier");
    if callee.text() == "this" {
        let class = reader.scopes.context().owner.clone();
        reader.counted(node, count, |reader| {
            reader.found.call(&class, callee.start(), CallKind::Construct);
        });
    } else if let Some(name) = operator {
        reader.counted(node, count, |reader| reader.member(name, callee.part("value"), CallKind::Member));
    } else {
        reader.invoke(node, callee, count);
    }
}

pub(crate) fn infix<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(name) = node.parts().nth(1).filter(|name| !OPERATORS.contains(&name.text())) else { return };
    let right = node.part("right");
    let count = right.map_or(0, |right| if right.kind() == "tuple_expression" { right.parts().count() } else { 1 });
    // An operator that ends in a colon is a method of what is on its right.
    let receiver = if name.text().ends_with(':') { right } else { node.part(FIRST) };
    reader.label(name, TokenClass::Call);
    reader.counted(node, Some(count), |reader| reader.member(name, receiver, CallKind::Member));
}
