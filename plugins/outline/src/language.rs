//! What the extractor needs to be told about a language.

use crate::numbers::LeadingZero;
use crate::preprocess::Digest;
use crate::reader::{Findings, Reader};
use crate::tree::Node;
use crate::types::Type;
use crate::units::Definition;
use inquest_plugin::parsing::{Source, UnitKind};
use inquest_plugin::text::{Span, TokenClass};

/// Picks a child of a node: a field's name, or one of the constants below.
pub(crate) type Part = &'static str;
/// The first child that is neither a keyword nor a comment.
pub(crate) const FIRST: Part = "<first>";
/// The last such child.
pub(crate) const LAST: Part = "<last>";
/// The `type` field of the parent, which several declarators share.
pub(crate) const SHARED_TYPE: Part = "<shared type>";
pub(crate) const NONE: Part = "";

/// Code for what no role describes. It runs before the node's children are read.
pub(crate) type Quirk = for<'a> fn(&mut Reader<'a>, Node<'a>);
pub(crate) type Preprocess = for<'a> fn(&'a Source, &mut Findings) -> (Digest, Vec<Definition<'a>>);

/// Where a declaration keeps its name or pattern, its type and its initial value.
#[derive(Clone, Copy)]
pub(crate) struct Shape(pub Part, pub Part, pub Part);

/// What a kind of node means.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    /// Nothing but what its children mean.
    Plain,
    Comment,
    Text,
    Character,
    /// Code inside a string.
    Interpolation,
    Number,
    /// A literal of the named built-in type.
    Literal(&'static str),
    Keyword,
    /// A keyword that names a type.
    Primitive,
    This,
    Super,
    /// An identifier that may be a variable.
    Name,
    Member,
    TypeName,
    /// Its names are local until it ends.
    Block,
    Function,
    /// A function that is a unit only when `refine` gives it a name.
    Lambda,
    Class(UnitKind),
    Namespace,
    /// Optional when it has a value.
    Parameter(Shape),
    Optional(Shape),
    /// Takes any number of arguments.
    Rest(Shape),
    /// Passes any number of arguments.
    Spread,
    Declare(Shape),
    /// The callee, and the receiver where the callee does not hold it.
    Call(Part, Part),
    /// Makes a value of the type in that part.
    New(Part),
    Cast(Part),
    /// `object.member`
    Access(Part, Part),
    /// `scope::name`
    Path(Part, Part),
    /// An element of a collection, which is never a name being declared.
    Index,
    /// Stands for that part, as parentheses do.
    Inner(Part),
    /// A type written as an expression, which is the first child.
    Annotation,
    /// That part with type arguments, which are the last child.
    Generic(Part),
    /// A type written as a run of names, perhaps with type arguments between them.
    Dotted,
    /// That part is a name of this class, and no use of a variable.
    Labels(Part, TokenClass),
    /// No name inside is the use of a value.
    Quiet,
    Quirk(Quirk),
}

/// A language, as tables over its grammar's kinds of node and hooks for its quirks.
pub struct Language {
    /// Kinds of node, separated by spaces, and their role. The first table that has a kind decides.
    pub(crate) roles: &'static [&'static [(&'static str, Role)]],
    /// Joins the parts of a qualified name.
    pub(crate) separator: &'static str,
    /// A function's return type.
    pub(crate) returns: Part,
    /// Kinds of a class's children that list its bases.
    pub(crate) heritage: &'static [&'static str],
    /// Generic types whose methods are mostly those of their first argument.
    pub(crate) pointers: &'static [&'static str],
    /// A pointer's target is reached with `->`, and the pointer itself with `.`.
    pub(crate) arrows: bool,
    /// Keywords that the grammar takes for functions.
    pub(crate) keyword_calls: &'static [&'static str],
    /// The type of a string literal.
    pub(crate) string_type: &'static str,
    /// A method names its object's fields without a receiver.
    pub(crate) implicit_this: bool,
    /// `a.b` may name a function or a constant.
    pub(crate) member_references: bool,
    /// `a.b` is a call, unless `b` is capitalised.
    pub(crate) uniform_access: bool,
    /// Whether `010` is eight or ten.
    pub(crate) leading_zero: LeadingZero,
    /// A capitalised name in a pattern is matched against, not declared.
    pub(crate) constant_patterns: bool,
    /// Keywords that the grammar takes for names. `this` and `self` stand for the current object.
    pub(crate) reserved: &'static [&'static str],
    /// Keywords that start a definition, by which one is found where the grammar fails.
    pub(crate) definers: &'static [(&'static str, UnitKind)],
    /// Reads a call whose callee and arguments no role describes.
    pub(crate) call: Option<Quirk>,
    /// Runs on the root, once the whole tree has been read.
    pub(crate) finish: Quirk,
    /// Completes a function or class after the tables have had their say.
    pub(crate) refine: for<'a> fn(&mut Reader<'a>, Node<'a>, &mut Definition<'a>),
    /// The type of a call's value where its callee shows it by convention.
    pub(crate) made_by: for<'a> fn(&Reader<'a>, Node<'a>) -> Option<Type<'a>>,
    /// Text that hides code from the grammar, to be blanked before parsing again.
    pub(crate) wrappers: fn(Node) -> Vec<Span>,
    /// Reads the text first, and says what the grammar gets to see of it.
    pub(crate) preprocess: Option<Preprocess>,
}

impl Language {
    pub(crate) const DEFAULT: Language = Language {
        roles: &[],
        separator: ".",
        returns: "return_type",
        heritage: &[],
        pointers: &[],
        arrows: false,
        keyword_calls: &[],
        string_type: "",
        implicit_this: false,
        member_references: true,
        uniform_access: false,
        leading_zero: LeadingZero::Octal,
        constant_patterns: false,
        reserved: &[],
        definers: &[],
        call: None,
        finish: |_, _| {},
        refine: |_, _, _| {},
        made_by: |_, _| None,
        wrappers: |_| Vec::new(),
        preprocess: None,
    };
}
