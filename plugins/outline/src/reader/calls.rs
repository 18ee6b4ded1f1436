//! Calls and references.

use super::Reader;
use crate::language::{NONE, Part, Role};
use crate::names::is_capitalised;
use crate::receivers::{Receiver, Root};
use crate::tree::Node;
use crate::types::Type;
use inquest_plugin::parsing::{Call, CallKind};
use inquest_plugin::text::TokenClass;

impl<'a> Reader<'a> {
    /// Reads a call whose callee and receiver are in those parts.
    pub fn call(&mut self, node: Node<'a>, callee: Part, receiver: Part) {
        let Some(callee) = node.part(callee).map(Node::peeled) else { return };
        let position = self.found.outline.calls.len();
        self.callee(node, callee, receiver);
        self.count_arguments(position, node, node.part("arguments"));
    }

    /// Records that `node` calls `callee` with so many arguments.
    pub fn invoke(&mut self, node: Node<'a>, callee: Node<'a>, arguments: Option<usize>) {
        self.counted(node, arguments, |reader| reader.callee(node, callee.peeled(), NONE));
    }

    /// Completes the call that `record` finds in `node`, if it finds one.
    pub fn counted(&mut self, node: Node, arguments: Option<usize>, record: impl FnOnce(&mut Self)) {
        let position = self.found.outline.calls.len();
        record(self);
        self.count_arguments(position, node, None);
        if let Some(call) = self.found.outline.calls.get_mut(position) {
            call.arguments = arguments.and_then(|count| count.try_into().ok());
        }
    }

    fn callee(&mut self, node: Node<'a>, callee: Node<'a>, receiver: Part) {
        if callee.is_this() || callee.is_super() && !matches!(callee.role(), Role::Call(..)) {
            let context = self.scopes.context();
            let class = if callee.is_super() { &context.base } else { &context.owner };
            if !class.is_empty() {
                self.found.call(class, callee.start(), CallKind::Construct);
            }
        } else if let Some(name) = callee.last_name().filter(|&name| !self.is_labelled(name)) {
            if self.language.keyword_calls.contains(&callee.text()) {
                return self.label(name, TokenClass::Keyword);
            }
            match (*callee.role(), node.part(receiver)) {
                (Role::Access(object, _), _) => self.member(name, callee.part(object), CallKind::Member),
                (Role::Path(..), _) => self.scoped(name, callee, CallKind::Scoped),
                (_, Some(receiver)) => self.member(name, Some(receiver), CallKind::Member),
                _ if receiver.is_empty() => self.plain_call(name),
                // Where a call has a place for a receiver, methods and variables do not share names.
                _ => self.function_call(name),
            }
            self.label(name, TokenClass::Call);
        }
    }

    /// Records a call to a bare name, which is indirect if a local has that name.
    pub fn plain_call(&mut self, name: Node<'a>) {
        let Some(local) = self.local(name) else { return self.function_call(name) };
        self.label(name, local.class);
        self.found.call(name.text(), name.start(), CallKind::Indirect);
    }

    /// Records a call to a bare name that no local can hide.
    pub fn function_call(&mut self, name: Node<'a>) {
        self.label(name, TokenClass::Call);
        self.found.call(name.text(), name.start(), CallKind::Plain);
    }

    pub(super) fn construction(&mut self, node: Node<'a>, part: Part) {
        if let Some(class) = node.part(part) {
            self.construct(class, node, node.part("arguments"));
        }
    }

    /// Records that `node` makes an object of the type `class`.
    pub fn construct(&mut self, class: Node<'a>, node: Node<'a>, arguments: Option<Node<'a>>) {
        let Some(name) = class.last_name().filter(|name| !matches!(name.role(), Role::Primitive)) else { return };
        let position = self.found.outline.calls.len();
        self.label(name, TokenClass::Type);
        self.scoped(name, class, CallKind::Construct);
        if name.text() == "Self" {
            self.found.outline.calls[position].name = self.scopes.context().owner.to_string();
        }
        self.count_arguments(position, node, arguments);
    }

    /// Completes the call at `position`, if one was recorded there.
    fn count_arguments(&mut self, position: usize, node: Node, list: Option<Node>) {
        let Some(call) = self.found.outline.calls.get_mut(position) else { return };
        self.receivers.positions.push((node.index, position as u32));
        let Some(list) = list else { return };
        // A template or a generator may stand in place of the list.
        call.arguments = if matches!(list.role(), Role::Text) || list.part("body").is_some() {
            Some(1)
        } else if list.parts().any(|argument| matches!(argument.role(), Role::Spread)) {
            None
        } else {
            u16::try_from(list.parts().count()).ok()
        };
    }

