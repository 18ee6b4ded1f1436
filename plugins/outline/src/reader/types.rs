//! The types of expressions, as far as one file shows them.

use super::Reader;
use crate::language::{FIRST, LAST, Role};
use crate::tree::Node;
use crate::types::{REACH, Type};

impl<'a> Reader<'a> {
    /// The type that a type expression names.
    pub fn stated_type(&self, mut node: Node<'a>) -> Type<'a> {
        let mut pointer = None;
        for _ in 0..REACH {
            let inner = match *node.role() {
                Role::Generic(base) => {
                    let name = node.part(base).and_then(Node::last_name).map(Node::text);
                    match name.filter(|name| self.language.pointers.contains(name)) {
                        Some(name) => {
                            pointer.get_or_insert(name);
                            node.part(LAST).and_then(|arguments| arguments.part(FIRST))
                        }
                        None => node.part(base),
                    }
                }
                Role::Inner(part) | Role::Access(_, part) | Role::Path(_, part) => node.part(part),
                Role::Annotation => node.part(FIRST),
                Role::Dotted => node.names().last(),
                _ if !node.is_name() || node.text().is_empty() => None,
                _ if matches!(node.text(), "var" | "auto" | "_") => None,
                _ if node.text() == "Self" => return Type::This,
                _ => return pointer.map_or(Type::Named(node.text()), |pointer| Type::Pointer(pointer, node.text())),
            };
            let Some(inner) = inner else { break };
            node = inner;
        }
        pointer.map_or(Type::Unknown, Type::Named)
    }

    /// The same for a type expression that may be absent.
    pub fn type_in(&self, node: Option<Node<'a>>) -> Type<'a> {
        node.map_or(Type::Unknown, |node| self.stated_type(node))
    }

    /// The type of an expression's value.
    pub fn value_type(&self, node: Node<'a>) -> Type<'a> {
        let node = node.peeled();
        match *node.role() {
            Role::New(part) | Role::Cast(part) => self.type_in(node.part(part)),
            Role::This => Type::This,
            Role::Literal(name) => Type::Named(name),
            Role::Text if !self.language.string_type.is_empty() => Type::Named(self.language.string_type),
            Role::Name => self.local(node).map_or(Type::Unknown, |local| local.ty),
            Role::Call(callee, receiver) => {
                let Some(callee) = node.part(callee) else { return Type::Unknown };
                let plain = matches!(callee.role(), Role::Name) && node.part(receiver).is_none();
                let fallback = if plain { Type::ResultOf(callee.text()) } else { Type::Unknown };
                (self.language.made_by)(self, callee).unwrap_or(fallback)
            }
            _ => Type::Unknown,
        }
    }
}
