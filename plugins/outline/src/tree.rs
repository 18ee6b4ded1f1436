//! A syntax tree as an array in source order, without punctuation. Tree-sitter's own nodes find a parent or a sibling
//! by descending from the root; these do it in one step.

mod meaning;

use crate::language::{END, FIRST, LAST, Language, NONE, Part, Role, SHARED_TYPE};
use crate::spans::slice;
use inquest_plugin::text::Span;
use std::iter::successors;
use tree_sitter::{Language as Grammar, Parser, TreeCursor};

const ABSENT: u32 = u32::MAX;
/// In bytes.
const SMALL_ERROR: u32 = 200;

struct Entry {
    span: Span,
    kind: u16,
    field: u16,
    parent: u32,
    previous: u32,
    /// The index after its last descendant.
    after: u32,
}

#[derive(Clone, Copy)]
struct Kind<'a> {
    name: &'a str,
    named: bool,
    /// `None` for punctuation.
    role: Option<&'static Role>,
}

/// The syntax tree of one file.
pub struct Tree<'a> {
    text: &'a str,
    entries: Vec<Entry>,
    /// By id, and filled as they are met. After the grammar's own come errors, then [`END`].
    kinds: Vec<Option<Kind<'a>>>,
    fields: Vec<&'a str>,
    /// What the grammar did not understand.
    pub problems: Vec<Span>,
}

impl<'a> Tree<'a> {
    /// Parses `bytes`, which stand for `text`; `original` takes a range of the one to a span of the other.
    pub fn parse(
        language: &Language,
        grammar: &'a Grammar,
        text: &'a str,
        bytes: &[u8],
        original: impl Fn(u32, u32) -> Span,
    ) -> Result<Self, String> {
        Self::parse_pieces(language, grammar, text, bytes, &[bytes.len()], original)
    }

    /// As `parse`, but starts afresh at each of `ends`, so that a fault in one piece spoils no other. Each has a root.
    pub fn parse_pieces(
        language: &Language,
        grammar: &'a Grammar,
        text: &'a str,
        bytes: &[u8],
        ends: &[usize],
        original: impl Fn(u32, u32) -> Span,
    ) -> Result<Self, String> {
        let mut parser = Parser::new();
        parser.set_language(grammar).map_err(|error| error.to_string())?;
        let mut tree = Tree {
            text,
            entries: Vec::new(),
            kinds: vec![None; grammar.node_kind_count() + 1],
            fields: vec![""; grammar.field_count() + 1],
            problems: Vec::new(),
        };
        let mut from = 0;
        for &to in ends {
            let parsed = parser.parse(&bytes[from as usize..to], None).ok_or("tree-sitter gave no tree")?;
            tree.entries.reserve(parsed.root_node().descendant_count() + 1);
            tree.copy(language, grammar, parsed.walk(), |start, end| original(from + start, from + end));
            // Freeing takes another walk, and the instance is about to be thrown away.
            if cfg!(target_arch = "wasm32") && to == bytes.len() {
                std::mem::forget(parsed);
            }
            from = to as u32;
        }
        tree.mark_end(language);
        Ok(tree)
    }

    fn copy(
        &mut self,
        language: &Language,
        grammar: &'a Grammar,
        mut cursor: TreeCursor,
        original: impl Fn(u32, u32) -> Span,
    ) {
        let mut parent = ABSENT;
        let mut previous = ABSENT;
        let errors = self.kinds.len() - 1;
        loop {
            let node = cursor.node();
            let id = node.kind_id();
            let slot = usize::from(id).min(errors);
            let kind = *self.kinds[slot].get_or_insert_with(|| Kind::resolve(language, grammar, id));
            let start = node.start_byte() as u32;
            let end = node.end_byte() as u32;
            // An error may hold whole functions that were understood; then only the loose tokens between them are not.
            let in_error = self.entries.get(parent as usize).is_some_and(|parent| usize::from(parent.kind) == errors);
            let is_loose =
                (slot == errors || in_error) && node.child_count() == 0 && !matches!(kind.role, Some(Role::Comment));
            if is_loose || slot == errors && end - start < SMALL_ERROR || start == end && node.is_missing() {
                self.problems.push(original(start, end));
            }
            if kind.role.is_some() || parent == ABSENT {
                let field = cursor.field_id().map_or(0, u16::from);
                if let Some(name @ &mut "") = self.fields.get_mut(usize::from(field)).filter(|_| field != 0) {
                    *name = grammar.field_name_for_id(field).unwrap_or("");
                }
                let index = self.entries.len() as u32;
                let span = original(start, end);
                self.entries.push(Entry { span, kind: slot as u16, field, parent, previous, after: index + 1 });
                if (kind.named || slot == errors) && cursor.goto_first_child() {
                    parent = index;
                    previous = ABSENT;
                    continue;
                }
                previous = index;
            }
            while !cursor.goto_next_sibling() {
                let after = self.entries.len() as u32;
                let Some(entry) = self.entries.get_mut(parent as usize) else { return };
                cursor.goto_parent();
                entry.after = after;
                previous = parent;
                parent = entry.parent;
            }
        }
    }