    pub(super) fn access(&mut self, node: Node<'a>, object: Part, member: Part) {
        let name = node.part(member).map(Node::peeled);
        let Some(name) = name.filter(|&name| name.is_name() && !self.is_labelled(name)) else { return };
        self.label(name, TokenClass::Field);
        if self.language.uniform_access && !is_capitalised(name.text()) && !self.is_quiet(node) {
            return self.counted(node, None, |reader| reader.member(name, node.part(object), CallKind::Member));
        }
        let leads_on = node.parent().is_some_and(|parent| matches!(parent.role(), Role::Access(..)));
        if !self.language.member_references || self.is_quiet(node) || leads_on && !is_capitalised(name.text()) {
            return;
        }
        let Some(&root) = node.chain().as_ref().and_then(|chain| chain.first()) else { return };
        if !name.text().is_empty() && self.local(root).is_none_or(|local| local.ty == Type::This) {
            self.member(name, node.part(object), CallKind::Reference);
        }
    }

    pub(super) fn path(&mut self, node: Node<'a>) {
        let Some(name) = node.last_name().filter(|&name| !self.is_labelled(name)) else { return };
        if matches!(name.role(), Role::Name) && !self.is_quiet(node) {
            self.scoped(name, node, CallKind::Reference);
            self.label(name, TokenClass::Variable);
        } else {
            for scope in node.chain().into_iter().flatten() {
                self.label(scope, TokenClass::Type);
            }
        }
    }

    /// Records `name`, which is the end of `path`.
    fn scoped(&mut self, name: Node<'a>, path: Node<'a>, kind: CallKind) {
        let mut scopes = path.chain().unwrap_or_default();
        scopes.pop();
        let is_rooted = self.language.arrows && kind == CallKind::Scoped && path.text().starts_with("::");
        self.qualified(name, &scopes, kind).qualifier.insert_str(0, if is_rooted { "::" } else { "" });
    }

    /// Records `name` as reached through those scopes, and returns the call.
    pub fn qualified(&mut self, name: Node<'a>, scopes: &[Node<'a>], kind: CallKind) -> &mut Call {
        for &scope in scopes {
            if self.local(scope).is_none() || self.language.separator != "." {
                self.label(scope, TokenClass::Type);
            }
        }
        let owner = &*self.scopes.context().owner;
        let names: Vec<_> =
            scopes.iter().map(|scope| if scope.text() == "Self" { owner } else { scope.text() }).collect();
        let call = self.found.call(name.text(), name.start(), kind);
        call.qualifier = names.join(self.language.separator);
        call
    }

    /// Records a call or a reference to a member of the receiver.
    pub fn member(&mut self, name: Node<'a>, receiver: Option<Node<'a>>, kind: CallKind) {
        let position = self.found.outline.calls.len();
        self.found.call(name.text(), name.start(), kind);
        let Some(receiver) = receiver.map(Node::peeled) else { return };
        let (root, fields) = if let Some([first, rest @ ..]) = receiver.chain().as_deref() {
            if matches!(first.role(), Role::This) && self.scopes.context().foreign_this {
                return;
            }
            let root = match self.local(*first) {
                _ if first.is_super() => Root::Super,
                _ if first.is_this() => Root::Typed(Type::This),
                Some(local) => Root::Typed(local.ty),
                None => Root::NotLocal(first.text()),
            };
            let qualifier = &mut self.found.outline.calls[position].qualifier;
            qualifier.push_str(match root {
                Root::Super => "super",
                Root::Typed(Type::This) => "this",
                _ => first.text(),
            });
            qualifier.extend(rest.iter().flat_map(|field| [".", field.text()]));
            (root, rest.iter().map(|field| field.text()).collect())
        } else {
            if matches!(receiver.role(), Role::Call(..) | Role::New(_)) {
                self.receivers.chained.push((position, receiver.index));
            }
            (Root::Typed(self.value_type(receiver)), Vec::new())
        };
        if !matches!(root, Root::Typed(Type::Unknown)) {
            let on_pointer = self.language.arrows && name.text_before().ends_with('.');
            let owner = self.scopes.context().owner.clone();
            self.receivers.pending.push(Receiver { call: position, root, fields, owner, on_pointer });
        }
    }
}
