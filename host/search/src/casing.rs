//! Whether a search tells capitals from small letters.

/// Whether upper and lower case must match as typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Casing {
    Sensitive,
    Insensitive,
}
