//! The kinds of word in C and C++.

/// The smart pointers of the standard library.
pub const POINTERS: &[&str] = &["unique_ptr", "shared_ptr", "auto_ptr", "optional"];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Word {
    Name,
    /// `int`, `unsigned`
    Type,
    /// `struct`, `enum`
    Tag,
    /// `static`, `const`
    Specifier,
    /// Means nothing here, and neither do parentheses after it.
    Attribute,
    /// Means nothing here.
    Annotation,
    Typeof,
    Assembly,
    /// Any other keyword.
    Reserved,
}

pub(crate) fn kind_of(word: &[u8], cpp: bool) -> Word {
    if word[0].is_ascii_uppercase() {
        return Word::Name;
    }
    match word {
        b"void" | b"char" | b"short" | b"int" | b"long" | b"float" | b"double" | b"signed" | b"unsigned" | b"bool"
        | b"_Bool" | b"size_t" | b"ssize_t" | b"ptrdiff_t" | b"intptr_t" | b"uintptr_t" | b"int8_t" | b"int16_t"
        | b"int32_t" | b"int64_t" | b"uint8_t" | b"uint16_t" | b"uint32_t" | b"uint64_t" | b"char16_t"
        | b"char32_t" => Word::Type,
        b"struct" | b"union" | b"enum" => Word::Tag,
        b"const" | b"volatile" | b"static" | b"extern" | b"inline" | b"register" | b"typedef" => Word::Specifier,
        b"__attribute__" | b"__attribute" | b"__declspec" | b"alignas" | b"_Alignas" | b"_Pragma" | b"__pragma" => {
            Word::Attribute
        }
        b"restrict" | b"__restrict" | b"__restrict__" | b"__inline" | b"__inline__" | b"__volatile__" | b"__const"
        | b"__extension__" | b"_Noreturn" | b"_Thread_local" | b"thread_local" | b"__thread" | b"_Complex"
        | b"__cdecl" | b"__stdcall" | b"__fastcall" | b"__force" | b"__user" | b"__iomem" | b"__rcu" | b"__percpu" => {
            Word::Annotation
        }
        b"typeof" | b"__typeof" | b"__typeof__" | b"decltype" => Word::Typeof,
        b"asm" | b"__asm" | b"__asm__" => Word::Assembly,
        b"if" | b"else" | b"for" | b"while" | b"do" | b"switch" | b"case" | b"default" | b"break" | b"continue"
        | b"return" | b"goto" | b"sizeof" | b"alignof" | b"_Alignof" | b"__alignof__" | b"_Generic" | b"true"
        | b"false" | b"nullptr" | b"static_assert" | b"_Static_assert" => Word::Reserved,
        b"auto" if cpp => Word::Type,
        b"class" if cpp => Word::Tag,
        b"virtual" | b"explicit" | b"friend" | b"mutable" | b"constexpr" | b"consteval" | b"constinit"
        | b"typename"
            if cpp =>
        {
            Word::Specifier
        }
        b"namespace" | b"template" | b"using" | b"operator" | b"new" | b"delete" | b"this" | b"throw" | b"try"
        | b"catch" | b"noexcept" | b"public" | b"private" | b"protected" | b"requires" | b"concept" | b"typeid"
        | b"static_cast" | b"dynamic_cast" | b"const_cast" | b"reinterpret_cast" | b"co_await" | b"co_return"
        | b"co_yield" | b"and" | b"or" | b"not" | b"xor"
            if cpp =>
        {
            Word::Reserved
        }
        _ => Word::Name,
    }
}

/// Written as macros are: `EXPORT`, `TEST_F`.
pub(crate) fn is_shouted(name: &str) -> bool {
    name.len() > 1 && !name.bytes().any(|byte| byte.is_ascii_lowercase() || !byte.is_ascii())
}

/// How likely a name is to be a macro that adds nothing to a declaration. Types such as `__u32` have digits.
pub(crate) fn macro_likeness(name: &str) -> u8 {
    let is_reserved = name.starts_with("__");
    if is_reserved && !name.ends_with(|last: char| last.is_ascii_digit()) {
        3
    } else if is_shouted(name) {
        2
    } else {
        is_reserved.into()
    }
}
