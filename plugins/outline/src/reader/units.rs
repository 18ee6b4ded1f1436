//! Functions, classes and namespaces.

use super::Reader;
use crate::definition::Definition;
use crate::language::Role;
use crate::names::NameMap;
use crate::scopes::{Local, ScopeKind};
use crate::tree::Node;
use crate::types::Type;
use inquest_plugin::parsing::{Unit, UnitFlags, UnitKind};
use inquest_plugin::text::{Span, TokenClass};
use std::borrow::Cow;
use std::rc::Rc;

/// A qualified name this long is not extended for the definitions inside, or deep nesting would cost its square.
const LONGEST_PREFIX: usize = 400;

impl<'a> Reader<'a> {
    /// What every definition has: a name, if any, and a body.
    pub fn definition(&mut self, node: Node<'a>, kind: Option<UnitKind>, class: TokenClass) -> Definition<'a> {
        let name = node.part("name");
        if let Some(name) = name {
            self.label(name, class);
        }
        let body = node.part("body").map_or(node.end(), Node::start);
        Definition::new(name.map_or("", Node::unquoted), kind, node.span(), body)
    }

    /// A function or method whose name and body the caller has found.
    pub fn routine(&self, name: impl Into<Cow<'a, str>>, node: Node, body: Option<Node>) -> Definition<'a> {
        let kind = if self.scopes.kind() == ScopeKind::Class { UnitKind::Method } else { UnitKind::Function };
        let mut function = Definition::new(name, Some(kind), node.span(), body.map_or(node.end(), Node::start));
        function.flags.set(UnitFlags::BODILESS, body.is_none());
        function
    }

    /// Opens a scope whose functions are methods of a class that is defined elsewhere.
    pub fn extension(&mut self, owner: &'a str, span: Span, bases: Vec<String>) {
        let scope = Definition::new("", Some(UnitKind::Class), span, span.start);
        self.define(Definition { qualifier: owner.into(), owner, bases, ..scope });
    }

    /// Reads a function from its fields `name`, `parameters` and `body`.
    pub fn function(&mut self, node: Node<'a>) {
        let member = self.scopes.kind() == ScopeKind::Class && !matches!(node.role(), Role::Lambda);
        let kind = if member { UnitKind::Method } else { UnitKind::Function };
        let mut function = self.definition(node, Some(kind), TokenClass::Function);
        let parameters = node.part("parameters").or_else(|| node.part("parameter"));
        function.arity = parameters.map(Node::arity);
        function.returns = self.type_in(node.part(self.language.returns));
        function.flags.set(UnitFlags::BODILESS, node.part("body").is_none());
        (self.language.refine)(self, node, &mut function);
        self.define(function);
        if let Some(parameters) = parameters {
            self.bind_parameters(parameters);
        }
    }

    pub(super) fn class(&mut self, node: Node<'a>, kind: UnitKind) {
        let mut class = self.definition(node, Some(kind), TokenClass::Type);
        let heritage = self.language.heritage;
        for list in node.children().filter(|child| heritage.contains(&child.kind())) {
            list.visit(|base| {
                self.base(base, &mut class);
                heritage.contains(&base.kind())
            });
        }
        (self.language.refine)(self, node, &mut class);
        self.define(class);
    }

    /// Adds a base to a class, if the node names one.
    pub fn base(&mut self, base: Node<'a>, class: &mut Definition<'a>) {
        let Some(name) = base.last_name() else { return };
        self.label(name, TokenClass::Type);
        let names: Vec<_> = base.chain().unwrap_or_else(|| vec![name]).into_iter().map(Node::text).collect();
        class.bases.push(names.join(self.language.separator));
    }

    /// Reads a namespace from its fields `name` and `body`.
    pub fn namespace(&mut self, node: Node<'a>) {
        let mut namespace = self.definition(node, None, TokenClass::Type);
        (self.language.refine)(self, node, &mut namespace);
        self.define(namespace);
    }

    /// Gives classes the bases that were added to them from outside.
    pub(super) fn extend_classes(&mut self) {
        let mut added: NameMap<&str, Vec<String>> = NameMap::default();
        for (class, base) in self.extensions.drain(..) {
            added.entry(class).or_default().push(base);
        }
        for unit in self
            .found
            .outline
            .units
            .iter_mut()
            .filter(|unit| matches!(unit.kind, UnitKind::Struct | UnitKind::Enum | UnitKind::Class))
        {
            unit.bases.extend(added.remove(unit.name.as_str()).unwrap_or_default());
            unit.bases.dedup();
        }
    }

    /// Records the unit, if it is one, and opens its scope.
    pub fn define(&mut self, definition: Definition<'a>) {
        let outer = self.scopes.context().clone();
        let scope = definition.scope_kind();
        let name = &*definition.name;
        let separator = self.language.separator;
        let in_class = self.scopes.kind() == ScopeKind::Class;
        let mut flags = definition.flags;
        flags.set(UnitFlags::TEST, flags.contains(UnitFlags::TEST) || outer.test);
        flags.set(UnitFlags::FILE_LOCAL, flags.contains(UnitFlags::FILE_LOCAL) || outer.file_local);
        let mut qualified = outer.prefix.to_string();
        for part in [&*definition.qualifier, name].into_iter().filter(|part| !part.is_empty()) {
            qualified.extend([if qualified.is_empty() { "" } else { separator }, part]);
        }

        let inner = self.scopes.open(scope, definition.span.end);
        if definition.qualifies && qualified.len() != outer.prefix.len() && qualified.len() < LONGEST_PREFIX {
            inner.prefix = qualified.as_str().into();
        }
        inner.test = flags.contains(UnitFlags::TEST);
        inner.file_local |= scope == ScopeKind::Namespace && flags.contains(UnitFlags::FILE_LOCAL);
        inner.in_unit |= scope == ScopeKind::Function && !name.is_empty() && !definition.wrapper;
        if scope == ScopeKind::Class || !definition.owner.is_empty() || definition.foreign_this {
            inner.foreign_this = definition.foreign_this;
        }
        if scope == ScopeKind::Class && !name.is_empty() {
            inner.owner = name.into();
            inner.base = definition.bases.first().and_then(|base| base.rsplit(separator).next()).unwrap_or("").into();
            self.receivers.note_class(&inner.owner, &inner.base, &outer.owner);
        } else if !definition.owner.is_empty() {
            inner.owner = definition.owner.into();
            inner.base = Rc::default();
        }

        for &(name, ty) in &definition.parameters {
            self.scopes.bind(Local { name, ty, class: TokenClass::Parameter, from: 0 });
        }

        let Some(kind) = definition.kind.filter(|_| !name.is_empty()) else {
            self.extensions.extend(definition.bases.into_iter().map(|base| (definition.owner, base)));
            return;
        };
        let owner = match definition.owner {
            "" if kind == UnitKind::Method || in_class && scope == ScopeKind::Class => &outer.owner,
            owner => owner,
        };
        let returns = if definition.returns == Type::This { owner } else { definition.returns.name() };
        self.found.outline.units.push(Unit {
            name: name.into(),
            qualified,
            owner: owner.into(),
            kind,
            flags,
            span: definition.span,
            body: definition.body,
            comment: definition.docstring,
            arity: definition.arity,
            returns: returns.into(),
            bases: definition.bases,
        });
    }
}
