//! The types of calls' receivers. They are settled at the end, because a field may be declared after its use.

use crate::names::NameMap;
use crate::types::{REACH, Type};
use inquest_plugin::parsing::Outline;
use std::iter::successors;
use std::rc::Rc;

#[derive(Default)]
struct Class<'a> {
    fields: NameMap<&'a str, Type<'a>>,
    base: Rc<str>,
    outer: Rc<str>,
}

/// What a receiver starts with.
pub(crate) enum Root<'a> {
    Typed(Type<'a>),
    /// A field or a global.
    NotLocal(&'a str),
    Super,
}

/// The receiver `root.field.field` of a call.
pub(crate) struct Receiver<'a> {
    pub call: usize,
    pub root: Root<'a>,
    pub fields: Vec<&'a str>,
    pub owner: Rc<str>,
    /// The call is to a smart pointer itself, not to what it points to.
    pub on_pointer: bool,
}

/// The file's classes and globals, and the calls that wait for them.
#[derive(Default)]
pub(crate) struct Receivers<'a> {
    classes: NameMap<Rc<str>, Class<'a>>,
    globals: NameMap<&'a str, Type<'a>>,
    pub pending: Vec<Receiver<'a>>,
    /// A call's position, and the node of the call that is its receiver.
    pub chained: Vec<(usize, u32)>,
    /// The node and position of each call, in the order of the nodes.
    pub positions: Vec<(u32, u32)>,
}

impl<'a> Receivers<'a> {
    pub fn note_class(&mut self, name: &Rc<str>, base: &Rc<str>, outer: &Rc<str>) {
        let class = self.classes.entry(name.clone()).or_default();
        class.base = base.clone();
        class.outer = outer.clone();
    }

    /// Returns whether the field is new.
    pub fn note_field(&mut self, owner: &Rc<str>, name: &'a str, ty: Type<'a>) -> bool {
        let fields = &mut self.classes.entry(owner.clone()).or_default().fields;
        let known = fields.get(name).copied();
        fields.insert(name, known.unwrap_or_default().or_else(|| ty));
        known.is_none()
    }

    pub fn note_global(&mut self, name: &'a str, ty: Type<'a>) {
        self.globals.insert(name, ty);
    }

    /// A class, and those that `link` leads to from it.
    fn lineage(&self, name: &str, link: for<'c> fn(&'c Class<'a>) -> &'c str) -> impl Iterator<Item = &Class<'a>> {
        let find = |name: &str| self.classes.get(name).filter(|_| !name.is_empty());
        successors(find(name), move |class| find(link(class))).take(REACH)
    }

    fn field(&self, class: &str, name: &str) -> Option<Type<'a>> {
        self.lineage(class, |class| &class.base).find_map(|class| class.fields.get(name).copied())
    }

    fn type_of<'s>(
        &'s self,
        receiver: &'s Receiver<'a>,
        implicit_this: bool,
        returns: &NameMap<&str, &'s str>,
    ) -> Option<&'s str> {
        let name_of = |ty| match ty {
            Type::This => &*receiver.owner,
            Type::ResultOf(function) => returns.get(function).copied().unwrap_or(""),
            ty => Type::name(ty),
        };
        let mut ty = match receiver.root {
            Root::Typed(ty) => ty,
            Root::Super => Type::Named(&self.classes.get(&receiver.owner)?.base),
            Root::NotLocal(name) => {
                let mut outer = self.lineage(&receiver.owner, |class| &class.outer);
                let field =
                    || self.field(&receiver.owner, name).or_else(|| outer.find_map(|c| c.fields.get(name).copied()));
                implicit_this.then(field).flatten().or_else(|| self.globals.get(name).copied())?
            }
        };
        for field in &receiver.fields {
            ty = self.field(name_of(ty), field)?;
        }
        match ty {
            Type::Pointer(pointer, _) if receiver.on_pointer => Some(pointer),
            ty => Some(name_of(ty)),
        }
    }

    /// Gives each call the type of its receiver, and the call that its receiver is.
    pub fn resolve(&self, outline: &mut Outline, implicit_this: bool) {
        let mut returns = NameMap::default();
        for unit in outline.units.iter().filter(|_| !self.pending.is_empty()) {
            // Functions of one name that disagree show nothing.
            let known = returns.entry(unit.name.as_str()).or_insert(unit.returns.as_str());
            if *known != unit.returns {
                *known = "";
            }
        }
        for receiver in &self.pending {
            let name = self.type_of(receiver, implicit_this, &returns);
            outline.calls[receiver.call].receiver_type = name.unwrap_or("").into();
        }
        for &(call, node) in &self.chained {
            let found = self.positions.binary_search_by_key(&node, |&(node, _)| node);
            outline.calls[call].receiver_call = found.ok().map(|at| self.positions[at].1);
        }
    }
}
