//! The one pass over a tree. A node that knows what a name below it is labels that name, so that a name reached
//! without a label is the use of a variable.

mod bindings;
mod calls;
mod gaps;
mod rescue;
mod types;
mod units;

use crate::definition::Definition;
use crate::findings::{Findings, LooseName};
use crate::language::{Language, Role};
use crate::names::NameMap;
use crate::numbers;
use crate::receivers::Receivers;
use crate::scopes::{ScopeKind, Scopes};
use crate::spans::slice;
use crate::tree::{Node, Tree};
use crate::types::Type;
use inquest_plugin::parsing::CallKind;
use inquest_plugin::text::{Span, TokenClass};
use std::iter::Peekable;

/// The state of the pass over one file, through which a language's hooks record what they find.
pub struct Reader<'a> {
    pub language: &'a Language,
    pub text: &'a str,
    pub found: Findings,
    pub scopes: Scopes<'a>,
    receivers: Receivers<'a>,
    /// A class, and a base that an `impl` or the like adds to it.
    extensions: Vec<(&'a str, String)>,
    tree: &'a Tree<'a>,
    labels: Vec<Option<TokenClass>>,
    /// The index of the next node to read.
    next: u32,
    /// Names before this offset are not uses of values.
    quiet_until: u32,
    /// Where each brace is closed, once that has been asked.
    braces: Option<NameMap<u32, u32>>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(language: &'a Language, text: &'a str, tree: &'a Tree<'a>, found: Findings) -> Self {
        let scopes = Scopes::new();
        let receivers = Receivers::default();
        let labels = vec![None; tree.size()];
        Reader {
            language,
            text,
            found,
            scopes,
            receivers,
            extensions: Vec::new(),
            tree,
            labels,
            next: 0,
            quiet_until: 0,
            braces: None,
        }
    }

    /// `landmarks` are the definitions that were found without the tree, in source order.
    pub(crate) fn read(mut self, landmarks: Vec<Definition<'a>>) -> Findings {
        let mut landmarks = landmarks.into_iter().peekable();
        let mut names = std::mem::take(&mut self.found.names);
        names.sort_by_key(|name| name.span.start);
        let mut names = names.into_iter().peekable();
        for &word in self.language.reserved {
            self.imply(word, if matches!(word, "this" | "self") { Type::This } else { Type::Unknown });
        }
        // The end of the last node that was read whole.
        let mut covered = 0;
        loop {
            let node = self.tree.node(self.next);
            let at = node.map_or(u32::MAX, Node::start);
            while let Some(landmark) = landmarks.next_if(|landmark| landmark.opens() <= at) {
                self.names_before(landmark.opens(), &mut names);
                self.scopes.reach(landmark.opens());
                self.define(landmark);
            }
            self.names_before(at, &mut names);
            if !self.language.definers.is_empty() && !self.tree.problems.is_empty() && covered < at {
                self.rescue_skipped(Span { start: covered, end: at.min(self.text.len() as u32) });
            }
            let Some(node) = node else { break };
            self.scopes.reach(at);
            self.next += 1;
            self.visit(node);
            let is_whole = self.next == node.after() && node.kind() != "ERROR";
            covered = covered.max(if is_whole { node.end() } else { at });
        }
        self.receivers.resolve(&mut self.found.outline, self.language.implicit_this);
        self.extend_classes();
        let root = self.tree.root();
        (self.language.finish)(&mut self, root);
        self.found
    }

    fn names_before(&mut self, end: u32, names: &mut Peekable<impl Iterator<Item = LooseName>>) {
        while let Some(LooseName { span, arguments }) = names.next_if(|name| name.span.start < end) {
            let name = self.between(span.start, span.end);
            self.scopes.reach(span.start);
            let kind = match (arguments, self.scopes.local_at(name, span.start)) {
                (Some(_), Some(_)) => CallKind::Indirect,
                (Some(_), None) => CallKind::Plain,
                (None, None) if name != "_" => CallKind::Reference,
                (None, _) => continue,
            };
            self.found.call(name, span.start, kind).arguments = arguments.and_then(|count| count.try_into().ok());
        }
    }

    fn visit(&mut self, node: Node<'a>) {
        if !self.language.definers.is_empty() {
            self.rescue_definition(node);
        }
        if !self.tree.problems.is_empty() && node.is_name() {
            self.rescue_call(node);
        }
        match *node.role() {
            Role::Comment => self.comment(node),
            Role::Text => self.string(node),
            Role::Character => self.leaf(node, TokenClass::String),
            Role::Number => self.number(node),
            // `this@Outer` and `super<Base>` hold a name.
            Role::This | Role::Super if node.parts().next().is_some() => self.label_children(node, TokenClass::Type),
            Role::Keyword | Role::Primitive | Role::This | Role::Super => self.leaf(node, TokenClass::Keyword),
            Role::Name => self.name(node),
            Role::Member => self.leaf(node, TokenClass::Field),
            Role::TypeName => self.leaf(node, TokenClass::Type),
            Role::Block => self.block(node),
            Role::Function | Role::Lambda => self.function(node),
            Role::Class(kind) => self.class(node, kind),
            Role::Namespace => self.namespace(node),
            Role::Parameter(shape) | Role::Optional(shape) | Role::Rest(shape) => self.label_parameter(node, shape),
            Role::Declare(shape) => self.declaration(node, shape),
            Role::Call(callee, receiver) => match self.language.call {
                Some(quirk) => quirk(self, node),
                None => self.call(node, callee, receiver),
            },
            Role::Dotted => self.label_children(node, TokenClass::Type),
            Role::New(part) => self.construction(node, part),
            Role::Access(object, member) => self.access(node, object, member),
            Role::Path(..) => self.path(node),
            Role::Labels(part, class) => {
                if let Some(name) = node.part(part) {
                    self.label(name, class);
                }
            }
            Role::Annotation => self.annotation(node),
            Role::Quiet => self.quiet(node),
            Role::Quirk(quirk) => quirk(self, node),
            Role::Plain | Role::Interpolation | Role::Literal(_) | Role::Spread | Role::Cast(_) => {}
            Role::Index | Role::Inner(_) | Role::Generic(_) => {}
        }
    }

    /// Says what a name is. The first label stands.
    pub fn label(&mut self, name: Node, class: TokenClass) {
        if matches!(name.role(), Role::Name | Role::Member | Role::TypeName) {
            self.labels[name.index as usize].get_or_insert(class);
        }
    }

    /// Labels each child that is a name.
    fn label_children(&mut self, node: Node, class: TokenClass) {
        for name in node.children() {
            self.label(name, class);
        }
    }

    /// Whether something has said what the name is.
    pub fn is_labelled(&self, name: Node) -> bool {
        self.labels[name.index as usize].is_some()
    }

    /// No name from here to the end of the node is the use of a value.
    pub fn quiet(&mut self, node: Node) {
        self.quiet_until = self.quiet_until.max(node.end());
    }

    /// Whether `quiet` covers the node.
    pub fn is_quiet(&self, node: Node) -> bool {
        node.start() < self.quiet_until
    }

    /// Reads the node as one token.
    pub fn leaf(&mut self, node: Node, class: TokenClass) {
        self.found.token(node.span(), self.labels[node.index as usize].unwrap_or(class));
        self.next = node.after();
    }

    /// Reads the node as a comment.
    pub fn comment(&mut self, node: Node) {
        let end = node.start() + node.text().trim_end().len() as u32;
        self.found.comment(Span { start: node.start(), end });
        self.next = node.after();
    }

    fn string(&mut self, node: Node) {
        self.found.outline.strings.push(node.span());
        let mut start = node.start();
        for code in node.children().filter(|child| matches!(child.role(), Role::Interpolation)) {
            self.found.token(Span { start, end: code.start() }, TokenClass::String);
            start = code.end();
        }
        self.found.token(Span { start, end: node.end() }, TokenClass::String);
        if start == node.start() {
            self.next = node.after();
        }
    }

    /// Records a string with code in the holes, which come in order.
    pub fn string_around(&mut self, string: Span, holes: impl IntoIterator<Item = Span>) {
        self.found.outline.strings.push(string);
        let mut start = string.start;
        for hole in holes {
            self.found.token(Span { start, end: hole.start }, TokenClass::String);
            start = hole.end;
        }
        self.found.token(Span { start, end: string.end }, TokenClass::String);
    }

    fn number(&mut self, node: Node) {
        let before = node.text_before().trim_end_matches(' ').strip_suffix('-');
        let minus = before.filter(|before| {
            // A macro's arguments have no unary expressions to ask.
            node.parent().is_some_and(|parent| parent.start() as usize == before.len())
                || before.trim_end_matches(' ').ends_with(['(', '[', ',', '='])
        });
        let minus = minus.map(|before| before.len() as u32);
        self.found.outline.numbers.extend(numbers::read(node.text(), node.span(), minus, self.language.leading_zero));
        self.leaf(node, TokenClass::Number);
    }

    /// A name that the grammar could place nowhere is still called, if parentheses follow it in a function.
    fn rescue_call(&mut self, name: Node<'a>) {
        if name.text_after().starts_with('(')
            && !self.is_labelled(name)
            && self.scopes.in_code()
            && !name.text().is_empty()
            && name.parent().is_some_and(|parent| matches!(parent.kind(), "ERROR" | "macro_type_specifier"))
        {
            if name.text_before().ends_with(['.', '>']) {
                self.label(name, TokenClass::Call);
                self.member(name, None, CallKind::Member);
            } else {
                self.plain_call(name);
            }
        }
    }

    fn name(&mut self, node: Node<'a>) {
        let mut class = TokenClass::Variable;
        if !self.is_labelled(node) && !self.is_quiet(node) {
            match self.local(node) {
                Some(local) => class = local.class,
                None if matches!(node.text(), "" | "_") => return,
                None => {
                    self.found.call(node.text(), node.start(), CallKind::Reference);
                }
            }
        }
        self.leaf(node, class);
    }

    fn annotation(&mut self, node: Node) {
        node.visit(|part| {
            self.label(part, TokenClass::Type);
            part.index == node.index || !matches!(part.role(), Role::Annotation | Role::Call(..))
        });
    }

    /// Opens a scope that ends with the node, unless it is a function's or a namespace's own body.
    pub fn block(&mut self, node: Node) {
        let opened = |parent: Node| matches!(parent.role(), Role::Function | Role::Namespace);
        if !node.parent().is_some_and(opened) {
            self.scopes.open(ScopeKind::Block, node.end());
        }
    }

    /// A part of the text.
    pub fn between(&self, start: u32, end: u32) -> &'a str {
        slice(self.text, start, end)
    }
}