    fn mark_end(&mut self, language: &Language) {
        let Some((_, role)) = language.roles.iter().copied().flatten().find(|(kinds, _)| *kinds == END) else { return };
        let end = self.text.len() as u32;
        let kind = self.kinds.len() as u16;
        let after = self.entries.len() as u32 + 1;
        self.kinds.push(Some(Kind { name: END, named: false, role: Some(role) }));
        self.entries.push(Entry { span: Span { start: end, end }, kind, field: 0, parent: ABSENT, previous: 0, after });
    }

    pub(crate) fn root(&'a self) -> Node<'a> {
        Node { tree: self, index: 0 }
    }

    pub(crate) fn node(&'a self, index: u32) -> Option<Node<'a>> {
        ((index as usize) < self.entries.len()).then_some(Node { tree: self, index })
    }

    pub(crate) fn size(&self) -> usize {
        self.entries.len()
    }
}

impl<'a> Kind<'a> {
    fn resolve(language: &Language, grammar: &'a Grammar, id: u16) -> Self {
        let name = grammar.node_kind_for_id(id).unwrap_or("");
        let named = grammar.node_kind_is_named(id);
        let role = if named {
            let listed = |kinds: &str| kinds.as_bytes().split(|&byte| byte == b' ').any(|kind| kind == name.as_bytes());
            let row = language.roles.iter().copied().flatten().find(|(kinds, _)| listed(kinds));
            Some(row.map_or(&Role::Plain, |(_, role)| role))
        } else {
            name.bytes().any(|byte| byte.is_ascii_alphabetic()).then_some(&Role::Keyword)
        };
        Kind { name, named, role }
    }
}

/// A node of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree<'a>,
    /// Its position in source order, which tells it from any other node.
    pub index: u32,
}

impl<'a> Node<'a> {
    fn entry(self) -> &'a Entry {
        &self.tree.entries[self.index as usize]
    }

    fn about(self) -> Option<Kind<'a>> {
        self.tree.kinds[usize::from(self.entry().kind)]
    }

    /// The grammar's name for it; a keyword's is the keyword.
    pub fn kind(self) -> &'a str {
        self.about().map_or("", |kind| kind.name)
    }

    /// What the language's table says of its kind.
    pub fn role(self) -> &'static Role {
        self.about().and_then(|kind| kind.role).unwrap_or(&Role::Plain)
    }

    /// The field of its parent that it fills; else empty.
    pub fn field(self) -> &'a str {
        self.tree.fields.get(usize::from(self.entry().field)).copied().unwrap_or("")
    }

    pub fn span(self) -> Span {
        self.entry().span
    }

    pub fn start(self) -> u32 {
        self.span().start
    }

    pub fn end(self) -> u32 {
        self.span().end
    }

    pub fn text(self) -> &'a str {
        slice(self.tree.text, self.start(), self.end())
    }

    /// All of the file before it.
    pub fn text_before(self) -> &'a str {
        slice(self.tree.text, 0, self.start())
    }

    /// All of the file after it.
    pub fn text_after(self) -> &'a str {
        self.tree.text.get(self.end() as usize..).unwrap_or("")
    }

    /// The index of the first node that is not inside it.
    pub fn after(self) -> u32 {
        self.entry().after
    }

    pub fn parent(self) -> Option<Self> {
        self.tree.node(self.entry().parent)
    }

    /// The parent, if it is of that kind.
    pub fn within(self, kind: &str) -> Option<Self> {
        self.parent().filter(|parent| parent.kind() == kind)
    }

    /// The sibling before it.
    pub fn previous(self) -> Option<Self> {
        self.tree.node(self.entry().previous)
    }

    /// The sibling after it.
    pub fn next(self) -> Option<Self> {
        self.tree.node(self.after()).filter(|next| next.entry().parent == self.entry().parent)
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let first = self.tree.node(self.index + 1).filter(|first| first.index < self.after());
        successors(first, |child| child.next())
    }

    /// The children that are neither the grammar's own keywords nor comments.
    pub fn parts(self) -> impl Iterator<Item = Self> {
        self.children().filter(|child| child.is_part())
    }

    fn is_part(self) -> bool {
        self.about().is_some_and(|kind| kind.named) && !matches!(self.role(), Role::Comment)
    }

    /// The children that fill that field.
    pub fn fields(self, field: Part) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.field() == field)
    }

    /// The child that the part picks.
    pub fn part(self, part: Part) -> Option<Self> {
        match part {
            NONE => None,
            FIRST => self.parts().next(),
            LAST => self.parts().last(),
            SHARED_TYPE => self.parent()?.fields("type").next(),
            field => self.fields(field).next(),
        }
    }

    /// The first child of that kind.
    pub fn child(self, kind: &str) -> Option<Self> {
        self.children().find(|child| child.kind() == kind)
    }

    /// Visits it and its descendants in source order, entering those for which `enter` is true.
    pub fn visit(self, mut enter: impl FnMut(Self) -> bool) {
        let mut index = self.index;
        while index < self.after() {
            let node = Node { index, ..self };
            index = if enter(node) { index + 1 } else { node.after() };
        }
    }
}
