//! A parser for any grammar of tree-sitter-language-pack. `roles.rs` says what each kind of node means.

mod roles;

use inquest_plugin::parsing::{Call, CallKind, Guest, Import, Number, Outline, Source, Unit, UnitKind};
use inquest_plugin::text::{Span, Token, TokenClass};
use roles::Role;
use std::collections::HashMap;
use tree_sitter::Node;

/// How many levels below a definition or call its name is looked for.
const REACH: usize = 6;

pub struct Parser;

inquest_plugin::export_parser!(Parser);

impl Guest for Parser {
    fn parse(source: Source) -> Result<Outline, String> {
        Ok(read(&source)?.outline)
    }

    fn classify(source: Source) -> Result<Vec<Token>, String> {
        Ok(read(&source)?.tokens)
    }
}

struct Reader<'a> {
    text: &'a str,
    outline: Outline,
    tokens: Vec<Token>,
    /// By where they start: the names whose class the node above them has told.
    names: HashMap<u32, TokenClass>,
    /// The positions of the units around the current node.
    open: Vec<usize>,
}

fn read(source: &Source) -> Result<Reader<'_>, String> {
    let grammar = tree_sitter_language_pack::get_language(&source.language).map_err(|error| error.to_string())?;
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&grammar).map_err(|error| error.to_string())?;
    let tree = parser.parse(&source.text, None).ok_or("tree-sitter gave no tree")?;

    let (tokens, names, open) = Default::default();
    let mut reader = Reader { text: &source.text, outline: Outline::empty(), tokens, names, open };
    let mut cursor = tree.walk();
    let mut roles = HashMap::new();
    'nodes: loop {
        let node = cursor.node();
        let role = *roles
            .entry(node.kind_id())
            .or_insert_with(|| if node.is_named() { roles::of(node.kind()) } else { Role::Other });
        if !(reader.visit(node, role) && cursor.goto_first_child()) {
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    break 'nodes;
                }
            }
        }
    }
    Ok(reader)
}

fn span(node: Node) -> Span {
    Span { start: node.start_byte() as u32, end: node.end_byte() as u32 }
}

impl<'a> Reader<'a> {
    fn text(&self, node: Node) -> &'a str {
        self.text.get(node.byte_range()).unwrap_or_default()
    }

    fn is_name(&self, node: Node) -> bool {
        node.is_named()
            && node.child_count() == 0
            && self.text(node).starts_with(|c: char| c.is_alphabetic() || c == '_')
    }

    /// Returns whether to read the node's children.
    fn visit(&mut self, node: Node, role: Role) -> bool {
        let span = span(node);
        let text = self.text(node);
        self.outline.problems.extend((node.is_error() || node.is_missing()).then_some(span));
        match role {
            Role::Comment => self.outline.comments.push(span),
            Role::String => self.outline.strings.push(span),
            Role::Number => {
                let (digits, radix) = text.strip_prefix("0x").map_or((text, 10), |digits| (digits, 16));
                self.outline.numbers.extend(Number::read(digits, radix, span));
            }
            Role::Unit(kind) => self.define(node, kind),
            Role::Call => self.call(node),
            Role::Import => self.import(node),
            Role::Other => {}
        }
        let class = match role {
            Role::Comment => TokenClass::Comment,
            Role::String => TokenClass::String,
            Role::Number => TokenClass::Number,
            _ if node.child_count() > 0 || !text.contains(char::is_alphabetic) => return true,
            _ if node.is_named() => self.names.remove(&span.start).unwrap_or(TokenClass::Variable),
            _ => TokenClass::Keyword,
        };
        self.tokens.extend((!text.is_empty()).then_some(Token { span, class }));
        false
    }

    /// The `c` of `a.b.c`, or the `f` of a heading `f(x)`.
    fn name_in<'t>(&self, mut node: Node<'t>) -> Option<Node<'t>> {
        for _ in 0..REACH {
            if self.is_name(node) {
                return Some(node);
            }
            let is_heading = self.text(node).ends_with(')');
            let inner =
                || node.named_child(if is_heading { 0 } else { node.named_child_count().checked_sub(1)? as u32 });
            node = node.child_by_field_name("name").or_else(inner)?;
        }
        None
    }

    fn name_of<'t>(&self, node: Node<'t>, fields: &[&str]) -> Option<Node<'t>> {
        self.name_in(fields.iter().find_map(|field| node.child_by_field_name(field)).or_else(|| node.named_child(0))?)
    }

    fn define(&mut self, node: Node, kind: UnitKind) {
        let Some(name) = self.name_of(node, &["name", "declarator"]) else { return };
        let units = &self.outline.units;
        self.open.retain(|&outer| units[outer].span.end > span(node).start);
        let outer = self.open.last().map(|&outer| &units[outer]);
        // Some grammars have a node for the heading inside the one for the whole.
        if self.names.contains_key(&span(name).start) {
            return;
        }
        let is_function = |kind| matches!(kind, UnitKind::Function | UnitKind::Method | UnitKind::Macro);
        let body = node.child_by_field_name("body").map_or(span(name).end, |body| span(body).start);
        let mut unit = Unit::new(self.text(name), kind, span(node), body);
        if let Some(class) = outer.filter(|outer| !is_function(outer.kind) && kind == UnitKind::Function) {
            (unit.kind, unit.owner) = (UnitKind::Method, class.name.clone());
            unit.qualified = format!("{}.{}", class.qualified, unit.name);
        }
        self.names.insert(span(name).start, if is_function(kind) { TokenClass::Function } else { TokenClass::Type });
        self.open.push(units.len());
        self.outline.units.push(unit);
    }

    fn call(&mut self, node: Node) {
        let callee = self.name_of(node, &["method", "function", "name", "callee", "target"]);
        let Some(name) = callee.filter(|&name| !self.names.contains_key(&span(name).start)) else { return };
        let has_receiver = self.text[..name.start_byte()].ends_with(['.', ':', '>']);
        self.names.insert(span(name).start, TokenClass::Call);
        self.outline.calls.push(Call::new(
            self.text(name),
            span(name).start,
            if has_receiver { CallKind::Member } else { CallKind::Plain },
        ));
    }

    fn import(&mut self, node: Node) {
        if let Some(module) = node.named_child(0) {
            let module = self.text(module).trim_matches(['"', '\'', '<', '>']).into();
            self.outline.imports.push(Import {
                module,
                at: span(node).start,
                alias: String::new(),
                bindings: Vec::new(),
                own: false,
            });
        }
    }
}
