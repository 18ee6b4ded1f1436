//! Functions, classes and namespaces, before they become units.

use crate::scopes::ScopeKind;
use crate::types::Type;
use inquest_plugin::parsing::{Arity, Unit, UnitFlags, UnitKind};
use inquest_plugin::text::Span;
use std::borrow::Cow;

/// A function, class or namespace, before it is known what encloses it.
pub struct Definition<'a> {
    /// Without a name it is a scope, but no unit.
    pub name: Cow<'a, str>,
    /// `None` for a namespace.
    pub kind: Option<UnitKind>,
    /// The scopes that it names itself, as in `A::B::name`.
    pub qualifier: Cow<'a, str>,
    /// The class that it names itself, or that a scope without a name adds methods to.
    pub owner: &'a str,
    pub flags: UnitFlags,
    pub span: Span,
    pub body: u32,
    pub docstring: Option<Span>,
    pub arity: Option<Arity>,
    pub returns: Type<'a>,
    pub bases: Vec<String>,
    /// A function that only wraps a module, so that what is inside is at the top level.
    pub wrapper: bool,
    /// Its name is part of the qualified names of what is inside.
    pub qualifies: bool,
    /// Inside it, `this` is of no class that the code shows.
    pub foreign_this: bool,
    /// Those that are not in the tree.
    pub parameters: Vec<(&'a str, Type<'a>)>,
}

impl<'a> Definition<'a> {
    /// `body` is where its signature ends.
    pub fn new(name: impl Into<Cow<'a, str>>, kind: Option<UnitKind>, span: Span, body: u32) -> Self {
        Definition {
            name: name.into(),
            kind,
            qualifier: Cow::Borrowed(""),
            owner: "",
            flags: UnitFlags::empty(),
            span,
            body,
            docstring: None,
            arity: None,
            returns: Type::Unknown,
            bases: Vec::new(),
            wrapper: false,
            qualifies: true,
            foreign_this: false,
            parameters: Vec::new(),
        }
    }

    /// Methods and macros count too.
    pub fn is_function(&self) -> bool {
        self.scope_kind() == ScopeKind::Function
    }

    /// Where its scope starts. A class's head belongs to the declaration around it, as in `struct {...} x`.
    pub fn opens(&self) -> u32 {
        if self.is_function() { self.span.start } else { self.body }
    }

    pub(crate) fn scope_kind(&self) -> ScopeKind {
        match self.kind {
            None => ScopeKind::Namespace,
            Some(UnitKind::Function | UnitKind::Method | UnitKind::Macro) => ScopeKind::Function,
            Some(_) => ScopeKind::Class,
        }
    }
}

/// Puts units in source order. In broken code one may run past the end of the unit that it starts in; it is cut there.
pub fn nest(units: &mut [Unit]) {
    units.sort_by_key(|unit| (unit.span.start, std::cmp::Reverse(unit.span.end)));
    let mut ends: Vec<u32> = Vec::new();
    for unit in units {
        while ends.pop_if(|end| *end <= unit.span.start).is_some() {}
        unit.span.end = ends.last().map_or(unit.span.end, |&end| end.min(unit.span.end));
        unit.body = unit.body.min(unit.span.end).max(unit.span.start);
        ends.push(unit.span.end);
    }
}
