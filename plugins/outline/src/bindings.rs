//! Declarations of parameters, locals, fields and globals.

use crate::language::{Role, Shape};
use crate::reader::Reader;
use crate::scopes::{Local, ScopeKind};
use crate::tree::Node;
use crate::types::{Type, is_capitalised};
use inquest_plugin::parsing::{Arity, Variable};
use inquest_plugin::text::{Span, TokenClass};

/// Fields of a pattern that hold no new names.
const NOT_DECLARED: &[&str] = &["type", "key", "right", "condition", "decorator"];

impl<'a> Reader<'a> {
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

    pub fn bind(&mut self, name: Node<'a>, ty: Type<'a>, class: TokenClass, from: u32) {
        let class = self.scopes.bind(Local { name: name.text(), ty, class, from });
        self.label(name, class);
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
            let ty = if is_rest(parameter) { Type::Unknown } else { self.type_in(parameter.part(shape.1)) };
            for pattern in parameter.part(shape.0).into_iter().chain(parameter.fields(shape.0).skip(1)) {
                self.each_name(pattern, ty, bind);
            }
        }
    }

    /// Labels a parameter that belongs to no function, as in a function's type.
    pub fn label_parameter(&mut self, node: Node<'a>, shape: Shape) {
        for name in node.fields(shape.0) {
            self.label(name, TokenClass::Parameter);
        }
    }
}

fn is_rest(parameter: Node) -> bool {
    match *parameter.role() {
        Role::Parameter(shape) => parameter.part(shape.0).is_some_and(|name| matches!(name.role(), Role::Rest(_))),
        role => matches!(role, Role::Rest(_)),
    }
}

/// How many arguments one parameter takes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Takes {
    One,
    AtMostOne,
    Any,
}

impl Takes {
    pub fn new(is_variadic: bool, has_default: bool) -> Self {
        match (is_variadic, has_default) {
            (true, _) => Takes::Any,
            (false, true) => Takes::AtMostOne,
            (false, false) => Takes::One,
        }
    }
}

pub(crate) fn arity_of(parameters: impl IntoIterator<Item = Takes>) -> Arity {
    parameters.into_iter().fold(Arity { least: 0, most: Some(0) }, |arity, takes| Arity {
        least: arity.least.saturating_add(u16::from(takes == Takes::One)),
        most: arity.most.filter(|_| takes != Takes::Any).map(|most| most.saturating_add(1)),
    })
}

pub(crate) fn arity(list: Node) -> Arity {
    let mut least = u16::from(list.is_name());
    let mut most = u16::from(list.is_name());
    let mut unbounded = false;
    for parameter in list.parts() {
        let (count, required) = match *parameter.role() {
            _ if is_rest(parameter) => {
                unbounded = true;
                continue;
            }
            Role::Parameter(Shape(name, _, value)) => {
                (parameter.fields(name).count().max(1) as u16, parameter.part(value).is_none())
            }
            Role::Optional(_) => (1, false),
            Role::Name => (1, true),
            _ => continue,
        };
        most = most.saturating_add(count);
        least = least.saturating_add(if required { count } else { 0 });
    }
    Arity { least, most: (!unbounded).then_some(most) }
}
