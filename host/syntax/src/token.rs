use crate::Span;

/// What a token is, as far as highlighting and masking need to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenClass {
    Comment,
    String,
    Number,
    Keyword,
    Function,
    Call,
    Parameter,
    Variable,
    Type,
    Field,
}

/// A stretch of a file's text that a parser has classified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub span: Span,
    pub class: TokenClass,
}
