//! The parser for JavaScript. Its table is in `families/javascript-tables`, since the scripts of a page need it too.

#[cfg(test)]
mod tests;

use inquest_javascript_tables::JAVASCRIPT;

inquest_outline::parser!(JAVASCRIPT, |_| tree_sitter_javascript::LANGUAGE.into());
