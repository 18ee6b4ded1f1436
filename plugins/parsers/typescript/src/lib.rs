//! The parser for TypeScript, TSX and the scripts of HTML and Vue, which may be in either language.

mod page;
#[cfg(test)]
mod tests;
mod vue;

use inquest_javascript_tables::{JAVASCRIPT, TYPESCRIPT};
use inquest_outline::{Grammar, Language};
use page::Dialect;
use tree_sitter_typescript::{LANGUAGE_TSX, LANGUAGE_TYPESCRIPT};

inquest_outline::parser!(|source| match source.language.as_str() {
    "html" => HTML.choose(&source.text),
    "vue" => VUE.choose(&source.text),
    "tsx" => (&TYPESCRIPT, LANGUAGE_TSX.into()),
    _ => (&TYPESCRIPT, LANGUAGE_TYPESCRIPT.into()),
});

/// The tables for a kind of page, one for each language that its scripts may be in.
struct Page {
    javascript: Language,
    typescript: Language,
}

static HTML: Page = Page {
    javascript: Language { excerpt: Some(page::read), ..JAVASCRIPT },
    typescript: Language { excerpt: Some(page::read), ..TYPESCRIPT },
};

static VUE: Page = Page {
    javascript: Language { revise_outline: vue::gather_component, ..HTML.javascript },
    typescript: Language { revise_outline: vue::gather_component, ..HTML.typescript },
};

impl Page {
    fn choose(&self, text: &str) -> (&Language, Grammar) {
        match Dialect::of(text) {
            Dialect::JavaScript => (&self.javascript, LANGUAGE_TSX.into()),
            Dialect::TypeScript => (&self.typescript, LANGUAGE_TYPESCRIPT.into()),
            Dialect::Tsx => (&self.typescript, LANGUAGE_TSX.into()),
        }
    }
}
