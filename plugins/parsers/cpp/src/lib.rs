//! The parser for C++. Most of the work is done in `families/c-tokens` and `families/c-tables`.

#[cfg(test)]
mod tests;

use inquest_c_tables::C_FAMILY;
use inquest_c_tokens::{Dialect, POINTERS};
use inquest_outline::{FIRST, Language, Node, Reader, Type};

inquest_outline::parser!(CPP, |_| tree_sitter_cpp::LANGUAGE.into());

static CPP: Language = Language {
    pointers: POINTERS,
    arrows: true,
    keyword_calls: &["static_cast", "dynamic_cast", "const_cast", "reinterpret_cast", "typeid"],
    implicit_this: true,
    made_by,
    parse: Some(|language, grammar, source, found| {
        inquest_c_tokens::read(source, Dialect::Cpp, found).parse(language, grammar, &source.text)
    }),
    ..C_FAMILY
};

/// Casts, `make_unique<T>(...)` and `T(...)` are all calls to the grammar.
fn made_by<'a>(reader: &Reader<'a>, callee: Node<'a>) -> Option<Type<'a>> {
    let name = callee.last_name()?;
    let arguments = name.within("template_function")?.part("arguments")?;
    let ty = reader.type_in(arguments.part(FIRST));
    match name.text() {
        "make_unique" => Some(Type::Pointer("unique_ptr", ty.name())),
        "make_shared" => Some(Type::Pointer("shared_ptr", ty.name())),
        cast => cast.ends_with("_cast").then_some(ty),
    }
}
