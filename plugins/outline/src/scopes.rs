//! The definitions that enclose the reader's position, and the local names that they hold.

use crate::names::NameMap;
use crate::types::Type;
use inquest_plugin::text::TokenClass;
use std::rc::Rc;

/// What opened a scope.
#[derive(Clone, Copy, PartialEq)]
pub enum ScopeKind {
    Namespace,
    Class,
    Function,
    Block,
}

/// What a scope hands down to those inside it.
#[derive(Clone, Default)]
pub struct Context {
    /// The qualified name of the nearest named scope.
    pub prefix: Rc<str>,
    /// The class that `this` is of, and its first base.
    pub owner: Rc<str>,
    pub base: Rc<str>,
    /// `this` is something other than an object of that class.
    pub foreign_this: bool,
    /// Inside a function that is a unit, and whose callbacks are therefore not.
    pub in_unit: bool,
    pub test: bool,
    pub file_local: bool,
}

struct Scope {
    kind: ScopeKind,
    end: u32,
    /// How many locals there were when it opened.
    locals: usize,
    context: Context,
}

/// A parameter or a local variable.
#[derive(Clone, Copy)]
pub struct Local<'a> {
    pub name: &'a str,
    pub ty: Type<'a>,
    pub class: TokenClass,
    /// Where it comes into force: in `let x = x.next()` the second `x` is an older one.
    pub from: u32,
}

/// The scopes that are open at the reader's position.
pub struct Scopes<'a> {
    innermost: Scope,
    outer: Vec<Scope>,
    /// Each with the position of the one that it hides.
    locals: Vec<(Local<'a>, Option<usize>)>,
    latest: NameMap<&'a str, usize>,
    /// Globals that a function has asked to assign to, and where that function ends.
    shared: NameMap<&'a str, u32>,
}

impl<'a> Scopes<'a> {
    /// How many declarations of one name a look-up passes over before giving up.
    const SHADOWS: usize = 16;

    pub(crate) fn new() -> Self {
        let file = Scope { kind: ScopeKind::Namespace, end: u32::MAX, locals: 0, context: Context::default() };
        Scopes {
            innermost: file,
            outer: Vec::new(),
            locals: Vec::new(),
            latest: NameMap::default(),
            shared: NameMap::default(),
        }
    }

    /// That of the innermost scope.
    pub fn kind(&self) -> ScopeKind {
        self.innermost.kind
    }

    /// Whether the position is among statements, and not among the members of a class or a file.
    pub fn in_code(&self) -> bool {
        matches!(self.kind(), ScopeKind::Function | ScopeKind::Block)
    }

    /// That of the innermost scope.
    pub fn context(&self) -> &Context {
        &self.innermost.context
    }

    /// Opens a scope, which cannot outlast the one around it.
    pub fn open(&mut self, kind: ScopeKind, end: u32) -> &mut Context {
        let end = end.min(self.innermost.end);
        let scope = Scope { kind, end, locals: self.locals.len(), context: self.context().clone() };
        self.outer.push(std::mem::replace(&mut self.innermost, scope));
        &mut self.innermost.context
    }

    /// Closes the scopes that end by this offset.
    pub fn reach(&mut self, offset: u32) {
        while self.innermost.end <= offset {
            let Some(outer) = self.outer.pop() else { return };
            for (local, hidden) in self.locals.drain(self.innermost.locals..).rev() {
                match hidden {
                    Some(position) => self.latest.insert(local.name, position),
                    None => self.latest.remove(local.name),
                };
            }
            self.innermost = outer;
        }
    }

    /// Returns the name's class: a parameter that is assigned to stays a parameter.
    pub(crate) fn bind(&mut self, mut local: Local<'a>) -> TokenClass {
        let hidden = self.latest.insert(local.name, self.locals.len());
        if let Some(position) = hidden.filter(|&position| position >= self.innermost.locals) {
            local.class = self.locals[position].0.class;
        }
        self.locals.push((local, hidden));
        local.class
    }

    /// Notes that assigning to the name in this scope declares nothing.
    pub(crate) fn share(&mut self, name: &'a str) {
        self.shared.insert(name, self.innermost.end);
    }

    pub(crate) fn is_shared(&self, name: &str, offset: u32) -> bool {
        self.in_code() && self.shared.get(name).is_some_and(|&end| offset < end)
    }

    pub(crate) fn local_at(&self, name: &str, offset: u32) -> Option<Local<'a>> {
        let positions = std::iter::successors(self.latest.get(name).copied(), |&at| self.locals[at].1);
        positions.take(Self::SHADOWS).map(|at| self.locals[at].0).find(|local| local.from <= offset)
    }
}
