//! What the walk needs to be told about a language.

use crate::definition::Definition;
use crate::excerpt::Excerpt;
use crate::findings::Findings;
use crate::names::is_capitalised;
use crate::numbers::LeadingZero;
use crate::reader::Reader;
use crate::tokens;
use crate::tree::{Node, Tree};
use crate::types::Type;
use inquest_plugin::parsing::{Outline, Source, UnitKind};
use inquest_plugin::text::{Span, Token, TokenClass};
use tree_sitter::Language as Grammar;

/// Picks a child of a node: a field's name, or one of the constants below.
pub type Part = &'static str;
/// The first child that is neither a keyword nor a comment.
pub const FIRST: Part = "<first>";
/// The last such child.
pub const LAST: Part = "<last>";
/// The `type` field of the parent, which several declarators share.
pub const SHARED_TYPE: Part = "<shared type>";
/// No child.
pub const NONE: Part = "";

/// A kind that no grammar has. A table that lists it gets one such node after all others, whose `previous` is the root,
/// so that its quirk can revise what was found.
pub const END: &str = "<end>";

/// Code for what no role describes. It runs before the node's children are read.
pub type Quirk = for<'a> fn(&mut Reader<'a>, Node<'a>);

/// A language's own way from a file to its tree.
pub type Parse = for<'a> fn(&Language, &'a Grammar, &'a Source, &mut Findings) -> Result<Parsed<'a>, String>;

/// A file's tree, and the definitions that were found without it.
pub struct Parsed<'a> {
    pub tree: Tree<'a>,
    /// In source order. The reader defines each when it gets there.
    pub landmarks: Vec<Definition<'a>>,
}

impl<'a> From<Tree<'a>> for Parsed<'a> {
    fn from(tree: Tree<'a>) -> Self {
        Parsed { tree, landmarks: Vec::new() }
    }
}

/// Where a declaration keeps its name or pattern, its type and its initial value.
#[derive(Clone, Copy)]
pub struct Shape(pub Part, pub Part, pub Part);

/// What a kind of node means.
#[derive(Clone, Copy)]
pub enum Role {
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
    pub roles: &'static [&'static [(&'static str, Role)]],
    /// Joins the parts of a qualified name.
    pub separator: &'static str,
    /// A function's return type.
    pub returns: Part,
    /// Kinds of a class's children that list its bases.
    pub heritage: &'static [&'static str],
    /// Generic types whose methods are mostly those of their first argument.
    pub pointers: &'static [&'static str],
    /// A pointer's target is reached with `->`, and the pointer itself with `.`.
    pub arrows: bool,
    /// Keywords that the grammar takes for functions.
    pub keyword_calls: &'static [&'static str],
    /// The type of a string literal.
    pub string_type: &'static str,
    /// A method names its object's fields without a receiver.
    pub implicit_this: bool,
    /// `a.b` may name a function or a constant.
    pub member_references: bool,
    /// `a.b` is a call, unless `b` is capitalised.
    pub uniform_access: bool,
    /// Whether `010` is eight or ten.
    pub leading_zero: LeadingZero,
    /// A capitalised name in a pattern is matched against, not declared.
    pub constant_patterns: bool,
    /// Keywords that the grammar takes for names. `this` and `self` stand for the current object.
    pub reserved: &'static [&'static str],
    /// Keywords that start a definition, by which one is found where the grammar fails.
    pub definers: &'static [(&'static str, UnitKind)],
    /// Reads a call whose callee and arguments no role describes.
    pub call: Option<Quirk>,
    /// Runs on the root, once the whole tree has been read.
    pub finish: Quirk,
    /// Completes a function or class after the tables have had their say.
    pub refine: for<'a> fn(&mut Reader<'a>, Node<'a>, &mut Definition<'a>),
    /// The type of a call's value where its callee shows it by convention.
    pub made_by: for<'a> fn(&Reader<'a>, Node<'a>) -> Option<Type<'a>>,
    /// Text that hides code from the grammar, to be blanked before parsing again.
    pub wrappers: fn(Node) -> Vec<Span>,
    /// Takes the code out of a file that holds other things too, or respells it for the grammar.
    pub excerpt: Option<fn(&str, &mut Findings) -> Excerpt>,
    /// Takes the place of the usual parsing, for a language that reads the text before the grammar does.
    pub parse: Option<Parse>,
    /// Runs once the units are in source order and nested, and before they get their comments.
    pub revise_outline: fn(&Source, &mut Outline),
    /// Gets the text, its problems and its tokens in order. By default it adds the words skipped near a problem.
    pub revise_tokens: fn(&str, &[Span], &mut Vec<Token>),
}

impl Language {
    /// What a table starts from.
    pub const DEFAULT: Language = Language {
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
        excerpt: None,
        parse: None,
        revise_outline: |_, _| {},
        revise_tokens: tokens::classify_skipped,
    };
}

/// A `made_by` hook: where there is no `new`, a capitalised callee is by custom a class.
pub fn made_by_capital<'a>(_: &Reader<'a>, callee: Node<'a>) -> Option<Type<'a>> {
    callee.last_name().map(Node::text).filter(|name| is_capitalised(name)).map(Type::Named)
}
