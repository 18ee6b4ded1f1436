//! Turns a tree-sitter grammar and a [`Language`] table into an Inquest parser. It knows no language itself.
//!
//! # How a language plugs in
//!
//! A language is one crate under `parsers/`. Its table gives each kind of node a [`Role`], and [`parser!`] exports it:
//!
//! ```text
//! use inquest_outline::{Language, NONE, Role, Role::*};
//!
//! inquest_outline::parser!(TOY, |_| tree_sitter_toy::LANGUAGE.into());
//!
//! static TOY: Language = Language { roles: &[ROLES], ..Language::DEFAULT };
//!
//! const ROLES: &[(&str, Role)] = &[
//!     ("identifier", Name),
//!     ("comment", Comment),
//!     ("function_definition", Function),
//!     ("call_expression", Call("function", NONE)),
//! ];
//! ```
//!
//! Where no role fits, [`Role::Quirk`] names a function. It gets the [`Node`] and the [`Reader`], whose methods record
//! definitions, variables and calls. The table's other hooks run in this order:
//!
//! | Step | Hooks |
//! | --- | --- |
//! | The text is parsed, and copied into a [`Tree`] | `excerpt`, or else `parse`, or else `wrappers` |
//! | The [`Reader`] acts on each node's role, in source order | Quirks, `call`, `refine`, `made_by` |
//! | What was found is completed | `finish`, `revise_outline`, `revise_tokens` |
//!
//! Every call runs in a fresh instance, so nothing is compiled at start-up. That is why the tables are not queries.

#[cfg(any(test, target_arch = "wasm32"))]
mod allocator;
mod arity;
mod comments;
mod definition;
pub mod excerpt;
mod findings;
mod language;
mod mending;
mod names;
pub mod numbers;
mod pipeline;
mod reader;
mod receivers;
mod scopes;
mod spans;
mod tokens;
mod tree;
mod types;
pub mod words;

pub use arity::{Takes, arity_of};
pub use definition::{Definition, nest};
pub use findings::{Findings, LooseName, binding};
#[doc(hidden)]
pub use inquest_plugin as plugin;
pub use language::{
    END, FIRST, LAST, Language, NONE, Parse, Parsed, Part, Quirk, Role, SHARED_TYPE, Shape, made_by_capital,
};
pub use names::{NameMap, is_capitalised};
pub use pipeline::{classify, parse};
pub use reader::Reader;
pub use scopes::{Context, Local, ScopeKind, Scopes};
pub use spans::slice;
pub use tree::{Node, Tree};
pub use tree_sitter::Language as Grammar;
pub use types::{REACH, Type};

/// Makes the crate a parser component, from a [`Language`] and a function that picks the [`Grammar`] for a source,
/// or from one function that picks both.
#[macro_export]
macro_rules! parser {
    ($language:expr, $grammar:expr) => {
        $crate::parser!(|source| {
            const GRAMMAR: fn(&$crate::plugin::parsing::Source) -> $crate::Grammar = $grammar;
            (&$language, GRAMMAR(source))
        });
    };
    ($choose:expr) => {
        /// The component's exports.
        pub struct Parser;

        const _: () = {
            use $crate::plugin::parsing::{Guest, Outline, Source};
            use $crate::plugin::text::Token;

            static CHOOSE: fn(&Source) -> (&'static $crate::Language, $crate::Grammar) = $choose;

            impl Guest for Parser {
                fn parse(source: Source) -> Result<Outline, String> {
                    let (language, grammar) = CHOOSE(&source);
                    $crate::parse(language, &grammar, &source)
                }

                fn classify(source: Source) -> Result<Vec<Token>, String> {
                    let (language, grammar) = CHOOSE(&source);
                    $crate::classify(language, &grammar, &source)
                }
            }
        };

        $crate::plugin::export_parser!(Parser);
    };
}
