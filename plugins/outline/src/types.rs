//! Types, as far as one file shows them.

/// How far wrappers and chains of names are followed, which keeps the work for each node constant.
pub const REACH: usize = 12;

/// What is known of a value's type.
#[derive(Clone, Copy, PartialEq, Default)]
pub enum Type<'a> {
    #[default]
    Unknown,
    Named(&'a str),
    /// A smart pointer, and what it points to.
    Pointer(&'a str, &'a str),
    /// Whatever the function of that name returns.
    ResultOf(&'a str),
    /// The current object, under any name.
    This,
}

impl<'a> Type<'a> {
    /// The class whose methods the value has; empty if that is not known yet.
    pub fn name(self) -> &'a str {
        match self {
            Type::Named(name) | Type::Pointer(_, name) => name,
            Type::Unknown | Type::ResultOf(_) | Type::This => "",
        }
    }

    /// Itself, unless it is unknown.
    pub fn or_else(self, other: impl FnOnce() -> Self) -> Self {
        if self == Type::Unknown { other() } else { self }
    }
}
