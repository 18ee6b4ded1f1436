//! What the roles say about a node: its name, its chain of names and its parameters.

use super::Node;
use crate::language::{FIRST, Role, Shape};
use crate::types::REACH;
use inquest_plugin::parsing::Arity;

impl<'a> Node<'a> {
    /// Without parentheses, type arguments and the like.
    pub fn peeled(mut self) -> Self {
        for _ in 0..REACH {
            let part = match *self.role() {
                Role::Inner(part) | Role::Generic(part) => part,
                Role::Annotation => FIRST,
                Role::Dotted => return self.names().last().unwrap_or(self),
                _ => break,
            };
            let Some(inner) = self.part(part) else { break };
            self = inner;
        }
        self
    }

    /// Whether it is one identifier, of a variable, a member or a type.
    pub fn is_name(self) -> bool {
        matches!(self.role(), Role::Name | Role::Member | Role::TypeName | Role::Primitive)
    }

    /// The children that are names.
    pub fn names(self) -> impl Iterator<Item = Self> {
        self.children().filter(|child| child.is_name())
    }

    /// The `c` of `a.b.c` or `a::b::c<T>`.
    pub fn last_name(mut self) -> Option<Self> {
        for _ in 0..REACH {
            self = self.peeled();
            let (Role::Access(_, last) | Role::Path(_, last)) = *self.role() else { break };
            self = self.part(last)?;
        }
        Some(self).filter(|name| name.is_name() && name.start() < name.end())
    }

    /// The names of `a.b.c`, if it is nothing but names.
    pub fn chain(self) -> Option<Vec<Self>> {
        let mut names = Vec::new();
        self.extend_chain(&mut names, REACH)?;
        Some(names)
    }

    fn extend_chain(self, names: &mut Vec<Self>, reach: usize) -> Option<()> {
        if matches!(self.role(), Role::Dotted) {
            names.extend(self.names());
            return Some(());
        }
        let node = self.peeled();
        if let Role::Access(first, last) | Role::Path(first, last) = *node.role() {
            let reach = reach.checked_sub(1)?;
            // `::name` has no scope.
            if let Some(first) = node.part(first) {
                first.extend_chain(names, reach)?;
            }
            return node.part(last)?.extend_chain(names, reach);
        }
        if !node.is_name() && !node.is_super() && !node.is_this() {
            return None;
        }
        names.push(node);
        Some(())
    }

    /// Some grammars have no kind of node for it but the keyword.
    pub(crate) fn is_this(self) -> bool {
        matches!(self.role(), Role::This) || matches!(self.role(), Role::Keyword) && self.kind() == "this"
    }

    /// `super`, or a call to it that gives the object.
    pub(crate) fn is_super(self) -> bool {
        match *self.role() {
            Role::Call(callee, _) => self.part(callee).is_some_and(|callee| callee.text() == "super"),
            Role::Keyword => matches!(self.kind(), "super" | "base"),
            role => matches!(role, Role::Super),
        }
    }

    /// The text of a string literal, roughly: escapes stay as they are.
    pub fn unquoted(self) -> &'a str {
        self.text().trim_matches(['"', '\'', '`'])
    }

    /// How many arguments this list of parameters takes.
    pub fn arity(self) -> Arity {
        let mut least = u16::from(self.is_name());
        let mut most = u16::from(self.is_name());
        let mut unbounded = false;
        for parameter in self.parts() {
            let (count, required) = match *parameter.role() {
                _ if parameter.is_rest() => {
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

    /// Whether this parameter takes any number of arguments.
    pub(crate) fn is_rest(self) -> bool {
        match *self.role() {
            Role::Parameter(shape) => self.part(shape.0).is_some_and(|name| matches!(name.role(), Role::Rest(_))),
            role => matches!(role, Role::Rest(_)),
        }
    }
}
