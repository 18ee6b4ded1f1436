//! The definitions that enclose the reader's position, and the local names that they hold.

use crate::tree::Node;
use crate::types::Type;
use inquest_plugin::text::TokenClass;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::rc::Rc;

pub(crate) type NameMap<K, V> = HashMap<K, V, BuildHasherDefault<NameHasher>>;

/// The standard hasher costs more than the look-up on keys as short as names.
#[derive(Default)]
pub(crate) struct NameHasher(u32);

impl Hasher for NameHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0 =
            bytes.iter().fold(self.0, |hash, &byte| (hash.rotate_left(5) ^ u32::from(byte)).wrapping_mul(0x9E37_79B1));
    }

    fn finish(&self) -> u64 {
        u64::from(self.0) << 32 | u64::from(self.0 ^ self.0 >> 16)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ScopeKind {
    Namespace,
    Class,
    Function,
    Block,
}

/// What a scope hands down to those inside it.
#[derive(Clone, Default)]
pub(crate) struct Context {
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

#[derive(Clone, Copy)]
pub(crate) struct Local<'a> {
    pub name: &'a str,
    pub ty: Type<'a>,
    pub class: TokenClass,
    /// Where it comes into force: in `let x = x.next()` the second `x` is an older one.
    pub from: u32,
}

pub(crate) struct Scopes<'a> {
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

    pub fn new() -> Self {
        let file = Scope { kind: ScopeKind::Namespace, end: u32::MAX, locals: 0, context: Context::default() };
        Scopes {
            innermost: file,
            outer: Vec::new(),
            locals: Vec::new(),
            latest: NameMap::default(),
            shared: NameMap::default(),
        }
    }

    pub fn kind(&self) -> ScopeKind {
        self.innermost.kind
    }

    pub fn in_code(&self) -> bool {
        matches!(self.kind(), ScopeKind::Function | ScopeKind::Block)
    }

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
    pub fn bind(&mut self, mut local: Local<'a>) -> TokenClass {
        let hidden = self.latest.insert(local.name, self.locals.len());
        if let Some(position) = hidden.filter(|&position| position >= self.innermost.locals) {
            local.class = self.locals[position].0.class;
        }
        self.locals.push((local, hidden));
        local.class
    }

    /// Notes that assigning to the name in this scope declares nothing.
    pub fn share(&mut self, name: Node<'a>) {
        self.shared.insert(name.text(), self.innermost.end);
    }

    pub fn is_shared(&self, name: Node) -> bool {
        name.is_name() && self.in_code() && self.shared.get(name.text()).is_some_and(|&end| name.start() < end)
    }

    pub fn local(&self, name: Node) -> Option<Local<'a>> {
        self.local_at(name.text(), name.start())
    }

    pub fn local_at(&self, name: &str, offset: u32) -> Option<Local<'a>> {
        let positions = std::iter::successors(self.latest.get(name).copied(), |&at| self.locals[at].1);
        positions.take(Self::SHADOWS).map(|at| self.locals[at].0).find(|local| local.from <= offset)
    }
}
