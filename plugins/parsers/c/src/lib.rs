//! The parser for C. Most of the work is done in `families/c-tokens` and `families/c-tables`.

#[cfg(test)]
mod tests;

use inquest_c_tables::C_FAMILY;
use inquest_outline::Language;

inquest_outline::parser!(C, |_| tree_sitter_c::LANGUAGE.into());

static C: Language = Language {
    parse: Some(|language, grammar, source, found| {
        inquest_c_tokens::skim(source, found).parse(language, grammar, &source.text)
    }),
    ..C_FAMILY
};
