//! Calls, and references to functions.

use crate::types::is_type;
use inquest_outline::{FIRST, Node, Reader};
use inquest_plugin::parsing::CallKind;
use inquest_plugin::text::TokenClass;

fn arguments(node: Node) -> Option<usize> {
    let listed = || node.child("value_arguments").into_iter().flat_map(Node::parts);
    let is_spread = listed().any(|argument| argument.child("spread_expression").is_some());
    (!is_spread).then(|| listed().count() + node.child("annotated_lambda").iter().count())
}

pub(crate) fn call<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(callee) = node.part(FIRST) else { return };
    // To the grammar, a lambda after the parentheses is passed to what the call returns.
    if callee.kind() == "call_expression" && node.child("value_arguments").is_none() {
        let count = arguments(callee).map(|count| count + 1);
        if let Some(callee) = callee.part(FIRST) {
            reader.invoke(node, callee, count);
        }
        return;
    }
    reader.invoke(node, callee, arguments(node));
}

pub(crate) fn delegation<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(class) = node.children().next() else { return };
    if node.within("delegation_specifier").is_some() {
        reader.construct(class, node, node.child("value_arguments"));
    } else if !is_type(&class) {
        reader.invoke(node, class, arguments(node));
    }
}

pub(crate) fn infix<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if let Some(name) = node.parts().nth(1).filter(|name| name.is_name()) {
        reader.label(name, TokenClass::Call);
        reader.counted(node, Some(1), |reader| reader.member(name, node.part(FIRST), CallKind::Member));
    }
}

pub(crate) fn reference<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if let Some(name) = node.names().last().filter(|name| name.previous().is_some() && name.text() != "class") {
        reader.label(name, TokenClass::Call);
        reader.member(name, name.previous(), CallKind::Reference);
    }
}

pub(crate) fn argument<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if let Some(label) = node.part(FIRST).filter(|_| node.parts().nth(1).is_some()) {
        reader.label(label, TokenClass::Parameter);
    }
}
