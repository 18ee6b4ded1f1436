//! The structure of one file. `wit/` documents each field; indexes store these types, so changing
//! one needs a new index format.

use crate::Span;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;

/// What sort of thing a unit is: a function, a class, a section of a document, or the rest of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum UnitKind {
    /// What is left of a file outside its other units. The host makes these; plugins cannot.
    File,
    Function,
    Method,
    Macro,
    Class,
    Struct,
    Interface,
    Enum,
    Section,
}

impl UnitKind {
    /// In the order of their discriminants.
    pub const ALL: [Self; 9] = [
        Self::File,
        Self::Function,
        Self::Method,
        Self::Macro,
        Self::Class,
        Self::Struct,
        Self::Interface,
        Self::Enum,
        Self::Section,
    ];

    pub fn name(self) -> &'static str {
        ["file", "function", "method", "macro", "class", "struct", "interface", "enum", "section"][self as usize]
    }

    pub fn is_function(self) -> bool {
        matches!(self, Self::Function | Self::Method | Self::Macro)
    }

    pub fn is_class(self) -> bool {
        matches!(self, Self::Class | Self::Struct | Self::Interface | Self::Enum)
    }
}

/// A set of yes-or-no facts about a unit, such as that it is a test.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct UnitFlags(pub u8);

impl UnitFlags {
    pub const FILE_LOCAL: Self = Self(1);
    pub const TEST: Self = Self(2);
    pub const ANONYMOUS: Self = Self(4);
    pub const BODILESS: Self = Self(8);
    pub const ENTRY_POINT: Self = Self(16);

    pub fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }
}

/// How many arguments a function takes, at least and at most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Arity {
    pub least: u16,
    pub most: Option<u16>,
}

/// A named part of a file, such as a function or a class, as a parser reports it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Unit {
    pub name: String,
    pub qualified: String,
    pub owner: String,
    pub kind: UnitKind,
    pub flags: UnitFlags,
    pub span: Span,
    pub body: u32,
    pub comment: Option<Span>,
    pub arity: Option<Arity>,
    pub returns: String,
    pub bases: Vec<String>,
}

/// How a call is written: by a bare name, on a receiver, through a scope, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CallKind {
    Plain,
    Member,
    Scoped,
    Construct,
    Indirect,
    Reference,
    Instruction,
}

/// One place where the code calls a name, or uses it as a value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Call {
    pub name: String,
    pub at: u32,
    pub kind: CallKind,
    pub qualifier: String,
    pub receiver_type: String,
    pub receiver_call: Option<u32>,
    pub arguments: Option<u16>,
}

/// A function that is declared without its body, as in a header.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Declaration {
    pub name: String,
    pub owner: String,
    pub at: u32,
    pub arity: Option<Arity>,
}

/// A variable, field or constant, where it is defined.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Variable {
    pub name: String,
    pub type_name: String,
    pub span: Span,
}

/// A name that an import brings in, and what the importing file calls it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Binding {
    pub name: String,
    pub local: String,
}

/// One import or include of another module.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Import {
    pub module: String,
    pub at: u32,
    pub alias: String,
    pub bindings: Vec<Binding>,
    pub own: bool,
}

/// A numeric literal and its value.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Number {
    pub span: Span,
    pub magnitude: u64,
    pub negative: bool,
}

/// All that a parser reports of one file: its units, calls, imports, literals and comments.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    /// First, so that an index can read them alone.
    pub imports: Vec<Import>,
    pub package: String,
    pub tags: Vec<String>,
    pub units: Vec<Unit>,
    pub calls: Vec<Call>,
    pub declarations: Vec<Declaration>,
    pub variables: Vec<Variable>,
    pub numbers: Vec<Number>,
    pub strings: Vec<Span>,
    pub comments: Vec<Span>,
    pub problems: Vec<Span>,
}

impl Outline {
    /// Puts lists in text order, outer units first, and makes spans of one kind disjoint. Calls stay
    /// as they are, since they refer to one another by position.
    pub fn put_in_order(&mut self) {
        self.units.sort_by_key(|unit| (unit.span.start, Reverse(unit.span.end)));
        self.declarations.sort_by_key(|declaration| declaration.at);
        self.variables.sort_by_key(|variable| variable.span);
        self.imports.sort_by_key(|import| import.at);
        self.numbers.sort_by_key(|number| number.span);
        for spans in [&mut self.strings, &mut self.comments, &mut self.problems] {
            spans.sort_unstable();
            spans.dedup_by(|next, kept| {
                let overlaps = next.start < kept.end;
                if overlaps {
                    kept.end = kept.end.max(next.end);
                }
                overlaps
            });
        }
    }

    /// For each unit, the position of the smallest unit around it. The units must be in order.
    pub fn parents(&self) -> Vec<Option<usize>> {
        let mut open: Vec<usize> = Vec::new();
        let mut parents = Vec::with_capacity(self.units.len());
        for (position, unit) in self.units.iter().enumerate() {
            while open.last().is_some_and(|&outer| !self.units[outer].span.covers(unit.span)) {
                open.pop();
            }
            parents.push(open.last().copied());
            open.push(position);
        }
        parents
    }
}
