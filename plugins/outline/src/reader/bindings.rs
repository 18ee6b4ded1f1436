//! Declarations of parameters, locals, fields and globals.

use super::Reader;
use crate::language::{Role, Shape};
use crate::names::is_capitalised;
use crate::scopes::{Local, ScopeKind};
use crate::tree::Node;
use crate::types::Type;
use inquest_plugin::parsing::Variable;
use inquest_plugin::text::{Span, TokenClass};

/// Fields of a pattern that hold no new names.
const NOT_DECLARED: &[&str] = &["type", "key", "right", "condition", "decorator"];

impl<'a> Reader<'a> {
    /// Declares the names in a node of that shape.
    pub fn declaration(&mut self, node: Node<'a>, Shape(names, ty, value): Shape) {
        let value = node.part(value);
        let ty = self.type_in(node.part(ty)).or_else(|| value.map_or(Type::Unknown, |value| self.value_type(value)));
        // A loop's variable is in force before the loop ends.
        let end = node.part("body").filter(|_| self.scopes.in_code()).map_or(node.end(), Node::start);
        let Some(first) = node.part(names) else { return };
        let others = node.fields(names).skip(1);
        for pattern in std::iter::once(first).chain(others) {
            self.declare_pattern(pattern, ty, end);
        }
    }

    /// Declares the names in a pattern whose declaration stops at `end`.
    pub fn declare_pattern(&mut self, pattern: Node<'a>, ty: Type<'a>, end: u32) {
        self.each_name(pattern, ty, |reader, name, ty| reader.declare(name, ty, end));
    }

    /// Only a pattern that is one name has the type of the whole.
    fn each_name(&mut self, pattern: Node<'a>, ty: Type<'a>, mut act: impl FnMut(&mut Self, Node<'a>, Type<'a>)) {
        if pattern.is_name() {
            if !(self.language.constant_patterns && pattern.field() != "name" && is_capitalised(pattern.text())) {
                act(self, pattern, ty);
            }
            return;
        }
        pattern.visit(|node| {
            if node.index != pattern.index && NOT_DECLARED.contains(&node.field()) {
                return false;
            }
            if matches!(node.role(), Role::Name) && !(self.language.constant_patterns && is_capitalised(node.text())) {
                act(self, node, Type::Unknown);
            }
            !matches!(node.role(), Role::Access(..) | Role::Path(..) | Role::Index | Role::Call(..) | Role::Lambda)
        });
    }

    /// Declares a local, a field or a global, as the scope has it. Its declaration stops at `end`.
    pub fn declare(&mut self, name: Node<'a>, ty: Type<'a>, end: u32) {
        if matches!(name.text(), "" | "_") {
            return;
        }
        match self.scopes.kind() {
            ScopeKind::Function | ScopeKind::Block => self.bind(name, ty, TokenClass::Variable, end),
            ScopeKind::Class => self.declare_field(name, ty, end),
            ScopeKind::Namespace => {
                self.label(name, TokenClass::Variable);
                if ty != Type::Unknown {
                    self.receivers.note_global(name.text(), ty);
                }
                self.variable(name, ty, end);
            }
        }
    }

    /// Declares a field of the current class, unless it has been already.
    pub fn declare_field(&mut self, name: Node<'a>, ty: Type<'a>, end: u32) {
        self.label(name, TokenClass::Field);
        let owner = &self.scopes.context().owner;
        if self.receivers.note_field(owner, name.text(), ty) || !self.scopes.in_code() {
            self.variable(name, ty, end);
        }
    }

    fn variable(&mut self, name: Node, ty: Type, end: u32) {
        let end = end - u32::from(self.between(name.end(), end).ends_with(';'));
        let span = Span { start: name.start(), end: end.max(name.end()) };
        self.found.outline.variables.push(Variable { name: name.text().into(), type_name: ty.name().into(), span });
    }

    /// Makes a name local from that offset on, whatever the scope.
    pub fn bind(&mut self, name: Node<'a>, ty: Type<'a>, class: TokenClass, from: u32) {
        let class = self.scopes.bind(Local { name: name.text(), ty, class, from });
        self.label(name, class);
    }

    /// The local that a name stands for.
    pub fn local(&self, name: Node) -> Option<Local<'a>> {
        self.scopes.local_at(name.text(), name.start())
    }

    /// Notes that assigning to the name in this scope declares nothing.
    pub fn share(&mut self, name: Node<'a>) {
        self.scopes.share(name.text());
    }

    /// Whether the node is a name that `share` was given.
    pub fn is_shared(&self, name: Node) -> bool {
        name.is_name() && self.scopes.is_shared(name.text(), name.start())
    }

    /// Notes the type of a global, for the calls that are made on it.
    pub fn note_global(&mut self, name: &'a str, ty: Type<'a>) {
        self.receivers.note_global(name, ty);
    }

    /// Binds a name that the language supplies, such as a setter's `value`, and that maskers must leave alone.
    pub fn imply(&mut self, name: &'a str, ty: Type<'a>) {
        self.scopes.bind(Local { name, ty, class: TokenClass::Keyword, from: 0 });
    }

    /// Binds the parameters in a list, or a single one written without parentheses.
    pub fn bind_parameters(&mut self, list: Node<'a>) {
        let bind = |reader: &mut Self, name, ty| reader.bind(name, ty, TokenClass::Parameter, 0);
        if list.is_name() {
            return bind(self, list, Type::Unknown);
        }
        for parameter in list.parts() {
            let (Role::Parameter(shape) | Role::Optional(shape) | Role::Rest(shape)) = *parameter.role() else {
                self.each_name(parameter, Type::Unknown, bind);
                continue;
            };
            let ty = if parameter.is_rest() { Type::Unknown } else { self.type_in(parameter.part(shape.1)) };
            for pattern in parameter.part(shape.0).into_iter().chain(parameter.fields(shape.0).skip(1)) {
                self.each_name(pattern, ty, bind);
            }
        }
    }

    /// Labels a parameter that belongs to no function, as in a function's type.
    pub(super) fn label_parameter(&mut self, node: Node<'a>, shape: Shape) {
        for name in node.fields(shape.0) {
            self.label(name, TokenClass::Parameter);
        }
    }
}
